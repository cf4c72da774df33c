//! From one student's files to their rows, and to what those leave over. Nothing is flagged here:
//! each row gets the evidence, and triage weighs it.

use std::cmp::Reverse;

use super::choice::{self, MOST_ANSWERS, Prominence};
use super::leftovers::{self, Collector, Use};
use super::part::Part;
use super::row::{Grader, source};
use super::second_look::{self, Search};
use crate::base::fingerprint::Fingerprint;
use crate::base::strings::natural_key;
use crate::course::marks::evidence::{Fit, Leftover, LeftoverKind, OtherFile};
use crate::course::marks::{Row, Unmatched};
use crate::course::submission::{Standing, Student};
use crate::course::survey::{File, Status};
use crate::judge::{Assessment, Judgement, Verdict};
use crate::messages::{Text, catalogue};
use crate::syntax::{Nature, has_model_extension};

/// All that comes of one student's files.
#[derive(Default)]
pub(super) struct Graded {
    pub rows: Vec<Row>,
    pub unmatched: Vec<Unmatched>,
    pub leftovers: Vec<Leftover>,
    /// How many of the rows were not known before.
    pub judged: usize,
}

/// One exercise on its way to its row. Files are given by their indices.
pub(super) struct Answer<'a> {
    grader: Grader<'a>,
    exercise: usize,
    /// Whether a marker has said which file is the answer.
    is_assigned: bool,
    /// The files that were graded for it, and the one of them whose row this is.
    graded: Vec<usize>,
    chosen: Option<usize>,
    /// `None` while no file answers it.
    row: Option<Row>,
    /// Whether that is the finished row of the last run.
    is_known: bool,
    /// What the second look has found.
    other_file: Option<(usize, Fit)>,
    untried: Vec<usize>,
}

/// `answers` has one for each exercise.
pub(super) fn finish(
    student: &Student,
    collector: &Collector<'_>,
    mut answers: Vec<Answer<'_>>,
) -> Graded {
    let files = collector.files;
    take_second_look(&mut answers, files);
    let judged = answers.iter().filter(|answer| !answer.is_known).count();
    let mut graded = Graded { judged, ..Graded::default() };
    for (index, file) in
        files.iter().enumerate().filter(|(_, file)| file.submitted.standing != Standing::Empty)
    {
        let used = match answers.iter().find(|answer| answer.chosen == Some(index)) {
            Some(answer) if answer.grader.exercise.question.is_manual() => Use::ByHand,
            Some(_) => Use::Judged,
            None => {
                graded.unmatched.push(Unmatched {
                    student: student.person.name.clone(),
                    file: file.path().to_owned(),
                    reason: leftovers::reason(file, collector.exercises),
                });
                let is_suggested = answers.iter().any(|answer| answer.suggestion() == Some(index));
                let is_page = answers.iter().any(|answer| answer.pages(files).contains(&index));
                match (is_page, is_suggested) {
                    (true, _) => Use::ByHand,
                    (false, true) => Use::Judged,
                    (false, false) => Use::Unused,
                }
            }
        };
        graded.leftovers.extend(collector.of(file, used));
    }
    graded.rows = answers
        .into_iter()
        .map(|answer| answer.into_row(student, files, &graded.leftovers))
        .collect();
    graded
}

/// For each file, whether it passes an exercise.
fn passing_files(answers: &[Answer<'_>], files: &[File<'_>]) -> Vec<bool> {
    let mut has_passed = vec![false; files.len()];
    for index in answers.iter().filter(|answer| answer.passes()).filter_map(|answer| answer.chosen)
    {
        has_passed[index] = true;
    }
    has_passed
}

/// Of all that a failing row takes from the student's other rows.
pub(super) fn surroundings(answers: &[Answer<'_>], files: &[File<'_>]) -> Fingerprint {
    if answers.len() == 1 {
        return Fingerprint::default();
    }
    let natures = files.iter().map(|file| file.nature().map_or(0, |nature| 1 + nature as u8));
    Fingerprint::of(
        natures.chain(passing_files(answers, files).into_iter().map(u8::from)).collect::<Vec<u8>>(),
    )
}

