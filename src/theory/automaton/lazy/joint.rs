//! Two automata as one, with two sets of start states, no empty moves and no useless states.

use super::Regular;
use crate::base::budget::{Meter, Metered, cost};
use crate::base::graph::{Graph, Groups};
use crate::base::symbol::{Alphabet, Counterexample, Side, Symbol};
use crate::theory::automaton::{Nfa, StateId};

pub(super) type Arc = (StateId, Symbol, StateId);

/// What the reference and the answer have reached on one word. Each is sorted.
pub(super) type Pair = [Vec<StateId>; 2];

pub(super) struct Joint {
    pub alphabet: Alphabet,
    pub starts: Pair,
    pub accepting: Vec<bool>,
    pub moves: Groups<(Symbol, StateId)>,
}

impl Joint {
    pub(super) fn new(
        reference: Regular<'_>,
        answer: Regular<'_>,
        meter: &mut Meter,
    ) -> Metered<Self> {
        let mut as_nfa = |side| match side {
            Regular::Dfa(dfa) => Nfa::of_dfa(dfa, meter).map(std::borrow::Cow::Owned),
            Regular::Nfa(nfa) => Ok(std::borrow::Cow::Borrowed(nfa)),
        };
        let sides = [as_nfa(reference)?, as_nfa(answer)?];
        let alphabet = sides[0].alphabet.union(&sides[1].alphabet);
        let (mut starts, mut accepting, mut arcs) = (Pair::default(), Vec::new(), Vec::new());
        for (nfa, starts) in sides.iter().zip(&mut starts) {
            let (offset, symbols) = (accepting.len(), nfa.alphabet.embed_in(&alphabet));
            let moved = |state: StateId| StateId::new(state.index() + offset);
            let (mut closure, mut seen) = (nfa.starts.clone(), vec![false; nfa.len()]);
            nfa.close(&mut closure, &mut seen);
            starts.extend(closure.drain(..).map(moved));
            for from in nfa.states() {
                for &(symbol, to) in nfa.moves(from) {
                    closure.push(to);
                    meter.spend(nfa.close(&mut closure, &mut seen))?;
                    closure.retain(|&state| nfa.matters(state));
                    meter.build(closure.len() * cost::NFA_EDGE)?;
                    arcs.extend(
                        closure.drain(..).map(|to| (moved(from), symbols[symbol], moved(to))),
                    );
                }
            }
            accepting.extend_from_slice(&nfa.accepting);
        }

        let (states, edges) =
            (accepting.len(), arcs.iter().map(|arc: &Arc| (arc.0.index(), arc.2.index())));
        let reachable = Graph::from_edges(states, edges.clone())
            .reachable(starts.iter().flatten().map(|start| start.index()));
        let live = Graph::from_edges(states, edges.map(|(from, to)| (to, from)))
            .reachable((0..states).filter(|&q| accepting[q]));
        let mut kept = (0..).map(StateId::new);
        let classes: Vec<_> = reachable
            .iter()
            .zip(live)
            .map(|(&reachable, live)| (reachable && live).then(|| kept.next())?)
            .collect();
        Ok(Self::image(alphabet, &starts, &accepting, arcs.into_iter(), |state| classes[state]))
    }

    /// With each state replaced by its class, or dropped if it has none.
    pub(super) fn image(
        alphabet: Alphabet,
        starts: &Pair,
        accepting: &[bool],
        arcs: impl Iterator<Item = Arc> + Clone,
        class: impl Fn(StateId) -> Option<StateId> + Copy,
    ) -> Self {
        let classes = (0..accepting.len()).map(|state| class(StateId::new(state)));
        let mut merged =
            vec![false; classes.clone().flatten().max().map_or(0, |last| last.index() + 1)];
        classes
            .zip(accepting)
            .filter(|(_, accepts)| **accepts)
            .filter_map(|(class, _)| class)
            .for_each(|class| merged[class] = true);
        let starts = starts
            .each_ref()
            .map(|side| sorted(side.iter().filter_map(|&start| class(start)).collect()));
        let moves = arcs
            .filter_map(|(from, symbol, to)| Some((class(from)?.index(), (symbol, class(to)?))));
        Self {
            alphabet,
            starts,
            moves: Groups::new(merged.len(), moves).sorted_without_repeats(),
            accepting: merged,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.accepting.len()
    }

    pub(super) fn arcs(&self) -> impl Iterator<Item = Arc> + Clone {
        (0..self.len()).flat_map(|from| {
            self.moves.of(from).iter().map(move |&(symbol, to)| (StateId::new(from), symbol, to))
        })
    }

    /// The word as a counterexample, if just one side of `pair` accepts.
    pub(super) fn tells_apart(
        &self,
        pair: &Pair,
        word: impl FnOnce() -> Vec<Symbol>,
    ) -> Option<Counterexample> {
        let [ours, theirs] =
            pair.each_ref().map(|side| side.iter().any(|&state| self.accepting[state]));
        (ours != theirs)
            .then(|| Counterexample::new(self.alphabet.spell(&word()), Side::accepting(ours)))
    }

    /// The pair after each symbol, in order, with only the states that are `wanted`. A pair with
    /// equal sides can show no difference, and is left out.
    pub(super) fn successors(
        &self,
        pair: &Pair,
        wanted: impl Fn(StateId) -> bool,
        meter: &mut Meter,
    ) -> Metered<Vec<(Symbol, Pair)>> {
        let mut targets = vec![Pair::default(); self.alphabet.len()];
        let mut steps = cost::EMPTY_PAIR * targets.len();
        for (side, states) in pair.iter().enumerate() {
            for &(symbol, to) in states.iter().flat_map(|state| self.moves.of(state.index())) {
                steps += 1;
                if wanted(to) {
                    steps += cost::LIGHT_STEP;
                    targets[symbol][side].push(to);
                }
            }
        }
        meter.spend(steps)?;
        let pairs =
            self.alphabet.symbols().zip(targets).map(|(symbol, pair)| (symbol, pair.map(sorted)));
        Ok(pairs.filter(|(_, [ours, theirs])| ours != theirs).collect())
    }
}

fn sorted(mut states: Vec<StateId>) -> Vec<StateId> {
    states.sort_unstable();
    states.dedup();
    states
}
