//! Rust expressions that stand for XDM values.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::{Form, Shape};

/// Who owns a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// The code gives the owned Rust type, and is to be used once.
    Owned,
    /// The code gives the borrowed Rust type. The owner lives in the block at this depth.
    Borrowed(usize),
}

impl Hold {
    /// Needs no owner, or has one that outlives the function.
    pub const LASTING: Self = Self::Borrowed(0);
    /// Borrowed from a variable that will be moved or assigned to.
    pub const FLEETING: Self = Self::Borrowed(usize::MAX);

    /// Whether the value is a borrow that is still good in the block at `depth`.
    pub fn lasts_at(self, depth: usize) -> bool {
        matches!(self, Self::Borrowed(owner) if owner <= depth)
    }
}

/// A Rust expression without effects, and what it represents.
#[derive(Clone, Debug)]
pub struct Value {
    pub code: TokenStream,
    pub shape: Shape,
    pub hold: Hold,
}

impl Value {
    pub fn new(code: impl ToTokens, shape: Shape, hold: Hold) -> Self {
        let hold = if shape.is_copy() { Hold::LASTING } else { hold };
        Self { code: code.into_token_stream(), shape, hold }
    }

    pub fn owned(code: impl ToTokens, shape: Shape) -> Self {
        Self::new(code, shape, Hold::Owned)
    }

    pub fn empty() -> Self {
        Self::owned(quote!(()), Shape::Empty)
    }

    pub fn boolean(code: impl ToTokens) -> Self {
        Self::owned(code, Shape::BOOLEAN)
    }

    pub fn integer(code: impl ToTokens) -> Self {
        Self::owned(code, Shape::INTEGER)
    }

    /// Borrows from `reference`, which is `&owner` or names a reference to the owned Rust type.
    pub fn view(reference: impl ToTokens, shape: Shape, hold: Hold) -> Self {
        let reference = Self { code: reference.into_token_stream(), shape, hold };
        let receiver = reference.receiver();
        let code = match shape {
            _ if shape.is_copy() && reference.takes_reference() => receiver,
            _ if shape.is_copy() => quote!(*#reference),
            Shape::One(Form::String | Form::Untyped) => quote!(#receiver.as_str()),
            Shape::One(Form::Node) => quote!(#receiver.view()),
            Shape::Optional(Form::String | Form::Untyped) => quote!(#receiver.as_deref()),
            Shape::Optional(Form::Node) => quote!(#receiver.as_ref().map(Node::view)),
            Shape::Optional(_) => quote!(#receiver.as_ref()),
            _ => reference.code,
        };
        Self::new(code, shape, hold)
    }

    pub fn form(&self) -> Form {
        self.shape.form()
    }

    /// The same value as the owned Rust type, cloned if need be.
    pub fn into_owned(self) -> Self {
        if self.hold == Hold::Owned || self.shape.is_copy() {
            return self;
        }
        let receiver = self.receiver();
        let code = match self.shape {
            Shape::One(Form::String | Form::Untyped) => quote!(Text::from(#self)),
            Shape::One(Form::Node) => quote!(#receiver.to_node()),
            Shape::Optional(Form::String | Form::Untyped) => quote!(#receiver.map(Text::from)),
            Shape::Optional(Form::Node) => quote!(#receiver.map(NodeRef::to_node)),
            Shape::Optional(_) => quote!(#receiver.cloned()),
            _ => quote!(#receiver.clone()),
        };
        Self::owned(code, self.shape)
    }

    /// The value as it can leave its block for the one at `depth`.
    pub fn escape_to(self, depth: usize) -> Self {
        if self.hold.lasts_at(depth) { self } else { self.into_owned() }
    }

    /// Whether the code is a name or a literal, perhaps after `&`.
    pub fn is_simple(&self) -> bool {
        let mut tokens = self.code.clone().into_iter().skip(usize::from(self.takes_reference()));
        self.shape == Shape::Empty
            || matches!(
                (tokens.next(), tokens.next()),
                (Some(TokenTree::Ident(_) | TokenTree::Literal(_)), None)
            )
    }

    /// The code as it can stand before a method call.
    pub fn receiver(&self) -> TokenStream {
        match self.code.clone().into_iter().next() {
            _ if self.takes_reference() => self.code.clone().into_iter().skip(1).collect(),
            Some(TokenTree::Punct(_)) => quote!((#self)),
            _ => self.code.clone(),
        }
    }

    fn takes_reference(&self) -> bool {
        let first = self.code.clone().into_iter().next();
        matches!(first, Some(TokenTree::Punct(sign)) if sign.as_char() == '&')
    }
}

impl ToTokens for Value {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.code.to_tokens(tokens);
    }
}
