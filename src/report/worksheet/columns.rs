//! Finds the columns of a gradebook: by their headings where those are known, and for Moodle in any
//! other language by their order and their content.

use std::collections::BTreeSet;

use crate::course::spreadsheet::{self, Record, Spreadsheet, heading};
use crate::messages::Fallible;

const GRADE: [&str; 3] = ["grade", "calificacion", "qualificacio"];
const MAXIMUM: [&str; 3] = ["maximumgrade", "calificacionmaxima", "qualificaciomaxima"];
const COMMENT: [&str; 3] =
    ["feedbackcomments", "comentariosderetroalimentacion", "comentarisderetroaccio"];
const UNLOCKED: [&str; 3] =
    ["gradecanbechanged", "lacalificacionpuedesercambiada", "lacalificacionpuedecambiarse"];
const STATUS: [&str; 5] = ["status", "estado", "estat", "statut", "stato"];
const DATE: [&str; 3] =
    ["lastmodifiedgrade", "ultimamodificacioncalificacion", "darreramodificacioqualificacio"];
/// Moodle's word for "no" in its commoner languages, without accents.
const NO: &str = "no nein non nao nee nej nei nie ne ei nem nu ez hayır tidak khong нет ні не οχι לא لا 否 いいえ";

pub(super) struct Places {
    pub grade: usize,
    /// Canvas has a row of maxima in its place.
    pub maximum: Option<usize>,
    /// "Grade can be changed".
    pub unlocked: Option<usize>,
    pub comment: Option<usize>,
    /// When the grade was last changed.
    pub date: Option<usize>,
    pub status: Option<usize>,
    /// Those that the platform needs back.
    pub uploaded: Vec<usize>,
}

/// A status has parts, such as `Submitted for grading - 2 days 3 hours late - Graded`. In any language
/// only that for lateness has a number and no colon: those for an extension and for overdue work have one.
pub(super) fn says_late(status: &str) -> bool {
    let is_delay = |part: &str| part.contains(char::is_numeric) && !part.contains([':', '：']);
    status.replace('–', "-").split(" - ").skip(1).any(is_delay)
}

/// Moodle reads the dates of a worksheet as English, whatever language it wrote them in.
pub(super) fn is_in_english(header: &Record) -> bool {
    header.column(&DATE[..1]).is_some()
}

pub(super) fn says_no(cell: &str) -> bool {
    let word = heading(cell);
    NO.split(' ').any(|no| heading(no) == word)
}

