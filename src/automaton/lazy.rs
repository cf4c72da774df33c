//! Equivalence without building whole DFAs: which search to try, and when to give it up.

use super::{Dfa, Nfa, Subsets, hopcroft_karp};
use crate::budget::{Budget, Metered};
use crate::symbol::Counterexample;

/// A finite automaton in whichever table it has.
#[derive(Clone, Copy)]
pub enum Finite<'a> {
    Dfa(&'a Dfa),
    Nfa(&'a Nfa),
}

/// The shortest, first word that exactly one of the two accepts.
pub fn first_difference(
    reference: Finite<'_>,
    answer: Finite<'_>,
    budget: Budget,
) -> Metered<Option<Counterexample>> {
    use hopcroft_karp::first_difference as search;
    let meter = &mut budget.meter();
    match (reference, answer) {
        (Finite::Dfa(a), Finite::Dfa(b)) => search(a, b, meter),
        (Finite::Dfa(a), Finite::Nfa(b)) => search(a, Subsets::new(b, meter)?, meter),
        (Finite::Nfa(a), Finite::Dfa(b)) => search(Subsets::new(a, meter)?, b, meter),
        (Finite::Nfa(a), Finite::Nfa(b)) => {
            search(Subsets::new(a, meter)?, Subsets::new(b, meter)?, meter)
        }
    }
}
