//! Finds the name that the author probably meant.

/// The candidate closest to `name`, if it is close enough to be a slip of the keyboard.
pub(crate) fn nearest<T: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = T>,
) -> Option<T> {
    let wanted = folded(name);
    let limit = (wanted.len() / 3).clamp(1, 3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref() != name)
        .filter_map(|candidate| {
            let letters = folded(candidate.as_ref());
            if letters.len().abs_diff(wanted.len()) > limit {
                return None;
            }
            let distance = strsim::generic_damerau_levenshtein(&wanted, &letters);
            // Any one-letter name is a single edit away from any other.
            (distance <= limit && distance < wanted.len()).then_some((distance, candidate))
        })
        .min_by(|left, right| (left.0, left.1.as_ref()).cmp(&(right.0, right.1.as_ref())))
        .map(|(_, candidate)| candidate)
}

/// The letters of `name` without case or word separators, so that `upperCase` finds `upper-case`.
fn folded(name: &str) -> Vec<char> {
    name.chars()
        .filter(|letter| !matches!(letter, '-' | '_'))
        .flat_map(char::to_lowercase)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_slips_and_other_spellings_but_not_other_words() {
        let names = ["count", "concat", "upper-case", "x"];
        assert_eq!(nearest("cuont", names), Some("count"));
        assert_eq!(nearest("upperCase", names), Some("upper-case"));
        assert_eq!(nearest("total", names), None);
        assert_eq!(nearest("y", names), None);
    }
}
