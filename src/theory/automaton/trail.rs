//! The queue of a breadth-first search, which also remembers the word that led to each entry.

use crate::base::symbol::Symbol;

/// Entries are never removed. If successors are pushed in the order of their symbols, the words
/// of the entries come in order: by length, then alphabetically.
pub(crate) struct Trail<T> {
    entries: Vec<(T, u32, Symbol)>,
}

impl<T: Copy> Trail<T> {
    pub(crate) fn new(root: T) -> Self {
        Self { entries: vec![(root, 0, Symbol::default())] }
    }

    pub(crate) fn get(&self, index: usize) -> Option<T> {
        self.entries.get(index).map(|entry| entry.0)
    }

    pub(crate) fn push(&mut self, parent: usize, symbol: Symbol, value: T) {
        self.entries.push((value, parent as u32, symbol));
    }

    pub(crate) fn word(&self, mut index: usize) -> Vec<Symbol> {
        let mut word = Vec::new();
        while index > 0 {
            let (_, parent, symbol) = self.entries[index];
            word.push(symbol);
            index = parent as usize;
        }
        word.reverse();
        word
    }
}
