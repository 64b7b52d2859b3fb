//! Character maps and Unicode normalization, which come before escaping.

use std::borrow::Cow;

use crate::error::{Result, error};

#[derive(Clone, Copy)]
pub(super) struct Expansion<'a> {
    /// Sorted by character.
    pub(super) mappings: &'a [(char, String)],
    pub(super) form: Option<Form>,
}

impl Expansion<'_> {
    #[inline]
    pub(super) fn is_identity(self) -> bool {
        self.mappings.is_empty() && self.form.is_none()
    }

    pub(super) fn replacement(&self, character: char) -> Option<&str> {
        let found = self.mappings.binary_search_by_key(&character, |mapping| mapping.0).ok()?;
        Some(&self.mappings[found].1)
    }

    /// Appends the replacement of each mapped character, and has `escape` append what is between.
    pub(super) fn write(
        self,
        text: &str,
        output: &mut String,
        escape: &mut dyn FnMut(&str, &mut String) -> Result<()>,
    ) -> Result<()> {
        let mut start = 0;
        if !self.mappings.is_empty() {
            for (index, character) in text.char_indices() {
                if let Some(replacement) = self.replacement(character) {
                    escape(&self.normalize(&text[start..index])?, output)?;
                    output.push_str(replacement);
                    start = index + character.len_utf8();
                }
            }
        }
        escape(&self.normalize(&text[start..])?, output)
    }

    /// As [`write`](Self::write), with nothing escaped.
    pub(super) fn write_unescaped(self, text: &str, output: &mut String) -> Result<()> {
        self.write(text, output, &mut |part, output| {
            output.push_str(part);
            Ok(())
        })
    }

    pub(super) fn normalize(self, text: &str) -> Result<Cow<'_, str>> {
        self.form.map_or(Ok(text.into()), |form| form.apply(text))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Nfc,
    Nfd,
    Nfkc,
    Nfkd,
    Full,
}

impl Form {
    pub(super) fn named(name: &str) -> Result<Self> {
        let form = match name {
            "NFC" => Self::Nfc,
            "NFD" => Self::Nfd,
            "NFKC" => Self::Nfkc,
            "NFKD" => Self::Nfkd,
            "fully-normalized" => Self::Full,
            _ => return Err(error!(SESU0011, "{name:?} is not a normalization form")),
        };
        form.apply("").map(|_| form)
    }

    #[cfg(feature = "unicode")]
    pub(super) fn apply(self, text: &str) -> Result<Cow<'_, str>> {
        use icu_normalizer::properties::CanonicalCombiningClassMap;
        use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};

        let combines = |first| CanonicalCombiningClassMap::new().get_u8(first) != 0;
        Ok(match self {
            Self::Full if text.starts_with(combines) => {
                let text = crate::value::excerpt(text);
                return Err(error!(SERE0012, "{text} starts with a combining character"));
            }
            Self::Nfc | Self::Full => ComposingNormalizer::new_nfc().normalize(text),
            Self::Nfkc => ComposingNormalizer::new_nfkc().normalize(text),
            Self::Nfd => DecomposingNormalizer::new_nfd().normalize(text),
            Self::Nfkd => DecomposingNormalizer::new_nfkd().normalize(text),
        })
    }

    #[cfg(not(feature = "unicode"))]
    pub(super) fn apply(self, _text: &str) -> Result<Cow<'_, str>> {
        Err(error!(SESU0011, "`normalization-form` needs the feature `unicode` of xq-runtime"))
    }
}
