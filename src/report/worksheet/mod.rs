//! Fills in the grading sheet that the instructor downloaded from Moodle or Canvas. Only grades and
//! comments change, and only where the number is known to be right. Every other cell goes back as
//! it came, and each exception is listed. The file to upload has only what was filled in, since a
//! platform also stores what it is sent unchanged, and not always as it was.

mod columns;
mod comment;
mod exception;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use self::columns::{Places, number};
use self::exception::Exception;
use super::staging::{Out, Staging};
use super::tables::{Dialect, Table};
use crate::course::marks::Results;
use crate::course::marks::total::Grade;
use crate::course::spreadsheet::{Record, Spreadsheet, heading};
use crate::course::submission::people::{self, Pairing, RosterEntry};
use crate::course::submission::roster::{self, Columns};
use crate::course::submission::{Layout, Person};
use crate::course::triage::Reason;
use crate::judge::Verdict;
use crate::messages::{Code, Diagnostic, Fallible, catalogue};
use crate::report::for_student::ForStudent;

/// The whole sheet, and the file to upload.
pub(super) const FILES: [&str; 2] = ["worksheet.csv", "upload.csv"];

pub(crate) struct Worksheet {
    header: Record,
    rows: Vec<Record>,
    places: Places,
    /// For each row. `None` where Canvas gives none, or 0; the total then goes in unscaled.
    maxima: Vec<Option<f64>>,
}

/// The sheet with marks in it, and who needs a second look.
#[derive(Default)]
pub(crate) struct Filled {
    pub records: Vec<Vec<String>>,
    upload: Vec<Vec<String>>,
    /// The heading of the grade column.
    pub column: String,
    pub filled: usize,
    exceptions: BTreeMap<Exception, Vec<String>>,
    pub warnings: Vec<Diagnostic>,
    /// Those whom only the sheet lets Moodle address, each with the name of their work.
    pub recipients: Vec<(RosterEntry, String)>,
}

impl Worksheet {
    /// `column` picks the grade column by its heading; else the assignment's `title` may.
    pub(crate) fn read(path: &Path, column: Option<&str>, title: &str) -> Fallible<Self> {
        let is_moodle = |header: &Record, rows: &[Record]| {
            Columns::of(header, rows).platform() == Some(Layout::Moodle)
        };
        let sheet = Spreadsheet::read_with(path, |row, below| {
            is_moodle(row, below) || row.column(&["id", "identifier", "identificador"]).is_some()
        })?;
        let header = sheet
            .require_header("grade column under a Moodle `Identifier` or Canvas `ID` header")?;
        let find = |name| {
            columns::find_assignment(&sheet, header, name)?
                .ok_or_else(|| sheet.lacks(&format!("column `{name}`"), &header.cells))
        };
        let asked = column.map(find).transpose()?;
        let places = if is_moodle(header, &sheet.rows)
            || header.column(&["identifier", "identificador"]).is_some()
        {
            columns::of_moodle(&sheet, header, asked)?
        } else {
            columns::of_canvas(&sheet, header, asked, title)?
        };
        let is_points = |row: &&Record| {
            row.cells
                .iter()
                .take(2)
                .any(|cell| ["pointspossible", "puntosposibles"].contains(&&*heading(cell)))
        };
        // In another language that row is still the one with no id and a number for the assignment.
        let id = header.column(&["id"]);
        let is_nameless =
            |row: &&Record| row.cell(id).is_empty() && number(row.cell(places.grade)).is_some();
        let points = sheet
            .rows
            .iter()
            .find(is_points)
            .or_else(|| sheet.rows.iter().take(2).find(is_nameless));
        let who = Columns::of(header, &sheet.rows);
        let mut maxima = Vec::new();
        for row in &sheet.rows {
            let refuse = |message: String| {
                Err(sheet.place(Diagnostic::error(Code::Worksheet, message), row))
            };
            if row.cells.iter().skip(header.cells.len()).any(|cell| !cell.trim().is_empty()) {
                return refuse("this row has more cells than the header".to_owned());
            }
            let stated = match places.maximum {
                Some(column) => row.cell(column),
                None => points.map_or("", |row| row.cell(places.grade)),
            };
            let maximum = number(stated).filter(|&maximum| maximum >= 0.0);
            if maximum.is_none()
                && (places.maximum.is_some() || !stated.is_empty())
                && !who.entry(row).ids.is_empty()
            {
                return refuse(format!("the maximum grade `{stated}` is not a number"));
            }
            maxima.push(maximum.filter(|&maximum| maximum > 0.0));
        }
        Ok(Self { header: header.clone(), rows: sheet.rows, places, maxima })
    }

