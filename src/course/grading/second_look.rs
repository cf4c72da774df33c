//! Before a row fails, the student's other files are tried against its exercise.

use super::survey::{File, Role, Survey};
use crate::base::guard::guarded;
use crate::course::assignment::{Exercise, FILE_NAME};
use crate::judge::{Candidate, Effort, Judge, Verdict};
use crate::syntax::{self, Nature, decode};

/// So many files are tried for one student.
const MOST_TRIED: usize = 200;
/// Each that uses up the budget costs as much as an answer can, so after so many the rest are left.
const MOST_UNDECIDED: usize = 3;

/// What came of trying the other files for one exercise. Files are given by their indices.
#[derive(Clone, Default)]
pub(super) struct Findings {
    pub passes: Option<usize>,
    /// One that passes under a near reading.
    pub nearly_passes: Option<usize>,
    /// A passage of a file that passes, where no whole file does.
    pub passage: Option<(usize, String)>,
    /// Models on which no verdict was reached.
    pub untried: Vec<usize>,
}

impl Findings {
    pub(super) fn suggestion(&self) -> Option<usize> {
        self.passes.or(self.nearly_passes)
    }
}

/// `failing` has each exercise that does not pass, with the files that were graded for it.
/// `has_passed` tells the files that pass an exercise of their own: those mean what they say, so no
/// near reading of them is tried.
pub(super) fn look(
    survey: &Survey<'_>,
    failing: &[(&Exercise, &[usize])],
    has_passed: &[bool],
) -> Vec<Findings> {
    let mut all = vec![Findings::default(); failing.len()];
    // A file that has passed elsewhere is the least likely to be meant.
    let mut order: Vec<usize> = (0..survey.files.len()).collect();
    order.sort_by_key(|&index| {
        (has_passed[index], survey.files[index].submitted.is_out_of_the_way())
    });
    let (mut tried, mut undecided) = (0, 0);
    for index in order {
        let file = &survey.files[index];
        let mut open = failing
            .iter()
            .zip(&mut all)
            .filter(|((_, graded), found)| !graded.contains(&index) && found.passes.is_none())
            .peekable();
        if open.peek().is_none() || !(has_passed[index] || is_worth_trying(file)) {
            continue;
        }
        tried += 1;
        let mut last_read: Option<(&Judge, Candidate)> = None;
        for ((exercise, _), found) in open {
            let judge = &exercise.judge;
            let attempt = || {
                if !last_read
                    .as_ref()
                    .is_some_and(|(last, _)| last.criteria.reads_like(&judge.criteria))
                {
                    last_read = Some((
                        judge,
                        Candidate::read(
                            file.read().ok()?,
                            file.path(),
                            &judge.criteria,
                            Effort::Minimize,
                        ),
                    ));
                }
                let (_, candidate) = last_read.as_ref()?;
                Some(match &candidate.compiled {
                    Ok(answer) if has_passed[index] => judge.judge(answer),
                    _ => judge.judge_file(candidate.clone()).0,
                })
            };
            let has_room = tried <= MOST_TRIED && undecided < MOST_UNDECIDED;
            match if has_room { guarded(attempt).flatten() } else { None } {
                Some(judgement) if judgement.verdict.passes() => found.passes = Some(index),
                Some(judgement) if judgement.is_slip_of_notation => {
                    found.nearly_passes = found.nearly_passes.or(Some(index))
                }
                Some(judgement) if judgement.verdict != Verdict::Undecided => {}
                _ if has_passed[index] || file.nature() != Nature::Model => {}
                _ => {
                    undecided += 1;
                    found.untried.push(index);
                }
            }
        }
    }
    for ((exercise, graded), found) in failing.iter().zip(&mut all) {
        if found.suggestion().is_none() {
            found.passage = guarded(|| passing_passage(survey, &exercise.judge, graded)).flatten();
        }
    }
    all
}

/// Comments, notes, receipts and the names of files count too: all that the student may have written.
fn passing_passage(
    survey: &Survey<'_>,
    judge: &Judge,
    graded: &[usize],
) -> Option<(usize, String)> {
    let files = survey.files.iter().enumerate().filter(|(_, file)| {
        !matches!(file.role, Role::Reference | Role::InPlaceOfReference)
            && !file.path().ends_with(FILE_NAME)
    });
    let passages = files.take(MOST_TRIED).flat_map(|(index, file)| {
        let found = file.read().map(|bytes| syntax::passages(&bytes, judge.alphabet()));
        let in_name = syntax::passages_in_name(file.own(), judge.alphabet());
        found.unwrap_or_default().into_iter().chain(in_name).map(move |passage| (index, passage))
    });
    let mut undecided = 0;
    joined(survey, graded).into_iter().chain(passages).take(MOST_TRIED).find(|(_, passage)| {
        if undecided == MOST_UNDECIDED {
            return false;
        }
        let verdict = judge.judge_passage(passage);
        undecided += usize::from(verdict == Verdict::Undecided);
        verdict.passes()
    })
}

/// Several files for one exercise may be the parts of one answer.
fn joined(survey: &Survey<'_>, graded: &[usize]) -> Option<(usize, String)> {
    let &[first, _, ..] = graded else { return None };
    let mut whole = String::new();
    for &index in graded {
        let bytes = survey.files[index].read().ok()?;
        if whole.len() + bytes.len() > syntax::LARGEST_TYPED_FILE {
            return None;
        }
        whole.extend([decode::text(&bytes).trim_end(), "\n"]);
    }
    Some((first, whole))
}

fn is_worth_trying(file: &File<'_>) -> bool {
    !matches!(file.role, Role::Record | Role::Starter | Role::Reference)
        && matches!(file.nature(), Nature::Model | Nature::Garbled)
        && file.read().is_ok()
}
