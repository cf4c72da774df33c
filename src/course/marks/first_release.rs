//! Reads an output folder that has no stored state, as the first release wrote it.
//!
//! `results.json` has everything, but a run may have written only CSV or only JSON. Which came
//! last cannot be known, so a row on which the two disagree is marked as contested.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::state::{self, Basis};
use super::{LIST_SEPARATOR, RESULTS_JSON};
use crate::base::strings::printable;
use crate::base::symbol::{Counterexample, Side, Word};
use crate::course::marks::{ByHand, Column, Results, Row, Unmatched, overrides};
use crate::course::spreadsheet::{self, Record, Spreadsheet, unguard};
use crate::course::submission::Person;
use crate::judge::{Reason, Verdict};
use crate::messages::{Code, Diagnostic, Fallible};

/// Empty if `folder` has no reports.
pub(super) fn read(folder: &Path) -> Fallible<Results> {
    let (json_path, csv_path) = (folder.join(RESULTS_JSON), folder.join("results.csv"));
    let mut results =
        if json_path.exists() { state::read_json(&json_path)? } else { Results::default() };
    if csv_path.exists() {
        add_csv(&mut results, folder, &csv_path)?;
    }
    for row in &mut results.rows {
        if row.review && row.review_reasons.is_empty() {
            row.flag(Reason::EarlierRun);
        }
        if let Some(by_hand) = &mut row.by_hand {
            by_hand.score_when_set = by_hand.score_when_set.or(by_hand.computed_score);
            if by_hand.computed_review && by_hand.computed_reasons.is_empty() {
                by_hand.computed_reasons.push(Reason::EarlierRun);
            }
        }
    }
    Ok(results)
}

fn add_csv(results: &mut Results, folder: &Path, csv_path: &Path) -> Fallible<()> {
    let mut mistakes = FxHashMap::default();
    for [exercise, students, mistake] in
        table(folder, "mistakes.csv", ["exercise", "students", "mistake"])?
    {
        mistakes.extend(
            students
                .split(LIST_SEPARATOR)
                .map(|student| ((student.to_owned(), exercise.clone()), mistake.clone())),
        );
    }
    let strays = table(folder, "unmatched.csv", ["student", "file", "reason"])?;
    results.unmatched = strays
        .into_iter()
        .map(|[student, file, reason]| Unmatched { student, file, reason, stray: None })
        .collect();

    let key = |row: &Row| (row.student.clone(), row.exercise.clone());
    let mut detailed: FxHashMap<_, _> =
        results.rows.drain(..).map(|row| (key(&row), row)).collect();
    let mut people: FxHashSet<_> =
        results.students.iter().map(|person| person.name.clone()).collect();
    let sheet = Spreadsheet::read(csv_path, |row| row.column(&["verdict"]).is_some())?;
    let header = sheet.require_header("`verdict` column")?;
    for record in &sheet.rows {
        let damaged = || {
            sheet
                .place(Diagnostic::error(Code::Results, "this row cannot be read back"), record)
                .with_help("grade the whole class again")
        };
        let plain = parse_row(header, record).ok_or_else(damaged)?;
        let says_the_same = |row: &Row| {
            (row.verdict, row.score, row.max_score) == (plain.verdict, plain.score, plain.max_score)
                && printable(&row.message).trim() == plain.message
        };
        let row = match detailed.remove(&key(&plain)) {
            Some(row) if says_the_same(&row) => row,
            other => {
                let basis = if other.is_some() { Basis::Contested } else { Basis::Unknown };
                Row { mistake: mistakes.remove(&key(&plain)), basis, ..plain }
            }
        };
        if people.insert(row.student.clone()) {
            results.students.push(Person {
                name: row.student.clone(),
                lms_id: row.lms_id.clone(),
                ..Person::default()
            });
        }
        if results.column(&row.exercise).is_none() {
            results.exercises.push(Column {
                id: row.exercise.clone(),
                points: row.max_score,
                ..Column::default()
            });
        }
        results.rows.push(row);
    }
    results.rows.extend(detailed.into_values());
    Ok(())
}

fn table<const N: usize>(
    folder: &Path,
    name: &str,
    headings: [&str; N],
) -> Fallible<Vec<[String; N]>> {
    if !folder.join(name).exists() {
        return Ok(Vec::new());
    }
    let sheet = Spreadsheet::read(&folder.join(name), |row| row.column(&headings[..1]).is_some())?;
    let header = sheet.require_header("header")?;
    let columns = headings.map(|heading| header.column(&[heading]));
    Ok(sheet
        .rows
        .iter()
        .map(|row| columns.map(|column| unguard(row.cell(column)).to_owned()))
        .collect())
}

fn parse_row(header: &Record, record: &Record) -> Option<Row> {
    let cell =
        |heading: &str| unguard(record.cell(header.cells.iter().position(|cell| cell == heading)));
    let filled = |heading: &str| Some(cell(heading)).filter(|cell| !cell.is_empty());
    let person = Person {
        name: filled("student")?.to_owned(),
        lms_id: filled("lms_id").map(String::from),
        ..Person::default()
    };
    let verdict = Verdict::ALL.into_iter().find(|verdict| verdict.name() == cell("verdict"))?;
    let (message, note) = cell("message")
        .split_once(overrides::MARK)
        .map_or((cell("message"), None), |(message, note)| (message, Some(note)));
    // The mark that was replaced is not in the CSV. If the override goes, a person must look.
    let by_hand = |note: &str| {
        Box::new(ByHand {
            note: note.trim_start_matches(": ").to_owned(),
            computed_score: None,
            computed_review: true,
            computed_reasons: Vec::new(),
            score_when_set: None,
        })
    };
    let word = record.cell(header.column(&["counterexample"]));
    Some(Row {
        score: filled("score").map_or(Some(None), |score| spreadsheet::number(score).map(Some))?,
        counterexample: filled("accepted_by").map(|side| {
            Counterexample::new(parse_word(word), Side::accepting(side == "reference"))
        }),
        checked_length: cell("checked_length").parse().ok(),
        minimal_states: cell("minimal_states").parse().ok(),
        review: cell("review") == "yes",
        file: filled("file").map(String::from),
        message: message.to_owned(),
        by_hand: note.map(by_hand),
        ..Row::blank(&person, cell("exercise"), verdict, spreadsheet::number(cell("max_score"))?)
    })
}

/// A word that is shown as `cell` is. Its symbols may have been cut otherwise.
fn parse_word(cell: &str) -> Word {
    let bare = cell.strip_prefix('«').and_then(|rest| rest.strip_suffix('»')).unwrap_or("");
    let spaced: Word = bare.split(' ').collect();
    if bare.contains(' ') && spaced.bare() == bare { spaced } else { bare.chars().collect() }
}
