//! Modules and the declarations of their prologs.

use winnow::combinator::{opt, preceded, separated};
use winnow::stream::Stream;
use xq_core::types::Occurrence;
use xq_core::{Code, Dialect};

use super::ast::{
    Declaration, Declared, Import, Initializer, ItemType, Module, SequenceType, Setting, Signature,
    Text,
};
use super::control::{enclosed, expression, single};
use super::flwor::{empty_order, variable};
use super::input::{Cursor, Error, Input, Read, Result};
use super::literal::string_literal;
use super::name::{check_function_name, eqname, ncname};
use super::primary::annotations;
use super::token::{
    self, accept, advance, expect, is_name, list_until, next_span, none_of, one_of, peek,
    peek_many, token,
};
use super::types::{fields, item_type, one_item, type_declaration};
use crate::{Diagnostic, intern};

/// The words after `declare` in the first part of a prolog.
const SETTINGS: &[&str] = &[
    "base-uri",
    "boundary-space",
    "construction",
    "copy-namespaces",
    "decimal-format",
    "default",
    "fixed",
    "namespace",
    "ordering",
];
/// The words after `declare` in the second part.
const DECLARATIONS: &[&str] = &["context", "function", "option", "record", "type", "variable"];

const DECIMAL_FORMAT_PROPERTIES: &[&str] = &[
    "decimal-separator",
    "digit",
    "exponent-separator",
    "grouping-separator",
    "infinity",
    "minus-sign",
    "NaN",
    "pattern-separator",
    "per-mille",
    "percent",
    "zero-digit",
];

pub fn module(input: &mut Input<'_>) -> std::result::Result<Module, Vec<Diagnostic>> {
    let mut module = header(input).map_err(|error| vec![error.into_diagnostic(input)])?;
    let mut errors = Vec::new();
    while starts_declaration(input) {
        if let Err(error) = prolog_entry(input, &mut module) {
            errors.push(error.into_diagnostic(input));
            if !skip_to_declaration(input) {
                return Err(errors);
            }
        }
    }
    errors.extend(body(input, &mut module).err().map(|error| error.into_diagnostic(input)));
    if errors.is_empty() { Ok(module) } else { Err(errors) }
}

/// Moves to the next line that starts with `declare`, if there is one.
fn skip_to_declaration(input: &mut Input<'_>) -> bool {
    if peek(input) == "declare" && starts_declaration(input) {
        return true;
    }
    let Some(line_end) = input.rest().find("\ndeclare ") else { return false };
    input.next_slice(line_end + 1);
    true
}

/// The version declaration and the module declaration.
fn header(input: &mut Input<'_>) -> Result<Module> {
    let mut whole = *input;
    whole.input.reset_to_start();
    let mut documentation = token::leading_documentation(whole.rest());
    let is_first_token = |input: &Input<'_>| input.state.token_end == 0;
    let has_version = matches!(peek_many(input), ["xquery", "version" | "encoding"]);
    let names_dialect = input.is_xquery() && has_version && version(input)?;
    let mut target = None;
    if input.is_xquery() && peek_many(input) == ["module", "namespace"] {
        documentation = input.state.documentation.or(documentation);
        advance(input);
        target = Some(namespace_binding(input)?);
        expect(input, ";")?;
    } else if !starts_declaration(input) {
        documentation = documentation.or(input.state.documentation);
    } else if is_first_token(input)
        && documentation == input.state.documentation
        && matches!(peek_many(input), ["declare", word] if word != "option" && !SETTINGS.contains(&word))
    {
        // The only comment before a first variable, function or type is about that.
        documentation = None;
    }
    Ok(Module {
        dialect: input.state.grammar.dialect,
        names_dialect,
        documentation: documentation.map(prose),
        target,
        settings: Vec::new(),
        declarations: Vec::new(),
        body: None,
    })
}

/// The text of a documentation comment, without the colons that line its margin.
fn prose(comment: &str) -> String {
    let lines = comment.lines().map(|line| {
        let line = line.trim();
        line.strip_prefix(':').map_or(line, |line| line.strip_prefix(' ').unwrap_or(line))
    });
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}

