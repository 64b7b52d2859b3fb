//! Lays the files out as a tree of Rust modules.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use xq_compiler::SourceId;
use xq_compiler::host::Host;
use xq_compiler::host::names::{Scope, camel_case, identifier, snake_case};

use crate::documentation::documentation;
use crate::folder::{File, canonical_path};
use crate::functions::Functions;
use crate::{Error, named_types};

#[derive(Default)]
struct Module<'a> {
    file: Option<&'a File>,
    children: BTreeMap<Ident, Module<'a>>,
}

struct Writer<'a> {
    files: &'a [File],
    runtime: &'a TokenStream,
    environment_parameter: bool,
}

pub fn write(
    name: &str,
    files: &[File],
    runtime: &TokenStream,
    environment_parameter: bool,
) -> Result<TokenStream, Error> {
    let mut root = Module::default();
    for file in files {
        let mut module = &mut root;
        for name in module_path(file) {
            module = module.children.entry(name).or_default();
        }
        if let Some(other) = module.file.replace(file) {
            let [first, second] = [other, file].map(|file| file.relative.display());
            return Err(Error::new(format!("{first} and {second} would have one name in Rust")));
        }
    }
    let module = Writer { files, runtime, environment_parameter }.module(&module_name(name), &root);
    // A crate may use few of its queries, and cannot change what is generated.
    Ok(quote! {
        #[allow(nonstandard_style, unreachable_pub, unused, unused_qualifications, rustdoc::all)]
        #[allow(clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction)]
        #module
    })
}

fn module_name(name: &str) -> Ident {
    identifier(&snake_case(name), Span::call_site())
}

fn module_path(file: &File) -> Vec<Ident> {
    file.relative
        .with_extension("")
        .iter()
        .map(|part| module_name(&part.to_string_lossy()))
        .collect()
}

impl Writer<'_> {
    fn module(&self, name: &Ident, module: &Module) -> TokenStream {
        let children = module.children.iter().map(|(name, child)| self.module(name, child));
        let Some(file) = module.file else {
            return quote!(#[doc = " Queries compiled by xq."] pub mod #name { #(#children)* });
        };
        let (interface, items) = (&file.compiled.interface, &file.compiled.items);
        let (host, types) = self.types(file);
        let features = (!interface.features.is_empty()).then(|| {
            let check = host.with_features(interface, quote!(()));
            quote!(const _: () = #check;)
        });
        let functions =
            Functions { host: &host, interface, environment_parameter: self.environment_parameter };
        let fallback = format!("Compiled from `{}`.", file.relative.display());
        let documentation = documentation(interface.documentation.as_deref(), &fallback);
        let (public, beside) = match interface.target_namespace {
            Some(_) => (functions.of_library(), None),
            None => (
                functions.of_main_module(&documentation),
                Some(quote!(#[doc(inline)] pub use self::#name::run as #name;)),
            ),
        };
        quote! {
            #documentation
            pub mod #name {
                #features
                #types
                #public
                mod __query { #items }
                #(#children)*
            }
            #beside
        }
    }

    /// The Rust types of a file's named types, and the definitions of those that it must hold:
    /// all but the ones that another file of the folder declares.
    fn types(&self, file: &File) -> (Host, TokenStream) {
        let mut host = Host::new(self.runtime.clone());
        let mut own = Vec::new();
        for (named, name) in type_names(file) {
            let home = self.home(file, named.span.source).and_then(|home| {
                let mut names = type_names(home).into_iter();
                Some((module_path(home), names.find(|(other, _)| other.name == named.name)?.1))
            });
            let path = match home {
                Some((down, name)) => {
                    let up = file.relative.iter().map(|_| quote!(super));
                    quote!(#(#up::)* #(#down::)* #name)
                }
                None => {
                    own.push((named, name.clone()));
                    quote!(#name)
                }
            };
            host.named_types.push((named.definition, path));
        }
        let definitions = own.iter().map(|(named, name)| named_types::define(named, name, &host));
        let definitions = definitions.collect();
        (host, definitions)
    }

    /// The other file of the folder that `importer` knows as `source`.
    fn home(&self, importer: &File, source: SourceId) -> Option<&File> {
        let path_of = |file: &File, id| canonical_path(file.compiled.warnings.sources().get(id));
        let path = path_of(importer, source).filter(|_| source != SourceId::default())?;
        self.files.iter().find(|file| path_of(file, SourceId::default()).as_ref() == Some(&path))
    }
}

/// The named types that get a Rust type, with its name. A file's own have the first choice.
fn type_names(file: &File) -> Vec<(&xq_compiler::NamedType, Ident)> {
    let all = file.compiled.interface.types.iter();
    let mut types: Vec<_> = all.filter(|named| named_types::has_rust_type(named)).collect();
    types.sort_by_key(|named| named.span);
    let mut scope = Scope::default();
    types.into_iter().map(|named| (named, scope.add(&camel_case(named.name.local)))).collect()
}
