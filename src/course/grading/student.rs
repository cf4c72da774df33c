//! From one student's files to their rows, and to the list of what was not graded.

use std::collections::BTreeSet;

use super::leftovers;
use super::row::Grader;
use super::second_look::{self, Findings};
use super::survey::{File, Role, Survey};
use crate::base::fingerprint::Fingerprint;
use crate::base::guard::guarded;
use crate::course::assignment::Exercise;
use crate::course::marks::strays::Stray;
use crate::course::marks::{Row, Unmatched};
use crate::course::submission::Student;
use crate::judge::{Candidate, Effort, Judgement, Reason, Verdict};
use crate::messages::{Text, catalogue};
use crate::syntax::Nature;
use crate::theory::language::digest;
use crate::theory::shape;

/// With more different answers named for one exercise, the best of them may be a guess.
const MOST_ANSWERS: usize = 5;

/// One exercise on its way to its row. Files are given by their indices in the survey.
struct Answer<'a> {
    grader: &'a Grader<'a>,
    index: usize,
    /// The files that were graded for it, and the one of them whose row this is.
    graded: Vec<usize>,
    chosen: Option<usize>,
    /// `None` while no file answers it.
    row: Option<Row>,
    findings: Findings,
}

/// `graders` has one for each exercise.
pub(super) fn grade(
    student: &Student,
    survey: &Survey<'_>,
    exercises: &[Exercise],
    graders: &[Grader<'_>],
) -> (Vec<Row>, Vec<Unmatched>) {
    let mut answers: Vec<Answer<'_>> =
        graders.iter().zip(0..).map(|(grader, index)| Answer::new(grader, index, survey)).collect();
    take_second_look(&mut answers, survey);

    let is_chosen = |index: usize| answers.iter().any(|answer| answer.chosen == Some(index));
    let is_suggested =
        |index: usize| answers.iter().any(|answer| answer.findings.suggestion() == Some(index));
    let (mut unmatched, mut strays) = (Vec::new(), Vec::new());
    for (index, file) in survey.files.iter().enumerate().filter(|&(index, _)| !is_chosen(index)) {
        let stray = if is_suggested(index) {
            None
        } else {
            leftovers::stray(file, survey, &student.person, exercises)
        };
        strays.extend(stray.clone().map(|stray| (file, stray)));
        let (student, reason) = (student.person.name.clone(), leftovers::reason(file, exercises));
        unmatched.push(Unmatched { student, file: file.path().to_owned(), reason, stray });
    }

    let chosen: Vec<(&File<'_>, &Exercise)> = answers
        .iter()
        .filter_map(|answer| Some((&survey.files[answer.chosen?], answer.grader.exercise)))
        .collect();
    let finish = |answer: Answer<'_>| answer.finish(student, survey, &strays, &chosen, exercises);
    (answers.into_iter().map(finish).collect(), unmatched)
}

fn take_second_look(answers: &mut [Answer<'_>], survey: &Survey<'_>) {
    let mut has_passed = vec![false; survey.files.len()];
    answers
        .iter()
        .filter(|answer| answer.passes())
        .flat_map(|answer| answer.chosen)
        .for_each(|index| has_passed[index] = true);
    let failing = answers.iter().filter(|answer| answer.needs_second_look());
    let failing: Vec<_> =
        failing.map(|answer| (answer.grader.exercise, &answer.graded[..])).collect();
    let findings = second_look::look(survey, &failing, &has_passed);
    for (answer, findings) in
        answers.iter_mut().filter(|answer| answer.needs_second_look()).zip(findings)
    {
        answer.findings = findings;
    }
}

impl<'a> Answer<'a> {
    fn new(grader: &'a Grader<'a>, index: usize, survey: &Survey<'_>) -> Self {
        let assigned = survey.files.iter().position(|file| Some(file.path()) == grader.assigned);
        let graded = assigned.map_or_else(|| survey.best_claims(index), |file| vec![file]);
        let mut answer =
            Self { grader, index, graded, chosen: None, row: None, findings: Findings::default() };
        let count =
            if answer.is_settled() { 0 } else { different_answers(survey, index, grader.exercise) };
        if count > MOST_ANSWERS {
            let mut row = grader.row(Judgement::new(
                Verdict::Undecided,
                catalogue::too_many_answers(count, MOST_ANSWERS),
            ));
            row.flag(Reason::TooManyAnswers);
            (answer.row, answer.graded) = (Some(row), survey.named_for(index).collect());
        } else {
            (answer.chosen, answer.row) = answer.best(survey).unzip();
        }
        answer
    }

    /// Files that disagree give the best of their rows, flagged.
    fn best(&self, survey: &Survey<'_>) -> Option<(usize, Row)> {
        let grade = |&index: &usize| (index, self.grader.grade(&survey.files[index]));
        if let [only] = &self.graded[..] {
            return Some(grade(only));
        }
        let rows: Vec<(usize, Row)> = self.graded.iter().map(grade).collect();
        let outcome = |(_, row): &(usize, Row)| (row.verdict, row.score);
        let is_settled = rows.windows(2).all(|pair| outcome(&pair[0]) == outcome(&pair[1]));
        let listed = Text::list(rows.iter().map(|(index, row)| {
            catalogue::in_file(survey.files[*index].own(), row.verdict.label())
        }));
        // An undecided file may yet be the right one, so it beats one that is known to earn nothing.
        let merit = |(_, row): &(usize, Row)| {
            (
                row.score.unwrap_or(f64::MIN_POSITIVE),
                std::cmp::Reverse(row.verdict as u8),
                row.review,
            )
        };
        let (index, mut best) = rows
            .into_iter()
            .reduce(|best, other| if merit(&other) > merit(&best) { other } else { best })?;
        if !is_settled {
            self.grader.remark(&mut best, Reason::SeveralFiles, &catalogue::several_files(listed));
        }
        Some((index, best))
    }

    /// Whether it is for a person to say which file counts, so that no other is tried.
    fn is_settled(&self) -> bool {
        self.grader.assigned.is_some() || self.grader.exercise.judge.is_manual()
    }

    fn needs_second_look(&self) -> bool {
        !self.passes() && !self.is_settled()
    }

    fn passes(&self) -> bool {
        self.row.as_ref().is_some_and(|row| row.verdict.passes())
    }

    /// The row, with every way in which another file could change it.
    fn finish(
        mut self,
        student: &Student,
        survey: &Survey<'_>,
        strays: &[(&File<'_>, Stray)],
        chosen: &[(&File<'_>, &Exercise)],
        exercises: &[Exercise],
    ) -> Row {
        let grader = self.grader;
        let mut row = self.row.take().unwrap_or_else(|| self.without_file(student, survey, strays));
        row.is_assigned = grader.assigned.is_some();
        if grader.exercise.judge.is_manual() {
            let is_other = |index: &usize| Some(*index) != self.chosen;
            let others: Vec<&str> = survey
                .named_for(self.index)
                .filter(is_other)
                .map(|index| survey.files[index].own())
                .collect();
            if !others.is_empty() {
                grader.remark(
                    &mut row,
                    Reason::Manual,
                    &catalogue::other_files_too(Text::list(others)),
                );
            }
        }
        if self.is_settled() {
            return row;
        }
        if let Some(index) = self.findings.suggestion() {
            let file = &survey.files[index];
            let remark = match self.findings.passes {
                Some(_) => catalogue::other_file_passes(file.own()),
                None => catalogue::other_file_nearly_passes(file.own()),
            };
            row.suggested_file = Some(file.path().to_owned());
            row.suggested_source = file.read().ok().and_then(|bytes| grader.source(&bytes));
            grader.remark(&mut row, Reason::SuggestedFile, &remark);
        }
        if let Some((index, passage)) = self.findings.passage.as_ref().filter(|_| !row.review) {
            let shown = passage.trim_end().replace('\n', "; ");
            grader.remark(
                &mut row,
                Reason::Passage,
                &catalogue::passage_passes(survey.files[*index].own(), shown),
            );
        }
        let unread = strays.iter().filter(|(_, stray)| {
            stray.unnamed_document().is_some() && stray.may_answer(&grader.exercise.id)
        });
        if !row.verdict.passes()
            && row.verdict != Verdict::Missing
            && unread.clone().next().is_some()
        {
            row.message +=
                &format!("; not read: {}", Text::list(unread.map(|(file, _)| file.own())));
        }
        let mut untried = self.untried(&row, survey);
        if row.is_unanswered() {
            let naming = chosen
                .iter()
                .filter(|(file, graded)| leftovers::mentions(file, graded, grader.exercise));
            untried.extend(naming.map(|(file, _)| file.own()));
            untried.extend(survey.named_documents(exercises).map(File::own));
            untried.sort_unstable();
            untried.dedup();
        }
        if !untried.is_empty() && row.suggested_file.is_none() {
            grader.remark(
                &mut row,
                Reason::UntriedFile,
                &catalogue::untried_files(Text::list(untried)),
            );
        }
        if self.chosen.is_some_and(|index| survey.files[index].role == Role::InPlaceOfReference) {
            grader.remark(&mut row, Reason::HandedOut, &catalogue::may_be_handed_out());
        }
        if row.is_unanswered() && student.may_have_alias {
            row.flag(Reason::SamePerson);
        }
        row
    }

    /// The files that may hold this answer, and on which there is no verdict.
    fn untried<'s>(&self, row: &Row, survey: &'s Survey<'_>) -> Vec<&'s str> {
        let own = self.chosen.map(|index| survey.files[index].prominence(self.index));
        let is_untried = |&(index, file): &(usize, &File<'_>)| {
            if self.graded.contains(&index) || Some(file.path()) == row.file.as_deref() {
                return file.submitted.has_picture && !row.verdict.passes();
            }
            let is_named = file.role == Role::Work && file.closeness(self.index).is_some();
            if row.verdict.passes() {
                // A draft or a backup has passed in place of the file that was put forward.
                return is_named
                    && Some(file.prominence(self.index)) > own
                    && file.nature() == Nature::Garbled;
            }
            self.findings.untried.contains(&index)
                || (file.role == Role::Work && file.unopened().is_some())
                || (is_named && file.nature() == Nature::Garbled)
                || (is_named && own.is_some() && survey.may_hold_own_answer(file))
        };
        survey.files.iter().enumerate().filter(is_untried).map(|(_, file)| file.own()).collect()
    }

    fn without_file(
        &self,
        student: &Student,
        survey: &Survey<'_>,
        strays: &[(&File<'_>, Stray)],
    ) -> Row {
        let mut work = survey.files.iter().filter(|file| file.role == Role::Work);
        let is_manual = self.grader.exercise.judge.is_manual();
        if let Some((file, cause)) =
            work.find_map(|file| Some((file, file.unopened()?))).filter(|_| !is_manual)
        {
            let row = self.grader.row(Judgement::invalid(cause.clone().in_file(file.path())));
            return Row { file: Some(file.path().to_owned()), ..row };
        }
        let is_ours =
            |file: &&File<'_>| file.matches.is_empty() || file.closeness(self.index).is_some();
        let handouts = survey
            .files
            .iter()
            .filter(is_ours)
            .filter(|file| matches!(file.role, Role::Starter | Role::Reference));
        let near = strays.iter().filter(|(_, stray)| stray.may_answer(&self.grader.exercise.id));
        let mut finding = match handouts.clone().next() {
            Some(_) => catalogue::only_handed_out(Text::list(handouts.clone().map(File::own))),
            None if student.is_absent => catalogue::nothing_handed_in(),
            None => catalogue::no_file_found(),
        };
        if near.clone().next().is_some() {
            finding = catalogue::files_left_over(
                finding,
                Text::list(near.clone().map(|(file, _)| file.own())),
            );
        }
        if is_manual {
            // It may have come on paper, so it is no zero until a person says so.
            let row = self.grader.row(Judgement { aside: Some(finding), ..Judgement::manual() });
            // The marker is shown the likeliest of the other files: one that is no model.
            let Some((file, _)) = near.min_by_key(|(file, _)| file.nature() == Nature::Model)
            else {
                return row;
            };
            let Row { file, source, attachment, .. } = self.grader.grade(file);
            return Row { suggested_file: file, suggested_source: source, attachment, ..row };
        }
        let mut row = self.grader.row(Judgement::new(Verdict::Missing, finding));
        // Among the student's own files, the reference may also be a right answer that equals it.
        if handouts.clone().any(|file| file.role == Role::Reference && !file.own().contains('/')) {
            row.flag(Reason::HandedOut);
        }
        row
    }
}

/// Answers with one language count once, and backups not at all.
fn different_answers(survey: &Survey<'_>, index: usize, exercise: &Exercise) -> usize {
    let named = survey.named_for(index).map(|index| &survey.files[index]);
    let named = named.filter(|file| !file.submitted.is_out_of_the_way());
    if named.clone().nth(MOST_ANSWERS).is_none() {
        return 0;
    }
    let identity = |file: &File<'_>| {
        let answer = Candidate::read(
            file.read().ok()?,
            file.path(),
            &exercise.judge.criteria,
            Effort::Minimize,
        )
        .compiled
        .ok()?;
        Some(
            answer
                .language
                .minimal()
                .map_or_else(|| shape::of(&answer.model), |dfa| Fingerprint::of(digest(dfa, ""))),
        )
    };
    named.filter_map(|file| guarded(|| identity(file))?).collect::<BTreeSet<_>>().len()
}
