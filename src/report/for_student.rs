//! All that a student may know of their results. Their page, the formats for CI and a gradebook's
//! comment are made from this alone, which `tests/layers.rs` holds.

use super::html::Shown;
use crate::base::strings::sentence;
use crate::base::symbol::Counterexample;
use crate::course::marks::overrides::rubric::Item;
use crate::course::marks::total::Grade;
use crate::course::marks::{Results, Row};
use crate::judge::feedback::Explanation;
use crate::judge::{Disclosure, Verdict};
use crate::messages::{Diagnostic, Locale, Text, catalogue};

pub(crate) struct ForStudent<'a> {
    pub title: &'a str,
    pub locale: Locale,
    pub student: &'a str,
    pub total: Option<f64>,
    /// The total with each pending mark as zero.
    pub so_far: f64,
    pub max_score: f64,
    /// Why the total is not the sum of the marks, in the student's language.
    pub about_total: Vec<String>,
    pub answers: Vec<Answer<'a>>,
}

pub(crate) struct Answer<'a> {
    pub exercise: &'a str,
    pub title: Option<&'a str>,
    /// The id, with any title.
    pub heading: String,
    pub statement: Option<&'a str>,
    pub verdict: Verdict,
    pub label: Text,
    pub score: Option<f64>,
    pub max_score: f64,
    /// In the student's language.
    pub told: &'a [String],
    /// Each of these three is there only if `told` has it.
    pub counterexample: Option<&'a Counterexample>,
    pub explanation: Option<Explanation>,
    pub repair: Option<&'a str>,
    pub checked_length: Option<usize>,
    pub proof: Option<&'a [String]>,
    pub file: Option<&'a str>,
    pub suggested_file: Option<&'a str>,
    /// The line of the error, or of the broken form.
    pub line: Option<u32>,
    pub diagnostics: &'a [Diagnostic],
    pub is_read_charitably: bool,
    pub needs_review: bool,
    /// Whether a person marks the exercise, and whether one has set this mark.
    pub is_manual: bool,
    pub is_set_by_hand: bool,
    /// The texts of its rubric items, and the marker's own words.
    pub comment: Option<String>,
    pub(super) shown: Shown<'a>,
}

impl<'a> ForStudent<'a> {
    pub(crate) fn new(results: &'a Results, grade: &Grade<'a>) -> Self {
        Self {
            title: &results.title,
            locale: results.language,
            student: grade.student,
            total: grade.total,
            so_far: grade.so_far,
            max_score: grade.max_score,
            about_total: about_total(results, grade),
            answers: grade.rows.iter().map(|row| Answer::new(results, row)).collect(),
        }
    }
}

fn comment(row: &Row) -> Option<String> {
    let line = |item: &Item| match item.points.of(row.outcome.max_score) {
        0.0 => item.text.clone(),
        points => format!("{} ({points:+})", item.text),
    };
    let lines: Vec<String> = row
        .items
        .iter()
        .filter(|item| !item.text.is_empty())
        .map(line)
        .chain(row.comment.clone())
        .collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn about_total(results: &Results, grade: &Grade<'_>) -> Vec<String> {
    let mut texts = Vec::new();
    texts.extend(results.rules.best.map(catalogue::best_count));
    let bonuses = results.exercises.iter().filter(|column| column.bonus).map(|column| &column.id);
    if bonuses.clone().next().is_some() {
        texts.push(catalogue::bonuses(Text::join(bonuses, ", ")));
    }
    if let Some(points) = grade.adjustment.filter(|&points| points != 0.0) {
        let signed = format!("{points:+}");
        texts.push(if grade.person.adjust.is_some() {
            catalogue::adjusted(signed)
        } else {
            catalogue::late_penalty(signed)
        });
    }
    let mut told: Vec<String> =
        texts.iter().map(|text| sentence(text.get(results.language))).collect();
    told.extend(grade.person.comment.clone());
    told
}

impl<'a> Answer<'a> {
    fn new(results: &'a Results, row: &'a Row) -> Self {
        let outcome = &row.outcome;
        let details = row.details();
        let mut answer = Self {
            exercise: &row.exercise,
            title: results.column(&row.exercise).and_then(|column| column.title.as_deref()),
            heading: results.heading(&row.exercise),
            statement: results.statement(&row.exercise),
            verdict: outcome.verdict,
            label: row.label(),
            score: row.score(),
            max_score: outcome.max_score,
            told: &details.told,
            counterexample: None,
            explanation: None,
            repair: None,
            checked_length: outcome.checked_length,
            proof: outcome.proof.as_deref(),
            file: outcome.file.as_deref(),
            suggested_file: outcome.suggested_file.as_deref(),
            line: outcome.line,
            diagnostics: &outcome.diagnostics,
            is_read_charitably: !outcome.near_reading.is_empty(),
            needs_review: row.needs_review(),
            is_manual: row.is_manual(),
            is_set_by_hand: row.by_hand.is_some(),
            comment: comment(row),
            shown: Shown::of(results, row, details.disclosure),
        };
        if details.disclosure >= Disclosure::Counterexample {
            answer.counterexample = row.counterexample();
        }
        if details.disclosure >= Disclosure::Words {
            // The cause is put in terms of the reference's states, and is for the instructor.
            answer.explanation =
                details.explanation.clone().map(|whole| Explanation { cause: None, ..whole });
        }
        if details.disclosure >= Disclosure::Repair {
            answer.repair = details.repair.as_deref();
        }
        answer
    }
}
