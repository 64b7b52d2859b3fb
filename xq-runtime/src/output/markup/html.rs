//! What the HTML and XHTML methods know about elements and attributes.

use xq_core::characters::trim;
use xq_core::namespaces::XHTML;
use xq_core::serialization::Method;

use crate::error::Result;
use crate::output::escape::Escape;
use crate::output::rules::Rules;
use crate::tree::NodeRef;
use crate::value::Text;

/// The namespaces whose elements HTML5 wants without a prefix.
pub(super) const UNPREFIXED_NAMESPACES: [&str; 3] =
    [XHTML, "http://www.w3.org/2000/svg", "http://www.w3.org/1998/Math/MathML"];

/// An element's name in lower case, if the output method takes it for HTML.
pub(super) struct Name(Option<Text>);

impl Name {
    pub(super) const FOREIGN: Self = Self(None);
    pub(super) const META: Self = Self(Some(Text::inline("meta")));

    pub(super) fn of(element: NodeRef<'_>, rules: &Rules<'_>) -> Self {
        let name = || Text::from(element.local_name()).to_ascii_lowercase();
        Self(match (rules.method, element.namespace()) {
            (Method::Html, "") | (Method::Xhtml, XHTML) => Some(name()),
            (Method::Html, XHTML) if rules.html5 => Some(name()),
            (Method::Xhtml, "") if rules.html5 => {
                Some(name()).filter(|name| is_block(name) || is_phrasing(name))
            }
            _ => None,
        })
    }

    pub(super) fn is_html(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn is(&self, name: &str) -> bool {
        self.as_str() == name
    }

    fn as_str(&self) -> &str {
        self.0.as_deref().unwrap_or_default()
    }

    /// Whether the element is not meant to have content.
    pub(super) fn is_void(&self, html5: bool) -> bool {
        match self.as_str() {
            "area" | "base" | "br" | "col" | "embed" | "hr" | "img" | "input" | "link" | "meta"
            | "param" => true,
            "keygen" | "source" | "track" | "wbr" => html5,
            "basefont" | "frame" | "isindex" => !html5,
            _ => false,
        }
    }

    pub(super) fn has_raw_text(&self) -> bool {
        matches!(self.as_str(), "script" | "style")
    }

    pub(super) fn keeps_whitespace(&self) -> bool {
        self.has_raw_text() || matches!(self.as_str(), "pre" | "textarea" | "title")
    }

    pub(super) fn has_uri_in(&self, attribute: &str) -> bool {
        let elements: &[&str] = match Text::from(attribute).to_ascii_lowercase().as_str() {
            "action" => &["form"],
            "archive" | "classid" | "data" => &["object"],
            "background" => &["body"],
            "cite" => &["blockquote", "del", "ins", "q"],
            "codebase" => &["applet", "object"],
            "datasrc" => {
                &["button", "div", "input", "object", "select", "span", "table", "textarea"]
            }
            "for" => &["script"],
            "formaction" => &["button", "input"],
            "href" => &["a", "area", "base", "link"],
            "icon" => &["command"],
            "longdesc" => &["frame", "iframe", "img"],
            "manifest" => &["html"],
            "name" => &["a"],
            "poster" => &["video"],
            "profile" => &["head"],
            "src" => &[
                "audio", "embed", "frame", "iframe", "img", "input", "script", "source", "track",
                "video",
            ],
            "usemap" => &["img", "input", "object"],
            "value" => &["input"],
            _ => &[],
        };
        elements.contains(&self.as_str())
    }
}

/// Whether whitespace beside `element` could show on the page.
pub(super) fn is_inline(element: NodeRef<'_>, rules: &Rules<'_>) -> bool {
    match (Name::of(element, rules).0, rules.method) {
        (Some(name), Method::Html) => !is_block(&name),
        (Some(name), _) => is_phrasing(&name),
        (None, Method::Html | Method::Xhtml) => matches!(element.local_name(), "math" | "svg"),
        (None, _) => false,
    }
}

/// Whether `element` is a `meta` that declares the encoding.
pub(super) fn declares_encoding(element: NodeRef<'_>, rules: &Rules<'_>) -> bool {
    Name::of(element, rules).is("meta")
        && element.attributes().any(|attribute| {
            let is = |name| attribute.local_name().eq_ignore_ascii_case(name);
            let value = trim(attribute.leaf_text());
            is("charset") || (is("http-equiv") && value.eq_ignore_ascii_case("content-type"))
        })
}

/// Whether an attribute is written as its name alone.
#[rustfmt::skip]
pub(super) fn is_minimized(name: &str, value: &str) -> bool {
    name.eq_ignore_ascii_case(value) && matches!(&*name.to_ascii_lowercase(),
        "allowfullscreen" | "async" | "autofocus" | "autoplay" | "checked" | "compact" | "controls"
        | "declare" | "default" | "defer" | "disabled" | "formnovalidate" | "hidden" | "inert"
        | "ismap" | "itemscope" | "loop" | "multiple" | "muted" | "nohref" | "nomodule" | "noresize"
        | "noshade" | "novalidate" | "nowrap" | "open" | "playsinline" | "readonly" | "required"
        | "reversed" | "scoped" | "seamless" | "selected" | "typemustmatch")
}

/// Appends the text of a script or a style, in which no reference is recognized.
///
/// An end tag in it gets a backslash, which JavaScript, JSON and CSS ignore there, so that data
/// cannot end the element.
pub(super) fn write_raw(text: &str, escape: Escape, output: &mut String) -> Result<()> {
    escape.check_literal(text)?;
    for (index, part) in text.split("</").enumerate() {
        let starts_with = |name: &str| {
            part.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
        };
        if index > 0 {
            let would_end = starts_with("script") || starts_with("style");
            output.push_str(if would_end { "<\\/" } else { "</" });
        }
        output.push_str(part);
    }
    Ok(())
}

#[rustfmt::skip]
fn is_block(name: &str) -> bool {
    matches!(name,
        "address" | "article" | "aside" | "base" | "blockquote" | "body" | "caption" | "center"
        | "col" | "colgroup" | "dd" | "details" | "dialog" | "dir" | "div" | "dl" | "dt"
        | "fieldset" | "figcaption" | "figure" | "footer" | "form" | "frame" | "frameset" | "h1"
        | "h2" | "h3" | "h4" | "h5" | "h6" | "head" | "header" | "hgroup" | "hr" | "html"
        | "isindex" | "legend" | "li" | "link" | "main" | "menu" | "meta" | "nav" | "noframes"
        | "ol" | "optgroup" | "option" | "p" | "param" | "pre" | "search" | "section" | "source"
        | "style" | "summary" | "table" | "tbody" | "td" | "tfoot" | "th" | "thead" | "title"
        | "tr" | "track" | "ul")
}

#[rustfmt::skip]
fn is_phrasing(name: &str) -> bool {
    matches!(name,
        "a" | "abbr" | "acronym" | "applet" | "area" | "audio" | "b" | "basefont" | "bdi" | "bdo"
        | "big" | "br" | "button" | "canvas" | "cite" | "code" | "data" | "datalist" | "del"
        | "dfn" | "em" | "embed" | "font" | "i" | "iframe" | "img" | "input" | "ins" | "kbd"
        | "keygen" | "label" | "map" | "mark" | "math" | "meter" | "noscript" | "object"
        | "output" | "picture" | "progress" | "q" | "rp" | "rt" | "ruby" | "s" | "samp" | "script"
        | "select" | "slot" | "small" | "span" | "strike" | "strong" | "sub" | "sup" | "svg"
        | "template" | "textarea" | "time" | "tt" | "u" | "var" | "video" | "wbr")
}
