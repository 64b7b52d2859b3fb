//! `fn:build-uri`.

use xq_core::uri::escape;

use super::{Conventions, is_never_hierarchical, is_scheme};
use crate::error::Result;
use crate::value::{Atomic, Item, Map, Sequence, Text, TextBuilder};

pub fn build_uri(parts: &Map, options: Option<&Map>) -> Result<Text> {
    let conventions = Conventions::read(options)?;
    let parts = Parts(parts);
    let scheme = parts.text("scheme");
    let is_hierarchical = !is_never_hierarchical(scheme)
        && parts.atomic("hierarchical").and_then(Atomic::as_boolean) != Some(false);
    let authority = parts.authority(&conventions);
    let mut path = parts.path(is_hierarchical);
    let mut uri = TextBuilder::new();
    if let Some(scheme) = scheme {
        uri.push(scheme);
        uri.push(if is_hierarchical { "://" } else { ":" });
        if conventions.unc_path && is_scheme(Some(scheme), "file") {
            uri.push("//");
            // A UNC name that was parsed has its server in the path, after slashes of its own.
            if authority.is_empty() {
                path = path.trim_start_matches('/').to_owned();
            }
        }
    } else if is_hierarchical && !authority.is_empty() {
        uri.push("//");
    }
    uri.push(&authority);
    uri.push(&path);
    if let Some(query) = parts.query() {
        uri.push("?");
        uri.push(&query);
    }
    if let Some(fragment) = parts.text("fragment") {
        uri.push("#");
        uri.push(&protect(fragment, b""));
    }
    Ok(uri.finish())
}

/// A `uri-structure-record`.
struct Parts<'a>(&'a Map);

impl<'a> Parts<'a> {
    fn authority(&self, conventions: &Conventions) -> String {
        let userinfo = self.text("userinfo").filter(|text| conventions.keeps_userinfo(text));
        let port = self.atomic("port").and_then(Atomic::as_integer);
        let port = port.filter(|&port| conventions.keeps_port(self.text("scheme"), port));
        match (userinfo, self.text("host"), port) {
            (None, None, None) => self.text("authority").unwrap_or_default().to_owned(),
            (_, host, _) => {
                let userinfo = userinfo.map(|text| format!("{text}@")).unwrap_or_default();
                let port = port.map(|port| format!(":{port}")).unwrap_or_default();
                format!("{userinfo}{}{port}", host.unwrap_or_default())
            }
        }
    }

    fn path(&self, is_hierarchical: bool) -> String {
        let Some(segments) = self.0.get_str("path-segments").filter(|all| !all.is_empty()) else {
            return self.text("path").unwrap_or_default().to_owned();
        };
        let encode = |text| if is_hierarchical { protect(text, b"/?") } else { text.to_owned() };
        texts(segments).map(encode).collect::<Vec<_>>().join("/")
    }

    fn query(&self) -> Option<String> {
        let Some(parameters) = self.item("query-parameters").and_then(Item::as_map) else {
            return self.text("query").map(str::to_owned);
        };
        let mut pairs = Vec::new();
        for (key, values) in parameters.iter() {
            let key = protect(&key.text(), b"=&+");
            let equals = if key.is_empty() { "" } else { "=" };
            pairs.extend(
                texts(values).map(|value| format!("{key}{equals}{}", protect(value, b"=&+"))),
            );
        }
        (!pairs.is_empty()).then(|| pairs.join("&"))
    }

    fn item(&self, field: &str) -> Option<&'a Item> {
        self.0.get_str(field)?.single()
    }

    fn atomic(&self, field: &str) -> Option<&'a Atomic> {
        self.item(field)?.as_atomic()
    }

    fn text(&self, field: &str) -> Option<&'a str> {
        self.atomic(field)?.as_str().filter(|text| !text.is_empty())
    }
}

fn texts(values: &Sequence) -> impl Iterator<Item = &str> {
    values.stored().iter().filter_map(|value| value.as_atomic()?.as_str())
}

/// Escapes what no component may hold, and the `delimiters` of this one.
fn protect(text: &str, delimiters: &[u8]) -> String {
    escape(text, |byte| byte > b' ' && !b"%#[]".contains(&byte) && !delimiters.contains(&byte))
}
