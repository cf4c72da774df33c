//! What `nerode grade` prints when it is done.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use crate::base::strings::{counted, printable};
use crate::course::marks::{Change, Results, Row};
use crate::course::submission::Layout;
use crate::judge::Verdict;
use crate::messages::{Locale, Phrase, Text};
use crate::report::worksheet::Filled;

const BOLD: Style = Style::new().bold();
/// So many lines of a list are printed; the reports have the rest.
const MOST_LINES: usize = 15;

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

    let flagged: Vec<&Row> = results.rows.iter().filter(|row| row.review).collect();
    if !flagged.is_empty() {
        let lines: Vec<String> =
            flagged.chunk_by(|a, b| a.student == b.student).flat_map(to_review).collect();
        text += &format!(
            "\n{BOLD}{} to review{BOLD:#}\n{}",
            counted(flagged.len(), "answer"),
            list(&lines)
        );
    }
    if !results.unmatched.is_empty() {
        text += &format!(
            "\n{} not graded: see unmatched.csv\n",
            counted(results.unmatched.len(), "file")
        );
    }
    text
}

/// A line for each of one student's flagged rows, but one for all that are missing.
fn to_review(rows: &[&Row]) -> Vec<String> {
    let (missing, others): (Vec<&Row>, Vec<&Row>) =
        rows.iter().partition(|row| row.verdict == Verdict::Missing);
    let line = |row: &Row, exercises: &str| {
        format!("{}, {exercises} ({}): {}", row.student, row.verdict, row.message)
    };
    let ids = Text::list(missing.iter().map(|row| &row.exercise)).to_string();
    others
        .iter()
        .map(|row| line(row, &row.exercise))
        .chain(missing.first().map(|row| line(row, &ids)))
        .collect()
}

/// A column for each verdict that somebody has.
fn table(results: &Results) -> String {
    let outcomes = results.outcomes();
    let shown: Vec<usize> = (0..Verdict::ALL.len())
        .filter(|&kind| kind == 0 || outcomes.iter().any(|o| o.counts[kind] > 0))
        .collect();
    let width =
        results.exercises.iter().map(|column| column.id.width()).fold("exercise".len(), usize::max);
    let headings: String = shown.iter().map(|&kind| format!("  {}", Verdict::ALL[kind])).collect();
    let mut text = format!("{:width$}{headings}  mean\n", "exercise");
    for outcome in &outcomes {
        let counts: String = shown
            .iter()
            .map(|&kind| format!("  {:>1$}", outcome.counts[kind], Verdict::ALL[kind].name().len()))
            .collect();
        let (id, mean) = (
            printable(&outcome.column.id),
            outcome.mean.map_or("   ?".to_owned(), |mean| format!("{mean:.2}")),
        );
        text += &format!(
            "{id}{}{counts}  {mean} of {}\n",
            " ".repeat(width.saturating_sub(id.width())),
            outcome.column.points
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
        .map(|line| format!("  {}\n", line.phrased(Locale::En)))
        .chain(more)
        .collect()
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
