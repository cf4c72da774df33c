//! For a terminal or a log.

use super::{headline, score, total};
use crate::base::strings::{printable, sentence};
use crate::judge::Verdict;
use crate::messages::catalogue;
use crate::report::for_student::ForStudent;

pub(super) fn render(view: &ForStudent<'_>) -> String {
    let mut text = String::new();
    for answer in &view.answers {
        let (style, file) = (
            answer.verdict.style(),
            answer.file.map(|file| format!("  {}", printable(file))).unwrap_or_default(),
        );
        text += &format!(
            "{style}{} {}{style:#} ({}){file}\n",
            answer.verdict.sign(),
            headline(answer, view),
            score(answer.score, answer.max_score)
        );
        let statement = answer.statement;
        let reminder = statement.filter(|_| !answer.verdict.passes()).unwrap_or_default();
        text.extend(reminder.lines().map(|line| format!("    > {}\n", printable(line))));
        // Diagnostics are shown with their source, and so not among the sentences too.
        let briefs: Vec<String> = answer
            .diagnostics
            .iter()
            .map(|found| sentence(catalogue::in_brief(found).get(view.locale)))
            .collect();
        let is_evident = answer.verdict == Verdict::Correct && !answer.is_read_charitably;
        let told =
            answer.told.iter().skip(usize::from(is_evident)).filter(|told| !briefs.contains(told));
        text.extend(told.map(|told| format!("    {told}\n")));
        for diagnostic in answer.diagnostics {
            text.extend(diagnostic.render(view.locale).lines().map(|line| format!("    {line}\n")));
        }
    }
    super::github::defused(&format!("{text}{}\n", total(view)))
}
