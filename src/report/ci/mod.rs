//! One student's results for a terminal, a CI system or Gradescope. All are made from what the
//! student may be told, and in none can their text become a command or markup.

pub(crate) mod github;
mod gitlab;
pub(crate) mod gradescope;
mod junit;
mod plain;

use serde_json::json;

use crate::base::strings::printable;
use crate::course::marks::{Results, Row, SCHEMA};
use crate::messages::Severity;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// One object, for scripts
    Json,
    /// JUnit XML, for GitLab's test tab and others
    Junit,
    /// Workflow annotations, and a step summary
    Github,
    /// A GitLab code quality report
    Gitlab,
    /// Gradescope's results.json
    Gradescope,
}

pub(crate) fn render(results: &Results, format: Format) -> String {
    match format {
        Format::Text => plain::render(results),
        Format::Json => pretty(&for_scripts(results)),
        Format::Junit => junit::render(results).replace("##[", "#&#35;["),
        Format::Github => github::annotations(results),
        Format::Gitlab => pretty(&gitlab::render(results)),
        Format::Gradescope => pretty(&gradescope::render(results)),
    }
}

/// Printed into a GitHub log, `##[` would be a command, so it is spelt with an escape.
fn pretty(value: &serde_json::Value) -> String {
    format!("{value:#}\n").replace("##[", "#\\u0023[")
}

/// The verdict, and what follows it.
fn headline(row: &Row, results: &Results) -> String {
    format!("{}: {}", printable(&results.heading(&row.exercise)), row.label().get(results.language))
}

fn score(score: Option<f64>, out_of: f64) -> String {
    format!("{}/{out_of}", score.map_or("?".to_owned(), |score| score.to_string()))
}

fn total(results: &Results) -> String {
    let sum = results
        .grades()
        .next()
        .map(|grade| score(grade.total, grade.max_score))
        .unwrap_or_default();
    format!("{}: {sum}", crate::messages::catalogue::heading_total().get(results.language))
}

/// The line and column of the error, or of the broken form.
fn place(row: &Row) -> (u32, Option<u32>) {
    let error = row.diagnostics.iter().find(|diagnostic| diagnostic.severity() == Severity::Error);
    error
        .and_then(|error| Some((error.line()?, error.column())))
        .unwrap_or((row.line.unwrap_or(1), None))
}

fn for_scripts(results: &Results) -> serde_json::Value {
    use crate::course::assignment::FeedbackLevel;
    let row = |row: &Row| {
        let column = results.column(&row.exercise);
        let feedback_level = column.map(|column| column.feedback).unwrap_or_default();
        let (counterexample, explanation, repair) = match feedback_level {
            FeedbackLevel::Verdict => (&None, &None, &None),
            FeedbackLevel::Counterexample => (&row.counterexample, &None, &None),
            FeedbackLevel::Hint => (&row.counterexample, &row.explanation, &row.repair),
        };
        let diagnostics: Vec<_> = row
            .diagnostics
            .iter()
            .map(|diagnostic| diagnostic.in_locale(results.language))
            .collect();
        json!({
            "title": column.and_then(|column| column.title.as_ref()), "statement": column.and_then(|column| column.statement.as_ref()),
            "exercise": row.exercise, "verdict": row.verdict, "score": row.score, "max_score": row.max_score,
            "counterexample": counterexample,
            "checked_length": row.checked_length, "proof": row.proof, "review": row.review, "file": row.file, "suggested_file": row.suggested_file, "message": row.feedback.join(" "),
            "explanation": explanation, "repair": repair,
            "diagnostics": diagnostics,
        })
    };
    let (total, max_score) =
        results.grades().next().map(|grade| (grade.total, grade.max_score)).unzip();
    json!({"schema": SCHEMA, "title": results.title, "total": total, "max_score": max_score, "results": results.rows.iter().map(row).collect::<Vec<_>>()})
}