fn take_second_look(answers: &mut [Answer<'_>], files: &[File<'_>]) {
    let has_passed = passing_files(answers, files);
    let is_open =
        |answer: &&mut Answer<'_>| !answer.passes() && !answer.is_settled() && !answer.is_known;
    let mut failing: Vec<&mut Answer<'_>> = answers.iter_mut().filter(is_open).collect();
    let mut searches: Vec<Search<'_>> = failing
        .iter()
        .map(|answer| {
            Search::new(answer.exercise, &answer.grader.exercise.question, &answer.graded)
        })
        .collect();
    second_look::look(files, &mut searches, &has_passed);
    let found: Vec<_> = searches.into_iter().map(|search| (search.best, search.untried)).collect();
    for (answer, (best, untried)) in failing.iter_mut().zip(found) {
        answer.other_file = best;
        answer.untried = untried;
    }
}

impl<'a> Answer<'a> {
    /// `assigned` is the path of a file that a marker has named.
    pub(super) fn new(
        grader: Grader<'a>,
        exercise: usize,
        assigned: Option<&str>,
        collector: &Collector<'_>,
    ) -> Self {
        let files = collector.files;
        let graded = match files.iter().position(|file| Some(file.path()) == assigned) {
            Some(index) => vec![index],
            None => choice::best_claims(files, exercise, collector.exercises.len()),
        };
        let mut answer = Self {
            grader,
            exercise,
            is_assigned: assigned.is_some(),
            graded,
            chosen: None,
            row: None,
            is_known: false,
            other_file: None,
            untried: Vec::new(),
        };
        if !answer.is_settled()
            && let Some(count) = choice::too_many(files, exercise, &answer.grader.exercise.question)
        {
            let finding = catalogue::too_many_answers(count, MOST_ANSWERS);
            let mut row =
                answer.grader.row(Assessment::of(Judgement::new(Verdict::Undecided, finding)));
            row.evidence.different_answers = Some(count);
            answer.row = Some(row);
            answer.graded = choice::named_for(files, exercise).collect();
        } else {
            (answer.chosen, answer.row) = answer.best(files).unzip();
            // A sheet may have linked to it.
            answer.graded.extend(answer.chosen.filter(|index| !answer.graded.contains(index)));
        }
        answer
    }

