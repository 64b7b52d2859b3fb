//! Turning the DOM into a tree, with names and text that XML allows.

use std::borrow::Cow;
use std::fmt::Write;

use html5ever::{Attribute, QualName};
use xq_core::characters::{is_ncname, is_ncname_character, is_ncname_start, is_xml_character};
use xq_core::namespaces;

use super::dom::{Content, DOCUMENT, DomNode};
use crate::error::Result;
use crate::tree::{AttributeType, Node, TreeWriter};

pub(super) fn freeze(nodes: &[DomNode], mut writer: TreeWriter) -> Result<Node> {
    writer.start_document();
    // For each open node, its default namespace and the children that are still to come.
    let mut open = vec![("", nodes[DOCUMENT].children.iter())];
    while let Some((outer_namespace, children)) = open.last_mut() {
        let Some(child) = children.next().map(|&child| &nodes[child]) else {
            open.pop();
            writer.end();
            continue;
        };
        match &child.content {
            Content::Element { name, attributes, .. } => {
                writer.check_room(0, 0)?;
                start_element(&mut writer, name, attributes, outer_namespace);
                open.push((&name.ns, child.children.iter()));
            }
            Content::Text(text) => writer.text(&xml_text(text)),
            Content::Comment(text) => writer.comment(&xml_comment(text)),
            Content::Document => {}
        }
    }
    writer.finish()
}

fn start_element(writer: &mut TreeWriter, name: &QualName, attributes: &[Attribute], outer: &str) {
    let element = writer.name("", &name.ns, &xml_name(&name.local));
    writer.start_element(element);
    if *name.ns != *outer {
        writer.namespace("", &name.ns);
    }
    let mut names = attributes.iter().map(|attribute| &attribute.name);
    if let Some(link) = names.find(|name| name.prefix.as_deref() == Some("xlink")) {
        writer.namespace("xlink", &link.ns);
    }
    for Attribute { name, value } in attributes {
        if &*name.ns == namespaces::XMLNS || name.local.split(':').next() == Some("xmlns") {
            continue;
        }
        let is_id = &*name.local == "id" && is_ncname(value);
        let kind = if is_id { AttributeType::Id } else { AttributeType::Other };
        let prefix = name.prefix.as_deref().unwrap_or_default();
        let name = writer.name(prefix, &name.ns, &xml_name(&name.local));
        writer.typed_attribute(name, &xml_text(value), kind);
    }
}

/// Escapes each character that does not fit in an NCName, as `U00003A` for a colon.
fn xml_name(name: &str) -> Cow<'_, str> {
    if is_ncname(name) {
        return name.into();
    }
    let mut escaped = String::new();
    for character in name.chars() {
        let fits = if escaped.is_empty() { is_ncname_start } else { is_ncname_character };
        if fits(character) {
            escaped.push(character);
        } else {
            _ = write!(escaped, "U{:06X}", u32::from(character));
        }
    }
    escaped.into()
}

fn xml_text(text: &str) -> Cow<'_, str> {
    if text.chars().all(is_xml_character) {
        return text.into();
    }
    let replace = |character| match character {
        '\u{C}' => ' ',
        _ if is_xml_character(character) => character,
        _ => char::REPLACEMENT_CHARACTER,
    };
    text.chars().map(replace).collect::<String>().into()
}

/// Separates hyphens from each other and from the end.
fn xml_comment(text: &str) -> String {
    let mut comment = xml_text(text).replace("--", "- -").replace("--", "- -");
    if comment.ends_with('-') {
        comment.push(' ');
    }
    comment
}