    /// Whom each row is about.
    fn entries(&self, people: &[&Person]) -> Vec<RosterEntry> {
        let mut who = Columns::of(&self.header, &self.rows);
        who.find_teams(&self.rows, people);
        self.rows.iter().map(|row| who.entry(row)).collect()
    }

    fn is_moodle(&self) -> bool {
        self.places.maximum.is_some()
    }

    /// Moodle says who was late in its worksheet, and not in its download. A team is late only if all
    /// its members are, as one may have an extension.
    pub(crate) fn note_lateness(&self, results: &mut Results) {
        if self.is_moodle() && self.places.status.is_none() && results.rules.late_penalty.is_some()
        {
            let warning = Diagnostic::warning(
                Code::Worksheet,
                "the worksheet has no column `Status`, so nobody is taken to be late",
            );
            results.warnings.push(
                warning.with_help("download it in English, or use `adjust` in overrides.csv"),
            );
        }
        let people: Vec<&Person> = results.students.iter().collect();
        let mut is_late: BTreeMap<usize, bool> = BTreeMap::new();
        for (row, pairing) in
            self.rows.iter().zip(people::pair(&self.entries(&people), &people, results.layout))
        {
            if let Some(Pairing { person, .. }) = pairing {
                *is_late.entry(person).or_insert(true) &=
                    columns::says_late(row.cell(self.places.status));
            }
        }
        for (person, is_late) in is_late {
            results.students[person].late |= is_late;
        }
    }

    pub(crate) fn fill(&self, results: &Results) -> Filled {
        let grades: Vec<Grade<'_>> = results.grades().collect();
        let people: Vec<&Person> = results.students.iter().collect();
        let entries = self.entries(&people);
        let has_groups = people::has_canvas_groups(&entries, &people, results.layout);
        let column = self.header.cells[self.places.grade].clone();
        let mut sheet = Filled {
            records: vec![self.header.cells.clone()],
            upload: vec![self.uploaded(&self.header.cells)],
            column,
            ..Filled::default()
        };

        // Such a column is graded complete or incomplete, or by letters, and a number is no grade in it.
        let is_word = |cell: &&str| {
            number(cell).is_none() && !matches!(&*cell.to_uppercase(), "" | "-" | "EX" | "N/A")
        };
        let students = self.rows.iter().zip(&entries).filter(|(_, entry)| !entry.ids.is_empty());
        let word = students.map(|(row, _)| row.cell(self.places.grade)).find(is_word);
        if let Some(word) = word {
            let message = format!(
                "`{}` has grades such as `{word}`, so no number is put in it",
                sheet.column
            );
            sheet.warnings.push(
                Diagnostic::warning(Code::Worksheet, message)
                    .with_help("have the platform show that grade as points"),
            );
        } else if self.maxima.iter().all(Option::is_none) {
            let message = format!(
                "`{}` has no maximum, so the totals go in as they are, not scaled",
                sheet.column
            );
            sheet.warnings.push(Diagnostic::warning(Code::Worksheet, message));
        }

        let mut is_listed = vec![false; grades.len()];
        for (index, pairing) in
            people::pair(&entries, &people, results.layout).into_iter().enumerate()
        {
            let (row, entry) = (&self.rows[index], &entries[index]);
            let mut cells = row.cells.clone();
            cells.resize(self.header.cells.len(), String::new());
            if let Some(Pairing { person, is_team }) = pairing {
                let grade = &grades[person];
                is_listed[person] = true;
                if !is_team && grade.person.moodle_folder.is_none() {
                    sheet.recipients.push((entry.clone(), grade.student.to_owned()));
                }
                if !is_team && people::are_unlike(entry, grade.person) {
                    sheet
                        .list(Exception::Unlike, format!("{} as {}", entry.label(), grade.student));
                }
                // A group's grade goes to all its members, and a zero for one of them would undo it.
                let may_be_in_group = has_groups
                    && grade
                        .rows
                        .iter()
                        .all(|row| row.verdict() == Verdict::Missing && row.by_hand.is_none());
                let obstacle = word
                    .map(|_| Exception::InWords)
                    .or(may_be_in_group.then_some(Exception::MayHaveAlias));
                match obstacle.or_else(|| self.obstacle(row, grade)) {
                    Some(exception) => sheet.list(exception, entry.label()),
                    None => {
                        self.mark(&mut cells, self.maxima[index], entry, grade, results, &mut sheet)
                    }
                }
            } else if !roster::is_nobody(entry) && !entry.ids.is_empty() {
                sheet.list(Exception::OnlyInSheet, entry.label());
            }
            sheet.records.push(cells);
        }
        for (grade, _) in grades.iter().zip(is_listed).filter(|(_, is_listed)| !is_listed) {
            sheet.list(Exception::OnlyInSubmissions, grade.student.to_owned());
        }
        sheet
    }

