//! What a file holds, as its author wrote it.

use crate::base::budget::{Budget, Exhausted, Meter, Metered};
use crate::base::symbol::{Alphabet, Symbol, Word};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, States, path};
use crate::theory::grammar::earley::Parser;
use crate::theory::grammar::{Grammar, linear};
use crate::theory::pushdown::{self, Pushdown};
use crate::theory::regex::{self, Regex};
use crate::theory::transducer::Transducer;
use crate::theory::turing::simulator::Simulator;
use crate::theory::turing::{Outcome, Run, Turing};

#[derive(Clone, Debug)]
pub(crate) enum Model {
    Automaton(Automaton),
    Grammar(Grammar),
    Regex(Regex),
    Pushdown(Pushdown),
    Turing(Turing),
    Transducer(Transducer),
}

/// The kinds of model, for tables that speak of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Automaton,
    Grammar,
    Regex,
    Pushdown,
    Turing,
    Transducer,
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Automaton => "automaton",
            Self::Grammar => "grammar",
            Self::Regex => "regex",
            Self::Pushdown => "pda",
            Self::Turing => "turing",
            Self::Transducer => "transducer",
        }
    }
}

/// Declares, for each kind, the way to get at a model of just that kind. Code that treats several
/// kinds alike has a `match` with no wildcard, so that the compiler asks about a new one there.
macro_rules! projections {
    ($($name:ident: $kind:ident,)*) => {$(
        pub(crate) fn $name(&self) -> Option<&$kind> {
            if let Self::$kind(model) = self { Some(model) } else { None }
        }
    )*};
}

impl Model {
    projections! {
        automaton: Automaton,
        grammar: Grammar,
        regex: Regex,
        pushdown: Pushdown,
        turing: Turing,
        transducer: Transducer,
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Automaton(_) => Kind::Automaton,
            Self::Grammar(_) => Kind::Grammar,
            Self::Regex(_) => Kind::Regex,
            Self::Pushdown(_) => Kind::Pushdown,
            Self::Turing(_) => Kind::Turing,
            Self::Transducer(_) => Kind::Transducer,
        }
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        match self {
            Self::Automaton(automaton) => &automaton.alphabet,
            Self::Grammar(grammar) => &grammar.alphabet,
            Self::Regex(regex) => &regex.alphabet,
            Self::Pushdown(pushdown) => &pushdown.alphabet,
            Self::Turing(machine) => &machine.alphabet,
            Self::Transducer(machine) => &machine.alphabet,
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
            Self::Turing(machine) => {
                machine.cells.iter().filter_map(|name| machine.alphabet.find(name)).for_each(count)
            }
            Self::Transducer(machine) => {
                machine.transitions.iter().flat_map(|step| &step.read).copied().for_each(count)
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
            Self::Turing(machine) => Some(&machine.states),
            Self::Transducer(machine) => Some(&machine.states),
            Self::Grammar(_) | Self::Regex(_) => None,
        }
    }

    /// The number of states or nonterminals; an expression has neither.
    pub(crate) fn states(&self) -> Option<usize> {
        let nonterminals = self.grammar().map(|grammar| grammar.names.len());
        nonterminals.or_else(|| self.machine_states().map(States::len))
    }

    /// The number of its states, moves, rules or nodes.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Automaton(automaton) => automaton.states.len() + automaton.moves.len(),
            Self::Grammar(grammar) => grammar.names.len() + grammar.size(),
            Self::Regex(regex) => regex.nodes.len(),
            Self::Pushdown(pda) => pda.states.len() + pda.transitions.len(),
            Self::Turing(machine) => machine.states.len() + machine.transitions.len(),
            Self::Transducer(machine) => machine.states.len() + machine.transitions.len(),
        }
    }

    /// What it is, in words.
    pub(crate) fn description(&self) -> Text {
        match self {
            Self::Automaton(_) => catalogue::a_finite_automaton(),
            Self::Grammar(_) => catalogue::a_grammar(),
            Self::Regex(_) => catalogue::a_regular_expression(),
            Self::Pushdown(_) => catalogue::a_pushdown_automaton(),
            Self::Turing(_) => catalogue::a_turing_machine(),
            Self::Transducer(machine) if machine.is_moore() => catalogue::a_moore_machine(),
            Self::Transducer(_) => catalogue::a_mealy_machine(),
        }
    }

    /// Whether it has an output.
    pub(crate) fn is_machine(&self) -> bool {
        match self {
            Self::Turing(_) | Self::Transducer(_) => true,
            Self::Automaton(_) | Self::Grammar(_) | Self::Regex(_) | Self::Pushdown(_) => false,
        }
    }

    /// Whether a model of its kind has a context-free language that need not be regular.
    pub(crate) fn can_nest(&self) -> bool {
        match self {
            Self::Grammar(_) | Self::Pushdown(_) => true,
            Self::Automaton(_) | Self::Regex(_) | Self::Turing(_) | Self::Transducer(_) => false,
        }
    }

    /// How a run on `word` ends, and with what output.
    pub(crate) fn run(&self, word: &Word, budget: Budget) -> Metered<Run> {
        let (accepts, output) = match self {
            Self::Turing(machine) => return Simulator::run_once(machine, word, budget),
            Self::Transducer(machine) => machine
                .output(word, true, &mut budget.meter())
                .map(|output| (output.is_some(), output))?,
            Self::Automaton(_) | Self::Grammar(_) | Self::Regex(_) | Self::Pushdown(_) => {
                (self.accepts(word, budget)?, None)
            }
        };
        Ok(Run { outcome: if accepts { Outcome::Accept } else { Outcome::Reject }, output })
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
            Self::Turing(_) | Self::Transducer(_) => match self.run(word, budget)?.outcome {
                Outcome::Unfinished => Err(Exhausted::Steps),
                outcome => Ok(outcome == Outcome::Accept),
            },
        }
    }
}
