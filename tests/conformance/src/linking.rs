//! Lets the queries of a batch share the Rust that they have in common.
//!
//! A thousand cases may import one library, or need the table behind `fn:function-lookup`. So each
//! function and constant is renamed after its own text and that of all it refers to, and a program
//! holds each name once. Nothing else about the generated code changes.

use std::collections::{BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use serde::{Deserialize, Serialize};

/// The import that the items assume.
pub const PRELUDE: &str = "use ::xq_runtime::__private::*;";

/// A query as Rust items that can stand beside those of any other.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Rust {
    /// Each item's name, and its text on one line.
    pub items: Vec<(String, String)>,
    /// The path of the `Query`.
    pub query: String,
}

impl Rust {
    pub fn new(module: TokenStream) -> Self {
        Self::shared(&module).unwrap_or_else(|| {
            let text = module.to_string();
            let name = format!("module_{}", digest(&text));
            let query = format!("{name}::QUERY");
            Self { items: vec![(name.clone(), format!("mod {name} {{ {text} }}"))], query }
        })
    }

    /// `None` if the module has more than the prelude, functions and constants.
    fn shared(module: &TokenStream) -> Option<Self> {
        let TokenTree::Group(body) = module.clone().into_iter().last()? else {
            return None;
        };
        let items = split(body.stream())?;
        let indices: HashMap<_, _> = items.iter().map(|(name, _)| name.clone()).zip(0..).collect();
        let (mut texts, mut references) = (Vec::new(), Vec::new());
        for (_, tokens) in &items {
            let mut referred = BTreeSet::new();
            map_names(tokens.clone(), &mut |name| {
                referred.extend(indices.get(&name));
                name
            });
            texts.push(digest(&tokens.to_string()));
            references.push(referred);
        }
        let new_name = |(index, (name, _)): (usize, &(Ident, _))| {
            let reached: Vec<_> = reach(index, &references).map(|other| &texts[other]).collect();
            Ident::new(&format!("{name}_{}", digest(&reached)), name.span())
        };
        let names: Vec<_> = items.iter().enumerate().map(new_name).collect();
        let rename = &mut |name| indices.get(&name).map_or(name, |&index| names[index].clone());
        let query = &names[items.iter().position(|(name, _)| name == "QUERY")?];
        let texts = items.into_iter().map(|(_, tokens)| map_names(tokens, rename).to_string());
        let items = names.iter().map(Ident::to_string).zip(texts).collect();
        Some(Self { items, query: query.to_string() })
    }
}

fn split(body: TokenStream) -> Option<Vec<(Ident, TokenStream)>> {
    let is_end = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ';');
    let is_block = |token: &TokenTree| matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
    let tokens: Vec<_> = body.into_iter().collect();
    let (prelude, mut rest) = tokens.split_at(tokens.iter().position(is_end)? + 1);
    let prelude = TokenStream::from_iter(prelude.to_vec()).to_string();
    if prelude.replace(' ', "") != PRELUDE.replace(' ', "") {
        return None;
    }
    let mut items = Vec::new();
    while !rest.is_empty() {
        let mut words = rest.iter().filter_map(|token| match token {
            TokenTree::Ident(word) if word != "pub" => Some(word),
            _ => None,
        });
        let (keyword, name) = (words.next()?.to_string(), words.next()?);
        let last = match keyword.as_str() {
            "fn" => rest.iter().position(is_block)?,
            "static" | "const" if name != "fn" => rest.iter().position(is_end)?,
            _ => return None,
        };
        items.push((name.clone(), rest[..=last].iter().cloned().collect()));
        rest = &rest[last + 1..];
    }
    Some(items)
}

/// Changes each identifier that does not continue a path.
fn map_names(tokens: TokenStream, change: &mut impl FnMut(Ident) -> Ident) -> TokenStream {
    let mut colons = 0;
    let map = |token| {
        let continues_path = colons >= 2;
        colons = if matches!(&token, TokenTree::Punct(it) if it.as_char() == ':') {
            colons + 1
        } else {
            0
        };
        match token {
            TokenTree::Ident(name) if !continues_path => change(name).into(),
            TokenTree::Group(it) => {
                Group::new(it.delimiter(), map_names(it.stream(), change)).into()
            }
            other => other,
        }
    };
    tokens.into_iter().map(map).collect()
}

/// The items that `start` refers to, directly or not, and itself.
fn reach(start: usize, references: &[BTreeSet<usize>]) -> impl Iterator<Item = usize> {
    let (mut reached, mut pending) = (BTreeSet::from([start]), vec![start]);
    while let Some(item) = pending.pop() {
        pending.extend(references[item].iter().filter(|&&other| reached.insert(other)));
    }
    reached.into_iter()
}

pub fn digest(value: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

#[cfg(test)]
mod tests {
    use super::{PRELUDE, Rust};

    fn names(items: &str) -> Vec<String> {
        let module = format!("mod query {{ {PRELUDE} {items} }}").parse().unwrap();
        Rust::new(module).items.into_iter().map(|(name, _)| name).collect()
    }

    #[test]
    fn an_item_is_shared_only_if_all_that_it_reaches_is_the_same() {
        let module = |limit| {
            names(&format!(
                "pub static QUERY: Q = Q {{ a }}; fn a() {{ b() }} fn b() {{ a(); LIMIT }}
                 fn c() {{ path::LIMIT }} const LIMIT: u8 = {limit};"
            ))
        };
        let shared: Vec<_> = module(1).iter().zip(&module(2)).map(|(a, b)| a == b).collect();
        assert_eq!(shared, [false, false, false, true, false]);
        assert_eq!(names("static QUERY: Q = Q; struct Other;").len(), 1, "it stays one module");
    }
}
