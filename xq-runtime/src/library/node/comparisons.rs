//! Comparing nodes by identity and by document order.

use crate::tree::NodeRef;

macro_rules! comparisons {
    ($($name:ident $operator:tt,)*) => {$(
        #[inline]
        pub fn $name(left: Option<NodeRef<'_>>, right: Option<NodeRef<'_>>) -> Option<bool> {
            Some(left? $operator right?)
        }
    )*};
}

comparisons! {
    is ==,
    is_not !=,
    precedes <,
    follows >,
    precedes_or_is <=,
    follows_or_is >=,
}
