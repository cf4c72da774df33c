//! Reads back the results of an earlier run, for a regrade to keep.
//!
//! `results.json` has everything. But the last run may have written only CSV, so where
//! `results.csv` is no older and says something else, its row counts.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::{LIST_SEPARATOR, RESULTS_JSON, SCHEMA};
use crate::base::strings::printable;
use crate::base::symbol::{Counterexample, Side, Word};
use crate::course::marks::{ByHand, Column, Results, Row, Unmatched, overrides};
use crate::course::spreadsheet::{self, Record, Spreadsheet, unguard};
use crate::course::submission::Person;
use crate::judge::Verdict;
use crate::messages::{Code, Diagnostic, Fallible};
use crate::syntax::decode;

/// Empty if `folder` has no reports.
pub(crate) fn earlier_results(folder: &Path) -> Fallible<Results> {
    let (json_path, csv_path) = (folder.join(RESULTS_JSON), folder.join("results.csv"));
    let [json_time, csv_time] =
        [&json_path, &csv_path].map(|path| path.metadata().and_then(|file| file.modified()).ok());
    let mut results = if json_time.is_some() { read_json(&json_path)? } else { Results::default() };
    if csv_time.is_none() || json_time > csv_time {
        return Ok(results);
    }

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
    let mut people: FxHashMap<_, _> =
        results.students.drain(..).map(|person| (person.name.clone(), person)).collect();
    let sheet = Spreadsheet::read(&csv_path, |row| row.column(&["verdict"]).is_some())?;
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
        let row = detailed.remove(&key(&plain)).filter(says_the_same);
        let row = row.unwrap_or_else(|| Row { mistake: mistakes.remove(&key(&plain)), ..plain });
        if results.students.last().is_none_or(|last| last.name != row.student) {
            let person = Person {
                name: row.student.clone(),
                lms_id: row.lms_id.clone(),
                moodle_folder: None,
            };
            results.students.push(people.remove(&row.student).unwrap_or(person));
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
    Ok(results)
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
        moodle_folder: None,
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

fn read_json(path: &Path) -> Fallible<Results> {
    #[derive(Deserialize)]
    struct Version {
        schema: u32,
    }
    let bytes = std::fs::read(path).map_err(|error| Diagnostic::io("read", path, error))?;
    let text = decode::text(&bytes);
    let damaged = |error| {
        Diagnostic::io("read", path, error)
            .with_help("grade the whole class again, without `--student` and `--exercise`")
    };
    match serde_json::from_str::<Version>(&text).map_err(damaged)?.schema {
        SCHEMA => serde_json::from_str(&text).map_err(damaged),
        later => Err(Diagnostic::io(
            "read",
            path,
            format_args!("its schema {later} is from a later nerode"),
        )
        .with_help("upgrade nerode")),
    }
}
