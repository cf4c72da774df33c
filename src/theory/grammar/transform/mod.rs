//! The textbook passes over a grammar. Each keeps the language and the user's names.

pub(crate) mod chomsky;
pub(crate) mod clean;
pub(crate) mod empty_rules;
pub(crate) mod greibach;
pub(crate) mod inline;
pub(crate) mod left_factoring;
pub(crate) mod left_recursion;
pub(crate) mod right_linear;
pub(crate) mod unit_rules;

use super::{Grammar, Item, Rule};
use crate::base::budget::{Meter, Metered, cost};

/// Puts a new start symbol in front of the old one, if that one is on a right side.
pub(crate) fn isolate_start(grammar: &Grammar) -> Grammar {
    let mut isolated = grammar.clone();
    if grammar.rule_using_start().is_some() {
        isolated.start = isolated.add_nonterminal(grammar.fresh_names().like("S0"));
        isolated.rules.insert(0, Rule::new(isolated.start, [Item::Nonterminal(grammar.start)]));
    }
    isolated
}

/// For each nonterminal, its right sides.
type Alternatives = Vec<Vec<Vec<Item>>>;

fn alternatives(grammar: &Grammar) -> Alternatives {
    let mut alternatives = vec![Vec::new(); grammar.names.len()];
    grammar.rules.iter().for_each(|rule| alternatives[rule.left].push(rule.right.clone()));
    alternatives
}

fn with_alternatives(symbols: &Grammar, alternatives: Alternatives) -> Grammar {
    let lists = symbols.nonterminals().zip(alternatives);
    symbols.with_rules(
        lists.flat_map(|(left, list)| list.into_iter().map(move |r| Rule::new(left, r))),
    )
}

/// A new right side, paid for.
fn joined(parts: &[&[Item]], meter: &mut Meter) -> Metered<Vec<Item>> {
    meter.build(cost::REWRITTEN_RULE.of(parts.iter().map(|part| part.len()).sum()))?;
    Ok(parts.concat())
}
