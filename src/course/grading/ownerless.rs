//! A file that is nobody's is tried too: if it would pass, somebody may be missing it.

use super::second_look::{self, Search};
use crate::course::assignment::Assignment;
use crate::course::marks::Unmatched;
use crate::course::marks::evidence::{Leftover, LeftoverKind};
use crate::course::submission::SubmittedFile;
use crate::course::survey;
use crate::messages::Text;

const REASON: &str = "it is in no student's folder";

/// The leftovers are the first file that would pass each exercise.
pub(super) fn list(
    files: &[SubmittedFile],
    assignment: &Assignment,
) -> (Vec<Unmatched>, Vec<Leftover>) {
    let mut files = survey::list(files, assignment);
    survey::survey(&mut files, assignment);
    let exercises = assignment.exercises.iter().enumerate();
    let judged = || exercises.clone().filter(|(_, exercise)| !exercise.question.is_manual());
    let mut searches: Vec<Search<'_>> =
        judged().map(|(index, exercise)| Search::new(index, &exercise.question, &[])).collect();
    second_look::look(&files, &mut searches, &vec![false; files.len()]);
    let mut unmatched = Vec::new();
    let mut leftovers = Vec::new();
    for (index, file) in files.iter().enumerate() {
        let is_this = |search: &Search<'_>| {
            search.best.as_ref().is_some_and(|(best, fit)| *best == index && fit.is_whole_file())
        };
        let passed = judged().zip(&searches).filter(|(_, search)| is_this(search));
        let exercises: Vec<String> = passed.map(|((_, exercise), _)| exercise.id.clone()).collect();
        let mut reason = REASON.to_owned();
        if !exercises.is_empty() {
            reason += &format!(", and would pass {}", Text::list(&exercises));
            leftovers.push(Leftover {
                student: None,
                file: file.path().to_owned(),
                content: file.content,
                kind: LeftoverKind::Model { name: None, exercises },
            });
        }
        unmatched.push(Unmatched { student: String::new(), file: file.path().to_owned(), reason });
    }
    (unmatched, leftovers)
}
