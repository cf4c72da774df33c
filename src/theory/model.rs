//! What a file holds, as its author wrote it.

use crate::base::budget::{Budget, Meter, Metered};
use crate::base::symbol::{Alphabet, Word};
use crate::theory::automaton::{Automaton, path};
use crate::theory::grammar::earley::Parser;
use crate::theory::grammar::{Grammar, linear};
use crate::theory::pushdown::{Pushdown, triples};
use crate::theory::regex::{Regex, thompson};

#[derive(Clone, Debug)]
pub(crate) enum Model {
    Automaton(Automaton),
    Grammar(Grammar),
    Regex(Regex),
    Pushdown(Pushdown),
}

/// The kinds of model, for tables that speak of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Automaton,
    Grammar,
    Regex,
    Pushdown,
}

impl Model {
    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Automaton(_) => Kind::Automaton,
            Self::Grammar(_) => Kind::Grammar,
            Self::Regex(_) => Kind::Regex,
            Self::Pushdown(_) => Kind::Pushdown,
        }
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        match self {
            Self::Automaton(automaton) => &automaton.alphabet,
            Self::Grammar(grammar) => &grammar.alphabet,
            Self::Regex(regex) => &regex.alphabet,
            Self::Pushdown(pushdown) => &pushdown.alphabet,
        }
    }

    /// The symbols that some move or rule reads, without those that are only declared.
    pub(crate) fn used_symbols(&self) -> impl Iterator<Item = &str> {
        let mut used = vec![true; self.alphabet().len()];
        match self {
            Self::Automaton(automaton) => {
                used.fill(false);
                automaton
                    .moves
                    .iter()
                    .flat_map(|step| automaton.reads(&step.label))
                    .for_each(|&symbol| used[symbol] = true);
            }
            Self::Grammar(grammar) => used = grammar.used_terminals(),
            Self::Regex(_) | Self::Pushdown(_) => {}
        }
        self.alphabet().names().zip(used).filter_map(|(name, is_used)| is_used.then_some(name))
    }

    /// The number of states or nonterminals; an expression has neither.
    pub(crate) fn states(&self) -> Option<usize> {
        match self {
            Self::Automaton(automaton) => Some(automaton.states.len()),
            Self::Grammar(grammar) => Some(grammar.names.len()),
            Self::Regex(_) => None,
            Self::Pushdown(pushdown) => Some(pushdown.states.len()),
        }
    }

    /// Runs `word` on the model itself, by none of the means that compare languages.
    pub(crate) fn accepts(&self, word: &Word, budget: Budget) -> Metered<bool> {
        let meter = &mut budget.meter();
        let has_path = |automaton: &Automaton, meter: &mut Meter| {
            Ok(path::find(automaton, word, meter)?.is_some_and(|path| path.accepted))
        };
        match self {
            Self::Automaton(automaton) => has_path(automaton, meter),
            Self::Regex(regex) => has_path(&thompson::automaton(regex, meter)?, meter),
            // Parsing is quadratic on right recursion, which a very long word cannot afford.
            Self::Grammar(grammar) => Parser::new(grammar).accepts(word, meter).or_else(|spent| {
                has_path(&linear::to_automaton(grammar).ok_or(spent)?, &mut budget.meter())
            }),
            Self::Pushdown(pushdown) => {
                Parser::new(&triples::build(pushdown, meter)?.grammar).accepts(word, meter)
            }
        }
    }
}
