//! Removes unit rules: each nonterminal takes the other rules of all that it reaches by them.
//! Each cycle of unit rules is settled once, after those it leads to. O(n · size) at worst.

use rustc_hash::FxHashSet;

use super::joined;
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::{Grammar, Rule};

pub(crate) fn remove(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    let cycles = grammar.unit_graph().components();
    let by_left = grammar.by_left();
    // For each cycle, the indices of the rules that its members end up with.
    let mut inherited: Vec<Vec<usize>> = Vec::new();
    for cycle in 0..cycles.members.len() {
        let mut rules = Vec::new();
        for &index in cycles.members.of(cycle).iter().flat_map(|&member| by_left.of(member)) {
            let more = match grammar.rules[index].unit() {
                None => &[index][..],
                Some(target) => inherited.get(cycles.of[target]).map_or(&[][..], Vec::as_slice),
            };
            meter.build(cost::GROWTH * size_of_val(more))?;
            rules.extend_from_slice(more);
        }
        let mut seen = FxHashSet::default();
        rules.retain(|&index| seen.insert(&grammar.rules[index].right));
        inherited.push(rules);
    }
    let mut rules = Vec::new();
    for left in grammar.nonterminals() {
        for &index in &inherited[cycles.of[left]] {
            rules.push(Rule::new(left, joined(&[&grammar.rules[index].right], meter)?));
        }
    }
    Ok(grammar.with_rules(rules))
}
