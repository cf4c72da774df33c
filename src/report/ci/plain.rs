//! For a terminal or a log.

use super::{headline, score, total};
use crate::base::strings::{printable, sentence};
use crate::course::marks::Results;
use crate::judge::Verdict;
use crate::messages::catalogue;

pub(super) fn render(results: &Results) -> String {
    let mut text = String::new();
    for row in &results.rows {
        let (style, file) = (
            row.verdict.style(),
            row.file.as_deref().map(|file| format!("  {}", printable(file))).unwrap_or_default(),
        );
        text += &format!(
            "{style}{} {}{style:#} ({}){file}\n",
            row.verdict.sign(),
            headline(row, results),
            score(row.score, row.max_score)
        );
        let statement = results.statement(&row.exercise);
        let reminder = statement.filter(|_| !row.verdict.passes()).unwrap_or_default();
        text.extend(reminder.lines().map(|line| format!("    > {}\n", printable(line))));
        // Diagnostics are shown with their source, and so not among the sentences too.
        let briefs: Vec<String> = row
            .diagnostics
            .iter()
            .map(|found| sentence(catalogue::in_brief(found).get(results.language)))
            .collect();
        let is_evident = row.verdict == Verdict::Correct && row.near_reading.is_empty();
        let told =
            row.feedback.iter().skip(usize::from(is_evident)).filter(|told| !briefs.contains(told));
        text.extend(told.map(|told| format!("    {told}\n")));
        for diagnostic in &row.diagnostics {
            text.extend(
                diagnostic.render(results.language).lines().map(|line| format!("    {line}\n")),
            );
        }
    }
    super::github::defused(&format!("{text}{}\n", total(results)))
}
