//! Whether a grammar is LR(1), by the canonical collection of item sets (Knuth, 1965). Such a grammar
//! is unambiguous. Exponential at worst.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{Grammar, Item, Rule};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Symbol;

/// A rule, how much of it is seen, and the symbol that may follow it, where `None` is the end.
type Dotted = (usize, usize, Option<Symbol>);

/// `grammar` must be trimmed.
pub(crate) fn is_lr1(grammar: &Grammar, meter: &mut Meter) -> Metered<bool> {
    let mut grammar = grammar.clone();
    let top = grammar.add_nonterminal(String::new());
    grammar.rules.push(Rule::new(top, [Item::Nonterminal(grammar.start)]));
    let (by_left, nullable) = (grammar.by_left(), grammar.nullable());
    let firsts = firsts(&grammar, &nullable, meter)?;

    let first: BTreeSet<Dotted> = BTreeSet::from([(grammar.rules.len() - 1, 0, None)]);
    let (mut seen, mut open) = (FxHashSet::from_iter([first.clone()]), vec![first]);
    while let Some(mut state) = open.pop() {
        let mut waiting = Vec::from_iter(state.iter().copied());
        let mut reduced = BTreeSet::new();
        let mut next: BTreeMap<Item, BTreeSet<Dotted>> = BTreeMap::new();
        while let Some((rule, dot, ahead)) = waiting.pop() {
            meter.build(cost::LR_ITEM)?;
            let Some((&item, rest)) = grammar.rules[rule].right[dot..].split_first() else {
                if !reduced.insert(ahead) {
                    return Ok(false);
                }
                continue;
            };
            next.entry(item).or_default().insert((rule, dot + 1, ahead));
            let Item::Nonterminal(used) = item else { continue };
            let (symbols, may_vanish) = first_of(rest, &firsts, &nullable);
            for ahead in symbols.into_iter().map(Some).chain(may_vanish.then_some(ahead)) {
                meter.spend(cost::LOOKUP * (rest.len() + by_left.of(used.index()).len()))?;
                waiting.extend(
                    by_left
                        .of(used.index())
                        .iter()
                        .map(|&inner| (inner, 0, ahead))
                        .filter(|&dotted| state.insert(dotted)),
                );
            }
        }
        if reduced.into_iter().flatten().any(|symbol| next.contains_key(&Item::Terminal(symbol))) {
            return Ok(false);
        }
        open.extend(next.into_values().filter(|kernel| seen.insert(kernel.clone())));
    }
    Ok(true)
}

/// The symbols that a word of `items` can begin with, and whether it can be empty.
fn first_of(
    items: &[Item],
    firsts: &[BTreeSet<Symbol>],
    nullable: &[bool],
) -> (BTreeSet<Symbol>, bool) {
    let mut symbols = BTreeSet::new();
    let may_vanish = items.iter().all(|item| {
        symbols.extend(item.terminal());
        item.nonterminal()
            .inspect(|&used| symbols.extend(&firsts[used]))
            .is_some_and(|used| nullable[used])
    });
    (symbols, may_vanish)
}

fn firsts(
    grammar: &Grammar,
    nullable: &[bool],
    meter: &mut Meter,
) -> Metered<Vec<BTreeSet<Symbol>>> {
    let mut firsts = vec![BTreeSet::new(); grammar.names.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for rule in &grammar.rules {
            let (symbols, _) = first_of(&rule.right, &firsts, nullable);
            meter.spend(cost::LOOKUP * (1 + rule.right.len()) * (1 + symbols.len()))?;
            symbols.into_iter().for_each(|symbol| has_grown |= firsts[rule.left].insert(symbol));
        }
    }
    Ok(firsts)
}
