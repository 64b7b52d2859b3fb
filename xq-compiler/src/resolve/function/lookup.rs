//! `fn:function-lookup`.
//!
//! It becomes a choice among references to the functions that the call could select. A name or an
//! arity that is written out narrows the choice, so that the program need not carry the library.

use xq_core::types::{AtomicType, ItemType, SequenceType};
use xq_core::{Comparison, Constant, Name, StaticContext, characters};

use super::calls::{CONCAT, CONCAT_ARITIES};
use super::items::{function_item, untyped_closure};
use super::{Body, Definition};
use crate::ir::{Expression, FunctionId, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::{
    as_string, choose, connect, equals, flwor, integer, literal, uncoerced, variable,
};
use crate::resolve::scope::{Focus, Part};
use crate::syntax::ast::Operator;
use crate::{Span, intern};

/// The functions that choose by a computed name, for each static context and arity.
#[derive(Default)]
pub struct LookupTables(Vec<(&'static StaticContext, usize, FunctionId)>);

impl Resolver<'_> {
    pub(super) fn function_lookup(
        &mut self,
        name: Expression,
        arity: Expression,
        span: Span,
    ) -> Expression {
        self.context_reads += 1;
        let known_name = constant_name(&name);
        let known_arity = match uncoerced(&arity).kind {
            Kind::Literal(Constant::Integer(arity)) => usize::try_from(arity).ok(),
            _ => None,
        };
        if let (Some(name), Some(arity)) = (known_name, known_arity)
            && (name != CONCAT || arity <= CONCAT_ARITIES)
        {
            return self.look_up(name, arity, span).unwrap_or_else(|| Expression::empty(span));
        }
        let (context, mut clauses, mut branches) = (self.scope.context, Vec::new(), Vec::new());
        let name = self.keep("name", name, &mut clauses);
        let arity = self.keep("arity", arity, &mut clauses);
        if known_name.is_none_or(|known| known == CONCAT) {
            let greater = Operator::Value(Comparison::Greater);
            let is_long = self.binary(greater, arity.clone(), integer(CONCAT_ARITIES, span), span);
            let is_concat = equals(name.clone(), literal(Constant::QName(&CONCAT), span), context);
            let function = self.library("op:concatenation", vec![arity.clone()], span);
            branches.push((connect(vec![is_concat, is_long], Kind::And, span), function));
        }
        let names = known_name.map_or_else(|| self.function_names(), |name| vec![name]);
        let highest = names.iter().flat_map(|&it| self.overloads(it)).map(|it| it.parameters.len());
        let highest = highest.fold(CONCAT_ARITIES, usize::max);
        for candidate in (0..=highest).filter(|&it| known_arity.is_none_or(|known| known == it)) {
            let found = match known_name {
                Some(known) => self.look_up(known, candidate, span),
                None => Some(self.look_up_by_name(name.clone(), candidate, span)),
            };
            let has_arity = equals(arity.clone(), integer(candidate, span), context);
            branches.extend(found.map(|found| (has_arity, found)));
        }
        flwor(clauses, choose(branches, Expression::empty(span)), span)
    }

    /// A reference to the function, if there is one.
    fn look_up(&mut self, name: Name, arity: usize, span: Span) -> Option<Expression> {
        let definition = self.definition(name, arity).filter(|it| self.is_available(it))?;
        Some(self.reference(&definition, arity, span))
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
        let focus = match self.scope.focus {
            Focus::Absent => Focus::Withheld,
            focus => focus,
        };
        let focus = [Part::Value, Part::Position, Part::Size].map(|part| {
            let body = self.in_focus(focus, |this| this.focus(part, span));
            function_item(untyped_closure(Vec::new(), body), span)
        });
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
        let branches = self.in_focus(Focus::Deferred(focus), |this| {
            let branches = this.function_names().into_iter().filter_map(|candidate| {
                let function = this.look_up(candidate, arity, span)?;
                let wanted = literal(Constant::QName(intern::value(candidate)), span);
                Some((equals(variable(name, span), wanted, context), function))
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
            Some(Name::new(
                prefix,
                as_string(namespace).filter(|it| !it.is_empty() || prefix.is_empty())?,
                local,
            ))
        }
        _ => None,
    }
}
