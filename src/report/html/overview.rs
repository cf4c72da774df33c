//! How the class stands, by what has been marked so far.

use serde::Serialize;

use super::mark;
use crate::course::marks::Results;
use crate::course::marks::total::Grade;

const BARS: usize = 10;

#[derive(Serialize)]
pub(super) struct Overview {
    pub mean: String,
    /// Whether some marks are pending, so that a student counts with their share of the others.
    pub is_partial: bool,
    pub bars: Vec<Bar>,
    pub to_review: usize,
}

/// The students whose total is in one tenth of the range.
#[derive(Serialize)]
pub(super) struct Bar {
    pub from: usize,
    pub count: usize,
    /// In percent of the highest.
    pub height: usize,
}

/// Of the points for what has been marked. `None` if nothing has.
fn share(grade: &Grade<'_>) -> Option<f64> {
    let marked = grade.rows.iter().filter_map(|row| Some((row.score()?, row.outcome.max_score)));
    let earned = grade.total.unwrap_or_else(|| marked.clone().map(|(score, _)| score).sum());
    let out_of = if grade.total.is_some() {
        grade.max_score
    } else {
        marked.map(|(_, points)| points).sum()
    };
    (out_of > 0.0).then(|| earned / out_of)
}

/// With `…` while a mark is pending.
pub(super) fn total(grade: &Grade<'_>) -> String {
    let pending = if grade.total.is_some() { "" } else { "…" };
    format!("{}{pending}", mark(grade.so_far))
}

impl Overview {
    pub(super) fn of(results: &Results) -> Self {
        const NOISE: f64 = 1e-9;
        let shares: Vec<f64> = results.grades().filter_map(|grade| share(&grade)).collect();
        let mut counts = [0; BARS];
        for share in &shares {
            counts[((BARS as f64 * share + NOISE) as usize).min(BARS - 1)] += 1;
        }
        let highest = counts.into_iter().fold(1, usize::max);
        let bar =
            |(tenth, count)| Bar { from: 100 * tenth / BARS, count, height: 100 * count / highest };
        let is_partial = results.grades().any(|grade| grade.total.is_none());
        let mean = shares.iter().sum::<f64>() / shares.len() as f64;
        let mean = match results.max_score() {
            _ if shares.is_empty() => "?".to_owned(),
            _ if is_partial => format!("{:.0}%", 100.0 * mean),
            out_of => format!("{} / {}", mark(mean * out_of), mark(out_of)),
        };
        Self {
            mean,
            is_partial,
            bars: counts.into_iter().enumerate().map(bar).collect(),
            to_review: results.rows.iter().filter(|row| row.needs_review()).count(),
        }
    }
}
