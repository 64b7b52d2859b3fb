//! The storage of long arrays and large maps.

use std::sync::Arc;
use std::{array, mem};

use ecow::EcoVec;

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;

/// A flat vector that is updated in place, and patched instead while other versions share it.
///
/// So the usual case costs what a `Vec` does, and an update that leaves the old value alive takes
/// logarithmic time, even the first.
#[derive(Clone)]
pub(super) struct Vector<T> {
    base: EcoVec<T>,
    /// A trie of the chunks that differ from `base` or follow it.
    patches: Patch<T>,
    /// The index bits that the trie tells apart above the chunks.
    height: u32,
    length: usize,
}

#[derive(Clone)]
enum Patch<T> {
    Unchanged,
    Branch(Arc<[Patch<T>; WIDTH]>),
    Chunk(EcoVec<T>),
}

impl<T: Clone> Vector<T> {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        match self.patches {
            Patch::Unchanged => self.base.get(index),
            _ => self.get_patched(index),
        }
    }

    #[inline]
    pub(super) fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        if index >= self.length {
            None
        } else if self.reclaim() {
            self.base.make_mut().get_mut(index)
        } else {
            self.chunk_mut(index).make_mut().get_mut(index % WIDTH)
        }
    }

    #[inline]
    pub(super) fn push(&mut self, value: T) {
        if self.reclaim() {
            self.base.push(value);
        } else {
            self.chunk_mut(self.length).push(value);
        }
        self.length += 1;
    }

    /// Whether no other version shares the base, which then takes in the patches.
    #[inline]
    pub(super) fn reclaim(&mut self) -> bool {
        let is_unique = self.base.is_unique();
        if is_unique && !matches!(self.patches, Patch::Unchanged) {
            let height = mem::take(&mut self.height);
            mem::replace(&mut self.patches, Patch::Unchanged).apply(height, 0, &mut self.base);
        }
        is_unique
    }

    fn get_patched(&self, index: usize) -> Option<&T> {
        let (mut patch, mut height) = (&self.patches, self.height);
        while let Patch::Branch(children) = patch {
            patch = &children[(index >> height) % WIDTH];
            height -= BITS;
        }
        match patch {
            Patch::Chunk(chunk) if (index >> BITS) >> self.height == 0 => chunk.get(index % WIDTH),
            _ => self.base.get(index),
        }
    }

    /// This version's own copy of the chunk around `index`.
    fn chunk_mut(&mut self, index: usize) -> &mut EcoVec<T> {
        let branch = |mut first: Patch<T>| {
            Patch::Branch(Arc::new(array::from_fn(|_| mem::replace(&mut first, Patch::Unchanged))))
        };
        while (index >> BITS) >> self.height != 0 {
            self.patches = branch(mem::replace(&mut self.patches, Patch::Unchanged));
            self.height += BITS;
        }
        let (mut patch, mut height) = (&mut self.patches, self.height);
        loop {
            match patch {
                Patch::Chunk(chunk) => return chunk,
                Patch::Branch(children) => {
                    patch = &mut Arc::make_mut(children)[(index >> height) % WIDTH];
                    height -= BITS;
                }
                Patch::Unchanged if height > 0 => *patch = branch(Patch::Unchanged),
                Patch::Unchanged => {
                    let rest = self.base.get(index - index % WIDTH..).unwrap_or_default();
                    *patch = Patch::Chunk(rest.iter().take(WIDTH).cloned().collect());
                }
            }
        }
    }
}

impl<T: Clone> Patch<T> {
    /// Writes the chunks, which cover the indices from `start`, into `base`.
    fn apply(&self, height: u32, start: usize, base: &mut EcoVec<T>) {
        match self {
            Self::Unchanged => {}
            Self::Branch(children) => {
                for (index, child) in children.iter().enumerate() {
                    child.apply(height - BITS, start + (index << height), base);
                }
            }
            Self::Chunk(chunk) => {
                for (index, value) in (start..).zip(chunk) {
                    match base.make_mut().get_mut(index) {
                        Some(slot) => slot.clone_from(value),
                        None => base.push(value.clone()),
                    }
                }
            }
        }
    }
}

impl<T> From<EcoVec<T>> for Vector<T> {
    fn from(base: EcoVec<T>) -> Self {
        Self { length: base.len(), base, patches: Patch::Unchanged, height: 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contents(vector: &Vector<usize>) -> Vec<usize> {
        (0..).map_while(|index| vector.get(index).copied()).collect()
    }

    #[test]
    fn every_version_keeps_its_contents() {
        let mut model: Vec<usize> = (0..37).collect();
        let mut vector = Vector::from(EcoVec::from(model.clone()));
        let mut versions = Vec::new();
        for step in 0..1000 {
            versions.push((vector.clone(), model.clone()));
            vector.push(step);
            model.push(step);
            let index = step * 7919 % model.len();
            *vector.get_mut(index).unwrap() += 1;
            model[index] += 1;
        }
        assert!(versions.into_iter().all(|(vector, model)| contents(&vector) == model));
        assert_eq!(contents(&vector), model);
        assert!(vector.reclaim());
        assert_eq!(vector.base.as_slice(), model);
    }
}
