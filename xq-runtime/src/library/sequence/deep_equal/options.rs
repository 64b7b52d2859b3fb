//! The options of `fn:deep-equal`.

use xq_core::StaticContext;
use xq_core::types::{AtomicType, FunctionType, ItemType, SequenceType};

use crate::collation::Collation;
use crate::error::{Result, error};
use crate::library::options::Options;
use crate::value::{Atomic, Function, Item, Map, QName, Text};

/// These concern only nodes that a schema has validated.
const WITHOUT_EFFECT: [&str; 3] = ["nilled-property", "type-variety", "typed-values"];
const NAMES: SequenceType = SequenceType::many(ItemType::Atomic(AtomicType::QName));
const ITEM: SequenceType = SequenceType::one(ItemType::Item);
const ITEMS_EQUAL: SequenceType = SequenceType::one(ItemType::Function(Some(&FunctionType {
    parameters: &[ITEM, ITEM],
    result: SequenceType::optional(ItemType::Atomic(AtomicType::Boolean)),
})));

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Whitespace {
    Preserve,
    Strip,
    Normalize,
}

macro_rules! rules {
    ($($flag:ident $name:literal,)*) => {
        /// What counts when values are compared.
        pub(super) struct Rules {
            pub(super) collation: Collation,
            pub(super) items_equal: Option<Function>,
            pub(super) normalization_form: Option<Text>,
            pub(super) unordered: bool,
            pub(super) unordered_elements: Vec<QName>,
            pub(super) whitespace: Whitespace,
            $(pub(super) $flag: bool,)*
        }

        const KNOWN: &[&str] = &[
            $($name,)* "collation", "items-equal", "nilled-property", "normalization-form",
            "ordered", "type-variety", "typed-values", "unordered-elements", "whitespace",
        ];

        impl Rules {
            pub(super) fn new(collation: Collation) -> Self {
                Self {
                    collation,
                    items_equal: None,
                    normalization_form: None,
                    unordered: false,
                    unordered_elements: Vec::new(),
                    whitespace: Whitespace::Preserve,
                    $($flag: false,)*
                }
            }

            fn read_flags(&mut self, options: Options<'_>) -> Result<()> {
                $(self.$flag = options.boolean($name)?.unwrap_or(false);)*
                Ok(())
            }
        }
    };
}

rules! {
    base_uri "base-uri",
    comments "comments",
    debug "debug",
    id_property "id-property",
    idrefs_property "idrefs-property",
    ignore_empty_entries "ignore-empty-entries",
    in_scope_namespaces "in-scope-namespaces",
    map_order "map-order",
    namespace_prefixes "namespace-prefixes",
    processing_instructions "processing-instructions",
    timezones "timezones",
    type_annotations "type-annotations",
}

impl Rules {
    /// Reads a collation URI or an options map.
    pub(super) fn read(options: Option<&Item>, static_context: &StaticContext) -> Result<Self> {
        match options {
            Some(Item::Map(map)) if !map.is_empty() => Self::from_map(map, static_context),
            _ => {
                let uri = options.and_then(|uri| uri.as_atomic()?.as_str());
                Collation::resolve(uri, static_context).map(Self::new)
            }
        }
    }

    fn from_map(map: &Map, static_context: &StaticContext) -> Result<Self> {
        let options = Options::new(Some(map), KNOWN)?;
        let uri = options.optional_string("collation")?;
        let mut rules = Self::new(Collation::resolve(uri.as_deref(), static_context)?);
        rules.read_flags(options)?;
        WITHOUT_EFFECT.iter().try_for_each(|name| options.boolean(name).map(drop))?;
        rules.items_equal = options.function("items-equal", &ITEMS_EQUAL)?;
        rules.normalization_form =
            options.string("normalization-form")?.filter(|it| !it.is_empty());
        if let Some(form) = &rules.normalization_form {
            normalize("", form)?;
        }
        rules.unordered = options.boolean("ordered")? == Some(false);
        for name in options.value("unordered-elements", &NAMES)?.unwrap_or_default() {
            if let Item::Atomic(Atomic::QName(name)) = name {
                rules.unordered_elements.push(name);
            }
        }
        rules.whitespace =
            match options.choice("whitespace", &["preserve", "strip", "normalize"])? {
                Some("strip") => Whitespace::Strip,
                Some("normalize") => Whitespace::Normalize,
                _ => Whitespace::Preserve,
            };
        Ok(rules)
    }
}

#[cfg(feature = "unicode")]
pub(super) fn normalize(text: &str, form: &str) -> Result<String> {
    crate::library::unicode::normalize_unicode(Some(text), Some(form)).map(String::from).map_err(
        |error| error!(XPTY0004, "in the option \"normalization-form\", {}", error.message()),
    )
}

#[cfg(not(feature = "unicode"))]
pub(super) fn normalize(_text: &str, form: &str) -> Result<String> {
    Err(error!(FOCH0003, "the normalization form {form} needs the feature `unicode`"))
}
