//! The row for one part of a sheet. Its answer is graded, and its other models only show whether
//! it matters which was taken.

use super::row::{Grader, source};
use crate::base::guard::guarded;
use crate::course::marks::Row;
use crate::course::sheets::{Finding, Homework, Offer, Source};
use crate::course::survey::File;
use crate::judge::{
    Assessment, Caveat, Detail, Effort, Judgement, Question, VariantKind, Verdict, assess,
};
use crate::messages::{Text, catalogue};
use crate::syntax::sheet::{Excerpt, Lines, Rank};

/// A model that uses up the budget costs as much as an answer can, so after two the rest are left.
const MOST_UNDECIDED: usize = 2;

/// The sheet is `files[sheet]`.
pub(super) struct Part<'a> {
    pub grader: Grader<'a>,
    pub files: &'a [File<'a>],
    pub sheet: usize,
    pub homework: &'a Homework<'a>,
    pub finding: &'a Finding,
}

fn named(Lines(first, last): Lines) -> Text {
    if first == last { catalogue::one_line(first) } else { catalogue::some_lines(first, last) }
}

/// The first of the `excerpts` that would pass, in words.
pub(super) fn first_passing(question: &Question, excerpts: &[Excerpt]) -> Option<Text> {
    let mut undecided = 0;
    for excerpt in excerpts {
        let candidate = question.read(excerpt.in_place(), "", Effort::VerdictOnly);
        let verdict = assess(question, &candidate, Detail::Verdict).judgement.verdict;
        if verdict.passes() {
            return Some(catalogue::other_lines_pass(named(excerpt.lines)));
        }
        undecided += usize::from(verdict == Verdict::Undecided);
        if undecided == MOST_UNDECIDED {
            break;
        }
    }
    None
}

impl Part<'_> {
    /// With the index of its file, which is the sheet unless the answer is a link.
    pub(super) fn row(&self) -> (usize, Row) {
        let Self { grader, files, sheet, finding, .. } = *self;
        let (index, mut row) = match &finding.answer {
            None => (sheet, self.without_answer()),
            Some(Offer { source: Source::File(index), lines, .. }) => {
                let mut row = grader.grade(&files[*index]);
                grader.add(&mut row, &catalogue::linked_from(named(*lines), files[sheet].own()));
                (*index, row)
            }
            Some(Offer { source: Source::Lines(excerpt), lines, .. }) => {
                let mut row = grader.grade_text(&excerpt.in_place(), files[sheet].path());
                grader.add(&mut row, &catalogue::taken_from(named(*lines)));
                (sheet, row)
            }
        };
        if let Some(caveat) = self.caveat(&row) {
            if let Caveat::Variant(_, text) | Caveat::Part(text) = &caveat {
                grader.add(&mut row, text);
            }
            row.evidence.caveats.push(caveat);
        }
        if let Some(details) = &mut row.details
            && finding.answer.is_some()
            && !row.evidence.caveats.is_empty()
        {
            details.part = source(self.homework.source(finding.lines).as_bytes(), grader.detail);
        }
        (index, row)
    }

    /// The marker sees the whole part, and what it links to.
    fn without_answer(&self) -> Row {
        let Self { grader, files, sheet, finding, homework } = *self;
        let mut row = if grader.exercise.question.is_manual() {
            let mut row = grader.row(Assessment::manual());
            grader.add(&mut row, &catalogue::taken_from(named(finding.lines)));
            row
        } else {
            let why = catalogue::no_model_in_part(named(finding.lines));
            grader.row(Assessment::of(Judgement::new(Verdict::Missing, why)))
        };
        row.outcome.file = Some(files[sheet].path().to_owned());
        if let Some(details) = &mut row.details {
            details.source = source(homework.source(finding.lines).as_bytes(), grader.detail);
            details.pages = finding.linked.iter().map(|&at| files[at].path().to_owned()).collect();
        }
        row
    }

    /// Why a person should look at the part.
    fn caveat(&self, row: &Row) -> Option<Caveat> {
        let Finding { answer, later, others, has_too_many, .. } = self.finding;
        if self.grader.exercise.question.is_manual() {
            return None;
        }
        let passes = row.verdict().passes();
        let mut is_unsure = *has_too_many;
        let mut undecided = 0;
        let earlier = others.iter().filter(|_| !passes);
        for (index, offer) in later.iter().chain(earlier).enumerate() {
            let verdict = self.verdict(offer);
            if verdict.passes() && !passes {
                let text = catalogue::other_lines_pass(named(offer.lines));
                return Some(Caveat::Variant(VariantKind::Paragraph, text));
            } else if !verdict.passes() && passes {
                return Some(Caveat::Part(catalogue::later_lines_fail(named(offer.lines))));
            }
            is_unsure |= verdict == Verdict::Undecided
                || (verdict == Verdict::Invalid && index < later.len());
            undecided += usize::from(verdict == Verdict::Undecided);
            if undecided == MOST_UNDECIDED {
                break;
            }
        }
        let Some(answer) = answer else { return Some(Caveat::Part(catalogue::part_not_read())) };
        if passes && answer.is_in_sentence() {
            // The sentence may be the question's, or say that this is not the answer.
            return Some(Caveat::Part(catalogue::only_in_a_sentence()));
        }
        is_unsure |= answer.rank < Rank::Displayed || self.lacks_rules(answer);
        (is_unsure && !passes).then(|| Caveat::Part(catalogue::answer_may_be_elsewhere()))
    }

    fn verdict(&self, offer: &Offer) -> Verdict {
        let question = &self.grader.exercise.question;
        let attempt = || {
            let candidate = match &offer.source {
                Source::File(index) => self.files[*index].candidate(question).ok()?,
                Source::Lines(excerpt) => {
                    question.read(excerpt.in_place(), "", Effort::VerdictOnly).into()
                }
            };
            Some(assess(question, &candidate, Detail::Verdict).judgement.verdict)
        };
        guarded(attempt).flatten().unwrap_or(Verdict::Undecided)
    }

    /// Whether it has a capital that is no symbol of the exercise, and so may have rules that were not taken.
    fn lacks_rules(&self, offer: &Offer) -> bool {
        let question = &self.grader.exercise.question;
        let (Source::Lines(excerpt), Some(judge)) = (&offer.source, question.judge()) else {
            return false;
        };
        let candidate = question.read(&excerpt.text, "", Effort::VerdictOnly);
        candidate.compiled.is_ok_and(|answer| {
            answer.model.used_symbols().any(|name| {
                name.starts_with(|c: char| c.is_uppercase() || c == '<')
                    && judge.alphabet().find(name).is_none()
            })
        })
    }
}
