//! Which passes lead to each form of grammar.

use super::{Converted, Converter};
use crate::budget::Metered;
use crate::form::Form;
use crate::grammar::transform::left_recursion::{self, Ending};
use crate::grammar::transform::{
    chomsky, clean, empty_rules, greibach, isolate_start, left_factoring, right_linear, unit_rules,
};
use crate::grammar::{Grammar, linear};
use crate::model::Model;

impl Converter {
    pub(super) fn grammar_in(&mut self, model: &Model, form: Form) -> Converted<Grammar> {
        match form {
            Form::RightLinear | Form::RegularGrammar => return self.right_linear(model),
            Form::NormalRightLinear => {
                let grammar = self.right_linear(model)?;
                return Ok(self.normal(grammar)?);
            }
            Form::StrictRightLinear => {
                let grammar = self.right_linear(model)?;
                return Ok(self.strict(grammar)?);
            }
            Form::LeftLinear => return Ok(self.mirror_image(model)?.reversed()),
            Form::StrictLeftLinear => {
                let mirrored = self.mirror_image(model)?;
                return Ok(self.strict(mirrored)?.reversed());
            }
            Form::Unambiguous => return Ok(linear::to_right_linear(&self.minimal_dfa(model)?)),
            _ => {}
        }
        let grammar = self.grammar(model)?;
        Ok(match form {
            Form::Clean => clean::clean(&grammar),
            Form::EpsilonFree => {
                clean::without_ruleless(empty_rules::remove(&grammar, &mut self.meter)?)
            }
            Form::UnitFree => {
                clean::without_ruleless(unit_rules::remove(&grammar, &mut self.meter)?)
            }
            Form::WellFormed => self.well_formed(&grammar)?,
            Form::NoLeftRecursion => self.without_left_recursion(&grammar)?,
            Form::LeftFactored => left_factoring::factor(&grammar, &mut self.meter)?,
            Form::Cnf => self.chomsky(&grammar)?,
            Form::Gnf => self.greibach(&grammar)?,
            Form::StartNotOnRight => isolate_start(&grammar),
            _ => grammar,
        })
    }

    fn right_linear(&mut self, model: &Model) -> Converted<Grammar> {
        match model {
            Model::Grammar(grammar) if grammar.is_right_linear() => Ok(grammar.clone()),
            _ => Ok(linear::to_right_linear(&self.automaton(model)?)),
        }
    }

    /// A right-linear grammar for the reverse of the language.
    fn mirror_image(&mut self, model: &Model) -> Converted<Grammar> {
        if let Model::Grammar(grammar) = model
            && grammar.is_left_linear()
        {
            return Ok(grammar.reversed());
        }
        let turned = self.automaton(model)?.reversed();
        let turned = self.note_automaton(
            "The arrows turned round; its rules are written backwards at the end",
            turned,
        )?;
        Ok(linear::to_right_linear(&turned))
    }

    fn normal(&mut self, mut grammar: Grammar) -> Metered<Grammar> {
        if grammar.rules.iter().any(|rule| rule.unit().is_some()) {
            let without = unit_rules::remove(&grammar, &mut self.meter)?.trimmed();
            grammar = self.note_grammar(
                "Unit rules replaced by their closure",
                clean::without_ruleless(without),
            )?;
        }
        Ok(right_linear::split_to_normal(&grammar))
    }

    fn strict(&mut self, grammar: Grammar) -> Metered<Grammar> {
        let normal = self.normal(grammar)?;
        let normal = self.note_grammar("One terminal a rule", normal)?;
        Ok(clean::without_ruleless(right_linear::normal_to_strict(&normal)))
    }

    fn well_formed(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let grammar = self.note_grammar("Useless symbols removed", clean::clean(grammar))?;
        let grammar = empty_rules::remove(&grammar, &mut self.meter)?;
        let grammar = self.note_grammar("Empty rules removed", grammar)?;
        let grammar = unit_rules::remove(&grammar, &mut self.meter)?;
        let grammar = self.note_grammar("Unit rules removed", grammar)?;
        self.note_grammar("Symbols left useless removed", clean::clean(&grammar))
    }

    /// Empty and unit rules are removed first only if they hide a recursion.
    fn without_left_recursion(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let direct =
            left_recursion::remove(grammar, Ending::EmptyRule, &mut self.budget.part(8).meter());
        if let Some(direct) = direct
            .ok()
            .filter(|result| !result.left_corner_graph().components().cyclic.contains(&true))
        {
            return Ok(direct);
        }
        let grammar = self.well_formed(grammar)?;
        left_recursion::remove(&grammar, Ending::EmptyRule, &mut self.meter)
    }

    fn chomsky(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let lifted = chomsky::lift_terminals(&self.well_formed(grammar)?, 0);
        let lifted =
            self.note_grammar("A nonterminal for each terminal in a longer rule", lifted)?;
        Ok(chomsky::split_long_rules(&lifted))
    }

    fn greibach(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let grammar = self.well_formed(grammar)?;
        let grammar = left_recursion::remove(&grammar, Ending::ShorterRules, &mut self.meter)?;
        let grammar = self.note_grammar("Left recursion removed", grammar)?;
        let grammar = clean::clean(&greibach::expand_leading(&grammar, &mut self.meter)?);
        let grammar = self.note_grammar("Leading nonterminals replaced by their rules", grammar)?;
        Ok(chomsky::lift_terminals(&grammar, 1))
    }
}
