//! Inference over a whole program: the least fixed point, from callers to callees and back.

use xq_core::types::Occurrence;

use super::{Items, Type, rules};
use crate::ir::{
    Boundary, Clause, Expression, For, FunctionId, Kind, Over, Program, VariableId, Window,
};

/// Where the types of parameters come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameters {
    /// From their declarations, so that what is inferred holds for any caller.
    Declared,
    /// From the calls that the program makes. What no entry reaches is left as it is.
    Passed,
}

/// Fills in the type of every expression and variable.
pub fn infer(program: &mut Program, parameters: Parameters) {
    for index in 0..program.variables.count() {
        program.variables[VariableId(index)].inferred = Type::NEVER;
    }
    let body_count = program.functions.len() + program.globals.len();
    let roots: Vec<usize> = match parameters {
        Parameters::Declared => (0..body_count).collect(),
        Parameters::Passed => program.entries.iter().map(|entry| entry.0).collect(),
    };
    for function in roots.iter().filter_map(|&root| program.functions.get(root)) {
        for (&parameter, declared) in function.parameters.iter().zip(&function.declared) {
            program.variables[parameter].inferred = match parameters {
                Parameters::Declared => Type::of(declared),
                Parameters::Passed => Type::ANY,
            };
        }
    }
    let unvisited = Body { result: Type::NEVER, current: false, open: false, read: false };
    let bodies = vec![unvisited; body_count];
    let mut inference = Inference { program, parameters, bodies, function: None, stale: true };
    while std::mem::take(&mut inference.stale) {
        for body in &mut inference.bodies {
            (body.current, body.read) = (false, false);
        }
        for &root in &roots {
            inference.body(root);
        }
    }
}

/// What is known of a function's body or a global's value.
#[derive(Clone, Copy)]
struct Body {
    result: Type,
    /// Whether this pass has seen it with the parameter types that it has now.
    current: bool,
    /// Whether its inference is under way.
    open: bool,
    /// Whether this pass has relied on `result`.
    read: bool,
}

struct Inference<'a> {
    program: &'a mut Program,
    parameters: Parameters,
    /// The functions, then the globals.
    bodies: Vec<Body>,
    function: Option<FunctionId>,
    /// Whether a type grew after it was used, which takes another pass.
    stale: bool,
}

