//! The plan that `xqc explain` shows: one expression to a line, with its operands indented.

use std::fmt::Write;

use xq_core::{Axis, NodeTest};

use super::{Clause, Constructor, Expression, Kind, NodeName, Over, Program, VariableId};
use crate::Sources;
use crate::optimize::Rewrite;

/// Deeper levels are not indented further, so that the plan of a long chain stays small.
const MAXIMUM_INDENT: usize = 40;

/// The functions and globals that are in use, then the rewrites.
pub fn plan(program: &Program, rewrites: &[Rewrite], sources: &Sources) -> String {
    let mut printer = Printer { program, text: String::new() };
    let (functions, globals) = program.in_use();
    for function in functions.iter().map(|id| &program.functions[id.0]) {
        let typed = |&it: &VariableId| {
            format!("{} as {}", printer.variable(it), program.variables[it].inferred)
        };
        let parameters: Vec<_> = function.parameters.iter().map(typed).collect();
        printer.line(0, &format!("function {}({})", function.name, parameters.join(", ")));
        printer.expression(1, &function.body);
        printer.text.push('\n');
    }
    for global in globals.iter().map(|id| &program.globals[id.0]) {
        printer.line(0, &format!("variable ${}", global.name));
        printer.expression(1, &global.value);
        printer.text.push('\n');
    }
    let mut rewrites = rewrites.to_vec();
    rewrites.sort();
    rewrites.dedup();
    printer.line(0, if rewrites.is_empty() { "rewrites: none" } else { "rewrites" });
    for group in rewrites.chunk_by(|left, right| left.rule == right.rule) {
        let mut places: Vec<_> = group.iter().map(|it| sources.position(it.span)).collect();
        places.dedup();
        let mut shown: Vec<_> =
            places.iter().take(5).map(|it| format!("{}:{}", it.line, it.column)).collect();
        if places.len() > shown.len() {
            shown.push(format!("and {} more", places.len() - shown.len()));
        }
        let rule = group[0].rule;
        printer.line(1, &format!("{} at {}: {}", rule.name(), shown.join(", "), rule.summary()));
    }
    printer.text
}

struct Printer<'a> {
    program: &'a Program,
    text: String,
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, text: &str) {
        // Writing to a string does not fail.
        let _ = writeln!(self.text, "{:1$}{text}", "", 2 * depth.min(MAXIMUM_INDENT));
    }

    fn variable(&self, variable: VariableId) -> String {
        format!("${}#{}", self.program.variables[variable].name, variable.0)
    }

    fn expression(&mut self, depth: usize, expression: &Expression) {
        self.line(depth, &format!("{} : {}", self.head(&expression.kind), expression.inferred));
        let (clauses, result) = match &expression.kind {
            Kind::Flwor { clauses, result } => (clauses, result),
            Kind::Fold { initial, clauses, step, .. } => {
                self.expression(depth + 1, initial);
                (clauses, step)
            }
            _ => {
                return expression
                    .operands()
                    .into_iter()
                    .for_each(|it| self.expression(depth + 1, it));
            }
        };
        for clause in clauses {
            let variables: Vec<_> =
                clause.bound().into_iter().map(|&it| self.variable(it)).collect();
            self.line(
                depth + 1,
                format!("{} {}", clause_head(clause), variables.join(", ")).trim_end(),
            );
            clause.operands().into_iter().for_each(|operand| self.expression(depth + 2, operand));
        }
        self.line(depth + 1, "return");
        self.expression(depth + 2, result);
    }

    fn head(&self, kind: &Kind) -> String {
        match kind {
            Kind::Literal(constant) => constant.to_string(),
            Kind::Variable(variable) => self.variable(*variable),
            Kind::Move(variable) => format!("move {}", self.variable(*variable)),
            Kind::Global(global) => format!("${}", self.program.globals[global.0].name),
            Kind::Raise(code, _) => format!("raise {code}"),
            Kind::Coerce { target, .. } => format!("coerce to {target}"),
            Kind::Treat { target, .. } | Kind::Cardinality { target, .. } => {
                format!("treat as {target}")
            }
            Kind::InstanceOf { target, .. } => format!("instance of {target}"),
            Kind::Cast { target, .. } => format!("cast as {target}"),
            Kind::Castable { target, .. } => format!("castable as {target}"),
            Kind::Arithmetic(operator, ..) => operator.symbol().to_owned(),
            Kind::Compare { general: true, comparison, .. } => comparison.symbol().to_owned(),
            Kind::Compare { comparison, .. } => format!("value {}", comparison.symbol()),
            Kind::Aggregate(function, _) => format!("{function:?}").to_lowercase(),
            Kind::Step { axis, test, .. } => step(*axis, test),
            Kind::StepFromAll { axis, test, .. } => format!("{} from all", step(*axis, test)),
            Kind::AttributeStep(indexed) => {
                let (element, attribute) = (
                    step(indexed.axis, &indexed.element),
                    step(Axis::Attribute, &indexed.attribute),
                );
                format!("{element} by {attribute}")
            }
            Kind::CallBuiltIn { function, .. } => format!("{}()", function.name),
            Kind::Call { function, .. } => format!("{}()", self.program.functions[function.0].name),
            Kind::CallHost { name, .. } => format!("external {name}()"),
            Kind::Closure(closure) => {
                let parameters: Vec<_> =
                    closure.parameters.iter().map(|&it| self.variable(it)).collect();
                format!("function({})", parameters.join(", "))
            }
            Kind::Construct(constructor, _) => constructor_head(constructor),
            Kind::Fold { accumulator, .. } => format!("fold {}", self.variable(*accumulator)),
            Kind::Memo(slot, _) => format!("once in slot {}", slot.0),
            Kind::Join(join) => {
                let (variable, comparison) =
                    (self.variable(join.variable), join.comparison.symbol());
                format!("join {variable} on {comparison}, index in slot {}", join.slot.0)
            }
            _ => plain_head(kind).to_owned(),
        }
    }
}

