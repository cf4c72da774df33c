//! The one model from which every report is made. It is also what `results.json` holds.

mod aliases;
mod first_release;
mod merge;
pub(crate) mod overrides;
mod remarks;
pub(crate) mod similar;
pub(crate) mod state;
pub(crate) mod strays;
pub(crate) mod tally;

use serde::{Deserialize, Serialize};

pub(crate) use merge::{Change, Selection};

use self::similar::{Similar, Traits};
use self::state::Basis;
use self::strays::Stray;
use crate::base::fingerprint::Fingerprint;
use crate::base::symbol::{Counterexample, Word};
use crate::course::assignment::FeedbackLevel;
use crate::course::submission::{Layout, Person};
use crate::judge::feedback::Explanation;
use crate::judge::{Reason, Verdict};
use crate::messages::{Diagnostic, Locale, Text, catalogue};
use crate::syntax::{NearReadings, ReadOptions};
use std::sync::Arc;

/// The version of `results.json` and of all other JSON.
pub(crate) const SCHEMA: u32 = 1;

pub(crate) const RESULTS_JSON: &str = "results.json";
/// Between the names in one cell of a CSV report.
pub(crate) const LIST_SEPARATOR: &str = "; ";

/// No exercise is worth more, and no mark set by hand is higher.
pub(crate) const MOST_POINTS: f64 = 1e6;

/// A graded class.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Results {
    pub(crate) schema: u32,
    pub(crate) title: String,
    pub(crate) language: Locale,
    pub(crate) layout: Layout,
    pub(crate) exercises: Vec<Column>,
    pub(crate) students: Vec<Person>,
    /// In the order of the students, and within each of the exercises.
    #[serde(rename = "results")]
    pub(crate) rows: Vec<Row>,
    pub(crate) unmatched: Vec<Unmatched>,
    #[serde(skip)]
    pub(crate) warnings: Vec<Diagnostic>,
    /// The submissions of which every student and every exercise has been graded, if there are such.
    #[serde(skip)]
    pub(crate) whole_origin: Option<Fingerprint>,
    #[serde(skip)]
    pub(crate) similar: Similar,
    /// The lines of the overrides, for the page that adds to them.
    #[serde(skip)]
    pub(crate) override_lines: Vec<overrides::Line>,
}

impl Results {
    /// One row for each student and exercise, student by student.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// What looks wrong in the references or in the layout of the submissions.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn column(&self, id: &str) -> Option<&Column> {
        self.exercises.iter().find(|column| column.id == id)
    }

    /// An exercise's id, with its title if it has one.
    pub(crate) fn heading(&self, id: &str) -> String {
        let title = self.column(id).and_then(|column| column.title.as_deref());
        title.map_or_else(|| id.to_owned(), |title| format!("{id} ({title})"))
    }

    pub(crate) fn statement(&self, id: &str) -> Option<&str> {
        self.column(id)?.statement.as_deref()
    }

    pub(crate) fn has_lms_ids(&self) -> bool {
        self.students.iter().any(|person| person.lms_id.is_some())
    }
}

/// What the reports need to know of an exercise. The reference is not among it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Column {
    pub id: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub statement: Option<String>,
    pub points: f64,
    pub feedback: FeedbackLevel,
    /// For drawing an answer from its source.
    #[serde(skip)]
    pub read_options: ReadOptions,
    #[serde(skip)]
    pub fingerprint: Fingerprint,
    /// Of the reference and the starter, which students may have been given.
    #[serde(skip)]
    pub handed_out: Vec<Traits>,
}

/// The outcome for one student and one exercise.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub(crate) student: String,
    pub(crate) lms_id: Option<String>,
    pub(crate) exercise: String,
    pub(crate) verdict: Verdict,
    pub(crate) score: Option<f64>,
    pub(crate) max_score: f64,
    pub(crate) counterexample: Option<Counterexample>,
    pub(crate) checked_length: Option<usize>,
    /// The methods that proved a context-free answer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) proof: Option<Vec<String>>,
    pub(crate) minimal_states: Option<usize>,
    /// Whether there are `review_reasons`.
    pub(crate) review: bool,
    #[serde(default)]
    pub(crate) review_reasons: Vec<Reason>,
    pub(crate) file: Option<String>,
    /// Another of the student's files, which would pass.
    pub(crate) suggested_file: Option<String>,
    /// The line of the error, or of the broken form.
    pub(crate) line: Option<u32>,
    pub(crate) message: String,
    /// Equal for wrong answers with the same language.
    pub(crate) mistake: Option<String>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) explanation: Option<Box<Explanation>>,
    /// A word with two parse trees, where the grammar must have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) ambiguous_word: Option<Word>,
    pub(crate) repair: Option<String>,
    pub(crate) repair_edits: Option<usize>,
    /// What the student is told, in their language and as far as the exercise allows.
    pub(crate) feedback: Vec<String>,
    #[serde(rename = "override")]
    pub(crate) by_hand: Option<Box<ByHand>>,
    /// From a marker to the student.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) comment: Option<String>,
    /// What the author of a failing answer has written beside it to amend it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) remark: Option<String>,
    /// Whether a near reading passes, so that only the notation is at fault.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_slip_of_notation: bool,
    /// Whether a person has said which file is the answer.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_assigned: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) suggested_source: Option<String>,
    /// The text of the file, unless it is very long or no text.
    pub(crate) source: Option<String>,
    #[serde(default, skip_serializing_if = "NearReadings::is_empty")]
    pub(crate) near_reading: NearReadings,
    #[serde(skip)]
    pub(crate) basis: Basis,
    #[serde(skip)]
    pub(crate) traits: Option<Box<Traits>>,
    /// The content of a file that only a person can read, and that lies in an archive.
    #[serde(skip)]
    pub(crate) attachment: Option<Arc<[u8]>>,
}