/// Reads a version declaration, and tells whether it names a dialect.
fn version(input: &mut Input<'_>) -> Result<bool> {
    advance(input);
    let version = opt(preceded(token("version"), string_literal)).read(input)?;
    let encoding = opt(preceded(token("encoding"), string_literal)).read(input)?;
    expect(input, ";")?;
    if let Some(Text { value, span }) = version {
        let grammar = &mut input.state.grammar;
        match value {
            "4.0-2025" if !grammar.forced => grammar.dialect = Dialect::July2025,
            "4.0-2026" if !grammar.forced => grammar.dialect = Dialect::August2026,
            "1.0" | "3.0" | "3.1" | "4.0" | "4.0-2025" | "4.0-2026" => {}
            _ => {
                let message = format!("XQuery version \"{value}\" is not supported");
                let hint = "the versions are 1.0, 3.0, 3.1, 4.0, 4.0-2025 and 4.0-2026";
                return Err(Diagnostic::error(Code::XQST0031, span, message)
                    .with_hint(hint)
                    .into());
            }
        }
    }
    match encoding.filter(|encoding| !is_encoding_name(encoding.value)) {
        Some(Text { value, span }) => {
            let message = format!("\"{value}\" is not the name of an encoding");
            Err(Diagnostic::error(Code::XQST0087, span, message).into())
        }
        None => Ok(version.is_some_and(|version| version.value.starts_with("4.0-"))),
    }
}

fn is_encoding_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '_' | '-'))
}

fn body(input: &mut Input<'_>, module: &mut Module) -> Result<()> {
    if module.target.is_some() {
        return token::end(input).map_err(|_| {
            token::unexpected(input, "a declaration").with_hint("a library module has no body")
        });
    }
    let misspelt = matches!(peek_many(input), ["declare", word] if is_name(word)).then_some(*input);
    let parsed = expression(input).and_then(|body| token::end(input).map(|()| body));
    module.body = Some(parsed.map_err(|error| match misspelt {
        Some(mut declaration) => {
            advance(&mut declaration);
            none_of(&declaration, &[DECLARATIONS, &["namespace", "default"]].concat())
        }
        None => error,
    })?);
    Ok(())
}

fn starts_declaration(input: &Input<'_>) -> bool {
    match peek_many(input) {
        ["import", "module" | "schema"] | ["declare", "%"] => true,
        ["declare", word] => SETTINGS.contains(&word) || DECLARATIONS.contains(&word),
        _ => false,
    }
}

fn prolog_entry(input: &mut Input<'_>, module: &mut Module) -> Result<()> {
    let (start, documentation) = (input.position(), input.state.documentation.map(prose));
    let [keyword, word, third] = peek_many(input);
    let first_word = advance(input);
    let in_xpath = match (word, third) {
        ("default", "element") => module.settings.is_empty(),
        _ => word == "namespace",
    };
    if !in_xpath {
        input.require_xquery(first_word, "this declaration")?;
    }
    if keyword == "import" || SETTINGS.contains(&word) {
        let setting = if keyword == "import" { import(input) } else { setting(input) }?;
        if !module.declarations.is_empty() {
            let message = "this must come before variables, functions, types and options";
            return Err(Error::at(input.since(start), message));
        }
        module.settings.push((setting, input.since(start)));
    } else {
        let annotations = annotations(input)?;
        let declared = declared(input, !annotations.is_empty())?;
        let span = input.since(start);
        module.declarations.push(Declaration { documentation, annotations, declared, span });
    }
    expect(input, ";")
}

/// A string literal with its whitespace normalized.
fn uri_literal(input: &mut Input<'_>) -> Result<Text> {
    let text = string_literal(input)?;
    Ok(Text { value: intern::text(&xq_core::characters::collapse(text.value)), ..text })
}

/// `"namespace" NCName "=" URILiteral`
fn namespace_binding(input: &mut Input<'_>) -> Result<(Text, Text)> {
    expect(input, "namespace")?;
    let prefix = ncname(input)?;
    expect(input, "=")?;
    Ok((prefix, uri_literal(input)?))
}

fn import(input: &mut Input<'_>) -> Result<Setting> {
    let is_schema = one_of(input, &["module", "schema"])? == "schema";
    if is_schema && matches!(peek(input), "fixed" | "default") {
        accept(input, "fixed");
        for keyword in ["default", "element", "namespace"] {
            expect(input, keyword)?;
        }
    }
    let (prefix, namespace) = match peek(input) {
        "namespace" => namespace_binding(input).map(|(prefix, uri)| (Some(prefix), uri))?,
        _ => (None, uri_literal(input)?),
    };
    let locations = opt(preceded(token("at"), separated(1.., uri_literal, token(","))))
        .read(input)?
        .unwrap_or_default();
    let import = Import { prefix, namespace, locations };
    Ok(if is_schema { Setting::SchemaImport(import) } else { Setting::ModuleImport(import) })
}

/// Whether the next keyword is `yes` rather than `no`.
fn choice(input: &mut Input<'_>, yes: &'static str, no: &'static str) -> Result<bool> {
    Ok(one_of(input, &[yes, no])? == yes)
}

