//! One student's answer to one exercise: what came out, the evidence, and what people decided.

use std::borrow::Cow;

use super::Basis;
use super::evidence::Evidence;
use super::overrides::{self, rubric::Item};
use super::similar::Traits;
use crate::base::symbol::{Counterexample, Word};
use crate::course::submission::Person;
use crate::course::triage::{Doubt, Flags};
use crate::judge::feedback::Explanation;
use crate::judge::{Caveat, Disclosure, Verdict};
use crate::messages::{Diagnostic, Text, catalogue};
use crate::syntax::NearReadings;

/// The outcome for one student and one exercise.
#[derive(Clone, Debug)]
pub struct Row {
    pub(crate) student: String,
    pub(crate) lms_id: Option<String>,
    pub(crate) exercise: String,
    pub(crate) outcome: Outcome,
    /// `None` unless a report needs them.
    pub(crate) details: Option<Box<Details>>,
    pub(crate) evidence: Evidence,
    pub(crate) flags: Flags,
    pub(crate) by_hand: Option<Box<ByHand>>,
    /// From a marker to the student.
    pub(crate) comment: Option<String>,
    /// Those of the rubric that a marker has given it.
    pub(crate) items: Vec<Item>,
    pub(crate) basis: Basis,
    pub(crate) traits: Option<Box<Traits>>,
}

/// What was computed, whatever a marker has set since.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub verdict: Verdict,
    pub score: Option<f64>,
    pub max_score: f64,
    pub counterexample: Option<Counterexample>,
    pub checked_length: Option<usize>,
    /// The methods that proved a context-free answer.
    pub proof: Option<Vec<String>>,
    pub minimal_states: Option<usize>,
    /// Equal for wrong answers with the same language.
    pub mistake: Option<String>,
    pub message: String,
    pub diagnostics: Vec<Diagnostic>,
    /// The line of the error, or of the broken form.
    pub line: Option<u32>,
    pub file: Option<String>,
    /// Whether a marker has said that this file is the answer.
    pub is_assigned: bool,
    /// Another of the student's files, which would pass, or for a marker to look at.
    pub suggested_file: Option<String>,
    /// The near readings by which the file was read.
    pub near_reading: NearReadings,
    /// Whether a near reading passes, so that only the notation is at fault.
    pub fails_by_notation: bool,
}

/// What the pages show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub explanation: Option<Explanation>,
    /// A word with two parse trees, where the grammar must have none.
    pub ambiguous_word: Option<Word>,
    pub repair: Option<String>,
    pub repair_edits: Option<usize>,
    /// What the student is told, in their language, and how far that goes.
    pub told: Vec<String>,
    pub disclosure: Disclosure,
    /// The text of the file, unless it is very long or no text.
    pub source: Option<String>,
    pub suggested_source: Option<String>,
    /// The part of a sheet that the answer is taken from, where a person should see the rest of it.
    pub part: Option<String>,
    /// All the files of an answer that a person marks, in order, if there are several.
    pub pages: Vec<String>,
}

/// A mark that a person has set.
#[derive(Clone, Debug)]
pub(crate) struct ByHand {
    pub score: Option<f64>,
    pub note: String,
    /// `None` for a mark in `overrides.csv`.
    pub marker: Option<String>,
    /// What the answer earned when this mark was first applied.
    pub score_when_set: Option<f64>,
    /// Whether it was set for another answer than this.
    pub is_outdated: bool,
}

impl Outcome {
    pub(crate) fn new(verdict: Verdict, max_score: f64) -> Self {
        Self {
            verdict,
            score: None,
            max_score,
            counterexample: None,
            checked_length: None,
            proof: None,
            minimal_states: None,
            mistake: None,
            message: String::new(),
            diagnostics: Vec::new(),
            line: None,
            file: None,
            is_assigned: false,
            suggested_file: None,
            near_reading: NearReadings::default(),
            fails_by_notation: false,
        }
    }
}

impl Row {
    /// The student's name.
    pub fn student(&self) -> &str {
        &self.student
    }

    /// The exercise's id.
    pub fn exercise(&self) -> &str {
        &self.exercise
    }

    /// What was established.
    pub fn verdict(&self) -> Verdict {
        self.outcome.verdict
    }

    /// The mark; `None` if the verdict is undecided.
    pub fn score(&self) -> Option<f64> {
        self.by_hand.as_ref().map_or(self.outcome.score, |by_hand| by_hand.score)
    }

    /// A word that shows a wrong answer to be wrong.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.outcome.counterexample.as_ref()
    }

    /// Whether a person should look at it.
    pub fn needs_review(&self) -> bool {
        !self.flags.doubts.is_empty()
    }

    /// Whether it fails while something of the student's, such as a comment or a picture, was not read.
    pub fn has_unread(&self) -> bool {
        self.flags.unread.is_some()
    }

    /// The verdict in words.
    pub fn message(&self) -> &str {
        &self.outcome.message
    }

    pub(crate) fn new(person: &Person, exercise: &str, outcome: Outcome) -> Self {
        Self {
            student: person.name.clone(),
            lms_id: person.lms_id.clone(),
            exercise: exercise.to_owned(),
            outcome,
            details: None,
            evidence: Evidence::default(),
            flags: Flags::default(),
            by_hand: None,
            comment: None,
            items: Vec::new(),
            basis: Basis::default(),
            traits: None,
        }
    }

    /// Empty ones if none were worked out.
    pub(crate) fn details(&self) -> &Details {
        static NONE: std::sync::LazyLock<Details> = std::sync::LazyLock::new(Details::default);
        self.details.as_deref().unwrap_or(&NONE)
    }

    pub(crate) fn is_manual(&self) -> bool {
        self.evidence.caveats.contains(&Caveat::Manual)
    }

    /// What the items of a rubric are added to.
    pub(crate) fn base_score(&self) -> Option<f64> {
        if self.is_manual() { Some(self.outcome.max_score) } else { self.outcome.score }
    }

    /// The verdict as a student is told it.
    pub(crate) fn label(&self) -> Text {
        if self.is_manual() { catalogue::label_manual() } else { self.verdict().label() }
    }

    /// Whether it has no file, or one with nothing in it.
    pub(crate) fn is_unanswered(&self) -> bool {
        self.verdict() == Verdict::Missing
            || self.outcome.diagnostics.first().is_some_and(Diagnostic::is_about_blank_file)
    }

    /// The message, with what only the whole class or a marker could add to it.
    pub(crate) fn full_message(&self) -> Cow<'_, str> {
        let mut message = Cow::from(self.message());
        for aside in self.flags.doubts.iter().filter_map(Doubt::aside) {
            message.to_mut().extend(["; ", &aside]);
        }
        if let Some(unread) = &self.flags.unread {
            message.to_mut().extend(["; not read: ", unread]);
        }
        if let Some(by_hand) = &self.by_hand {
            message += overrides::SET_BY_HAND;
            if !by_hand.note.is_empty() {
                message.to_mut().extend([": ", &by_hand.note]);
            }
        }
        message
    }
}
