//! Compares XML fragments, with a parser that is not the one under test.

use std::fmt::Write;

use roxmltree::{Document, Node, NodeType};

/// A text that two fragments share if they have the same canonical form.
pub fn form(fragment: &str, ignore_prefixes: bool) -> Result<String, roxmltree::Error> {
    let wrapped = format!("<fragment>{fragment}</fragment>");
    let document = Document::parse(&wrapped)?;
    let mut form = String::new();
    for node in document.root_element().descendants() {
        let depth = node.ancestors().count();
        let description = match node.node_type() {
            NodeType::Element => element(node, &wrapped, ignore_prefixes),
            NodeType::PI => format!("{:?}", node.pi()),
            kind => format!("{kind:?} {:?}", node.text()),
        };
        writeln!(form, "{depth} {description}").ok();
    }
    Ok(form)
}

fn element(element: Node, source: &str, ignore_prefixes: bool) -> String {
    let written_at = |start: usize| {
        let is_delimiter = |it: char| it.is_ascii_whitespace() || "/>=".contains(it);
        source[start..].split(is_delimiter).next().filter(|_| !ignore_prefixes)
    };
    let mut attributes: Vec<_> = element
        .attributes()
        .map(|it| (it.namespace(), it.name(), written_at(it.range().start), it.value()))
        .collect();
    attributes.sort_unstable();
    let name = element.tag_name();
    let namespace = name.namespace().unwrap_or_default();
    let written = written_at(element.range().start + 1);
    let bindings = element.namespaces().filter(|it| !ignore_prefixes && !it.uri().is_empty());
    let mut bindings: Vec<_> = bindings.map(|it| (it.name(), it.uri())).collect();
    bindings.sort_unstable();
    format!("{namespace:?} {} {written:?} {attributes:?} {bindings:?}", name.name())
}

#[cfg(test)]
mod tests {
    use super::form;

    #[test]
    fn only_what_canonical_xml_drops_is_ignored() {
        let same =
            |left, right, ignore| form(left, ignore).unwrap() == form(right, ignore).unwrap();
        assert!(same("<a y='2' x='1'></a>&#65;", r#"<a x="1" y="2"/><![CDATA[A]]>"#, false));
        assert!(!same("<a><b/></a>", "<a/><b/>", false));
        assert!(!same("<a/>", "<a xmlns:p='u'/>", false));
        assert!(!same("<a><!--x--></a>", "<a><!--y--></a>", true));
        assert!(!same("<p:a xmlns:p='u'/>", "<q:a xmlns:q='u'/>", false));
        assert!(same("<p:a xmlns:p='u'/>", "<q:a xmlns:q='u'/>", true));
        assert!(!same("<p:a xmlns:p='u'/>", "<p:a xmlns:p='v'/>", true));
    }
}
