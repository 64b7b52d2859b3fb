//! Static calls: which function a name selects, and which parameter each argument is for.

use std::sync::Arc;

use xq_core::types::{Occurrence, SequenceType};
use xq_core::{Code, Name, namespaces};

use super::{Body, Definition, Parameter, catalog};
use crate::ir::{BuiltIn, Expression, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::coerce;
use crate::resolve::names::{is_unbound, suggest};
use crate::syntax::ast;
use crate::{Diagnostic, Span, intern};

/// The one function that takes any number of arguments.
pub const CONCAT: Name = Name::new("fn", namespaces::FN, "concat");
/// The highest arity at which a reference to it is compiled. The runtime makes the others.
pub const CONCAT_ARITIES: usize = 8;

/// What a call gives for a parameter.
pub enum Argument {
    Value(Expression),
    /// A `?`, with its place among the call's placeholders.
    Placeholder(usize),
    Omitted,
}

impl<'a> Resolver<'a> {
    /// Every function called `name` that this module sees.
    pub(super) fn overloads(&self, name: Name) -> Vec<Arc<Definition<'a>>> {
        let declared = self.functions.named(name).map(|(_, symbol)| symbol);
        let declared = declared.filter(|symbol| symbol.visibility.reaches(&self.scope.settings));
        let mut overloads: Vec<_> = declared.map(|symbol| Arc::clone(&symbol.value)).collect();
        for definition in catalog::definitions(name) {
            overloads.push(Arc::clone(definition));
        }
        overloads.extend(Definition::built_in_constructor(name).map(Arc::new));
        overloads
    }

    /// The function with this name and arity.
    pub(super) fn definition(&self, name: Name, arity: usize) -> Option<Arc<Definition<'a>>> {
        let mut overloads = self.overloads(name).into_iter();
        if name == CONCAT && arity > 1 {
            let concat = overloads.next()?;
            let parameter = Parameter { omitted: None, ..*concat.parameters.first()? };
            return Some(Arc::new(Definition { parameters: vec![parameter; arity], ..*concat }));
        }
        // A built-in function may have a cheaper signature for few arguments.
        let fitting = overloads.filter(|definition| definition.arities().contains(&arity));
        fitting.min_by_key(|it| matches!(it.body, Body::BuiltIn(_)).then_some(it.parameters.len()))
    }

    /// What a function's name may stand for, in the order of preference.
    pub(super) fn candidate_names(&mut self, written: &ast::Name) -> Vec<Name> {
        let default = self.scope.settings.function_namespace;
        let mut names = vec![self.expand(written, default.unwrap_or(""))];
        if written.is_bare() && default.is_none() {
            names.push(Name::new("fn", namespaces::FN, written.local));
        }
        names
    }

    /// The function that a call or a reference names. Reports it if there is none.
    pub(super) fn callee(
        &mut self,
        written: &ast::Name,
        arity: usize,
    ) -> Option<Arc<Definition<'a>>> {
        let names = self.candidate_names(written);
        let found = names.iter().find_map(|&name| self.definition(name, arity));
        if found.is_none() && !names.iter().copied().any(is_unbound) {
            self.diagnostics.push(self.unknown_function(written, &names, arity));
        }
        found
    }

    fn unknown_function(&self, written: &ast::Name, names: &[Name], arity: usize) -> Diagnostic {
        let error = |message| Diagnostic::error(Code::XPST0017, written.span, message);

        let overloads: Vec<_> = names.iter().flat_map(|&name| self.overloads(name)).collect();
        if !overloads.is_empty() {
            let mut arities: Vec<_> = overloads.iter().flat_map(|it| it.arities()).collect();
            arities.sort_unstable();
            let message = format!("{written} takes {}, not {arity}", describe_arities(&arities));
            let signatures = overloads.iter().map(|it| format!("its parameters are {}", it.list()));
            return signatures.fold(error(message), Diagnostic::with_hint);
        }
        let error = error(format!("there is no function {written}"));
        let settings = &self.scope.settings;
        if let Some(reason) = names.iter().find_map(|&it| self.functions.hidden(it, settings)) {
            return error.with_hint(reason);
        }
        let default = settings.function_namespace.unwrap_or(namespaces::FN);
        let default = if written.is_bare() { default } else { "" };
        let known = self.function_names();
        let same_local = known.iter().filter(|name| name.local == written.local);
        let spellings: Vec<_> =
            same_local.map(|&it| format!("`{}`", self.spelling(it, default))).collect();
        if !spellings.is_empty() {
            return error.with_hint(format!("did you mean {}?", spellings.join(" or ")));
        }
        suggest(error, &written.to_string(), known.iter().map(|&it| self.spelling(it, default)))
    }

    /// The names of all functions that this module sees, sorted.
    pub(super) fn function_names(&self) -> Vec<Name> {
        let declared = self.functions.visible(&self.scope.settings).map(|symbol| symbol.name);
        let built_in = catalog::names().chain(Definition::built_in_constructor_names());
        let mut names: Vec<_> = declared.chain(built_in).collect();
        names.sort_unstable_by_key(|name| (name.namespace, name.local));
        names.dedup();
        names
    }

    /// A static call, perhaps after an arrow that supplies its `first` argument.
    pub(in crate::resolve) fn call(
        &mut self,
        call: &ast::Call,
        first: Option<Expression>,
        span: Span,
    ) -> Expression {
        let mut placeholders = 0;
        let mut resolve = |this: &mut Self, argument: &ast::Argument| match argument {
            Some(value) => Argument::Value(this.expression(value)),
            None => {
                placeholders += 1;
                Argument::Placeholder(placeholders - 1)
            }
        };
        let mut arguments: Vec<_> = first.into_iter().map(Argument::Value).collect();
        arguments.extend(call.positional.iter().map(|argument| resolve(self, argument)));
        let keywords: Vec<_> =
            call.keywords.iter().map(|(name, it)| (name, resolve(self, it))).collect();

        let Some(mut definition) = self.callee(&call.name, arguments.len() + keywords.len()) else {
            return Expression::empty(span);
        };
        // A built-in function with several signatures has all its keywords in the longest.
        if keywords
            .iter()
            .any(|it| !definition.parameters.iter().any(|p| p.name.local == it.0.local))
            && let Some(longest) =
                catalog::definitions(definition.name).max_by_key(|it| it.parameters.len())
            && longest.parameters.len() >= arguments.len()
        {
            definition = Arc::clone(longest);
        }
        arguments.resize_with(definition.parameters.len(), || Argument::Omitted);
        if let Err(error) = self.place_keywords(&definition, &mut arguments, keywords, span) {
            return self.invalid(error);
        }
        if placeholders > 0 {
            return self.partial_application(&definition, arguments, false, span);
        }
        let values = arguments.into_iter().map(|argument| match argument {
            Argument::Value(value) => Some(value),
            _ => None,
        });
        self.apply_with_defaults(&definition, values.collect(), span)
    }

    fn place_keywords(
        &mut self,
        definition: &Definition<'_>,
        arguments: &mut [Argument],
        keywords: Vec<(&ast::Name, Argument)>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let (function, parameters) = (definition.name, &definition.parameters);
        let error = |span, message| Diagnostic::error(Code::XPST0017, span, message);
        for (written, argument) in keywords {
            let keyword = self.expand(written, "");
            let mut slots = parameters.iter().zip(arguments.iter_mut());
            let Some((_, slot)) = slots.find(|(parameter, _)| parameter.name == keyword) else {
                let error = error(written.span, format!("{function} has no parameter ${keyword}"));
                let error =
                    suggest(error, keyword.local, parameters.iter().map(|it| it.name.local));
                return Err(error.with_hint(format!("its parameters are {}", definition.list())));
            };
            if !matches!(std::mem::replace(slot, argument), Argument::Omitted) {
                return Err(error(
                    written.span,
                    format!("${keyword} of {function} is given twice"),
                ));
            }
        }
        let mut slots = parameters.iter().zip(arguments);
        match slots.find(|(it, slot)| it.omitted.is_none() && matches!(slot, Argument::Omitted)) {
            Some((missing, _)) => Err(error(span, format!("{function} needs ${}", missing.name))),
            None => Ok(()),
        }
    }

    /// A call of a built-in function that the compiler itself needs, such as `op:union`.
    pub(in crate::resolve) fn library(
        &mut self,
        name: &'static str,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let Some(definition) = self.definition(catalog::usual_name(name), arguments.len()) else {
            return self.invalid(Diagnostic::error(
                None,
                span,
                format!("the library lacks {name}"),
            ));
        };
        self.apply_with_defaults(&definition, arguments.into_iter().map(Some).collect(), span)
    }

    fn apply_with_defaults(
        &mut self,
        definition: &Definition<'_>,
        mut given: Vec<Option<Expression>>,
        span: Span,
    ) -> Expression {
        given.resize(definition.parameters.len(), None);
        let arguments =
            given.into_iter().zip(&definition.parameters).filter_map(|(value, parameter)| {
                value.or_else(|| Some(self.default_value(parameter.omitted?, span)))
            });
        let arguments = arguments.collect();
        self.apply(definition, arguments, span)
    }

    /// Coerces one argument for each parameter, and calls the function.
    pub(in crate::resolve) fn apply(
        &mut self,
        definition: &Definition<'_>,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let pairs = arguments.into_iter().zip(&definition.parameters);
        let arguments =
            pairs.map(|(value, parameter)| definition.coerce(parameter, value)).collect();
        self.invoke(definition, arguments, span)
    }

    /// Calls a function with arguments that are coerced already.
    pub(super) fn invoke(
        &mut self,
        definition: &Definition<'_>,
        mut arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let context = self.scope.context;
        let mut operand = || Box::new(arguments.pop().unwrap_or_else(|| Expression::empty(span)));
        let kind = match definition.body {
            Body::Cast(item) => {
                let target = intern::value(SequenceType::new(item, Occurrence::ZeroOrOne));
                Kind::Cast { operand: operand(), target, context }
            }
            Body::CastToList(target) => {
                Kind::CastToList { operand: operand(), target, test: false }
            }
            Body::Declared(function) => Kind::Call { function, arguments },
            Body::BuiltIn(function) => {
                self.note_built_in(function, &arguments, span);
                Kind::CallBuiltIn { function, arguments, context }
            }
            Body::Intrinsic => return self.intrinsic(definition.name.local, arguments, span),
            Body::Record(record) => {
                return self.construct_record(definition, record, arguments, span);
            }
        };
        Expression::new(kind, span)
    }

    fn note_built_in(&mut self, function: &BuiltIn, arguments: &[Expression], span: Span) {
        if let Some(feature) = function.feature {
            self.require(feature, &function.name.to_string(), span);
        }
        self.context_reads += usize::from(function.takes_static_context);
        self.check_literal_arguments(function, arguments);
    }
}

