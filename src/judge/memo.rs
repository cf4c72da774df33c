//! Each distinct context-free answer is compared with its reference once for a whole class.

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use crate::base::budget::Budget;
use crate::theory::equivalence::{CheckLengths, Comparison};
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::language::Language;

/// A larger grammar is not kept, and no more than so many are.
const LARGEST_KEPT: usize = 2_000;
const MOST_KEPT: usize = 4_000;

/// All that a comparison depends on, so that the order in which students are graded changes nothing.
type Key = (Vec<String>, Nonterminal, Vec<(Nonterminal, Vec<Item>)>, CheckLengths, Budget);

/// For one reference. Its clones share what they find.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memo(Arc<Mutex<FxHashMap<Key, Arc<OnceLock<Comparison>>>>>);

impl Memo {
    pub(super) fn recall(
        &self,
        answer: &Language,
        lengths: CheckLengths,
        budget: Budget,
        compare: impl FnOnce() -> Comparison,
    ) -> Comparison {
        let slot = || {
            let Language::ContextFree(grammar) = answer else { return None };
            let mut known = self
                .0
                .lock()
                .ok()
                .filter(|known| known.len() < MOST_KEPT && grammar.size() <= LARGEST_KEPT)?;
            let rules = grammar.rules.iter().map(|rule| (rule.left, rule.right.clone())).collect();
            let key = (
                grammar.alphabet.names().map(String::from).collect(),
                grammar.start,
                rules,
                lengths,
                budget,
            );
            Some(known.entry(key).or_default().clone())
        };
        match slot() {
            Some(slot) => slot.get_or_init(compare).clone(),
            None => compare(),
        }
    }
}
