//! Parsing the text of a grammar into its XML form.

use std::mem;

use xq_core::characters::is_ncname_character;

use super::{Failure, MAXIMUM_DEPTH};
use crate::tree::{Node, TreeWriter};

type Parsed<T> = Result<T, Failure>;

/// A document whose element is `ixml`.
pub(crate) fn parse(text: &str) -> Parsed<Node> {
    let grammar = Parser { text, rest: text, comments: Vec::new(), depth: 0 }.grammar()?;
    let mut writer = TreeWriter::new();
    writer.start_document();
    grammar.write(&mut writer);
    Ok(writer.finish()?)
}

/// A part of the XML form. A suffix wraps what precedes it, so it cannot go straight to a tree.
#[derive(Default)]
struct Element {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    /// The text before the children, and the text after the element: only comments have any.
    text: String,
    tail: String,
    children: Vec<Element>,
}

impl Element {
    fn new(name: &'static str) -> Self {
        Self { name, ..Self::default() }
    }

    fn around(name: &'static str, child: Self) -> Self {
        Self { name, children: vec![child], ..Self::default() }
    }

    fn write(&self, writer: &mut TreeWriter) {
        writer.start_unprefixed("", self.name);
        for (name, value) in &self.attributes {
            writer.unprefixed_attribute(name, value);
        }
        writer.text(&self.text);
        for child in &self.children {
            child.write(writer);
            writer.text(&child.tail);
        }
        writer.end();
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    /// The comments that were skipped and are in no element yet.
    comments: Vec<Element>,
    depth: usize,
}

impl Parser<'_> {
    fn grammar(&mut self) -> Parsed<Element> {
        let mut grammar = Element::new("ixml");
        self.spacing()?;
        self.adopt_comments(&mut grammar);
        grammar.children.extend(self.prolog()?);
        loop {
            grammar.children.push(self.rule()?);
            let is_separated = self.spacing()?;
            self.adopt_comments(&mut grammar);
            if self.rest.is_empty() {
                return Ok(grammar);
            }
            if !is_separated {
                return Err(self.expected("a space between rules"));
            }
        }
    }

    fn prolog(&mut self) -> Parsed<Option<Element>> {
        let start = self.rest;
        if !(self.skip("ixml") && self.spacing()? && self.token("version")?) {
            self.rest = start;
            self.comments.clear();
            return Ok(None);
        }
        let mut version = Element::new("version");
        version.attributes.push(("string", self.string()?));
        self.spacing()?;
        self.expect(".")?;
        self.spacing()?;
        self.adopt_comments(&mut version);
        Ok(Some(Element::around("prolog", version)))
    }

    fn rule(&mut self) -> Parsed<Element> {
        let mut rule = Element::new("rule");
        rule.attributes.extend(self.mark()?.map(|mark| ("mark", mark.to_owned())));
        self.naming(&mut rule)?;
        if !self.token("=")? && !self.token(":")? {
            return Err(self.expected("`=` or `:`"));
        }
        self.alternatives(&mut rule)?;
        self.expect(".")?;
        Ok(rule)
    }

    fn alternatives(&mut self, parent: &mut Element) -> Parsed<()> {
        loop {
            self.adopt_comments(parent);
            let mut alternative = Element::new("alt");
            if !self.rest.starts_with([';', '|', '.', ')']) {
                alternative.children.push(self.term()?);
                while self.token(",")? {
                    self.adopt_comments(&mut alternative);
                    alternative.children.push(self.term()?);
                }
            }
            parent.children.push(alternative);
            if !self.token(";")? && !self.token("|")? {
                return Ok(());
            }
        }
    }

    fn term(&mut self) -> Parsed<Element> {
        let factor = self.factor()?;
        let suffixes = [
            ("**", "repeat0"),
            ("++", "repeat1"),
            ("*", "repeat0"),
            ("+", "repeat1"),
            ("?", "option"),
        ];
        for (suffix, name) in suffixes {
            if self.token(suffix)? {
                let mut term = Element::around(name, factor);
                self.adopt_comments(&mut term);
                if suffix.len() == 2 {
                    term.children.push(Element::around("sep", self.factor()?));
                }
                return Ok(term);
            }
        }
        Ok(factor)
    }

    fn factor(&mut self) -> Parsed<Element> {
        let mut factor = Element::default();
        if self.token("(")? {
            factor.name = "alts";
            self.nested(|parser| parser.alternatives(&mut factor))?;
            self.expect(")")?;
        } else if self.token("+")? {
            factor.name = "insertion";
            factor.attributes.push(self.literal()?);
        } else {
            let mark = self.mark()?;
            let is_terminal =
                mark != Some("@") && self.rest.starts_with(['"', '\'', '#', '[', '~']);
            let attribute = if is_terminal { "tmark" } else { "mark" };
            factor.attributes.extend(mark.map(|mark| (attribute, mark.to_owned())));
            if !is_terminal {
                factor.name = "nonterminal";
                self.naming(&mut factor)?;
            } else if self.rest.starts_with(['[', '~']) {
                factor.name = if self.token("~")? { "exclusion" } else { "inclusion" };
                self.set(&mut factor)?;
            } else {
                factor.name = "literal";
                factor.attributes.push(self.literal()?);
            }
        }
        self.spacing()?;
        self.adopt_comments(&mut factor);
        Ok(factor)
    }

