//! What `nerode grade` prints when it is done.

use anstyle::Style;
use std::collections::BTreeSet;
use std::path::Path;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::base::strings::{counted, printable};
use crate::course::marks::{Change, Results, Row, overrides};
use crate::course::submission::Layout;
use crate::course::triage::Doubt;
use crate::judge::Verdict;
use crate::messages::Text;
use crate::report::worksheet::Filled;

const BOLD: Style = Style::new().bold();
/// So many lines of a list are printed; the reports have the rest.
const MOST_LINES: usize = 8;
/// A line of such a list is cut to this many columns.
const WIDTH: usize = 100;

pub(super) fn class(results: &Results) -> String {
    let layout = match results.layout {
        Layout::Folders => "a folder for each student",
        Layout::Files => "a file for each student",
        Layout::Groups => "folders of groups",
        Layout::Repositories => "cloned repositories",
        Layout::Moodle => "Moodle download",
        Layout::Canvas => "Canvas download",
        Layout::Blackboard => "Blackboard download",
        Layout::Gradescope => "Gradescope export",
        Layout::Brightspace => "Brightspace download",
    };
    let (students, exercises) =
        (counted(results.students.len(), "student"), counted(results.exercises.len(), "exercise"));
    let mut text = format!(
        "{BOLD}{}{BOLD:#}: {students}, {exercises} ({layout})\n\n{}",
        printable(&results.title),
        table(results)
    );

    let flagged: Vec<&Row> = results.rows.iter().filter(|row| row.needs_review()).collect();
    if !flagged.is_empty() {
        let (manual, judged): (Vec<&Row>, Vec<&Row>) = flagged.iter().partition(|row| {
            row.is_manual() && row.flags.doubts.len() == 1 && row.by_hand.is_none()
        });
        let by_hand = (!manual.is_empty())
            .then(|| format!("{} to mark by hand", counted(manual.len(), "answer")));
        let lines: Vec<String> = by_hand
            .into_iter()
            .chain(judged.chunk_by(|a, b| a.student == b.student).flat_map(to_review))
            .collect();
        text += &format!(
            "\n{BOLD}{} to review{BOLD:#}\n{}",
            counted(flagged.len(), "answer"),
            list(&lines)
        );
    }
    let with_unread = results.grades().filter(|grade| grade.rows.iter().any(Row::has_unread));
    let mut counts = String::new();
    for (count, noun, rest) in [
        (
            with_unread.count(),
            "student",
            "with a failing answer and something unread: see report.html",
        ),
        (results.unmatched.len(), "file", "not graded: see unmatched.csv"),
        (results.similar.pairs.len(), "pair", "with similar work: see similar.csv"),
    ] {
        if count > 0 {
            counts += &format!("{} {rest}\n", counted(count, noun));
        }
    }
    if !counts.is_empty() {
        text += &format!("\n{counts}");
    }
    text
}

/// A line for each of one student's flagged rows, but one for all that share a verdict and a doubt.
fn to_review(rows: &[&Row]) -> Vec<String> {
    let mut lines: Vec<(Vec<&str>, Verdict, String)> = Vec::new();
    for row in rows {
        let why = row.flags.doubts.first().map(Doubt::describe).unwrap_or_default();
        match lines
            .iter_mut()
            .find(|(_, verdict, known)| *verdict == row.verdict() && *known == why)
        {
            Some((exercises, ..)) => exercises.push(&row.exercise),
            None => lines.push((vec![&row.exercise], row.verdict(), why)),
        }
    }
    let student = rows.first().map_or("", |row| row.student());
    let line = |(exercises, verdict, why): (Vec<&str>, Verdict, String)| {
        format!("{student}, {} ({verdict}): {why}", Text::list(exercises))
    };
    lines.into_iter().map(line).collect()
}

