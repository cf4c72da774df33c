//! Mealy and Moore machines. Both are deterministic, and a word on which one gets stuck has no output.
//! A Moore machine is kept as a Mealy machine whose moves give the outputs of their targets, after a
//! first output of its own.

pub(crate) mod compare;

use crate::base::budget::{Meter, Metered, cost};
use crate::base::graph::Groups;
use crate::base::symbol::{Alphabet, Symbol, Word};
use crate::messages::catalogue;
use crate::theory::automaton::{StateId, States};
use crate::theory::trace::Trace;

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub from: StateId,
    /// Never empty, and no prefix of another's from that state.
    pub read: Vec<Symbol>,
    pub output: Word,
    pub to: StateId,
}

#[derive(Clone, Debug)]
pub(crate) struct Transducer {
    pub alphabet: Alphabet,
    pub states: States,
    pub start: StateId,
    pub transitions: Vec<Transition>,
    /// Of a Moore machine.
    pub state_outputs: Option<Vec<Word>>,
    /// Under a near reading, a Moore machine's first output is no part of the result.
    pub skips_first_output: bool,
}

/// The moves that a machine takes on some symbols.
pub(crate) struct Path {
    pub moves: Vec<usize>,
    pub end: StateId,
    /// How many of the symbols those read.
    pub read: usize,
}

impl Transducer {
    pub(crate) fn is_moore(&self) -> bool {
        self.state_outputs.is_some()
    }

    pub(crate) fn first_output(&self) -> Word {
        self.state_outputs.as_ref().map(|outputs| outputs[self.start].clone()).unwrap_or_default()
    }

    pub(crate) fn outgoing(&self) -> Groups<usize> {
        Groups::new(self.states.len(), self.transitions.iter().map(|t| t.from.index()).zip(0..))
    }

    pub(crate) fn follow(
        &self,
        from: StateId,
        symbols: &[Symbol],
        outgoing: &Groups<usize>,
        meter: &mut Meter,
    ) -> Metered<Path> {
        let mut path = Path { moves: Vec::new(), end: from, read: 0 };
        loop {
            let moves = outgoing.of(path.end.index());
            meter.spend(cost::LIGHT_STEP * (1 + moves.len()))?;
            let Some(&index) = moves
                .iter()
                .find(|&&index| symbols[path.read..].starts_with(&self.transitions[index].read))
            else {
                return Ok(path);
            };
            let step = &self.transitions[index];
            meter.spend(step.read.len() + step.output.len() * cost::LOOKUP)?;
            path.moves.push(index);
            (path.end, path.read) = (step.to, path.read + step.read.len());
        }
    }

    /// What the moves of a path give.
    pub(crate) fn given(&self, path: &Path) -> impl Iterator<Item = &String> {
        path.moves.iter().flat_map(|&index| self.transitions[index].output.symbols())
    }

    /// `None` if it gets stuck.
    pub(crate) fn output(
        &self,
        word: &Word,
        with_first: bool,
        meter: &mut Meter,
    ) -> Metered<Option<Word>> {
        meter.spend(self.states.len() + self.transitions.len())?;
        let path =
            self.follow(self.start, &self.alphabet.known_prefix(word), &self.outgoing(), meter)?;
        let first = if with_first { self.first_output() } else { Word::default() };
        Ok((path.read == word.len())
            .then(|| first.symbols().iter().chain(self.given(&path)).collect()))
    }

    pub(crate) fn show_label(&self, transition: &Transition) -> String {
        let read = self.alphabet.spell(&transition.read).bare();
        if self.is_moore() { read } else { format!("{read} / {}", shown(&transition.output)) }
    }

    /// The states as a diagram names them: a Moore machine's with their outputs.
    pub(crate) fn shown_states(&self) -> States {
        let name = |(state, output): (StateId, &Word)| {
            format!("{} / {}", self.states.name(state), shown(output))
        };
        let names = self
            .state_outputs
            .as_ref()
            .map(|outputs| self.states.ids().zip(outputs).map(name).collect());
        States { names: names.unwrap_or_else(|| self.states.names.clone()), ..self.states.clone() }
    }

    pub(crate) fn trace(&self, word: &Word, meter: &mut Meter) -> Metered<Trace> {
        let path =
            self.follow(self.start, &self.alphabet.known_prefix(word), &self.outgoing(), meter)?;
        let states = self.shown_states();
        let step = |&index: &usize| {
            format!(
                "-{}-> {}",
                self.show_label(&self.transitions[index]),
                states.name(self.transitions[index].to)
            )
        };
        let steps = [states.name(self.start).into_owned()]
            .into_iter()
            .chain(path.moves.iter().map(step))
            .collect();
        let failure = word
            .symbols()
            .get(path.read)
            .map(|symbol| catalogue::no_move_on(self.states.name(path.end), symbol, path.read + 1));
        Ok(Trace {
            read: 0,
            accepted: failure.is_none(),
            steps,
            failure,
            start: Some(self.start),
            moves: path.moves,
        })
    }
}

fn shown(output: &Word) -> String {
    if output.len() == 0 { "ε".to_owned() } else { output.bare() }
}
