//! The library's entry points: load, compare and grade.

use std::path::Path;

use crate::base::budget::Budget;
use crate::base::symbol::Counterexample;
use crate::course::assignment::Assignment;
use crate::course::marks::Results;
use crate::course::run::{Options, Run};
use crate::judge::{Candidate, Compiled, Criteria, Effort, Judge, Reference, Verdict};
use crate::messages::Diagnostic;
use crate::syntax;

/// An automaton, a grammar, a regular expression or a machine, read literally.
#[derive(Clone, Debug)]
pub struct Model {
    compiled: std::sync::Arc<Compiled>,
    warnings: Vec<Diagnostic>,
}

impl Model {
    /// Reads a file in any supported format.
    ///
    /// # Errors
    /// If the file cannot be read or is refused.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::parse(&syntax::load(path.as_ref())?, &path.as_ref().to_string_lossy())
    }

    /// Reads the content of a file called `name`.
    ///
    /// # Errors
    /// If it is refused.
    pub fn parse(content: &[u8], name: &str) -> Result<Self, Diagnostic> {
        let criteria = Criteria::within(Budget::COMMAND);
        let (compiled, warnings) =
            Candidate::read(content, name, &criteria, Effort::VerdictOnly).into_parts()?;
        Ok(Self { compiled: compiled.into(), warnings })
    }

    /// What may not be as its author meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// How an answer's language compares with a reference's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// What was established.
    pub verdict: Verdict,
    /// For a wrong answer, a word that shows it.
    pub counterexample: Option<Counterexample>,
    /// Where there is no proof, the length up to which all words were compared.
    pub checked_length: Option<usize>,
    /// The verdict in words.
    pub message: String,
}

/// Compares the languages of two models.
pub fn compare(reference: &Model, answer: &Model) -> Comparison {
    let reference = Reference::Open(reference.compiled.clone());
    let judgement =
        Judge::new(reference, Criteria::within(Budget::COMMAND)).judge(&answer.compiled);
    Comparison {
        message: judgement.finding.to_string(),
        verdict: judgement.verdict,
        counterexample: judgement.counterexample,
        checked_length: judgement.checked_length,
    }
}

/// Grades a class as `nerode grade` does, on the current rayon pool, and writes nothing.
///
/// # Errors
/// If the assignment is broken or the submissions cannot be listed. A student's file is never one.
pub fn grade(
    assignment: impl AsRef<Path>,
    submissions: impl AsRef<Path>,
) -> Result<Results, Diagnostic> {
    let assignment = Assignment::load(assignment.as_ref(), Budget::NONE)?;
    let run = Run::prepare(&assignment, submissions.as_ref(), Options::default())?;
    Ok(run.grade(&|| ())?.results)
}
