//! Rust values into queries, and results into Rust values.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};
use serde_json::json;
use xq_macros::{xquery, xquery_as};
use xq_runtime::{Decimal, Document, FromSequence, Node, Result, Sequence, ToSequence};

fn round_trip<T: ToSequence + FromSequence + PartialEq + std::fmt::Debug>(value: T) {
    assert_eq!(xquery_as!(T, "$value").unwrap(), value);
}

fn refusal<T: FromSequence + std::fmt::Debug>(value: impl ToSequence) -> String {
    value.to_sequence().unwrap().to::<T>().unwrap_err().to_string()
}

#[test]
fn values_come_back_as_they_went_in() {
    round_trip(true);
    round_trip(i64::MIN);
    round_trip(255u8);
    round_trip(0.1f32);
    round_trip(Decimal::new(12345, 2));
    round_trip('é');
    round_trip(Some("<&>".to_owned()));
    round_trip(None::<bool>);
    round_trip(vec![vec![1, 2]]);
    round_trip(vec![vec![], vec![Some(1), None]]);
    round_trip(HashMap::from([("a".to_owned(), vec![1.5]), ("b".to_owned(), vec![])]));
    round_trip(BTreeMap::from([(1, BTreeMap::from([(true, 'x')]))]));
}

#[test]
fn values_have_the_types_that_queries_expect() -> Result<()> {
    let (list, table) = (["a", "b"], BTreeMap::from([("k", [1, 2])]));
    let checks = xquery_as! { Vec<bool>,
        $list instance of xs:string+, $table instance of map(xs:string, array(xs:integer))
    }?;
    assert_eq!(checks, [true, true]);
    Ok(())
}

#[test]
fn nodes_and_json_convert_by_their_content() -> Result<()> {
    let doc = Document::parse("<a n=' 12 '><b>1.5</b><b>2</b></a>")?;
    assert_eq!(xquery_as!(u8, $doc/a/@n)?, 12);
    assert_eq!(xquery_as!(Vec<f64>, $doc/a/b)?, [1.5, 2.0]);
    assert_eq!(xquery_as!(Node, $doc/a)?.attribute("n"), Some(" 12 "));
    let json = Sequence::from_json(r#"{"rows": [[1, 2], [3]], "price": 0.1, "none": null}"#)?;
    assert_eq!(xquery_as!(Vec<Vec<i32>>, $json?rows)?, [vec![1, 2], vec![3]]);
    assert_eq!(xquery_as!(Decimal, $json/price)?, Decimal::new(1, 1));
    assert_eq!(xquery_as!(Option<bool>, $json/none)?, None);
    Ok(())
}

#[test]
fn nothing_is_rounded_cut_or_merged_in_silence() {
    assert!(refusal::<u8>(256).contains("expected u8, but the value is"));
    assert!(refusal::<i64>(1.5).contains("1.5"));
    assert!(refusal::<i64>(f64::NAN).contains("NaN"));
    assert!(refusal::<i64>([1, 2]).contains("XPTY0004"));
    assert!(refusal::<String>(1).contains("expected a string"));
    assert!(refusal::<bool>(None::<bool>).contains("empty sequence"));
    assert!(refusal::<BTreeMap<String, u8>>(HashMap::from([("k", -1)])).contains("the entry `k`"));
    let keys = xquery!("{ '2020-01-01': 1, xs:date('2020-01-01'): 2 }").unwrap();
    assert!(refusal::<HashMap<String, u8>>(keys).contains("two keys"));
    let error = xquery!("$big", big = u64::MAX).unwrap_err().to_string();
    assert!(error.starts_with("error[FOAR0002]: in $big: 18446744073709551615"), "{error}");
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Order {
    id: u32,
    note: Option<String>,
    lines: Vec<(String, f64)>,
    states: Vec<State>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum State {
    Open,
    Held(String),
    Split(u8, u8),
    Sent { day: u8 },
}

#[test]
fn anything_that_serde_knows_goes_in_and_comes_back() -> Result<()> {
    let states =
        vec![State::Open, State::Held("x".into()), State::Split(1, 2), State::Sent { day: 3 }];
    let order = Order { id: 7, note: None, lines: vec![("pen".into(), 1.5)], states };
    assert_eq!(xquery_as!(Order, $order)?, order);
    let orders = vec![order.clone(), order];
    assert_eq!(xquery_as!(Vec<u32>, for $o in $orders return $o?id)?, [7, 7]);
    assert_eq!(xquery_as!(Vec<Order>, $orders[1])?, orders[..1]);
    assert_eq!(xquery_as!(Vec<(String, u8)>, ["a", 1])?, [("a".to_owned(), 1)]);

    let value = json!({ "a": [1, 2.5, null, "x"], "b": { "c": false } });
    assert_eq!(xquery_as!(serde_json::Value, $value)?, value);
    assert_eq!(
        xquery_as!(serde_json::Value, 0.25, 1.00000000000000000001)?,
        json!([0.25, "1.00000000000000000001"])
    );
    Ok(())
}

#[test]
fn an_element_deserializes_by_its_attributes_and_children() -> Result<()> {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Price {
        currency: String,
        #[serde(rename = "$text")]
        amount: f64,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Book {
        year: u16,
        author: Vec<String>,
        editor: Option<String>,
        price: Price,
    }
    let book = xquery_as! { Book,
        <book year="1994"><author>A</author><price currency="EUR">6.5</price><author>B</author></book>
    }?;
    let price = Price { currency: "EUR".into(), amount: 6.5 };
    assert_eq!(
        book,
        Book { year: 1994, author: vec!["A".into(), "B".into()], editor: None, price }
    );
    Ok(())
}

#[test]
fn a_failed_deserialization_names_its_place() {
    let error =
        xquery_as!(Order, { "id": 1, "lines": [["pen", "dear"]], "states": [] }).unwrap_err();
    let place = "in the field `lines`: in value 1: in value 2: expected a number";
    assert!(error.message().contains(place), "{error}");
    let error = xquery_as!((u8, u8), 1, 2, 3).unwrap_err();
    assert!(error.message().contains("expected 2 values, not 3"), "{error}");
}

impl Order {
    fn total(&self) -> Result<f64> {
        xquery_as!(f64, sum($self?lines?*?2))
    }
}

#[test]
fn a_method_can_query_itself() -> Result<()> {
    let lines = vec![("pen".into(), 1.5), ("ink".into(), 2.0)];
    assert_eq!(Order { id: 1, note: None, lines, states: vec![] }.total()?, 3.5);
    Ok(())
}
