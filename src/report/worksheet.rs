//! Fills in the grading sheet that the instructor downloaded from Moodle or Canvas. Only grades
//! and comments change; every other cell goes back as it came.

use std::io;
use std::path::Path;

use html_escape::encode_text;

use super::staging::Out;
use super::tables::{Dialect, Table};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::judge::Verdict;
use crate::results::Results;
use crate::results::tally::Grade;
use crate::say;
use crate::sheet::{self, Record, Sheet, heading};
use crate::submission::people::{self, Mention};
use crate::submission::roster::{self, Columns, PARTICIPANT};
use crate::text::{Locale, sentence};

pub(crate) const FILE_NAME: &str = "worksheet.csv";

const GRADE: [&str; 3] = ["grade", "calificacion", "qualificacio"];
const MAXIMUM: [&str; 3] = ["maximumgrade", "calificacionmaxima", "qualificaciomaxima"];
const COMMENT: [&str; 3] =
    ["feedbackcomments", "comentariosderetroalimentacion", "comentarisderetroaccio"];
const TEAM: [&str; 3] = ["group", "grupo", "grup"];

pub(crate) struct Worksheet {
    header: Vec<String>,
    rows: Vec<Line>,
    grade: usize,
    comment: Option<usize>,
}

struct Line {
    cells: Vec<String>,
    who: Mention,
    team: String,
    /// `None` where Canvas gives none; the total then goes in unscaled.
    maximum: Option<f64>,
}

/// The sheet with marks in it, and who needs a second look.
#[derive(Default)]
pub(crate) struct Filled {
    records: Vec<Vec<String>>,
    pub filled: usize,
    pub left_blank: Vec<String>,
    pub flagged: Vec<String>,
    pub only_in_sheet: Vec<String>,
    pub only_in_submissions: Vec<String>,
    /// Joined by id, though the names have nothing in common.
    pub unlike: Vec<String>,
    /// Each member of a team, with the team's name.
    pub members: Vec<(Mention, String)>,
}

impl Worksheet {
    /// `column` picks the grade column by its heading; else the assignment's `title` may.
    pub(crate) fn read(path: &Path, column: Option<&str>, title: &str) -> Fallible<Self> {
        let sheet =
            Sheet::read(path, |row| row.column(&PARTICIPANT).or(row.column(&["id"])).is_some())?;
        let header = sheet
            .require_header("grade column under a Moodle `Identifier` or Canvas `ID` header")?;
        let (who, is_moodle) = (Columns::of(header), header.column(&PARTICIPANT).is_some());
        let grade = match column {
            Some(name) => find_assignment(header, name)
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
                |message: String| sheet.place(Diagnostic::error("worksheet", message), row);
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
            let maximum = sheet::number(stated).filter(|&maximum| maximum >= 0.0);
            if maximum.is_none() && (is_moodle || !stated.is_empty()) && !who.ids.is_empty() {
                return Err(refuse(format!("the maximum grade `{stated}` is not a number")));
            }
            Ok(Line {
                cells,
                who,
                team: row.cell(header.column(&TEAM).filter(|_| is_moodle)).to_owned(),
                maximum,
            })
        };
        let rows = sheet.rows.iter().map(line).collect::<Fallible<_>>()?;
        Ok(Self { header: header.cells.clone(), rows, grade, comment: header.column(&COMMENT) })
    }

    pub(crate) fn fill(&self, results: &Results) -> Filled {
        let grades: Vec<Grade<'_>> = results.grades().collect();
        // A team's number is not a participant's, and could be mistaken for one.
        let team_of = |line: &Line| {
            grades
                .iter()
                .position(|g| !line.team.is_empty() && heading(g.student) == heading(&line.team))
        };
        let teams: Vec<Option<usize>> = self.rows.iter().map(team_of).collect();
        let alone: Vec<usize> =
            (0..grades.len()).filter(|&index| !teams.contains(&Some(index))).collect();
        let mentions: Vec<Mention> = self.rows.iter().map(|line| line.who.clone()).collect();
        let paired = people::pair(
            &mentions,
            &alone.iter().map(|&index| grades[index].person).collect::<Vec<_>>(),
        );

        let mut sheet = Filled { records: vec![self.header.clone()], ..Filled::default() };
        let mut is_listed = vec![false; grades.len()];
        for ((line, team), person) in self.rows.iter().zip(teams).zip(paired) {
            let mut cells = line.cells.clone();
            let name = [&line.who.name]
                .into_iter()
                .chain(&line.who.ids)
                .find(|name| !name.is_empty())
                .cloned()
                .unwrap_or_default();
            match team.or(person.map(|index| alone[index])) {
                None => sheet.only_in_sheet.extend((!roster::is_nobody(&line.who)).then_some(name)),
                Some(index) => {
                    let grade = &grades[index];
                    is_listed[index] = true;
                    if team.is_some() {
                        sheet.members.push((line.who.clone(), grade.student.to_owned()));
                    } else if results.layout == crate::submission::Layout::Moodle
                        && people::are_unlike(&line.who.name, grade.student)
                    {
                        sheet.unlike.push(format!("{name} as {}", grade.student));
                    }
                    sheet
                        .flagged
                        .extend((grade.review && grade.total.is_some()).then(|| name.clone()));
                    match grade.total {
                        None => sheet.left_blank.push(name),
                        Some(total) => {
                            cells[self.grade] = scaled(total, grade.max_score, line.maximum);
                            self.comment.inspect(|&column| {
                                cells[column] = comment(grade, results.language)
                            });
                            sheet.filled += 1;
                        }
                    }
                }
            }
            sheet.records.push(cells);
        }
        sheet.only_in_submissions = grades
            .iter()
            .zip(is_listed)
            .filter(|(_, is_listed)| !is_listed)
            .map(|(g, _)| g.student.to_owned())
            .collect();
        sheet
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

fn find_assignment(header: &Record, name: &str) -> Option<usize> {
    let by_title = || {
        header.cells.iter().position(|cell| {
            assignment_title(cell).is_some_and(|title| heading(title) == heading(name))
        })
    };
    header.column(&[&heading(name)]).or_else(by_title)
}

fn canvas_column(sheet: &Sheet, header: &Record, title: &str) -> Fallible<usize> {
    let assignments: Vec<usize> = (0..header.cells.len())
        .filter(|&column| assignment_title(&header.cells[column]).is_some())
        .collect();
    match (find_assignment(header, title).or(header.column(&GRADE)), &assignments[..]) {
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
        say::heading_total().get(locale),
        grade.total.unwrap_or(0.0),
        grade.max_score
    );
    let lines = grade
        .rows
        .iter()
        .filter(|row| row.verdict != Verdict::Correct || row.by_hand.is_some())
        .map(|row| {
            let told = row.feedback.first().filter(|_| row.verdict != Verdict::Missing).cloned();
            let by_hand = row.by_hand.as_ref().map(|_| sentence(say::set_by_hand().get(locale)));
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