    fn set(&mut self, set: &mut Element) -> Parsed<()> {
        self.expect("[")?;
        self.spacing()?;
        let mut has_more = !self.rest.starts_with(']');
        while has_more {
            self.adopt_comments(set);
            set.children.push(self.member()?);
            self.spacing()?;
            has_more = self.token(";")? || self.token("|")?;
        }
        self.expect("]")
    }

    fn member(&mut self) -> Parsed<Element> {
        let mut member = Element::new("member");
        if self.rest.starts_with(|first: char| first.is_ascii_uppercase()) {
            member.attributes.push(("code", self.take_while(|next| next.is_ascii_alphabetic())));
            return Ok(member);
        }
        let first = self.literal()?;
        self.spacing()?;
        if self.token("-")? {
            let last = self.literal()?;
            for (name, (kind, value)) in [("from", first), ("to", last)] {
                if kind == "string" && value.chars().count() > 1 {
                    return Err(self.expected("one character at each end of the range before"));
                }
                member
                    .attributes
                    .push((name, if kind == "hex" { format!("#{value}") } else { value }));
            }
        } else {
            member.attributes.push(first);
        }
        Ok(member)
    }

    /// The attribute `hex` or `string`.
    fn literal(&mut self) -> Parsed<(&'static str, String)> {
        if !self.skip("#") {
            return Ok(("string", self.string()?));
        }
        let digits = self.take_while(|next| next.is_ascii_hexdigit());
        if digits.is_empty() {
            Err(self.expected("a hexadecimal digit"))
        } else {
            Ok(("hex", digits))
        }
    }

    fn string(&mut self) -> Parsed<String> {
        let quote = ["\"", "'"].into_iter().find(|quote| self.skip(quote));
        let quote = quote.ok_or_else(|| self.expected("a string"))?;
        let mut value = String::new();
        loop {
            value += &self.take_while(|next| !quote.contains(next) && !matches!(next, '\n' | '\r'));
            self.expect(quote)?;
            if !self.skip(quote) {
                break;
            }
            value += quote;
        }
        if value.is_empty() {
            Err(self.expected("a character in the string before"))
        } else {
            Ok(value)
        }
    }

    fn mark(&mut self) -> Parsed<Option<&'static str>> {
        let mark = ["@", "^", "-"].into_iter().find(|mark| self.skip(mark));
        self.spacing()?;
        Ok(mark)
    }

    fn naming(&mut self, element: &mut Element) -> Parsed<()> {
        let is_use = element.name == "nonterminal";
        element.attributes.push(("name", self.name(is_use)?));
        if self.token(">")? {
            element.attributes.push(("alias", self.name(is_use)?));
        }
        Ok(())
    }

    /// A name may end in a full stop, and so may the rule that uses it: what follows decides.
    fn name(&mut self, may_end_rule: bool) -> Parsed<String> {
        if !self.rest.starts_with(|first: char| first == '_' || first.is_alphabetic()) {
            return Err(self.expected("a name"));
        }
        let mut name = self.take_while(|next| next.is_alphanumeric() || is_ncname_character(next));
        let (end, comments) = (self.offset(), self.comments.len());
        self.spacing()?;
        let continues = self.rest.starts_with([',', ';', '|', ')', '.', '*', '+', '?', '>']);
        if may_end_rule && !continues && name.ends_with('.') {
            name.pop();
            self.rest = &self.text[end - 1..];
            self.comments.truncate(comments);
        }
        Ok(name)
    }

    /// Skips whitespace and comments, and tells whether there were any.
    fn spacing(&mut self) -> Parsed<bool> {
        let start = self.offset();
        loop {
            self.rest = self.rest.trim_start();
            if !self.skip("{") {
                return Ok(self.offset() > start);
            }
            let comment = self.comment()?;
            self.comments.push(comment);
        }
    }

    fn comment(&mut self) -> Parsed<Element> {
        let is_text = |next| !matches!(next, '{' | '}');
        let mut comment = Element { text: self.take_while(is_text), ..Element::new("comment") };
        while self.skip("{") {
            let inner = self.nested(Self::comment)?;
            comment.children.push(Element { tail: self.take_while(is_text), ..inner });
        }
        self.expect("}")?;
        Ok(comment)
    }

    fn adopt_comments(&mut self, parent: &mut Element) {
        parent.children.extend(mem::take(&mut self.comments));
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAXIMUM_DEPTH {
            return Err(super::too_deep().into());
        }
        self.depth += 1;
        let parsed = crate::execution::with_stack(|| parse(self));
        self.depth -= 1;
        parsed
    }

    /// Skips `token` and the spacing after it, if it comes next.
    fn token(&mut self, token: &str) -> Parsed<bool> {
        let found = self.skip(token);
        if found {
            self.spacing()?;
        }
        Ok(found)
    }

    fn skip(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.skip(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let end = self.rest.find(|next| !wanted(next)).unwrap_or(self.rest.len());
        let taken;
        (taken, self.rest) = self.rest.split_at(end);
        taken.to_owned()
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn expected(&self, what: &str) -> Failure {
        Failure::at(self.text, self.offset(), format!("expected {what}"))
    }
}
