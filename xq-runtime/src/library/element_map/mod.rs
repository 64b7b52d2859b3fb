//! Converting elements to maps and back.

mod analysis;
mod from_map;
mod plan;
mod to_map;

pub use analysis::element_to_map_plan;
pub use from_map::map_to_element;
use plan::Plan;
pub use to_map::element_to_map;

use super::options::Options;
use crate::error::Result;
use crate::value::{Map, Text};

/// The options, which are the same in both directions.
struct Conversion {
    plan: Plan,
    attribute_marker: Text,
    content_key: Text,
    name_format: NameFormat,
}

#[derive(Clone, Copy, PartialEq)]
enum NameFormat {
    /// The namespace is written where it differs from the parent's.
    Default,
    Expanded,
    Lexical,
    Local,
}

impl Conversion {
    fn new(options: Option<&Map>) -> Result<Self> {
        let options =
            Options::new(options, &["plan", "attribute-marker", "content-key", "name-format"])?;
        let name_format =
            match options.choice("name-format", &["default", "eqname", "lexical", "local"])? {
                Some("eqname") => NameFormat::Expanded,
                Some("lexical") => NameFormat::Lexical,
                Some("local") => NameFormat::Local,
                _ => NameFormat::Default,
            };
        Ok(Self {
            plan: options.raw("plan").map(Plan::read).transpose()?.unwrap_or_default(),
            attribute_marker: options.string("attribute-marker")?.unwrap_or("@".into()),
            content_key: options.string("content-key")?.unwrap_or("#content".into()),
            name_format,
        })
    }
}
