//! Looks for a proof that L(A) ⊆ L(B). It tries each method in turn, with growing shares of the
//! budget. Much here is a guess, so each proposal goes to the checker before the search stops.

mod bounded;
mod effects;
mod envelope;
mod lemmas;
mod order;
pub(super) mod partners;
mod run;
mod sample;
mod summary;

use std::cell::OnceCell;

use super::certificate::Inclusion;
use super::proper::{Proper, Right, START};
use super::rewrite::blocks::Blocks;
use super::rewrite::counter::Counter;
use super::{Patience, check};
use crate::base::budget::{Exhausted, Meter};
use crate::base::symbol::Symbol;
use crate::theory::grammar::{Item, Nonterminal};

pub(super) enum Failure {
    GaveUp,
    /// A word of A that B lacks.
    Outside(Vec<Symbol>),
}

impl From<Exhausted> for Failure {
    fn from(_: Exhausted) -> Self {
        Self::GaveUp
    }
}

type Found<T = Inclusion> = Result<T, Failure>;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// For one summary.
    steps: u64,
    /// The most stack symbols in an effect. Past that, the two grammars nest differently.
    largest_effect: usize,
    /// The most letters in a pump.
    longest_pump: i32,
}

const EFFORTS: [Effort; 3] = [
    Effort { steps: 150_000, largest_effect: 6, longest_pump: 4 },
    Effort { steps: 1_500_000, largest_effect: 8, longest_pump: 6 },
    Effort { steps: 24_000_000, largest_effect: 10, longest_pump: 12 },
];
/// One method gets the steps of so many summaries.
const SUMMARIES_IN_A_METHOD: u64 = 20;
/// Only a grammar with at most so many nonterminals is united.
const MOST_UNITED: usize = 10;

pub(super) fn efforts(patience: Patience) -> impl Iterator<Item = Effort> {
    EFFORTS.into_iter().take(if patience == Patience::Little { 1 } else { EFFORTS.len() })
}

type Method = fn(&Goal<'_>, Effort, &mut Meter) -> Found;

/// The cheapest and commonest first. Each case of the last is tried with the first few.
const METHODS: [Method; 9] = [
    |goal, effort, meter| summary::either_way(goal.a, goal.b, effort, meter),
    |goal, effort, meter| goal.by_blocks(effort, meter),
    |goal, effort, meter| {
        goal.in_envelope(|wider, meter| summary::either_way(wider, goal.b, effort, meter), meter)
    },
    |goal, effort, meter| by_assuming(goal.a, goal.b, effort, meter),
    |goal, effort, meter| {
        goal.in_envelope(|wider, meter| by_assuming(wider, goal.b, effort, meter), meter)
    },
    |goal, effort, meter| goal.by_lemmas(goal.a, effort, meter),
    |goal, effort, meter| {
        goal.in_envelope(|wider, meter| goal.by_lemmas(wider, effort, meter), meter)
    },
    |goal, effort, meter| goal.by_uniting(effort, meter),
    |goal, effort, meter| goal.by_cases(effort, meter),
];
const METHODS_FOR_A_CASE: usize = 6;

type Rules = Vec<(Nonterminal, Right)>;

/// An inclusion to prove, with the guesses that are kept from one effort to the next.
pub(super) struct Goal<'g> {
    a: &'g Proper,
    b: &'g Proper,
    blocks: OnceCell<Option<Blocks>>,
    counters: OnceCell<Vec<(Nonterminal, Counter)>>,
    likely_rules: OnceCell<Vec<Rules>>,
}

fn kept<T>(cell: &OnceCell<T>, guess: impl FnOnce() -> Found<T>) -> Found<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => guess().map(|guessed| cell.get_or_init(|| guessed)),
    }
}

/// Where a grammar was changed, a word outside says nothing of the goal.
fn without_word(_: Failure) -> Failure {
    Failure::GaveUp
}

impl<'g> Goal<'g> {
    pub(super) fn new(a: &'g Proper, b: &'g Proper) -> Self {
        Self {
            a,
            b,
            blocks: OnceCell::new(),
            counters: OnceCell::new(),
            likely_rules: OnceCell::new(),
        }
    }

