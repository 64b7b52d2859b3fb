//! The Unicode Collation Algorithm, on ICU4X.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use icu_collator::options::{AlternateHandling, CaseLevel, CollatorOptions, MaxVariable, Strength};
use icu_collator::preferences::{CollationCaseFirst, CollationNumericOrdering};
use icu_collator::{CollatorBorrowed, CollatorPreferences};
use icu_locale_core::{Locale, locale};
use icu_normalizer::properties::CanonicalCombiningClassMapBorrowed;
use xq_core::collation::{Alternate, Group, Tailoring};

use crate::error::{Result, error};
use crate::recent::Recent;

/// What ends each level of a sort key.
const LEVEL_SEPARATOR: u8 = 1;
/// The most letters that a language contracts to one unit, as Hungarian does with "ddzs".
const LONGEST_CONTRACTION: usize = 4;

#[derive(Debug)]
pub(super) struct Uca {
    tailoring: Tailoring,
    collator: CollatorBorrowed<'static>,
}

impl Uca {
    /// Loads a tailoring, unless this thread did so lately.
    pub(super) fn cached(tailoring: &Tailoring) -> Result<Arc<Self>> {
        thread_local!(static RECENT: Recent<Arc<Uca>> = const { Recent::new() });
        RECENT.with(|recent| {
            recent.find_or_build(|uca| uca.tailoring == *tailoring, || Self::new(tailoring))
        })
    }

    fn new(tailoring: &Tailoring) -> Result<Arc<Self>> {
        let collator = CollatorBorrowed::try_new(preferences(tailoring), options(tailoring))
            .map_err(|cause| error!(FOCH0002, "a UCA collation cannot be loaded: {cause}"))?;
        Ok(Arc::new(Self { tailoring: tailoring.clone(), collator }))
    }

    pub(super) fn compare(&self, left: &str, right: &str) -> Ordering {
        self.collator.compare(left, right)
    }

    pub(super) fn key(&self, text: &str) -> Vec<u8> {
        let mut key = Vec::new();
        let Ok(()) = self.collator.write_sort_key_to(text, &mut key);
        key
    }

    pub(super) fn find(&self, text: &str, part: &str) -> Option<Range<usize>> {
        if self.is_ignorable(part) {
            return Some(0..0);
        }
        let (pieces, primary) = (self.pieces(text), self.primary_key(part));
        (0..pieces.len()).find_map(|first| self.match_at(text, &pieces[first..], part, &primary))
    }

    pub(super) fn starts_with(&self, text: &str, part: &str) -> bool {
        self.is_ignorable(part)
            || self.match_at(text, &self.pieces(text), part, &self.primary_key(part)).is_some()
    }

    pub(super) fn ends_with(&self, text: &str, part: &str) -> bool {
        // A primary key grows with its text, so longer endings soon cannot be equal.
        let longest = 2 * self.primary_key(part).len();
        let endings = self.pieces(text).into_iter().rev().map(|piece| &text[piece.start..]);
        let mut endings = endings.take_while(|ending| self.primary_key(ending).len() <= longest);
        self.is_ignorable(part) || endings.any(|ending| self.compare(ending, part).is_eq())
    }

    /// The shortest run of the first `pieces` that equals `part`. ICU4X keeps its collation units
    /// to itself, so the run grows for as long as its primary key could still become `primary`.
    fn match_at(
        &self,
        text: &str,
        pieces: &[Range<usize>],
        part: &str,
        primary: &[u8],
    ) -> Option<Range<usize>> {
        let start = pieces.first()?.start;
        let mut astray = 0;
        for piece in pieces {
            let run = &text[start..piece.end];
            let key = self.primary_key(run);
            if key == primary && self.compare(run, part).is_eq() {
                return Some(start..piece.end);
            }
            astray = if primary.starts_with(&key) { 0 } else { astray + 1 };
            if astray == LONGEST_CONTRACTION {
                break;
            }
        }
        None
    }

    /// The parts of `text` that a match cannot divide, without those that the collation ignores.
    fn pieces(&self, text: &str) -> Vec<Range<usize>> {
        let classes = CanonicalCombiningClassMapBorrowed::new();
        let is_digit = |last: char| self.tailoring.numeric == Some(true) && last.is_numeric();
        let mut pieces = Vec::<Range<usize>>::new();
        for (start, character) in text.char_indices() {
            let end = start + character.len_utf8();
            let continues = classes.get_u8(character) != 0
                || (is_digit(character) && text[..start].ends_with(is_digit));
            match pieces.last_mut() {
                Some(last) if continues => last.end = end,
                _ => pieces.push(start..end),
            }
        }
        pieces.retain(|piece| !self.is_ignorable(&text[piece.clone()]));
        pieces
    }

    fn is_ignorable(&self, text: &str) -> bool {
        self.compare(text, "").is_eq()
    }

    fn primary_key(&self, text: &str) -> Vec<u8> {
        let mut key = self.key(text);
        key.truncate(memchr::memchr(LEVEL_SEPARATOR, &key).unwrap_or(key.len()));
        key
    }
}

fn preferences(tailoring: &Tailoring) -> CollatorPreferences {
    let language = tailoring.language.as_deref().and_then(|tag| Locale::try_from_str(tag).ok());
    // ICU4X reverses accents only as the one tailoring of Canadian French.
    let locale = match tailoring.backwards {
        Some(true) if tailoring.can_reverse_accents() => locale!("fr-CA"),
        Some(false) if tailoring.can_reverse_accents() => Locale::UNKNOWN,
        // ICU4X has no data for Northern Sami. Norwegian, too, sorts ä, ö and å after z.
        _ if language.as_ref().is_some_and(|it| it.id.language.as_str() == "se") => locale!("no"),
        _ => language.unwrap_or(Locale::UNKNOWN),
    };
    let mut preferences = CollatorPreferences::from(locale);
    if let Some(upper) = tailoring.upper_first {
        preferences.case_first =
            Some(if upper { CollationCaseFirst::Upper } else { CollationCaseFirst::Lower });
    }
    if let Some(numeric) = tailoring.numeric {
        preferences.numeric_ordering = Some(if numeric {
            CollationNumericOrdering::True
        } else {
            CollationNumericOrdering::False
        });
    }
    preferences
}

fn options(tailoring: &Tailoring) -> CollatorOptions {
    let mut options = CollatorOptions::default();
    options.strength = tailoring.strength.map(|strength| match strength {
        1 => Strength::Primary,
        2 => Strength::Secondary,
        // Blanking is shifting to a level that is never compared.
        4 if tailoring.alternate != Some(Alternate::Blanked) => Strength::Quaternary,
        5 => Strength::Identical,
        _ => Strength::Tertiary,
    });
    options.alternate_handling = tailoring.alternate.map(|alternate| match alternate {
        Alternate::NonIgnorable => AlternateHandling::NonIgnorable,
        Alternate::Shifted | Alternate::Blanked => AlternateHandling::Shifted,
    });
    options.max_variable = tailoring.max_variable.map(|group| match group {
        Group::Space => MaxVariable::Space,
        Group::Punctuation => MaxVariable::Punctuation,
        Group::Symbol => MaxVariable::Symbol,
        Group::Currency => MaxVariable::Currency,
    });
    options.case_level =
        tailoring.case_level.map(|on| if on { CaseLevel::On } else { CaseLevel::Off });
    options
}
