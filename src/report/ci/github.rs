//! GitHub Actions: workflow commands that annotate files, and a step summary.

use super::{headline, place, score, total};
use crate::course::marks::Results;
use crate::judge::Verdict;
use crate::messages::{Severity, catalogue};

/// The runner also obeys an older kind of command, which may stand anywhere in a line.
pub(crate) fn defused(text: &str) -> String {
    text.replace("##[", "## [")
}

fn message(text: &str) -> String {
    defused(text).replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    message(text).replace(':', "%3A").replace(',', "%2C")
}

fn command(
    level: &str,
    file: Option<&str>,
    (line, column): (u32, Option<u32>),
    title: &str,
    text: &str,
) -> String {
    let column = column.map(|column| format!("col={column},")).unwrap_or_default();
    let place = file
        .map(|file| format!("file={},line={line},{column}", property(file)))
        .unwrap_or_default();
    format!("::{level} {place}title={}::{}\n", property(title), message(text))
}

pub(crate) fn annotations(results: &Results) -> String {
    let mut text = String::new();
    for row in &results.rows {
        let (title, file) = (headline(row, results), row.file.as_deref());
        text += &format!(
            "{} {} ({})\n",
            row.verdict.sign(),
            defused(&title),
            score(row.score, row.max_score)
        );
        let level = match row.verdict {
            Verdict::Correct => None,
            Verdict::LikelyCorrect => Some("notice"),
            Verdict::Undecided => Some("warning"),
            Verdict::Wrong | Verdict::WrongForm | Verdict::Invalid | Verdict::Missing => {
                Some("error")
            }
        };
        text.extend(
            level.map(|level| command(level, file, place(row), &title, &row.feedback.join("\n"))),
        );
        for warning in
            row.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Warning)
        {
            let place = (warning.line().unwrap_or(1), warning.column());
            text += &command(
                "warning",
                file,
                place,
                &row.exercise,
                catalogue::in_brief(warning).get(results.language),
            );
        }
    }
    text + &total(results) + "\n"
}

/// Markdown in which every sign of punctuation is a character reference, so that none is markup.
pub(crate) fn summary(results: &Results) -> String {
    let escaped = |text: &str| -> String {
        let is_plain =
            |c: char| !c.is_ascii_punctuation() || matches!(c, ',' | ';' | '\'' | '/' | '?');
        text.chars()
            .map(|c| if is_plain(c) { c.to_string() } else { format!("&#{};", u32::from(c)) })
            .collect()
    };
    let locale = results.language;
    let headings = [
        catalogue::heading_exercise(),
        catalogue::heading_verdict(),
        catalogue::heading_score(),
        catalogue::heading_details(),
    ];
    let mut text = format!(
        "### {}\n\n| {} |\n|---|---|---|---|\n",
        escaped(&results.title),
        headings.map(|h| h.get(locale).to_owned()).join(" | ")
    );
    for row in &results.rows {
        let (label, details) = (row.verdict.label(), escaped(&row.feedback.join(" ")));
        let (exercise, sign) = (escaped(&row.exercise), row.verdict.sign());
        text += &format!(
            "| {exercise} | {sign} {} | {} | {details} |\n",
            label.get(locale),
            score(row.score, row.max_score)
        );
    }
    format!("{text}\n**{}**\n", total(results))
}
