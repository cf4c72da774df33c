//! What the scripts of the marking desk are told: of the run, of each answer, and of how all stands.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::json;

use super::card::Context;
use super::files::Work;
use super::overview::{self, Overview};
use super::queue;
use crate::base::fingerprint::Fingerprint;
use crate::course::marks::overrides::Stamp;
use crate::course::marks::{Results, Row};

pub(super) const SCRIPT: &str = concat!(
    include_str!("../../../templates/desk/work.js"),
    include_str!("../../../templates/desk/stores.js"),
    include_str!("../../../templates/desk/dom.js"),
    include_str!("../../../templates/desk/queue.js"),
    include_str!("../../../templates/desk/standing.js"),
    include_str!("../../../templates/desk/viewer.js"),
    include_str!("../../../templates/desk/form.js"),
    include_str!("../../../templates/desk/desk.js"),
);

/// All that is needed to mark one answer.
#[derive(Serialize)]
pub(super) struct Member<'a> {
    place: usize,
    student: &'a str,
    exercise: &'a str,
    mistake: &'a str,
    score: Option<f64>,
    /// What the items of a rubric are added to.
    base: Option<f64>,
    stamp: String,
    suggested: Option<&'a str>,
    notation: bool,
}

impl<'a> Member<'a> {
    pub(super) fn of(results: &Results, row: &'a Row, place: usize) -> Self {
        Self {
            place,
            student: &row.student,
            exercise: &row.exercise,
            mistake: row.outcome.mistake.as_deref().unwrap_or_default(),
            score: row.score(),
            base: row.base_score(),
            stamp: Stamp::of(&results.title, results.column(&row.exercise), Some(row)).to_string(),
            suggested: if row.is_manual() { None } else { row.outcome.suggested_file.as_deref() },
            notation: row.outcome.fails_by_notation,
        }
    }
}

/// JSON for an attribute. Its `place` is for the script to fill in.
pub(super) fn answer(results: &Results, row: &Row, context: &Context<'_>) -> String {
    #[derive(Serialize)]
    struct Answer<'a> {
        #[serde(flatten)]
        member: Member<'a>,
        file: Option<&'a str>,
        alike: usize,
        list: Option<usize>,
    }
    let file = row.outcome.file.as_deref();
    let answer = Answer {
        member: Member::of(results, row, 0),
        file,
        alike: context.alike,
        list: context.list,
    };
    serde_json::to_string(&answer).unwrap_or_default()
}

/// It changes when the rows come to be in other places.
pub(in crate::report) fn shape(results: &Results) -> String {
    let keys: Vec<&str> =
        results.rows.iter().flat_map(|row| [&*row.student, &*row.exercise]).collect();
    Fingerprint::of(keys.join("\n")).short()
}

/// JSON that can stand in a `<script>`. There is a `marker` if the page is served.
pub(super) fn run(
    results: &Results,
    works: &[Work<'_>],
    marker: Option<&str>,
    place: &dyn Fn(&Row) -> usize,
) -> String {
    let ids = results.exercises.iter().map(|column| &column.id);
    let assignment = ids.fold(Fingerprint::of(&results.title), Fingerprint::and);
    let marks = results.rows.iter().fold(assignment, |so_far, row| {
        so_far
            .and(&row.student)
            .and(row.verdict().name())
            .and(format!("{:?}", row.score()))
            .with(row.basis.grounds().map(|grounds| grounds.answer).unwrap_or_default())
    });
    let exercises =
        results.exercises.iter().map(|column| json!({"id": column.id, "points": column.points}));
    let data = json!({
        "assignment": assignment.short(),
        "run": marks.and(json!([&results.override_lines, &results.rubric]).to_string()).short(),
        "shape": shape(results),
        "marker": marker,
        "lines": results.override_lines,
        "rubric": results.rubric,
        "exercises": exercises.collect::<Vec<_>>(),
        "queue": queue::to_review(results, marker.is_some(), place),
        "unread": queue::unread(results, works, place),
    });
    data.to_string().replace('<', "\\u003c")
}

/// How all the marks stand, for a page that is served. There, a row's place is its position.
#[derive(Serialize)]
pub(in crate::report) struct Standing<'a> {
    shape: String,
    overview: Overview,
    means: Vec<Option<f64>>,
    totals: BTreeMap<&'a str, String>,
    /// For each row its verdict, its mark, and whether it needs review.
    rows: Vec<(&'static str, Option<f64>, bool)>,
}

impl<'a> Standing<'a> {
    pub(in crate::report) fn of(results: &'a Results) -> Self {
        Self {
            shape: shape(results),
            overview: Overview::of(results),
            means: results.tallies().iter().map(|tally| tally.mean).collect(),
            totals: results
                .grades()
                .map(|grade| (grade.student, overview::total(&grade)))
                .collect(),
            rows: results
                .rows
                .iter()
                .map(|row| (row.verdict().name(), row.score(), row.needs_review()))
                .collect(),
        }
    }
}
