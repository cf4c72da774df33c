//! The one place that decides how much a student is told of an assessment.

use serde::{Deserialize, Serialize};

use super::{Assessment, Verdict};
use crate::messages::{Severity, Text, catalogue};

/// Of the warnings that show what is wrong with a notation.
const MOST_WARNINGS_TOLD: usize = 2;

/// How much an exercise lets a student know about a wrong answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FeedbackLevel {
    Verdict,
    #[default]
    Counterexample,
    Hint,
}

/// How much one student is told, which may be less than the exercise allows. Each has all of
/// those before it. No picture and no field may show more than this.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Disclosure {
    #[default]
    Verdict,
    /// The word, and where it goes wrong in the answer.
    Counterexample,
    /// More words, and any classic slip.
    Words,
    Repair,
}

pub(crate) struct Told {
    pub disclosure: Disclosure,
    /// The verdict in words, and what follows from it.
    pub paragraphs: Vec<Vec<Text>>,
    /// The warnings about the file that those do not hold.
    pub warnings: Vec<Text>,
}

impl Assessment {
    pub(crate) fn for_student(&self, level: FeedbackLevel) -> Told {
        let judgement = &self.judgement;
        let is_wrong = judgement.verdict == Verdict::Wrong;
        if let Some(reading) = &judgement.aside
            && is_wrong
            && judgement.fails_by_notation
        {
            // The words that go wrong only follow from the notation, and would hide it.
            let mut told = vec![catalogue::only_notation(reading)];
            for warning in judgement.diagnostics.iter().take(MOST_WARNINGS_TOLD) {
                told.push(Text::join([warning.text()].into_iter().chain(warning.help()), "; "));
            }
            return Told {
                disclosure: Disclosure::Verdict,
                paragraphs: vec![told],
                warnings: Vec::new(),
            };
        }
        let disclosure = match (level, &self.feedback) {
            (FeedbackLevel::Verdict, _) => Disclosure::Verdict,
            (FeedbackLevel::Hint, Some(feedback)) => feedback.most_disclosed(),
            (FeedbackLevel::Counterexample | FeedbackLevel::Hint, _) => Disclosure::Counterexample,
        };
        let told = match &self.feedback {
            _ if is_wrong && disclosure == Disclosure::Verdict => {
                let mut told = vec![catalogue::language_differs()];
                if self.passing_variant.is_some() {
                    told.extend(judgement.aside.clone());
                }
                told.extend(judgement.form_fault.clone());
                told
            }
            Some(feedback) => feedback.for_student(judgement, disclosure),
            None => vec![judgement.summary()],
        };
        let paragraphs = told.into_iter().map(|text| vec![text]).collect();
        Told { disclosure, paragraphs, warnings: self.warnings().collect() }
    }

    /// Each on one line.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = Text> {
        let diagnostics = self.judgement.diagnostics.iter();
        diagnostics.filter(|found| found.severity() == Severity::Warning).map(catalogue::in_brief)
    }
}
