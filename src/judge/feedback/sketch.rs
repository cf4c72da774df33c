//! A small automaton as bit masks, on which an edit and its undoing cost a few instructions.

use crate::base::chain::chain;
use crate::base::symbol::Symbol;
use crate::theory::automaton::{Automaton, StateId};

pub(super) type States = u128;

/// With more, the edits are too many to try.
const MOST_SYMBOLS: usize = 256;

/// A state and what is read there: a symbol, or nothing.
pub(super) type Cell = (StateId, Option<Symbol>);

pub(super) fn bit(state: StateId) -> States {
    1 << state.index()
}

pub(super) fn members(mut states: States) -> impl Iterator<Item = StateId> + Clone {
    std::iter::from_fn(move || {
        let first = (states != 0).then(|| StateId::new(states.trailing_zeros() as usize))?;
        states &= states - 1;
        Some(first)
    })
}

pub(super) struct Sketch {
    pub starts: States,
    pub accepting: States,
    /// A row for each state: the targets of its empty moves, then those on each symbol.
    targets: Vec<States>,
    width: usize,
    /// The states that may have an empty move.
    idle: States,
    /// For each move as drawn, its last step. Taking that away disables the whole move.
    pub last_steps: Vec<Cell>,
}

impl Sketch {
    /// `None` if there are too many states, with those inside long labels.
    pub(super) fn new(automaton: &Automaton) -> Option<Self> {
        let inner =
            automaton.moves.iter().map(|step| automaton.reads(&step.label).len().saturating_sub(1));
        let states = automaton.states.len() + inner.sum::<usize>();
        if states > States::BITS as usize || automaton.alphabet.len() > MOST_SYMBOLS {
            return None;
        }
        let width = automaton.alphabet.len() + 1;
        let mut sketch = Self {
            starts: automaton.starts.iter().fold(0, |starts, &start| starts | bit(start)),
            accepting: automaton
                .states
                .ids()
                .filter(|&q| automaton.states.accepting[q])
                .map(bit)
                .sum(),
            targets: vec![0; states * width],
            width,
            idle: 0,
            last_steps: Vec::new(),
        };
        let mut fresh = (automaton.states.len()..).map(StateId::new);
        for step in &automaton.moves {
            let mut last = (step.from, None);
            let inner = || fresh.next().unwrap_or_default();
            for (from, on, to) in chain(step.from, automaton.reads(&step.label), step.to, inner) {
                last = (from, on);
                // A move may be drawn twice.
                if !sketch.has(last, to) {
                    sketch.switch(last, to);
                }
            }
            sketch.last_steps.push(last);
        }
        Some(sketch)
    }

    fn index(&self, (state, on): Cell) -> usize {
        state.index() * self.width + on.map_or(0, |symbol| symbol.index() + 1)
    }

    pub(super) fn has(&self, cell: Cell, to: StateId) -> bool {
        self.targets[self.index(cell)] & bit(to) != 0
    }

    pub(super) fn is_vacant(&self, cell: Cell) -> bool {
        self.targets[self.index(cell)] == 0
    }

    /// Adds the step if it is not there, and takes it away if it is.
    pub(super) fn switch(&mut self, cell: Cell, to: StateId) {
        let index = self.index(cell);
        self.targets[index] ^= bit(to);
        self.idle |= if cell.1.is_none() { bit(cell.0) } else { 0 };
    }

    fn successors(&self, states: States, on: Option<Symbol>) -> States {
        members(states).fold(0, |targets, state| targets | self.targets[self.index((state, on))])
    }

    fn closure(&self, mut states: States) -> States {
        let mut fresh = states;
        while fresh & self.idle != 0 {
            fresh = self.successors(fresh & self.idle, None) & !states;
            states |= fresh;
        }
        states
    }

    pub(super) fn start(&self) -> States {
        self.closure(self.starts)
    }

    pub(super) fn after(&self, states: States, symbol: Symbol) -> States {
        self.closure(self.successors(states, Some(symbol)))
    }

    /// The states from which some word is accepted.
    pub(super) fn live(&self) -> States {
        let (mut live, mut earlier) = (self.accepting, 0);
        while live != earlier {
            earlier = live;
            for (state, row) in self.targets.chunks(self.width).enumerate() {
                if row.iter().any(|targets| targets & live != 0) {
                    live |= bit(StateId::new(state));
                }
            }
        }
        live
    }

    /// The states after each prefix of `word`, the empty one first.
    pub(super) fn run(&self, word: &[Symbol]) -> impl Iterator<Item = States> {
        let start = self.start();
        let later = word.iter().scan(start, |states, &symbol| {
            *states = self.after(*states, symbol);
            Some(*states)
        });
        [start].into_iter().chain(later)
    }

    pub(super) fn accepts(&self, word: &[Symbol]) -> bool {
        self.run(word).last().is_some_and(|states| states & self.accepting != 0)
    }
}
