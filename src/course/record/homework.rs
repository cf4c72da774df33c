//! Tells the next homework, graded into the same folder, from a corrected one.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::Record;
use super::inputs::Inputs;
use crate::base::fingerprint::Fingerprint;
use crate::course::assignment::Assignment;
use crate::course::marks::{Results, Row};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Homework {
    /// Different for each that the folder has held.
    pub number: u32,
    title: String,
    /// Of the exercises that have one.
    references: Vec<Fingerprint>,
}

/// One that the folder has held, and may hold again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Former {
    pub homework: Homework,
    pub inputs: Inputs,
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
}

impl Record {
    pub(crate) fn former(&self, assignment: &Assignment) -> Option<&Former> {
        let is_it = |former: &&Former| {
            former.homework.has_title_of(assignment) && !former.homework.is_replaced_by(assignment)
        };
        self.formers.iter().find(is_it)
    }

    /// It is another homework if the questions are new, and so are most of the answers. Returns whether it is.
    pub(crate) fn note_homework(
        &mut self,
        assignment: &Assignment,
        earlier: &Results,
        results: &Results,
    ) -> bool {
        let is_other =
            self.homework.is_replaced_by(assignment) && are_most_answers_new(earlier, results);
        let mut number = self.homework.number;
        if is_other {
            let known = self.former(assignment).map(|former| former.homework.number);
            self.formers
                .push(Former { homework: self.homework.clone(), inputs: self.inputs.clone() });
            number = known.unwrap_or(self.formers.len() as u32);
            self.formers.retain(|former| former.homework.number != number);
        }
        self.homework = Homework {
            number,
            title: assignment.title.clone(),
            references: references(assignment),
        };
        is_other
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
