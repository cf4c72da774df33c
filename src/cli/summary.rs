//! What `nerode grade` prints when it is done.

use anstyle::Style;
use std::collections::BTreeSet;
use std::path::Path;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::output::{self, shell_word};
use crate::base::strings::{counted, printable};
use crate::course::marks::{Results, Row, overrides};
use crate::course::record::changes::{Cause, Change, Mark};
use crate::course::record::inputs::{Inputs, is_same};
use crate::course::submission::Layout;
use crate::course::triage::Doubt;
use crate::judge::Verdict;
use crate::messages::{Diagnostic, Locale, Text};
use crate::report::publish::{Published, Request};
use crate::report::worksheet::Filled;

const BOLD: Style = Style::new().bold();
/// So many lines of a list are printed; the reports have the rest.
const MOST_LINES: usize = 8;
/// A line of such a list is cut to this many columns.
const WIDTH: usize = 100;

pub(super) fn of(published: &Published, request: &Request<'_>) -> String {
    let Published { results, record, changes: changed, sheet, names } = published;
    let mut text = class(results);
    text += &changed.as_deref().map(|changed| changes(changed, published)).unwrap_or_default();
    if let Some(sheet) = sheet {
        text += &worksheet(sheet);
        if sheet.filled > 0 && names.iter().any(|name| name == "feedback.zip") {
            text += "  Upload the filled worksheet first, then feedback.zip: the other way round, Moodle takes it for outdated.\n";
        }
    }
    format!(
        "{text}\n{}{}",
        remembered(&record.inputs, &request.named),
        next_step(results, request.out, names)
    )
}

pub(super) fn warn(results: &Results) {
    let warnings: Vec<Diagnostic> = results.warnings().iter().map(abridged).collect();
    output::report(&warnings, Locale::En);
}

/// Those of the marks that fell or went which are `wanted`.
pub(super) fn losses(published: &Published, wanted: impl Fn(&Change) -> bool) -> String {
    let all = published.changes.iter().flatten();
    let losses: Vec<&Change> = all.filter(|change| change.is_loss() && wanted(change)).collect();
    if losses.is_empty() {
        return String::new();
    }
    format!("\n{BOLD}{} fell or went{BOLD:#}\n{}", counted(losses.len(), "mark"), whose(&losses))
}

/// A long list of names is cut. The reports have it whole.
fn abridged(warning: &Diagnostic) -> Diagnostic {
    const LONGEST: usize = 3 * WIDTH;
    let message = warning.message();
    if message.len() <= LONGEST {
        return warning.clone();
    }
    let start = &message[..message.floor_char_boundary(LONGEST)];
    let start = start.rsplit_once(", ").map_or(start, |(whole_names, _)| whole_names);
    warning
        .clone()
        .with_message(&format!("{start}, … (the rest is in report.html and results.json)"))
}

/// The inputs that the record has added to those that were named.
fn remembered(inputs: &Inputs, named: &Inputs) -> String {
    let mut paths: Vec<&Path> =
        inputs.paths().filter(|path| !named.paths().any(|own| is_same(own, path))).collect();
    if named.assignment != inputs.assignment {
        paths.insert(0, &inputs.assignment);
    }
    let paths: Vec<String> =
        paths.iter().map(|path| printable(&path.to_string_lossy()).into_owned()).collect();
    if paths.is_empty() {
        String::new()
    } else {
        format!("Read from the record: {}\n", paths.join(", "))
    }
}

fn class(results: &Results) -> String {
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
fn next_step(results: &Results, out: &Path, names: &[String]) -> String {
    let written = |name: &str| {
        names.iter().any(|known| known == name).then(|| out.join(name).display().to_string())
    };
    let step = match (results.rows.iter().any(Row::needs_review), written("report.html")) {
        (true, Some(page)) => format!(
            "settle what needs a person with `nerode mark --out {}`, or in {page}",
            shell_word(&out.to_string_lossy())
        ),
        (true, None) => format!(
            "settle the rows with `review` in {}, and run `nerode grade --out {}`",
            out.join(overrides::FILE_NAME).display(),
            shell_word(&out.to_string_lossy())
        ),
        (false, page) => match (written("upload.csv"), written("grades.csv"), page) {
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

fn changes(changes: &[Change], published: &Published) -> String {
    let results = &published.results;
    let judged =
        format!("{} of {} worked out again", results.judged, counted(results.rows.len(), "row"));
    if changes.is_empty() {
        return format!("\nNothing changed ({judged}).\n");
    }
    let others: Vec<&Change> = changes.iter().filter(|change| !change.is_loss()).collect();
    let mut text = String::new();
    if changes[0].cause == Cause::Homework {
        text += "\nThis is another homework than the folder held. Its reports are replaced, and changes.csv has its marks.\n";
    }
    text += &losses(published, |_| true);
    if !others.is_empty() {
        let lines: Vec<String> = others.iter().map(|change| describe(change)).collect();
        let noun = if others.len() == changes.len() { "row" } else { "other row" };
        text +=
            &format!("\n{BOLD}{} changed{BOLD:#}\n{}", counted(others.len(), noun), list(&lines));
    }
    text
}

/// Every student is named, however many there are.
fn whose(losses: &[&Change]) -> String {
    const MOST_IN_FULL: usize = 3 * MOST_LINES;
    if losses.len() <= MOST_IN_FULL {
        return losses
            .iter()
            .map(|change| format!("  {}\n", printable(&describe(change))))
            .collect();
    }
    let mut names: Vec<&str> = losses.iter().map(|change| &*change.student).collect();
    names.dedup();
    format!("  changes.csv has those of {}\n", printable(&names.join("; ")))
}

fn describe(change: &Change) -> String {
    let are_points_changed =
        change.before.zip(change.after).is_some_and(|(old, new)| old.max_score != new.max_score);
    let state = |mark: Mark| {
        let out_of =
            if are_points_changed { format!(" of {}", mark.max_score) } else { String::new() };
        match (mark.verdict, mark.score) {
            (Some(Verdict::Undecided), Some(score)) => format!("marked ({score}{out_of})"),
            (Some(verdict), Some(score)) => format!("{verdict} ({score}{out_of})"),
            (Some(verdict), None) => verdict.to_string(),
            (None, Some(score)) => format!("{score}{out_of}"),
            (None, None) => "pending".to_owned(),
        }
    };
    let before = change.before.map_or("not graded".to_owned(), state);
    let after = change.after.map_or("gone".to_owned(), state);
    let exercise = if change.exercise.is_empty() { "total" } else { &change.exercise };
    let cause = if change.before.and(change.after).is_some() {
        format!("; cause: {}", change.cause)
    } else {
        String::new()
    };
    format!("{}, {exercise}: {before} -> {after}{cause}", change.student)
}

/// The person who uploads must act on these lists, so they are printed whole.
fn worksheet(sheet: &Filled) -> String {
    format!(
        "\n{BOLD}Worksheet{BOLD:#}: {} filled in under `{}`\n{}",
        counted(sheet.filled, "grade"),
        printable(&sheet.column),
        sheet.lines().map(|line| format!("  {}\n", printable(&line))).collect::<String>()
    )
}
