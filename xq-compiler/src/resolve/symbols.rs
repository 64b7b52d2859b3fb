//! What the prologs declare, and which modules can see it.

use std::collections::HashMap;

use xq_core::Name;

use super::prolog::Settings;

/// Who may see a declaration.
#[derive(Clone, Copy, Debug, Default)]
pub struct Visibility {
    /// The module that holds it.
    pub module: usize,
    pub public: bool,
}

impl Visibility {
    pub fn reaches(self, viewer: &Settings) -> bool {
        self.module == viewer.module || (self.public && viewer.imported.contains(&self.module))
    }
}

pub struct Symbol<T> {
    pub name: Name,
    pub visibility: Visibility,
    pub value: T,
}

/// The variables, the functions or the types of all modules, in the order of their declarations.
pub struct Table<T> {
    pub symbols: Vec<Symbol<T>>,
    by_name: HashMap<Name, Vec<usize>>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { symbols: Vec::new(), by_name: HashMap::new() }
    }
}

impl<T> Table<T> {
    /// Adds a symbol, and returns its index.
    pub fn add(&mut self, name: Name, visibility: Visibility, value: T) -> usize {
        let index = self.symbols.len();
        self.by_name.entry(name).or_default().push(index);
        self.symbols.push(Symbol { name, visibility, value });
        index
    }

    /// The symbols called `name` in any module, with their indices.
    pub fn named(&self, name: Name) -> impl Iterator<Item = (usize, &Symbol<T>)> {
        self.by_name.get(&name).into_iter().flatten().map(|&index| (index, &self.symbols[index]))
    }

    /// The symbol called `name` that `viewer` sees, with its index.
    pub fn find(&self, name: Name, viewer: &Settings) -> Option<(usize, &T)> {
        let (index, symbol) = self.named(name).find(|(_, it)| it.visibility.reaches(viewer))?;
        Some((index, &symbol.value))
    }

    pub fn visible(&self, viewer: &Settings) -> impl Iterator<Item = &Symbol<T>> {
        self.symbols.iter().filter(move |symbol| symbol.visibility.reaches(viewer))
    }

    /// Why `viewer` cannot see `name`, if another module declares it.
    pub fn hidden(&self, name: Name, viewer: &Settings) -> Option<&'static str> {
        let (_, symbol) = self.named(name).find(|(_, it)| !it.visibility.reaches(viewer))?;
        Some(match symbol.visibility.public {
            true => "it is declared in a module that this one does not import",
            false => "it is `%private` in the module that declares it",
        })
    }
}
