//! Rewritings of whole grammars after which a normal form and its original may be seen to match.
//! Each keeps the language but for ε, which is compared apart.

use crate::base::budget::{Meter, Metered};
use crate::theory::grammar::transform::left_recursion::{self, Ending};
use crate::theory::grammar::transform::{
    empty_rules, greibach, inline, left_factoring, unit_rules,
};
use crate::theory::grammar::{Grammar, Item};
use crate::theory::prover::proper::{classes, rights_of};

type Rewriting = fn(&Grammar, &mut Meter) -> Metered<Grammar>;

/// One after another, they undo what a conversion to a normal form does.
pub(in crate::theory::prover) const UNDOINGS: [Rewriting; 6] =
    [inline::single_rules, proper, merged, inline::single_rules, proper, inline::non_recursive];

/// What an exercise may ask to be done to a grammar.
#[derive(Clone, Copy)]
pub(in crate::theory::prover) enum Conversion {
    NoLeftRecursion,
    LeftFactored,
    Both,
    Greibach,
}

impl Conversion {
    pub(in crate::theory::prover) const ALL: [Self; 4] =
        [Self::NoLeftRecursion, Self::LeftFactored, Self::Both, Self::Greibach];

    pub(in crate::theory::prover) fn apply(
        conversion: Option<Self>,
        grammar: &Grammar,
        meter: &mut Meter,
    ) -> Metered<Grammar> {
        let converted = match conversion {
            None => grammar.clone(),
            Some(Self::NoLeftRecursion) => {
                left_recursion::remove(grammar, Ending::EmptyRule, meter)?
            }
            Some(Self::LeftFactored) => left_factoring::factor(grammar, meter)?,
            Some(Self::Both) => left_factoring::factor(
                &left_recursion::remove(grammar, Ending::EmptyRule, meter)?,
                meter,
            )?,
            Some(Self::Greibach) => greibach::expand_leading(
                &left_recursion::remove(&proper(grammar, meter)?, Ending::ShorterRules, meter)?,
                meter,
            )?,
        };
        Ok(converted.trimmed())
    }
}

fn proper(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    Ok(unit_rules::remove(&empty_rules::remove_all(grammar, meter)?, meter)?.trimmed())
}

/// With one nonterminal for each class of those that have the same rules up to the classes.
fn merged(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    let classes = classes(&rights_of(grammar), meter)?;
    let mut firsts = vec![None; grammar.names.len()];
    let firsts: Vec<_> = grammar
        .nonterminals()
        .map(|member| *firsts[classes[member] as usize].get_or_insert(member))
        .collect();
    let mut merged = Grammar { start: firsts[grammar.start], ..grammar.clone() };
    for item in merged.rules.iter_mut().flat_map(|rule| &mut rule.right) {
        if let Item::Nonterminal(used) = item {
            *used = firsts[*used];
        }
    }
    Ok(merged.without_repeats().trimmed())
}
