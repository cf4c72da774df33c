//! Guesses the blocks w₁* … wₖ* within which a language lies, from its short words: the fewest
//! letters that will do, or else the fewest letters and words that it repeats.

use std::collections::BTreeSet;

use super::Found;
use super::sample::{self, Sample};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Symbol;
use crate::theory::grammar::Item;
use crate::theory::prover::proper::{Proper, START};
use crate::theory::prover::rewrite::blocks::{Blocks, LONGEST_BLOCK, MOST_BLOCKS};

const MOST_SAMPLED: usize = 20_000;
/// A language with more short words, or more words that it repeats, is hardly bounded.
const MOST_WORDS: usize = 300;
const MOST_REPEATED: usize = 6;
/// So many orders are tried of each number of blocks.
const MOST_ORDERS: usize = 8_000;

type Word = Vec<Symbol>;

pub(super) fn guess(a: &Proper, meter: &mut Meter) -> Found<Option<Blocks>> {
    let sample = Sample::of(a, sample::LONGEST, MOST_SAMPLED, meter)?;
    let spelt = sample.spelt(Item::Nonterminal(START));
    meter.spend(cost::PROOF_ENTRY * spelt.clone().count())?;
    let words: Vec<Word> = spelt.map(Iterator::collect).collect();
    let letters: Vec<Word> = a.letters().into_iter().map(|letter| vec![letter]).collect();

    let without_runs =
        |word: &Word| word.chunk_by(|a, b| a == b).map(|run| run[0]).collect::<Word>();
    let shapes: BTreeSet<Word> = words.iter().map(without_runs).collect();
    if shapes.iter().all(|shape| shape.len() <= MOST_BLOCKS)
        && let Some(blocks) = fewest(&letters, &Vec::from_iter(shapes), meter)?
    {
        return Ok(Some(blocks));
    } else if words.len() > MOST_WORDS {
        return Ok(None);
    }
    let is_power = |word: &[Symbol]| {
        (1..word.len()).any(|step| word.chunks(step).all(|part| *part == word[..step]))
    };
    let squares = |length: usize| {
        words
            .iter()
            .flat_map(move |word| word.windows(2 * length))
            .filter(move |twice| twice[..length] == twice[length..])
            .map(move |twice| &twice[..length])
    };
    let repeated: BTreeSet<&[Symbol]> =
        (2..=LONGEST_BLOCK).flat_map(squares).filter(|word| !is_power(word)).collect();
    if !(1..=MOST_REPEATED).contains(&repeated.len()) {
        return Ok(None);
    }
    let pieces: Vec<Word> = repeated.into_iter().map(Word::from).chain(letters).collect();
    Ok(fewest(&pieces, &words, meter)?)
}

fn fewest(pieces: &[Word], words: &[Word], meter: &mut Meter) -> Metered<Option<Blocks>> {
    for size in 1..=MOST_BLOCKS as u32 {
        let orders =
            pieces.len().checked_pow(size).filter(|&orders| orders <= MOST_ORDERS).unwrap_or(0);
        'orders: for order in 0..orders {
            let blocks: Vec<&Word> = (0..size)
                .map(|place| &pieces[order / pieces.len().pow(place) % pieces.len()])
                .collect();
            // The longest words are the likeliest not to fit.
            for word in words.iter().rev() {
                meter.spend(cost::LOOKUP + word.len() * blocks.len())?;
                if !fits(word, &blocks) {
                    continue 'orders;
                }
            }
            return Ok(Some(Blocks(blocks.into_iter().cloned().collect())));
        }
    }
    Ok(None)
}

fn fits(word: &[Symbol], blocks: &[&Word]) -> bool {
    let mut is_reached = [false; sample::LONGEST + 1];
    is_reached[0] = true;
    for block in blocks {
        for at in 0..word.len() {
            if is_reached[at] && word[at..].starts_with(block) {
                is_reached[at + block.len()] = true;
            }
        }
    }
    is_reached[word.len()]
}
