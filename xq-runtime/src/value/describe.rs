//! Values as error messages mention them.

use std::borrow::Cow;

use super::{Item, Sequence};
use crate::tree::NodeKind;

impl Item {
    /// The item's type, as `fn:type-of` writes it.
    pub(crate) fn type_name(&self) -> Cow<'static, str> {
        Cow::Borrowed(match self {
            Self::Atomic(atomic) => return atomic.annotation().to_string().into(),
            Self::Node(node) => match node.kind() {
                NodeKind::Document => "document-node()",
                NodeKind::Element => "element()",
                NodeKind::Attribute => "attribute()",
                NodeKind::Text => "text()",
                NodeKind::Comment => "comment()",
                NodeKind::ProcessingInstruction => "processing-instruction()",
                NodeKind::Namespace => "namespace-node()",
                NodeKind::JNode => "jnode()",
            },
            Self::Map(_) => "map(*)",
            Self::Array(_) => "array(*)",
            Self::Function(_) => "fn(*)",
        })
    }

    /// The kind of item, and the start of its value if it is atomic.
    pub(crate) fn describe(&self) -> String {
        match self {
            Self::Atomic(atomic) => atomic.describe(),
            Self::Node(_) => format!("a node of type {}", self.type_name()),
            Self::Map(_) => "a map".into(),
            Self::Array(_) => "an array".into(),
            Self::Function(function) => format!("the function {function:?}"),
        }
    }
}

impl Sequence {
    /// The item, or else the length.
    pub(crate) fn describe(&self) -> String {
        match (self.get(0), self.len()) {
            (None, _) => "the empty sequence".into(),
            (Some(item), 1) => item.describe(),
            (Some(item), length) => format!("{length} items, starting with {}", item.describe()),
        }
    }
}
