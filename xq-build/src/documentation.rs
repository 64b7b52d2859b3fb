//! Turns xqDoc comments into rustdoc.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The `doc` attributes for a `(:~ … :)` comment, or else for `fallback`.
pub fn documentation(comment: Option<&str>, fallback: &str) -> TokenStream {
    attributes(markdown(comment.filter(|text| !text.trim().is_empty()).unwrap_or(fallback)))
}

/// A list of parameters with their descriptions.
pub fn parameter_list(notes: &[(Ident, String)]) -> TokenStream {
    let item = |(name, note): &(Ident, String)| {
        format!("- `{name}`: {}", note.split_whitespace().collect::<Vec<_>>().join(" "))
    };
    let gap = notes.first().map(|_| String::new());
    attributes(gap.into_iter().chain(notes.iter().map(item)).collect())
}

fn attributes(lines: Vec<String>) -> TokenStream {
    // These would end a doc comment, or be refused in one.
    let is_unsafe = |it: char| {
        it.is_control() || matches!(it, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let lines = lines.iter().map(|line| format!(" {}", line.replace(is_unsafe, " ")));
    quote!(#(#[doc = #lines])*)
}

/// The lines of a comment as Markdown in which rustdoc finds no Rust to test.
fn markdown(comment: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut in_code = false;
    for line in comment.trim().lines() {
        let text = line.trim();
        if text.starts_with("```") || text.starts_with("~~~") {
            in_code = !in_code;
            lines.push(if in_code { "```text" } else { "```" }.to_owned());
        } else if in_code {
            lines.push(line.to_owned());
        } else if let Some(tagged) = text.strip_prefix('@') {
            lines.extend([String::new(), tag(tagged)]);
        } else {
            lines.push(text.to_owned());
        }
    }
    lines.extend(in_code.then(|| "```".to_owned()));
    lines
}

fn tag(tagged: &str) -> String {
    let split = |text| str::split_once(text, char::is_whitespace).unwrap_or((text, ""));
    match split(tagged) {
        ("param", rest) => {
            let (name, description) = split(rest.trim_start());
            format!("- `{name}`: {description}")
        }
        ("return", rest) => format!("Returns {rest}"),
        (other, rest) => format!("*{other}*: {rest}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn tags_become_markdown_and_code_is_never_a_doctest() {
        let comment =
            "Adds.\n\n    1 + 1\n```xquery\n  a()\n```\n@param $n a number\n@return the sum";
        let expected = "Adds.\n\n1 + 1\n```text\n  a()\n```\n\n- `$n`: a number\n\nReturns the sum";
        assert_eq!(super::markdown(comment).join("\n"), expected);
    }
}
