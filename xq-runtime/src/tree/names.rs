//! The names of one tree, each stored once.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use hashbrown::HashTable;

use crate::value::{QName, Text};

/// Up to this many names are searched one by one, which spares a small tree the hash table.
const FEW: usize = 8;
/// Beyond this many names, searching them all may cost more than the step that it would speed up.
const MANY: usize = 256;

/// A prefix, namespace and local name, as the tree that interned them numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NameId(pub(super) u32);

/// How an expanded name occurs in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spellings {
    None,
    One(NameId),
    /// It may occur with more than one prefix.
    Several,
}

#[derive(Default)]
pub(super) struct NameTable {
    names: Vec<QName>,
    index: Option<Box<Index>>,
}

#[derive(Default)]
struct Index {
    hasher: RandomState,
    /// The first spelling of each expanded name.
    first: HashTable<NameId>,
    /// The other spellings, by the first one and their prefix.
    others: HashMap<(NameId, Text), NameId>,
    respelled: HashSet<NameId>,
}

impl NameTable {
    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub(super) fn get(&self, id: NameId) -> Option<&QName> {
        self.names.get(id.0 as usize)
    }

    pub(super) fn spellings(&self, namespace: &str, local: &str) -> Spellings {
        let Some(index) = &self.index else {
            return self.search(|name| is_named(name, namespace, local));
        };
        match index.first_spelling(&self.names, namespace, local) {
            None => Spellings::None,
            Some(id) if index.respelled.contains(&id) => Spellings::Several,
            Some(id) => Spellings::One(id),
        }
    }

    /// The names that `*:local` matches.
    pub(super) fn spellings_in_any_namespace(&self, local: &str) -> Spellings {
        if self.len() > MANY {
            return Spellings::Several;
        }
        self.search(|name| same(name.local_name(), local))
    }

    fn search(&self, is_wanted: impl Fn(&QName) -> bool) -> Spellings {
        let mut found = self.ids().filter(|(_, name)| is_wanted(name));
        match (found.next(), found.next()) {
            (None, _) => Spellings::None,
            (Some((id, _)), None) => Spellings::One(id),
            _ => Spellings::Several,
        }
    }

    #[inline]
    pub(super) fn find(&self, prefix: &str, namespace: &str, local: &str) -> Option<NameId> {
        let Some(index) = &self.index else {
            let mut ids = self.ids();
            let found = ids
                .find(|(_, name)| is_named(name, namespace, local) && same(name.prefix(), prefix));
            return found.map(|(id, _)| id);
        };
        let first = index.first_spelling(&self.names, namespace, local)?;
        if same(self.get(first)?.prefix(), prefix) {
            return Some(first);
        }
        index.others.get(&(first, prefix.into())).copied()
    }

    #[inline]
    pub(super) fn intern(&mut self, name: &QName) -> NameId {
        self.find(name.prefix(), name.namespace(), name.local_name())
            .unwrap_or_else(|| self.add(name.clone()))
    }

    /// Adds a name that [`find`](Self::find) did not find.
    pub(super) fn add(&mut self, name: QName) -> NameId {
        let id = NameId(self.names.len() as u32);
        self.names.push(name);
        if let Some(index) = &mut self.index {
            index.add(&self.names, id);
        } else if self.names.len() > FEW {
            self.names.reserve(4 * FEW);
            let mut index = Index { first: HashTable::with_capacity(6 * FEW), ..Index::default() };
            self.ids().for_each(|(id, _)| index.add(&self.names, id));
            self.index = Some(Box::new(index));
        }
        id
    }

    fn ids(&self) -> impl Iterator<Item = (NameId, &QName)> {
        self.names.iter().enumerate().map(|(id, name)| (NameId(id as u32), name))
    }
}

impl Index {
    #[inline]
    fn first_spelling(&self, names: &[QName], namespace: &str, local: &str) -> Option<NameId> {
        let is_wanted = |id: &NameId| {
            names.get(id.0 as usize).is_some_and(|name| is_named(name, namespace, local))
        };
        self.first.find(hash(&self.hasher, namespace, local), is_wanted).copied()
    }

    fn add(&mut self, names: &[QName], id: NameId) {
        let Some(name) = names.get(id.0 as usize) else { return };
        if let Some(first) = self.first_spelling(names, name.namespace(), name.local_name()) {
            self.others.insert((first, name.prefix().into()), id);
            self.respelled.insert(first);
            return;
        }
        let hash_of = |id: &NameId| {
            let name = names.get(id.0 as usize);
            name.map_or(0, |name| hash(&self.hasher, name.namespace(), name.local_name()))
        };
        self.first.insert_unique(hash_of(&id), id, hash_of);
    }
}

#[inline]
fn hash(hasher: &RandomState, namespace: &str, local: &str) -> u64 {
    let mut hasher = hasher.build_hasher();
    hasher.write(local.as_bytes());
    if !namespace.is_empty() {
        hasher.write(namespace.as_bytes());
    }
    hasher.finish()
}

#[inline]
fn is_named(name: &QName, namespace: &str, local: &str) -> bool {
    same(name.local_name(), local) && same(name.namespace(), namespace)
}

/// `==`, without a call for the usual cases: no prefix, no namespace, or one static name twice.
#[inline]
fn same(left: &str, right: &str) -> bool {
    left.len() == right.len()
        && (left.is_empty() || left.as_ptr() == right.as_ptr() || left == right)
}
