//! The lines of one file of overrides.

use std::path::Path;

use super::{Line, Score};
use crate::base::rounded;
use crate::course::marks::MOST_POINTS;
use crate::course::spreadsheet::{self, Record, Spreadsheet, unguard};
use crate::messages::{Code, Diagnostic, Fallible};

/// The headings of each column, in the order of the fields of a [`Line`].
const COLUMNS: [&[&str]; 8] = [
    &["student", "estudiante", "alumno", "lmsid"],
    &["exercise", "ejercicio"],
    &["score", "puntuacion", "calificacion", "nota"],
    &["mistake"],
    &["file", "fichero", "archivo"],
    &["comment", "comments", "comentario"],
    &["note", "notes", "observaciones"],
    &["answer"],
];

pub(super) fn lines(path: &Path) -> Fallible<Vec<Line>> {
    let is_header = |row: &Record| {
        let [student, exercise, score, _, file, comment, ..] =
            COLUMNS.map(|names| row.column(names));
        student.and(exercise).and(score.or(file).or(comment)).is_some()
    };
    let sheet = Spreadsheet::read(path, is_header)?;
    if sheet.rows.is_empty() {
        return Ok(Vec::new());
    }
    let header = sheet.require_header("header with `student`, `exercise` and `score`")?;
    let mut columns = COLUMNS.map(|names| header.column(names));
    // An edited copy of results.csv has the file that was graded, which is nobody's decision.
    if header.column(&["verdict"]).is_some() {
        columns[4] = None;
    }
    let read = |row: &Record| {
        let text = |column: Option<usize>| {
            // Commas that were typed in the last cell without quotes are part of it.
            let is_last = column.is_some_and(|column| column + 1 == header.cells.len())
                && columns[5..7].contains(&column);
            let delimiter = char::from(sheet.delimiter);
            let spilt = column
                .filter(|_| is_last)
                .and_then(|column| row.cells.get(column..))
                .filter(|cells| cells.len() > 1);
            let spilt = spilt.map(|cells| {
                cells.join(&delimiter.to_string()).trim_end_matches(delimiter).trim().to_owned()
            });
            unguard(spilt.as_deref().unwrap_or(row.cell(column))).to_owned()
        };
        let value = score(row, columns[2], sheet.delimiter)
            .map_err(|message| sheet.place(Diagnostic::error(Code::Overrides, message), row))?;
        let [student, exercise, score, mistake, file, comment, note, answer] = columns.map(text);
        let others = (0..header.cells.len())
            .filter(|&column| !columns.contains(&Some(column)) && !row.cell(column).is_empty());
        let others =
            others.map(|column| (header.cell(column).to_owned(), text(Some(column)))).collect();
        let place = (sheet.file.clone(), row.line);
        Ok(Line {
            student,
            exercise,
            score,
            mistake,
            file,
            comment,
            note,
            answer,
            others,
            marker: None,
            value,
            place,
        })
    };
    sheet.rows.iter().map(read).collect()
}

fn score(row: &Record, column: Option<usize>, delimiter: u8) -> Result<Option<Score>, String> {
    let cell = row.cell(column);
    // `1,5` typed without quotes is two cells, and its second would pass for the note.
    let after = column.map(|column| row.cell(column + 1)).unwrap_or_default();
    let digits = after.strip_suffix('%').unwrap_or(after);
    if delimiter == b','
        && !digits.is_empty()
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && cell.parse::<u32>().is_ok()
    {
        return Err(format!(
            "is the score `{cell},{after}`? Write it as {cell}.{after}, or put words in the note"
        ));
    }
    let percent = cell.strip_suffix('%');
    match spreadsheet::number(percent.unwrap_or(cell))
        .filter(|value| (0.0..=MOST_POINTS).contains(value))
    {
        Some(value) if percent.is_some() => Ok(Some(Score::Share(value / 100.0))),
        Some(value) => Ok(Some(Score::Points(rounded(value)))),
        None if cell.is_empty() => Ok(None),
        None => {
            Err(format!("the score `{cell}` is not a number from 0 up, or a share such as 75%"))
        }
    }
}
