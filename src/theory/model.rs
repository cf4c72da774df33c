//! What a file holds, as its author wrote it.

use crate::base::budget::{Budget, Meter, Metered};
use crate::base::symbol::{Alphabet, Symbol, Word};
use crate::theory::automaton::{Automaton, States, path};
use crate::theory::grammar::earley::Parser;
use crate::theory::grammar::{Grammar, linear};
use crate::theory::pushdown::{self, Pushdown};
use crate::theory::regex::{self, Regex};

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

    /// How often each symbol is written in a move, a rule or an expression.
    pub(crate) fn occurrences(&self) -> Vec<usize> {
        let mut counts = vec![0; self.alphabet().len()];
        let count = |symbol: Symbol| counts[symbol] += 1;
        match self {
            Self::Automaton(automaton) => automaton
                .moves
                .iter()
                .flat_map(|step| automaton.reads(&step.label))
                .copied()
                .for_each(count),
            Self::Grammar(grammar) => grammar
                .rules
                .iter()
                .flat_map(|rule| &rule.right)
                .filter_map(|item| item.terminal())
                .for_each(count),
            Self::Regex(regex) => {
                regex.nodes.iter().filter_map(|node| node.symbol()).for_each(count)
            }
            Self::Pushdown(pda) => {
                pda.transitions.iter().flat_map(|step| &step.read).copied().for_each(count)
            }
        }
        counts
    }

    /// The symbols that some move or rule reads, without those that are only declared.
    pub(crate) fn used_symbols(&self) -> impl Iterator<Item = &str> {
        self.alphabet()
            .names()
            .zip(self.occurrences())
            .filter_map(|(name, count)| (count > 0).then_some(name))
    }

    /// `None` for a grammar or an expression.
    pub(crate) fn machine_states(&self) -> Option<&States> {
        match self {
            Self::Automaton(automaton) => Some(&automaton.states),
            Self::Pushdown(pushdown) => Some(&pushdown.states),
            Self::Grammar(_) | Self::Regex(_) => None,
        }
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
            Self::Regex(regex) => regex::run::accepts(regex, word, meter),
            // Parsing is quadratic on right recursion, which a very long word cannot afford.
            Self::Grammar(grammar) => Parser::new(grammar).accepts(word, meter).or_else(|spent| {
                has_path(&linear::to_automaton(grammar).ok_or(spent)?, &mut budget.meter())
            }),
            Self::Pushdown(pushdown) => pushdown::run::accepts(pushdown, word, meter),
        }
    }
}
