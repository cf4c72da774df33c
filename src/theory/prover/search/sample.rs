//! The short words of each nonterminal, from which envelopes, lemmas and blocks are guessed.

use super::{Failure, Found};
use crate::base::budget::{Meter, cost};
use crate::base::symbol::Symbol;
use crate::theory::grammar::Item;
use crate::theory::prover::proper::Proper;

/// A word of known length, with a byte for each letter.
pub(super) type Packed = u128;

/// The longest words that are sampled.
pub(super) const LONGEST: usize = 12;
/// Words up to this length are sampled however many there are.
const SHORTEST: usize = 3;

pub(super) fn joined(first: Packed, second: Packed, second_length: usize) -> Packed {
    first << (8 * second_length) | second
}

pub(super) fn letters(word: Packed, length: usize) -> impl Iterator<Item = Symbol> + Clone {
    (0..length).rev().map(move |place| Symbol::new(usize::from((word >> (8 * place)) as u8)))
}

pub(super) struct Sample {
    /// By length, and then by nonterminal, in order.
    words: Vec<Vec<Vec<Packed>>>,
    /// Each letter as a word.
    alone: Vec<Packed>,
}

impl Sample {
    /// All words up to `longest`, or up to the length at which more than `most` would be made.
    pub(super) fn of(
        grammar: &Proper,
        longest: usize,
        mut most: usize,
        meter: &mut Meter,
    ) -> Found<Self> {
        let alphabet = grammar.letters().last().map_or(0, |last| last.index() + 1);
        if alphabet > usize::from(u8::MAX) {
            return Err(Failure::GaveUp);
        }
        let grammar = grammar.binary(meter)?;
        let mut sample = Self {
            words: vec![vec![Vec::new(); grammar.rules.len()]],
            alone: (0..alphabet as Packed).collect(),
        };
        for length in 1..=longest {
            meter.spend(grammar.size() * length)?;
            let pairs = || grammar.all_rules().filter(|(_, right)| right.len() == 2);
            let cuts =
                || pairs().flat_map(|(left, right)| (1..length).map(move |cut| (left, right, cut)));
            let count = cuts()
                .map(|(_, right, cut)| {
                    sample
                        .of_item(right[0], cut)
                        .len()
                        .saturating_mul(sample.of_item(right[1], length - cut).len())
                })
                .fold(0, usize::saturating_add);
            if count > most && length > SHORTEST {
                break;
            }
            most = most.saturating_sub(count);
            meter.build(count.saturating_mul(cost::GROWTH * size_of::<Packed>()))?;
            let mut words = vec![Vec::new(); grammar.rules.len()];
            for (left, right) in grammar.all_rules().filter(|(_, right)| right.len() == 1) {
                words[left].extend(sample.of_item(right[0], length));
            }
            for (left, right, cut) in cuts() {
                for &first in sample.of_item(right[0], cut) {
                    words[left].extend(
                        sample
                            .of_item(right[1], length - cut)
                            .iter()
                            .map(|&second| joined(first, second, length - cut)),
                    );
                }
            }
            for own in &mut words {
                own.sort();
                own.dedup();
            }
            sample.words.push(words);
        }
        Ok(sample)
    }

    /// The length up to which it has all words.
    pub(super) fn longest(&self) -> usize {
        self.words.len() - 1
    }

    pub(super) fn of_item(&self, item: Item, length: usize) -> &[Packed] {
        match item {
            Item::Nonterminal(name) => &self.words[length][name],
            Item::Terminal(letter) if length == 1 => &self.alone[letter.index()..=letter.index()],
            Item::Terminal(_) => &[],
        }
    }

    /// Each word as its letters, the shortest first.
    pub(super) fn spelt(
        &self,
        item: Item,
    ) -> impl Iterator<Item = impl Iterator<Item = Symbol> + Clone> + Clone {
        (1..=self.longest()).flat_map(move |length| {
            self.of_item(item, length).iter().map(move |&word| letters(word, length))
        })
    }
}
