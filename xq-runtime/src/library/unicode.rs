//! Functions that need Unicode's tables: normalization and graphemes.

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use icu_segmenter::GraphemeClusterSegmenter;
use xq_core::characters::trim;

use crate::error::{Result, error};
use crate::value::{Sequence, Text, check_length, excerpt};

pub fn normalize_unicode(value: Option<&str>, form: Option<&str>) -> Result<Text> {
    let (text, form) = (value.unwrap_or_default(), form.unwrap_or("NFC"));
    let normalized = match trim(form).to_ascii_uppercase().as_str() {
        "" => text.into(),
        "NFC" => ComposingNormalizerBorrowed::new_nfc().normalize(text),
        "NFKC" => ComposingNormalizerBorrowed::new_nfkc().normalize(text),
        "NFD" => DecomposingNormalizerBorrowed::new_nfd().normalize(text),
        "NFKD" => DecomposingNormalizerBorrowed::new_nfkd().normalize(text),
        _ => {
            let form = excerpt(form);
            return Err(error!(FOCH0003, "{form} is not one of the forms NFC, NFD, NFKC and NFKD"));
        }
    };
    Ok(Text::from(&*normalized))
}

pub fn graphemes(value: Option<&str>) -> Result<Sequence> {
    let text = value.unwrap_or_default();
    check_length(text.chars().count())?;
    let mut start = 0;
    let ends = GraphemeClusterSegmenter::new().segment_str(text).filter(|&end| end > 0);
    Ok(ends.map(|end| &text[std::mem::replace(&mut start, end)..end]).collect())
}
