//! Seeded round trips through the JSON and CSV writers and readers.

use fastrand::Rng;

use crate::library::csv::csv_to_arrays;
use crate::{Array, Map, Sequence, Serialization};

const CHARACTERS: [char; 16] = [
    'a', 'b', ' ', '"', '\\', '/', ',', '\n', '\t', '{', ']', '\u{7F}', '\u{85}', 'é', '\u{FFFD}',
    '𝄞',
];

fn text(random: &mut Rng) -> String {
    let length = if random.bool() { random.usize(..3) } else { random.usize(..40) };
    (0..length).filter_map(|_| random.choice(CHARACTERS)).collect()
}

fn json_value(random: &mut Rng, depth: u32) -> Sequence {
    let length = random.usize(..20 >> depth);
    match random.u8(..if depth < 3 { 7 } else { 5 }) {
        0 => Sequence::EMPTY,
        1 => random.bool().into(),
        2 => (f64::from(random.i32(..)) / 64.0).into(),
        3 => Some(f64::from_bits(random.u64(..))).filter(|number| !number.is_nan()).into(),
        4 => text(random).into(),
        5 => (0..length).map(|_| json_value(random, depth + 1)).collect::<Array>().into(),
        _ => (0..length)
            .map(|_| (text(random), json_value(random, depth + 1)))
            .collect::<Map>()
            .into(),
    }
}

fn with(parameters: &[(&str, &str)]) -> Serialization {
    Serialization::from_declared(parameters).unwrap()
}

#[test]
fn json_comes_back_in_every_encoding() {
    for seed in 0..1000 {
        let random = &mut Rng::with_seed(seed);
        let value = json_value(random, 0);
        let encoding = random.choice(["UTF-8", "UTF-16", "US-ASCII"]).unwrap();
        let indent = random.choice(["yes", "no"]).unwrap();
        let mut bytes = Vec::new();
        let json = with(&[("method", "json"), ("encoding", encoding), ("indent", indent)]);
        json.write(&value, &mut bytes).unwrap();
        let read = Sequence::from_json_bytes(bytes).unwrap();
        assert_eq!(format!("{read:?}"), format!("{value:?}"), "seed {seed}");
    }
}

#[test]
fn json_that_is_cut_short_is_refused() {
    for seed in 0..100 {
        let value = Array::from_iter([json_value(&mut Rng::with_seed(seed), 1)]);
        let json = with(&[("method", "json")]).to_string(&value.into()).unwrap();
        for (end, _) in json.char_indices() {
            let error = Sequence::from_json(&json[..end]).unwrap_err();
            assert_eq!(error.code().local_name(), "FOJS0001", "seed {seed}");
        }
    }
}

#[test]
fn csv_comes_back_with_any_line_ending() {
    for seed in 0..1000 {
        let random = &mut Rng::with_seed(seed);
        let width = random.usize(2..5);
        let rows: Sequence =
            (0..3).map(|_| (0..width).map(|_| text(random)).collect::<Array>()).collect();
        let separator = random.choice([",", "\t", "é"]).unwrap();
        let ending = random.choice(["\n", "\r\n", "\r"]).unwrap();
        let csv = with(&[("method", "csv"), ("csv-separator", separator), ("line-ending", ending)]);
        let options = Map::from_iter([("separator", separator)]);
        let read = csv_to_arrays(Some(&csv.to_string(&rows).unwrap()), Some(&options)).unwrap();
        assert_eq!(format!("{read:?}"), format!("{rows:?}"), "seed {seed}");
    }
}

#[test]
fn a_control_character_is_refused_in_xml_but_can_be_displayed() {
    let value = Sequence::from("a\u{1}");
    assert_eq!(value.write_to(Vec::new()).unwrap_err().code().local_name(), "SERE0006");
    assert_eq!(value.to_string(), "a&#x1;");
}

#[test]
#[cfg(feature = "encodings")]
fn a_legacy_encoding_is_declared_and_escapes_what_it_lacks() {
    let mut bytes = Vec::new();
    with(&[("encoding", "Shift_JIS")]).write(&"あ¥é".into(), &mut bytes).unwrap();
    assert_eq!(bytes, b"<?xml version=\"1.0\" encoding=\"Shift_JIS\"?>\x82\xA0&#xA5;&#xE9;");
}
