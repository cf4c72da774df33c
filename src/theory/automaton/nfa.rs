//! A nondeterministic automaton in flat tables, with one symbol a move.

use super::{Automaton, Dfa, StateId};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::chain::chain;
use crate::base::graph::Groups;
use crate::base::symbol::{Alphabet, Symbol};

/// A move from one state to another, on a symbol or on nothing.
pub(crate) type Edge = (StateId, Option<Symbol>, StateId);

#[derive(Clone, Debug)]
pub(crate) struct Nfa {
    pub alphabet: Alphabet,
    pub starts: Vec<StateId>,
    pub accepting: Vec<bool>,
    moves: Groups<(Symbol, StateId)>,
    empty_moves: Groups<StateId>,
}

impl Nfa {
    pub(crate) fn new(
        alphabet: Alphabet,
        starts: Vec<StateId>,
        accepting: Vec<bool>,
        edges: &[Edge],
    ) -> Self {
        let reading = edges.iter().filter_map(|&(p, on, q)| Some((p.index(), (on?, q))));
        let empty = edges.iter().filter(|edge| edge.1.is_none()).map(|&(p, _, q)| (p.index(), q));
        let moves = Groups::new(accepting.len(), reading);
        let empty_moves = Groups::new(accepting.len(), empty);
        Self { alphabet, starts, accepting, moves, empty_moves }
    }

    /// States keep their numbers; those inside long labels come after them.
    pub(crate) fn of(automaton: &Automaton, meter: &mut Meter) -> Metered<Self> {
        let mut accepting = automaton.states.accepting.clone();
        meter.build(automaton.moves.len() * cost::NFA_EDGE)?;
        let mut edges = Vec::with_capacity(automaton.moves.len());
        for step in &automaton.moves {
            let reads = automaton.reads(&step.label);
            meter.hold(reads.len().saturating_sub(1) * cost::NFA_EDGE)?;
            edges.extend(chain(step.from, reads, step.to, || {
                accepting.push(false);
                StateId::new(accepting.len() - 1)
            }));
        }
        Ok(Self::new(automaton.alphabet.clone(), automaton.starts.clone(), accepting, &edges))
    }

    pub(crate) fn of_dfa(dfa: &Dfa, meter: &mut Meter) -> Metered<Self> {
        meter.build(dfa.live_moves().count() * cost::NFA_EDGE)?;
        let edges: Vec<Edge> = dfa.live_moves().map(|(p, on, q)| (p, Some(on), q)).collect();
        let accepting = dfa.states().map(|state| dfa.is_accepting(state)).collect();
        Ok(Self::new(dfa.alphabet().clone(), vec![dfa.start()], accepting, &edges))
    }

    /// The same automaton as a model, whose states are called by their numbers.
    pub(crate) fn to_automaton(&self) -> Automaton {
        let mut automaton = Automaton::over(self.alphabet.clone());
        automaton.states.accepting = self.accepting.clone();
        automaton.starts = self.starts.clone();
        self.edges().for_each(|(from, on, to)| automaton.add_move(from, on.as_slice(), to));
        automaton
    }

    pub(crate) fn len(&self) -> usize {
        self.accepting.len()
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.moves.total() + self.empty_moves.total()
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (0..self.len()).map(StateId::new)
    }

    #[inline]
    pub(crate) fn moves(&self, state: StateId) -> &[(Symbol, StateId)] {
        self.moves.of(state.index())
    }

    #[inline]
    pub(crate) fn empty_moves(&self, state: StateId) -> &[StateId] {
        self.empty_moves.of(state.index())
    }

    /// Whether a closed set of states would have another future without this one.
    pub(crate) fn matters(&self, state: StateId) -> bool {
        self.accepting[state] || !self.moves(state).is_empty()
    }

    fn has_empty_moves(&self) -> bool {
        self.empty_moves.total() > 0
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge> + Clone {
        self.states().flat_map(move |p| {
            let reading = self.moves(p).iter().map(move |&(on, q)| (p, Some(on), q));
            reading.chain(self.empty_moves(p).iter().map(move |&q| (p, None, q)))
        })
    }

    /// The automaton for the mirror image of each word.
    pub(crate) fn reversed(&self) -> Self {
        let edges: Vec<Edge> = self.edges().map(|(p, on, q)| (q, on, p)).collect();
        let starts = self.states().filter(|&state| self.accepting[state]).collect();
        let mut accepting = vec![false; self.len()];
        self.starts.iter().for_each(|&start| accepting[start] = true);
        Self::new(self.alphabet.clone(), starts, accepting, &edges)
    }

    /// Replaces `states` by its closure under empty moves, without repeats and in no order.
    /// `seen` is all false before and after. Returns the steps taken.
    pub(crate) fn close(&self, states: &mut Vec<StateId>, seen: &mut [bool]) -> usize {
        let mut steps = states.len();
        states.retain(|&state| !std::mem::replace(&mut seen[state], true));
        let mut next = if self.has_empty_moves() { 0 } else { states.len() };
        while let Some(&state) = states.get(next) {
            steps += self.empty_moves(state).len();
            for &target in self.empty_moves(state) {
                if !std::mem::replace(&mut seen[target], true) {
                    states.push(target);
                }
            }
            next += 1;
        }
        states.iter().for_each(|&state| seen[state] = false);
        steps
    }
}
