//! Checks that nonterminals lie within counter languages. Putting those in their places only adds
//! words to A, so whatever includes the result includes A.

use super::{Checked, Refusal, require};
use crate::base::budget::{Meter, cost};
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::prover::proper::{Proper, START};
use crate::theory::prover::rewrite::counter::{Counter, HEAVIEST};

/// Of some words: no word weighs less than `low` or more than `high`, and no prefix less than `dip`.
#[derive(Clone, Copy, PartialEq)]
struct Bounds {
    low: f64,
    high: f64,
    dip: f64,
}

pub(super) fn widened(
    a: &Proper,
    counters: &[(Nonterminal, Counter)],
    meter: &mut Meter,
) -> Checked<Proper> {
    let mut grammars = Vec::new();
    for (name, counter) in counters {
        let mut numbers = counter.weights.iter().map(|weight| weight.1).chain([counter.total]);
        require(
            name.index() < a.rules.len()
                && numbers.all(|number| (-HEAVIEST..=HEAVIEST).contains(&number)),
            Refusal::Malformed,
        )?;
        let part = a.rooted(&a.rules[*name], meter)?;
        require(
            part.letters()
                .iter()
                .all(|letter| counter.weights.iter().any(|weight| weight.0 == *letter)),
            Refusal::LetterWithoutWeight,
        )?;
        if let Some(Bounds { low, high, dip }) = bounds(&part, counter, meter)? {
            let total = f64::from(counter.total);
            require(low >= total, Refusal::TooLight)?;
            require(!counter.is_exact || high <= total, Refusal::TooHeavy)?;
            require(!counter.is_floored || dip >= total, Refusal::PrefixTooLight)?;
        }
        grammars.push((*name, counter.grammar(meter)?));
    }
    Ok(a.substituted(&grammars, meter)?)
}

/// Bounds that every rule keeps, and so every word. One that goes on moving is made infinite.
/// `None` if there is no word.
fn bounds(grammar: &Proper, counter: &Counter, meter: &mut Meter) -> Checked<Option<Bounds>> {
    let mut known: Vec<Option<Bounds>> = vec![None; grammar.rules.len()];
    for round in 0usize.. {
        meter.spend(cost::LIGHT_STEP * (1 + grammar.size()))?;
        let before = known.clone();
        for (left, right) in grammar.all_rules() {
            let of = |item: &Item| match *item {
                Item::Nonterminal(used) => known[used],
                Item::Terminal(letter) => {
                    let weight = counter
                        .weights
                        .iter()
                        .find(|weight| weight.0 == letter)
                        .map_or(0.0, |weight| f64::from(weight.1));
                    Some(Bounds { low: weight, high: weight, dip: weight.min(0.0) })
                }
            };
            let then = |so_far: Bounds, item| {
                of(item).map(|next| Bounds {
                    low: so_far.low + next.low,
                    high: so_far.high + next.high,
                    dip: so_far.dip.min(so_far.low + next.dip),
                })
            };
            let Some(new) = right.iter().try_fold(Bounds { low: 0.0, high: 0.0, dip: 0.0 }, then)
            else {
                continue;
            };
            let old = known[left].unwrap_or(new);
            let is_late = round > 2 * grammar.rules.len();
            let lower = |old: f64, new: f64| {
                if new < old && is_late { f64::NEG_INFINITY } else { old.min(new) }
            };
            known[left] = Some(Bounds {
                low: lower(old.low, new.low),
                high: -lower(-old.high, -new.high),
                dip: lower(old.dip, new.dip),
            });
            // Beyond this, sums would no longer be exact.
            require(
                [new.low, new.high, new.dip]
                    .iter()
                    .all(|value| value.is_infinite() || value.abs() < 1e9),
                Refusal::OverBudget,
            )?;
        }
        if known == before {
            break;
        }
    }
    Ok(known[START])
}
