//! The language of a model, in the best shape that could be had for it.

use std::borrow::Cow;

use sha2::{Digest, Sha256};

use crate::base::budget::{Budget, Exhausted, Meter, Metered, share};
use crate::base::symbol::{Alphabet, Word};
use crate::theory::automaton::lazy::Regular;
use crate::theory::automaton::{
    Automaton, Dfa, Nfa, StateId, Subsets, determinize, hopcroft, product, words,
};
use crate::theory::grammar::earley::Parser;
use crate::theory::grammar::nederhof::Grouped;
use crate::theory::grammar::{Grammar, linear, shortest, slices, unary};
use crate::theory::model::Model;
use crate::theory::pushdown::triples;
use crate::theory::regex::thompson;
use crate::theory::transducer::Transducer;
use crate::theory::turing::Turing;

#[derive(Clone, Debug)]
pub(crate) enum Language {
    /// The canonical minimal DFA.
    Minimal(Dfa),
    Dfa(Dfa),
    Nfa(Nfa),
    /// Not known to be regular.
    ContextFree(Grammar),
    /// These two can only be run. What needs a grammar or an automaton of them fails as too large.
    Turing(Box<Turing>),
    Transducer(Box<Transducer>),
}

impl Language {
    pub(crate) fn of(model: &Model, budget: Budget) -> Metered<Self> {
        let meter = &mut budget.meter();
        match model {
            Model::Automaton(automaton) => Self::of_automaton(automaton, budget),
            Model::Regex(regex) => Self::of_automaton(&thompson::automaton(regex, meter)?, budget),
            Model::Grammar(grammar) => Self::of_grammar(grammar, budget),
            Model::Pushdown(pda) => Self::of_grammar(&triples::build(pda, meter)?.grammar, budget),
            Model::Turing(machine) => Ok(Self::Turing(machine.clone().into())),
            Model::Transducer(machine) => Ok(Self::Transducer(machine.clone().into())),
        }
    }

    fn of_automaton(automaton: &Automaton, budget: Budget) -> Metered<Self> {
        match Dfa::of(automaton, &mut budget.meter()) {
            Ok(Some(dfa)) => Ok(Self::Dfa(dfa)),
            Ok(None) | Err(_) => Nfa::of(automaton, &mut budget.meter()).map(Self::Nfa),
        }
    }

    /// A grammar of regular shape whose automaton outgrows the budget stays a grammar, so that a
    /// short word can still refute it. [`Self::has_regular_shape`] tells it from the others.
    pub(crate) fn of_grammar(grammar: &Grammar, budget: Budget) -> Metered<Self> {
        if let Some(automaton) = linear::to_automaton(grammar) {
            return Self::of_automaton(&automaton, budget);
        }
        let attempt = || budget.part(share::ATTEMPT).meter();
        if let Ok(Some(nfa)) = Grouped::new(grammar).to_nfa(&mut attempt()) {
            return Ok(Self::Nfa(nfa));
        }
        Ok(match unary::to_dfa(grammar, &mut attempt()) {
            Ok(Some(dfa)) => Self::Dfa(dfa),
            Ok(None) | Err(_) => Self::ContextFree(grammar.trimmed()),
        })
    }

    pub(crate) fn is_machine(&self) -> bool {
        matches!(self, Self::Turing(_) | Self::Transducer(_))
    }

