//! Tells the next homework, graded into the same folder, from a corrected one.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::base::fingerprint::Fingerprint;
use crate::course::assignment::Assignment;
use crate::course::marks::{Results, Row};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Homework {
    /// How many others the folder has held before it.
    pub number: u32,
    title: String,
    /// Of the exercises that have one.
    references: Vec<Fingerprint>,
}

fn references(assignment: &Assignment) -> Vec<Fingerprint> {
    let judged = assignment.exercises.iter().filter(|exercise| !exercise.question.is_manual());
    judged.map(|exercise| exercise.reference).collect()
}

impl Homework {
    pub(crate) fn has_title_of(&self, assignment: &Assignment) -> bool {
        self.title == assignment.title
    }

    /// Whether most of its references are gone from the `assignment`; with none, whether its title is.
    pub(crate) fn is_replaced_by(&self, assignment: &Assignment) -> bool {
        if self.references.is_empty() {
            return !self.title.is_empty() && !self.has_title_of(assignment);
        }
        let now = references(assignment);
        let kept = self.references.iter().filter(|reference| now.contains(reference)).count();
        2 * kept < self.references.len()
    }

    /// It is another one if the questions are new, and so are most of the answers.
    pub(crate) fn next(
        &self,
        assignment: &Assignment,
        earlier: &Results,
        results: &Results,
    ) -> Self {
        let is_other = self.is_replaced_by(assignment) && are_most_answers_new(earlier, results);
        Self {
            number: self.number.saturating_add(u32::from(is_other)),
            title: assignment.title.clone(),
            references: references(assignment),
        }
    }
}

fn are_most_answers_new(earlier: &Results, results: &Results) -> bool {
    fn answer(row: &Row) -> Option<(&str, Fingerprint)> {
        row.outcome.file.as_ref()?;
        Some((&row.student, row.basis.first_answer()?))
    }
    let known: FxHashSet<_> = earlier.rows.iter().filter_map(answer).collect();
    let now: Vec<_> = results.rows.iter().filter_map(answer).collect();
    2 * now.iter().filter(|answer| known.contains(answer)).count() < now.len()
}
