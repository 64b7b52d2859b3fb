//! The signature of every built-in function, stated once, in the specification's notation.
//!
//! Each file here is a family: one signature a line, after its annotations. The compiler parses
//! the lines that a query needs, and calls `xq_runtime::library::FAMILY::NAME`, where NAME is the
//! local name in snake case. Functions with the prefix `op` are for the compiler's own use.
//!
//! | Annotation | Meaning |
//! |---|---|
//! | `%context` | The Rust function takes `&Context` first. |
//! | `%static` | It takes `&'static StaticContext` next. |
//! | `%total` | It cannot fail, and returns `T` instead of `Result<T>`. |
//! | `%moves` | It takes its first argument by value, to update it in place. |
//! | `%effect` | Calls are not to be merged or dropped: it traces, or makes new nodes or functions. |
//! | `%feature("x")` | It needs this Cargo feature of the runtime. |
//! | `%rust("x")` | Its Rust name, where the local name is a keyword or is overloaded. |
//! | `%intrinsic` | The compiler expands it; there is no Rust function. |
//! | `%unsupported("x")` | It only raises the error with this code, as the function reference then says. |

/// The signatures whose implementations share a module of the runtime's library.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    /// The module's name.
    pub name: &'static str,
    text: &'static str,
}

impl Family {
    /// The family's signatures, without blank lines and `#` comments.
    pub fn signatures(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
    }
}

macro_rules! families {
    ($($name:ident)*) => {
        &[$(Family { name: stringify!($name), text: include_str!(concat!(stringify!($name), ".txt")) },)*]
    };
}

/// Every family.
pub const FAMILIES: &[Family] = families! {
    aggregate
    array
    collation
    csv
    date_time
    diagnostic
    duration
    element_map
    format
    function
    hash
    higher_order
    html
    ietf_date
    intrinsic
    invisible_xml
    json
    map
    math
    node
    numeric
    processor
    qname
    random
    regex
    resource
    sequence
    serialize
    string
    syntax
    timezone
    types
    unicode
    uri
    xml
};
