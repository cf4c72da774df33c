//! A deterministic automaton as one table.

use super::{Automaton, Label, StateId};
use crate::base::budget::{Meter, Metered};
use crate::base::graph::Groups;
use crate::base::symbol::{Alphabet, Symbol, Word};

/// A complete DFA. State 0 is dead: it rejects and moves only to itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dfa {
    alphabet: Alphabet,
    start: StateId,
    accepting: Vec<bool>,
    /// Indexed by `state * alphabet.len() + symbol`.
    table: Vec<StateId>,
}

impl Dfa {
    pub(crate) const DEAD: StateId = StateId::new(0);

    pub(crate) fn new(
        alphabet: Alphabet,
        start: StateId,
        accepting: Vec<bool>,
        table: Vec<StateId>,
    ) -> Self {
        debug_assert_eq!(table.len(), accepting.len() * alphabet.len());
        debug_assert!(!accepting[0] && table[..alphabet.len()].iter().all(|&q| q == Self::DEAD));
        Self { alphabet, start, accepting, table }
    }

    /// Accepts every word over `alphabet`.
    pub(crate) fn universal(alphabet: Alphabet) -> Self {
        let live = StateId::new(1);
        let table = [Self::DEAD, live].into_iter().flat_map(|q| vec![q; alphabet.len()]).collect();
        Self::new(alphabet, live, vec![false, true], table)
    }

    /// The table of an automaton that is deterministic as drawn. Its state `q` becomes `q + 1`.
    pub(crate) fn of(automaton: &Automaton, meter: &mut Meter) -> Metered<Option<Self>> {
        let &[start] = automaton.starts.as_slice() else { return Ok(None) };
        let letters = automaton.alphabet.len();
        let cells = (automaton.states.len() + 1).saturating_mul(letters);
        meter.build(cells.saturating_mul(size_of::<StateId>()))?;
        let shifted = |state: StateId| StateId::new(state.index() + 1);
        let mut table = vec![Self::DEAD; cells];
        for step in &automaton.moves {
            let Label::Symbol(symbol) = step.label else { return Ok(None) };
            let cell = &mut table[shifted(step.from).index() * letters + symbol.index()];
            if *cell != Self::DEAD && *cell != shifted(step.to) {
                return Ok(None);
            }
            *cell = shifted(step.to);
        }
        let accepting = [&[false], automaton.states.accepting.as_slice()].concat();
        Ok(Some(Self::new(automaton.alphabet.clone(), shifted(start), accepting, table)))
    }

    /// The same automaton as a model. The dead state is left out, unless it is the start.
    pub(crate) fn to_automaton(&self) -> Automaton {
        let mut automaton = Automaton::over(self.alphabet.clone());
        let skipped = usize::from(self.start != Self::DEAD);
        let shifted = |state: StateId| StateId::new(state.index() - skipped);
        automaton.states.accepting = self.accepting[skipped..].to_vec();
        automaton.starts.push(shifted(self.start));
        self.live_moves()
            .for_each(|(from, on, to)| automaton.add_move(shifted(from), &[on], shifted(to)));
        automaton
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub(crate) fn start(&self) -> StateId {
        self.start
    }

    /// The number of states, the dead one included.
    pub(crate) fn len(&self) -> usize {
        self.accepting.len()
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (0..self.len()).map(StateId::new)
    }

    #[inline]
    pub(crate) fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state]
    }

    #[inline]
    pub(crate) fn row(&self, state: StateId) -> &[StateId] {
        let letters = self.alphabet.len();
        &self.table[state.index() * letters..][..letters]
    }

    /// Where `state` goes on `symbol`; `None` stands for a symbol that this alphabet lacks.
    #[inline]
    pub(crate) fn next(&self, state: StateId, symbol: Option<Symbol>) -> StateId {
        symbol.map_or(Self::DEAD, |on| self.table[state.index() * self.alphabet.len() + on.index()])
    }

    /// The moves that do not lead to the dead state.
    pub(crate) fn live_moves(&self) -> impl Iterator<Item = (StateId, Symbol, StateId)> + Clone {
        self.states().flat_map(move |p| {
            let row = self.alphabet.symbols().zip(self.row(p));
            row.filter(|&(_, &q)| q != Self::DEAD).map(move |(on, &q)| (p, on, q))
        })
    }

    /// The inverse table: at `state * alphabet.len() + symbol`, the states that move there.
    pub(super) fn sources(&self) -> Groups<StateId> {
        let letters = self.alphabet.len();
        let cells = self.table.iter().scan((0, 0), |(source, on), target| {
            let entry = (target.index() * letters + *on, StateId::new(*source));
            (*source, *on) = if *on + 1 == letters { (*source + 1, 0) } else { (*source, *on + 1) };
            Some(entry)
        });
        Groups::new(self.table.len(), cells)
    }

    pub(crate) fn accepts(&self, word: &Word) -> bool {
        let symbols = word.symbols().iter().map(|name| self.alphabet.find(name));
        self.is_accepting(symbols.fold(self.start, |state, on| self.next(state, on)))
    }

    /// For each reachable state, the state of `minimal`, which has the same language, that it
    /// is merged into.
    pub(crate) fn classes_in(&self, minimal: &Self) -> Vec<Option<StateId>> {
        let columns = self.alphabet.map_to(&minimal.alphabet);
        let mut classes = vec![None; self.len()];
        classes[self.start] = Some(minimal.start);
        let mut queue = std::collections::VecDeque::from([(self.start, minimal.start)]);
        while let Some((state, class)) = queue.pop_front() {
            for (&target, &column) in self.row(state).iter().zip(&columns) {
                if classes[target].is_none() {
                    let class = minimal.next(class, column);
                    classes[target] = Some(class);
                    queue.push_back((target, class));
                }
            }
        }
        classes
    }

    /// The reachable part of the quotient by `class`, numbered in breadth-first order.
    /// `class` must be a congruence whose values are below `classes`.
    pub(super) fn renumbered(&self, classes: usize, class: impl Fn(StateId) -> usize) -> Self {
        const UNSEEN: StateId = StateId::new(u32::MAX as usize);
        let mut number = vec![UNSEEN; classes];
        let mut order = Vec::with_capacity(classes);
        let mut visit = |state: StateId, order: &mut Vec<StateId>| {
            let slot = &mut number[class(state)];
            if *slot == UNSEEN {
                *slot = StateId::new(order.len());
                order.push(state);
            }
            *slot
        };
        visit(Self::DEAD, &mut order);
        let start = visit(self.start, &mut order);
        let mut table = Vec::with_capacity(classes * self.alphabet.len());
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            table.extend(self.row(state).iter().map(|&target| visit(target, &mut order)));
            next += 1;
        }
        let accepting = order.iter().map(|&state| self.accepting[state]).collect();
        Self::new(self.alphabet.clone(), start, accepting, table)
    }

    /// Drops the symbols on which every state dies.
    pub(super) fn without_unused_symbols(self) -> Self {
        let is_used = |&on: &Symbol| self.states().any(|q| self.row(q)[on] != Self::DEAD);
        let used: Vec<Symbol> = self.alphabet.symbols().filter(is_used).collect();
        if used.len() == self.alphabet.len() {
            return self;
        }
        let cells = self.states().flat_map(|q| used.iter().map(move |&on| (q, on)));
        let table = cells.map(|(q, on)| self.row(q)[on]).collect();
        let alphabet = Alphabet::new(used.iter().map(|&on| self.alphabet.name(on)));
        Self::new(alphabet, self.start, self.accepting, table)
    }
}