impl Definition<'_> {
    pub(super) fn coerce(&self, parameter: &Parameter<'_>, value: Expression) -> Expression {
        let role = match self.body {
            // A cast checks its operand itself.
            Body::Cast(_) => return value,
            _ if self.name.namespace == catalog::OPERATORS => {
                format!("an operand of `{}`", self.name.local)
            }
            _ => format!("the argument ${} of {}", parameter.name, self.name),
        };
        coerce(value, parameter.declared, &role)
    }

    /// The parameters, as in `($a as xs:string, $b?)`.
    fn list(&self) -> String {
        let parameters = self.parameters.iter().map(|Parameter { name, declared, omitted }| {
            let default = if omitted.is_some() { " := …" } else { "" };
            format!("${name} as {declared}{default}")
        });
        format!("({})", parameters.collect::<Vec<_>>().join(", "))
    }
}

/// Sorted numbers of arguments, as in "1 or 3 arguments" or "1 to 4 arguments".
fn describe_arities(arities: &[usize]) -> String {
    match arities {
        [1] => "1 argument".to_owned(),
        [first, _, .., last] if last - first + 1 == arities.len() => {
            format!("{first} to {last} arguments")
        }
        _ => {
            let numbers: Vec<_> = arities.iter().map(ToString::to_string).collect();
            format!("{} arguments", numbers.join(" or "))
        }
    }
}
