//! What the marking desk in `report.html` is told: of the run, and of each answer.

use serde_json::json;

use crate::base::fingerprint::Fingerprint;
use crate::course::marks::overrides::Stamp;
use crate::course::marks::{Results, Row};

pub(super) const SCRIPT: &str = concat!(
    include_str!("../../../templates/overrides.js"),
    include_str!("../../../templates/desk.js")
);

/// JSON that can stand in a `<script>`.
pub(super) fn run(results: &Results) -> String {
    let ids = results.exercises.iter().map(|column| &column.id);
    let assignment = ids.fold(Fingerprint::of(&results.title), Fingerprint::and);
    let marks = results.rows.iter().fold(assignment, |so_far, row| {
        so_far
            .and(&row.student)
            .and(row.verdict().name())
            .and(row.score().unwrap_or(-1.0).to_le_bytes())
            .with(row.basis.grounds().map(|grounds| grounds.answer).unwrap_or_default())
    });
    let run = marks.and(json!(results.override_lines).to_string());
    let data = json!({
        "assignment": assignment.short(), "run": run.short(), "lines": results.override_lines,
        "exercises": results.exercises.iter().map(|column| json!({"id": column.id, "points": column.points})).collect::<Vec<_>>(),
    });
    data.to_string().replace('<', "\\u003c")
}

/// JSON for an attribute. `alike` is how many students made the row's mistake.
pub(super) fn answer(results: &Results, row: &Row, alike: usize) -> String {
    #[derive(serde::Serialize)]
    struct Answer<'a> {
        student: &'a str,
        exercise: &'a str,
        mistake: &'a str,
        alike: usize,
        score: Option<f64>,
        stamp: String,
        file: Option<&'a str>,
        notation: bool,
    }
    let answer = Answer {
        student: &row.student,
        exercise: &row.exercise,
        mistake: row.outcome.mistake.as_deref().unwrap_or_default(),
        alike,
        score: row.score(),
        stamp: Stamp::of(&results.title, results.column(&row.exercise), Some(row)).to_string(),
        file: if row.is_manual() { None } else { row.outcome.suggested_file.as_deref() },
        notation: row.outcome.fails_by_notation,
    };
    serde_json::to_string(&answer).unwrap_or_default()
}
