//! Proves that two context-free languages are equal, which no method can always do.
//!
//! `search` only proposes a [`Certificate`]. `check` decides, and alone can make a [`Proof`]. The two
//! share nothing but `proper` and `rewrite`, so only those and the checker can cause a false `correct`.

mod certificate;
mod check;
mod proper;
mod rewrite;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use check::Proof;

use self::certificate::Certificate;
use self::proper::Proper;
use self::rewrite::normal_forms::Conversion;
use self::search::{Failure, Goal};
use super::automaton::lazy::Regular;
use super::grammar::Grammar;
use super::language::Language;
use crate::base::budget::{Budget, Meter};
use crate::base::symbol::{Counterexample, Side};

/// The two sides, over one alphabet.
pub(crate) struct Pair<'a> {
    languages: [&'a Language; 2],
    grammars: [Grammar; 2],
}

pub(crate) enum Attempt {
    Proved(Proof),
    /// A failed proof has met a word that only one side has. It may not be the shortest.
    Refuted(Counterexample),
    Open,
}

/// How hard to try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Patience {
    /// Only with small shares for each method.
    Little,
    Full,
}

impl<'a> Pair<'a> {
    /// Each of `grammars` is that of its language.
    pub(crate) fn new(languages: [&'a Language; 2], grammars: [&Grammar; 2]) -> Self {
        let alphabet = grammars[0].alphabet.union(&grammars[1].alphabet);
        Self { languages, grammars: grammars.map(|grammar| grammar.trimmed().over(&alphabet)) }
    }

    fn checked(&self, certificate: &Certificate, budget: Budget) -> Option<Proof> {
        check::equality(self, certificate, budget).ok()
    }

    /// For grammars that are nearly the same text. It costs little, whatever their size.
    pub(crate) fn by_partners(&self, budget: Budget) -> Option<Proof> {
        self.checked(
            &search::partners::find(&self.grammars, None, &mut budget.meter()).ok()??,
            budget,
        )
    }

    /// The same, after doing to both what an exercise may have asked to be done to one.
    pub(crate) fn by_converted_partners(&self, budget: Budget) -> Option<Proof> {
        Conversion::ALL.into_iter().find_map(|conversion| {
            let meter = &mut budget.part(Conversion::ALL.len() as u64).meter();
            self.checked(
                &search::partners::find(&self.grammars, Some(conversion), meter).ok()??,
                budget,
            )
        })
    }

    /// For a pair of which one side is regular.
    pub(crate) fn by_regular_part(&self, budget: Budget) -> Option<Proof> {
        [false, true]
            .into_iter()
            .find_map(|is_mirrored| self.checked(&Certificate::RegularPart { is_mirrored }, budget))
    }

    /// Two inclusions, each with its own proof.
    pub(crate) fn by_inclusions(&self, patience: Patience, budget: Budget) -> Attempt {
        let meter = &mut budget.meter();
        let Some([ours, theirs]) = self.proper(meter) else { return Attempt::Open };
        let mut goals = [
            (Goal::new(&ours, &theirs), Side::Reference, None),
            (Goal::new(&theirs, &ours), Side::Answer, None),
        ];
        for effort in search::efforts(patience) {
            for (goal, side, found) in goals.iter_mut().filter(|goal| goal.2.is_none()) {
                match goal.prove(effort, meter) {
                    Ok(inclusion) => *found = Some(inclusion),
                    Err(Failure::GaveUp) => {}
                    Err(Failure::Outside(word)) => {
                        return Attempt::Refuted(Counterexample::new(
                            self.grammars[0].alphabet.spell(&word),
                            *side,
                        ));
                    }
                }
            }
        }
        let [(_, _, Some(there)), (_, _, Some(back))] = goals else { return Attempt::Open };
        self.checked(&Certificate::Inclusions([there, back]), budget)
            .map_or(Attempt::Open, Attempt::Proved)
    }

    fn proper(&self, meter: &mut Meter) -> Option<[Proper; 2]> {
        Some([
            Proper::of(&self.grammars[0], meter).ok()?,
            Proper::of(&self.grammars[1], meter).ok()?,
        ])
    }

    /// The grammar of one side, and the other side if it is regular.
    fn against_regular(&self) -> Option<(&Grammar, &'a Language, Regular<'a>)> {
        (0..2).find_map(|side| {
            Some((&self.grammars[1 - side], self.languages[side], self.languages[side].regular()?))
        })
    }
}
