//! An assignment, and a class that is graded by it.

use std::path::Path;

use super::Question;
use crate::base::budget::Budget;
use crate::course::assignment;
use crate::course::marks::Results;
use crate::course::record::inputs::Inputs;
use crate::course::run::{Options, Run};
use crate::judge::Detail;
use crate::messages::Diagnostic;

/// Exercises whose references have been read and checked, once for any number of classes and answers.
#[derive(Debug)]
pub struct Assignment(assignment::Assignment);

impl Assignment {
    /// Loads an `assignment.toml` or its folder, sealed or not; or a folder of references, or one.
    ///
    /// # Errors
    /// If it cannot be read, or a setting or a reference is refused.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        assignment::Assignment::load(path.as_ref(), Budget::NONE).map(Self)
    }

    /// The ids of its exercises, in order.
    pub fn exercises(&self) -> impl Iterator<Item = &str> {
        self.0.exercises.iter().map(|exercise| exercise.id.as_str())
    }

    /// What the exercise with this id asks. It explains the answers that are wrong.
    pub fn question(&self, id: &str) -> Option<Question> {
        let exercise = self.0.exercises.iter().find(|exercise| exercise.id == id)?;
        Some(Question {
            question: exercise.question.clone(),
            detail: Detail::Full,
            locale: self.0.locale,
        })
    }

    /// Grades a class as `nerode grade` does, on the current rayon pool, and writes nothing.
    ///
    /// # Errors
    /// If the submissions cannot be listed. A student's file is never an error.
    pub fn grade(&self, submissions: impl AsRef<Path>) -> Result<Results, Diagnostic> {
        let inputs = Inputs::of(&self.0.path, submissions.as_ref());
        let run = Run::prepare(&self.0, inputs, Options::default())?;
        Ok(run.grade(&|| ())?.state.results)
    }
}

/// Loads an assignment and grades one class by it.
///
/// # Errors
/// Those of [`Assignment::load`] and [`Assignment::grade`].
pub fn grade(
    assignment: impl AsRef<Path>,
    submissions: impl AsRef<Path>,
) -> Result<Results, Diagnostic> {
    Assignment::load(assignment)?.grade(submissions)
}
