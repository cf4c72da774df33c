//! Each distinct context-free answer is compared with its reference once for a whole class.

use std::sync::Arc;

use crate::base::budget::Budget;
use crate::base::memo;
use crate::theory::equivalence::{CheckLengths, Comparison};
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::language::Language;

/// A larger grammar is not kept.
const LARGEST_KEPT: usize = 2_000;

/// All that a comparison depends on, so that the order in which students are graded changes nothing.
type Key = (Vec<String>, Nonterminal, Vec<(Nonterminal, Vec<Item>)>, CheckLengths, Budget);

/// For one reference. Its clones share what they find.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memo(Arc<memo::Memo<Key, Comparison>>);

impl Memo {
    pub(super) fn recall(
        &self,
        answer: &Language,
        lengths: CheckLengths,
        budget: Budget,
        compare: impl FnOnce() -> Comparison,
    ) -> Comparison {
        match answer {
            Language::ContextFree(grammar) if grammar.size() <= LARGEST_KEPT => {
                let letters = grammar.alphabet.names().map(String::from).collect();
                let rules =
                    grammar.rules.iter().map(|rule| (rule.left, rule.right.clone())).collect();
                self.0.recall((letters, grammar.start, rules, lengths, budget), compare)
            }
            _ => compare(),
        }
    }
}
