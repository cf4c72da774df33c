//! From the files for one exercise to its row: verdict, mark and words.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Detail;
use crate::base::budget::share;
use crate::base::strings::sentence;
use crate::base::symbol::Alphabet;
use crate::course::assignment::{Exercise, FeedbackLevel};
use crate::course::marks::{Row, rounded};
use crate::course::submission::matching::Leftover;
use crate::course::submission::{Presence, Student, SubmittedFile};
use crate::judge::feedback::{Explainer, Feedback, credit};
use crate::judge::{Candidate, Compiled, Effort, Judgement, Reference, Verdict};
use crate::messages::{Code, Diagnostic, Locale, Severity, Text, catalogue};
use crate::syntax::decode;
use crate::theory::automaton::Dfa;
use crate::theory::automaton::hopcroft::minimize;
use crate::theory::language::{Language, digest};

/// The longest source that the reports show, in bytes.
const LONGEST_SOURCE: usize = 64 << 10;

pub(super) struct Grader<'a> {
    pub exercise: &'a Exercise,
    pub explainer: &'a Explainer,
    pub student: &'a Student,
    pub locale: Locale,
    pub detail: Detail,
}

impl Grader<'_> {
    /// `None` if there is no file. Files that disagree give the best of their rows, flagged.
    pub(super) fn best_of(&self, files: &[&SubmittedFile]) -> Option<Row> {
        if let [only] = files {
            return Some(self.contained(only));
        }
        let rows: Vec<Row> = files.iter().map(|file| self.contained(file)).collect();
        let is_settled = rows
            .windows(2)
            .all(|pair| (pair[0].verdict, pair[0].score) == (pair[1].verdict, pair[1].score));
        let listed = Text::list(
            files
                .iter()
                .zip(&rows)
                .map(|(file, row)| catalogue::in_file(&file.own, row.verdict.label())),
        );
        // An undecided file may yet be the right one, so it beats one that is known to earn nothing.
        let merit = |row: &Row| {
            (row.score.unwrap_or(f64::MIN_POSITIVE), std::cmp::Reverse(row.verdict as u8))
        };
        let mut best = rows
            .into_iter()
            .reduce(|best, other| if merit(&other) > merit(&best) { other } else { best })?;
        if !is_settled {
            let remark = catalogue::several_files(listed);
            best.message += &format!("; {remark}");
            best.feedback
                .extend((self.detail == Detail::Full).then(|| sentence(remark.get(self.locale))));
            best.review = true;
        }
        Some(best)
    }

    /// The row of an exercise with no file. It is flagged if anything left over could be the answer.
    pub(super) fn absent(&self, leftovers: &[&(&SubmittedFile, Leftover)]) -> Row {
        let unopened = leftovers.iter().find_map(|(file, why)| {
            if let Leftover::Unopened(cause) = why { Some((file, cause)) } else { None }
        });
        if let Some((file, cause)) = unopened {
            let judgement = Judgement {
                review: true,
                ..Judgement::invalid(cause.clone().in_file(&file.entry.path))
            };
            return Row { file: Some(file.entry.path.clone()), ..self.row(judgement, None) };
        }
        let finding = match (leftovers, self.student.presence) {
            ([], Presence::InSubmissions) => catalogue::no_file_found(),
            ([], Presence::Absent | Presence::Doubtful) => catalogue::nothing_handed_in(),
            _ => catalogue::files_left_over(
                catalogue::no_file_found(),
                Text::list(leftovers.iter().map(|(file, _)| &file.own)),
            ),
        };
        let review = !leftovers.is_empty() || self.student.presence == Presence::Doubtful;
        self.row(Judgement { review, ..Judgement::new(Verdict::Missing, finding) }, None)
    }

    /// One file never ends the batch, not even by a panic.
    fn contained(&self, file: &SubmittedFile) -> Row {
        let row = catch_unwind(AssertUnwindSafe(|| self.grade(file)));
        let row = row.unwrap_or_else(|_| {
            self.row(
                Judgement::new(
                    Verdict::Undecided,
                    catalogue::undecided(catalogue::internal_error()),
                ),
                None,
            )
        });
        Row { file: Some(file.entry.path.clone()), ..row }
    }

    fn grade(&self, file: &SubmittedFile) -> Row {
        let bytes = match file.entry.read() {
            Ok(bytes) => bytes,
            Err(error) => {
                return self.row(Judgement { review: true, ..Judgement::invalid(error) }, None);
            }
        };
        let is_shown = self.detail == Detail::Full
            && bytes.len() <= LONGEST_SOURCE
            && !decode::is_foreign(&bytes);
        let source = is_shown.then(|| decode::text(&bytes).into_owned());
        let judge = &self.exercise.judge;
        let (mut judgement, answer) = judge.judge_file(Candidate::read(
            bytes,
            &file.entry.path,
            &judge.criteria,
            Effort::Minimize,
        ));
        // A person can still mark a drawing, or a model under a heading of the student's own.
        const LEGIBLE: [Code; 4] =
            [Code::NotText, Code::CaptionedListing, Code::UnknownHeader, Code::TransitionFunction];
        judgement.review |= judgement
            .diagnostics
            .first()
            .is_some_and(|error| LEGIBLE.iter().any(|&code| error.is(code)));
        Row { source, ..self.row(judgement, answer.as_ref()) }
    }

    fn row(&self, judgement: Judgement, answer: Option<&Compiled>) -> Row {
        let Exercise { id, judge, marking, .. } = self.exercise;
        let wrong = answer.filter(|_| judgement.verdict == Verdict::Wrong);
        let mistake = wrong.map(|answer| self.name_mistake(&answer.language, &judgement));
        let earns = marking.partial_credit && matches!(judge.reference, Reference::Open(_));
        let feedback = wrong.filter(|_| earns || self.detail == Detail::Full).and_then(|answer| {
            let key = mistake.as_deref().filter(|_| answer.language.minimal().is_some());
            self.explainer.explain(judge, answer, &judgement, key)
        });
        let credit = wrong.zip(feedback.as_ref()).filter(|_| earns).map(|(answer, feedback)| {
            let is_mended = feedback.repair.as_ref().is_some_and(|repair| repair.has_form);
            let breaks_form = judgement.form_fault.is_some() && !is_mended;
            credit::assess(judge, answer, feedback).within(
                breaks_form.then_some(marking.wrong_form_credit),
                (!judge.is_exact()).then_some(marking.likely_correct_credit),
            )
        });
        let share = match judgement.verdict {
            Verdict::Correct => Some(1.0),
            Verdict::LikelyCorrect => Some(marking.likely_correct_credit),
            Verdict::WrongForm => Some(marking.wrong_form_credit),
            Verdict::Wrong => {
                Some(credit.as_ref().map_or(0.0, |credit| f64::from(credit.percent) / 100.0))
            }
            Verdict::Invalid | Verdict::Missing => Some(0.0),
            Verdict::Undecided => None,
        };
        let explained =
            credit.as_ref().map(|credit| catalogue::partial_credit(credit.percent, &credit.reason));
        let is_warning = |diagnostic: &&Diagnostic| diagnostic.severity() == Severity::Warning;
        let warnings: Vec<Text> =
            judgement.diagnostics.iter().filter(is_warning).map(catalogue::in_brief).collect();
        let parts = [&judgement.finding]
            .into_iter()
            .chain(&judgement.aside)
            .chain(&explained)
            .chain(warnings.first());
        let message = parts.map(|part| part.get(Locale::En)).collect::<Vec<_>>().join("; ");

        let mut row = Row::blank(&self.student.person, id, judgement.verdict, marking.points);
        if self.detail == Detail::Full {
            let credit = match self.exercise.feedback_level {
                FeedbackLevel::Verdict => {
                    credit.map(|credit| catalogue::bare_credit(credit.percent))
                }
                _ => explained,
            };
            let told =
                self.told(&judgement, feedback.as_ref()).into_iter().chain(credit).chain(warnings);
            row.feedback = told.map(|text| sentence(text.get(self.locale))).collect();
            row.explanation = feedback.as_ref().map(|feedback| Box::new(feedback.explanation()));
            let repair = feedback.and_then(|feedback| feedback.repair);
            (row.repair, row.repair_edits) =
                repair.map(|repair| (repair.describe().to_string(), repair.edits.len())).unzip();
        }
        Row {
            score: share.map(|share| rounded(share * marking.points)),
            counterexample: judgement.counterexample,
            checked_length: judgement.checked_length,
            minimal_states: answer.and_then(|answer| answer.language.minimal_states()),
            review: judgement.review,
            line: judgement.finding.line,
            message,
            mistake,
            diagnostics: judgement.diagnostics,
            near_reading: judgement.near,
            ..row
        }
    }

    /// What the exercise's `feedback` setting lets the student know.
    fn told(&self, judgement: &Judgement, feedback: Option<&Feedback>) -> Vec<Text> {
        match self.exercise.feedback_level {
            FeedbackLevel::Verdict if judgement.verdict == Verdict::Wrong => {
                [catalogue::language_differs()]
                    .into_iter()
                    .chain(judgement.form_fault.clone())
                    .collect()
            }
            feedback_level => {
                let hints = feedback
                    // The repair of a stub would be the reference.
                    .filter(|feedback| feedback_level == FeedbackLevel::Hint && !feedback.is_stub)
                    .map(Feedback::hints)
                    .unwrap_or_default();
                [judgement.summary()]
                    .into_iter()
                    .chain(feedback.and_then(Feedback::trace))
                    .chain(hints)
                    .collect()
            }
        }
    }

    /// `#` and the start of the hash of the minimal DFA. Where there is none, `~` and a hash of the
    /// words up to a length past the counterexample, which may join languages that part later.
    fn name_mistake(&self, language: &Language, judgement: &Judgement) -> String {
        const DIGITS: usize = 16;
        if let Some(minimal) = language.minimal() {
            return format!("#{}", &digest(minimal, "")[..DIGITS]);
        }
        let budget = self.exercise.judge.criteria.budget.at_most(share::QUICK_ATTEMPT);
        let word =
            judgement.counterexample.as_ref().map(|found| found.word.clone()).unwrap_or_default();
        let short = language
            .up_to((word.len() + 2).max(10), budget)
            .and_then(|dfa| minimize(&dfa, &mut budget.meter()));
        let hash = match short {
            Ok(short) => digest(&short, &word.to_string()),
            // Nothing is known to be shared, so it is a group of one.
            Err(_) => digest(&Dfa::universal(Alphabet::default()), &self.student.person.name),
        };
        format!("~{}", &hash[..DIGITS])
    }
}
