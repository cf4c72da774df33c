//! Equivalent models in another form, by the textbook constructions and in the user's own names.

mod automata;
pub(crate) mod combine;
mod grammars;
pub(crate) mod output;
mod pushdown;
#[cfg(test)]
mod tests;

use crate::automaton::Automaton;
use crate::budget::{Budget, Exhausted, Meter, Metered};
use crate::form::{self, Fit, Form};
use crate::grammar::nederhof::Grouped;
use crate::grammar::transform::clean;
use crate::grammar::{Grammar, Item, linear, unary};
use crate::model::Model;
use crate::pushdown::triples;
use crate::regex::arden::{self, Equation};
use crate::regex::print::{Binding, Notation, print};
use crate::regex::{NodeId, Regex, thompson};
use crate::symbol::Alphabet;

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// The format asked for cannot hold this kind of model.
    OtherKind(String),
    Impossible(String),
    Exhausted(Exhausted),
}

impl From<Exhausted> for Obstacle {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

pub(crate) type Converted<T> = Result<T, Obstacle>;

/// An intermediate result.
pub(crate) struct Step {
    pub title: String,
    pub lines: Vec<String>,
}

pub(crate) struct Converter {
    budget: Budget,
    meter: Meter,
    /// Symbols for a complete DFA, besides the model's own.
    alphabet: Option<Alphabet>,
    /// `None` if nobody wants to see the working.
    steps: Option<Vec<Step>>,
}

impl Converter {
    pub(crate) fn new(budget: Budget, keeps_steps: bool) -> Self {
        Self { budget, meter: budget.meter(), alphabet: None, steps: keeps_steps.then(Vec::new) }
    }

    pub(crate) fn over(self, alphabet: Option<Alphabet>) -> Self {
        Self { alphabet, ..self }
    }

    pub(crate) fn into_steps(self) -> Vec<Step> {
        self.steps.unwrap_or_default()
    }

    /// A model that has the form already is returned as it is.
    pub(crate) fn convert(&mut self, model: &Model, form: Form) -> Converted<Model> {
        if self.holds(form, model) {
            return Ok(model.clone());
        }
        Ok(match (form, model) {
            (Form::Regex, _) => Model::Regex(self.regex(model)?),
            (Form::Pda, _) => Model::Pushdown(pushdown::of_grammar(&self.grammar(model)?)),
            (Form::Automaton | Form::Nfa, _) => {
                Model::Automaton(automata::with_short_labels(&self.automaton(model)?))
            }
            (Form::EpsilonFree, Model::Automaton(_) | Model::Regex(_)) => {
                let automaton = self.automaton(model)?;
                Model::Automaton(automata::without_empty_moves(&automaton, &mut self.meter)?)
            }
            (Form::Dfa, _) => Model::Automaton(self.dfa(model)?),
            (Form::CompleteDfa, _) => {
                let dfa = self.dfa(model)?;
                let alphabet = self.alphabet.as_ref().unwrap_or(model.alphabet());
                Model::Automaton(automata::completed(dfa, alphabet, &mut self.meter)?)
            }
            (Form::MinimalDfa, _) => Model::Automaton(self.minimal_dfa(model)?),
            _ => Model::Grammar(self.grammar_in(model, form)?),
        })
    }

    fn holds(&self, form: Form, model: &Model) -> bool {
        let alphabet = self.alphabet.as_ref().unwrap_or(model.alphabet());
        form::check(
            form,
            model,
            form::Context { alphabet, ..form::Context::of(model, self.budget.part(8)) },
        ) == Ok(Fit::Holds)
    }

    fn note(
        &mut self,
        title: &str,
        lines: impl FnOnce(&mut Meter) -> Metered<Vec<String>>,
    ) -> Metered<()> {
        if let Some(steps) = &mut self.steps {
            steps.push(Step { title: title.to_owned(), lines: lines(&mut self.meter)? });
        }
        Ok(())
    }

    fn note_grammar(&mut self, title: &str, grammar: Grammar) -> Metered<Grammar> {
        self.note(title, |_| {
            let by_left = grammar.by_left();
            let others = grammar.nonterminals().filter(|&left| left != grammar.start);
            let lines = [grammar.start].into_iter().chain(others).filter_map(|left| {
                let rules = by_left.of(left.index()).iter();
                let rights: Vec<String> =
                    rules.map(|&rule| grammar.show_items(&grammar.rules[rule].right)).collect();
                (!rights.is_empty()).then(|| {
                    format!("{} -> {}", grammar.name(Item::Nonterminal(left)), rights.join(" | "))
                })
            });
            Ok(lines.collect())
        })?;
        Ok(grammar)
    }

