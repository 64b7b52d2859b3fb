//! The commonest trap: a name without a prefix finds nothing in a document with a namespace.

use xq_runtime::{Item, QName, Sequence};

/// The note to show if `result` holds nothing, and the `names` of the input have one of `bare_names`
/// only in a default namespace.
pub(crate) fn default_namespace(
    bare_names: &[&str],
    names: &[QName],
    result: &Sequence,
) -> Option<String> {
    if !(result.is_empty() || result.single().is_some_and(is_blank)) {
        return None;
    }
    let element = bare_names.iter().find_map(|bare| {
        let mut spellings = names.iter().filter(|name| name.local_name() == *bare);
        let is_found = spellings.clone().any(|name| name.namespace().is_empty());
        spellings.find(|name| !is_found && name.prefix().is_empty())
    })?;
    Some(format!(
        "note: `{}` matches nothing, as the input's elements of that name are in the default namespace {:?}\n  \
         = help: to match names in any namespace, start the query with: declare default element namespace \"##any\";",
        element.local_name(),
        element.namespace(),
    ))
}

/// Whether `item` is what counting, joining or wrapping nothing gives.
fn is_blank(item: &Item) -> bool {
    match item {
        Item::Atomic(value) => value.as_str() == Some("") || value.as_integer() == Some(0),
        Item::Node(node) => !node.view().has_children() && node.string_value().is_empty(),
        Item::Array(array) => array.is_empty(),
        Item::Map(map) => map.is_empty(),
        _ => false,
    }
}
