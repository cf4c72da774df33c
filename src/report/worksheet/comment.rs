//! The comment that goes beside a grade.

use html_escape::encode_text;

use crate::base::strings::sentence;
use crate::course::marks::Results;
use crate::course::marks::tally::Grade;
use crate::judge::Verdict;
use crate::messages::catalogue;

/// Moodle stores a comment as HTML, takes a backslash for an escape, and guards a cell that does
/// not begin with a letter.
pub(super) fn comment(grade: &Grade<'_>, results: &Results) -> String {
    let locale = results.language;
    let total = format!(
        "{}: {}/{}.",
        catalogue::heading_total().get(locale),
        grade.total.unwrap_or(0.0),
        grade.max_score
    );
    let lines = grade
        .rows
        .iter()
        .filter(|row| {
            row.verdict != Verdict::Correct || row.by_hand.is_some() || row.comment.is_some()
        })
        .map(|row| {
            let told = if row.verdict == Verdict::Missing || row.is_manual() {
                None
            } else {
                row.feedback.first().cloned()
            };
            let by_hand = row
                .by_hand
                .as_ref()
                .filter(|_| !row.is_manual())
                .map(|_| sentence(catalogue::set_by_hand().get(locale)));
            let mark = row
                .score
                .filter(|_| row.is_manual())
                .map(|score| format!(", {score}/{}", row.max_score));
            let label = format!(
                "{}: {}{}.",
                results.heading(&row.exercise),
                row.label().get(locale),
                mark.unwrap_or_default()
            );
            [label]
                .into_iter()
                .chain(told)
                .chain(by_hand)
                .chain(row.comment.clone())
                .collect::<Vec<_>>()
                .join(" ")
        });
    [total]
        .into_iter()
        .chain(lines)
        .map(|line| encode_text(&line).replace('\\', "&#92;").replace('\n', "<br>"))
        .collect::<Vec<_>>()
        .join("<br>")
}