    fn note_automaton(&mut self, title: &str, automaton: Automaton) -> Metered<Automaton> {
        self.note(title, |_| {
            let (outgoing, states) = (automaton.outgoing(), &automaton.states);
            let lines = states.ids().map(|state| {
                let moves = outgoing.of(state.index()).iter().map(|&index| automaton.moves[index]);
                let moves = moves.map(|step| {
                    format!("{} -> {}", automaton.show_label(step.label), states.name(step.to))
                });
                let start = if automaton.starts.contains(&state) { " (start)" } else { "" };
                let accepting = if states.accepting[state] { " (accepting)" } else { "" };
                format!(
                    "{}{start}{accepting}: {}",
                    states.name(state),
                    moves.collect::<Vec<_>>().join(", ")
                )
            });
            Ok(lines.collect())
        })?;
        Ok(automaton)
    }

    fn grammar(&mut self, model: &Model) -> Converted<Grammar> {
        let (title, grammar) = match model {
            Model::Grammar(grammar) => return Ok(grammar.clone()),
            Model::Pushdown(pda) => (
                "The triple construction",
                clean::clean(&triples::build(pda, &mut self.meter)?.grammar),
            ),
            Model::Automaton(_) | Model::Regex(_) => {
                ("A nonterminal for each state", linear::to_right_linear(&self.automaton(model)?))
            }
        };
        Ok(self.note_grammar(title, grammar)?)
    }

    fn automaton(&mut self, model: &Model) -> Converted<Automaton> {
        let (title, automaton) = match model {
            Model::Automaton(automaton) => return Ok(automaton.clone()),
            Model::Regex(regex) => {
                ("Thompson's construction", thompson::automaton(regex, &mut self.meter)?)
            }
            Model::Grammar(_) | Model::Pushdown(_) => {
                let grammar = self.grammar(model)?;
                match linear::to_automaton(&grammar) {
                    Some(automaton) => ("A state for each nonterminal, and one more", automaton),
                    None => (
                        "The grammar is not linear on one side, but its language is regular",
                        self.unfold(&grammar)?,
                    ),
                }
            }
        };
        Ok(self.note_automaton(title, automaton)?)
    }

    fn unfold(&mut self, grammar: &Grammar) -> Converted<Automaton> {
        let grouped = Grouped::new(grammar);
        if let Some(nfa) = grouped.to_nfa(&mut self.meter)? {
            return Ok(nfa.to_automaton());
        } else if let Some(dfa) = unary::to_dfa(grammar, &mut self.meter)? {
            return Ok(dfa.to_automaton());
        }
        let culprit = grouped.self_embedding().unwrap_or(grammar.start);
        Err(Obstacle::Impossible(format!(
            "the grammar is self-embedding (`{}` recurses with symbols on both sides), so its language is not known to be regular",
            grammar.names[culprit]
        )))
    }

    fn dfa(&mut self, model: &Model) -> Converted<Automaton> {
        if let (Model::Automaton(automaton), true) = (model, self.holds(Form::Dfa, model)) {
            return Ok(automaton.clone());
        }
        let nfa = automata::with_short_labels(&self.automaton(model)?);
        let dfa = automata::subsets(&nfa, &mut self.meter)?;
        Ok(self.note_automaton("The subset construction", dfa)?)
    }

    fn minimal_dfa(&mut self, model: &Model) -> Converted<Automaton> {
        let dfa = self.dfa(model)?;
        let (minimal, classes) = automata::merged(&dfa, &mut self.meter)?;
        self.note("Classes of equivalent states, without the unreachable and the dead", |_| {
            let names = |class: &Vec<_>| {
                class.iter().map(|&state| dfa.states.name(state)).collect::<Vec<_>>().join(" = ")
            };
            Ok(classes.iter().map(names).collect())
        })?;
        Ok(minimal)
    }

    fn regex(&mut self, model: &Model) -> Converted<Regex> {
        let automaton = self.automaton(model)?;
        let arden::Solution { regex, system, solved } = arden::solve(&automaton, &mut self.meter)?;
        let symbols = regex.alphabet.names().map(String::from).collect();
        let notation = Notation { empty: "ε", symbols, shorthands: true };
        let show = |equation: &Equation, meter: &mut Meter| {
            let unknown = |state| format!("X({})", automaton.states.name(state));
            let mut text = |node: NodeId, context| print(&regex, node, context, &notation, meter);
            let mut terms = Vec::new();
            for (&state, &coefficient) in &equation.terms {
                let coefficient = text(coefficient, Binding::Concat)?;
                terms.push(if coefficient == "ε" {
                    unknown(state)
                } else {
                    format!("{coefficient} {}", unknown(state))
                });
            }
            terms.extend(
                equation.constant.map(|constant| text(constant, Binding::Union)).transpose()?,
            );
            Ok(format!(
                "{} = {}",
                unknown(equation.unknown),
                if terms.is_empty() { "∅".to_owned() } else { terms.join(" + ") }
            ))
        };
        for (title, equations) in [
            ("One equation a state, for the words that it accepts", system),
            ("Each in turn solved by Arden's rule, and put into the others", solved),
        ] {
            self.note(title, |meter| {
                equations.iter().map(|equation| show(equation, meter)).collect()
            })?;
        }
        Ok(regex)
    }
}
