//! Fills in the grading sheet that the instructor downloaded from Moodle or Canvas. Only grades
//! and comments change; every other cell goes back as it came.

use std::io;
use std::path::Path;

use html_escape::encode_text;

use super::staging::Out;
use super::tables::{Dialect, Table};
use crate::base::strings::sentence;
use crate::course::marks::Results;
use crate::course::marks::tally::Grade;
use crate::course::spreadsheet::{self, Record, Spreadsheet, heading};
use crate::course::submission::people::{self, Pairing, RosterEntry};
use crate::course::submission::roster::{self, Columns, PARTICIPANT};
use crate::judge::Verdict;
use crate::messages::{Code, Diagnostic, Fallible, Locale, catalogue};

pub(crate) const FILE_NAME: &str = "worksheet.csv";

const GRADE: [&str; 3] = ["grade", "calificacion", "qualificacio"];
const MAXIMUM: [&str; 3] = ["maximumgrade", "calificacionmaxima", "qualificaciomaxima"];
const COMMENT: [&str; 3] =
    ["feedbackcomments", "comentariosderetroalimentacion", "comentarisderetroaccio"];

pub(crate) struct Worksheet {
    header: Vec<String>,
    rows: Vec<Line>,
    grade: usize,
    comment: Option<usize>,
}

struct Line {
    cells: Vec<String>,
    who: RosterEntry,
    /// `None` where Canvas gives none; the total then goes in unscaled.
    maximum: Option<f64>,
}

/// The sheet with marks in it, and who needs a second look.
#[derive(Default)]
pub(crate) struct Filled {
    records: Vec<Vec<String>>,
    /// The heading of the grade column.
    pub column: String,
    pub filled: usize,
    pub left_blank: Vec<String>,
    pub flagged: Vec<String>,
    pub only_in_sheet: Vec<String>,
    pub only_in_submissions: Vec<String>,
    /// Joined by id, though the names have nothing in common.
    pub unlike: Vec<String>,
    /// Excused, or with a grade that no work of theirs accounts for.
    pub kept: Vec<String>,
    /// Those whose grade or comment was something else.
    pub replaced: Vec<String>,
    /// Those whom only the sheet lets Moodle address, each with the name of their work.
    pub recipients: Vec<(RosterEntry, String)>,
}

impl Worksheet {
    /// `column` picks the grade column by its heading; else the assignment's `title` may.
    pub(crate) fn read(path: &Path, column: Option<&str>, title: &str) -> Fallible<Self> {
        let sheet = Spreadsheet::read(path, |row| {
            row.column(&PARTICIPANT).or(row.column(&["id"])).is_some()
        })?;
        let header = sheet
            .require_header("grade column under a Moodle `Identifier` or Canvas `ID` header")?;
        let (who, is_moodle) = (Columns::of(header), header.column(&PARTICIPANT).is_some());
        let grade = match column {
            Some(name) => find_assignment(&sheet, header, name)?
                .ok_or_else(|| sheet.lacks(&format!("column `{name}`"), &header.cells))?,
            None if is_moodle => {
                header.column(&GRADE).ok_or_else(|| sheet.lacks("grade column", &header.cells))?
            }
            None => canvas_column(&sheet, header, title)?,
        };
        let maximum = header.column(&MAXIMUM);
        if is_moodle && maximum.is_none() {
            return Err(
                sheet.lacks("maximum grade column, which a scale cannot replace", &header.cells)
            );
        }
        let is_points = |row: &&Record| {
            row.cells
                .iter()
                .take(2)
                .any(|cell| ["pointspossible", "puntosposibles"].contains(&&*heading(cell)))
        };
        let points = sheet.rows.iter().find(is_points);
        let line = |row: &Record| {
            let refuse =
                |message: String| sheet.place(Diagnostic::error(Code::Worksheet, message), row);
            let (cells, extra) = row.cells.split_at(row.cells.len().min(header.cells.len()));
            if extra.iter().any(|cell| !cell.trim().is_empty()) {
                return Err(refuse("this row has more cells than the header".to_owned()));
            }
            let mut cells = cells.to_vec();
            cells.resize(header.cells.len(), String::new());
            let (who, stated) = (
                who.mention(row),
                if is_moodle {
                    row.cell(maximum)
                } else {
                    points.map_or("", |row| row.cell(grade))
                },
            );
            let maximum = spreadsheet::number(stated)
                .or_else(|| grouped_number(stated))
                .filter(|&maximum| maximum >= 0.0);
            if maximum.is_none() && (is_moodle || !stated.is_empty()) && !who.ids.is_empty() {
                return Err(refuse(format!("the maximum grade `{stated}` is not a number")));
            }
            Ok(Line { cells, who, maximum })
        };
        let rows = sheet.rows.iter().map(line).collect::<Fallible<_>>()?;
        Ok(Self { header: header.cells.clone(), rows, grade, comment: header.column(&COMMENT) })
    }

