//! A list of the class, which adds those who handed in nothing.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::groups::FEWEST_DIGITS_OF_AN_ID;
use super::people::{self, RosterEntry};
use super::{Class, Layout, Person, Student};
use crate::course::spreadsheet::{Record, Spreadsheet, heading, unguard};
use crate::messages::{Code, Diagnostic, Fallible};

const FULL_NAME: [&str; 13] = [
    "fullname",
    "nombrecompleto",
    "nomcomplet",
    "student",
    "studentname",
    "name",
    "alumno",
    "estudiante",
    "apellidosynombre",
    "nombreyapellidos",
    "apellidosnombre",
    "nombreapellidos",
    "nombre",
];
const GIVEN_NAME: [&str; 4] = ["firstname", "givenname", "nombre", "nom"];
const SURNAME: [&str; 6] =
    ["lastname", "surname", "familyname", "apellidos", "apellido", "cognoms"];
const PARTICIPANT: [&str; 2] = ["identifier", "identificador"];
const TEAM: [&str; 3] = ["group", "grupo", "grup"];
const CANVAS: [&str; 3] = ["section", "seccion", "sisuserid"];
const IDS: [&str; 16] = [
    "lmsid",
    "id",
    "sid",
    "studentid",
    "userid",
    "username",
    "nombredeusuario",
    "usuario",
    "login",
    "githubusername",
    "sisloginid",
    "sisuserid",
    "idnumber",
    "numerodeid",
    "email",
    "emailaddress",
];

/// An identifier, a status, a grade, its maximum and a date.
const FEWEST_MOODLE_COLUMNS: usize = 5;

/// The columns of a sheet that say who a row is about.
pub(crate) struct Columns {
    names: Vec<usize>,
    participant: Option<usize>,
    ids: Vec<usize>,
    team: Option<usize>,
    platform: Option<Layout>,
}

impl Columns {
    /// Where the `rows` show a Moodle worksheet, its columns are found in any language.
    pub(crate) fn of(header: &Record, rows: &[Record]) -> Self {
        let mut columns = Self::by_headings(header);
        if columns.platform != Some(Layout::Canvas) && is_moodle_worksheet(header, rows) {
            (columns.participant, columns.platform) = (Some(0), Some(Layout::Moodle));
            columns.ids.retain(|&column| column != 0);
            columns.team = header.column(&TEAM);
            // Under blind marking the second column is the status, which many share.
            let seconds: FxHashSet<&str> = rows.iter().map(|row| row.cell(1)).collect();
            if columns.names.is_empty() && 2 * seconds.len() > rows.len() {
                columns.names = vec![1];
            }
        } else if columns.platform == Some(Layout::Moodle) {
            columns.platform = None;
        }
        columns
    }

    /// Where no heading is known for it, the column of teams is the one with most of their names.
    pub(crate) fn find_teams(&mut self, rows: &[Record], people: &[&Person]) {
        if self.platform != Some(Layout::Moodle) || self.team.is_some() {
            return;
        }
        let names: FxHashSet<String> =
            people.iter().map(|person| heading(person.given_name())).collect();
        let count = |&column: &usize| {
            rows.iter().filter(|row| names.contains(&heading(row.cell(column)))).count()
        };
        let width = rows.first().map_or(0, |row| row.cells.len());
        let fullest = (1..width).rev().max_by_key(count);
        self.team = fullest.filter(|column| count(column) > 0 && !self.names.contains(column));
    }

    fn by_headings(header: &Record) -> Self {
        let names = match (
            header.column(&GIVEN_NAME),
            header.column(&SURNAME),
            header.column(&FULL_NAME[..3]),
        ) {
            (Some(given), Some(surname), None) => vec![given, surname],
            _ => Vec::from_iter(header.column(&FULL_NAME)),
        };
        let participant = header.column(&PARTICIPANT);
        let is_canvas = header.column(&["id"]).and(header.column(&CANVAS)).is_some();
        Self {
            names,
            participant,
            team: participant.and(header.column(&TEAM)),
            platform: participant.map(|_| Layout::Moodle).or(is_canvas.then_some(Layout::Canvas)),
            ids: IDS.iter().filter_map(|id| header.column(&[id])).collect(),
        }
    }

    pub(crate) fn platform(&self) -> Option<Layout> {
        self.platform
    }

    fn name_somebody(&self) -> bool {
        !self.names.is_empty() || self.participant.is_some() || !self.ids.is_empty()
    }

    pub(crate) fn entry(&self, row: &Record) -> RosterEntry {
        let participant = row.cell(self.participant);
        let is_moodle_s = self.platform == Some(Layout::Moodle);
        let participant = if is_moodle_s { split_identifier(participant).1 } else { participant };
        let ids = [participant]
            .into_iter()
            .chain(self.ids.iter().map(|&column| unguard(row.cell(column))));
        let name = self
            .names
            .iter()
            .map(|&column| unguard(row.cell(column)))
            .collect::<Vec<_>>()
            .join(" ");
        RosterEntry {
            name: name.trim().to_owned(),
            platform: self.platform,
            team: row.cell(self.team).to_owned(),
            ids: ids
                .filter(|id| !id.is_empty())
                .map(|id| id.strip_suffix(".0").unwrap_or(id).to_owned())
                .collect(),
        }
    }
}

