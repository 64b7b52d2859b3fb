//! A whole query: the main module and everything that it imports.

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};
use std::slice;

use xq_core::types::SequenceType;
use xq_core::{Axis, Name, NameTest, NodeTest};

use super::{Expression, Kind};
use crate::Span;
use crate::types::Type;

/// The unit of compilation.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Every declared function and every entry. The emitter leaves out what no entry reaches.
    pub functions: Vec<Function>,
    /// Every global variable, and the initial context value.
    pub globals: Vec<Global>,
    pub variables: Variables,
    /// The functions that Rust calls, with arguments of any type: the query body, which has no
    /// parameters, or for each public function of a library one that coerces and calls it.
    pub entries: Vec<FunctionId>,
    /// The external variables: name, declared type, and whether there is a default.
    pub externals: Vec<(Name, SequenceType, bool)>,
    /// The output declarations, as the runtime's `Query` holds them.
    pub serialization: Vec<(String, String)>,
}

impl Program {
    /// The element names that its steps look for in no namespace.
    pub fn bare_names(&self) -> BTreeSet<&'static str> {
        let mut names = BTreeSet::new();
        let mut note = |expression: &Expression| {
            let Kind::Step { axis, test, .. } = &expression.kind else { return };
            let tests =
                if let NodeTest::Union(tests) = test { tests } else { slice::from_ref(test) };
            for test in tests.iter().filter(|_| !matches!(axis, Axis::Attribute | Axis::Namespace))
            {
                if let NodeTest::Selector {
                    name: NameTest { namespace: Some(""), local }, ..
                } = test
                {
                    names.extend(local);
                }
            }
        };
        self.bodies().for_each(|body| body.visit(&mut note));
        names
    }
}

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub usize);

/// A function that is called statically. Callers coerce the arguments; the body coerces the result.
#[derive(Clone, Debug)]
pub struct Function {
    /// What generated code and plans call it.
    pub name: &'static str,
    pub parameters: Vec<VariableId>,
    /// The declared type of each parameter.
    pub declared: Vec<SequenceType>,
    pub body: Expression,
    pub span: Span,
}

impl Function {
    /// Whether the body is a loop.
    pub fn has_tail_call(&self) -> bool {
        self.body.any(&|inner| matches!(inner.kind, Kind::TailCall(_)))
    }
}

/// An index into [`Program::globals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlobalId(pub usize);

/// A global variable, computed on first use.
#[derive(Clone, Debug)]
pub struct Global {
    /// What generated code and plans call it.
    pub name: &'static str,
    /// Its value, with the coercion to its declared type.
    pub value: Expression,
}

/// Names a local variable. Each is bound in exactly one place in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub usize);

/// Names the place where a value that is computed once is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SlotId(pub usize);

/// A local variable.
#[derive(Clone, Debug)]
pub struct Variable {
    /// What generated code and plans call it; not unique.
    pub name: &'static str,
    /// The `types` stage fills this in.
    pub inferred: Type,
}

/// Every local variable and slot of a program.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    variables: Vec<Variable>,
    slots: usize,
}

impl Variables {
    /// Makes a new variable.
    pub fn add(&mut self, name: &'static str) -> VariableId {
        self.variables.push(Variable { name, inferred: Type::ANY });
        VariableId(self.variables.len() - 1)
    }

    /// Makes a new slot.
    pub fn add_slot(&mut self) -> SlotId {
        self.slots += 1;
        SlotId(self.slots - 1)
    }

    /// The number of variables.
    pub fn count(&self) -> usize {
        self.variables.len()
    }
}

impl Index<VariableId> for Variables {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0]
    }
}

impl IndexMut<VariableId> for Variables {
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.0]
    }
}
