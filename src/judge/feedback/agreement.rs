//! How far two languages agree, from exact counts of their words at each length.
//!
//! A length scores the lesser of two overlaps: of the words that the two accept, and of those that
//! they reject. So accepting everything scores 0, as does accepting nothing. A length at which the
//! reference has no word, or all words, is no evidence of agreement: it is left out if the answer
//! agrees there, and scores 0 if not. The result is the mean.

use crate::base::budget::{Meter, Metered};
use crate::base::symbol::Alphabet;
use crate::theory::automaton::{Dfa, words};

/// Counts, and their products with this, stay within 128 bits.
const SCALE: u128 = 1 << 20;

/// The DFAs are the reference, the words that the answer misses, and those that it adds.
pub(super) fn measure(
    dfas: [&Dfa; 3],
    alphabet: &Alphabet,
    longest: usize,
    meter: &mut Meter,
) -> Metered<f64> {
    let widest = dfas.iter().map(|dfa| dfa.alphabet().len()).fold(alphabet.len(), usize::max);
    let longest = longest.min(100 / (widest.max(2).next_power_of_two().ilog2() as usize));
    let [wanted, missing, extra] = dfas.map(|dfa| words::count(dfa, longest, meter));
    let counts = (0..).zip(wanted?.into_iter().zip(missing?).zip(extra?));
    let tally = |(length, ((wanted, missing), extra))| {
        [wanted, (alphabet.len() as u128).pow(length).saturating_sub(wanted), missing, extra]
    };
    Ok(mean(counts.map(tally), false))
}

/// Each length has the words in the language, outside it, missed and added. Where outputs are compared,
/// a word with a wrong one is missed, and it is evidence to have all words right.
pub(super) fn mean(lengths: impl Iterator<Item = [u128; 4]>, has_outputs: bool) -> f64 {
    let mut scores = Vec::new();
    for [wanted, unwanted, missing, extra] in lengths {
        if wanted > 0 && (unwanted > 0 || has_outputs) {
            let accepted = SCALE * (wanted - missing) / (wanted + extra);
            let rejected = if has_outputs {
                SCALE
            } else {
                SCALE * unwanted.saturating_sub(extra) / (unwanted + missing)
            };
            scores.push(accepted.min(rejected));
        } else if missing + extra > 0 {
            scores.push(0);
        }
    }
    scores.iter().sum::<u128>() as f64 / (SCALE * scores.len().max(1) as u128) as f64
}
