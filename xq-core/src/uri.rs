//! URI references, after RFC 3986 but lenient: `xs:anyURI` admits any string.

use std::fmt;
use std::path::{Path, PathBuf};

/// The five components of a URI reference, each without its delimiter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Components<'a> {
    /// What precedes the first `:`, if that has the form of a scheme.
    pub scheme: Option<&'a str>,
    /// What follows `//`, up to the path.
    pub authority: Option<&'a str>,
    /// The path, which may be empty.
    pub path: &'a str,
    /// What follows `?`, up to the fragment.
    pub query: Option<&'a str>,
    /// What follows `#`.
    pub fragment: Option<&'a str>,
}

impl<'a> Components<'a> {
    /// Splits any string at its delimiters.
    pub fn split(reference: &'a str) -> Self {
        let (rest, fragment) = split_off(reference, '#');
        let (rest, query) = split_off(rest, '?');
        let (scheme, rest) = match rest.split_once(':') {
            Some((scheme, rest)) if is_scheme(scheme) => (Some(scheme), rest),
            _ => (None, rest),
        };
        let (authority, path) = match rest.strip_prefix("//") {
            Some(rest) => {
                let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
                (Some(authority), path)
            }
            None => (None, rest),
        };
        Self { scheme, authority, path, query, fragment }
    }
}

impl fmt::Display for Components<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            ("", self.scheme, ":"),
            ("//", self.authority, ""),
            ("", Some(self.path), ""),
            ("?", self.query, ""),
            ("#", self.fragment, ""),
        ];
        parts.into_iter().try_for_each(|(before, part, after)| {
            part.map_or(Ok(()), |part| write!(formatter, "{before}{part}{after}"))
        })
    }
}

/// Whether `reference` starts with a scheme.
pub fn is_absolute(reference: &str) -> bool {
    reference.split_once(':').is_some_and(|(scheme, _)| is_scheme(scheme))
}

/// Whether `reference` is free of the faults that escaping could not mend: a `%` without two
/// hexadecimal digits, a second `#`, or a `:` that ends something other than a scheme.
pub fn is_valid(reference: &str) -> bool {
    let Components { scheme, authority, path, fragment, .. } = Components::split(reference);
    let starts_with_hex = |text: &str| {
        text.as_bytes().get(..2).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit))
    };
    let first_segment = path.split('/').next().unwrap_or_default();
    reference.split('%').skip(1).all(starts_with_hex)
        && !fragment.is_some_and(|fragment| fragment.contains('#'))
        && (scheme.is_some() || authority.is_some() || !first_segment.contains(':'))
}

/// Resolves `reference` against `base`. An absolute reference is returned as it is, and the result
/// is relative only if both are.
pub fn resolve(reference: &str, base: &str) -> String {
    let relative = Components::split(reference);
    if relative.scheme.is_some() {
        return reference.to_owned();
    }
    let base = Components::split(base);
    let mut query = relative.query;
    let path = if relative.authority.is_some() || relative.path.starts_with('/') {
        remove_dot_segments(relative.path)
    } else if relative.path.is_empty() {
        query = query.or(base.query);
        base.path.to_owned()
    } else {
        let directory = match base.path.rfind('/') {
            Some(slash) => &base.path[..=slash],
            None if base.authority.is_some() => "/",
            None => "",
        };
        remove_dot_segments(&format!("{directory}{}", relative.path))
    };
    let authority = relative.authority.or(base.authority);
    Components { scheme: base.scheme, authority, path: &path, query, ..relative }.to_string()
}

/// Percent-encodes each character of `text` unless `is_kept` holds for its first byte.
pub fn escape(text: &str, is_kept: impl Fn(u8) -> bool) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        let mut buffer = [0; 4];
        let bytes = character.encode_utf8(&mut buffer).as_bytes();
        if is_kept(bytes[0]) {
            escaped.push(character);
        } else {
            bytes.iter().for_each(|&byte| push_escape(&mut escaped, byte));
        }
    }
    escaped
}

fn push_escape(text: &mut String, byte: u8) {
    let digit = |half: u8| char::from(b"0123456789ABCDEF"[usize::from(half)]);
    text.extend(['%', digit(byte >> 4), digit(byte & 15)]);
}

