//! Partial credit for a wrong answer: the best of its repair, its slip and its agreement.

use super::Feedback;
use crate::automaton::Dfa;
use crate::judge::{Compiled, Judge};
use crate::say;
use crate::text::Text;

/// In percent of the points.
const ONE_EDIT: u32 = 75;
const TWO_EDITS: u32 = 40;
const CLASSIC_SLIP: u32 = 50;
/// What full agreement would earn, so that a wrong answer never gets full marks.
const MOST: u32 = 90;

/// A percentage of the points, and the reason for it.
pub(crate) fn assess(judge: &Judge, answer: &Compiled, feedback: &Feedback) -> (u32, Text) {
    let accepts_all = |dfa: &Dfa| {
        let has_every_symbol =
            judge.alphabet().names().all(|name| dfa.alphabet().find(name).is_some());
        has_every_symbol && *dfa == Dfa::universal(dfa.alphabet().clone())
    };
    let is_trivial =
        answer.language.is_empty() || answer.language.minimal().is_some_and(accepts_all);
    // Such an answer is often an edit away from a small reference, and shows no work all the same.
    if is_trivial && answer.model.states().is_none_or(|states| states <= 1) {
        return (0, say::no_credit_for_trivial());
    }
    let agreement = feedback.contrast.agreement;
    let by_agreement = (
        (agreement * f64::from(MOST)) as u32,
        say::credit_for_agreement((agreement * 100.0) as u32),
    );
    let by_repair = feedback.repair.as_ref().map(|repair| match repair.edits.len() {
        1 => (ONE_EDIT, say::credit_for_one_edit()),
        _ => (TWO_EDITS, say::credit_for_two_edits()),
    });
    let slip = feedback.contrast.slip.as_ref().filter(|slip| slip.explains_all() && !is_trivial);
    let by_slip = slip.map(|_| (CLASSIC_SLIP, say::credit_for_slip()));
    let others = by_repair.into_iter().chain(by_slip);
    others.fold(by_agreement, |best, other| if other.0 >= best.0 { other } else { best })
}
