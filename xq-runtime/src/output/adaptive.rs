//! The adaptive output method, which writes any value much as a query would.

use std::fmt::Write;
use std::mem;

use xq_core::namespaces;
use xq_core::serialization::Method;

use super::Writer;
use crate::error::Result;
use crate::execution::with_stack;
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Atomic, Item, Sequence};

impl Writer<'_> {
    pub(super) fn adaptive_item(&mut self, item: &Item) -> Result<()> {
        match item {
            Item::Atomic(value) => self.adaptive_atomic(value),
            Item::Node(node) => self.adaptive_node(node.view()),
            Item::Array(array) => {
                self.adaptive_list(["[", "]"], array.iter(), Self::adaptive_value)
            }
            Item::Map(map) => self.adaptive_list(["{", "}"], map.iter(), Self::adaptive_entry),
            Item::Function(function) => {
                match function.name() {
                    Some(name) => self.adaptive_name(name.namespace, name.local),
                    None => self.sink.push("(anonymous-function)"),
                }
                let _ = write!(self.sink.text, "#{}", function.arity());
                Ok(())
            }
        }
    }

    fn adaptive_value(&mut self, value: &Sequence) -> Result<()> {
        match value.single() {
            Some(item) => self.adaptive_item(item),
            None => self.adaptive_list(["(", ")"], value.iter(), |writer, item| {
                writer.adaptive_item(&item)
            }),
        }
    }

    fn adaptive_entry(&mut self, (key, value): (&Atomic, &Sequence)) -> Result<()> {
        self.adaptive_atomic(key)?;
        self.sink.push(":");
        self.adaptive_value(value)
    }

    fn adaptive_list<T>(
        &mut self,
        [open, close]: [&str; 2],
        parts: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.sink.push(open);
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                self.sink.push(",");
            }
            with_stack(|| write(self, part))?;
            self.sink.relieve()?;
        }
        self.sink.push(close);
        Ok(())
    }

    fn adaptive_node(&mut self, node: NodeRef<'_>) -> Result<()> {
        match (node.kind(), node.jnode_key(), node.jnode_value()) {
            (_, Some(key), Some(value)) => {
                self.adaptive_list(["jnode(", ")"], [(key, value)], Self::adaptive_entry)
            }
            (_, None, Some(value)) => {
                self.adaptive_list(["jtree(", ")"], [value], Self::adaptive_value)
            }
            (NodeKind::Attribute | NodeKind::Namespace, ..) => self.property(node),
            _ => {
                let outer = mem::take(&mut self.markup);
                if self.rules.method == Method::Adaptive {
                    self.start_document();
                }
                self.outer_node(node)?;
                self.markup = outer;
                Ok(())
            }
        }
    }

    fn adaptive_atomic(&mut self, value: &Atomic) -> Result<()> {
        let output = &mut self.sink.text;
        match value {
            Atomic::Untyped(text) | Atomic::String(text, _) | Atomic::AnyUri(text) => {
                let literal = ["\"", &text.replace("\"", "\"\""), "\""].concat();
                self.rules.expansion.write_unescaped(&literal, output)?;
            }
            Atomic::Boolean(value) => _ = write!(output, "{value}()"),
            Atomic::QName(name) if name.namespace().is_empty() => _ = write!(output, "#{name}"),
            Atomic::QName(name) => {
                output.push('#');
                self.adaptive_name(name.namespace(), name.local_name());
            }
            _ if value.is_numeric() => _ = value.write(output),
            _ => _ = write!(output, "{}(\"{value}\")", value.annotation().primitive()),
        }
        Ok(())
    }

    fn adaptive_name(&mut self, namespace: &str, local: &str) {
        let prefix = match namespace {
            namespaces::ARRAY => "array:",
            namespaces::FN => "fn:",
            namespaces::MAP => "map:",
            namespaces::MATH => "math:",
            namespaces::XS => "xs:",
            _ => return self.sink.text.extend(["Q{", namespace, "}", local]),
        };
        self.sink.text.extend([prefix, local]);
    }
}
