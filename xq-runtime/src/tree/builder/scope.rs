//! The namespace bindings in scope on the element that is being built.

use foldhash::HashMap;
use xq_core::characters::same;

use crate::value::Text;

#[derive(Default)]
pub(super) struct Scope {
    /// The declarations of the open elements, outermost first.
    bindings: Vec<Binding>,
    /// Where the innermost binding of the default namespace is.
    default: Option<usize>,
    /// Where each prefix's innermost binding is. Most trees have none, and then skip seeding it.
    innermost: Option<HashMap<Text, usize>>,
}

struct Binding {
    prefix: Text,
    /// Empty if the prefix is undeclared.
    uri: Text,
    declared_by: u32,
    /// The last element to need this binding, which therefore cannot bind the prefix otherwise.
    claimed_by: u32,
    shadowed: Option<usize>,
}

impl Scope {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    #[inline]
    fn position(&self, prefix: &str) -> Option<usize> {
        if prefix.is_empty() { self.default } else { self.innermost.as_ref()?.get(prefix).copied() }
    }

    fn set_position(&mut self, prefix: &Text, position: Option<usize>) {
        if prefix.is_empty() {
            self.default = position;
            return;
        }
        let innermost = self.innermost.get_or_insert_default();
        match position {
            Some(position) => innermost.insert(prefix.clone(), position),
            None => innermost.remove(prefix),
        };
    }

    /// The URI that `prefix` is bound to, or nothing.
    #[inline]
    pub(super) fn uri(&self, prefix: &str) -> &str {
        self.position(prefix).map_or("", |position| &self.bindings[position].uri)
    }

    /// The URI that `element` has itself bound `prefix` to.
    pub(super) fn claim(&self, element: u32, prefix: &str) -> Option<&str> {
        let binding = &self.bindings[self.position(prefix)?];
        (binding.claimed_by == element).then_some(&binding.uri)
    }

    /// Binds `prefix` on `element`, and says whether that takes a declaration.
    pub(super) fn bind(&mut self, element: u32, prefix: &str, uri: &str) -> bool {
        let shadowed = self.position(prefix);
        match shadowed.map(|position| &mut self.bindings[position]) {
            Some(binding) if same(&binding.uri, uri) => {
                binding.claimed_by = element;
                return false;
            }
            None if uri.is_empty() => return false,
            _ => {}
        }
        let (prefix, uri) = (Text::from(prefix), uri.into());
        self.set_position(&prefix, Some(self.bindings.len()));
        self.bindings.push(Binding {
            prefix,
            uri,
            declared_by: element,
            claimed_by: element,
            shadowed,
        });
        true
    }

    /// The prefixes that `element` has not asked for, among those declared from `outermost` down.
    pub(super) fn merely_inherited(&self, element: u32, outermost: u32) -> Vec<Text> {
        let inner = self.bindings.iter().enumerate().rev();
        let inner = inner.take_while(|(_, binding)| binding.declared_by >= outermost);
        let unclaimed = inner.filter(|&(position, binding)| {
            binding.claimed_by != element
                && !binding.uri.is_empty()
                && self.position(&binding.prefix) == Some(position)
        });
        unclaimed.map(|(_, binding)| binding.prefix.clone()).collect()
    }

    /// A prefix that is bound to `uri`, if one of the innermost bindings has it.
    pub(super) fn nearby_prefix(&self, uri: &str) -> Option<Text> {
        let mut nearby = self.bindings.iter().rev().take(32).map(|binding| &binding.prefix);
        nearby.find(|prefix| !prefix.is_empty() && self.uri(prefix) == uri).cloned()
    }

    /// Forgets what `element` declared.
    #[inline]
    pub(super) fn leave(&mut self, element: u32) {
        while let Some(binding) = self.bindings.pop_if(|binding| binding.declared_by == element) {
            self.set_position(&binding.prefix, binding.shadowed);
        }
    }
}
