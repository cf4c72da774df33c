//! Finite automata: the model as it was drawn, and the flat tables that the algorithms use.

mod components;
mod dfa;
pub(crate) mod hopcroft;
pub(crate) mod hopcroft_karp;
pub(crate) mod lazy;
mod nfa;
pub(crate) mod path;
pub(crate) mod product;
mod subsets;
#[cfg(test)]
mod tests;
mod trail;
pub(crate) mod words;

use std::borrow::Cow;

pub(crate) use components::components;
pub(crate) use dfa::Dfa;
pub(crate) use nfa::{Edge, Nfa};
pub(crate) use subsets::{Subsets, determinize};
pub(crate) use trail::Trail;

use crate::base::graph::{Graph, Groups};
use crate::base::id::id;
use crate::base::symbol::{Alphabet, Symbol};

id! {
    /// A state of some automaton.
    StateId
}

/// What a move reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Label {
    Empty,
    Symbol(Symbol),
    /// Several symbols in a row: an index into [`Automaton::words`].
    Word(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    pub from: StateId,
    pub label: Label,
    pub to: StateId,
}

/// The states of a finite or pushdown automaton.
#[derive(Clone, Debug, Default)]
pub(crate) struct States {
    pub accepting: Vec<bool>,
    /// Empty when every state is called by its number.
    pub names: Vec<String>,
    /// The line that defines each state; empty if there is no file.
    pub lines: Vec<u32>,
    /// Where the author put each state; empty if the file does not say.
    pub positions: Vec<(f64, f64)>,
}

impl States {
    pub(crate) fn len(&self) -> usize {
        self.accepting.len()
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (0..self.len()).map(StateId::new)
    }

    pub(crate) fn name(&self, state: StateId) -> Cow<'_, str> {
        match self.names.get(state.index()) {
            Some(name) => name.into(),
            None => state.index().to_string().into(),
        }
    }

    pub(crate) fn all_names(&self) -> impl Iterator<Item = Cow<'_, str>> + Clone {
        self.ids().map(|state| self.name(state))
    }

    pub(crate) fn line(&self, state: StateId) -> Option<u32> {
        self.lines.get(state.index()).copied()
    }

    /// A new state, which does not accept.
    pub(crate) fn add(&mut self, name: impl Into<String>) -> StateId {
        self.names.extend((self.names.len()..self.len()).map(|number| number.to_string()));
        self.names.push(name.into());
        self.accepting.push(false);
        StateId::new(self.len() - 1)
    }

    pub(crate) fn add_accepting(&mut self, name: impl Into<String>) -> StateId {
        let state = self.add(name);
        self.accepting[state] = true;
        state
    }
}

/// A finite automaton as its author wrote it. Forms, paths and repairs speak of this one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Automaton {
    pub alphabet: Alphabet,
    pub states: States,
    pub starts: Vec<StateId>,
    pub moves: Vec<Move>,
    pub words: Vec<Vec<Symbol>>,
    /// The line of each move; empty where a move stands on the line of its source state.
    pub move_lines: Vec<u32>,
}

impl Automaton {
    pub(crate) fn over(alphabet: Alphabet) -> Self {
        Self { alphabet, ..Self::default() }
    }

    pub(crate) fn label(&mut self, symbols: &[Symbol]) -> Label {
        match symbols {
            [] => Label::Empty,
            [symbol] => Label::Symbol(*symbol),
            word => {
                self.words.push(word.to_vec());
                Label::Word(self.words.len() as u32 - 1)
            }
        }
    }

    pub(crate) fn add_move(&mut self, from: StateId, reads: &[Symbol], to: StateId) {
        let label = self.label(reads);
        self.moves.push(Move { from, label, to });
    }

    pub(crate) fn reads<'a>(&'a self, label: &'a Label) -> &'a [Symbol] {
        match label {
            Label::Empty => &[],
            Label::Symbol(symbol) => std::slice::from_ref(symbol),
            Label::Word(index) => &self.words[*index as usize],
        }
    }

    pub(crate) fn show_label(&self, label: Label) -> String {
        match label {
            Label::Empty => "ε".to_owned(),
            _ => self.alphabet.spell(self.reads(&label)).bare(),
        }
    }

    pub(crate) fn move_line(&self, index: usize) -> Option<u32> {
        self.move_lines.get(index).copied().or_else(|| self.states.line(self.moves[index].from))
    }

    /// For each state, the indices of the moves that leave it.
    pub(crate) fn outgoing(&self) -> Groups<usize> {
        Groups::new(self.states.len(), self.moves.iter().map(|m| m.from.index()).zip(0..))
    }

    pub(crate) fn reachable(&self) -> Vec<bool> {
        let edges = self.moves.iter().map(|m| (m.from.index(), m.to.index()));
        Graph::from_edges(self.states.len(), edges).reachable(self.starts.iter().map(|s| s.index()))
    }

    /// Moves to `alphabet`, in which each old symbol is `renumbered[old]`.
    pub(crate) fn relabel(&mut self, alphabet: Alphabet, renumbered: &[Symbol]) {
        for step in &mut self.moves {
            if let Label::Symbol(symbol) = &mut step.label {
                *symbol = renumbered[*symbol];
            }
        }
        self.words.iter_mut().flatten().for_each(|symbol| *symbol = renumbered[*symbol]);
        self.alphabet = alphabet;
    }

    /// The automaton for the mirror image of each word: arrows turned round, and starts swapped
    /// with accepting states.
    pub(crate) fn reversed(&self) -> Self {
        let mut turned = self.clone();
        turned.moves.iter_mut().for_each(|m| std::mem::swap(&mut m.from, &mut m.to));
        turned.words.iter_mut().for_each(|word| word.reverse());
        turned.starts = self.states.ids().filter(|&state| self.states.accepting[state]).collect();
        turned.states.accepting.fill(false);
        self.starts.iter().for_each(|&start| turned.states.accepting[start] = true);
        turned
    }
}
