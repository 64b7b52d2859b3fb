//! The commonest trap: a name without a prefix finds nothing in a document with a namespace.

use xq_runtime::__private::NodeRef;
use xq_runtime::{Item, Sequence};

/// The note to show if `result` holds nothing, and `input` has one of `bare_names` only in a
/// default namespace.
pub(crate) fn default_namespace(
    bare_names: &[&str],
    input: &Sequence,
    result: &Sequence,
) -> Option<String> {
    if bare_names.is_empty() || !(result.is_empty() || result.single().is_some_and(is_blank)) {
        return None;
    }
    let document = input.single()?.as_node()?.view();
    let mut hidden: Vec<Option<NodeRef<'_>>> = vec![None; bare_names.len()];
    let mut is_found = vec![false; bare_names.len()];
    for element in document.elements_in_namespaced_tree() {
        let Some(index) = bare_names.iter().position(|name| *name == element.local_name()) else {
            continue;
        };
        match (element.namespace(), element.prefix()) {
            ("", _) => is_found[index] = true,
            (_, "") => _ = hidden[index].get_or_insert(element),
            _ => {}
        }
    }
    let element = hidden
        .into_iter()
        .zip(is_found)
        .find_map(|(element, is_found)| element.filter(|_| !is_found))?;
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
