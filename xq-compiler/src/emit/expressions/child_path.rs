//! Long paths of child steps by name, which the runtime may follow from their far end.

use quote::quote;
use xq_core::{Axis, NodeTest};

use crate::emit::Emitter;
use crate::emit::code::{Shape, Value};
use crate::emit::stream::{Consumer, Sites};
use crate::ir::{Clause, Expression, Kind};
use crate::types::Items;

/// Shorter paths stay nested loops, as they have few steps to save.
const LONG: usize = 5;

/// `origins/a/b/c/…`
pub struct ChildPath<'e> {
    origins: &'e Expression,
    tests: Vec<&'e NodeTest>,
}

impl<'a> Emitter<'a> {
    /// The expression as a long path, unless it starts from a loop's element, whose subtree is
    /// mostly small.
    pub fn as_child_path<'e>(&self, expression: &'e Expression) -> Option<ChildPath<'e>> {
        let (mut origins, mut tests) = (expression, Vec::new());
        while let Some((before, test)) = last_step(origins).filter(|(_, test)| self.is_named(test))
        {
            origins = before;
            tests.push(test);
        }
        tests.reverse();
        let may_be_large = origins.inferred.items.overlaps(Items::DOCUMENT)
            || matches!(origins.kind, Kind::DocumentOrder(_));
        (may_be_large && tests.len() >= LONG).then_some(ChildPath { origins, tests })
    }

    pub fn child_path_items(&mut self, path: &ChildPath<'_>, consumer: Consumer<'_, 'a>) {
        let names: Vec<_> = path.tests.iter().map(|test| self.name_cache(test)).collect();
        self.items(path.origins, Sites::One, &mut |emitter, origin| {
            let (origin, found) = (emitter.borrow_in(origin, Shape::NODE), emitter.fresh("node"));
            emitter.nest(quote!(for #found in #origin.child_path([#(&#names),*])), |emitter| {
                consumer(emitter, Value::new(&found, Shape::NODE, origin.hold));
            });
        });
    }
}

/// The two sides of `origins ! child::test`.
fn last_step(path: &Expression) -> Option<(&Expression, &NodeTest)> {
    let (clauses, result) = match &path.kind {
        Kind::Step { origin, axis: Axis::Child, test } => return Some((origin, test)),
        Kind::Flwor { clauses, result } => (clauses, result),
        _ => return None,
    };
    let ([Clause::For(binding)], Kind::Step { origin, axis: Axis::Child, test }) =
        (&clauses[..], &result.kind)
    else {
        return None;
    };
    let is_step = binding.is_plain() && origin.as_variable() == Some(binding.variable);
    is_step.then_some((&binding.input, test))
}