    pub(crate) fn fill(&self, results: &Results) -> Filled {
        let grades: Vec<Grade<'_>> = results.grades().collect();
        let mentions: Vec<RosterEntry> = self.rows.iter().map(|line| line.who.clone()).collect();
        let paired = people::pair(&mentions, &Vec::from_iter(&results.students), results.layout);
        let (records, column) = (vec![self.header.clone()], self.header[self.grade].clone());
        let mut sheet = Filled { records, column, ..Filled::default() };
        let mut is_listed = vec![false; grades.len()];
        for (line, pairing) in self.rows.iter().zip(paired) {
            let (mut cells, name) = (line.cells.clone(), line.who.label());
            if let Some(Pairing { person, is_team }) = pairing {
                let grade = &grades[person];
                is_listed[person] = true;
                if is_team || grade.person.moodle_folder.is_none() {
                    sheet.recipients.push((line.who.clone(), grade.student.to_owned()));
                }
                if !is_team && people::are_unlike(&line.who, grade.person) {
                    sheet.unlike.push(format!("{name} as {}", grade.student));
                }
                self.mark(line, grade, results.language, &mut cells, &mut sheet);
            } else if !roster::is_nobody(&line.who) {
                sheet.only_in_sheet.push(name);
            }
            sheet.records.push(cells);
        }
        let unlisted = grades.iter().zip(is_listed).filter(|(_, is_listed)| !is_listed);
        sheet.only_in_submissions = unlisted.map(|(grade, _)| grade.student.to_owned()).collect();
        sheet
    }

    /// Puts a student's grade and comment into the `cells` of their line, where that is safe.
    fn mark(
        &self,
        line: &Line,
        grade: &Grade<'_>,
        locale: Locale,
        cells: &mut [String],
        sheet: &mut Filled,
    ) {
        let (name, old) = (line.who.label(), line.cells[self.grade].trim());
        let is_absent =
            grade.rows.iter().all(|row| row.verdict == Verdict::Missing && row.by_hand.is_none());
        let is_graded = !matches!(old, "" | "-");
        if old.eq_ignore_ascii_case("EX") || (is_absent && is_graded) {
            return sheet.kept.push(name);
        }
        let Some(total) = grade.total else { return sheet.left_blank.push(name) };
        cells[self.grade] = scaled(total, grade.max_score, line.maximum);
        if is_graded && spreadsheet::number(old) != spreadsheet::number(&cells[self.grade]) {
            sheet.replaced.push(format!("{name}, grade {old}"));
        }
        if let Some(column) = self.comment {
            let old = std::mem::replace(&mut cells[column], comment(grade, locale));
            let is_ours =
                old.trim().is_empty() || old.starts_with(catalogue::heading_total().get(locale));
            sheet.replaced.extend((!is_ours).then(|| format!("{name}, comment")));
        }
        sheet.flagged.extend(grade.review.then_some(name));
        sheet.filled += 1;
    }
}

impl Filled {
    /// UTF-8 with commas, which is what both platforms expect unless told otherwise.
    pub(super) fn write(&self, out: &mut Out) -> io::Result<()> {
        let mut table = Table::new(out, Dialect::Excel)?;
        for record in &self.records {
            record.iter().try_for_each(|cell| table.raw(cell).map(drop))?;
            table.end()?;
        }
        table.finish()
    }
}

/// Canvas heads an assignment's column `Title (123)`.
fn assignment_title(cell: &str) -> Option<&str> {
    let (title, id) = cell.trim().strip_suffix(')')?.rsplit_once('(')?;
    id.parse::<u64>().is_ok().then_some(title)
}

/// The column with this heading, or else the one with this title.
fn find_assignment(sheet: &Spreadsheet, header: &Record, name: &str) -> Fallible<Option<usize>> {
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

/// A number such as `1,000.00` or `1.000,00`, whose last mark is the decimal one.
fn grouped_number(cell: &str) -> Option<f64> {
    let (whole, fraction) = cell.rsplit_once(['.', ','])?;
    spreadsheet::number(&format!("{}.{fraction}", whole.replace(['.', ',', ' ', '\u{a0}'], "")))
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

/// With a decimal point, which Moodle reads in every language. It skips a grade above the maximum.
fn scaled(total: f64, out_of: f64, maximum: Option<f64>) -> String {
    let grade =
        maximum.map_or(
            total,
            |maximum| if out_of > 0.0 { maximum * (total / out_of).min(1.0) } else { 0.0 },
        );
    ((grade * 100.0).round() / 100.0).min(maximum.unwrap_or(f64::MAX)).to_string()
}

/// Moodle stores a comment as HTML, takes a backslash for an escape, and guards a cell that does
/// not begin with a letter.
fn comment(grade: &Grade<'_>, locale: Locale) -> String {
    let total = format!(
        "{}: {}/{}.",
        catalogue::heading_total().get(locale),
        grade.total.unwrap_or(0.0),
        grade.max_score
    );
    let lines = grade
        .rows
        .iter()
        .filter(|row| row.verdict != Verdict::Correct || row.by_hand.is_some())
        .map(|row| {
            let told = row.feedback.first().filter(|_| row.verdict != Verdict::Missing).cloned();
            let by_hand =
                row.by_hand.as_ref().map(|_| sentence(catalogue::set_by_hand().get(locale)));
            let label = format!("{}: {}.", row.exercise, row.verdict.label().get(locale));
            [label].into_iter().chain(told).chain(by_hand).collect::<Vec<_>>().join(" ")
        });
    [total]
        .into_iter()
        .chain(lines)
        .map(|line| encode_text(&line).replace('\\', "&#92;"))
        .collect::<Vec<_>>()
        .join("<br>")
}
