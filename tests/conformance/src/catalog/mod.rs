//! Reads catalogs in the format of the QT test suites.

mod assertion;
mod environment;

use std::path::Path;

use roxmltree::{Document, Node, ParsingOptions};

use crate::Result;
use crate::case::{Assertion, Case, Mode, Query};
use crate::filter::Filter;
use environment::Environments;

pub fn read(path: &Path, mode: Mode, filter: &Filter) -> Result<Vec<Case>> {
    let text = read_xml(path)?;
    let catalog = parse(&text, path)?;
    let shared = Environments::default().with_those_of(catalog.root_element(), path);
    let mut cases = Vec::new();
    for entry in children(catalog.root_element(), "test-set") {
        let set = attribute(entry, "name");
        if !filter.may_select(&set) {
            continue;
        }
        let file = path.with_file_name(attribute(entry, "file"));
        let text = read_xml(&file)?;
        let document = parse(&text, &file)?;
        let environments = shared.clone().with_those_of(document.root_element(), &file);
        for case in children(document.root_element(), "test-case") {
            if filter.selects(&set, &attribute(case, "name")) {
                cases.push(read_case(case, &set, &file, &environments, mode));
            }
        }
    }
    Ok(cases)
}

fn read_case(case: Node, set: &str, file: &Path, environments: &Environments, mode: Mode) -> Case {
    let result = children(case, "result").find_map(|result| result.first_element_child());
    let mut expected = match result {
        Some(result) => assertion::read(result, file),
        None => Assertion::Unusable("the case has no expected result".into()),
    };
    let mut environment = environments.of_case(case, file).unwrap_or_else(|defect| {
        expected = Assertion::Unusable(defect);
        Default::default()
    });
    for module in children(case, "module") {
        let keys = ["uri", "location"].into_iter().filter_map(|key| module.attribute(key));
        let module_file = file.with_file_name(attribute(module, "file"));
        for entry in keys.map(|key| (key.to_owned(), module_file.clone())) {
            if !environment.declarations.modules.contains(&entry) {
                environment.declarations.modules.push(entry);
            }
        }
    }

    let test = children(case, "test").next();
    let own_file = test.and_then(|test| test.attribute("file"));
    let query = Query {
        file: own_file.map_or_else(|| file.into(), |name| file.with_file_name(name)),
        text: own_file.is_none().then(|| test.map(text).unwrap_or_default()),
        xpath: is_xpath_only(case),
        mode,
        declarations: environment.declarations,
        explain: false,
    };
    let (set, name) = (set.to_owned(), attribute(case, "name"));
    Case { set, name, query, inputs: environment.inputs, expected }
}

/// Whether the nearest dependency on a specification leaves out XQuery.
fn is_xpath_only(case: Node) -> bool {
    let mut dependencies = case.ancestors().flat_map(|scope| children(scope, "dependency"));
    let spec = dependencies.find(|dependency| dependency.attribute("type") == Some("spec"));
    spec.is_some_and(|spec| !attribute(spec, "value").contains("XQ"))
}

/// The text of an XML file in UTF-8 or, failing that, ISO-8859-1.
fn read_xml(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect()))
}

fn parse<'a>(text: &'a str, path: &Path) -> Result<Document<'a>> {
    let options = ParsingOptions { allow_dtd: true, ..Default::default() };
    Document::parse_with_options(text, options)
        .map_err(|error| format!("{}: {error}", path.display()).into())
}

fn children<'a, 'input>(
    parent: Node<'a, 'input>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

fn attribute(element: Node, name: &str) -> String {
    element.attribute(name).unwrap_or_default().to_owned()
}

fn is_set(element: Node, name: &str) -> bool {
    matches!(element.attribute(name), Some("true" | "1"))
}

fn text(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}
