//! A verdict with its grounds.

use super::{Verdict, limit_reached};
use crate::base::budget::Exhausted;
use crate::base::symbol::Counterexample;
use crate::messages::{Diagnostic, Text, catalogue};

/// The verdict on one model, in words too.
#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    pub verdict: Verdict,
    pub counterexample: Option<Counterexample>,
    pub checked_length: Option<usize>,
    /// The methods by which a grammar or a pushdown automaton was proved correct.
    pub proof: Option<Vec<&'static str>>,
    /// The verdict in words, with the counterexample, the broken form or the error.
    pub finding: Text,
    /// What a variant would change, or else which symbols are foreign.
    pub aside: Option<Text>,
    /// What is wrong with the form, whatever the verdict.
    pub form_fault: Option<Text>,
    /// Whether a near reading passes, so that only the notation is at fault.
    pub fails_by_notation: bool,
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
            fails_by_notation: false,
            diagnostics: Vec::new(),
        }
    }

    pub(super) fn correct(proof: Option<Vec<&'static str>>) -> Self {
        Self { proof, ..Self::new(Verdict::Correct, catalogue::same_language()) }
    }

    pub(crate) fn invalid(error: Diagnostic) -> Self {
        let finding = catalogue::in_brief(&error);
        Self { diagnostics: vec![error], ..Self::new(Verdict::Invalid, finding) }
    }

    pub(crate) fn undecided(reason: Text) -> Self {
        Self::new(Verdict::Undecided, catalogue::undecided(reason))
    }

    pub(super) fn out_of_budget(exhausted: Exhausted) -> Self {
        Self::undecided(limit_reached(exhausted))
    }

    /// The finding and the aside.
    pub(crate) fn summary(&self) -> Text {
        Text::join([&self.finding].into_iter().chain(&self.aside), "; ")
    }
}
