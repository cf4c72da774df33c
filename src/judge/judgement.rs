//! A verdict with its grounds.

use super::{Verdict, limit_reached};
use crate::base::budget::Exhausted;
use crate::base::symbol::Counterexample;
use crate::messages::{Diagnostic, Text, catalogue};
use crate::syntax::NearReadings;

/// All that was found about one answer.
#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    pub verdict: Verdict,
    pub counterexample: Option<Counterexample>,
    pub checked_length: Option<usize>,
    /// The verdict in words, with the counterexample, the broken form or the error.
    pub finding: Text,
    /// What a near reading would change, or else which symbols are foreign.
    pub aside: Option<Text>,
    /// What is wrong with the form, whatever the verdict.
    pub form_fault: Option<Text>,
    /// Whether a person should look at it.
    pub review: bool,
    /// The near readings under which the verdict holds; none but in a charitable exercise.
    pub near: NearReadings,
    pub diagnostics: Vec<Diagnostic>,
}

impl Judgement {
    pub(crate) fn new(verdict: Verdict, finding: Text) -> Self {
        Self {
            verdict,
            counterexample: None,
            checked_length: None,
            finding,
            aside: None,
            form_fault: None,
            review: verdict == Verdict::Undecided,
            near: NearReadings::default(),
            diagnostics: Vec::new(),
        }
    }

    pub(crate) fn invalid(error: Diagnostic) -> Self {
        let finding = catalogue::in_brief(&error);
        Self { diagnostics: vec![error], ..Self::new(Verdict::Invalid, finding) }
    }

    pub(super) fn out_of_budget(exhausted: Exhausted) -> Self {
        Self::new(Verdict::Undecided, catalogue::undecided(limit_reached(exhausted)))
    }

    /// The finding and the aside.
    pub(crate) fn summary(&self) -> Text {
        Text::join([&self.finding].into_iter().chain(&self.aside), "; ")
    }
}
