//! Compares two languages: exactly if both are regular, and otherwise by every sound means at hand.

pub(crate) mod by_words;
mod context_free;
#[cfg(test)]
mod tests;

pub(crate) use context_free::word_outside;

use crate::base::budget::{Budget, Exhausted, Metered};
use crate::base::symbol::{Counterexample, Side, Word};
use crate::theory::automaton::lazy::{self, Difference, Regular};
use crate::theory::automaton::{Dfa, product};
use crate::theory::language::Language;
use crate::theory::prover::Proof;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    /// Decided, as both are regular.
    Equal,
    Proved(Proof),
    /// With the shortest, first counterexample.
    Differs(Counterexample),
    /// With a counterexample found beyond the length up to which all words were compared.
    DiffersBeyond(Counterexample, Option<usize>),
    /// Proved, by a hash, with no word to show for it.
    DiffersUnseen,
    /// Only a hash could decide it, and the answer has no DFA to hash.
    Unhashable,
    /// No difference up to this length, and no proof.
    AgreesUpTo(usize),
    /// The search ended too early to mean anything, after this length.
    TooShallow(Option<usize>),
    /// No difference was found, and this side's run on this word has not ended.
    Unfinished(Word, Side),
    Exhausted(Exhausted),
}

impl Comparison {
    pub(crate) fn is_equal(&self) -> bool {
        matches!(self, Self::Equal | Self::Proved(_))
    }
}

/// How far to compare context-free languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CheckLengths {
    /// The length to reach if the budget allows. Without one, a quick search goes as far as it can.
    pub check_length: Option<usize>,
    /// Agreement that ends below this length counts for nothing.
    pub min_check_length: usize,
}

impl Default for CheckLengths {
    fn default() -> Self {
        Self::new(None, None)
    }
}

impl CheckLengths {
    /// Where a quick search stops even if steps are left.
    pub(crate) const USUAL: usize = 30;
    /// The default of `min_check_length`.
    const USUAL_MINIMUM: usize = 8;
    /// How far past the length of the first word a search must go to count.
    const LEAST_PAST_FIRST_WORD: usize = 2;
    /// How far past it a quick search goes if it can.
    const USUAL_PAST_FIRST_WORD: usize = 12;

    pub(crate) fn new(wanted: Option<usize>, least: Option<usize>) -> Self {
        Self {
            check_length: wanted,
            min_check_length: least.unwrap_or(
                wanted.map_or(Self::USUAL_MINIMUM, |wanted| wanted.min(Self::USUAL_MINIMUM)),
            ),
        }
    }
}

/// Neither may be a machine, for which there is [`by_words`].
pub(crate) fn compare(
    reference: &Language,
    answer: &Language,
    lengths: CheckLengths,
    budget: Budget,
) -> Comparison {
    let outcome = match (reference.regular(), answer.regular()) {
        (Some(ours), Some(theirs)) => {
            regular(reference.minimal().zip(answer.minimal()), ours, theirs, budget)
        }
        _ => context_free::compare(reference, answer, lengths, budget),
    };
    outcome.unwrap_or_else(Comparison::Exhausted)
}

fn regular(
    minimal: Option<(&Dfa, &Dfa)>,
    reference: Regular<'_>,
    answer: Regular<'_>,
    budget: Budget,
) -> Metered<Comparison> {
    let lazily = || lazy::difference(reference, answer, budget);
    let difference = match minimal {
        Some((ours, theirs)) if ours == theirs => Difference::None,
        Some((ours, theirs)) => product::first_difference(ours, theirs, &mut budget.meter())
            .map(Difference::from)
            .or_else(|_| lazily())?,
        None => lazily()?,
    };
    Ok(match difference {
        Difference::None => Comparison::Equal,
        Difference::First(first) => Comparison::Differs(first),
        Difference::Some(found) => Comparison::DiffersBeyond(found, None),
    })
}
