//! Collations: how strings compare, and when one holds another.

mod search;
#[cfg(feature = "collation")]
mod uca;

use std::borrow::Cow;
use std::cmp::Ordering;

use xq_core::collation::CollationKind;
use xq_core::{StaticContext, namespaces};

use crate::error::{Result, error};

/// An order on strings.
#[derive(Clone, Debug)]
pub struct Collation(Rules);

#[derive(Clone, Debug)]
enum Rules {
    Codepoint,
    AsciiCaseInsensitive,
    UnicodeCaseInsensitive,
    #[cfg(feature = "collation")]
    Uca(std::sync::Arc<uca::Uca>),
}

static CODEPOINT: Collation = Collation(Rules::Codepoint);

impl Collation {
    /// The Unicode codepoint collation.
    #[inline]
    pub fn codepoint() -> &'static Self {
        &CODEPOINT
    }

    /// The collation that `uri` names, or else the default collation.
    #[inline]
    pub fn resolve(uri: Option<&str>, static_context: &StaticContext) -> Result<Self> {
        match uri.unwrap_or(static_context.default_collation) {
            namespaces::CODEPOINT_COLLATION => Ok(Self(Rules::Codepoint)),
            uri => Self::from_uri(uri, static_context.base_uri),
        }
    }

    fn from_uri(uri: &str, base_uri: Option<&str>) -> Result<Self> {
        Ok(Self(match CollationKind::from_uri(uri, base_uri) {
            Some(CollationKind::Codepoint) => Rules::Codepoint,
            Some(CollationKind::AsciiCaseInsensitive) => Rules::AsciiCaseInsensitive,
            Some(CollationKind::UnicodeCaseInsensitive) => Rules::UnicodeCaseInsensitive,
            #[cfg(feature = "collation")]
            Some(CollationKind::Uca(tailoring)) => Rules::Uca(uca::Uca::cached(&tailoring)?),
            #[cfg(not(feature = "collation"))]
            Some(CollationKind::Uca(_)) => {
                return Err(error!(
                    FOCH0002,
                    "the collation \"{uri}\" needs the feature `collation`"
                ));
            }
            None => return Err(error!(FOCH0002, "the collation \"{uri}\" is not supported")),
        }))
    }

    /// Whether this is the codepoint collation, under which only identical strings are equal.
    #[inline]
    pub fn is_codepoint(&self) -> bool {
        matches!(self.0, Rules::Codepoint)
    }

    /// Which of two strings sorts first.
    #[inline]
    pub fn compare(&self, left: &str, right: &str) -> Ordering {
        if self.is_codepoint() { left.cmp(right) } else { self.compare_by_rules(left, right) }
    }

    fn compare_by_rules(&self, left: &str, right: &str) -> Ordering {
        match &self.0 {
            #[cfg(feature = "collation")]
            Rules::Uca(uca) => uca.compare(left, right),
            _ if left.is_ascii() && right.is_ascii() => {
                let lower = |byte: u8| byte.to_ascii_lowercase();
                left.bytes().map(lower).cmp(right.bytes().map(lower))
            }
            _ => self.key(left).cmp(&self.key(right)),
        }
    }

    /// Whether neither string sorts before the other.
    #[inline]
    pub fn equal(&self, left: &str, right: &str) -> bool {
        left == right || (!self.is_codepoint() && self.compare(left, right).is_eq())
    }

    /// Bytes that compare with other keys as `text` does with other strings.
    pub fn key<'a>(&self, text: &'a str) -> Cow<'a, [u8]> {
        match &self.0 {
            Rules::Codepoint => text.as_bytes().into(),
            Rules::AsciiCaseInsensitive => text.as_bytes().to_ascii_lowercase().into(),
            Rules::UnicodeCaseInsensitive => text.to_lowercase().into_bytes().into(),
            #[cfg(feature = "collation")]
            Rules::Uca(uca) => uca.key(text).into(),
        }
    }
}