    pub(super) fn prove(&self, effort: Effort, meter: &mut Meter) -> Found {
        self.first_of(&METHODS, effort, meter)
    }

    /// What each method proposes, before any check.
    #[cfg(test)]
    pub(super) fn proposals(&self, meter: &mut Meter) -> Vec<Inclusion> {
        let effort = EFFORTS[0];
        METHODS
            .iter()
            .filter_map(|method| {
                meter
                    .lend(SUMMARIES_IN_A_METHOD * effort.steps, |meter| method(self, effort, meter))
                    .ok()
            })
            .collect()
    }

    fn first_of(&self, methods: &[Method], effort: Effort, meter: &mut Meter) -> Found {
        for method in methods {
            match meter
                .lend(SUMMARIES_IN_A_METHOD * effort.steps, |meter| method(self, effort, meter))
            {
                Ok(proof)
                    if meter
                        .lend(u64::MAX, |meter| check::inclusion(self.a, self.b, &proof, meter))
                        .is_ok() =>
                {
                    return Ok(proof);
                }
                Err(outside @ Failure::Outside(_)) => return Err(outside),
                Ok(_) | Err(Failure::GaveUp) => {}
            }
        }
        Err(Failure::GaveUp)
    }

    fn by_blocks(&self, effort: Effort, meter: &mut Meter) -> Found {
        let blocks =
            kept(&self.blocks, || order::guess(self.a, meter))?.as_ref().ok_or(Failure::GaveUp)?;
        bounded::propose(self.a, self.b, blocks, effort.longest_pump, meter).map(Inclusion::Bounded)
    }

    fn in_envelope(
        &self,
        inner: impl FnOnce(&Proper, &mut Meter) -> Found,
        meter: &mut Meter,
    ) -> Found {
        let counters = kept(&self.counters, || envelope::guess(self.a, meter))?;
        if counters.is_empty() {
            return Err(Failure::GaveUp);
        }
        let grammars = counters
            .iter()
            .map(|(name, counter)| Ok((*name, counter.grammar(meter)?)))
            .collect::<Found<Vec<_>>>()?;
        let proof = inner(&self.a.substituted(&grammars, meter)?, meter).map_err(without_word)?;
        Ok(Inclusion::Envelope(counters.clone(), proof.into()))
    }

    /// `a` is the goal's own, or a wider one.
    fn by_lemmas(&self, a: &Proper, effort: Effort, meter: &mut Meter) -> Found {
        let lists = kept(&self.likely_rules, || lemmas::likely_rules(self.b, meter))?;
        lists
            .iter()
            .find_map(|rules| lemmas::prove_with(a, self.b, rules, effort, meter).ok())
            .ok_or(Failure::GaveUp)
    }

    fn by_uniting(&self, effort: Effort, meter: &mut Meter) -> Found {
        if self.b.rules.len() > MOST_UNITED {
            return Err(Failure::GaveUp);
        }
        let united = self.b.united(meter)?;
        if united == *self.b {
            return Err(Failure::GaveUp);
        }
        Ok(Inclusion::Unite(Goal::new(self.a, &united).by_lemmas(self.a, effort, meter)?.into()))
    }

    fn by_cases(&self, effort: Effort, meter: &mut Meter) -> Found {
        let case = |rule: &[Right]| {
            let part = self.a.rooted(rule, meter)?;
            let goal = Goal { likely_rules: self.likely_rules.clone(), ..Goal::new(&part, self.b) };
            goal.first_of(&METHODS[..METHODS_FOR_A_CASE], effort, meter)
        };
        self.a.rules[START].chunks(1).map(case).collect::<Found<_>>().map(Inclusion::Cases)
    }
}

/// Induction on shorter words, with nothing to guess: below its root, B may use any word of A.
fn by_assuming(a: &Proper, b: &Proper, effort: Effort, meter: &mut Meter) -> Found {
    if !b.all_rules().any(|(_, right)| right.contains(&Item::Nonterminal(START))) {
        return Err(Failure::GaveUp);
    }
    let proof =
        summary::either_way(a, &b.assuming(a, meter)?, effort, meter).map_err(without_word)?;
    Ok(Inclusion::Assume(proof.into()))
}
