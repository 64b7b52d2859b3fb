//! The last stage: from the IR to Rust.
//!
//! The emitter appends statements to the current block, and describes each result as a
//! [`Value`](code::Value): a simple Rust expression with its shape. An expression can be asked for
//! its value, or be made to hand its items one by one to a consumer whose code goes inside the
//! expression's own loops (see [`stream`]).
//!
//! `code` has the means of writing Rust, and `expressions` the lowering of each kind of expression.

mod code;
mod expressions;
mod functions;
mod stream;

use proc_macro2::TokenStream;
use quote::quote;

use crate::ir::{CallGraph, Program};
use crate::{Options, Sources};
use code::{Constants, Frame};
use functions::{Functions, Routine};

struct Emitter<'a> {
    program: &'a Program,
    sources: &'a Sources,
    /// Whether every value is a `Sequence`, as `--no-optimize` asks.
    is_general: bool,
    calls: CallGraph,
    constants: Constants,
    functions: Functions,
    frame: Frame,
}

/// The items of a Rust module that defines `QUERY`.
pub fn emit(program: &Program, sources: &Sources, options: &Options) -> TokenStream {
    let mut emitter = Emitter {
        program,
        sources,
        is_general: !options.optimize,
        calls: CallGraph::new(program),
        constants: Constants::default(),
        functions: Functions::default(),
        frame: Frame::default(),
    };
    let query = emitter.query();
    let functions = emitter.requested_functions();
    let constants = emitter.constants.finish();
    let runtime = &options.runtime;
    quote! {
        pub use self::query::QUERY;

        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod query {
            use #runtime::__private::*;

            #query
            #functions
            #constants
        }
    }
}

impl Emitter<'_> {
    fn query(&mut self) -> TokenStream {
        let Program { entries, globals, externals, serialization, .. } = self.program;
        let entries: Vec<_> = entries.iter().map(|&id| self.request(Routine::Entry(id))).collect();
        let globals = globals.len();
        let variables = externals.iter().map(|(name, declared, optional)| {
            let name = Constants::spell_name(name);
            let declared = self.constants.spell_sequence_type(declared);
            quote!(ExternalVariable { name: #name, declared: #declared, optional: #optional })
        });
        let serialization = serialization.iter().map(|(name, value)| quote!((#name, #value)));
        quote! {
            /// The compiled query.
            pub static QUERY: Query = Query {
                entries: &[#(#entries),*],
                globals: #globals,
                variables: &[#(#variables),*],
                serialization: &[#(#serialization),*],
            };
        }
    }
}
