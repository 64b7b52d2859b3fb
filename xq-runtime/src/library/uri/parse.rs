//! `fn:parse-uri`, which also makes sense of file names.

use std::borrow::Cow;

use xq_core::types::built_in::URI_STRUCTURE_RECORD;
use xq_core::uri;

use super::{Conventions, decode_from_uri, is_never_hierarchical, is_scheme};
use crate::error::{Result, error};
use crate::value::{Item, Map, Sequence, Text, excerpt};

pub fn parse_uri(value: Option<&str>, options: Option<&Map>) -> Result<Option<Map>> {
    let Some(original) = value else { return Ok(None) };
    let conventions = Conventions::read(options)?;
    let slashed = original.replace('\\', "/");
    let (rest, fragment) = split_off(&slashed, '#');
    let (rest, query) = split_off(rest, '?');
    let (written_scheme, rest) = match rest.split_once(':') {
        // One letter is a drive.
        Some((scheme, after)) if scheme.len() > 1 && uri::is_absolute(rest) => {
            (Some(scheme), after)
        }
        _ => (None, rest),
    };
    let Location { scheme, hierarchical, authority, path, filepath } =
        Location::new(written_scheme, rest, &conventions);
    let is_absolute = written_scheme.is_some() && fragment.is_none() && hierarchical != Some(false);
    let Authority { userinfo, host, port } = Authority::new(authority.unwrap_or_default())?;
    let path = Some(&*path).filter(|path| !path.is_empty());
    let segments = path.into_iter().flat_map(|path| path.split('/'));
    let fields: [Sequence; 14] = [
        original.into(),
        scheme.into(),
        is_absolute.then_some(true).into(),
        hierarchical.into(),
        authority.into(),
        userinfo.filter(|userinfo| conventions.keeps_userinfo(userinfo)).into(),
        host.into(),
        port.filter(|&port| conventions.keeps_port(scheme, port)).into(),
        path.into(),
        query.into(),
        fragment.map(decode).into(),
        segments.map(decode).collect(),
        query.map(parameters).into(),
        path.zip(filepath).map(|(path, start)| decode(&path[start..])).into(),
    ];
    Ok(Some(Map::record(&URI_STRUCTURE_RECORD, fields)))
}

/// What precedes the query.
struct Location<'a> {
    scheme: Option<&'a str>,
    hierarchical: Option<bool>,
    authority: Option<&'a str>,
    path: Cow<'a, str>,
    /// Where in the path the file's path starts, if it has one.
    filepath: Option<usize>,
}

impl<'a> Location<'a> {
    fn new(scheme: Option<&'a str>, rest: &'a str, conventions: &Conventions) -> Self {
        let names_a_file = match scheme {
            None => conventions.unc_path || starts_with_drive(rest.trim_start_matches('/')),
            Some(_) => is_scheme(scheme, "file"),
        };
        if names_a_file {
            return Self::file(scheme.unwrap_or("file"), rest, conventions);
        }
        let hierarchical = if is_never_hierarchical(scheme) {
            Some(false)
        } else {
            (!rest.is_empty()).then(|| rest.starts_with('/'))
        };
        let (authority, path) = match rest.strip_prefix("//") {
            Some(rest) if hierarchical == Some(true) && !rest.is_empty() => {
                rest.split_at(rest.find('/').unwrap_or(rest.len()))
            }
            _ => ("", rest),
        };
        let authority = Some(authority).filter(|authority| !authority.is_empty());
        let filepath = scheme.is_none().then_some(0);
        Self { scheme, hierarchical, authority, path: path.into(), filepath }
    }

    fn file(scheme: &'a str, rest: &'a str, conventions: &Conventions) -> Self {
        let bare = rest.trim_start_matches('/');
        let slashes = rest.len() - bare.len();
        let (path, start) = if starts_with_drive(bare) {
            (format!("/{}:{}", &bare[..1], &bare[2..]).into(), 1)
        } else {
            let kept = if conventions.unc_path && !bare.is_empty() { 2 } else { 1 };
            (rest[slashes.saturating_sub(kept)..].into(), 0)
        };
        let (scheme, hierarchical) = (Some(scheme), Some(true));
        Self { scheme, hierarchical, authority: None, path, filepath: Some(start) }
    }
}

struct Authority<'a> {
    userinfo: Option<&'a str>,
    host: Option<&'a str>,
    port: Option<i64>,
}

impl<'a> Authority<'a> {
    fn new(authority: &'a str) -> Result<Self> {
        let (userinfo, address) = match authority.split_once('@') {
            Some((userinfo, address)) => (Some(userinfo), address),
            None => (None, authority),
        };
        let is_bracketed = address.starts_with('[');
        let end =
            if is_bracketed { address.find(']').map(|end| end + 1) } else { address.find(':') };
        let (host, rest) = address.split_at(end.unwrap_or(address.len()));
        let port = rest.strip_prefix(':').filter(|port| !port.contains(':'));
        let is_whole = rest.is_empty() || port.is_some();
        if is_bracketed && (end.is_none() || !is_whole) {
            let authority = excerpt(authority);
            return Err(error!(FOUR0001, "no `]` ends the host in the authority {authority}"));
        }
        let host = Some(host).filter(|host| is_whole && !host.is_empty());
        Ok(Self { userinfo, host, port: host.and(port).and_then(|port| port.parse().ok()) })
    }
}

fn parameters(query: &str) -> Map {
    let mut positions = std::collections::HashMap::new();
    let mut entries = Vec::<(Text, Vec<Item>)>::new();
    for pair in query.replace('+', " ").split('&') {
        let (key, value) = pair.split_once('=').unwrap_or(("", pair));
        let position = *positions.entry(decode(key)).or_insert_with_key(|key| {
            entries.push((key.clone(), Vec::new()));
            entries.len() - 1
        });
        entries[position].1.push(decode(value).into());
    }
    let mut map = Map::new();
    entries.into_iter().for_each(|(key, values)| map.insert(key.into(), values.into()));
    map
}

fn decode(text: &str) -> Text {
    decode_from_uri(Some(text))
}

fn starts_with_drive(text: &str) -> bool {
    matches!(text.as_bytes(), [letter, b':' | b'|', ..] if letter.is_ascii_alphabetic())
}

/// An empty part counts as none.
fn split_off(text: &str, delimiter: char) -> (&str, Option<&str>) {
    let (before, after) = text.split_once(delimiter).unwrap_or((text, ""));
    (before, Some(after).filter(|after| !after.is_empty()))
}
