//! Left factoring: alternatives that begin alike become one, with their longest common prefix and
//! a new nonterminal for what follows. O(size · longest rule).

use rustc_hash::FxHashMap;

use super::{alternatives, joined, with_alternatives};
use crate::base::budget::{Meter, Metered};
use crate::theory::grammar::{Grammar, Item};

pub(crate) fn factor(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    let (mut symbols, mut fresh) = (grammar.with_rules([]), grammar.fresh_names());
    let mut lists = alternatives(grammar);
    // The user's nonterminal that each list stems from, to name the new ones after.
    let mut origins: Vec<usize> = (0..lists.len()).collect();
    let mut left = 0;
    while left < lists.len() {
        for group in by_first_item(std::mem::take(&mut lists[left])) {
            let [first, _, ..] = &group[..] else {
                lists[left].extend(group);
                continue;
            };
            let shared =
                |right: &Vec<Item>| right.iter().zip(first).take_while(|(a, b)| a == b).count();
            let length = group.iter().map(shared).min().unwrap_or(0);
            let rest = symbols.add_nonterminal(fresh.primed(&grammar.names[origins[left]]));
            lists[left].push(joined(&[&first[..length], &[Item::Nonterminal(rest)]], meter)?);
            lists.push(
                group.iter().map(|r| joined(&[&r[length..]], meter)).collect::<Metered<_>>()?,
            );
            origins.push(origins[left]);
        }
        left += 1;
    }
    Ok(with_alternatives(&symbols, lists))
}

fn by_first_item(list: Vec<Vec<Item>>) -> Vec<Vec<Vec<Item>>> {
    let (mut groups, mut places) = (Vec::new(), FxHashMap::default());
    for right in list {
        let place = *places.entry(right.first().copied()).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(right);
    }
    groups
}
