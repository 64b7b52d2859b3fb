//! Checks the XML reader against the W3C XML Conformance Test Suite.
//!
//! The argument is a folder with `manifest.tsv`, whose columns are the file, `accept` or `reject`,
//! the file with its canonical form or `-`, and the rule that it tests.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use xq_runtime::{Document, Environment, Node, NodeKind};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<ExitCode> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("usage: xq-xmlconf FOLDER")?);
    let manifest = fs::read_to_string(folder.join("manifest.tsv"))?;
    let (mut passed, mut failed) = (0, 0);
    for row in manifest.lines() {
        match check(&folder, row) {
            Ok(()) => passed += 1,
            Err(cause) => {
                failed += 1;
                println!("{row}\n    {cause}");
            }
        }
    }
    println!("{passed} passed, {failed} failed");
    Ok(if failed == 0 && passed > 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn check(folder: &Path, row: &str) -> Outcome {
    let [file, verdict, canonical, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
        return Err("the row has too few columns".into());
    };
    let bytes = fs::read(folder.join(file))?;
    match (verdict, Document::parse_bytes_with(bytes, &Environment::untrusted())) {
        ("reject", Ok(_)) => Err("it was accepted".into()),
        ("reject", Err(error)) if error.message().starts_with("line ") => Ok(()),
        (_, Err(error)) => Err(error.to_string().into()),
        (_, Ok(_)) if canonical == "-" => Ok(()),
        (_, Ok(document)) => {
            let expected = fs::read_to_string(folder.join(canonical))?;
            let actual = canonical_form(&document.root());
            if actual == without_notations(&expected) {
                return Ok(());
            }
            Err(format!("expected {expected:?}, found {actual:?}").into())
        }
    }
}

/// The data model has no place for the DTD, nor for the processing instructions in it.
fn without_notations(canonical: &str) -> &str {
    let doctype = canonical.split_once("<!DOCTYPE ").map(|(_, rest)| rest);
    doctype.and_then(|rest| rest.split_once("]>\n")).map_or(canonical, |(_, rest)| rest)
}

/// James Clark's canonical XML.
fn canonical_form(node: &Node) -> String {
    let name = node.name().map(|name| name.to_string()).unwrap_or_default();
    let content = || node.children().map(|child| canonical_form(&child)).collect::<String>();
    match node.kind() {
        NodeKind::Document => content(),
        NodeKind::Element => {
            let mut attributes: Vec<_> = node.attributes().collect();
            attributes.sort_by_key(|attribute| attribute.name().map(|name| name.to_string()));
            let attributes: String = attributes.iter().map(canonical_form).collect();
            format!("<{name}{attributes}>{}</{name}>", content())
        }
        NodeKind::Attribute => format!(" {name}=\"{}\"", escape(&node.string_value())),
        NodeKind::Text => escape(&node.string_value()),
        NodeKind::ProcessingInstruction => format!("<?{name} {}?>", node.string_value()),
        _ => String::new(),
    }
}

fn escape(text: &str) -> String {
    let escape = |character| match character {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\t' | '\n' | '\r' => format!("&#{};", u32::from(character)),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
