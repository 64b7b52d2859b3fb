//! Collation URIs, which the compiler checks and the runtime turns into collations.

use crate::{namespaces, uri};

/// The URI of the family of collations that tailor the Unicode Collation Algorithm.
pub const UCA: &str = "http://www.w3.org/2013/collation/UCA";

/// What a collation URI asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CollationKind {
    /// Codepoint order.
    Codepoint,
    /// Codepoint order after `A` to `Z` are put in lower case.
    AsciiCaseInsensitive,
    /// Codepoint order after `fn:lower-case`.
    UnicodeCaseInsensitive,
    /// The Unicode Collation Algorithm, which needs the runtime's feature `collation`.
    Uca(Tailoring),
}

impl CollationKind {
    /// Recognizes a URI, after resolving it against `base_uri` if it is relative.
    pub fn from_uri(reference: &str, base_uri: Option<&str>) -> Option<Self> {
        if let Some(base) = base_uri.filter(|_| !uri::is_absolute(reference)) {
            return Self::from_uri(&uri::resolve(reference, base), None);
        }
        if let Some(rest) = reference.strip_prefix(UCA) {
            let query = if rest.is_empty() { rest } else { rest.strip_prefix('?')? };
            return Tailoring::from_query(query).map(Self::Uca);
        }
        match reference.strip_prefix(namespaces::FN)? {
            "/collation/codepoint" => Some(Self::Codepoint),
            "/collation/html-ascii-case-insensitive" => Some(Self::AsciiCaseInsensitive),
            "/collation/unicode-case-insensitive" => Some(Self::UnicodeCaseInsensitive),
            _ => None,
        }
    }
}

/// The parameters of a UCA collation. One that is `None` takes the language's default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tailoring {
    /// `lang`.
    pub language: Option<String>,
    /// `strength`, from 1 (primary) to 5 (identical).
    pub strength: Option<u8>,
    /// `maxVariable`.
    pub max_variable: Option<Group>,
    /// `alternate`.
    pub alternate: Option<Alternate>,
    /// `backwards`.
    pub backwards: Option<bool>,
    /// `caseLevel`.
    pub case_level: Option<bool>,
    /// Whether `caseFirst` is `upper`.
    pub upper_first: Option<bool>,
    /// `numeric`.
    pub numeric: Option<bool>,
}

/// A group of characters that sorts before the digits.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Space,
    Punctuation,
    Symbol,
    Currency,
}

/// How much the groups up to `maxVariable` count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alternate {
    /// As much as letters.
    NonIgnorable,
    /// Only from the quaternary strength.
    Shifted,
    /// Only at the identical strength.
    Blanked,
}

impl Tailoring {
    /// Whether `backwards` can be honoured: only where the language changes no letter's place.
    pub fn can_reverse_accents(&self) -> bool {
        let language = self.language.as_deref().and_then(|tag| tag.split('-').next());
        let untailored = ["de", "en", "fr", "it", "nl", "pt", "und"];
        language.is_none_or(|own| untailored.iter().any(|other| own.eq_ignore_ascii_case(other)))
    }

    /// Fails if a parameter cannot be honoured and `fallback=no` forbids ignoring it.
    fn from_query(query: &str) -> Option<Self> {
        let mut tailoring = Self::default();
        let mut fallback = true;
        let mut refused = Vec::new();
        for parameter in query.split(';').filter(|parameter| !parameter.is_empty()) {
            let (keyword, value) = parameter.split_once('=').unwrap_or((parameter, ""));
            refused.retain(|earlier| *earlier != keyword);
            if keyword == "fallback" {
                fallback = value != "no";
            } else if tailoring.set(keyword, value).is_none() {
                refused.push(keyword);
            }
        }
        if tailoring.backwards == Some(true) && !tailoring.can_reverse_accents() {
            refused.push("backwards");
        }
        (fallback || refused.is_empty()).then_some(tailoring)
    }

    fn set(&mut self, keyword: &str, value: &str) -> Option<()> {
        let choice = |names: &[&str]| names.iter().position(|name| *name == value);
        let flag = choice(&["no", "yes"]).map(|index| index == 1);
        match keyword {
            "lang" => self.language = Some(is_language(value).then(|| value.to_owned())?),
            "strength" => {
                let names = ["primary", "secondary", "tertiary", "quaternary", "identical"];
                let index = choice(&names).or_else(|| choice(&["1", "2", "3", "4", "5"]))?;
                self.strength = Some(index as u8 + 1);
            }
            "maxVariable" => {
                let groups = [Group::Space, Group::Punctuation, Group::Symbol, Group::Currency];
                let index = choice(&["space", "punct", "symbol", "currency"])?;
                self.max_variable = Some(groups[index]);
            }
            "alternate" => {
                let ways = [Alternate::NonIgnorable, Alternate::Shifted, Alternate::Blanked];
                self.alternate = Some(ways[choice(&["non-ignorable", "shifted", "blanked"])?]);
            }
            "backwards" => self.backwards = Some(flag?),
            "caseLevel" => self.case_level = Some(flag?),
            "caseFirst" => self.upper_first = Some(choice(&["lower", "upper"])? == 1),
            "numeric" => self.numeric = Some(flag?),
            // Normalizing always gives the order that `normalization=no` only approximates.
            "normalization" => drop(flag?),
            _ => return None,
        }
        Some(())
    }
}

fn is_language(text: &str) -> bool {
    text.split('-').enumerate().all(|(index, part)| {
        let allowed = |byte: u8| byte.is_ascii_alphabetic() || (index > 0 && byte.is_ascii_digit());
        (1..=8).contains(&part.len()) && part.bytes().all(allowed)
    })
}