impl Inference<'_> {
    fn body(&mut self, index: usize) -> Type {
        if !self.bodies[index].current && !self.bodies[index].open {
            (self.bodies[index].current, self.bodies[index].open) = (true, true);
            let function = (index < self.program.functions.len()).then_some(FunctionId(index));
            let caller = std::mem::replace(&mut self.function, function);
            let mut expression = self.body_mut(index).take();
            let result = self.expression(&mut expression) | self.bodies[index].result;
            *self.body_mut(index) = expression;
            self.function = caller;
            let body = &mut self.bodies[index];
            self.stale |= body.read && result != body.result;
            (body.result, body.open) = (result, false);
        }
        self.bodies[index].read = true;
        self.bodies[index].result
    }

    fn body_mut(&mut self, index: usize) -> &mut Expression {
        match index.checked_sub(self.program.functions.len()) {
            Some(global) => &mut self.program.globals[global].value,
            None => &mut self.program.functions[index].body,
        }
    }

    /// Adds `more` to a variable's type, and tells whether that changed it.
    fn widen(&mut self, variable: VariableId, more: Type) -> bool {
        let inferred = &mut self.program.variables[variable].inferred;
        let grows = !more.within(*inferred);
        *inferred = *inferred | more;
        grows
    }

    fn widen_optional(&mut self, variable: Option<VariableId>, more: Type) {
        if let Some(variable) = variable {
            self.widen(variable, more);
        }
    }

    fn expression(&mut self, expression: &mut Expression) -> Type {
        expression.inferred = match &mut expression.kind {
            Kind::Variable(variable) | Kind::Move(variable) => {
                self.program.variables[*variable].inferred
            }
            Kind::Global(global) => self.body(self.program.functions.len() + global.0),
            Kind::Call { function, arguments } => {
                self.pass(*function, arguments);
                self.body(function.0)
            }
            Kind::TailCall(arguments) => {
                if let Some(function) = self.function {
                    self.pass(function, arguments);
                }
                Type::NEVER
            }
            Kind::Flwor { clauses, result } => self.clauses(clauses).times(self.expression(result)),
            Kind::Fold { accumulator, initial, clauses, step } => {
                let initial = self.expression(initial);
                self.widen(*accumulator, initial);
                self.clauses(clauses);
                let step = self.expression(step);
                self.stale |= self.widen(*accumulator, step);
                self.program.variables[*accumulator].inferred
            }
            Kind::Join(join) => {
                let input = self.expression(&mut join.input);
                self.widen(join.variable, input.item());
                self.expression(&mut join.key);
                self.expression(&mut join.probe);
                input | Type::EMPTY
            }
            _ => self.operation(expression),
        };
        expression.inferred
    }

    /// An expression whose type follows from those of its operands.
    fn operation(&mut self, expression: &mut Expression) -> Type {
        let bound = match expression.kind {
            Kind::Try { .. } => Type::one(Items::MAP),
            _ => Type::ANY,
        };
        for &variable in expression.bound() {
            self.widen(variable, bound);
        }
        for operand in expression.operands_mut() {
            self.expression(operand);
        }
        rules::result(&expression.kind)
    }

    fn pass(&mut self, function: FunctionId, arguments: &mut [Expression]) {
        for (index, argument) in arguments.iter_mut().enumerate() {
            let passed = self.expression(argument);
            let parameter = self.program.functions[function.0].parameters[index];
            if self.parameters == Parameters::Passed && self.widen(parameter, passed) {
                self.bodies[function.0].current = false;
                self.stale |= self.bodies[function.0].open;
            }
        }
    }

    /// Returns a type whose lengths are the possible numbers of tuples.
    fn clauses(&mut self, clauses: &mut [Clause]) -> Type {
        let mut tuples = Type::BOOLEAN;
        for clause in clauses {
            let factor = match clause {
                Clause::For(binding) => self.for_clause(binding),
                Clause::Window(window) => self.window(window),
                Clause::Let(variable, value) => {
                    let value = self.expression(value);
                    self.widen(*variable, value);
                    continue;
                }
                Clause::Where(condition) | Clause::While(condition) => {
                    self.expression(condition);
                    Type::optional(Items::BOOLEAN)
                }
                Clause::Count(variable) => {
                    self.widen(*variable, Type::INTEGER);
                    continue;
                }
                Clause::OrderBy(keys) => {
                    for key in keys {
                        self.expression(&mut key.value);
                    }
                    continue;
                }
                Clause::GroupBy { keys, collected } => {
                    for key in keys {
                        let value = self.expression(&mut key.value);
                        self.widen(key.variable, value);
                    }
                    for collected in collected {
                        let each = self.expression(&mut collected.value);
                        let all = Type::new(each.items, each.may_be_empty(), true);
                        let bound = collected.aggregate.map_or(all, |it| rules::aggregate(it, all));
                        self.widen(collected.variable, bound);
                    }
                    continue;
                }
                Clause::Slot(_) => continue,
            };
            tuples = tuples.times(factor);
        }
        tuples
    }

    fn for_clause(&mut self, binding: &mut For) -> Type {
        let input = self.expression(&mut binding.input);
        self.widen_optional(binding.position, Type::INTEGER);
        self.widen_optional(binding.size, Type::INTEGER);
        let (bound, tuples) = match binding.over {
            Over::Items => (input.item(), input),
            Over::ItemsOrEmpty => (
                input.limited(Occurrence::ZeroOrOne),
                Type::new(Items::BOOLEAN, false, input.may_be_many()),
            ),
            Over::Members(_) => (Type::ANY, Type::ANY),
            Over::Entries { key, .. } => {
                self.widen(key, Type::one(Items::ATOMS));
                (Type::ANY, Type::ANY)
            }
        };
        self.widen(binding.variable, bound);
        tuples
    }

    fn window(&mut self, window: &mut Window) -> Type {
        let items = self.expression(&mut window.input).items;
        for Boundary { variables, condition } in
            [&mut window.start].into_iter().chain(&mut window.end)
        {
            self.widen_optional(variables.current, Type::one(items));
            self.widen_optional(variables.position, Type::INTEGER);
            self.widen_optional(variables.previous, Type::optional(items));
            self.widen_optional(variables.next, Type::optional(items));
            self.expression(condition);
        }
        self.widen(window.variable, Type::new(items, false, true));
        Type::ANY
    }
}
