//! The two passes that take a well-formed grammar to Chomsky normal form. Linear time.

use rustc_hash::FxHashMap;

use crate::theory::grammar::{Grammar, Item, Rule};

/// In each rule of two items or more, a nonterminal `Ca` stands in for each terminal `a` from the
/// place `from` on.
pub(crate) fn lift_terminals(grammar: &Grammar, from: usize) -> Grammar {
    let (mut result, mut fresh) = (grammar.clone(), grammar.fresh_names());
    let mut rules = std::mem::take(&mut result.rules);
    let mut lifted = vec![None; grammar.alphabet.len()];
    let long = rules.iter_mut().filter(|rule| rule.right.len() > 1);
    for item in long.flat_map(|rule| &mut rule.right[from..]) {
        let Item::Terminal(symbol) = *item else { continue };
        *item = Item::Nonterminal(*lifted[symbol].get_or_insert_with(|| {
            let terminal = grammar.alphabet.name(symbol);
            let is_plain = terminal.chars().all(char::is_alphanumeric);
            let name =
                if is_plain { fresh.like(&format!("C{terminal}")) } else { fresh.numbered("C_") };
            let stand_in = result.add_nonterminal(name);
            result.rules.push(Rule::new(stand_in, [Item::Terminal(symbol)]));
            stand_in
        }));
    }
    result.rules.splice(..0, rules);
    result
}

/// Cuts each rule of more than two items into a chain, through nonterminals `D1`, `D2` and so on.
/// Equal tails share one.
pub(crate) fn split_long_rules(grammar: &Grammar) -> Grammar {
    let (mut result, mut fresh) = (grammar.with_rules([]), grammar.fresh_names());
    let (mut tails, mut chains) = (FxHashMap::default(), Vec::new());
    for rule in &grammar.rules {
        let mut right = rule.right.clone();
        while right.len() > 2 {
            let tail = *tails.entry(right.split_off(right.len() - 2)).or_insert_with_key(|tail| {
                let link = result.add_nonterminal(fresh.numbered("D"));
                chains.push(Rule::new(link, tail.clone()));
                link
            });
            right.push(Item::Nonterminal(tail));
        }
        result.rules.push(Rule::new(rule.left, right));
    }
    result.rules.extend(chains);
    result
}