/// The `file:` URI of `path`, which is taken from the current directory if it is relative.
pub fn from_path(path: &Path) -> String {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let bytes = absolute.as_os_str().as_encoded_bytes();
    let mut escaped = String::from(if bytes.starts_with(b"/") { "" } else { "/" });
    for &byte in bytes {
        match byte {
            b'\\' if cfg!(windows) => escaped.push('/'),
            _ if byte.is_ascii_alphanumeric() || b"/-._~:@!$&'()*+,;=".contains(&byte) => {
                escaped.push(char::from(byte));
            }
            _ => push_escape(&mut escaped, byte),
        }
    }
    format!("file://{}", remove_dot_segments(&escaped))
}

/// The local file that a `file:` URI or a relative reference names.
pub fn to_path(reference: &str) -> Option<PathBuf> {
    let Components { scheme, authority, path, .. } = Components::split(reference);
    let is_local = scheme.is_none_or(|scheme| scheme.eq_ignore_ascii_case("file"))
        && authority.is_none_or(|host| host.is_empty() || host.eq_ignore_ascii_case("localhost"));
    let mut pieces = path.split('%');
    let mut bytes = Vec::from(pieces.next()?);
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend_from_slice(rest.as_bytes());
    }
    path_from_bytes(bytes).filter(|_| is_local)
}

#[cfg(unix)]
fn path_from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    Some(std::ffi::OsString::from_vec(bytes).into())
}

#[cfg(not(unix))]
fn path_from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(bytes).ok()?.replace('\\', "/");
    let with_drive = path.strip_prefix('/').filter(|rest| rest.get(1..2) == Some(":"));
    // Two slashes would name a share on another machine.
    (!path.starts_with("//")).then(|| with_drive.unwrap_or(&path).into())
}

/// A relative path keeps the `..` segments that have nothing to remove.
fn remove_dot_segments(path: &str) -> String {
    let (root, path) = path.split_at(usize::from(path.starts_with('/')));
    let mut kept = Vec::new();
    for segment in path.split('/') {
        match segment {
            "." => {}
            ".." if kept.last().is_some_and(|last| *last != "..") => drop(kept.pop()),
            ".." if !root.is_empty() => {}
            _ => kept.push(segment),
        }
    }
    if matches!(path.rsplit('/').next(), Some("." | "..")) {
        kept.push("");
    }
    format!("{root}{}", kept.join("/"))
}

fn is_scheme(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
}

fn split_off(text: &str, delimiter: char) -> (&str, Option<&str>) {
    text.split_once(delimiter).map_or((text, None), |(before, after)| (before, Some(after)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resolves_each_kind_of_reference() {
        for (reference, expected) in [
            ("", "https://host/one/two.xml?q"),
            ("#top", "https://host/one/two.xml?q#top"),
            ("?r", "https://host/one/two.xml?r"),
            ("three é.xml", "https://host/one/three é.xml"),
            (".", "https://host/one/"),
            ("a/..", "https://host/one/"),
            ("../../../a", "https://host/a"),
            ("/a/./b//c", "https://host/a/b//c"),
            ("//other", "https://other"),
            ("urn:a/../b", "urn:a/../b"),
        ] {
            assert_eq!(resolve(reference, "https://host/one/two.xml?q#f"), expected);
        }
        assert_eq!(resolve("a", "https://host"), "https://host/a");
        assert_eq!(resolve("../../a", "one/two"), "../a");
    }

    #[test]
    #[cfg(unix)]
    fn paths_survive_the_trip_through_a_uri() {
        let path = Path::new("/data/50% é #1.xml");
        assert_eq!(from_path(path), "file:///data/50%25%20%C3%A9%20%231.xml");
        assert_eq!(to_path(&from_path(path)).as_deref(), Some(path));
        assert_eq!(to_path("file://elsewhere/a"), None);
        assert_eq!(to_path("urn:a"), None);
    }

    #[test]
    fn only_what_escaping_cannot_mend_is_invalid() {
        assert!(["", "a b", "a/b:c", "%4A", "x:y#z"].into_iter().all(is_valid));
        assert!(!["%", "%4", "%é", ":a", "1:a", "a#b#c"].into_iter().any(is_valid));
    }
}
