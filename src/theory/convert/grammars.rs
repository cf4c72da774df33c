//! Which passes lead to each form of grammar.

use super::working::{no_grounds, nullable_set, unit_closures, useful_sets};
use super::{Converted, Converter};
use crate::base::budget::{Metered, share};
use crate::theory::grammar::transform::left_recursion::{self, Ending};
use crate::theory::grammar::transform::{
    chomsky, clean, empty_rules, greibach, isolate_start, left_factoring, right_linear, unit_rules,
};
use crate::theory::grammar::{Grammar, linear};
use crate::theory::model::Model;
use crate::theory::requirement::Form;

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
            Form::Clean => self.clean(&grammar)?,
            Form::EpsilonFree => clean::without_ruleless(self.without_empty_rules(&grammar)?),
            Form::UnitFree => clean::without_ruleless(self.without_unit_rules(&grammar)?),
            Form::WellFormed => self.well_formed(&grammar)?,
            Form::NoLeftRecursion => self.without_left_recursion(&grammar)?,
            Form::LeftFactored => {
                let factored = left_factoring::factor(&grammar, &mut self.meter)?;
                self.note_pass(
                    "A new nonterminal for what follows each common prefix",
                    &grammar,
                    factored,
                    no_grounds,
                )?
            }
            Form::Cnf => self.chomsky(&grammar)?,
            Form::Gnf => self.greibach(&grammar)?,
            Form::StartNotOnRight => isolate_start(&grammar),
            _ => grammar,
        })
    }

    fn right_linear(&mut self, model: &Model) -> Converted<Grammar> {
        match model.grammar() {
            Some(grammar) if grammar.is_right_linear() => Ok(grammar.clone()),
            _ => Ok(linear::to_right_linear(&self.automaton(model)?)),
        }
    }

    /// A right-linear grammar for the reverse of the language.
    fn mirror_image(&mut self, model: &Model) -> Converted<Grammar> {
        if let Some(grammar) = model.grammar()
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
            grammar = clean::without_ruleless(self.without_unit_rules(&grammar)?.trimmed());
        }
        let normal = right_linear::split_to_normal(&grammar);
        self.note_pass(
            "Rules cut down to one terminal and one nonterminal",
            &grammar,
            normal,
            no_grounds,
        )
    }

    fn strict(&mut self, grammar: Grammar) -> Metered<Grammar> {
        Ok(clean::without_ruleless(right_linear::normal_to_strict(&self.normal(grammar)?)))
    }

    fn clean(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        self.note_pass("Useless symbols removed", grammar, clean::clean(grammar), useful_sets)
    }

    fn without_empty_rules(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let result = empty_rules::remove(grammar, &mut self.meter)?;
        self.note_pass("Empty rules removed", grammar, result, nullable_set)
    }

    fn without_unit_rules(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let result = unit_rules::remove(grammar, &mut self.meter)?;
        self.note_pass("Unit rules removed", grammar, result, unit_closures)
    }

    fn well_formed(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let passes =
            [Self::clean, Self::without_empty_rules, Self::without_unit_rules, Self::clean];
        passes.into_iter().try_fold(grammar.clone(), |grammar, pass| pass(self, &grammar))
    }

    fn paull(&mut self, grammar: &Grammar, ending: Ending) -> Metered<Grammar> {
        let mut lines = Vec::new();
        let working = self.steps.is_some().then_some(&mut lines);
        let result = left_recursion::remove_showing(grammar, ending, working, &mut self.meter)?;
        self.note("Left recursion removed, from each nonterminal in turn", |_| Ok(lines))?;
        Ok(result)
    }

    /// Empty and unit rules are removed first only if they hide a recursion.
    fn without_left_recursion(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let direct = left_recursion::remove(
            grammar,
            Ending::EmptyRule,
            &mut self.budget.part(share::ATTEMPT).meter(),
        );
        let is_enough = direct
            .is_ok_and(|result| !result.left_corner_graph().components().cyclic.contains(&true));
        let grammar = if is_enough { grammar.clone() } else { self.well_formed(grammar)? };
        self.paull(&grammar, Ending::EmptyRule)
    }

    fn chomsky(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let grammar = self.well_formed(grammar)?;
        let lifted = chomsky::lift_terminals(&grammar, 0);
        let lifted = self.note_pass(
            "A nonterminal for each terminal in a longer rule",
            &grammar,
            lifted,
            no_grounds,
        )?;
        Ok(chomsky::split_long_rules(&lifted))
    }

    fn greibach(&mut self, grammar: &Grammar) -> Metered<Grammar> {
        let grammar = self.well_formed(grammar)?;
        let grammar = self.paull(&grammar, Ending::ShorterRules)?;
        let expanded = clean::clean(&greibach::expand_leading(&grammar, &mut self.meter)?);
        let expanded = self.note_pass(
            "Leading nonterminals replaced by their rules",
            &grammar,
            expanded,
            no_grounds,
        )?;
        Ok(chomsky::lift_terminals(&expanded, 1))
    }
}
