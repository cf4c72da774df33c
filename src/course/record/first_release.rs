//! Reads an output folder that has no stored state, as the first release wrote it.
//!
//! `results.json` has everything, but a run may have written only CSV or only JSON. Which came
//! last cannot be known, so a row on which the two disagree is marked as contested.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Fault, parse, read_json};
use crate::base::SCHEMA;
use crate::base::strings::printable;
use crate::base::symbol::{Counterexample, Side, Word};
use crate::course::marks::{
    Basis, ByHand, Column, LIST_SEPARATOR, Outcome, RESULTS_JSON, Results, Row, Unmatched,
    overrides,
};
use crate::course::spreadsheet::{self, Record, Spreadsheet, unguard};
use crate::course::submission::Person;
use crate::course::triage::Reason;
use crate::judge::Verdict;
use crate::messages::{Code, Diagnostic, Fallible};

/// Empty if `folder` has no reports.
pub(super) fn read(folder: &Path) -> Result<Results, Fault> {
    let (json_path, csv_path) = (folder.join(RESULTS_JSON), folder.join("results.csv"));
    let mut results = read_json(&json_path, SCHEMA, |text, _| parse(text))?.unwrap_or_default();
    if csv_path.exists() {
        add_csv(&mut results, folder, &csv_path).map_err(Fault::Damaged)?;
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
        .map(|[student, file, reason]| Unmatched { student, file, reason })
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
            sheet.place(Diagnostic::error(Code::Results, "this row cannot be read back"), record)
        };
        let mut plain = parse_row(header, record).ok_or_else(damaged)?;
        let says_the_same = |row: &Row| {
            row.verdict() == plain.verdict()
                && row.score() == plain.score()
                && row.outcome.max_score == plain.outcome.max_score
                && printable(row.message()).trim() == plain.message()
        };
        let row = match detailed.remove(&key(&plain)) {
            Some(row) if says_the_same(&row) => row,
            other => {
                plain.basis = if other.is_some() { Basis::Contested } else { Basis::default() };
                plain.outcome.mistake = mistakes.remove(&key(&plain));
                plain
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
                points: row.outcome.max_score,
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
        .split_once(overrides::SET_BY_HAND)
        .map_or((cell("message"), None), |(message, note)| (message, Some(note)));
    let word = record.cell(header.column(&["counterexample"]));
    let outcome = Outcome {
        score: filled("score").map_or(Some(None), |score| spreadsheet::number(score).map(Some))?,
        counterexample: filled("accepted_by").map(|side| {
            Counterexample::new(parse_word(word), Side::accepting(side == "reference"))
        }),
        checked_length: cell("checked_length").parse().ok(),
        minimal_states: cell("minimal_states").parse().ok(),
        file: filled("file").map(String::from),
        message: message.to_owned(),
        ..Outcome::new(verdict, spreadsheet::number(cell("max_score"))?)
    };
    let mut row = Row::new(&person, cell("exercise"), outcome);
    if let Some(note) = note {
        row.by_hand = Some(Box::new(ByHand {
            score: row.outcome.score.take(),
            note: note.trim_start_matches(": ").to_owned(),
            marker: None,
            score_when_set: None,
            is_outdated: false,
        }));
    }
    // The mark that was replaced is not in the CSV. If the override goes, a person must look.
    if cell("review") == "yes" || note.is_some() {
        row.evidence.recorded.push(Reason::EarlierRun);
    }
    Some(row)
}

/// A word that is shown as `cell` is. Its symbols may have been cut otherwise.
fn parse_word(cell: &str) -> Word {
    let bare = cell.strip_prefix('«').and_then(|rest| rest.strip_suffix('»')).unwrap_or("");
    let spaced: Word = bare.split(' ').collect();
    if bare.contains(' ') && spaced.bare() == bare { spaced } else { bare.chars().collect() }
}