/// In order: the grade, its maximum, whether it can be changed, and last a date and the comment.
pub(super) fn of_moodle(
    sheet: &Spreadsheet,
    header: &Record,
    asked: Option<usize>,
) -> Fallible<Places> {
    let all = |column: usize, test: &dyn Fn(&str) -> bool| {
        !sheet.rows.is_empty() && sheet.rows.iter().all(|row| test(row.cell(column)))
    };
    let is_maximum = |&column: &usize| {
        let is_first = |cell: &str| {
            cell == sheet.rows[0].cell(column)
                && cell.contains(['.', ','])
                && number(cell).is_some()
        };
        all(column, &is_first)
            && all(column - 1, &|cell| matches!(cell, "" | "-") || number(cell).is_some())
    };
    let maximum = header.column(&MAXIMUM).or_else(|| (2..header.cells.len()).rfind(is_maximum));
    let grade = asked.or(header.column(&GRADE)).or_else(|| maximum?.checked_sub(1));
    let grade = grade.ok_or_else(|| sheet.lacks("grade column", &header.cells))?;
    let maximum = maximum.ok_or_else(|| {
        sheet.lacks("maximum grade column, which a scale cannot replace", &header.cells)
    })?;

    // A date has a time, such as `9:05`, and no markup.
    let is_time = |part: &[u8]| matches!(part, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']);
    let is_date = |cell: &str| {
        cell == "-" || (!cell.contains('<') && cell.as_bytes().windows(4).any(is_time))
    };
    let last = header.cells.len() - 1;
    let ends_in_comment = last > maximum + 1 && all(last - 1, &is_date) && !all(last, &is_date);
    let comment = header.column(&COMMENT).or(ends_in_comment.then_some(last));
    let after_maximum = (maximum + 1..=last).filter(|&column| Some(column) != comment);
    let date = header
        .column(&DATE)
        .or_else(|| after_maximum.clone().rfind(|&column| all(column, &is_date)));
    // Under a marking workflow, the state comes before it.
    let is_yes_or_no = |&column: &usize| {
        let cells: BTreeSet<&str> = sheet.rows.iter().map(|row| row.cell(column)).collect();
        cells.iter().any(|cell| says_no(cell))
            && cells.iter().filter(|cell| !cell.is_empty()).count() <= 2
    };
    let before_dates = after_maximum.clone().take_while(|&column| !all(column, &is_date));
    let unlocked = header.column(&UNLOCKED).or_else(|| before_dates.clone().find(is_yes_or_no));
    let identifier = header.column(&["identifier", "identificador"]).unwrap_or(0);
    Ok(Places {
        grade,
        maximum: Some(maximum),
        unlocked,
        comment,
        date,
        status: header.column(&STATUS),
        uploaded: [identifier, grade].into_iter().chain(date).chain(comment).collect(),
    })
}

pub(super) fn of_canvas(
    sheet: &Spreadsheet,
    header: &Record,
    asked: Option<usize>,
    title: &str,
) -> Fallible<Places> {
    let grade = asked.map_or_else(|| canvas_column(sheet, header, title), Ok)?;
    // Canvas compares every column with the live grades, so another assignment's could undo newer marks.
    let names_student = |&column: &usize| assignment_title(&header.cells[column]).is_none();
    let mut uploaded: Vec<usize> = (0..grade).take_while(names_student).collect();
    if let Some(section) = header.column(&["section", "seccion"]) {
        uploaded.truncate(section + 1);
    }
    uploaded.push(grade);
    Ok(Places {
        grade,
        maximum: None,
        unlocked: None,
        comment: header.column(&COMMENT),
        date: None,
        status: None,
        uploaded,
    })
}

/// Canvas heads an assignment's column `Title (123)`.
fn assignment_title(cell: &str) -> Option<&str> {
    let (title, id) = cell.trim().strip_suffix(')')?.rsplit_once('(')?;
    id.parse::<u64>().is_ok().then_some(title)
}

/// The column with this heading, or else the one with this title.
pub(super) fn find_assignment(
    sheet: &Spreadsheet,
    header: &Record,
    name: &str,
) -> Fallible<Option<usize>> {
    let is_titled = |&column: &usize| {
        assignment_title(&header.cells[column]).is_some_and(|title| heading(title) == heading(name))
    };
    let titled: Vec<usize> = (0..header.cells.len()).filter(is_titled).collect();
    match header.column(&[&heading(name)]) {
        None if titled.len() > 1 => Err(sheet
            .lacks(&format!("single column called `{name}`"), &header.cells)
            .with_help("give the whole heading with `--worksheet-column`")),
        exact => Ok(exact.or(titled.first().copied())),
    }
}

fn canvas_column(sheet: &Spreadsheet, header: &Record, title: &str) -> Fallible<usize> {
    let assignments: Vec<usize> = (0..header.cells.len())
        .filter(|&column| assignment_title(&header.cells[column]).is_some())
        .collect();
    match (find_assignment(sheet, header, title)?.or(header.column(&GRADE)), &assignments[..]) {
        (Some(column), _) | (None, &[column]) => Ok(column),
        (None, []) => Err(sheet.lacks("grade column", &header.cells)),
        (None, _) => Err(sheet
            .lacks(&format!("grade column called `{title}`"), &header.cells)
            .with_help("pick one with `--worksheet-column`")),
    }
}

pub(super) fn number(cell: &str) -> Option<f64> {
    spreadsheet::number(cell).or_else(|| grouped_number(cell))
}

/// A number such as `1,000.00` or `1.000,00`, whose last mark is the decimal one.
fn grouped_number(cell: &str) -> Option<f64> {
    let (whole, fraction) = cell.rsplit_once(['.', ','])?;
    spreadsheet::number(&format!("{}.{fraction}", whole.replace(['.', ',', ' ', '\u{a0}'], "")))
}
