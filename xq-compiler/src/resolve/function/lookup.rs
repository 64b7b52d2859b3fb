//! `fn:function-lookup`.
//!
//! It becomes a choice among references to the functions that the call could select. A name or an
//! arity that is written out narrows the choice, so that the program need not carry the library.

use std::sync::Arc;

use xq_core::types::{AtomicType, ItemType, SequenceType};
use xq_core::{Constant, Name, StaticContext, characters};

use super::items::{function_item, untyped_closure};
use super::{Body, Definition};
use crate::ir::{Expression, FunctionId, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::{
    as_string, choose, equals, flwor, integer, literal, uncoerced, variable,
};
use crate::resolve::scope::{Focus, Part};
use crate::{Span, intern};

/// The highest arity at which `fn:concat` is found when the arity is computed.
const CONCAT_ARITIES: usize = 16;

/// The functions that choose by a computed name, for each static context and arity.
#[derive(Default)]
pub struct LookupTables(Vec<(&'static StaticContext, usize, FunctionId)>);

impl<'a> Resolver<'a> {
    pub(super) fn function_lookup(
        &mut self,
        name: Expression,
        arity: Expression,
        span: Span,
    ) -> Expression {
        self.context_reads += 1;
        let known_name = constant_name(&name);
        let known_arity = match uncoerced(&arity).kind {
            Kind::Literal(Constant::Integer(arity)) => Some(usize::try_from(arity).ok()),
            _ => None,
        };
        if let (Some(name), Some(arity)) = (known_name, known_arity) {
            let found = arity.and_then(|arity| Some((self.definition(name, arity)?, arity)));
            return match found.filter(|(definition, _)| self.is_available(definition)) {
                Some((definition, arity)) => self.reference(&definition, arity, span),
                None => Expression::empty(span),
            };
        }
        let mut clauses = Vec::new();
        let name = self.keep("name", name, &mut clauses);
        let arity = self.keep("arity", arity, &mut clauses);
        let names = known_name.map_or_else(|| self.function_names(), |name| vec![name]);
        let highest = names.iter().flat_map(|&it| self.overloads(it)).map(|it| it.parameters.len());
        let candidates = match known_arity {
            Some(known) => known.into_iter().collect(),
            None => Vec::from_iter(0..=highest.max().unwrap_or(0).max(CONCAT_ARITIES)),
        };
        let mut branches = Vec::new();
        for candidate in candidates {
            let found = match known_name {
                Some(known) if known.local != "function-lookup" => {
                    let definition =
                        self.definition(known, candidate).filter(|it| self.is_available(it));
                    let Some(definition) = definition else { continue };
                    self.reference(&definition, candidate, span)
                }
                _ => self.look_up_by_name(name.clone(), candidate, span),
            };
            branches
                .push((equals(arity.clone(), integer(candidate, span), self.scope.context), found));
        }
        flwor(clauses, choose(branches, Expression::empty(span)), span)
    }

    fn is_available(&self, definition: &Definition<'_>) -> bool {
        match definition.body {
            Body::BuiltIn(function) => function.feature.is_none_or(|it| self.features.has(it)),
            _ => true,
        }
    }

    /// A call of the table for `arity`. It gets the focus unevaluated, as that may be absent.
    fn look_up_by_name(&mut self, name: Expression, arity: usize, span: Span) -> Expression {
        let function = self.lookup_table(arity, span);
        let focus = [Part::Value, Part::Position, Part::Size]
            .map(|part| function_item(untyped_closure(Vec::new(), self.focus(part, span)), span));
        let arguments = [name].into_iter().chain(focus).collect();
        Expression::new(Kind::Call { function, arguments }, span)
    }

    fn lookup_table(&mut self, arity: usize, span: Span) -> FunctionId {
        let context = self.scope.context;
        let mut tables = self.lookup_tables.0.iter();
        if let Some(&(.., id)) = tables.find(|it| std::ptr::eq(it.0, context) && it.1 == arity) {
            return id;
        }
        let id = self.reserve_function("function-lookup", span);
        self.lookup_tables.0.push((context, arity, id));

        let (name, focus) = (self.temporary("name"), self.iteration());
        let candidates =
            self.function_names().into_iter().filter_map(|it| self.definition(it, arity));
        let candidates: Vec<Arc<Definition<'a>>> =
            candidates.filter(|it| self.is_available(it)).collect();
        let branches = self.in_focus(Focus::Deferred(focus), |this| {
            let branches = candidates.iter().map(|definition| {
                let wanted = literal(Constant::QName(intern::value(definition.name)), span);
                (
                    equals(variable(name, span), wanted, context),
                    this.reference(definition, arity, span),
                )
            });
            branches.collect()
        });
        let function = &mut self.program.functions[id.0];
        function.parameters = vec![name, focus.value, focus.position, focus.size];
        function.declared = vec![SequenceType::ANY; function.parameters.len()];
        function.body = choose(branches, Expression::empty(span));
        id
    }
}

/// The name that `#name`, `xs:QName("name")` or `fn:QName("uri", "name")` gives.
fn constant_name(expression: &Expression) -> Option<Name> {
    match &uncoerced(expression).kind {
        Kind::Literal(Constant::QName(name)) => Some(**name),
        Kind::Cast { operand, target, context }
            if target.item == ItemType::Atomic(AtomicType::QName) =>
        {
            let (prefix, local) = characters::split_qname(as_string(operand)?)?;
            Some(Name::new(prefix, context.namespace(prefix)?, local))
        }
        Kind::CallBuiltIn { function, arguments, .. } if function.is("fn:QName") => {
            let [namespace, name] = arguments.as_slice() else { return None };
            let (prefix, local) = characters::split_qname(as_string(name)?)?;
            Some(Name::new(prefix, as_string(namespace).filter(|it| !it.is_empty())?, local))
        }
        _ => None,
    }
}
