//! Puts the right sides of nonterminals where those are used. The result can be exponentially
//! larger. All need a trimmed grammar.

use super::{alternatives, joined, with_alternatives};
use crate::base::budget::{Meter, Metered};
use crate::base::graph::Graph;
use crate::theory::grammar::{Grammar, Item};

/// Inlines each nonterminal that has one rule. Being productive, these form no cycle.
pub(crate) fn single_rules(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    let by_left = grammar.by_left();
    let chosen: Vec<bool> = (0..by_left.len()).map(|left| by_left.of(left).len() == 1).collect();
    inline(grammar, &chosen, meter)
}

/// Inlines each nonterminal that is not recursive.
pub(crate) fn non_recursive(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    let groups = grammar.dependencies().components();
    let chosen: Vec<bool> = groups.of.iter().map(|&group| !groups.cyclic[group]).collect();
    inline(grammar, &chosen, meter)
}

/// Inlines the `chosen` nonterminals, which must form no cycle among themselves.
pub(crate) fn inline(grammar: &Grammar, chosen: &[bool], meter: &mut Meter) -> Metered<Grammar> {
    let uses = grammar.rules.iter().flat_map(|rule| {
        rule.nonterminals().filter(|&n| chosen[n]).map(|used| (rule.left.index(), used.index()))
    });
    let order = Graph::from_edges(chosen.len(), uses).components();
    let mut lists = alternatives(grammar);
    for left in order.successors_first() {
        let mut expanded = Vec::new();
        for right in &lists[left] {
            let mut heads: Vec<Vec<Item>> = vec![Vec::new()];
            for &item in right {
                meter.spend(heads.len())?;
                let Some(used) = item.nonterminal().filter(|&used| chosen[used]) else {
                    meter.hold(heads.len() * size_of::<Item>())?;
                    heads.iter_mut().for_each(|head| head.push(item));
                    continue;
                };
                let pairs =
                    heads.iter().flat_map(|head| lists[used].iter().map(move |t| (head, t)));
                heads = pairs
                    .map(|(head, tail)| joined(&[head, tail], meter))
                    .collect::<Metered<_>>()?;
            }
            expanded.extend(heads);
        }
        lists[left] = expanded;
    }
    Ok(with_alternatives(grammar, lists).trimmed())
}
