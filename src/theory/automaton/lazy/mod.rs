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
use crate::base::budget::{Budget, Metered, share};
use crate::base::symbol::Counterexample;

/// A finite automaton in whichever table it has.
#[derive(Clone, Copy)]
pub(crate) enum Regular<'a> {
    Dfa(&'a Dfa),
    Nfa(&'a Nfa),
}

impl Regular<'_> {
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
    reference: Regular<'_>,
    answer: Regular<'_>,
    budget: Budget,
) -> Metered<Difference> {
    if let (Regular::Dfa(_), Regular::Dfa(_)) = (reference, answer) {
        return on_subsets(reference, answer, budget);
    }
    // Automata that are small or nearly deterministic need nothing cleverer.
    let size = reference.size() + answer.size();
    let preparation = budget.part(share::PREPARATION);
    let linear = |factor: u64| preparation.at_most(factor * (size + share::LEAST_SIZE));
    if let Ok(difference) = on_subsets(reference, answer, linear(share::STEPS_PER_SIZE_ON_SUBSETS))
    {
        return Ok(difference);
    }
    let Ok(joint) = Joint::new(reference, answer, &mut preparation.meter()) else {
        return on_subsets(reference, answer, budget);
    };
    let meter = &mut linear(share::STEPS_PER_SIZE_BY_LENGTH).meter();
    if let Ok(first) = by_length::search(&joint, usize::MAX, meter) {
        return Ok(first.into());
    }
    let joint = bisimulation::reduce(joint, &mut preparation.meter());

    // Bisimulation up to congruence finds some word. The other two searches find the first.
    let first_word = |found: Counterexample| {
        let meter = &mut budget.part(share::BY_LENGTH).meter();
        if let Ok(Some(first)) = by_length::search(&joint, found.word.len(), meter) {
            return Difference::First(first);
        }
        on_subsets(reference, answer, budget.part(share::ATTEMPT))
            .unwrap_or(Difference::Some(found))
    };
    let round = |allowed: Budget| {
        if let Ok(found) = hkc::search(&joint, &mut allowed.meter()) {
            return Ok(found.map_or(Difference::None, first_word));
        }
        match by_length::search(&joint, usize::MAX, &mut allowed.part(share::BY_LENGTH).meter()) {
            Ok(first) => Ok(first.into()),
            Err(_) => on_subsets(reference, answer, allowed.part(share::ON_SUBSETS)),
        }
    };
    for divisor in share::EARLY_ROUNDS {
        if let Ok(difference) = round(budget.part(divisor)) {
            return Ok(difference);
        }
    }
    round(budget.part(share::LAST_ROUND))
}

fn on_subsets(reference: Regular<'_>, answer: Regular<'_>, budget: Budget) -> Metered<Difference> {
    use hopcroft_karp::first_difference as search;
    let meter = &mut budget.meter();
    let first = match (reference, answer) {
        (Regular::Dfa(a), Regular::Dfa(b)) => search(a, b, meter),
        (Regular::Dfa(a), Regular::Nfa(b)) => search(a, Subsets::new(b, meter)?, meter),
        (Regular::Nfa(a), Regular::Dfa(b)) => search(Subsets::new(a, meter)?, b, meter),
        (Regular::Nfa(a), Regular::Nfa(b)) => {
            search(Subsets::new(a, meter)?, Subsets::new(b, meter)?, meter)
        }
    };
    first.map(Difference::from)
}
