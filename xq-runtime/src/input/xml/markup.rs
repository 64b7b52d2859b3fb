//! The markup that is the same inside and outside a DTD.

use xq_core::characters::is_whitespace;

use super::cursor::Cursor;
use super::fault::{Checked, fault};

/// Checks the text between `<!--` and `-->`.
pub(super) fn check_comment(content: &str) -> Checked {
    let last_hyphen = content.strip_suffix('-').map(str::len);
    match content.find("--").or(last_hyphen) {
        Some(offset) => Err(fault!(&content[offset..], "`--` is not allowed in a comment")),
        None => Ok(()),
    }
}

/// Splits the text between `<?` and `?>` into target and value.
pub(super) fn instruction(content: &str) -> Checked<(&str, &str)> {
    let mut cursor = Cursor(content);
    let target = cursor.ncname()?;
    if target.eq_ignore_ascii_case("xml") {
        return Err(fault!(
            target,
            "`<?{target}` is allowed only at the very start, in lower case"
        ));
    }
    if !cursor.0.is_empty() {
        cursor.space()?;
    }
    Ok((target, cursor.0))
}

/// Whether `text` starts with an XML declaration or a text declaration.
pub(super) fn has_declaration(text: &str) -> bool {
    text.strip_prefix("<?xml").is_some_and(|rest| rest.starts_with(is_whitespace))
}

/// Skips the declaration, if there is one, and tells whether it says `standalone="yes"`.
///
/// That of a document needs a version; that of an external entity needs an encoding.
pub(super) fn declaration(cursor: &mut Cursor<'_>, is_document: bool) -> Checked<bool> {
    if !has_declaration(cursor.0) {
        return Ok(false);
    }
    cursor.expect("<?xml")?;
    pseudo_attribute(cursor, "version", is_document, |version| {
        let minor = version.strip_prefix("1.").unwrap_or_default();
        !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
    })?;
    pseudo_attribute(cursor, "encoding", !is_document, |name| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    })?;
    let is_standalone = is_document
        && pseudo_attribute(cursor, "standalone", false, |value| matches!(value, "yes" | "no"))?
            == Some("yes");
    cursor.skip_space();
    cursor.expect("?>")?;
    Ok(is_standalone)
}

fn pseudo_attribute<'a>(
    cursor: &mut Cursor<'a>,
    name: &str,
    is_required: bool,
    is_valid: fn(&str) -> bool,
) -> Checked<Option<&'a str>> {
    let mut ahead = *cursor;
    if !(ahead.skip_space() && ahead.eat(name)) {
        return if is_required { Err(ahead.expected(&format!("`{name}`"))) } else { Ok(None) };
    }
    ahead.skip_space();
    ahead.expect("=")?;
    ahead.skip_space();
    let value = ahead.quoted()?;
    if !is_valid(value) {
        return Err(fault!(value, "{value:?} is not a valid value of `{name}`"));
    }
    *cursor = ahead;
    Ok(Some(value))
}
