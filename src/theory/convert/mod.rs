//! Equivalent models in another form, by the textbook constructions and in the user's own names.

pub(crate) mod automata;
pub(crate) mod combine;
mod expression;
mod grammars;
pub(crate) mod pushdown;
#[cfg(test)]
mod tests;
mod working;

use self::working::Step;
use crate::base::budget::{Budget, Exhausted, Meter, share};
use crate::base::symbol::Alphabet;
use crate::theory::automaton::Automaton;
use crate::theory::grammar::nederhof::Grouped;
use crate::theory::grammar::{Grammar, linear, unary};
use crate::theory::model::Model;
use crate::theory::pushdown::triples;
use crate::theory::regex::{Regex, arden, thompson};
use crate::theory::requirement::{self, Fit, Form};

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

pub(crate) struct Converter {
    budget: Budget,
    meter: Meter,
    /// Symbols for a complete DFA, besides the model's own.
    alphabet: Option<Alphabet>,
    /// `None` if nobody wants to see the working.
    steps: Option<Vec<Step>>,
}

impl Converter {
    pub(crate) fn new(budget: Budget) -> Self {
        Self { budget, meter: budget.meter(), alphabet: None, steps: None }
    }

    pub(crate) fn showing_steps(self) -> Self {
        Self { steps: Some(Vec::new()), ..self }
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
            (Form::Deterministic, _) => Model::Automaton(self.dfa(model)?),
            _ if !form.is_constructed() && form != Form::Unambiguous => {
                return Err(Obstacle::Impossible(format!(
                    "no construction gives the form `{form}`"
                )));
            }
            (Form::Regex, _) => Model::Regex(self.regex(model)?),
            (Form::Pda, _) => Model::Pushdown(pushdown::of_grammar(&self.grammar(model)?)),
            (Form::Automaton | Form::Nfa, _) => Model::Automaton(self.nfa(model)?),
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

    /// Converts to each form in turn, in the order given or else the reverse, for a later
    /// conversion may undo an earlier one.
    pub(crate) fn convert_to_all(&mut self, model: &Model, forms: &[Form]) -> Converted<Model> {
        let noted = self.steps.as_ref().map_or(0, Vec::len);
        for order in [forms.to_vec(), forms.iter().copied().rev().collect()] {
            self.steps.iter_mut().for_each(|steps| steps.truncate(noted));
            let result =
                order.iter().try_fold(model.clone(), |model, &form| self.convert(&model, form))?;
            if order.iter().rev().skip(1).all(|&form| self.holds(form, &result)) {
                return Ok(result);
            }
        }
        Err(Obstacle::Impossible("no construction gives all of these forms at once".to_owned()))
    }

    fn holds(&self, form: Form, model: &Model) -> bool {
        let alphabet = self.alphabet.as_ref().unwrap_or(model.alphabet());
        requirement::check(
            form,
            model,
            requirement::Context {
                alphabet,
                ..requirement::Context::of(model, self.budget.part(share::ATTEMPT))
            },
        ) == Ok(Fit::Holds)
    }

    fn grammar(&mut self, model: &Model) -> Converted<Grammar> {
        let (title, grammar) = match model {
            Model::Grammar(grammar) => return Ok(grammar.clone()),
            Model::Turing(_) | Model::Transducer(_) => {
                return Err(Obstacle::Impossible(format!(
                    "{} is not converted to other models",
                    model.description()
                )));
            }
            Model::Pushdown(pda) => (
                "The triple construction",
                triples::build(pda, &mut self.meter)?
                    .textbook_grammar(&mut self.budget.part(share::TEXTBOOK_TRIPLES).meter()),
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
            Model::Regex(regex) => (
                "Each part of the expression between two states",
                thompson::automaton(regex, &mut self.meter)?,
            ),
            Model::Grammar(_) | Model::Pushdown(_) | Model::Turing(_) | Model::Transducer(_) => {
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

    /// With one symbol a move, and for an expression just as a textbook draws it.
    fn nfa(&mut self, model: &Model) -> Converted<Automaton> {
        let Some(regex) = model.regex() else {
            return Ok(automata::with_short_labels(&self.automaton(model)?));
        };
        let automaton = expression::thompson(regex, &mut self.meter)?;
        Ok(self.note_automaton("Thompson's construction", automaton)?)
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
        if let Some(automaton) = model.automaton()
            && self.holds(Form::Dfa, model)
        {
            return Ok(automaton.clone());
        }
        let nfa = self.nfa(model)?;
        let dfa = automata::subsets(&nfa, &mut self.meter)?;
        Ok(self.note_automaton("The subset construction", dfa)?)
    }

    fn minimal_dfa(&mut self, model: &Model) -> Converted<Automaton> {
        let dfa = self.dfa(model)?;
        let (minimal, classes) = automata::merged(&dfa, &mut self.meter)?;
        self.note_refinement(&dfa)?;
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
        let solution = arden::solve(&automaton, &mut self.meter)?;
        self.note_equations(&automaton, &solution)?;
        Ok(solution.regex)
    }
}
