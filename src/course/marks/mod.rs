//! The one model from which every report is made. It is also what `results.json` holds.

mod basis;
pub(crate) mod evidence;
pub(crate) mod overrides;
mod row;
pub(crate) mod similar;
mod stored;
pub(crate) mod tally;
pub(crate) mod total;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

pub(crate) use basis::{Basis, Grounds, Inherited};
pub use row::Row;
pub(crate) use row::{ByHand, Details, Outcome};

use self::evidence::Leftover;
use self::similar::{Similar, Traits};
use self::total::Rules;
use crate::base::fingerprint::Fingerprint;
use crate::course::submission::{Claim, Layout, Person, Student};
use crate::judge::FeedbackLevel;
use crate::messages::{Diagnostic, Locale};
use crate::syntax::ReadOptions;

pub(crate) const RESULTS_JSON: &str = "results.json";
/// Between the names in one cell of a CSV report.
pub(crate) const LIST_SEPARATOR: &str = "; ";

/// No exercise is worth more, and no mark set by hand is higher.
pub(crate) const MOST_POINTS: f64 = 1e6;

/// The beginning of a note or a comment, with `…` if there is more.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST_IN_BYTES: usize = 2_000;
    let text = text.trim();
    match text.floor_char_boundary(LONGEST_IN_BYTES) {
        end if end == text.len() => text.to_owned(),
        end => format!("{}…", &text[..end]),
    }
}

/// A graded class.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Results {
    pub(crate) schema: u32,
    pub(crate) title: String,
    pub(crate) language: Locale,
    pub(crate) layout: Layout,
    pub(crate) exercises: Vec<Column>,
    #[serde(default, skip_serializing_if = "Rules::are_plain")]
    pub(crate) rules: Rules,
    pub(crate) students: Vec<Person>,
    /// In the order of the students, and within each of the exercises.
    #[serde(rename = "results")]
    pub(crate) rows: Vec<Row>,
    pub(crate) unmatched: Vec<Unmatched>,
    /// In the order of the students.
    #[serde(skip)]
    pub(crate) leftovers: Vec<Leftover>,
    /// The places among those of what a person is to be shown: the second tier.
    #[serde(skip)]
    pub(crate) unread: Vec<usize>,
    #[serde(skip)]
    pub(crate) claims: Vec<Claim>,
    #[serde(skip)]
    pub(crate) warnings: Vec<Diagnostic>,
    /// Where each student's files lie, if a page is to show them.
    #[serde(skip)]
    pub(crate) handed_in: Vec<Student>,
    /// How many of the rows this run has worked out, and not taken from the last.
    #[serde(skip)]
    pub(crate) judged: usize,
    #[serde(skip)]
    pub(crate) similar: Similar,
    /// The lines of the overrides, for the page that adds to them.
    #[serde(skip)]
    pub(crate) override_lines: Vec<overrides::Line>,
    #[serde(skip)]
    pub(crate) rubric: Vec<overrides::rubric::Item>,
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

    /// What was not read of the work of each student who has a row that fails.
    pub(crate) fn unread(&self) -> impl Iterator<Item = &Leftover> + Clone {
        self.unread.iter().map(|&index| &self.leftovers[index])
    }

    /// The students who have a file in any list.
    pub(crate) fn with_work(&self) -> FxHashSet<&str> {
        let graded = self.rows.iter().filter(|row| row.outcome.file.is_some());
        graded
            .map(|row| &*row.student)
            .chain(self.unmatched.iter().map(|file| &*file.student))
            .collect()
    }

    pub(crate) fn has_lms_ids(&self) -> bool {
        self.students.iter().any(|person| person.lms_id.is_some())
    }
}

/// What the reports need to know of an exercise.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Column {
    pub id: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub statement: Option<String>,
    pub points: f64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub bonus: bool,
    pub feedback: FeedbackLevel,
    /// For drawing an answer from its source.
    #[serde(skip)]
    pub read_options: ReadOptions,
    #[serde(skip)]
    pub fingerprint: Fingerprint,
    #[serde(skip)]
    pub reference: Fingerprint,
    /// The name and the text of the reference, for the marker's page alone.
    #[serde(skip)]
    pub reference_source: Option<[String; 2]>,
    /// Of the reference and the starter, which students may have been given.
    #[serde(skip)]
    pub handed_out: Vec<Traits>,
}

/// A file that was not graded.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Unmatched {
    pub student: String,
    pub file: String,
    pub reason: String,
}