    /// The number of its moves or rules, and so roughly its memory.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Minimal(dfa) | Self::Dfa(dfa) => dfa.len() * dfa.alphabet().len(),
            Self::Nfa(nfa) => nfa.len() + nfa.edge_count(),
            Self::ContextFree(grammar) => grammar.size(),
            Self::Turing(machine) => machine.transitions.len(),
            Self::Transducer(machine) => machine.transitions.len(),
        }
    }

    /// Whether enough budget would give it an automaton.
    pub(crate) fn has_regular_shape(&self) -> bool {
        let Self::ContextFree(grammar) = self else { return !self.is_machine() };
        let terminals = grammar.used_terminals().into_iter().filter(|&is_used| is_used).count();
        terminals <= 1 || Grouped::new(grammar).self_embedding().is_none()
    }

    /// The minimal DFA, if the language is known to be regular.
    pub(crate) fn minimal_dfa(&self, budget: Budget) -> Metered<Option<Dfa>> {
        let meter = &mut budget.meter();
        Ok(Some(match self {
            Self::Minimal(dfa) => dfa.clone(),
            Self::Dfa(dfa) => hopcroft::minimize(dfa, meter)?,
            Self::Nfa(nfa) => hopcroft::minimize(&determinize(nfa, meter)?, &mut budget.meter())?,
            Self::ContextFree(_) | Self::Turing(_) | Self::Transducer(_) => return Ok(None),
        }))
    }

    /// As its minimal DFA if the budget allows, and otherwise as it is.
    pub(crate) fn minimized(self, budget: Budget) -> Self {
        self.minimal_dfa(budget).ok().flatten().map_or(self, Self::Minimal)
    }

    pub(crate) fn minimal(&self) -> Option<&Dfa> {
        if let Self::Minimal(dfa) = self { Some(dfa) } else { None }
    }

    /// The size of the minimal DFA without its dead state.
    pub(crate) fn minimal_states(&self) -> Option<usize> {
        self.minimal().map(|dfa| dfa.len() - 1)
    }

    pub(crate) fn regular(&self) -> Option<Regular<'_>> {
        match self {
            Self::Minimal(dfa) | Self::Dfa(dfa) => Some(Regular::Dfa(dfa)),
            Self::Nfa(nfa) => Some(Regular::Nfa(nfa)),
            Self::ContextFree(_) | Self::Turing(_) | Self::Transducer(_) => None,
        }
    }

    pub(crate) fn grammar(&self, meter: &mut Meter) -> Metered<Cow<'_, Grammar>> {
        Ok(match self {
            Self::Minimal(dfa) | Self::Dfa(dfa) => {
                Cow::Owned(linear::of_nfa(&Nfa::of_dfa(dfa, meter)?, meter)?)
            }
            Self::Nfa(nfa) => Cow::Owned(linear::of_nfa(nfa, meter)?),
            Self::ContextFree(grammar) => Cow::Borrowed(grammar),
            Self::Turing(_) | Self::Transducer(_) => return Err(Exhausted::Size),
        })
    }

    pub(crate) fn reversed(&self, meter: &mut Meter) -> Metered<Self> {
        Ok(match self {
            Self::Minimal(dfa) | Self::Dfa(dfa) => Self::Nfa(Nfa::of_dfa(dfa, meter)?.reversed()),
            Self::Nfa(nfa) => Self::Nfa(nfa.reversed()),
            Self::ContextFree(grammar) => Self::ContextFree(grammar.reversed()),
            Self::Turing(_) | Self::Transducer(_) => return Err(Exhausted::Size),
        })
    }

    /// A DFA for the words of length `longest` or less.
    pub(crate) fn up_to(&self, longest: usize, budget: Budget) -> Metered<Dfa> {
        let meter = &mut budget.meter();
        match self {
            Self::Minimal(dfa) | Self::Dfa(dfa) => {
                product::intersection(dfa, &all_words_up_to(longest, dfa.alphabet()), meter)
            }
            _ => slices::up_to(&*self.grammar(meter)?, longest, budget),
        }
    }

    /// How many words it has of each length up to `longest`.
    pub(crate) fn word_counts(&self, longest: usize, budget: Budget) -> Metered<Vec<u128>> {
        let meter = &mut budget.meter();
        match self {
            Self::Minimal(dfa) | Self::Dfa(dfa) => words::count(dfa, longest, meter),
            Self::Nfa(nfa) => words::count(Subsets::new(nfa, meter)?, longest, meter),
            _ => words::count(&self.up_to(longest, budget)?, longest, meter),
        }
    }

    /// The shortest, first word.
    pub(crate) fn first_word(&self, budget: Budget) -> Metered<Option<Word>> {
        let meter = &mut budget.meter();
        match self {
            Self::Minimal(dfa) | Self::Dfa(dfa) => Ok(words::first(dfa, 1, meter)?.pop()),
            Self::Nfa(nfa) => Ok(words::first_of_nfa(nfa)),
            Self::ContextFree(grammar) => shortest::first(grammar, meter),
            Self::Turing(_) | Self::Transducer(_) => Err(Exhausted::Size),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::Minimal(dfa) => dfa.start() == Dfa::DEAD,
            Self::Dfa(_) | Self::Nfa(_) => self.first_word(Budget::COMMAND) == Ok(None),
            Self::ContextFree(grammar) => !grammar.productive()[grammar.start],
            Self::Turing(_) | Self::Transducer(_) => false,
        }
    }

    /// For each of `words`, whether the language has it.
    pub(crate) fn has_each(&self, words: &[&Word], meter: &mut Meter) -> Metered<Vec<bool>> {
        if let Some(Regular::Dfa(dfa)) = self.regular() {
            return Ok(words.iter().map(|word| dfa.accepts(word)).collect());
        }
        let grammar = self.grammar(meter)?;
        let parser = Parser::new(&grammar);
        words.iter().map(|word| parser.accepts(word, meter)).collect()
    }
}

fn all_words_up_to(longest: usize, alphabet: &Alphabet) -> Dfa {
    // State n has n - 1 symbols still to read.
    let states = 0..longest + 2;
    let rows = states.clone().flat_map(|n| vec![StateId::new(n.saturating_sub(1)); alphabet.len()]);
    let accepting = states.map(|n| n > 0).collect();
    Dfa::new(alphabet.clone(), StateId::new(longest + 1), accepting, rows.collect())
}

/// The SHA-256 of `salt` and a canonical minimal DFA, in hexadecimal. Sealed assignments store it,
/// so neither this encoding nor the canonical numbering may change.
pub(crate) fn digest(minimal: &Dfa, salt: &str) -> String {
    let mut hasher = Sha256::new();
    let number = |value: usize| (value as u32).to_le_bytes();
    hasher.update(number(minimal.alphabet().len()));
    for text in [salt].into_iter().chain(minimal.alphabet().names()) {
        hasher.update(number(text.len()));
        hasher.update(text);
    }
    for state in minimal.states() {
        hasher.update([u8::from(minimal.is_accepting(state))]);
        minimal.row(state).iter().for_each(|target| hasher.update(number(target.index())));
    }
    hexadecimal(&hasher.finalize())
}

pub(crate) fn hexadecimal(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    let mut text = String::with_capacity(2 * bytes.len());
    text.extend(digits.filter_map(|digit| char::from_digit(digit.into(), 16)));
    text
}
