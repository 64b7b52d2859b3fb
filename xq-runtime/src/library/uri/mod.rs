//! Functions on URIs.

mod build;
mod escape;
mod parse;

use xq_core::{StaticContext, uri};

pub use self::build::build_uri;
pub use self::escape::{decode_from_uri, encode_for_uri, escape_html_uri, iri_to_uri};
pub use self::parse::parse_uri;
use super::options::Options;
use crate::error::{Result, error};
use crate::value::{Atomic, Map, excerpt};

const DEFAULT_PORTS: [(&str, i64); 4] = [("ftp", 21), ("http", 80), ("https", 443), ("ssh", 22)];
const NON_HIERARCHICAL_SCHEMES: [&str; 7] = ["data", "jar", "mailto", "news", "tag", "tel", "urn"];

pub fn resolve_uri(
    static_context: &StaticContext,
    reference: Option<&str>,
    base: Option<&str>,
) -> Result<Option<Atomic>> {
    let Some(reference) = reference else { return Ok(None) };
    if !uri::is_valid(reference) {
        return Err(error!(FORG0002, "{} is not a URI reference", excerpt(reference)));
    }
    if uri::is_absolute(reference) {
        return Ok(Some(Atomic::AnyUri(reference.into())));
    }
    let base = base.or(static_context.base_uri).ok_or_else(|| {
        error!(FONS0005, "there is no base URI to resolve {} against", excerpt(reference))
    })?;
    let parts = uri::Components::split(base);
    let is_hierarchical = parts.authority.is_some() || parts.path.starts_with('/');
    if parts.scheme.is_none() || !is_hierarchical || !uri::is_valid(base) {
        return Err(error!(FORG0002, "{} is not an absolute, hierarchical URI", excerpt(base)));
    }
    Ok(Some(Atomic::AnyUri(uri::resolve(reference, base).into())))
}

/// The options that `fn:parse-uri` and `fn:build-uri` share.
struct Conventions {
    allows_passwords: bool,
    omits_default_ports: bool,
    unc_path: bool,
}

impl Conventions {
    fn read(options: Option<&Map>) -> Result<Self> {
        let names = ["allow-deprecated-features", "omit-default-ports", "unc-path"];
        let options = Options::new(options, &names)?;
        let is_on = |name| options.boolean(name).map(|on| on == Some(true));
        Ok(Self {
            allows_passwords: is_on("allow-deprecated-features")?,
            omits_default_ports: is_on("omit-default-ports")?,
            unc_path: is_on("unc-path")?,
        })
    }

    fn keeps_userinfo(&self, userinfo: &str) -> bool {
        self.allows_passwords
            || userinfo.split_once(':').is_none_or(|(_, secret)| secret.is_empty())
    }

    fn keeps_port(&self, scheme: Option<&str>, port: i64) -> bool {
        let is_default = |&(name, default)| port == default && is_scheme(scheme, name);
        !(self.omits_default_ports && DEFAULT_PORTS.iter().any(is_default))
    }
}

fn is_scheme(scheme: Option<&str>, name: &str) -> bool {
    scheme.is_some_and(|scheme| scheme.eq_ignore_ascii_case(name))
}

fn is_never_hierarchical(scheme: Option<&str>) -> bool {
    NON_HIERARCHICAL_SCHEMES.iter().any(|name| is_scheme(scheme, name))
}
