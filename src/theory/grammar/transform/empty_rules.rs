//! Removes empty rules: each rule is written with every choice of its nullable symbols left out.
//!
//! That is exponential in one rule's nullable symbols, so a rule with more than a few is first cut
//! into pieces, which keeps the whole linear.

use super::{isolate_start, joined};
use crate::base::budget::{Meter, Metered};
use crate::theory::grammar::{Grammar, Item, Rule};

const MOST_NULLABLE: usize = 6;

/// Only the start symbol may keep an empty rule, and then it is on no right side.
pub(crate) fn remove(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    if !grammar.nullable()[grammar.start] {
        return remove_all(grammar, meter);
    }
    let mut result = remove_all(&isolate_start(grammar), meter)?;
    result.rules.push(Rule::new(result.start, []));
    Ok(result)
}

/// A grammar for the language less ε, with no empty rule.
pub(crate) fn remove_all(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    let grammar = with_few_nullable(grammar);
    let nullable = grammar.nullable();
    let mut rules = Vec::new();
    for rule in &grammar.rules {
        let mut choices = vec![Vec::new()];
        for &item in &rule.right {
            let without = if is_nullable(&nullable, item) { choices.clone() } else { Vec::new() };
            choices.iter_mut().for_each(|choice| choice.push(item));
            choices.extend(without);
            meter.build(choices.len() * size_of::<Item>())?;
        }
        for choice in
            choices.iter().filter(|c| !c.is_empty() && **c != [Item::Nonterminal(rule.left)])
        {
            rules.push(Rule::new(rule.left, joined(&[choice], meter)?));
        }
    }
    Ok(grammar.with_rules(rules))
}

fn is_nullable(nullable: &[bool], item: Item) -> bool {
    item.nonterminal().is_some_and(|used| nullable[used])
}

fn with_few_nullable(grammar: &Grammar) -> Grammar {
    let (nullable, mut fresh) = (grammar.nullable(), grammar.fresh_names());
    let mut result = grammar.with_rules([]);
    for rule in &grammar.rules {
        let mut remaining = rule.right.iter().filter(|&&item| is_nullable(&nullable, item)).count();
        let is_cut = remaining > MOST_NULLABLE;
        let mut piece = Rule::new(rule.left, []);
        for &item in &rule.right {
            piece.right.push(item);
            if is_cut && is_nullable(&nullable, item) {
                remaining -= 1;
                if remaining > 1 {
                    let rest = result.add_nonterminal(fresh.numbered("R"));
                    piece.right.push(Item::Nonterminal(rest));
                    result.rules.push(std::mem::replace(&mut piece, Rule::new(rest, [])));
                }
            }
        }
        result.rules.push(piece);
    }
    result
}
