//! The operations behind the language's expressions.
