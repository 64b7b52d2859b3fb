//! The built-in functions. A signature is parsed when a query first needs it.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, OnceLock};

use xq_core::signatures::FAMILIES;
use xq_core::{Constant, Name, namespaces};

use super::{Body, Definition, Omitted, Parameter};
use crate::intern;
use crate::ir::BuiltIn;
use crate::resolve::Resolver;
use crate::syntax::{self, ast};

/// The namespace of the compiler's own functions. No query can spell it.
pub const OPERATORS: &str = "\0op";

struct Entry {
    family: &'static str,
    line: &'static str,
    definition: OnceLock<Option<Arc<Definition<'static>>>>,
}

static CATALOG: LazyLock<HashMap<Name, Vec<Entry>>> = LazyLock::new(|| {
    let mut catalog: HashMap<_, Vec<_>> = HashMap::new();
    for family in FAMILIES {
        for line in family.signatures() {
            let head = line.split(' ').find(|word| !word.starts_with('%')).unwrap_or(line);
            let name = usual_name(head.split('(').next().unwrap_or(head));
            let entry = Entry { family: family.name, line, definition: OnceLock::new() };
            catalog.entry(name).or_default().push(entry);
        }
    }
    catalog
});

/// Expands a name such as `fn:sum` by the usual prefixes.
pub fn usual_name(name: &'static str) -> Name {
    let (prefix, local) = name.split_once(':').unwrap_or(("fn", name));
    let namespace = match prefix {
        "array" => namespaces::ARRAY,
        "map" => namespaces::MAP,
        "math" => namespaces::MATH,
        "op" => OPERATORS,
        _ => namespaces::FN,
    };
    Name::new(prefix, namespace, local)
}

/// The names of the functions that a query can call.
pub fn names() -> impl Iterator<Item = Name> {
    CATALOG.keys().copied().filter(|name| name.namespace != OPERATORS)
}

/// The functions called `name`, which differ in their numbers of parameters.
pub fn definitions(name: Name) -> impl Iterator<Item = &'static Arc<Definition<'static>>> {
    // The catalog's own name has the usual prefix, whichever the query wrote.
    CATALOG.get_key_value(&name).into_iter().flat_map(|(&name, entries)| {
        let parsed =
            move |entry: &'static Entry| entry.definition.get_or_init(|| parse(name, entry));
        entries.iter().flat_map(parsed)
    })
}

/// The function of the runtime's library that a name such as `fn:sum` and an arity select.
pub fn built_in(name: &str, arity: usize) -> Option<&'static BuiltIn> {
    let mut definitions = definitions(usual_name(intern::text(name)));
    match definitions.find(|definition| definition.arities().contains(&arity))?.body {
        Body::BuiltIn(function) => Some(function),
        _ => None,
    }
}

/// `None` for a malformed line, which the test below rules out.
fn parse(name: Name, entry: &Entry) -> Option<Arc<Definition<'static>>> {
    let (flags, signature) = syntax::signature(entry.line).ok()?;
    let signature = intern::value(signature);
    let mut resolver = Resolver::default();
    // The specification writes the built-in record types with or without their prefix.
    resolver.scope.element_namespace = Some(namespaces::FN);
    let parameters = signature.parameters.iter().map(|(variable, default)| {
        let declared = resolver.type_or_any(variable.declared.as_ref());
        let omitted = default.as_ref().map(Omitted::BuiltIn);
        Parameter::new(Name::new("", "", variable.name.local), declared, omitted)
    });
    let parameters: Vec<_> = parameters.collect();
    let result = resolver.type_or_any(signature.result.as_ref());

    let flag = |wanted| flags.iter().find(|flag| flag.name.local == wanted);
    let text = |wanted| match flag(wanted)?.values.first()? {
        ast::Literal::Constant(Constant::String(text)) => Some(*text),
        _ => None,
    };
    let body = match flag("intrinsic") {
        Some(_) => Body::Intrinsic,
        None => Body::BuiltIn(intern::value(BuiltIn {
            name,
            family: entry.family,
            rust_name: text("rust").map_or_else(|| snake_case(name.local), str::to_owned),
            parameters: parameters.iter().map(|it| (it.name.local, it.declared)).collect(),
            result,
            takes_context: flag("context").is_some(),
            takes_static_context: flag("static").is_some(),
            total: flag("total").is_some(),
            moves: flag("moves").is_some(),
            effect: flag("effect").is_some(),
            feature: text("feature"),
        })),
    };
    let definition = Definition { name, parameters, result, annotations: &[], body };
    resolver.diagnostics.is_empty().then(|| Arc::new(definition))
}

/// `parse-QName` is `parse_qname`, and `current-dateTime` is `current_date_time`.
fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut after_lower_case = false;
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && after_lower_case {
            snake.push('_');
        }
        after_lower_case = letter.is_ascii_lowercase();
        snake.push(if letter == '-' { '_' } else { letter.to_ascii_lowercase() });
    }
    snake
}

#[cfg(test)]
mod tests {
    use super::{CATALOG, parse};

    #[test]
    fn every_signature_is_well_formed() {
        let entries = CATALOG.iter().flat_map(|(name, all)| all.iter().map(move |it| (name, it)));
        let malformed = entries.filter(|(name, entry)| parse(**name, entry).is_none());
        assert_eq!(malformed.map(|(_, entry)| entry.line).collect::<Vec<_>>(), [""; 0]);
    }
}