    /// `None` if the `row` is about no file that could be read, and so costs nothing to make again.
    pub(super) fn known(
        grader: Grader<'a>,
        exercise: usize,
        row: &Row,
        files: &[File<'_>],
    ) -> Option<Self> {
        let position = |path: &Option<String>| {
            files.iter().position(|file| Some(file.path()) == path.as_deref())
        };
        let chosen =
            position(&row.outcome.file).filter(|&index| files[index].unopened().is_none())?;
        let fit = row.evidence.other_file.as_ref().map(|other| other.fit.clone());
        Some(Self {
            grader,
            exercise,
            is_assigned: row.outcome.is_assigned,
            graded: vec![chosen],
            chosen: Some(chosen),
            row: Some(row.clone()),
            is_known: true,
            other_file: position(&row.outcome.suggested_file).zip(fit),
            untried: Vec::new(),
        })
    }

    /// Whether it is a known row that fails, and was worked out in other `surroundings` than these.
    pub(super) fn has_moved_from(&self, surroundings: Fingerprint) -> bool {
        let grounds = self.row.as_ref().and_then(|row| row.basis.grounds());
        !self.passes() && grounds.is_some_and(|grounds| grounds.surroundings != surroundings)
    }

    /// The best of the rows of the files that are graded, with any that disagree as its rivals.
    fn best(&self, files: &[File<'_>]) -> Option<(usize, Row)> {
        let grade = |&index: &usize| {
            let file = &files[index];
            match file.homework.as_deref().zip(file.finding(self.exercise)) {
                Some((homework, finding)) => {
                    Part { grader: self.grader, files, sheet: index, homework, finding }.row()
                }
                None => (index, self.grader.grade(file)),
            }
        };
        let mut rows = self.graded.iter().map(grade);
        let (mut chosen, mut best) = rows.next()?;
        // An undecided file may yet be the right one, so it beats one that is known to earn nothing.
        let merit = |row: &Row| {
            let score = row.outcome.score.unwrap_or(f64::MIN_POSITIVE);
            (score, Reverse(row.verdict() as u8), !row.evidence.caveats.is_empty())
        };
        let mut tried = vec![(chosen, best.verdict(), best.outcome.score)];
        for (index, row) in rows {
            tried.push((index, row.verdict(), row.outcome.score));
            if merit(&row) > merit(&best) {
                chosen = index;
                best = row;
            }
        }
        tried.retain(|&(_, verdict, score)| {
            verdict != best.verdict() || score != best.outcome.score
        });
        let mut rivals: Vec<(usize, Verdict)> =
            tried.iter().map(|&(index, verdict, _)| (index, verdict)).collect();
        if !self.is_settled() {
            rivals.extend(
                self.unreadable_rivals(files, chosen).map(|index| (index, Verdict::Invalid)),
            );
        }
        if !rivals.is_empty() {
            best.evidence.rivals =
                rivals.iter().map(|&(index, _)| files[index].own().to_owned()).collect();
            rivals.push((chosen, best.verdict()));
            rivals.sort_by_key(|&(index, _)| index);
            let listed = rivals
                .iter()
                .map(|&(index, verdict)| catalogue::in_file(files[index].own(), verdict.label()));
            self.grader.add(&mut best, &catalogue::several_files(Text::list(listed)));
        }
        Some((chosen, best))
    }

    /// The files that lost only because they cannot be read: a draft may have been graded in their place.
    fn unreadable_rivals(&self, files: &[File<'_>], chosen: usize) -> impl Iterator<Item = usize> {
        let winner = Prominence::of(&files[chosen], self.exercise);
        choice::named_for(files, self.exercise).filter(move |&index| {
            let file = &files[index];
            let prominence = Prominence::of(file, self.exercise);
            !self.graded.contains(&index)
                && file.nature() == Some(Nature::Garbled)
                && (prominence > winner
                    || (prominence == winner && has_model_extension(file.own())))
        })
    }

    /// Whether it is for a person to say which file counts, so that no other is tried.
    fn is_settled(&self) -> bool {
        self.is_assigned || self.grader.exercise.question.is_manual()
    }

    /// All the files of an answer that a person marks.
    fn pages(&self, files: &[File<'_>]) -> Vec<usize> {
        if !self.grader.exercise.question.is_manual() || self.is_assigned {
            return Vec::new();
        }
        let mut pages: Vec<usize> = choice::named_for(files, self.exercise).collect();
        let findings = pages.iter().filter_map(|&index| files[index].finding(self.exercise));
        let linked: Vec<usize> = findings.flat_map(|finding| finding.linked.clone()).collect();
        pages.extend(linked);
        pages.sort_unstable();
        pages.dedup();
        pages
    }

    fn passes(&self) -> bool {
        self.row.as_ref().is_some_and(|row| row.verdict().passes())
    }

    fn suggestion(&self) -> Option<usize> {
        self.other_file.as_ref().filter(|(_, fit)| fit.is_whole_file()).map(|(index, _)| *index)
    }

    /// The row, with every way in which another file could change it.
    fn into_row(mut self, student: &Student, files: &[File<'_>], leftovers: &[Leftover]) -> Row {
        let mut row =
            self.row.take().unwrap_or_else(|| self.without_file(student, files, leftovers));
        if self.is_known {
            return row;
        }
        let grader = &self.grader;
        row.outcome.is_assigned = self.is_assigned;
        let pages = self.pages(files);
        let others: Vec<&str> = pages
            .iter()
            .filter(|&&index| Some(index) != self.chosen)
            .map(|&index| files[index].own())
            .collect();
        if !others.is_empty() {
            grader.add(&mut row, &catalogue::other_files_too(Text::list(others)));
            if let Some(details) = &mut row.details {
                details.pages = pages.iter().map(|&index| files[index].path().to_owned()).collect();
                details.pages.sort_by_cached_key(|path| natural_key(path));
            }
        }
        if self.is_settled() {
            return row;
        }
        if let Some(index) = self.suggestion() {
            self.suggest(&mut row, &files[index]);
        } else if !row.verdict().passes() {
            let unopened = (0..files.len()).filter(|&index| {
                files[index].unopened().is_some()
                    && Some(files[index].path()) != row.outcome.file.as_deref()
            });
            let untried = self.untried.iter().copied().chain(unopened);
            row.evidence.untried = untried.map(|index| files[index].own().to_owned()).collect();
        }
        if !row.evidence.untried.is_empty() {
            let aside = catalogue::untried_files(Text::list(&row.evidence.untried));
            grader.add(&mut row, &aside);
        }
        if let Some((index, fit)) = &self.other_file {
            let other = OtherFile { name: files[*index].own().to_owned(), fit: fit.clone() };
            grader.add(&mut row, &other.describe());
            row.evidence.other_file = Some(other);
        }
        if self.chosen.is_some_and(|index| files[index].is_in_place_of_reference) {
            grader.add(&mut row, &catalogue::may_be_handed_out());
            row.evidence.may_be_handed_out = true;
        }
        row
    }

    fn suggest(&self, row: &mut Row, file: &File<'_>) {
        row.outcome.suggested_file = Some(file.path().to_owned());
        if let Some(details) = &mut row.details {
            details.suggested_source =
                file.bytes().ok().and_then(|bytes| source(&bytes, self.grader.detail));
        }
    }

    fn without_file(&self, student: &Student, files: &[File<'_>], leftovers: &[Leftover]) -> Row {
        let grader = &self.grader;
        let is_manual = grader.exercise.question.is_manual();
        if !is_manual
            && let Some((file, cause)) =
                files.iter().find_map(|file| Some((file, file.unopened()?)))
        {
            let mut row =
                grader.row(Assessment::of(Judgement::invalid(cause.clone().in_file(file.path()))));
            row.outcome.file = Some(file.path().to_owned());
            return row;
        }
        let may_be_ours =
            |file: &&File<'_>| file.matches.is_empty() || file.closeness(self.exercise).is_some();
        let mut handouts: Vec<&File<'_>> = files.iter().filter(may_be_ours).collect();
        handouts.retain(|file| matches!(file.status, Status::Starter | Status::Reference));
        let may_answer = |leftover: &&Leftover| match leftover.kind {
            LeftoverKind::Comment { .. } => false,
            LeftoverKind::File { .. } | LeftoverKind::Model { .. } => {
                leftover.may_answer(&grader.exercise.id)
            }
        };
        let paths: Vec<&str> =
            leftovers.iter().filter(may_answer).map(|leftover| &*leftover.file).collect();
        let mut unused: Vec<&File<'_>> = files.iter().filter(may_be_ours).collect();
        unused.retain(|file| paths.contains(&file.path()));

        let names = |files: &[&File<'_>]| Text::list(files.iter().map(|file| file.own()));
        let is_sheet =
            |file: &&File<'_>| file.homework.as_ref().is_some_and(|sheet| sheet.is_labelled);
        let sheet = files.iter().filter(is_sheet).find(|file| file.may_be_graded());
        unused.retain(|file| file.homework.is_none() || is_manual);
        let mut finding = match handouts[..] {
            [] if student.is_absent => catalogue::nothing_handed_in(),
            [] if let Some(sheet) = sheet => catalogue::no_answer_in_sheet(sheet.own()),
            [] => catalogue::no_file_found(),
            _ => catalogue::only_handed_out(names(&handouts)),
        };
        if !unused.is_empty() {
            finding = catalogue::files_left_over(finding, names(&unused));
        }
        if is_manual {
            // It may have come on paper, so it is no zero until a person says so.
            let mut assessment = Assessment::manual();
            assessment.judgement.aside = Some(finding);
            let mut row = grader.row(assessment);
            // The marker is shown the likeliest of the other files: one that is no model.
            if let Some(file) =
                unused.iter().min_by_key(|file| file.nature() == Some(Nature::Model))
            {
                self.suggest(&mut row, file);
            }
            return row;
        }
        let mut row = grader.row(Assessment::of(Judgement::new(Verdict::Missing, finding)));
        // Among the student's own files, the reference may also be a right answer that equals it.
        row.evidence.may_be_handed_out = handouts
            .iter()
            .any(|file| file.status == Status::Reference && !file.own().contains('/'));
        row
    }
}
