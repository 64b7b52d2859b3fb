//! The names of the rewrites.

use crate::Span;

/// One application of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rewrite {
    pub rule: Rule,
    pub span: Span,
}

macro_rules! rules {
    ($($variant:ident $name:literal $summary:literal,)*) => {
        /// A kind of rewrite.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Rule {
            $(#[doc = $summary] $variant,)*
        }

        impl Rule {
            /// The name that `xqc explain` shows.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// What the rule does.
            pub fn summary(self) -> &'static str {
                match self {
                    $(Self::$variant => $summary,)*
                }
            }
        }
    };
}

rules! {
    HashJoin "hash-join" "an equality is answered from a hash index",
    SortedJoin "sorted-join" "an inequality is answered from a sorted index",
    SemiJoin "semi-join" "a comparison with an invariant sequence is answered from an index",
    ShortScan "short-scan" "a few integers are compared directly, without that index",
    AttributeIndex "attribute-index" "a step with `[@name = value]` may use the document's index",
    CharacterIndex "character-index" "`substring` of an invariant string goes straight to its start",
    Hoist "hoist" "an invariant is computed once, when its loop first needs it",
    SameTree "same-tree" "a path from the root in a predicate is invariant while the tree is the same",
    TailCall "tail-call" "a function's call of itself becomes a loop",
    Move "move" "a variable's last use gives up its value, so that it is updated in place",
    InlineFunction "inline-function" "a call becomes the function's body",
    InlineClosure "inline-closure" "a call of a known function item becomes its body",
    FuseHigherOrder "fuse-higher-order" "a higher-order function becomes a loop",
    FuseAggregate "fuse-aggregate" "an aggregate consumes its input item by item",
    AggregateGroup "aggregate-group" "a group that is only aggregated is not collected",
    Position "position" "a positional predicate picks its items, or stops early",
    Descendant "descendant" "`//name` becomes one descendant step",
    OnlyParents "only-parents" "`//name[1]` visits only the nodes that have such a child",
    OverlappingSteps "overlapping-steps" "a step from many nodes visits what their axes share once",
    KeepOrder "keep-order" "nodes are not sorted, as their order is known or does not matter",
    InlineVariable "inline-variable" "a variable becomes its value",
    DropUnused "drop-unused" "a variable that nothing uses is dropped",
    DropConversion "drop-conversion" "the static type makes a check or conversion needless",
    Normalize "normalize" "an expression takes its simplest form",
}
