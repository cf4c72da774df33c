//! Decides whether a transducer gives the reference's output on every word for which that has one.
//! Dijkstra's search over pairs of states, shortest and first word first: O(n·m) pairs.
//!
//! From each pair, the answer must read each label of the reference's state whole, end on a label of
//! its own, and give the same output. Outputs agree up to a pair, so they must agree on each step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Transducer;
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Counterexample, Symbol, Word};

pub(crate) enum Difference {
    First(Counterexample),
    /// With a word on which only the answer has an output, if the search met one.
    None(Option<Word>),
}

/// A Mealy machine has no first output, so beside one a Moore machine's does not count.
pub(crate) fn counts_first_output(reference: &Transducer, answer: &Transducer) -> bool {
    reference.is_moore() && answer.is_moore() && !answer.skips_first_output
}

pub(crate) fn difference(
    reference: &Transducer,
    answer: &Transducer,
    meter: &mut Meter,
) -> Metered<Difference> {
    let with_first = counts_first_output(reference, answer);
    let (ours, theirs) = (reference.outgoing(), answer.outgoing());
    let starts = (!with_first || reference.first_output() == answer.first_output())
        .then_some((reference.start, answer.start));
    // A word that leads to no pair is a difference.
    let mut queue = BinaryHeap::from([Reverse((0, Vec::<Symbol>::new(), starts))]);
    let (mut seen, mut extra) = (FxHashSet::default(), None);
    while let Some(Reverse((_, symbols, pair))) = queue.pop() {
        let Some((own, other)) = pair else {
            let word = reference.alphabet.spell(&symbols);
            let (expected, output) = (
                reference.output(&word, with_first, meter)?,
                answer.output(&word, with_first, meter)?,
            );
            return Ok(Difference::First(Counterexample::of_outputs(word, expected, output)));
        };
        if !seen.insert((own, other)) {
            continue;
        }
        let mut taken = FxHashSet::default();
        for step in ours.of(own.index()).iter().map(|&index| &reference.transitions[index]) {
            let path = answer.follow(
                other,
                &answer.alphabet.known_prefix(&reference.alphabet.spell(&step.read)),
                &theirs,
                meter,
            )?;
            let agrees =
                path.read == step.read.len() && answer.given(&path).eq(step.output.symbols());
            let longer = [&symbols[..], &step.read].concat();
            meter.build(cost::WAITING_PAIR.of(longer.len()))?;
            taken.extend(path.moves.first().copied());
            queue.push(Reverse((longer.len(), longer, agrees.then_some((step.to, path.end)))));
        }
        if let (None, Some(&index)) =
            (&extra, theirs.of(other.index()).iter().find(|index| !taken.contains(index)))
        {
            let (so_far, more) = (
                reference.alphabet.spell(&symbols),
                answer.alphabet.spell(&answer.transitions[index].read),
            );
            extra = Some(so_far.symbols().iter().chain(more.symbols()).collect());
        }
    }
    Ok(Difference::None(extra))
}
