//! Partial credit for a wrong answer: the best of its repair, its slip and its agreement.

use super::Feedback;
use crate::judge::{Compiled, Judge};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::Dfa;
use crate::theory::model::Model;

/// In percent of the points.
const ONE_EDIT: u32 = 75;
const TWO_EDITS: u32 = 40;
const CLASSIC_SLIP: u32 = 50;
/// What full agreement would earn, so that a wrong answer never gets full marks.
const MOST: u32 = 90;

/// A percentage of the points, and the reason for it.
pub(crate) struct Credit {
    pub percent: u32,
    pub reason: Text,
}

impl Credit {
    /// The right language is in full agreement, so with a small fault of form or notation it earns
    /// as much as any wrong language can.
    pub(crate) fn for_right_language(reason: Text) -> Self {
        Self { percent: MOST, reason }
    }

    /// A wrong language must not pay better than a right one would have: one that is only in the
    /// wrong form, which earns the share `wrong_form`, or one that cannot be proved.
    pub(crate) fn within(self, wrong_form: Option<f64>, likely_correct: Option<f64>) -> Self {
        let share = |percent: u32, share: f64| (f64::from(percent) * share) as u32;
        let Self { percent, reason } = self;
        let (percent, reason) = match wrong_form.map(|wrong_form| share(percent, wrong_form)) {
            Some(0) if percent > 0 => (0, catalogue::no_credit_for_form()),
            Some(reduced) if reduced < percent => (reduced, catalogue::reduced_for_form(reason)),
            _ => (percent, reason),
        };
        match likely_correct.map(|likely_correct| share(MOST, likely_correct)) {
            Some(most) if most < percent => {
                Self { percent: most, reason: catalogue::capped_for_likely(reason) }
            }
            _ => Self { percent, reason },
        }
    }
}

/// Whether it is an automaton with one state that does anything, or as good as one.
fn has_one_state(model: &Model) -> bool {
    match model {
        Model::Automaton(automaton) => {
            let mut ends = automaton.moves.iter().flat_map(|step| [step.from, step.to]);
            ends.next().is_none_or(|first| ends.all(|other| other == first))
        }
        Model::Grammar(grammar) => {
            grammar.names.len() == 1 && grammar.rules.iter().all(|rule| rule.right.len() <= 2)
        }
        Model::Regex(_) | Model::Pushdown(_) | Model::Turing(_) | Model::Transducer(_) => {
            model.states().is_none_or(|states| states <= 1)
        }
    }
}

pub(crate) fn of(judge: &Judge, answer: &Compiled, feedback: &Feedback) -> Credit {
    let accepts_all = |dfa: &Dfa| {
        let has_every_symbol =
            judge.alphabet().names().all(|name| dfa.alphabet().find(name).is_some());
        has_every_symbol && *dfa == Dfa::universal(dfa.alphabet().clone())
    };
    let is_trivial =
        answer.language.is_empty() || answer.language.minimal().is_some_and(accepts_all);
    // Such an answer is often an edit away from a small reference, and shows no work all the same.
    if is_trivial && has_one_state(&answer.model) {
        return Credit { percent: 0, reason: catalogue::no_credit_for_trivial() };
    } else if feedback.is_stub {
        return Credit { percent: 0, reason: catalogue::no_credit_for_stub() };
    }
    let agreement = feedback.contrast.agreement;
    let by_agreement = (
        (agreement * f64::from(MOST)) as u32,
        catalogue::credit_for_agreement((agreement * 100.0) as u32),
    );
    let by_repair = feedback.credited_repair().map(|repair| match repair.edits.len() {
        1 => (ONE_EDIT, catalogue::credit_for_one_edit()),
        _ => (TWO_EDITS, catalogue::credit_for_two_edits()),
    });
    let slip = feedback.contrast.slip.as_ref().filter(|slip| slip.explains_all() && !is_trivial);
    let by_slip = slip.map(|_| (CLASSIC_SLIP, catalogue::credit_for_slip()));
    let others = by_repair.into_iter().chain(by_slip);
    let (percent, reason) =
        others.fold(by_agreement, |best, other| if other.0 >= best.0 { other } else { best });
    Credit { percent, reason }
}
