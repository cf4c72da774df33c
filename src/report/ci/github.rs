//! GitHub Actions: workflow commands that annotate files, and a step summary.

use super::{headline, place, score, total};
use crate::judge::Verdict;
use crate::messages::{Severity, catalogue};
use crate::report::for_student::ForStudent;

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

pub(crate) fn annotations(view: &ForStudent<'_>) -> String {
    let mut text = String::new();
    for answer in &view.answers {
        let (title, file) = (headline(answer, view), answer.file);
        text += &format!(
            "{} {} ({})\n",
            answer.verdict.sign(),
            defused(&title),
            score(answer.score, answer.max_score)
        );
        let level = match answer.verdict {
            Verdict::Correct => None,
            Verdict::LikelyCorrect => Some("notice"),
            Verdict::Undecided => Some("warning"),
            Verdict::Wrong | Verdict::WrongForm | Verdict::Invalid | Verdict::Missing => {
                Some("error")
            }
        };
        text.extend(
            level.map(|level| command(level, file, place(answer), &title, &answer.told.join("\n"))),
        );
        for warning in answer
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.severity() == Severity::Warning)
        {
            let place = (warning.line().unwrap_or(1), warning.column());
            text += &command(
                "warning",
                file,
                place,
                answer.exercise,
                catalogue::in_brief(warning).get(view.locale),
            );
        }
    }
    text + &total(view) + "\n"
}

/// Markdown in which every sign of punctuation is a character reference, so that none is markup.
pub(crate) fn summary(view: &ForStudent<'_>) -> String {
    let escaped = |text: &str| -> String {
        let is_plain =
            |c: char| !c.is_ascii_punctuation() || matches!(c, ',' | ';' | '\'' | '/' | '?');
        text.chars()
            .map(|c| if is_plain(c) { c.to_string() } else { format!("&#{};", u32::from(c)) })
            .collect()
    };
    let locale = view.locale;
    let headings = [
        catalogue::heading_exercise(),
        catalogue::heading_verdict(),
        catalogue::heading_score(),
        catalogue::heading_details(),
    ];
    let mut text = format!(
        "### {}\n\n| {} |\n|---|---|---|---|\n",
        escaped(view.title),
        headings.map(|h| h.get(locale).to_owned()).join(" | ")
    );
    for answer in &view.answers {
        let (label, details) = (answer.verdict.label(), escaped(&answer.told.join(" ")));
        let (exercise, sign) = (escaped(answer.exercise), answer.verdict.sign());
        text += &format!(
            "| {exercise} | {sign} {} | {} | {details} |\n",
            label.get(locale),
            score(answer.score, answer.max_score)
        );
    }
    format!("{text}\n**{}**\n", total(view))
}
