//! What a run has read, so that asking again gives the same answer.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::hash::Hash;
use std::sync::Arc;

use foldhash::HashMap;

use super::Context;
use crate::error::Result;
use crate::library::xml::Parsing;
use crate::tree::Node;
use crate::value::Sequence;

/// The available documents, collections and environment variables of a run.
#[derive(Default)]
pub(crate) struct Available {
    pub(crate) documents: Stable<(String, Parsing), Node>,
    pub(crate) collections: Stable<Option<String>, Sequence>,
    pub(crate) uri_collections: Stable<Option<String>, Vec<String>>,
    variables: OnceCell<Arc<BTreeMap<String, String>>>,
}

/// The outcome of the first attempt for each key.
pub(crate) struct Stable<K, V>(RefCell<HashMap<K, Result<V>>>);

impl<K, V> Default for Stable<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone> Stable<K, V> {
    pub(crate) fn get_or_load(&self, key: K, load: impl FnOnce() -> Result<V>) -> Result<V> {
        if let Some(outcome) = self.0.borrow().get(&key) {
            return outcome.clone();
        }
        let outcome = load();
        self.0.borrow_mut().insert(key, outcome.clone());
        outcome
    }
}

impl Context<'_> {
    /// The environment variables, as they were when the run first asked.
    pub(crate) fn variables(&self) -> &BTreeMap<String, String> {
        self.available().variables.get_or_init(|| self.environment().variables())
    }
}
