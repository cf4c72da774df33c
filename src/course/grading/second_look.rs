//! Before a row fails, the student's other files are tried against its exercise.

use super::part;
use crate::base::guard::guarded;
use crate::course::marks::evidence::Fit;
use crate::course::sheets::Finding;
use crate::course::survey::File;
use crate::judge::{Assessment, Detail, Question, VariantKind, Verdict, assess};
use crate::syntax::Nature;

/// The most files that are tried for one student.
const MOST_TRIED: usize = 200;
const MOST_SHEETS: usize = 8;
/// A file that uses up the budget costs as much as an answer can, so after three the rest are left.
const MOST_UNDECIDED: usize = 3;

/// An exercise that does not pass, and what comes of trying files for it. Files are given by their indices.
pub(super) struct Search<'a> {
    exercise: usize,
    question: &'a Question,
    /// Those that have been graded for it.
    graded: &'a [usize],
    /// The first of those that come nearest to passing.
    pub best: Option<(usize, Fit)>,
    /// Models on which no verdict was reached.
    pub untried: Vec<usize>,
}

impl<'a> Search<'a> {
    pub(super) fn new(exercise: usize, question: &'a Question, graded: &'a [usize]) -> Self {
        Self { exercise, question, graded, best: None, untried: Vec::new() }
    }

    /// The first sheet that has a model for the exercise, where none was taken from.
    fn in_sheets(&self, files: &[File<'_>]) -> Option<(usize, Fit)> {
        let sheets = files.iter().enumerate().filter(|(_, file)| file.nature().is_some());
        let mut sheets = sheets
            .filter_map(|(index, file)| Some((index, file.homework.as_ref()?)))
            .take(MOST_SHEETS);
        sheets.find_map(|(index, homework)| {
            let mut models = homework.strays(self.exercise);
            if !self.graded.contains(&index) {
                models.extend(
                    homework
                        .finding(self.exercise)
                        .into_iter()
                        .flat_map(Finding::excerpts)
                        .cloned(),
                );
            }
            models.reverse();
            Some((index, Fit::InPart(part::first_passing(self.question, &models)?)))
        })
    }

    fn wants(&self, index: usize) -> bool {
        !self.graded.contains(&index) && !matches!(self.best, Some((_, Fit::Passes)))
    }
}

/// `has_passed` tells the files that pass an exercise of their own. Those mean what they say, so no
/// variant of them is tried.
pub(super) fn look(files: &[File<'_>], searches: &mut [Search<'_>], has_passed: &[bool]) {
    let is_text = |file: &File<'_>| file.nature().is_some_and(|nature| nature != Nature::Binary);
    let mut order: Vec<usize> = (0..files.len()).filter(|&index| is_text(&files[index])).collect();
    // A sheet is tried as a whole only if it can be read so.
    order.retain(|&index| files[index].homework.is_none() || files[index].kind().is_some());
    order.retain(|&index| searches.iter().any(|search| search.wants(index)));
    // The likeliest to be meant come first.
    order.sort_by_key(|&index| {
        let file = &files[index];
        (
            file.nature() != Some(Nature::Model),
            has_passed[index],
            file.submitted.is_out_of_the_way(),
        )
    });
    let mut undecided = 0;
    for (tried, index) in order.into_iter().enumerate() {
        let file = &files[index];
        let is_literal = has_passed[index] || file.homework.is_some();
        let detail = if is_literal { Detail::Literal } else { Detail::Verdict };
        for search in searches.iter_mut().filter(|search| search.wants(index)) {
            let attempt =
                || Some(assess(search.question, &*file.candidate(search.question).ok()?, detail));
            let has_room = tried < MOST_TRIED && undecided < MOST_UNDECIDED;
            let assessment = if has_room { guarded(attempt).flatten() } else { None };
            match assessment {
                Some(found) if found.judgement.verdict != Verdict::Undecided => {
                    let known = search.best.as_ref().map(|(_, fit)| fit.rank());
                    if let Some(fit) = fit(found).filter(|fit| Some(fit.rank()) > known) {
                        search.best = Some((index, fit));
                    }
                }
                _ if has_passed[index] || file.nature() != Some(Nature::Model) => {}
                _ => {
                    undecided += 1;
                    search.untried.push(index);
                }
            }
        }
    }
    for search in searches.iter_mut().filter(|search| search.best.is_none()) {
        search.best = guarded(|| search.in_sheets(files)).flatten();
    }
}

fn fit(assessment: Assessment) -> Option<Fit> {
    if assessment.judgement.verdict.passes() {
        return Some(Fit::Passes);
    }
    match assessment.passing_variant? {
        VariantKind::NearReading => Some(Fit::ButForNotation),
        VariantKind::Paragraph => assessment.judgement.aside.map(Fit::InPart),
        // With other accepting states, the answer to one exercise is often that to its neighbour.
        VariantKind::Omission => None,
    }
}
