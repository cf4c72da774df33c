//! The narrower kinds of right-linear grammar. Linear time.

use crate::theory::grammar::{Grammar, Item, Rule};

/// From a right-linear grammar without unit rules to one with only `A -> a B` and `A -> ε`.
pub(crate) fn split_to_normal(grammar: &Grammar) -> Grammar {
    let (mut result, mut fresh) = (grammar.with_rules([]), grammar.fresh_names());
    let mut end = None;
    for rule in &grammar.rules {
        let terminals = rule.right.len() - rule.nonterminals().count();
        let mut left = rule.left;
        for (place, &terminal) in rule.right[..terminals].iter().enumerate() {
            let next = if place + 1 < terminals {
                result.add_nonterminal(fresh.numbered(&grammar.names[rule.left]))
            } else if let Some(last) = rule.nonterminals().next() {
                last
            } else {
                *end.get_or_insert_with(|| result.add_nonterminal(fresh.like("F")))
            };
            result.rules.push(Rule::new(left, [terminal, Item::Nonterminal(next)]));
            left = next;
        }
        result.rules.extend(rule.right.is_empty().then(|| rule.clone()));
    }
    result.rules.extend(end.map(|end| Rule::new(end, [])));
    result
}

/// From `A -> a B` and `A -> ε` to `A -> a B`, `A -> a` and `S -> ε`.
pub(crate) fn normal_to_strict(grammar: &Grammar) -> Grammar {
    let ends = grammar.nullable();
    let mut rules = Vec::new();
    for rule in grammar.rules.iter().filter(|r| !r.right.is_empty() || r.left == grammar.start) {
        rules.push(rule.clone());
        if rule.nonterminals().any(|next| ends[next]) {
            rules.push(Rule::new(rule.left, &rule.right[..1]));
        }
    }
    grammar.with_rules(rules)
}
