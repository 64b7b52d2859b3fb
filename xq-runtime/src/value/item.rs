//! Items.

use super::{Array, Atomic, Function, Map, Sequence};
use crate::tree::Node;

/// One member of a sequence.
///
/// ```
/// use xq_runtime::{Item, Sequence};
///
/// for item in Sequence::from_json("[1, 2]")? {
///     match item {
///         Item::Array(array) => assert_eq!(array.len(), 2),
///         other => panic!("not an array: {other}"),
///     }
/// }
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum Item {
    /// A string, number, date and so on.
    Atomic(Atomic),
    /// A node of an XML tree, or a JNode of a tree of maps and arrays.
    Node(Node),
    /// A map.
    Map(Map),
    /// An array.
    Array(Array),
    /// A function other than a map or an array.
    Function(Function),
}

const _: () = assert!(size_of::<Item>() <= 24);

/// Numbers are copied in place, as the derived code is too long for rustc to inline.
impl Clone for Item {
    #[inline(always)]
    fn clone(&self) -> Self {
        match *self {
            Self::Atomic(Atomic::Integer(value, annotation)) => {
                Self::Atomic(Atomic::Integer(value, annotation))
            }
            _ => self.clone_any(),
        }
    }
}

impl Item {
    fn clone_any(&self) -> Self {
        match self {
            Self::Atomic(atomic) => Self::Atomic(atomic.clone()),
            Self::Node(node) => Self::Node(node.clone()),
            Self::Map(map) => Self::Map(map.clone()),
            Self::Array(array) => Self::Array(array.clone()),
            Self::Function(function) => Self::Function(function.clone()),
        }
    }

    /// The value that the item stands for, if it is a JNode.
    #[inline]
    pub(crate) fn jnode_value(&self) -> Option<&Sequence> {
        self.as_node()?.view().jnode_value()
    }
}

macro_rules! variants {
    ($($variant:ident $accessor:ident,)*) => {$(
        impl From<$variant> for Item {
            #[inline]
            fn from(value: $variant) -> Self {
                Self::$variant(value)
            }
        }

        impl From<$variant> for Sequence {
            #[inline]
            fn from(value: $variant) -> Self {
                Item::$variant(value).into()
            }
        }

        impl Item {
            #[doc = concat!("The [`", stringify!($variant), "`], if the item is one.")]
            #[inline]
            pub fn $accessor(&self) -> Option<&$variant> {
                match self {
                    Self::$variant(value) => Some(value),
                    _ => None,
                }
            }
        }
    )*};
}

variants! {
    Atomic as_atomic,
    Node as_node,
    Map as_map,
    Array as_array,
    Function as_function,
}