/// Moodle's translated word for a participant, and the number after it.
fn split_identifier(cell: &str) -> (&str, &str) {
    cell.split_at(cell.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// Whether a cell is a word and a number, as `Participant 12` is, and not `s12`.
fn is_identifier(cell: &str) -> bool {
    let (word, number) = split_identifier(cell);
    let is_long = word.trim().len() > "student".len() || !word.is_ascii();
    is_long
        && !number.is_empty()
        && !word.contains(|c: char| c.is_ascii_digit())
        && !word.ends_with(['-', '_'])
}

fn is_moodle_worksheet(header: &Record, rows: &[Record]) -> bool {
    let word = |row| split_identifier(Record::cell(row, 0)).0;
    let is_known = header.column(&PARTICIPANT) == Some(0);
    (is_known || header.cells.len() >= FEWEST_MOODLE_COLUMNS)
        && rows.first().map_or(is_known, |first| {
            rows.iter().all(|row| is_identifier(row.cell(0)) && word(row) == word(first))
        })
}

/// Canvas's row of maximum marks, and its test student.
pub(crate) fn is_nobody(entry: &RosterEntry) -> bool {
    (entry.name.is_empty() && entry.ids.is_empty())
        || ["pointspossible", "puntosposibles", "studenttest", "teststudent"]
            .contains(&heading(&entry.name).as_str())
}

/// A sheet with a header, or else a bare list of names.
fn read(path: &Path, people: &[&Person]) -> Fallible<Vec<RosterEntry>> {
    let sheet = Spreadsheet::read_with(path, |row, below| Columns::of(row, below).name_somebody())?;
    let entries: Vec<RosterEntry> = match &sheet.header {
        Ok(header) => {
            let mut columns = Columns::of(header, &sheet.rows);
            columns.find_teams(&sheet.rows, people);
            sheet
                .rows
                .iter()
                .map(|row| columns.entry(row))
                .filter(|entry| !is_nobody(entry))
                .collect()
        }
        Err(headings) => {
            // One comma is that of `López, Ana`.
            let is_name = |row: &Record| {
                row.cells.len() == 1
                    || (sheet.delimiter == b','
                        && row.cells.len() == 2
                        && row.cells[1].starts_with(' '))
            };
            if !sheet.rows.iter().all(is_name) {
                return Err(sheet.lacks("column called `name`, `student` or `id`", headings));
            }
            let names = sheet.rows.iter().map(|row| row.cells.join(",").trim().to_owned());
            names.map(|name| RosterEntry { name, ..RosterEntry::default() }).collect()
        }
    };
    if entries.is_empty() {
        return Err(Diagnostic::error(Code::Roster, "the roster names nobody").in_file(&sheet.file));
    }
    Ok(entries)
}

/// The names and ids that a roster has, by which a folder is known to be a person's.
#[derive(Default)]
pub(crate) struct Listed(FxHashSet<String>);

impl Listed {
    pub(crate) fn read(path: &Path) -> Fallible<Self> {
        let entries = read(path, &[])?;
        let names = entries.iter().flat_map(|entry| entry.ids.iter().chain([&entry.name]));
        // A short number is as likely an exercise's folder as anybody's id.
        let is_telling = |name: &&String| {
            name.len() >= FEWEST_DIGITS_OF_AN_ID || name.contains(char::is_alphabetic)
        };
        Ok(Self(names.filter(is_telling).map(|name| people::sorted_words(name)).collect()))
    }

    pub(super) fn has(&self, name: &str) -> bool {
        !self.0.is_empty() && self.0.contains(&people::sorted_words(name))
    }
}

impl Class {
    pub(crate) fn add_roster(&mut self, path: &Path) -> Fallible<()> {
        let people: Vec<&Person> = self.students.iter().map(|student| &student.person).collect();
        let (mut seen, mut entries) = (FxHashSet::default(), read(path, &people)?);
        let repeats: Vec<RosterEntry> =
            entries.extract_if(.., |entry| !seen.insert(entry.label())).collect();
        // A roster's ids may be of another kind, or from another of Moodle's assignments.
        let has_teams = entries.iter().any(|entry| !entry.team.is_empty());
        let has_groups = people::has_canvas_groups(&entries, &people, self.layout)
            && entries.iter().all(|entry| entry.platform == Some(Layout::Canvas));
        let are_its_ids = self.layout.numbers_people()
            && (has_teams || has_groups || people::share_ids(&entries, &people));
        entries.iter_mut().for_each(|entry| entry.platform = are_its_ids.then_some(self.layout));
        let paired = people::pair(&entries, &people, self.layout);
        let listed: FxHashSet<usize> =
            paired.iter().flatten().map(|pairing| pairing.person).collect();
        let unlisted = people.iter().enumerate().filter(|(index, _)| !listed.contains(index));
        let unlisted: Vec<String> = unlisted.map(|(_, person)| person.name.clone()).collect();

        let keeps_ids = are_its_ids || !self.layout.numbers_people();
        let taken: FxHashSet<String> =
            people.iter().filter_map(|person| person.lms_id.clone()).collect();
        listed.iter().for_each(|&index| self.students[index].is_listed = true);
        // An absent student may be somebody unlisted, or a member of a group that has handed in.
        let may_have_alias = has_groups || !unlisted.is_empty();
        for (entry, _) in entries.iter().zip(paired).filter(|(_, pairing)| pairing.is_none()) {
            let id = entry.ids.first().map(String::as_str);
            let name = if entry.name.is_empty() { id.unwrap_or_default() } else { &entry.name };
            let person = Person::new(name, id.filter(|id| keeps_ids && !taken.contains(*id)));
            self.students.push(Student {
                person,
                is_listed: true,
                is_absent: true,
                may_have_alias,
                ..Student::default()
            });
        }
        self.settle_names();

        let repeats = repeats.iter().map(RosterEntry::label).collect();
        for (what, names) in [
            ("handed in, but matched with no one row of the roster", unlisted),
            ("on the roster more than once, and taken for one person", repeats),
        ] {
            let warning =
                || Diagnostic::warning(Code::Roster, format_args!("{what}: {}", names.join(", ")));
            self.warnings.extend((!names.is_empty()).then(warning));
        }
        Ok(())
    }
}
