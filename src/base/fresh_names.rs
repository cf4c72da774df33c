//! The names that a user gave to states and nonterminals, and new names that avoid them.

use rustc_hash::{FxHashMap, FxHashSet};

/// Hands out names that are not yet in use.
#[derive(Default)]
pub(crate) struct FreshNames {
    taken: FxHashSet<String>,
    /// The last number tried after each stem, so that `n` names cost O(n).
    counters: FxHashMap<String, usize>,
}

impl FreshNames {
    pub(crate) fn avoiding<S: Into<String>>(taken: impl IntoIterator<Item = S>) -> Self {
        Self { taken: taken.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Takes `name` if it is free.
    pub(crate) fn claim(&mut self, name: &str) -> bool {
        !self.taken.contains(name) && self.taken.insert(name.to_owned())
    }

    /// `wanted` if it is free, else `wanted` with a number.
    pub(crate) fn like(&mut self, wanted: &str) -> String {
        if self.claim(wanted) { wanted.to_owned() } else { self.numbered(wanted) }
    }

    /// `name` with one prime or two, or else with a number.
    pub(crate) fn primed(&mut self, name: &str) -> String {
        let primed = ["'", "''"].map(|primes| format!("{name}{primes}"));
        primed.into_iter().find(|name| self.claim(name)).unwrap_or_else(|| self.numbered(name))
    }

    /// `stem` followed by the first number that makes it free.
    pub(crate) fn numbered(&mut self, stem: &str) -> String {
        let joint = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let counter = self.counters.entry(stem.to_owned()).or_default();
        loop {
            *counter += 1;
            let name = format!("{stem}{joint}{counter}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
