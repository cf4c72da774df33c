//! What a verdict is worth.

use crate::course::assignment::Exercise;
use crate::judge::feedback::credit::{self, Credit};
use crate::judge::feedback::repair_form;
use crate::judge::{Assessment, Judge, Verdict};
use crate::messages::{Text, catalogue};
use crate::theory::shape;

pub(super) struct Score {
    /// Of the points, from 0 to 1. `None` if there is no verdict.
    pub share: Option<f64>,
    /// Where the share is partial credit, its ground.
    pub credit: Option<Credit>,
    /// Whether it earns nothing only because it is the model that the question gave.
    pub is_withheld: bool,
}

impl Score {
    /// Why it is what it is, where the verdict does not say.
    pub(super) fn explained(&self) -> Option<Text> {
        if self.is_withheld {
            return Some(catalogue::no_credit_for_copy());
        }
        self.credit.as_ref().map(|credit| catalogue::partial_credit(credit.percent, &credit.reason))
    }
}

/// Partial credit needs the reference.
pub(super) fn has_partial_credit(exercise: &Exercise) -> bool {
    exercise.marking.partial_credit && exercise.question.judge().and_then(Judge::open).is_some()
}

pub(super) fn of(exercise: &Exercise, assessment: &Assessment) -> Score {
    let Exercise { marking, given_shape, .. } = exercise;
    let Assessment { judgement, answer, .. } = assessment;
    let credit =
        if has_partial_credit(exercise) { partial_credit(exercise, assessment) } else { None };
    let partial = credit.as_ref().map_or(0.0, |credit| f64::from(credit.percent) / 100.0);
    let share = match judgement.verdict {
        Verdict::Correct => Some(1.0),
        Verdict::LikelyCorrect => Some(marking.likely_correct_credit),
        Verdict::WrongForm if credit.is_none() => Some(marking.wrong_form_credit.unwrap_or(0.0)),
        Verdict::WrongForm | Verdict::Wrong | Verdict::Invalid | Verdict::Missing => Some(partial),
        Verdict::Undecided => None,
    };
    let is_question = || {
        given_shape.is_some()
            && answer.as_ref().map(|answer| shape::of(&answer.model)) == *given_shape
    };
    if judgement.verdict == Verdict::WrongForm && share > Some(0.0) && is_question() {
        return Score { share: Some(0.0), credit: None, is_withheld: true };
    }
    Score { share, credit, is_withheld: false }
}

fn partial_credit(exercise: &Exercise, assessment: &Assessment) -> Option<Credit> {
    let Assessment { judgement, answer, feedback, .. } = assessment;
    let marking = &exercise.marking;
    let judge = exercise.question.judge()?;
    let ceiling = (!judge.is_exact()).then_some(marking.likely_correct_credit);
    let credit = match (judgement.verdict, answer.as_ref().zip(feedback.as_ref())) {
        (Verdict::Correct | Verdict::LikelyCorrect | Verdict::Missing | Verdict::Undecided, _) => {
            return None;
        }
        (Verdict::WrongForm, _) if marking.wrong_form_credit.is_some() => return None,
        _ if judgement.fails_by_notation => {
            Credit::for_right_language(catalogue::credit_for_notation())
        }
        (Verdict::WrongForm, _) => {
            repair_form(judge, &answer.as_ref().filter(|answer| !judge.runs_words(answer))?.model)?;
            Credit::for_right_language(catalogue::credit_for_form_repair())
        }
        (Verdict::Wrong, Some((answer, feedback))) => {
            let is_mended = feedback.credited_repair().is_some_and(|repair| repair.has_form);
            let breaks_form = judgement.form_fault.is_some() && !is_mended;
            let for_form = breaks_form.then_some(marking.wrong_form_credit.unwrap_or(0.0));
            return Some(credit::of(judge, answer, feedback).within(for_form, ceiling));
        }
        (Verdict::Wrong | Verdict::Invalid, _) => return None,
    };
    Some(credit.within(None, ceiling))
}
