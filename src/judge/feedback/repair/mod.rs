//! The search for one edit, or else two, that make an answer correct. The searches propose, by
//! quick tests on words; only the engine's own verdict makes a proposal a repair.

mod automaton;
mod form;
mod grammar;
mod sketch;

use std::cell::Cell;

use super::Contrast;
use crate::base::budget::{Meter, Metered, cost, share};
use crate::base::symbol::{Counterexample, Side, Word};
use crate::judge::{Compiled, Effort, Judge, Judgement, Reference};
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

/// Has the last word on each edited model.
struct Verifier<'a> {
    judge: &'a Judge,
    reference: &'a Language,
    /// Whether an edited model must have the required form.
    needs_form: bool,
    /// Whether the last one with the right language had it.
    has_form: Cell<bool>,
}

impl Verifier<'_> {
    /// Only a proof counts, so the search by length is kept short.
    const LENGTHS: CheckLengths = CheckLengths { check_length: Some(10), min_check_length: 0 };

    fn verify(&self, model: Model) -> Outcome {
        let quick = self.judge.criteria.budget.at_most(share::QUICK_ATTEMPT);
        let Ok(edited) = Compiled::new(model, Effort::VerdictOnly, quick) else {
            return Outcome::Wrong(None);
        };
        match compare(self.reference, &edited.language, Self::LENGTHS, quick) {
            Comparison::Equal | Comparison::Proved(_) => {
                self.has_form.set(self.fits(&edited));
                if self.has_form.get() || !self.needs_form {
                    Outcome::Correct
                } else {
                    Outcome::Wrong(None)
                }
            }
            Comparison::Differs(word) | Comparison::DiffersBeyond(word, _) => {
                Outcome::Wrong(Some(word))
            }
            _ => Outcome::Wrong(None),
        }
    }

    fn fits(&self, edited: &Compiled) -> bool {
        matches!(self.judge.judge_form(edited), Ok(Fit::Holds | Fit::HoldsUpTo(_)))
    }

    fn search(
        &self,
        model: &Model,
        tests: &[Test],
        edits: usize,
        meter: &mut Meter,
    ) -> Metered<Option<Vec<Text>>> {
        let (alphabet, verify) = (self.judge.alphabet(), &|model| self.verify(model));
        match model {
            Model::Automaton(drawn) => {
                automaton::search(drawn, alphabet, tests, edits, verify, meter)
            }
            Model::Grammar(written) => {
                grammar::search(written, alphabet, tests, edits, verify, meter)
            }
            _ => Ok(None),
        }
    }

    /// One edit after which a model has the form and the language. The form is the quicker test.
    fn one_edit_of_form(&self, model: &Model, meter: &mut Meter) -> Metered<Option<Text>> {
        for (edited, words) in form::edits(model, self.judge.alphabet(), meter)? {
            meter.spend(cost::PROVING_AN_AUTOMATON.fixed)?;
            let Ok(edited) = Compiled::new(edited, Effort::VerdictOnly, self.judge.criteria.budget)
            else {
                continue;
            };
            if self.fits(&edited) {
                meter.spend(cost::PROVING_A_GRAMMAR.fixed)?;
                if let Outcome::Correct = self.verify(edited.model) {
                    return Ok(Some(words));
                }
            }
        }
        Ok(None)
    }

    /// The first edit is for the form. The second is for the language if that has gone wrong.
    fn two_edits_of_form(&self, model: &Model, meter: &mut Meter) -> Metered<Option<Vec<Text>>> {
        for (edited, first) in form::edits(model, self.judge.alphabet(), meter)? {
            meter.spend(cost::PROVING_A_GRAMMAR.fixed)?;
            let second = match self.verify(edited.clone()) {
                Outcome::Wrong(Some(word)) => self.search(&edited, &[test_of(word)], 1, meter)?,
                _ => self.one_edit_of_form(&edited, meter)?.map(|second| vec![second]),
            };
            if let Some(second) = second {
                return Ok(Some([vec![first], second].concat()));
            }
        }
        Ok(None)
    }
}

pub(super) fn find(
    judge: &Judge,
    reference: &Language,
    answer: &Compiled,
    judgement: &Judgement,
    contrast: &Contrast,
) -> Option<Repair> {
    // An edit must not break the form, but cannot be asked to mend it as well.
    let needs_form = judgement.form_fault.is_none();
    let verifier = Verifier { judge, reference, needs_form, has_form: Cell::default() };
    let missing = contrast.missing.iter().map(|word| (word.clone(), true));
    let mut tests: Vec<Test> =
        missing.chain(contrast.extra.iter().map(|word| (word.clone(), false))).collect();
    tests.sort_unstable();
    let edits = (1..).zip([share::ONE_EDIT, share::TWO_EDITS]).find_map(|(edits, steps)| {
        let meter = &mut judge.criteria.budget.at_most(steps).meter();
        verifier.search(&answer.model, &tests, edits, meter).unwrap_or(None)
    })?;
    Some(Repair { edits, has_form: verifier.has_form.get() })
}

/// For the right language in the wrong form: one edit or two that give it the form.
pub(crate) fn of_form(judge: &Judge, answer: &Compiled) -> Option<Repair> {
    let Reference::Open(reference) = &judge.reference else { return None };
    let verifier = Verifier {
        judge,
        reference: &reference.language,
        needs_form: true,
        has_form: Cell::default(),
    };
    let meter = || judge.criteria.budget.at_most(share::ONE_EDIT).meter();
    let edits = match verifier.one_edit_of_form(&answer.model, &mut meter()) {
        Ok(Some(only)) => vec![only],
        Ok(None) | Err(_) => verifier.two_edits_of_form(&answer.model, &mut meter()).ok()??,
    };
    Some(Repair { edits, has_form: true })
}

fn test_of(Counterexample { word, accepted_by, .. }: Counterexample) -> Test {
    (word, accepted_by == Side::Reference)
}
