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
use xq_core::projection::Path;

use crate::input::Reading;
use crate::ir::{CallGraph, Program};
use crate::{Options, Sources};
use code::{Constants, Frame, optional};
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
pub fn emit(
    program: &Program,
    reading: Option<&Reading>,
    sources: &Sources,
    options: &Options,
) -> TokenStream {
    let streamed = reading.and_then(Reading::stream);
    let streamed =
        streamed.map(|(program, paths)| module(program, Some(paths), None, sources, options));
    let items = module(program, reading.and_then(Reading::projection), streamed, sources, options);
    quote! {
        pub use self::query::QUERY;

        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod query { #items }
    }
}

/// The items for one form of a query. Those of its `streamed` form go in a module inside.
fn module(
    program: &Program,
    projection: Option<&[Path]>,
    streamed: Option<TokenStream>,
    sources: &Sources,
    options: &Options,
) -> TokenStream {
    let mut emitter = Emitter {
        program,
        sources,
        is_general: !options.optimize,
        calls: CallGraph::new(program),
        constants: Constants::default(),
        functions: Functions::default(),
        frame: Frame::default(),
    };
    let query = emitter.query(projection, streamed.is_some());
    let functions = emitter.requested_functions();
    let constants = emitter.constants.finish();
    let (runtime, streamed) = (&options.runtime, streamed.into_iter());
    quote! {
        use #runtime::__private::*;

        #query
        #functions
        #constants
        #(mod streamed { #streamed })*
    }
}

impl Emitter<'_> {
    fn query(&mut self, projection: Option<&[Path]>, streams: bool) -> TokenStream {
        let Program { entries, globals, externals, serialization, .. } = self.program;
        let entries: Vec<_> = entries.iter().map(|&id| self.request(Routine::Entry(id))).collect();
        let globals = globals.len();
        let variables = externals.iter().map(|(name, declared, optional)| {
            let name = Constants::spell_name(name);
            let declared = self.constants.spell_sequence_type(declared);
            quote!(ExternalVariable { name: #name, declared: #declared, optional: #optional })
        });
        let serialization = serialization.iter().map(|(name, value)| quote!((#name, #value)));
        let projection = optional(projection.map(Constants::spell_projection));
        let streamed = optional(streams.then(|| quote!(&streamed::QUERY)));
        quote! {
            /// The compiled query.
            pub static QUERY: Query = Query {
                entries: &[#(#entries),*],
                globals: #globals,
                variables: &[#(#variables),*],
                serialization: &[#(#serialization),*],
                projection: #projection,
                streamed: #streamed,
            };
        }
    }
}
