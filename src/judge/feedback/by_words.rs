//! What sets an answer apart where it can only be run: the first words on which it errs, and how far
//! it agrees, from all words up to a little past its first mistake.

use std::ops::ControlFlow;

use super::{COUNTED_PAST_DIFFERENCE, Contrast, LISTED, agreement};
use crate::base::budget::share;
use crate::base::fingerprint::Fingerprint;
use crate::base::symbol::{Counterexample, Side};
use crate::judge::{Compiled, Judge};
use crate::theory::equivalence::by_words::{Trial, walk};
use crate::theory::turing::Outcome;

/// Words are run at least up to this length, if the budget allows.
const LEAST_COUNTED: usize = 8;

/// With a digest of the mistakes, which answers share if they err alike on those words.
pub(super) fn contrast(
    judge: &Judge,
    answer: &Compiled,
    first: &Counterexample,
) -> (Contrast, Fingerprint) {
    let longest = (first.word.len() + COUNTED_PAST_DIFFERENCE).max(LEAST_COUNTED);
    let mut contrast = Contrast::default();
    // For each length, the words in the language, outside it, missed and added; and the digest so far.
    let mut tallies = vec![([0u128; 4], Fingerprint::of(first.word.to_string())); longest + 1];
    let reach = judge.with_sides(answer, |sides, scope| {
        let visit = |trial: Trial<'_, 2>| {
            let ([wanted, unwanted, missed, added], digest) = &mut tallies[trial.word.len()];
            let is_member = trial.outcomes[0] == Outcome::Accept;
            *if is_member { wanted } else { unwanted } += 1;
            if let Some(found) = trial.difference(scope) {
                *digest = digest
                    .and(found.word.bare())
                    .and(found.output.as_ref().map(ToString::to_string).unwrap_or_default());
                let (count, words) = match (found.accepted_by, &found.output) {
                    (Side::Reference, Some(_)) => (missed, &mut contrast.wrong_output),
                    (Side::Reference, None) => (missed, &mut contrast.missing),
                    (Side::Answer, _) => (added, &mut contrast.extra),
                };
                *count += 1;
                words.extend((words.len() < LISTED).then_some(found.word));
            } else if is_member && trial.outcomes[1] == Outcome::Unfinished {
                *missed += 1;
            }
            ControlFlow::Continue(())
        };
        walk(
            sides,
            scope,
            longest,
            judge.criteria.budget.at_most(share::QUICK_ATTEMPT),
            |_| false,
            visit,
        )
    });
    tallies.truncate(reach.length.map_or(0, |length| length + 1));
    // Fewer lengths could agree better, so they count only past the first mistake and at a full budget.
    if tallies.len() > first.word.len()
        && (reach.spent.is_none() || !judge.criteria.budget.is_reduced())
    {
        contrast.agreement =
            agreement::mean(tallies.iter().map(|tally| tally.0), judge.output_kind().is_some());
    }
    (
        contrast,
        tallies
            .iter()
            .fold(Fingerprint::of(first.word.to_string()), |so_far, tally| so_far.with(tally.1)),
    )
}
