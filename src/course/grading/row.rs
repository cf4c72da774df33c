//! From one file to its row: verdict, mark and words.

use super::Detail;
use super::score::{self, Score};
use super::survey::File;
use crate::base::budget::share;
use crate::base::guard::guarded;
use crate::base::strings::sentence;
use crate::base::symbol::Alphabet;
use crate::course::assignment::{Exercise, FeedbackLevel};
use crate::course::marks::similar::Traits;
use crate::course::marks::{Row, rounded};
use crate::course::submission::{Content, Person};
use crate::judge::feedback::{Depth, Explainer, Feedback, by_words};
use crate::judge::{Candidate, Compiled, Effort, Judgement, Reason, Verdict};
use crate::messages::{Diagnostic, Locale, Severity, Text, catalogue};
use crate::syntax::{self, decode, extension};
use crate::theory::automaton::Dfa;
use crate::theory::automaton::hopcroft::minimize;
use crate::theory::language::digest;

/// The longest source that the reports show, in bytes.
const LONGEST_SOURCE: usize = 64 << 10;

/// Of the warnings that show a slip of notation.
const MOST_SLIPS_TOLD: usize = 2;

/// Makes one student's rows for one exercise.
pub(super) struct Grader<'a> {
    pub exercise: &'a Exercise,
    pub explainer: &'a Explainer,
    pub person: &'a Person,
    pub locale: Locale,
    pub detail: Detail,
    /// The path of the file that a marker has named as the answer.
    pub assigned: Option<&'a str>,
    /// Whether to note what similar work is told by.
    pub keeps_traits: bool,
}

