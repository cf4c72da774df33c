//! Equivalence without building whole DFAs: which search to try, and when to give it up.
//!
//! No one search wins on all inputs, so they take turns with growing shares of the budget. The
//! order depends only on the size of the input and the work spent.

mod bisimulation;
mod by_length;
mod congruence;
mod hkc;
mod joint;
#[cfg(test)]
mod tests;

use self::joint::Joint;
use super::{Dfa, Nfa, Subsets, hopcroft_karp};
use crate::budget::{Budget, Metered};
use crate::symbol::Counterexample;

/// A finite automaton in whichever table it has.
#[derive(Clone, Copy)]
pub(crate) enum Finite<'a> {
    Dfa(&'a Dfa),
    Nfa(&'a Nfa),
}

impl Finite<'_> {
    fn size(self) -> u64 {
        match self {
            Self::Dfa(dfa) => (dfa.len() * (dfa.alphabet().len() + 1)) as u64,
            Self::Nfa(nfa) => (nfa.len() + nfa.edge_count()) as u64,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Difference {
    None,
    /// The shortest, first word that exactly one side accepts.
    First(Counterexample),
    /// Such a word, where the budget ended before the first was found.
    Some(Counterexample),
}

impl From<Option<Counterexample>> for Difference {
    fn from(first: Option<Counterexample>) -> Self {
        first.map_or(Self::None, Self::First)
    }
}

pub(crate) fn difference(
    reference: Finite<'_>,
    answer: Finite<'_>,
    budget: Budget,
) -> Metered<Difference> {
    if let (Finite::Dfa(_), Finite::Dfa(_)) = (reference, answer) {
        return on_subsets(reference, answer, budget);
    }
    // Automata that are small or nearly deterministic need nothing cleverer.
    let size = reference.size() + answer.size();
    let linear = |factor: u64| budget.part(16).at_most(factor * (size + 1_000));
    if let Ok(difference) = on_subsets(reference, answer, linear(160)) {
        return Ok(difference);
    }
    let Ok(joint) = Joint::new(reference, answer, &mut budget.part(16).meter()) else {
        return on_subsets(reference, answer, budget);
    };
    if let Ok(first) = by_length::search(&joint, usize::MAX, &mut linear(80).meter()) {
        return Ok(first.into());
    }
    let joint = bisimulation::reduce(joint, &mut budget.part(16).meter());

    let round = |share: Budget| match hkc::search(&joint, &mut share.meter()) {
        Ok(None) => Ok(Difference::None),
        Ok(Some(found)) => {
            match by_length::search(&joint, found.word.len(), &mut budget.part(4).meter()) {
                Ok(Some(first)) => Ok(Difference::First(first)),
                Ok(None) | Err(_) => {
                    on_subsets(reference, answer, budget.part(8)).or(Ok(Difference::Some(found)))
                }
            }
        }
        Err(_) => by_length::search(&joint, usize::MAX, &mut share.part(4).meter())
            .map(Difference::from)
            .or_else(|_| on_subsets(reference, answer, share.part(2))),
    };
    let early = [2048, 256, 32].into_iter().find_map(|divisor| round(budget.part(divisor)).ok());
    early.map_or_else(|| round(budget.part(2)), Ok)
}

fn on_subsets(reference: Finite<'_>, answer: Finite<'_>, budget: Budget) -> Metered<Difference> {
    use hopcroft_karp::first_difference as search;
    let meter = &mut budget.meter();
    let first = match (reference, answer) {
        (Finite::Dfa(a), Finite::Dfa(b)) => search(a, b, meter),
        (Finite::Dfa(a), Finite::Nfa(b)) => search(a, Subsets::new(b, meter)?, meter),
        (Finite::Nfa(a), Finite::Dfa(b)) => search(Subsets::new(a, meter)?, b, meter),
        (Finite::Nfa(a), Finite::Nfa(b)) => {
            search(Subsets::new(a, meter)?, Subsets::new(b, meter)?, meter)
        }
    };
    first.map(Difference::from)
}
