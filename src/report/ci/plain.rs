//! For a terminal or a log.

use super::{headline, score, total};
use crate::base::strings::printable;
use crate::course::marks::Results;
use crate::judge::Verdict;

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
            headline(row, results.language),
            score(row.score, row.max_score)
        );
        // Warnings come last among the sentences, and are shown with their source instead.
        let told = &row.feedback[..row.feedback.len().saturating_sub(row.diagnostics.len())];
        let is_evident = row.verdict == Verdict::Correct && row.near_reading.is_empty();
        text.extend(
            told.iter().skip(usize::from(is_evident)).map(|sentence| format!("    {sentence}\n")),
        );
        for diagnostic in &row.diagnostics {
            text.extend(
                diagnostic.render(results.language).lines().map(|line| format!("    {line}\n")),
            );
        }
    }
    super::github::defused(&format!("{text}{}\n", total(results)))
}
