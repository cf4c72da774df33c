//! One object, for scripts.

use serde::Serialize;
use serde_json::{Value, json};

use crate::base::SCHEMA;
use crate::base::symbol::Counterexample;
use crate::judge::Verdict;
use crate::judge::feedback::Explanation;
use crate::messages::{Diagnostic, Locale};
use crate::report::for_student::{Answer, ForStudent};

#[derive(Serialize)]
struct Fields<'a> {
    exercise: &'a str,
    title: Option<&'a str>,
    statement: Option<&'a str>,
    verdict: Verdict,
    score: Option<f64>,
    max_score: f64,
    counterexample: Option<&'a Counterexample>,
    checked_length: Option<usize>,
    proof: Option<&'a [String]>,
    review: bool,
    file: Option<&'a str>,
    suggested_file: Option<&'a str>,
    message: String,
    explanation: Option<&'a Explanation>,
    repair: Option<&'a str>,
    diagnostics: Vec<Diagnostic>,
}

fn fields<'a>(answer: &'a Answer<'_>, locale: Locale) -> Fields<'a> {
    Fields {
        exercise: answer.exercise,
        title: answer.title,
        statement: answer.statement,
        verdict: answer.verdict,
        score: answer.score,
        max_score: answer.max_score,
        counterexample: answer.counterexample,
        checked_length: answer.checked_length,
        proof: answer.proof,
        review: answer.needs_review,
        file: answer.file,
        suggested_file: answer.suggested_file,
        message: answer.told.join(" "),
        explanation: answer.explanation.as_ref(),
        repair: answer.repair,
        diagnostics: answer.diagnostics.iter().map(|found| found.in_locale(locale)).collect(),
    }
}

pub(super) fn render(view: &ForStudent<'_>) -> Value {
    let results: Vec<Fields<'_>> =
        view.answers.iter().map(|answer| fields(answer, view.locale)).collect();
    json!({
        "schema": SCHEMA,
        "title": view.title,
        "total": view.total,
        "max_score": view.max_score,
        "results": results,
    })
}
