//! The receiver that keeps what a projection selects.

use std::collections::VecDeque;
use std::mem;

use xq_core::projection::{Keep, Path};

use super::automaton::Automaton;
use crate::error::Result;
use crate::input::xml::Options;
use crate::input::xml::fault::{Checked, Fault};
use crate::input::xml::names::{NameIndex, Names};
use crate::input::xml::receiver::{Receiver, Tag};
use crate::input::xml::tree_builder::TreeBuilder;
use crate::tree::{Node, TreeWriter};

pub(super) struct Projector<'a> {
    pub(super) options: Options<'a>,
    /// The parts that are complete.
    pub(super) parts: VecDeque<Node>,
    part_bytes: usize,
    automaton: Automaton,
    tree: TreeBuilder,
    /// The open elements that the automaton has seen, after the document.
    frames: Vec<Frame>,
    /// How many of the frames are in the tree. The others are added if anything in them is.
    built: usize,
    /// The `xml:` attributes of the frames, which descendants inherit.
    inherited: Vec<(NameIndex, String)>,
    /// The depth below the last frame, inside an element that is kept or left out as a whole.
    inner_depth: usize,
    /// Whether text, comments and processing instructions are kept at this point.
    keeps_leaves: bool,
}

#[derive(Clone, Copy)]
struct Frame {
    state: u32,
    name: NameIndex,
    /// The number of bindings and of inherited attributes, up to and with the element's own.
    bindings: usize,
    inherited: usize,
    is_in_unit: bool,
    keeps_children: bool,
}

impl<'a> Projector<'a> {
    pub(super) fn new(options: Options<'a>, paths: &'static [Path], part_bytes: usize) -> Self {
        let automaton = Automaton::new(paths);
        let state = automaton.state(Automaton::DOCUMENT);
        let document = Frame {
            state: Automaton::DOCUMENT,
            name: NameIndex::default(),
            bindings: 0,
            inherited: 0,
            is_in_unit: state.is_unit,
            keeps_children: state.keep >= Keep::Children,
        };
        Self {
            options,
            parts: VecDeque::new(),
            part_bytes,
            tree: TreeBuilder::new(options.start_document(TreeWriter::projecting())),
            frames: vec![document],
            built: 1,
            inherited: Vec::new(),
            inner_depth: usize::from(state.keep == Keep::Subtree) * Self::ENDLESS,
            keeps_leaves: document.keeps_children,
            automaton,
        }
    }

    /// An inner depth that no end tags bring back to 0.
    const ENDLESS: usize = usize::MAX / 2;

    pub(super) fn skip_rest(&mut self) {
        (self.inner_depth, self.keeps_leaves) = (Self::ENDLESS, false);
    }

    pub(super) fn end_part(&mut self) -> Result<()> {
        let next = TreeBuilder::new(self.options.start_document(TreeWriter::projecting()));
        self.parts.push_back(mem::replace(&mut self.tree, next).finish()?);
        self.built = 1;
        Ok(())
    }

    fn start_framed(&mut self, tag: &Tag<'_>) -> Checked {
        let parent = self.frames[self.frames.len() - 1];
        let index = self.automaton.step(parent.state, tag.name, tag.names);
        let state = self.automaton.state(index);
        let has_wanted = !state.attributes.is_empty()
            && tag
                .attributes
                .iter()
                .any(|attribute| self.is_wanted(index, attribute.name, tag.names));
        // A document always has its element.
        let is_kept = state.keep > Keep::Nothing
            || has_wanted
            || parent.keeps_children
            || self.frames.len() == 1;
        let (keep, is_final, is_unit) = (state.keep, state.is_final(), state.is_unit);
        self.keeps_leaves = keep >= Keep::Children;
        if is_final && !is_kept {
            self.inner_depth = 1;
            return Ok(());
        }
        if is_kept {
            self.make_room(parent, tag.names)?;
            self.tree.open(tag.name, tag.declarations(), tag.names);
            for attribute in tag.attributes {
                if keep == Keep::Subtree
                    || tag.names.is_xml(attribute.name)
                    || (has_wanted && self.is_wanted(index, attribute.name, tag.names))
                {
                    self.tree.attribute(
                        attribute.name,
                        tag.value(attribute),
                        attribute.kind,
                        tag.names,
                    );
                }
            }
            if keep == Keep::Subtree {
                self.inner_depth = 1;
                return Ok(());
            }
            self.built += 1;
        }
        let xml = tag.attributes.iter().filter(|attribute| tag.names.is_xml(attribute.name));
        self.inherited
            .extend(xml.map(|attribute| (attribute.name, tag.value(attribute).to_owned())));
        self.frames.push(Frame {
            state: index,
            name: tag.name,
            bindings: tag.names.bindings().len(),
            inherited: self.inherited.len(),
            is_in_unit: parent.is_in_unit || is_unit,
            keeps_children: self.keeps_leaves,
        });
        Ok(())
    }

