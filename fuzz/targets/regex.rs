//! The functions on regular expressions agree with each other, whichever engine runs.
//!
//! After its flags, an input is a pattern, a line feed, and the text to search.
#![no_main]

use xq_fuzz::{Switches, with_context};
use xq_runtime::__private::library::regex::{analyze_string, matches, replace, tokenize};
use xq_runtime::Item;

/// Repeating the text makes it long enough to go to the automaton instead of the backtracker.
const LONG_TEXT_BYTES: usize = 600;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((switches, bytes)) = Switches::split(input) else { return };
    let input = String::from_utf8_lossy(bytes);
    let (pattern, text) = input.split_once('\n').unwrap_or((&input, "ab é\nA1"));
    let flags: String = switches.pick("imsxcq".chars()).collect();
    let copies = if switches.is_on(6) { LONG_TEXT_BYTES.div_ceil(text.len().max(1)) } else { 1 };
    let text = text.repeat(copies);
    with_context(|context| {
        let (value, flags) = (Some(text.as_str()), Some(flags.as_str()));
        let Ok(is_found) = matches(context, value, pattern, flags) else { return };
        _ = tokenize(context, value, Some(pattern), flags);
        if let Ok(analysis) = analyze_string(context, value, pattern, flags) {
            assert_eq!(analysis.string_value(), text);
        }
        if let Ok(marked) = replace(context, value, pattern, Some(&Item::from("$0!$1")), flags) {
            assert_eq!(*marked != *text, is_found);
        }
    });
});
