//! Visiting the children of a node, or a whole subtree without recursion.

use super::NodeRef;

/// A run of siblings, in document order.
#[derive(Clone, Debug)]
pub struct Children<'a> {
    origin: NodeRef<'a>,
    next: u32,
    end: u32,
}

impl<'a> Children<'a> {
    #[inline(always)]
    pub(super) fn between(origin: NodeRef<'a>, next: u32, end: u32) -> Self {
        Self { origin, next, end }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = NodeRef<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        if self.next >= self.end {
            return None;
        }
        let child = self.origin.at(self.next);
        self.next = child.end();
        Some(child)
    }
}

/// What a [`Walk`] meets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event<'a> {
    /// The start of a document, an element or a JNode. Its attributes are not events.
    Start(NodeRef<'a>),
    End(NodeRef<'a>),
    /// A node of any other kind.
    Leaf(NodeRef<'a>),
}

/// The events of a subtree, in document order.
#[derive(Clone, Debug)]
pub(crate) struct Walk<'a> {
    top: NodeRef<'a>,
    /// The innermost node that has started and not ended.
    open: Option<NodeRef<'a>>,
    /// The index of the next node, once the top has been met.
    next: Option<u32>,
}

impl<'a> NodeRef<'a> {
    /// Walks this node and all below it.
    #[inline]
    pub(crate) fn walk(self) -> Walk<'a> {
        Walk { top: self, open: None, next: None }
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = Event<'a>;

    #[inline]
    fn next(&mut self) -> Option<Event<'a>> {
        let node = match self.next {
            None => self.top,
            Some(next) => {
                let open = self.open?;
                if next >= open.end() {
                    self.open = if open.index() == self.top.index() { None } else { open.parent() };
                    return Some(Event::End(open));
                }
                open.at(next)
            }
        };
        self.next = Some(node.content_start());
        if node.record().tag.is_leaf() {
            return Some(Event::Leaf(node));
        }
        self.open = Some(node);
        Some(Event::Start(node))
    }
}