    /// Why a student's total must not go into their row.
    fn obstacle(&self, row: &Record, grade: &Grade<'_>) -> Option<Exception> {
        let old = row.cell(self.places.grade);
        let is_absent =
            grade.rows.iter().all(|row| row.verdict() == Verdict::Missing && row.by_hand.is_none());
        let has = |reason| {
            grade
                .rows
                .iter()
                .flat_map(|row| &row.flags.doubts)
                .any(|doubt| doubt.reason() == reason)
        };
        if old.eq_ignore_ascii_case("EX") || (is_absent && !matches!(old, "" | "-")) {
            Some(Exception::Kept)
        } else if columns::says_no(row.cell(self.places.unlocked)) {
            Some(Exception::Locked)
        } else if grade.total.is_none() {
            Some(Exception::Undecided)
        } else if has(Reason::WorkGone) {
            Some(Exception::WorkGone)
        } else if has(Reason::Stale) {
            Some(Exception::Stale)
        } else {
            has(Reason::SamePerson).then_some(Exception::MayHaveAlias)
        }
    }

    fn mark(
        &self,
        cells: &mut [String],
        maximum: Option<f64>,
        who: &RosterEntry,
        grade: &Grade<'_>,
        results: &Results,
        sheet: &mut Filled,
    ) {
        let mut new = scaled(grade.so_far, grade.max_score, maximum);
        if let Some(maximum) = maximum
            && new > maximum
            && self.is_moodle()
        {
            sheet.list(Exception::Capped, format!("{}, who has {new}", who.label()));
            new = maximum;
        }
        let old = std::mem::replace(&mut cells[self.places.grade], new.to_string());
        let is_dated =
            self.places.date.is_some_and(|column| !matches!(cells[column].trim(), "" | "-"));
        if is_dated && !columns::is_in_english(&self.header) {
            sheet.list(Exception::Dated, who.label());
        }
        if is_dated && new == 0.0 && number(&old).is_none() {
            sheet.list(Exception::ZeroBesideComment, who.label());
        }
        if number(&old).is_some_and(|old| old != new) {
            sheet.list(Exception::Replaced, format!("{}, grade {}", who.label(), old.trim()));
        }
        if let Some(column) = self.places.comment {
            let old = std::mem::replace(
                &mut cells[column],
                comment::comment(&ForStudent::new(results, grade)),
            );
            if !old.trim().is_empty()
                && !old.starts_with(catalogue::heading_total().get(results.language))
            {
                sheet.list(Exception::Replaced, format!("{}, comment", who.label()));
            }
        }
        if grade.review {
            sheet.list(Exception::Flagged, who.label());
        }
        sheet.filled += 1;
        sheet.upload.push(self.uploaded(cells));
    }

    fn uploaded(&self, cells: &[String]) -> Vec<String> {
        self.places.uploaded.iter().map(|&column| cells[column].clone()).collect()
    }
}

impl Filled {
    fn list(&mut self, exception: Exception, who: String) {
        self.exceptions.entry(exception).or_default().push(who);
    }

    /// A line for each exception, with all the names.
    pub(crate) fn lines(&self) -> impl Iterator<Item = String> {
        self.exceptions
            .iter()
            .map(|(exception, names)| format!("{}: {}", exception.words(), names.join("; ")))
    }

    pub(super) fn lists(&self) -> impl Iterator<Item = Diagnostic> {
        self.lines().map(|line| {
            Diagnostic::warning(Code::Worksheet, format_args!("in the gradebook, {line}"))
        })
    }

    pub(super) fn write(&self, staging: &Staging) -> Fallible<()> {
        staging.add(FILES[0], |out| write(&self.records, out))?;
        staging.add(FILES[1], |out| write(&self.upload, out))
    }
}

/// UTF-8 with commas, which is what both platforms expect unless told otherwise.
fn write(records: &[Vec<String>], out: &mut Out) -> io::Result<()> {
    let mut table = Table::new(out, Dialect::Excel)?;
    for record in records {
        record.iter().try_for_each(|cell| table.raw(cell).map(drop))?;
        table.end()?;
    }
    table.finish()
}

/// To two decimals, but full marks are just the maximum, and nothing less is rounded to more.
fn scaled(total: f64, out_of: f64, maximum: Option<f64>) -> f64 {
    let Some(maximum) = maximum else { return total };
    if out_of <= 0.0 {
        return total;
    }
    let exact = maximum * (total / out_of);
    let rounded = (exact * 100.0).round() / 100.0;
    match total.total_cmp(&out_of) {
        Ordering::Less => rounded.min(maximum),
        Ordering::Equal => maximum,
        Ordering::Greater => rounded.max(maximum),
    }
}
