//! Checks a stack summary. The claim is that each word of a nonterminal of A has all the effects of
//! one of its sets. If that is closed under A's rules, it holds by induction on the tree. And if each
//! set of the start symbol empties B's first stack, B accepts each word.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checked, Refusal, require};
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::Item;
use crate::theory::prover::certificate::{Effect, Stack};
use crate::theory::prover::proper::{Proper, START};

pub(super) fn check(
    a: &Proper,
    b: &Proper,
    table: &[Vec<Vec<Effect>>],
    meter: &mut Meter,
) -> Checked {
    let (a, machine) = (a.binary(meter)?, b.stack_machine(meter)?);
    require(table.len() == a.rules.len(), Refusal::Malformed)?;
    let effect = |top: Item, push: &[Item]| Effect {
        pop: Stack::from_slice(&[top]),
        push: Stack::from_slice(push),
    };
    // A letter has one set: its moves.
    let mut of_letter: FxHashMap<Item, [Vec<Effect>; 1]> = a
        .letters()
        .into_iter()
        .map(Item::Terminal)
        .map(|letter| (letter, [vec![effect(letter, &[])]]))
        .collect();
    for (left, right) in machine.all_rules() {
        if let Some([moves]) = of_letter.get_mut(&right[0]) {
            moves.push(effect(Item::Nonterminal(left), &right[1..]));
        }
    }
    let sets =
        |item: &Item| item.nonterminal().map_or_else(|| &of_letter[item][..], |name| &table[name]);
    for (left, right) in a.all_rules() {
        let closed = |found: FxHashSet<Effect>, meter: &mut Meter| {
            meter.spend(cost::LOOKUP * table[left].iter().map(Vec::len).sum::<usize>())?;
            require(
                table[left]
                    .iter()
                    .any(|claimed| claimed.iter().all(|effect| implies(&found, effect))),
                Refusal::SummaryNotClosed,
            )
        };
        for first in sets(&right[0]) {
            match right.get(1) {
                None => closed(first.iter().cloned().collect(), meter)?,
                Some(second) => sets(second)
                    .iter()
                    .try_for_each(|second| closed(in_turn(first, second, meter)?, meter))?,
            }
        }
    }
    let accepting = effect(Item::Nonterminal(START), &[]);
    require(
        table[START].iter().all(|claimed| claimed.contains(&accepting)),
        Refusal::SummaryDoesNotAccept,
    )
}

/// The effects of one word and then another. What the first leaves and the second needs must agree
/// as far as both go.
fn in_turn(first: &[Effect], second: &[Effect], meter: &mut Meter) -> Metered<FxHashSet<Effect>> {
    meter.spend(cost::PROOF_ENTRY + first.len().saturating_mul(second.len()))?;
    let mut both = FxHashSet::default();
    for (one, two) in first.iter().flat_map(|one| second.iter().map(move |two| (one, two))) {
        let shared = one.push.len().min(two.pop.len());
        if one.push[..shared] == two.pop[..shared] {
            meter.spend(cost::PROOF_ENTRY)?;
            let joined =
                |top: &Stack, below: &Stack| top.iter().chain(&below[shared..]).copied().collect();
            both.insert(Effect {
                pop: joined(&one.pop, &two.pop),
                push: joined(&two.push, &one.push),
            });
        }
    }
    Ok(both)
}

/// An effect holds with anything below it.
fn implies(found: &FxHashSet<Effect>, claimed: &Effect) -> bool {
    let mut effect = claimed.clone();
    while !found.contains(&effect) {
        match (effect.pop.pop(), effect.push.pop()) {
            (Some(below), Some(same)) if below == same => {}
            _ => return false,
        }
    }
    true
}
