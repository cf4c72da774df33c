//! The congruence closure of a set of pairs of state sets (Bonchi and Pous, 2013): the least
//! equivalence that holds the pairs and is kept by union.
//!
//! Each pair `(X, Y)` gives the rules "whoever has all of X may add Y" and its converse, and two
//! sets are congruent when each grows to hold the other. That is Horn satisfiability, so, as in a
//! SAT solver, each rule watches one state that it lacks and is looked at only when that arrives.

use std::ops::Range;

use super::joint::Pair;
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::automaton::StateId;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    InForce,
    /// Left out while it is itself being tested.
    Suspended,
    Dropped,
}

/// Rule `r` has the premise `set(r)` and the conclusion `set(r ^ 1)`, and is of pair `r / 2`.
pub(super) struct Congruence {
    members: Vec<StateId>,
    bounds: Vec<usize>,
    standing: Vec<Standing>,
    /// For each state, the rules that watch it.
    watchers: Vec<Vec<u32>>,
    /// The rules with an empty premise.
    axioms: Vec<u32>,
    /// For each state, whether it is in the growing set, or else in the set to be reached.
    presence: Vec<Presence>,
    grown: Vec<StateId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Presence {
    Absent,
    Wanted,
    Present,
}

impl Congruence {
    pub(super) fn new(states: usize, meter: &mut Meter) -> Metered<Self> {
        meter.hold(states * cost::WATCHED_STATE)?;
        meter.spend(states)?;
        Ok(Self {
            members: Vec::new(),
            bounds: vec![0],
            standing: Vec::new(),
            watchers: vec![Vec::new(); states],
            axioms: Vec::new(),
            presence: vec![Presence::Absent; states],
            grown: Vec::new(),
        })
    }

    fn set(&self, rule: u32) -> Range<usize> {
        self.bounds[rule as usize]..self.bounds[rule as usize + 1]
    }

    /// Pairs are numbered in the order in which they are added.
    pub(super) fn add(&mut self, pair: &Pair, meter: &mut Meter) -> Metered<()> {
        meter.build(cost::CONGRUENT_PAIR.of(pair[0].len() + pair[1].len()))?;
        self.standing.push(Standing::InForce);
        for premise in pair {
            let rule = self.bounds.len() as u32 - 1;
            let least_watched = premise.iter().min_by_key(|&&state| self.watchers[state].len());
            least_watched.map_or(&mut self.axioms, |&state| &mut self.watchers[state]).push(rule);
            self.members.extend_from_slice(premise);
            self.bounds.push(self.members.len());
        }
        Ok(())
    }

    pub(super) fn pair(&self, index: usize) -> Pair {
        [0, 1].map(|side| self.members[self.set(2 * index as u32 + side)].to_vec())
    }

    pub(super) fn set_standing(&mut self, index: usize, standing: Standing) {
        self.standing[index] = standing;
    }

    pub(super) fn relates(&mut self, [ours, theirs]: &Pair, meter: &mut Meter) -> Metered<bool> {
        Ok(self.grows_to_hold(ours, theirs, meter)? && self.grows_to_hold(theirs, ours, meter)?)
    }

    fn grows_to_hold(
        &mut self,
        from: &[StateId],
        wanted: &[StateId],
        meter: &mut Meter,
    ) -> Metered<bool> {
        wanted.iter().for_each(|&state| self.presence[state] = Presence::Wanted);
        let (mut lacking, mut steps) = (wanted.len(), cost::LOOKUP + from.len() + wanted.len());
        from.iter().for_each(|&state| lacking -= admit(state, &mut self.presence, &mut self.grown));
        for index in 0..self.axioms.len() {
            lacking -= self.fire(self.axioms[index], &mut steps);
        }
        let mut next = 0;
        while lacking > 0
            && let Some(&state) = self.grown.get(next)
        {
            let mut watchers = std::mem::take(&mut self.watchers[state]);
            watchers.retain(|&rule| {
                // A rule goes on watching this state, unless it is dropped or finds another to watch.
                if lacking == 0 {
                    return true;
                } else if self.standing[rule as usize / 2] == Standing::Dropped {
                    return false;
                }
                let premise = &self.members[self.set(rule)];
                let absent =
                    premise.iter().rposition(|&other| self.presence[other] != Presence::Present);
                steps += cost::LIGHT_STEP
                    + (premise.len() - absent.unwrap_or(0)) / cost::SCANNED_PER_STEP;
                match absent {
                    Some(place) => self.watchers[premise[place]].push(rule),
                    None => lacking -= self.fire(rule, &mut steps),
                }
                absent.is_none()
            });
            self.watchers[state] = watchers;
            next += 1;
        }
        self.grown
            .drain(..)
            .chain(wanted.iter().copied())
            .for_each(|state| self.presence[state] = Presence::Absent);
        meter.spend(steps).map(|()| lacking == 0)
    }

    /// Adds the rule's conclusion, and returns how many wanted states that brings.
    fn fire(&mut self, rule: u32, steps: &mut usize) -> usize {
        let conclusion = if self.standing[rule as usize / 2] == Standing::InForce {
            self.set(rule ^ 1)
        } else {
            0..0
        };
        *steps += 1 + conclusion.len() / cost::SCANNED_PER_STEP;
        self.members[conclusion]
            .iter()
            .map(|&state| admit(state, &mut self.presence, &mut self.grown))
            .sum()
    }
}

/// 1 if the state was wanted.
fn admit(state: StateId, presence: &mut [Presence], grown: &mut Vec<StateId>) -> usize {
    let before = std::mem::replace(&mut presence[state], Presence::Present);
    if before != Presence::Present {
        grown.push(state);
    }
    usize::from(before == Presence::Wanted)
}
