//! Guesses counter envelopes: nonterminals whose short words are exactly those of a counter
//! language. To put such a language in the place of one that it contains only adds words to A, so a
//! proof for the result is one for A. Whether it does contain it is for the checker to say.

use std::collections::{BTreeMap, BTreeSet};

use super::Found;
use super::sample::Sample;
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Symbol;
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::prover::proper::{Proper, START};
use crate::theory::prover::rewrite::counter::{Counter, HEAVIEST};

const LONGEST_SAMPLED: usize = 9;
const MOST_SAMPLED: usize = 30_000;
const MOST_LETTERS: usize = 4;

/// The outermost ones only, since the others vanish with them.
pub(super) fn guess(a: &Proper, meter: &mut Meter) -> Found<Vec<(Nonterminal, Counter)>> {
    let sample = Sample::of(a, LONGEST_SAMPLED, MOST_SAMPLED, meter)?;
    let (mut found, mut open, mut seen) = (Vec::new(), vec![START], BTreeSet::from([START]));
    while let Some(name) = open.pop() {
        match counter_of(&sample, Item::Nonterminal(name), meter)? {
            Some(counter) => found.push((name, counter)),
            None => open.extend(
                a.rules[name]
                    .iter()
                    .flatten()
                    .filter_map(|item| item.nonterminal())
                    .filter(|&used| seen.insert(used)),
            ),
        }
    }
    Ok(found)
}

fn counter_of(sample: &Sample, item: Item, meter: &mut Meter) -> Metered<Option<Counter>> {
    let sizes: Vec<usize> =
        (1..=sample.longest()).map(|length| sample.of_item(item, length).len()).collect();
    meter.spend(cost::PROOF_ENTRY * sizes.iter().sum::<usize>())?;
    let letters: Vec<Symbol> =
        sample.spelt(item).flatten().collect::<BTreeSet<_>>().into_iter().collect();
    if !(2..=MOST_LETTERS).contains(&letters.len()) {
        return Ok(None);
    }
    let place = |letter: Symbol| letters.partition_point(|&other| other < letter);
    let tally = |mut counts: [i32; MOST_LETTERS], letter| {
        counts[place(letter)] += 1;
        counts
    };
    let counts: BTreeSet<_> =
        sample.spelt(item).map(|word| word.fold([0; MOST_LETTERS], tally)).collect();
    for weights in weightings(letters.len()) {
        meter.spend(cost::LIGHT_STEP * (1 + counts.len()))?;
        let totals = counts.iter().map(|counts| {
            counts.iter().zip(&weights).map(|(count, weight)| count * weight).sum::<i32>()
        });
        let Some(total) = totals.clone().min().filter(|total| total.abs() <= HEAVIEST) else {
            continue;
        };
        let is_exact = totals.max() == Some(total);
        for is_floored in [false, true].into_iter().filter(|&is_floored| !is_floored || total <= 0)
        {
            let counter = Counter {
                weights: letters.iter().copied().zip(weights.iter().copied()).collect(),
                total,
                is_exact,
                is_floored,
            };
            meter.spend(cost::PROOF_ENTRY * letters.len())?;
            let stays_up = |mut word: &mut dyn Iterator<Item = Symbol>| {
                (&mut word)
                    .try_fold(0, |height, letter| {
                        Some(height + weights[place(letter)]).filter(|&height| height >= total)
                    })
                    .is_some()
            };
            if has_sizes(&counter, &sizes)
                && (!is_floored || sample.spelt(item).all(|mut word| stays_up(&mut word)))
            {
                return Ok(Some(counter));
            }
        }
    }
    Ok(None)
}

/// Those that go both up and down and are no multiple of another, the lightest first.
fn weightings(letters: usize) -> Vec<Vec<i32>> {
    let longer = |all: Vec<Vec<i32>>, _| {
        all.iter()
            .flat_map(|weights| {
                (-HEAVIEST..=HEAVIEST).map(move |next| [&weights[..], &[next]].concat())
            })
            .collect()
    };
    let mut all = (0..letters).fold(vec![Vec::new()], longer);
    all.retain(|weights| {
        let is_multiple =
            (2..=HEAVIEST).any(|factor| weights.iter().all(|weight| weight % factor == 0));
        weights.iter().any(|&weight| weight < 0)
            && weights.iter().any(|&weight| weight > 0)
            && !is_multiple
    });
    all.sort_by_key(|weights| weights.iter().map(|weight| weight.abs()).sum::<i32>());
    all
}

/// Whether the counter language has so many words of each length from 1.
fn has_sizes(counter: &Counter, sizes: &[usize]) -> bool {
    let mut ways = BTreeMap::from([(0, 1)]);
    sizes.iter().all(|&size| {
        for (height, count) in std::mem::take(&mut ways) {
            let reached = counter.weights.iter().map(|(_, weight)| height + weight);
            reached
                .filter(|&next| !counter.is_floored || next >= counter.total)
                .for_each(|next| *ways.entry(next).or_insert(0) += count);
        }
        let ends = ways
            .range(counter.total..)
            .filter(|(height, _)| !counter.is_exact || **height == counter.total);
        ends.map(|(_, count)| count).sum::<usize>() == size
    })
}