impl Grader<'_> {
    /// One file never ends the batch, not even by a panic.
    pub(super) fn grade(&self, file: &File<'_>) -> Row {
        let row = guarded(|| self.read_and_judge(file));
        let row =
            row.unwrap_or_else(|| self.row(Judgement::undecided(catalogue::internal_error())));
        let is_for_a_person = self.detail == Detail::Full && row.review && row.source.is_none();
        let attachment = match &file.submitted.entry.content {
            Content::Memory(bytes) if is_for_a_person => Some(bytes.clone()),
            _ => None,
        };
        Row { file: Some(file.path().to_owned()), attachment, ..row }
    }

    /// The text of a file, if the reports can show it.
    pub(super) fn source(&self, bytes: &[u8]) -> Option<String> {
        let is_shown = self.detail == Detail::Full
            && bytes.len() <= LONGEST_SOURCE
            && !decode::is_foreign(bytes);
        is_shown.then(|| decode::text(bytes).into_owned())
    }

    /// Flags a row, and tells both the instructor and the student why.
    pub(super) fn remark(&self, row: &mut Row, reason: Reason, remark: &Text) {
        row.flag(reason);
        row.message += &format!("; {remark}");
        if self.detail == Detail::Full {
            row.feedback.push(sentence(remark.get(self.locale)));
        }
    }

    fn read_and_judge(&self, file: &File<'_>) -> Row {
        let judge = &self.exercise.judge;
        let bytes = match file.read() {
            Ok(bytes) => bytes,
            Err(_) if judge.is_manual() => Default::default(),
            Err(error) => return self.row(Judgement::invalid(error)),
        };
        let source = self.source(&bytes);
        if judge.is_manual() {
            return Row { source, ..self.row(Judgement::manual()) };
        }
        let (judgement, answer) = judge.judge_file(Candidate::read(
            &bytes,
            file.path(),
            &judge.criteria,
            Effort::Minimize,
        ));
        let is_refuted = matches!(judgement.verdict, Verdict::Wrong | Verdict::WrongForm);
        let remark = is_refuted.then(|| syntax::remark(&bytes)).flatten();
        Row {
            source,
            remark,
            ..self.row_of(judgement, answer.as_ref().map(|answer| (answer, file)))
        }
    }

    /// For a verdict that no model has a part in.
    pub(super) fn row(&self, judgement: Judgement) -> Row {
        self.row_of(judgement, None)
    }

    fn row_of(&self, mut judgement: Judgement, read: Option<(&Compiled, &File<'_>)>) -> Row {
        let answer = read.map(|(answer, _)| answer);
        let Exercise { id, judge, marking, .. } = self.exercise;
        let (mut mistake, mut feedback) = (None, None);
        if let (Verdict::Wrong, Some((answer, file))) = (judgement.verdict, read) {
            let name = mistake.insert(self.name_mistake(answer, &judgement));
            if self.detail == Detail::Full || score::has_partial_credit(self.exercise) {
                // Only a minimal DFA gives a name that no other language has.
                let key = answer.language.minimal().map(|_| name.as_str());
                let depth = if self.detail == Detail::Full { Depth::Hints } else { Depth::Mark };
                // The extension can decide how a file is read.
                let identity = file.content.and(extension(file.path()));
                feedback = self.explainer.recall(identity, || {
                    self.explainer.explain(judge, answer, &judgement, key, depth)
                });
            }
        }
        let Score { share, credit, is_withheld } =
            score::score(self.exercise, &judgement, answer, feedback.as_deref());
        let mut explained =
            credit.as_ref().map(|credit| catalogue::partial_credit(credit.percent, &credit.reason));
        if is_withheld {
            // A student may have come to the same model by their own work.
            judgement.reasons.push(Reason::HandedOut);
            explained = Some(catalogue::no_credit_for_copy());
        }
        let is_warning = |diagnostic: &&Diagnostic| diagnostic.severity() == Severity::Warning;
        let warnings: Vec<Text> =
            judgement.diagnostics.iter().filter(is_warning).map(catalogue::in_brief).collect();
        let parts = [&judgement.finding]
            .into_iter()
            .chain(&judgement.aside)
            .chain(&explained)
            .chain(warnings.first());
        let message = parts.map(|part| part.get(Locale::En)).collect::<Vec<_>>().join("; ");

        let mut row = Row::blank(self.person, id, judgement.verdict, marking.points);
        if self.detail == Detail::Full {
            let credit = match (self.exercise.feedback_level, credit) {
                (FeedbackLevel::Verdict, Some(credit)) => {
                    Some(catalogue::bare_credit(credit.percent))
                }
                _ => explained,
            };
            row.feedback = self.told(&judgement, feedback.as_deref(), credit, warnings);
            row.ambiguous_word = answer.and_then(|answer| judge.ambiguous_word(answer, &judgement));
            row.explanation = feedback.as_ref().map(|feedback| Box::new(feedback.explanation()));
            let repair = feedback.as_ref().and_then(|feedback| feedback.repair.as_ref());
            (row.repair, row.repair_edits) =
                repair.map(|repair| (repair.describe().to_string(), repair.edits.len())).unzip();
        }
        Row {
            score: share.map(|share| rounded(share * marking.points)),
            counterexample: judgement.counterexample,
            checked_length: judgement.checked_length,
            proof: judgement.proof.map(|methods| methods.into_iter().map(String::from).collect()),
            minimal_states: answer.and_then(|answer| answer.language.minimal_states()),
            review: !judgement.reasons.is_empty(),
            review_reasons: judgement.reasons,
            line: judgement.finding.line,
            message,
            mistake,
            diagnostics: judgement.diagnostics,
            near_reading: judgement.near,
            is_slip_of_notation: judgement.is_slip_of_notation,
            traits: answer
                .filter(|_| self.keeps_traits)
                .and_then(|answer| Traits::of(&answer.model, answer.language.minimal_states()))
                .map(Box::new),
            ..row
        }
    }

    /// What the exercise's `feedback` setting lets the student know.
    fn told(
        &self,
        judgement: &Judgement,
        feedback: Option<&Feedback>,
        credit: Option<Text>,
        mut warnings: Vec<Text>,
    ) -> Vec<String> {
        let say = |text: &Text| sentence(text.get(self.locale));
        let is_wrong = judgement.verdict == Verdict::Wrong;
        let slip = judgement.aside.as_ref().filter(|_| is_wrong && judgement.is_slip_of_notation);
        let told: Vec<String> = match (self.exercise.feedback_level, feedback, slip) {
            // The words that go wrong only follow from the slip, and would hide it.
            (_, _, Some(reading)) => {
                warnings.clear();
                let seen = judgement.diagnostics.iter().map(|warning| {
                    say(&Text::join([warning.text()].into_iter().chain(warning.help()), "; "))
                });
                let parts: Vec<String> = [say(&catalogue::only_notation(reading))]
                    .into_iter()
                    .chain(seen.take(MOST_SLIPS_TOLD))
                    .collect();
                vec![parts.join(" ")]
            }
            (FeedbackLevel::Verdict, ..) if is_wrong => [catalogue::language_differs()]
                .iter()
                .chain(&judgement.form_fault)
                .map(say)
                .collect(),
            (level, Some(feedback), _) => feedback
                .for_student(judgement, level == FeedbackLevel::Hint)
                .iter()
                .map(say)
                .collect(),
            (_, None, _) => vec![say(&judgement.summary())],
        };
        told.into_iter().chain(credit.iter().chain(&warnings).map(say)).collect()
    }

    /// `#` and the start of the hash of the minimal DFA. Where there is none, `~` and a hash of the
    /// words up to a length past the counterexample, which may join languages that part later.
    fn name_mistake(&self, answer: &Compiled, judgement: &Judgement) -> String {
        const DIGITS: usize = 16;
        let (judge, language) = (&self.exercise.judge, &answer.language);
        if let Some(first) = judgement.counterexample.as_ref().filter(|_| judge.runs_words(answer))
        {
            let hash = by_words::contrast(judge, answer, first).1;
            return format!("~{}{}", hash.short(), hash.and("").short());
        } else if let Some(minimal) = language.minimal() {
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
            Err(_) => digest(&Dfa::universal(Alphabet::default()), &self.person.name),
        };
        format!("~{}", &hash[..DIGITS])
    }
}
