//! Queries on a generated auction document, in the manner of XMark.

mod document;
mod twins;

use std::hint::black_box;

use xq_macros::{xquery, xquery_file};
use xq_runtime::{Document, Result, Sequence};

pub use self::document::generate;
use crate::case::{Case, Size};

type Query = fn(&Document, &str) -> Result<Sequence>;
type Twin = fn(roxmltree::Node<'_, '_>, &str) -> String;

/// Both sides get the document and the id of a person in the middle of it.
const QUERIES: [(&str, Query, Twin); 5] = [
    ("lookup", |input, id| xquery_file!("queries/lookup.xq", . = input), twins::lookup),
    (
        "hash-join",
        |input, _| xquery_file!("queries/hash-join.xq", . = input),
        |site, _| twins::hash_join(site),
    ),
    (
        "sorted-join",
        |input, _| xquery_file!("queries/sorted-join.xq", . = input),
        |site, _| twins::sorted_join(site),
    ),
    (
        "descendants",
        |input, _| xquery_file!("queries/descendants.xq", . = input),
        |site, _| twins::descendants(site),
    ),
    (
        "construction",
        |input, _| xquery_file!("queries/construction.xq", . = input),
        |site, _| twins::construction(site),
    ),
];

pub fn cases<'a>(
    size: Size,
    xml: &str,
    tree: &'a roxmltree::Document<'a>,
) -> Result<Vec<Case<'a>>> {
    let case = |(name, query, twin): (_, Query, Twin)| {
        // A document of its own, so that no query finds the indexes of another.
        let input = Document::parse(xml)?;
        let id = format!("person{}", document::people(size) / 2);
        let twin_id = id.clone();
        Ok(Case {
            group: "auction",
            name,
            query: Box::new(move || Ok(query(&input, &id)?.to_string())),
            twin: Box::new(move || twin(black_box(tree).root_element(), &twin_id)),
        })
    };
    QUERIES.into_iter().map(case).collect()
}

/// Reading the document. The answer is one that costs next to nothing.
pub fn reading(xml: &str) -> Case<'_> {
    let query = move || {
        let input = Document::parse(xml)?;
        Ok(xquery!("count(/site/sales/sale)", . = &input)?.to_string())
    };
    let twin = move || {
        let tree = roxmltree::Document::parse(xml).expect("the document is well-formed");
        twins::records(tree.root_element(), "sales", "sale").count().to_string()
    };
    Case { group: "read", name: "xml", query: Box::new(query), twin: Box::new(twin) }
}
