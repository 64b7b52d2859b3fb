//! XQuery and XPath 4.0 in Rust source. A query is compiled to Rust with the crate, so a mistake in
//! it is a compile error. The crate must also depend on `xq-runtime`, under any name.
//!
//! ```
//! use xq_macros::xquery;
//! use xq_runtime::Document;
//!
//! let doc = Document::parse("<bib><book year='2000'><title>Data on the Web</title></book></bib>")?;
//! let since = 1995;
//! let list = xquery! {
//!     for $b at $i in $doc//book[@year > $since]
//!     return <li n="{$i}">{$b/title/text()}</li>
//! }?;
//! assert_eq!(list.to_string(), r#"<li n="1">Data on the Web</li>"#);
//! # Ok::<(), xq_runtime::Error>(())
//! ```
//!
//! # Arguments
//!
//! A variable that the query does not bind is borrowed from the Rust scope, as in `format!`. A query
//! in a string literal or a file may be followed by arguments:
//!
//! | Argument | Meaning |
//! |---|---|
//! | `name = value` | The variable `$name`, or the external function `prefix:name`. |
//! | `. = value` | The context value. |
//! | `in &environment` | The limits, resolver and deadline to run with. |
//! | `=> writer` | Serialize the result to an `io::Write` as the query declares, and return `()`. |
//!
//! # Host functions
//!
//! An external function calls Rust, with the types that its declaration gives:
//!
//! ```
//! let width = xq_macros::xquery!(
//!     "declare function local:bytes($text as xs:string) as xs:integer external; local:bytes('é')",
//!     bytes = |text| i64::try_from(text.len())
//! )?;
//! assert_eq!(width.to::<u8>()?, 2);
//! # Ok::<(), xq_runtime::Error>(())
//! ```
#![forbid(unsafe_code)]

mod arguments;
mod expand;
mod query;
mod report;
mod tokens;
mod writer;

use expand::{Macro, expand};
use proc_macro::TokenStream;

/// Runs an XQuery, and gives a `Result<Sequence>`.
///
/// The query is written as it is, or in a string literal, which may be followed by
/// [arguments](crate#arguments). What Rust cannot split into tokens needs the literal: `'ab'`,
/// backticks, `/*`, and a closing bracket after `//` whose opening one is before it.
///
/// ```
/// # use xq_macros::xquery;
/// let doc = xq_runtime::Document::parse("<bib><book><author>Stevens</author></book></bib>")?;
/// let count = xquery!("count(//book[author = $who])", . = &doc, who = "Stevens")?;
/// assert_eq!(count.to::<u32>()?, 1);
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[proc_macro]
pub fn xquery(input: TokenStream) -> TokenStream {
    expand(Macro::Query, input.into()).into()
}

/// Evaluates an XPath expression, and gives a `Result<Sequence>`.
///
/// It is [`xquery!`] with the XPath grammar: there is no prolog or constructor, and `&` in a string
/// literal is an ordinary character.
///
/// ```
/// # use xq_macros::xpath;
/// let doc = xq_runtime::Document::parse("<a><b>R&amp;D</b><b>Sales</b></a>")?;
/// let next = xpath!("//b[. = 'R&D']/following-sibling::b", . = &doc)?;
/// assert_eq!(next.to::<String>()?, "Sales");
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[proc_macro]
pub fn xpath(input: TokenStream) -> TokenStream {
    expand(Macro::Path, input.into()).into()
}

/// Runs an XQuery, and gives a `Result` of the Rust type that stands before it.
///
/// The type is `FromSequence` or, with the runtime's `serde` feature, `Deserialize`.
///
/// ```
/// # use xq_macros::xquery_as;
/// let words = ["pear", "fig"];
/// let sorted = xquery_as!(Vec<String>, for $w in $words order by $w return upper-case($w))?;
/// assert_eq!(sorted, ["FIG", "PEAR"]);
/// # Ok::<(), xq_runtime::Error>(())
/// ```
///
/// It does not compile if no result of the query could become that type:
///
/// ```compile_fail,E0277
/// let words = xq_macros::xquery_as!(Vec<String>, 1 to 3);
/// ```
#[proc_macro]
pub fn xquery_as(input: TokenStream) -> TokenStream {
    expand(Macro::QueryAs, input.into()).into()
}

/// Runs the XQuery in a file, and gives a `Result<Sequence>`.
///
/// The path is relative to the package's `Cargo.toml`, and [arguments](crate#arguments) may follow.
/// The crate is rebuilt when the file, or one that it imports, changes.
///
/// ```
/// let greeting = xq_macros::xquery_file!("queries/greeting.xq", name = "Ada")?;
/// assert_eq!(greeting.to_string(), "<p>Hello, Ada!</p>");
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[proc_macro]
pub fn xquery_file(input: TokenStream) -> TokenStream {
    expand(Macro::QueryFile, input.into()).into()
}