fn setting(input: &mut Input<'_>) -> Result<Setting> {
    if peek(input) == "namespace" {
        return namespace_binding(input).map(|(prefix, uri)| Setting::Namespace { prefix, uri });
    }
    Ok(match one_of(input, SETTINGS)? {
        "base-uri" => Setting::BaseUri(uri_literal(input)?),
        "boundary-space" => {
            Setting::BoundarySpace { preserve: choice(input, "preserve", "strip")? }
        }
        "construction" => Setting::Construction { preserve: choice(input, "preserve", "strip")? },
        "ordering" => choice(input, "ordered", "unordered").map(|_| Setting::Ordering)?,
        "copy-namespaces" => {
            let preserve = choice(input, "preserve", "no-preserve")?;
            expect(input, ",")?;
            Setting::CopyNamespaces { preserve, inherit: choice(input, "inherit", "no-inherit")? }
        }
        "decimal-format" => {
            Setting::DecimalFormat { name: Some(eqname(input)?), properties: properties(input)? }
        }
        "fixed" => {
            expect(input, "default")?;
            default_namespace(input, true)?
        }
        _ => default_setting(input)?,
    })
}

fn default_setting(input: &mut Input<'_>) -> Result<Setting> {
    if matches!(peek(input), "element" | "function") {
        return default_namespace(input, false);
    }
    Ok(match one_of(input, &["collation", "order", "decimal-format", "element", "function"])? {
        "collation" => Setting::DefaultCollation(uri_literal(input)?),
        "order" => {
            expect(input, "empty")?;
            Setting::EmptyOrder { greatest: empty_order(input)? }
        }
        _ => Setting::DecimalFormat { name: None, properties: properties(input)? },
    })
}

fn default_namespace(input: &mut Input<'_>, fixed: bool) -> Result<Setting> {
    let is_element = choice(input, "element", "function")?;
    expect(input, "namespace")?;
    let uri = uri_literal(input)?;
    Ok(match is_element {
        true => Setting::DefaultElementNamespace { uri, fixed },
        false => Setting::DefaultFunctionNamespace(uri),
    })
}

fn properties(input: &mut Input<'_>) -> Result<Vec<(Text, Text)>> {
    let mut properties = Vec::new();
    while is_name(peek(input)) {
        let span = next_span(input);
        let name = Text { value: one_of(input, DECIMAL_FORMAT_PROPERTIES)?, span };
        expect(input, "=")?;
        properties.push((name, string_literal(input)?));
    }
    Ok(properties)
}

fn declared(input: &mut Input<'_>, is_annotated: bool) -> Result<Declared> {
    let choices =
        if is_annotated { &["function", "record", "type", "variable"] } else { DECLARATIONS };
    Ok(match one_of(input, choices)? {
        "variable" => Declared::Variable(variable(input)?, initializer(input)?),
        "function" => {
            let signature = signature(input)?;
            check_function_name(input, &signature.name)?;
            let body = if accept(input, "external") { None } else { Some(enclosed(input)?) };
            Declared::Function(signature, body)
        }
        "type" => {
            let name = eqname(input)?;
            expect(input, "as")?;
            Declared::Type(name, item_type(input)?)
        }
        "record" => {
            let name = eqname(input)?;
            expect(input, "(")?;
            let record = fields(input, true)?;
            expect(input, ")")?;
            Declared::Record(name, record)
        }
        "option" => Declared::Option(eqname(input)?, string_literal(input)?),
        _ => {
            let declared = match choice(input, "value", "item")? {
                true => type_declaration(input)?,
                false if accept(input, "as") => Some(one_item(input)?),
                false => {
                    let span = input.since(input.state.token_end);
                    Some(SequenceType { item: ItemType::Item, occurrence: Occurrence::One, span })
                }
            };
            Declared::ContextValue(declared, initializer(input)?)
        }
    })
}

fn initializer(input: &mut Input<'_>) -> Result<Initializer> {
    let external = accept(input, "external");
    let value = opt(preceded(token(":="), single)).read(input)?;
    if !external && value.is_none() {
        return Err(none_of(input, &[":=", "external"]));
    }
    Ok(Initializer { external, value })
}

/// A function's name, parameters and result type.
pub fn signature(input: &mut Input<'_>) -> Result<Signature> {
    let name = eqname(input)?;
    expect(input, "(")?;
    let parameters =
        list_until(input, ")", |input| (variable, opt(preceded(token(":="), single))).read(input))?;
    Ok(Signature { name, parameters, result: type_declaration(input)? })
}