    fn is_wanted(&self, state: u32, attribute: NameIndex, names: &Names) -> bool {
        let (_, namespace, local) = names.parts(attribute);
        self.automaton.state(state).attributes.iter().any(|test| test.matches(namespace, local))
    }

    /// Prepares the tree for a child of `parent`: cuts it if that is due, and adds the ancestors.
    fn make_room(&mut self, parent: Frame, names: &Names) -> Checked {
        self.check_size()?;
        // Repeating the ancestors must cost less than the part itself.
        let repeated = 16 * (self.frames.len() + parent.bindings);
        if self.tree.bytes() > self.part_bytes.max(repeated)
            && !parent.is_in_unit
            && self.frames.len() > 1
        {
            self.end_part()?;
        }
        for pair in self.frames[self.built - 1..].windows(2) {
            let (outer, frame) = (pair[0], pair[1]);
            self.tree.open(frame.name, &names.bindings()[outer.bindings..frame.bindings], names);
            for (name, value) in &self.inherited[outer.inherited..frame.inherited] {
                self.tree.attribute(*name, value, Default::default(), names);
            }
        }
        self.built = self.frames.len();
        Ok(())
    }

    #[inline]
    fn check_size(&self) -> Checked {
        let limit = self.options.environment.limits.document_bytes;
        if self.tree.bytes() > limit {
            return Err(Fault::limit("what the query keeps of its input", "document_bytes", limit));
        }
        Ok(())
    }
}

impl Receiver for Projector<'_> {
    #[inline]
    fn start_element(&mut self, tag: &Tag<'_>) -> Checked {
        if self.inner_depth == 0 {
            return self.start_framed(tag);
        }
        self.inner_depth += 1;
        if !self.keeps_leaves {
            return Ok(());
        }
        self.check_size()?;
        self.tree.start_element(tag)
    }

    #[inline]
    fn end_element(&mut self) -> Checked {
        if self.inner_depth > 0 {
            self.inner_depth -= 1;
            if self.keeps_leaves {
                self.tree.end_element()?;
            }
            if self.inner_depth > 0 {
                return Ok(());
            }
        } else {
            if self.built == self.frames.len() {
                self.built -= 1;
                self.tree.end_element()?;
            }
            self.frames.pop();
        }
        let parent = self.frames[self.frames.len() - 1];
        self.inherited.truncate(parent.inherited);
        self.keeps_leaves = parent.keeps_children;
        Ok(())
    }

    #[inline]
    fn text(&mut self, text: &str) -> Checked {
        if self.keeps_leaves {
            self.tree.text(text).and_then(|()| self.check_size())
        } else {
            Ok(())
        }
    }

    fn comment(&mut self, text: &str) -> Checked {
        if self.keeps_leaves {
            self.tree.comment(text).and_then(|()| self.check_size())
        } else {
            Ok(())
        }
    }

    fn instruction(&mut self, target: &str, value: &str) -> Checked {
        if !self.keeps_leaves {
            return Ok(());
        }
        self.tree.instruction(target, value).and_then(|()| self.check_size())
    }
}