/// A column for each verdict that somebody has.
fn table(results: &Results) -> String {
    let tallies = results.tallies();
    let manual: BTreeSet<&str> =
        results.rows.iter().filter(|row| row.is_manual()).map(|row| &*row.exercise).collect();
    let is_manual = |id: &str| manual.contains(id);
    let judged = || tallies.iter().filter(|tally| !is_manual(&tally.column.id));
    let shown: Vec<usize> = (0..Verdict::ALL.len())
        .filter(|&kind| kind == 0 || judged().any(|o| o.counts[kind] > 0))
        .collect();
    let width =
        results.exercises.iter().map(|column| column.id.width()).fold("exercise".len(), usize::max);
    let headings: String = shown.iter().map(|&kind| format!("  {}", Verdict::ALL[kind])).collect();
    let mut text = format!("{:width$}{headings}  mean\n", "exercise");
    for tally in &tallies {
        let counts: String = shown
            .iter()
            .map(|&kind| format!("  {:>1$}", tally.counts[kind], Verdict::ALL[kind].name().len()))
            .collect();
        let counts = if is_manual(&tally.column.id) {
            format!("  {:>1$}", "by hand", counts.len() - 2)
        } else {
            counts
        };
        let (id, mean) = (
            printable(&tally.column.id),
            tally.mean.map_or("   ?".to_owned(), |mean| format!("{mean:.2}")),
        );
        text += &format!(
            "{id}{}{counts}  {mean} of {}\n",
            " ".repeat(width.saturating_sub(id.width())),
            tally.column.points
        );
    }
    text
}

fn list(lines: &[String]) -> String {
    let more =
        lines.len().checked_sub(MOST_LINES + 1).map(|more| format!("  and {} more\n", more + 1));
    lines
        .iter()
        .take(MOST_LINES)
        .map(|line| format!("  {}\n", fitted(&printable(line))))
        .chain(more)
        .collect()
}

fn fitted(line: &str) -> String {
    let mut width = "  …".width();
    let fits = |c: &char| {
        width += c.width().unwrap_or(0);
        width <= WIDTH
    };
    let kept: String = line.chars().take_while(fits).collect();
    if kept.len() < line.len() { kept + "…" } else { kept }
}

/// What was written, and what to do now.
pub(super) fn next_step(results: &Results, out: &Path, names: &[String]) -> String {
    let written = |name: &str| {
        names.iter().any(|known| known == name).then(|| out.join(name).display().to_string())
    };
    let step = match (results.rows.iter().any(Row::needs_review), written("report.html")) {
        (true, Some(page)) => format!("open {page} to settle what needs a person"),
        (true, None) => format!(
            "settle the rows with `review` in {}, and grade again",
            out.join(overrides::FILE_NAME).display()
        ),
        (false, page) => match (written("worksheet.csv"), written("grades.csv"), page) {
            (Some(sheet), ..) => format!("upload {sheet} to the gradebook"),
            (None, Some(grades), _) => {
                format!("the marks are in {grades}; `--worksheet` fills in a gradebook")
            }
            (None, None, page) => format!(
                "nothing needs a person; see {}",
                page.unwrap_or_else(|| out.display().to_string())
            ),
        },
    };
    format!("Wrote to {}: {}\n{BOLD}Next{BOLD:#}: {step}.\n", out.display(), names.join(", "))
}

pub(super) fn changes(changes: &[Change]) -> String {
    let state = |(verdict, score): (Verdict, Option<f64>)| {
        score.map_or(verdict.to_string(), |score| format!("{verdict} ({score})"))
    };
    let line = |change: &Change| {
        let before = change.before.map_or("not graded".to_owned(), state);
        format!(
            "  {}, {}: {before} -> {}\n",
            printable(&change.student),
            printable(&change.exercise),
            state(change.after)
        )
    };
    match changes {
        [] => "\nNothing changed.\n".to_owned(),
        _ => format!(
            "\n{BOLD}{} changed{BOLD:#}\n{}",
            counted(changes.len(), "row"),
            changes.iter().map(line).collect::<String>()
        ),
    }
}

/// These lists are in no report, so they are printed whole.
pub(super) fn worksheet(sheet: &Filled) -> String {
    let lines = sheet.exceptions.iter().map(|(exception, names)| {
        format!("  {}: {}\n", exception.words(), printable(&names.join("; ")))
    });
    format!(
        "\n{BOLD}Worksheet{BOLD:#}: {} filled in under `{}`\n{}",
        counted(sheet.filled, "grade"),
        printable(&sheet.column),
        lines.collect::<String>()
    )
}