/// What a mark set by hand has replaced, so that it can be taken back.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ByHand {
    pub note: String,
    pub computed_score: Option<f64>,
    pub computed_review: bool,
    #[serde(default)]
    pub computed_reasons: Vec<Reason>,
    /// What the answer earned when this mark was first applied.
    #[serde(default)]
    pub score_when_set: Option<f64>,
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
        self.verdict
    }

    /// The mark; `None` if the verdict is undecided.
    pub fn score(&self) -> Option<f64> {
        self.score
    }

    /// A word that shows a wrong answer to be wrong.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.counterexample.as_ref()
    }

    /// Whether a person should look at it.
    pub fn needs_review(&self) -> bool {
        self.review
    }

    /// The verdict in words.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn blank(person: &Person, exercise: &str, verdict: Verdict, max_score: f64) -> Self {
        Self {
            student: person.name.clone(),
            lms_id: person.lms_id.clone(),
            exercise: exercise.to_owned(),
            verdict,
            score: None,
            max_score,
            counterexample: None,
            checked_length: None,
            proof: None,
            minimal_states: None,
            review: false,
            review_reasons: Vec::new(),
            suggested_file: None,
            basis: Basis::Unknown,
            file: None,
            line: None,
            message: String::new(),
            mistake: None,
            diagnostics: Vec::new(),
            explanation: None,
            ambiguous_word: None,
            repair: None,
            repair_edits: None,
            feedback: Vec::new(),
            by_hand: None,
            source: None,
            comment: None,
            remark: None,
            is_slip_of_notation: false,
            is_assigned: false,
            suggested_source: None,
            traits: None,
            attachment: None,
            near_reading: NearReadings::default(),
        }
    }

    pub(crate) fn flag(&mut self, reason: Reason) {
        if !self.review_reasons.contains(&reason) {
            self.review_reasons.push(reason);
            self.review_reasons.sort_unstable();
        }
        self.review = true;
    }

    fn unflag(&mut self, reason: Reason) {
        self.review_reasons.retain(|&other| other != reason);
        self.review = !self.review_reasons.is_empty();
    }

    pub(crate) fn is_manual(&self) -> bool {
        let reasons =
            self.by_hand.as_ref().map_or(&self.review_reasons, |by_hand| &by_hand.computed_reasons);
        reasons.contains(&Reason::Manual)
    }

    /// The verdict as a student is told it.
    pub(crate) fn label(&self) -> Text {
        if self.is_manual() { catalogue::label_manual() } else { self.verdict.label() }
    }

    /// Whether it has no file, or one with nothing in it.
    pub(crate) fn is_unanswered(&self) -> bool {
        self.verdict == Verdict::Missing
            || self.diagnostics.first().is_some_and(Diagnostic::is_about_blank_file)
    }

    /// The message, with any mark set by hand and any doubt about a kept row.
    pub(crate) fn full_message(&self) -> std::borrow::Cow<'_, str> {
        let mut message = std::borrow::Cow::from(&self.message);
        if let Some(remark) =
            self.remark.as_ref().filter(|_| self.review_reasons.contains(&Reason::Remark))
        {
            message.to_mut().extend(["; its author remarks: ", remark]);
        }
        for (reason, words) in [
            (Reason::SamePerson, "; work under another name may be this student's"),
            (
                Reason::Stale,
                "; this row is kept from an earlier run, and the files or the exercise have changed since",
            ),
            (Reason::OverrideBelow, "; the answer now earns more than the mark set by hand"),
            (Reason::OverrideOutdated, "; the mark by hand was set for another answer than this"),
        ] {
            if self.review_reasons.contains(&reason) {
                message += words;
            }
        }
        if let Some(by_hand) = &self.by_hand {
            message += overrides::MARK;
            if !by_hand.note.is_empty() {
                message.to_mut().extend([": ", &by_hand.note]);
            }
        }
        message
    }
}

/// A file that was not graded.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Unmatched {
    pub student: String,
    pub file: String,
    pub reason: String,
    #[serde(skip)]
    pub stray: Option<Stray>,
}

/// A mark to four decimals, which hides the noise of binary fractions.
pub(crate) fn rounded(mark: f64) -> f64 {
    (mark * 1e4).round() / 1e4 + 0.0
}
