//! The search for one edit, or else two, that make an answer correct. The searches propose, by
//! quick tests on words; only the engine's own verdict makes a proposal a repair.

mod automaton;
mod grammar;
mod sketch;

use std::cell::Cell;

use super::Contrast;
use crate::base::budget::share;
use crate::base::symbol::{Counterexample, Side, Word};
use crate::judge::{Compiled, Effort, Judge, Judgement};
use crate::messages::{Text, catalogue};
use crate::theory::equivalence::{CheckLengths, Comparison, compare};
use crate::theory::language::Language;
use crate::theory::model::Model;
use crate::theory::requirement::Fit;

#[derive(Clone, Debug)]
pub(crate) struct Repair {
    /// Each in the student's own names.
    pub edits: Vec<Text>,
    /// Whether the edited answer has the required form too.
    pub has_form: bool,
}

impl Repair {
    pub(crate) fn describe(&self) -> Text {
        match &self.edits[..] {
            [first, second] => catalogue::two_edits(first, second),
            edits => Text::join(edits, "; "),
        }
    }
}

/// What the engine makes of an edited model.
enum Outcome {
    Correct,
    Wrong(Option<Counterexample>),
}

/// A word, and whether it should be accepted.
type Test = (Word, bool);

pub(super) fn find(
    judge: &Judge,
    reference: &Language,
    answer: &Compiled,
    judgement: &Judgement,
    contrast: &Contrast,
) -> Option<Repair> {
    let (budget, has_form) = (judge.criteria.budget, Cell::new(false));
    let verify = |model: Model| {
        let quick = budget.at_most(share::QUICK_ATTEMPT);
        let Ok(edited) = Compiled::new(model, Effort::VerdictOnly, quick) else {
            return Outcome::Wrong(None);
        };
        // An edit must not break the form, but cannot be asked to mend it as well.
        let keeps_form = || {
            has_form.set(matches!(judge.judge_form(&edited), Ok(Fit::Holds | Fit::HoldsUpTo(_))));
            has_form.get() || judgement.form_fault.is_some()
        };
        match compare(
            reference,
            &edited.language,
            CheckLengths { check_length: Some(10), min_check_length: 0 },
            quick,
        ) {
            Comparison::Equal if keeps_form() => Outcome::Correct,
            Comparison::Differs(word) | Comparison::DiffersBeyond(word, _) => {
                Outcome::Wrong(Some(word))
            }
            _ => Outcome::Wrong(None),
        }
    };
    let missing = contrast.missing.iter().map(|word| (word.clone(), true));
    let mut tests: Vec<Test> =
        missing.chain(contrast.extra.iter().map(|word| (word.clone(), false))).collect();
    tests.sort_unstable();
    let edits = (1..).zip([share::ONE_EDIT, share::TWO_EDITS]).find_map(|(edits, steps)| {
        let meter = &mut budget.at_most(steps).meter();
        let found = match &answer.model {
            Model::Automaton(drawn) => {
                automaton::search(drawn, judge.alphabet(), &tests, edits, &verify, meter)
            }
            Model::Grammar(written) => {
                grammar::search(written, judge.alphabet(), &tests, edits, &verify, meter)
            }
            Model::Regex(_) | Model::Pushdown(_) => Ok(None),
        };
        found.unwrap_or(None)
    })?;
    Some(Repair { edits, has_form: has_form.get() })
}

fn test_of(Counterexample { word, accepted_by }: Counterexample) -> Test {
    (word, accepted_by == Side::Reference)
}
