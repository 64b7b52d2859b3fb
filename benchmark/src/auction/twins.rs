//! The auction queries in plain Rust. Each takes the `site` element.

use std::collections::HashMap;
use std::fmt::Write;

use roxmltree::Node;

pub fn lookup(site: Node<'_, '_>, id: &str) -> String {
    let mut people = records(site, "people", "person");
    let person = people.find(|person| person.attribute("id") == Some(id));
    person.map_or("", |person| text(person, "name")).to_owned()
}

pub fn hash_join(site: Node<'_, '_>) -> String {
    let mut purchases = HashMap::<&str, usize>::new();
    let sales = records(site, "sales", "sale");
    for buyer in sales.filter_map(|sale| child(sale, "buyer")?.attribute("person")) {
        *purchases.entry(buyer).or_default() += 1;
    }
    let mut output = String::new();
    for person in records(site, "people", "person") {
        let count = person.attribute("id").and_then(|id| purchases.get(id)).unwrap_or(&0);
        output.push_str("<buyer name=\"");
        escape(text(person, "name"), &mut output);
        _ = write!(output, "\">{count}</buyer>");
    }
    output
}

pub fn sorted_join(site: Node<'_, '_>) -> String {
    let prices = records(site, "sales", "sale").filter_map(|sale| text(sale, "price").parse().ok());
    let mut thresholds: Vec<_> = prices.map(|price: f64| 100.0 * price).collect();
    thresholds.sort_unstable_by(f64::total_cmp);
    let mut output = String::new();
    for person in records(site, "people", "person") {
        let income = child(person, "profile").and_then(|it| it.attribute("income")?.parse().ok());
        let count = income.map_or(0, |income: f64| thresholds.partition_point(|&it| income > it));
        _ = write!(output, "{count} ");
    }
    output.pop();
    output
}

pub fn descendants(site: Node<'_, '_>) -> String {
    let names = site.descendants().map(|node| node.tag_name().name());
    names.filter(|&name| matches!(name, "keyword" | "description" | "email")).count().to_string()
}

pub fn construction(site: Node<'_, '_>) -> String {
    let mut output = String::from("<catalog>");
    for item in records(site, "items", "item") {
        output.push_str("<entry code=\"");
        escape(item.attribute("id").unwrap_or_default(), &mut output);
        output.push_str("\"><title>");
        escape(text(item, "name"), &mut output);
        output.push_str("</title>");
        if let Some(description) = child(item, "description") {
            copy(description, &mut output);
        }
        output.push_str("</entry>");
    }
    output + "</catalog>"
}

/// The path `list/record` from `site`.
pub fn records<'a, 'input>(
    site: Node<'a, 'input>,
    list: &str,
    record: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    let children = child(site, list).into_iter().flat_map(|list| list.children());
    children.filter(move |node| node.has_tag_name(record))
}

fn child<'a, 'input>(parent: Node<'a, 'input>, name: &str) -> Option<Node<'a, 'input>> {
    parent.children().find(|node| node.has_tag_name(name))
}

fn text<'a>(parent: Node<'a, '_>, name: &str) -> &'a str {
    child(parent, name).and_then(|node| node.text()).unwrap_or_default()
}

/// Writes text, or an element of a description, which has no attributes.
fn copy(node: Node<'_, '_>, output: &mut String) {
    if node.is_text() {
        return escape(node.text().unwrap_or_default(), output);
    }
    let name = node.tag_name().name();
    output.extend(["<", name, ">"]);
    node.children().for_each(|child| copy(child, output));
    output.extend(["</", name, ">"]);
}

/// Escapes the two special characters that the document has.
fn escape(mut text: &str, output: &mut String) {
    while let Some(index) = text.bytes().position(|byte| matches!(byte, b'&' | b'<')) {
        let (plain, rest) = text.split_at(index);
        output.extend([plain, if rest.starts_with('&') { "&amp;" } else { "&lt;" }]);
        text = &rest[1..];
    }
    output.push_str(text);
}
