//! The names of one tree, each stored once.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use hashbrown::HashTable;
use xq_core::characters::same;

use crate::value::{QName, Text};

/// Up to this many names are always searched one by one.
const FEW: usize = 8;
/// More names get a hash table after so many searches, which spares a small tree its cost.
const SEARCHES: usize = 40;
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
    searches: usize,
}

#[derive(Default)]
struct Index {
    hasher: RandomState,
    /// The first spelling of each expanded name.
    first: HashTable<NameId>,
    /// The other spellings, by the first one and their prefix.
    others: HashMap<(NameId, Text), NameId>,
    respelled: HashSet<NameId>,
    recent: Recent,
}

/// A guess at the name for each hash of an address.
struct Recent([NameId; 128]);

impl Default for Recent {
    fn default() -> Self {
        Self([NameId(0); 128])
    }
}

impl Recent {
    #[inline]
    fn slot(address: usize) -> usize {
        ((address as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 57) as usize
    }
}

impl NameTable {
    pub(super) fn all(&self) -> &[QName] {
        &self.names
    }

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
    pub(super) fn find(&mut self, prefix: &str, namespace: &str, local: &str) -> Option<NameId> {
        let Some(index) = &self.index else {
            self.count_search();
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

    /// The number of `name`. The same few names come again and again, so addresses are tried first.
    #[inline]
    pub(super) fn intern(&mut self, name: &QName) -> NameId {
        let address = name.address();
        let is_it = |known: &QName| known.address() == address;
        let known = match &self.index {
            Some(index) => Some(index.recent.0[Recent::slot(address)])
                .filter(|&id| self.get(id).is_some_and(is_it)),
            None => {
                self.count_search();
                self.names.iter().position(is_it).map(|id| NameId(id as u32))
            }
        };
        known.unwrap_or_else(|| self.intern_by_spelling(name))
    }

    fn intern_by_spelling(&mut self, name: &QName) -> NameId {
        let known = self.find(name.prefix(), name.namespace(), name.local_name());
        let id = known.unwrap_or_else(|| self.add(name.clone()));
        if let Some(index) = &mut self.index {
            index.recent.0[Recent::slot(name.address())] = id;
        }
        id
    }

    /// Adds a name that [`find`](Self::find) did not find.
    pub(super) fn add(&mut self, name: QName) -> NameId {
        let id = NameId(self.names.len() as u32);
        self.names.push(name);
        if let Some(index) = &mut self.index {
            index.add(&self.names, id);
        }
        id
    }

    #[inline]
    fn count_search(&mut self) {
        self.searches += 1;
        if self.searches > SEARCHES {
            self.index_unless_few();
        }
    }

    /// Prepares for many searches.
    #[inline]
    pub(super) fn index_unless_few(&mut self) {
        if self.names.len() > FEW && self.index.is_none() {
            self.build_index();
        }
    }

    #[cold]
    fn build_index(&mut self) {
        let mut index = Index { first: HashTable::with_capacity(SEARCHES), ..Index::default() };
        self.ids().for_each(|(id, _)| index.add(&self.names, id));
        self.index = Some(Box::new(index));
    }

    pub(super) fn reserve(&mut self, count: usize) {
        self.names.reserve(count);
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

#[inline(always)]
fn is_named(name: &QName, namespace: &str, local: &str) -> bool {
    same(name.local_name(), local) && same(name.namespace(), namespace)
}
