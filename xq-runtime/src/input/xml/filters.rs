//! The receivers that the options of `fn:doc` and `fn:parse-xml` put before the tree.

use xq_core::Code;
use xq_core::characters::trim;

use super::dtd::Validator;
use super::fault::{Checked, Fault};
use super::reader::{Piece, Reader};
use super::receiver::{Receiver, Tag};

const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";

/// What to do besides parsing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Filters {
    pub(crate) validates: bool,
    pub(crate) strips_space: bool,
    /// XInclude was asked for. There is no processor, so a document that needs one is refused.
    pub(crate) includes: bool,
}

impl Filters {
    pub(super) fn read(
        self,
        reader: &mut Reader<'_>,
        piece: Piece<'_>,
        next: &mut dyn Receiver,
    ) -> Checked<usize> {
        let mut filter =
            Filter { filters: self, next, preserves: Vec::new(), space: Some(String::new()) };
        let mut validator;
        let mut first: &mut dyn Receiver = &mut filter;
        if self.validates {
            validator = Validator::new(first);
            first = &mut validator;
        }
        reader.read(piece, first)
    }
}

struct Filter<'a> {
    filters: Filters,
    next: &'a mut dyn Receiver,
    /// For each open element, whether `xml:space="preserve"` is in force.
    preserves: Vec<bool>,
    /// The current text node, for as long as it is only whitespace.
    space: Option<String>,
}

impl Filter<'_> {
    fn end_text(&mut self) {
        self.space.get_or_insert_default().clear();
    }

    fn preserves(&self) -> bool {
        self.preserves.last() == Some(&true)
    }
}

impl Receiver for Filter<'_> {
    fn start_element(&mut self, tag: &Tag<'_>) -> Checked {
        if self.filters.includes && matches!(tag.names.parts(tag.name), (_, XINCLUDE, "include")) {
            return Err(Fault::new("XInclude is not supported").with_code(Code::FODC0013));
        }
        self.end_text();
        let space =
            tag.attributes.iter().find(|space| tag.names.lexical(space.name) == "xml:space");
        let preserves =
            space.map_or(self.preserves(), |space| trim(tag.value(space)) == "preserve");
        self.preserves.push(preserves);
        self.next.start_element(tag)
    }

    fn end_element(&mut self) -> Checked {
        self.end_text();
        self.preserves.pop();
        self.next.end_element()
    }

    fn text(&mut self, text: &str) -> Checked {
        if self.filters.strips_space
            && !self.preserves()
            && let Some(space) = &mut self.space
        {
            if trim(text).is_empty() {
                space.push_str(text);
                return Ok(());
            }
            self.next.text(space)?;
            self.space = None;
        }
        self.next.text(text)
    }

    fn comment(&mut self, text: &str) -> Checked {
        self.end_text();
        self.next.comment(text)
    }

    fn instruction(&mut self, target: &str, value: &str) -> Checked {
        self.end_text();
        self.next.instruction(target, value)
    }
}
