//! A verdict with its grounds.

use super::{Reason, Verdict, limit_reached};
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
    /// The methods by which a grammar or a pushdown automaton was proved correct.
    pub proof: Option<Vec<&'static str>>,
    /// The verdict in words, with the counterexample, the broken form or the error.
    pub finding: Text,
    /// What a near reading would change, or else which symbols are foreign.
    pub aside: Option<Text>,
    /// What is wrong with the form, whatever the verdict.
    pub form_fault: Option<Text>,
    /// Why a person should look at it.
    pub reasons: Vec<Reason>,
    /// Whether a near reading passes, so that only the notation is at fault.
    pub is_slip_of_notation: bool,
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
            proof: None,
            finding,
            aside: None,
            form_fault: None,
            reasons: Vec::from_iter((verdict == Verdict::Undecided).then_some(Reason::Undecided)),
            is_slip_of_notation: false,
            near: NearReadings::default(),
            diagnostics: Vec::new(),
        }
    }

    pub(super) fn correct(proof: Option<Vec<&'static str>>) -> Self {
        Self { proof, ..Self::new(Verdict::Correct, catalogue::same_language()) }
    }

    pub(crate) fn invalid(error: Diagnostic) -> Self {
        let finding = catalogue::in_brief(&error);
        let reasons = Vec::from_iter((!error.is_about_blank_file()).then_some(Reason::Unreadable));
        Self { diagnostics: vec![error], reasons, ..Self::new(Verdict::Invalid, finding) }
    }

    pub(crate) fn undecided(reason: Text) -> Self {
        Self::new(Verdict::Undecided, catalogue::undecided(reason))
    }

    pub(crate) fn manual() -> Self {
        Self {
            reasons: vec![Reason::Manual],
            ..Self::new(Verdict::Undecided, catalogue::marked_by_hand())
        }
    }

    pub(super) fn out_of_budget(exhausted: Exhausted) -> Self {
        Self::undecided(limit_reached(exhausted))
    }

    pub(crate) fn needs_review(&self) -> bool {
        !self.reasons.is_empty()
    }

    /// The finding and the aside.
    pub(crate) fn summary(&self) -> Text {
        Text::join([&self.finding].into_iter().chain(&self.aside), "; ")
    }
}
