//! The lines of one file of overrides.

use std::path::Path;

use super::{Line, loose};
use crate::base::fingerprint::Fingerprint;
use crate::course::marks::total::Amount;
use crate::course::spreadsheet::{Record, Spreadsheet, unguard};
use crate::messages::{Code, Diagnostic, Fallible};

/// Where each is, if the file has it.
struct Columns {
    student: Option<usize>,
    exercise: Option<usize>,
    score: Option<usize>,
    mistake: Option<usize>,
    file: Option<usize>,
    comment: Option<usize>,
    note: Option<usize>,
    answer: Option<usize>,
    adjust: Option<usize>,
    items: Option<usize>,
    revision: Option<usize>,
}

impl Columns {
    fn of(header: &Record) -> Self {
        // An edited copy of results.csv has the file that was graded, which is nobody's decision.
        let is_report = header.column(&["verdict"]).is_some();
        Self {
            student: header.column(&["student", "estudiante", "alumno", "lmsid"]),
            exercise: header.column(&["exercise", "ejercicio"]),
            score: header.column(&["score", "puntuacion", "calificacion", "nota"]),
            mistake: header.column(&["mistake"]),
            file: if is_report { None } else { header.column(&["file", "fichero", "archivo"]) },
            comment: header.column(&["comment", "comments", "comentario"]),
            note: header.column(&["note", "notes", "observaciones"]),
            answer: header.column(&["answer"]),
            adjust: header.column(&["adjust", "adjustment", "ajuste"]),
            items: header.column(&["items"]),
            revision: header.column(&["revision"]),
        }
    }

    fn can_decide(&self) -> bool {
        let about_answer =
            self.exercise.and(self.score.or(self.file).or(self.comment).or(self.items));
        self.student.and(about_answer.or(self.adjust)).is_some()
    }

    fn has(&self, column: usize) -> bool {
        let Self {
            student,
            exercise,
            score,
            mistake,
            file,
            comment,
            note,
            answer,
            adjust,
            items,
            revision,
        } = *self;
        [student, exercise, score, mistake, file, comment, note, answer, adjust, items, revision]
            .contains(&Some(column))
    }
}

pub(super) fn lines(path: &Path) -> Fallible<Vec<Line>> {
    let sheet = Spreadsheet::read(path, |row| Columns::of(row).can_decide())?;
    if sheet.rows.is_empty() {
        return Ok(Vec::new());
    }
    let header = sheet.require_header("header with `student`, `exercise` and `score`")?;
    let columns = Columns::of(header);
    let read = |row: &Record| {
        line(&sheet, header, &columns, row)
            .map_err(|message| sheet.place(Diagnostic::error(Code::Overrides, message), row))
    };
    sheet.rows.iter().map(read).collect()
}

fn line(
    sheet: &Spreadsheet,
    header: &Record,
    columns: &Columns,
    row: &Record,
) -> Result<Line, String> {
    let text = |column: Option<usize>| unguard(row.cell(column)).to_owned();
    let prose = |column| prose(sheet, header, row, column);
    // The cell after a score may well be a number, if it is in one of these columns.
    let check_whole = |column: Option<usize>| match column.map(|column| column + 1) {
        next if [columns.items, columns.revision].contains(&next) => Ok(()),
        _ => check_whole(row, column, sheet.delimiter),
    };
    let revision = match row.cell(columns.revision) {
        "" => 0,
        cell => cell.parse().map_err(|_| format!("the revision `{cell}` is not a whole number"))?,
    };
    let others = (0..header.cells.len())
        .filter(|&column| !columns.has(column) && !row.cell(column).is_empty());
    let mut line = Line {
        student: text(columns.student),
        exercise: text(columns.exercise),
        score: text(columns.score),
        mistake: text(columns.mistake),
        file: text(columns.file),
        comment: prose(columns.comment),
        note: prose(columns.note),
        answer: text(columns.answer),
        adjust: text(columns.adjust),
        items: text(columns.items),
        revision,
        others: others.map(|column| (header.cell(column).to_owned(), text(Some(column)))).collect(),
        place: (sheet.file.clone(), row.line),
        ..Line::default()
    };
    if !line.adjust.is_empty() {
        if !line.exercise.is_empty() || !line.score.is_empty() {
            return Err("`adjust` is for a student's total, so leave `exercise` and `score` blank"
                .to_owned());
        }
        check_whole(columns.adjust)?;
        let refusal = || {
            format!(
                "the adjustment `{}` is not points such as +1, or a share such as -10%",
                line.adjust
            )
        };
        line.value = Some(Amount::parse(&line.adjust).ok_or_else(refusal)?);
    } else if !line.score.is_empty() {
        check_whole(columns.score)?;
        let refusal = || {
            format!("the score `{}` is not a number from 0 up, or a share such as 75%", line.score)
        };
        line.value = Some(
            Amount::parse(&line.score).filter(|score| !score.is_negative()).ok_or_else(refusal)?,
        );
    }
    let value = line.value.map(|value| format!("={value}")).unwrap_or_default();
    let cells = [
        &line.student,
        &line.exercise,
        &line.mistake,
        &value,
        &line.file,
        &line.comment,
        &line.note,
        &line.answer,
        &line.items,
    ];
    line.key = Fingerprint::of(cells.map(|cell| loose(cell)).join("\n"));
    Ok(line)
}

/// Commas that were typed in the last cell without quotes are part of it.
pub(super) fn prose(
    sheet: &Spreadsheet,
    header: &Record,
    row: &Record,
    column: Option<usize>,
) -> String {
    match column {
        Some(last) if last + 1 == header.cells.len() && row.cells.len() > header.cells.len() => {
            let delimiter = char::from(sheet.delimiter);
            let spilt = row.cells[last..].join(&delimiter.to_string());
            unguard(spilt.trim_end_matches(delimiter).trim()).to_owned()
        }
        _ => unguard(row.cell(column)).to_owned(),
    }
}

/// `1,5` typed without quotes is two cells, and its second would pass for the note.
pub(super) fn check_whole(
    row: &Record,
    column: Option<usize>,
    delimiter: u8,
) -> Result<(), String> {
    let cell = row.cell(column);
    let after = row.cell(column.map(|column| column + 1));
    let digits = after.strip_suffix('%').unwrap_or(after);
    let is_decimals = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if delimiter == b',' && is_decimals && cell.parse::<i32>().is_ok() {
        return Err(format!(
            "is the score `{cell},{after}`? Write it as {cell}.{after}, or put words in the note"
        ));
    }
    Ok(())
}