fn plain_head(kind: &Kind) -> &'static str {
    match kind {
        Kind::Sequence(_) => "sequence",
        Kind::Range(..) => "to",
        Kind::External { .. } => "external, or else",
        Kind::If { .. } => "if",
        Kind::And(..) => "and",
        Kind::Or(..) => "or",
        Kind::Not(_) => "not",
        Kind::Try { .. } => "try",
        Kind::Atomize(_) => "atomize",
        Kind::EffectiveBoolean(_) => "boolean",
        Kind::Predicate { .. } => "predicate",
        Kind::CastToList { .. } => "cast to a list",
        Kind::Unary { negate: true, .. } => "minus",
        Kind::Unary { .. } => "plus",
        Kind::Concatenate { .. } => "concatenate",
        Kind::Origins(_) => "as nodes",
        Kind::Root(_) => "root",
        Kind::DocumentOrder(_) => "document order",
        Kind::CallDynamic { .. } => "dynamic call",
        Kind::Map { .. } => "map",
        Kind::Array(_) => "array",
        Kind::Lookup { .. } => "lookup",
        Kind::ItemAt { position: None, .. } => "last item",
        Kind::ItemAt { .. } => "item at",
        Kind::TailCall(_) => "tail call",
        _ => "flwor",
    }
}

fn clause_head(clause: &Clause) -> String {
    let keyword = match clause {
        Clause::Slot(slot) => return format!("slot {}", slot.0),
        Clause::For(binding) => match binding.over {
            Over::Items => "for",
            Over::ItemsOrEmpty => "for, allowing empty,",
            Over::Members(_) => "for member",
            Over::Entries { .. } => "for entry",
        },
        Clause::Let(..) => "let",
        Clause::Window(window) if window.sliding => "for sliding window",
        Clause::Window(_) => "for tumbling window",
        Clause::Where(_) => "where",
        Clause::While(_) => "while",
        Clause::Count(_) => "count",
        Clause::OrderBy(_) => "order by",
        Clause::GroupBy { .. } => "group by",
    };
    keyword.to_owned()
}

fn constructor_head(constructor: &Constructor) -> String {
    let (keyword, name) = match constructor {
        Constructor::Element { name, .. } => ("element", Some(name)),
        Constructor::Attribute { name, .. } => ("attribute", Some(name)),
        Constructor::Document { .. } => ("document", None),
        Constructor::Text { .. } => ("text", None),
        Constructor::Comment { .. } => ("comment", None),
        Constructor::ProcessingInstruction { .. } => ("processing-instruction", None),
        Constructor::Namespace { .. } => ("namespace", None),
    };
    match name {
        Some(NodeName::Fixed(name)) => format!("{keyword} {name}"),
        _ => keyword.to_owned(),
    }
}

fn step(axis: Axis, test: &NodeTest) -> String {
    let mut name = String::new();
    for character in format!("{axis:?}").replace("Itself", "Self").chars() {
        if character.is_uppercase() && !name.is_empty() {
            name.push('-');
        }
        name.push(character.to_ascii_lowercase());
    }
    format!("{name}::{}", node_test(test))
}

fn node_test(test: &NodeTest) -> String {
    match test {
        NodeTest::Selector { name, .. } => name.to_string(),
        NodeTest::Type(item) => item.to_string(),
        NodeTest::Union(tests) => {
            format!("({})", tests.iter().map(node_test).collect::<Vec<_>>().join(" | "))
        }
    }
}
