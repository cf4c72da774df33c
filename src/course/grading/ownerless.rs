//! A file that is nobody's is tried too: if it would pass, somebody may be missing it.

use super::second_look;
use super::survey::{Role, Survey};
use crate::course::assignment::{Assignment, Exercise};
use crate::course::marks::Unmatched;
use crate::course::marks::strays::{Stray, StrayKind};
use crate::course::submission::SubmittedFile;
use crate::messages::Text;

const REASON: &str = "it is in no student's folder";

/// The first file that would pass each exercise is a stray.
pub(super) fn list(files: &[SubmittedFile], assignment: &Assignment) -> Vec<Unmatched> {
    let mut survey = Survey::new(files, assignment);
    // One that is ignored must not be found in place of one that is not.
    let ignored: Vec<_> = survey.files.extract_if(.., |file| file.role == Role::Ignored).collect();
    let judged = assignment.exercises.iter().filter(|exercise| !exercise.judge.is_manual());
    let open: Vec<(&Exercise, &[usize])> = judged.map(|exercise| (exercise, &[][..])).collect();
    let findings = second_look::look(&survey, &open, &vec![false; survey.files.len()]);
    let mut unmatched = Vec::new();
    for (index, file) in survey.files.iter().chain(&ignored).enumerate() {
        let passed =
            open.iter().zip(&findings).filter(|(_, found)| found.suggestion() == Some(index));
        let exercises: Vec<String> = passed.map(|((exercise, _), _)| exercise.id.clone()).collect();
        let (reason, stray) = if exercises.is_empty() {
            (REASON.to_owned(), None)
        } else {
            let reason = format!("{REASON}, and would pass {}", Text::list(&exercises));
            (reason, Some(Stray { kind: StrayKind::Tried, name: None, exercises }))
        };
        unmatched.push(Unmatched {
            student: String::new(),
            file: file.path().to_owned(),
            reason,
            stray,
        });
    }
    unmatched
}
