//! Pushdown automata, with JFLAP's semantics: a move reads, pops and pushes whole strings, and one
//! that pops nothing works on any stack, an empty one too.

pub(crate) mod run;
pub(crate) mod stuck;
#[cfg(test)]
mod tests;
pub(crate) mod triples;

use serde::{Deserialize, Serialize};

use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Symbol};
use crate::theory::automaton::{StateId, States};

/// What must hold once all input is read. A JFLAP file does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Acceptance {
    /// In an accepting state, whatever the stack holds
    #[default]
    FinalState,
    /// With nothing on the stack, in any state
    EmptyStack,
    /// In an accepting state and with nothing on the stack
    Both,
    /// In an accepting state, with nothing left but the symbol that the stack began with
    BareStack,
}

impl Acceptance {
    pub(crate) const ALL: [Self; 4] =
        [Self::FinalState, Self::EmptyStack, Self::Both, Self::BareStack];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::FinalState => "final-state",
            Self::EmptyStack => "empty-stack",
            Self::Both => "both",
            Self::BareStack => "bare-stack",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub from: StateId,
    pub read: Vec<Symbol>,
    /// Top first, as is `push`.
    pub pop: Vec<Symbol>,
    pub push: Vec<Symbol>,
    pub to: StateId,
}

#[derive(Clone, Debug)]
pub(crate) struct Pushdown {
    pub alphabet: Alphabet,
    pub stack_alphabet: Alphabet,
    pub states: States,
    pub start: StateId,
    /// What the stack holds at first, if anything.
    pub bottom: Option<Symbol>,
    pub transitions: Vec<Transition>,
    pub acceptance: Acceptance,
}

fn show(alphabet: &Alphabet, symbols: &[Symbol]) -> String {
    if symbols.is_empty() { "ε".to_owned() } else { alphabet.spell(symbols).bare() }
}

impl Pushdown {
    /// Whether a run may end here, if its stack is as the acceptance wants it.
    pub(crate) fn may_stop_in(&self, state: StateId) -> bool {
        self.acceptance == Acceptance::EmptyStack || self.states.accepting[state]
    }

    /// The one symbol that may be left on a stack that must otherwise be empty.
    pub(crate) fn may_leave(&self) -> Option<Symbol> {
        self.bottom.filter(|_| self.acceptance == Acceptance::BareStack)
    }

    /// A transition as JFLAP labels it: `read, pop; push`.
    pub(crate) fn show_label(&self, transition: &Transition) -> String {
        let stack = |symbols| show(&self.stack_alphabet, symbols);
        let read = show(&self.alphabet, &transition.read);
        format!("{read}, {}; {}", stack(&transition.pop), stack(&transition.push))
    }

    fn show_configuration(&self, state: StateId, rest: &str, stack: &[Symbol]) -> String {
        format!("({}, {rest}, {})", self.states.name(state), show(&self.stack_alphabet, stack))
    }

    /// The configurations `(state, input left, stack)` that `transitions` go through on `word`.
    /// `None` unless each can be taken and they end by accepting it.
    pub(crate) fn replay(
        &self,
        word: &[Symbol],
        transitions: &[usize],
        meter: &mut Meter,
    ) -> Metered<Option<Vec<String>>> {
        let (mut state, mut input, mut stack) = (self.start, word, Vec::from_iter(self.bottom));
        let (mut shown, mut transitions) = (Vec::new(), transitions.iter());
        loop {
            meter.build(cost::CONFIGURATION.of(input.len() + stack.len()))?;
            shown.push(self.show_configuration(state, &show(&self.alphabet, input), &stack));
            let Some(step) = transitions.next().map(|&index| &self.transitions[index]) else {
                break;
            };
            if step.from != state || !input.starts_with(&step.read) || !stack.starts_with(&step.pop)
            {
                return Ok(None);
            }
            stack.splice(..step.pop.len(), step.push.iter().copied());
            (state, input) = (step.to, &input[step.read.len()..]);
        }
        let accepts = match self.acceptance {
            Acceptance::FinalState => self.states.accepting[state],
            Acceptance::EmptyStack => stack.is_empty(),
            Acceptance::Both | Acceptance::BareStack => {
                self.states.accepting[state]
                    && (stack.is_empty() || stack == self.may_leave().as_slice())
            }
        };
        Ok((accepts && input.is_empty()).then_some(shown))
    }
}
