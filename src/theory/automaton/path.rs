//! Runs a word on an automaton as it was drawn: a breadth-first search over pairs of a state and a
//! position. O(m |w|). It shares nothing with the subset construction, so it can check it.

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Automaton, StateId};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Word;

/// An accepting path if there is one, else a path that reads as much of the word as any.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub start: StateId,
    /// Indices of moves.
    pub moves: Vec<usize>,
    /// How many symbols it reads.
    pub read: usize,
    pub accepted: bool,
    /// If the word is rejected, every state in which so much of it can have been read.
    pub ends: Vec<StateId>,
}

struct Visit {
    state: StateId,
    read: usize,
    /// The earlier visit and the move from it.
    came_by: Option<(usize, usize)>,
}

/// `None` if the automaton has no start state.
pub(crate) fn find(automaton: &Automaton, word: &Word, meter: &mut Meter) -> Metered<Option<Path>> {
    let symbols = automaton.alphabet.known_prefix(word);
    let outgoing = automaton.outgoing();
    let starts = automaton.starts.iter().map(|&state| Visit { state, read: 0, came_by: None });
    let mut visits: Vec<Visit> = starts.collect();
    visits.reserve(24);
    let mut seen = FxHashSet::with_capacity_and_hasher(24, FxBuildHasher);
    seen.extend(visits.iter().map(|visit| (visit.state, 0)));
    let (mut best, mut accepted) = (0, false);
    let mut next = 0;
    while let Some(&Visit { state, read, .. }) = visits.get(next) {
        accepted = read == word.len() && automaton.states.accepting[state];
        if accepted || read > visits[best].read {
            best = next;
        }
        if accepted {
            break;
        }
        for &index in outgoing.of(state.index()) {
            let step = &automaton.moves[index];
            let reads = automaton.reads(&step.label);
            meter.spend(cost::LIGHT_STEP + reads.len())?;
            let after = read + reads.len();
            if symbols[read..].starts_with(reads) && seen.insert((step.to, after)) {
                meter.hold(size_of::<Visit>() + cost::SEEN_POSITION)?;
                visits.push(Visit { state: step.to, read: after, came_by: Some((next, index)) });
            }
        }
        next += 1;
    }
    let Some(mut visit) = visits.get(best) else { return Ok(None) };
    let (read, mut moves) = (visit.read, Vec::new());
    while let Some((earlier, index)) = visit.came_by {
        moves.push(index);
        visit = &visits[earlier];
    }
    moves.reverse();
    let ends =
        visits.iter().filter(|end| !accepted && end.read == read).map(|end| end.state).collect();
    Ok(Some(Path { start: visit.state, moves, read, accepted, ends }))
}
