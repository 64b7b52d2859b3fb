//! Decimal format declarations.

use std::collections::HashSet;

use xq_core::picture::Symbols;
use xq_core::{Code, DecimalFormat};

use crate::resolve::Resolver;
use crate::syntax::ast::{Setting, Text};
use crate::{Options, Span, intern, syntax};

impl Resolver<'_> {
    pub(super) fn decimal_formats(&mut self, settings: &[(Setting, Span)]) -> Vec<DecimalFormat> {
        let mut formats: Vec<DecimalFormat> = Vec::new();
        for (setting, span) in settings {
            let Setting::DecimalFormat { name, properties } = setting else { continue };
            let name = name.map(|name| self.expand(&name, ""));
            if formats.iter().any(|earlier| earlier.name == name) {
                self.error(Code::XQST0111, *span, "this decimal format is declared twice");
            }
            self.check_properties(properties, *span);
            let properties = properties.iter().map(|(name, value)| (name.value, value.value));
            formats.push(DecimalFormat { name, properties: intern::slice(properties) });
        }
        formats
    }

    fn check_properties(&mut self, properties: &[(Text, Text)], span: Span) {
        let (mut symbols, mut seen) = (Symbols::DEFAULT, HashSet::new());
        for (name, value) in properties {
            if !seen.insert(name.value) {
                let message = format!("the property {} is set twice", name.value);
                self.error(Code::XQST0114, name.span, message);
            } else if let Err(invalid) = symbols.set(name.value, value.value) {
                self.error(Code::XQST0097, value.span, invalid.message);
            }
        }
        if let Err(invalid) = symbols.check_distinct() {
            self.error(Code::XQST0098, span, invalid.message);
        }
    }

    /// The decimal formats of the options. Those of the prolog come before them, and so win.
    pub(super) fn host_formats(&mut self, options: &Options) -> Vec<DecimalFormat> {
        let text = |value: &str| Text { value: intern::text(value), span: Span::default() };
        let formats = options.decimal_formats.iter().filter_map(|format| {
            let name = match &format.name {
                Some(name) => {
                    Some(self.host_text(name, syntax::name, |this, it| this.expand(it, ""))?)
                }
                None => None,
            };
            let properties: Vec<_> =
                format.properties.iter().map(|(name, value)| (text(name), text(value))).collect();
            self.check_properties(&properties, Span::default());
            let properties = properties.iter().map(|(name, value)| (name.value, value.value));
            Some(DecimalFormat { name, properties: intern::slice(properties) })
        });
        formats.collect()
    }
}
