//! From an assessment to a row: its score, and its words.

use std::rc::Rc;

use super::score::{self, Score};
use crate::base::guard::guarded;
use crate::base::rounded;
use crate::base::strings::sentence;
use crate::course::assignment::Exercise;
use crate::course::marks::similar::Traits;
use crate::course::marks::{Details, Outcome, Row};
use crate::course::submission::Person;
use crate::course::survey::File;
use crate::judge::{Assessment, Candidate, Detail, Effort, FeedbackLevel, Judgement, Told, assess};
use crate::messages::{Fallible, Locale, Text, catalogue};
use crate::syntax::decode;

/// The longest source that the reports show, in bytes.
const LONGEST_SOURCE: usize = 64 << 10;

/// The text of a file, if the reports can show it.
pub(super) fn source(bytes: &[u8], detail: Detail) -> Option<String> {
    let is_shown =
        detail == Detail::Full && bytes.len() <= LONGEST_SOURCE && !decode::is_foreign(bytes);
    is_shown.then(|| decode::text(bytes).into_owned())
}

/// Makes one student's rows for one exercise.
#[derive(Clone, Copy)]
pub(super) struct Grader<'a> {
    pub exercise: &'a Exercise,
    pub person: &'a Person,
    pub locale: Locale,
    pub detail: Detail,
    /// Whether to note what similar work is told by.
    pub keeps_traits: bool,
}

impl Grader<'_> {
    pub(super) fn grade(&self, file: &File<'_>) -> Row {
        let mut row = self.guarded_row(|| file.candidate(&self.exercise.question));
        row.outcome.file = Some(file.path().to_owned());
        if let Some(details) = &mut row.details {
            details.source = file.bytes().ok().and_then(|bytes| source(&bytes, self.detail));
        }
        row
    }

    /// For some lines of the file at this `path`.
    pub(super) fn grade_text(&self, text: &str, path: &str) -> Row {
        let mut row = self
            .guarded_row(|| Ok(self.exercise.question.read(text, path, Effort::Minimize).into()));
        row.outcome.file = Some(path.to_owned());
        if let Some(details) = &mut row.details {
            details.source = source(text.as_bytes(), self.detail);
        }
        row
    }

    /// One file never ends the batch, not even by a panic.
    fn guarded_row(&self, read: impl FnOnce() -> Fallible<Rc<Candidate>>) -> Row {
        let failed = || self.row(Assessment::of(Judgement::undecided(catalogue::internal_error())));
        guarded(|| self.row(self.assess(read()))).unwrap_or_else(failed)
    }

    fn assess(&self, candidate: Fallible<Rc<Candidate>>) -> Assessment {
        let question = &self.exercise.question;
        let least =
            if score::has_partial_credit(self.exercise) { Detail::Credit } else { Detail::Marks };
        match candidate {
            Ok(candidate) => assess(question, &candidate, self.detail.max(least)),
            Err(_) if question.is_manual() => Assessment::manual(),
            Err(error) => Assessment::of(Judgement::invalid(error)),
        }
    }

    /// Tells both the instructor and the student something more of a row.
    pub(super) fn add(&self, row: &mut Row, aside: &Text) {
        row.outcome.message += &format!("; {aside}");
        if let Some(details) = &mut row.details {
            details.told.push(sentence(aside.get(self.locale)));
        }
    }

    pub(super) fn row(&self, assessment: Assessment) -> Row {
        let score = score::of(self.exercise, &assessment);
        let details =
            (self.detail == Detail::Full).then(|| self.details(&assessment, &score).into());
        let mut parts = vec![assessment.judgement.summary()];
        parts.extend(score.explained());
        parts.extend(assessment.warnings().next());

        let Assessment { judgement, answer, near, caveats, mistake, .. } = assessment;
        let points = self.exercise.marking.points;
        let outcome = Outcome {
            score: score.share.map(|share| rounded(share * points)),
            counterexample: judgement.counterexample,
            checked_length: judgement.checked_length,
            proof: judgement.proof.map(|methods| methods.into_iter().map(String::from).collect()),
            minimal_states: answer.as_ref().and_then(|answer| answer.language.minimal_states()),
            line: judgement.finding.line,
            message: parts.iter().map(|part| part.get(Locale::En)).collect::<Vec<_>>().join("; "),
            mistake,
            diagnostics: judgement.diagnostics,
            near_reading: near,
            fails_by_notation: judgement.fails_by_notation,
            ..Outcome::new(judgement.verdict, points)
        };
        let mut row = Row { details, ..Row::new(self.person, &self.exercise.id, outcome) };
        row.evidence.caveats = caveats;
        row.evidence.may_be_handed_out = score.is_withheld;
        if let Some(answer) = answer
            && self.keeps_traits
        {
            row.traits = Traits::of(&answer.model, row.outcome.minimal_states).map(Box::new);
        }
        row
    }

    fn details(&self, assessment: &Assessment, score: &Score) -> Details {
        let level = self.exercise.feedback_level;
        let Told { disclosure, paragraphs, warnings } = assessment.for_student(level);
        let credit = match &score.credit {
            Some(credit) if level == FeedbackLevel::Verdict => {
                Some(catalogue::bare_credit(credit.percent))
            }
            _ => score.explained(),
        };
        let say = |text: &Text| sentence(text.get(self.locale));
        let mut told: Vec<String> = paragraphs
            .iter()
            .map(|texts| texts.iter().map(say).collect::<Vec<_>>().join(" "))
            .collect();
        told.extend(credit.iter().chain(&warnings).map(say));

        let Assessment { judgement, answer, feedback, .. } = assessment;
        let repair = feedback.as_ref().and_then(|feedback| feedback.repair.as_ref());
        let judged = self.exercise.question.judge().zip(answer.as_ref());
        Details {
            told,
            disclosure,
            explanation: feedback.as_ref().map(|feedback| feedback.explanation()),
            ambiguous_word: judged
                .and_then(|(judge, answer)| judge.ambiguous_word(answer, judgement)),
            repair: repair.map(|repair| repair.describe().to_string()),
            repair_edits: repair.map(|repair| repair.edits.len()),
            ..Details::default()
        }
    }
}
