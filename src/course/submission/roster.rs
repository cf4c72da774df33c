//! A list of the class, which adds those who handed in nothing.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::people::{self, RosterEntry};
use super::{Class, Layout, Person, Presence, Student};
use crate::course::spreadsheet::{Record, Spreadsheet, heading, unguard};
use crate::messages::{Code, Diagnostic, Fallible, Text};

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
pub(crate) const PARTICIPANT: [&str; 2] = ["identifier", "identificador"];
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

/// The columns of a sheet that say who a row is about.
pub(crate) struct Columns {
    names: Vec<usize>,
    participant: Option<usize>,
    ids: Vec<usize>,
    team: Option<usize>,
    platform: Option<Layout>,
}

impl Columns {
    pub(crate) fn of(header: &Record) -> Self {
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

    pub(crate) fn name_somebody(&self) -> bool {
        !self.names.is_empty() || self.participant.is_some() || !self.ids.is_empty()
    }

    pub(crate) fn mention(&self, row: &Record) -> RosterEntry {
        // Moodle puts a translated word before the number.
        let participant = row.cell(self.participant);
        let number =
            &participant[participant.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        let is_moodle_s = heading(participant).starts_with("part");
        let participant = if is_moodle_s { number } else { participant };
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
            platform: self.platform.filter(|_| is_moodle_s || self.participant.is_none()),
            team: row.cell(self.team).to_owned(),
            ids: ids
                .filter(|id| !id.is_empty())
                .map(|id| id.strip_suffix(".0").unwrap_or(id).to_owned())
                .collect(),
        }
    }
}

/// Canvas's row of maximum marks, and its test student.
pub(crate) fn is_nobody(mention: &RosterEntry) -> bool {
    (mention.name.is_empty() && mention.ids.is_empty())
        || ["pointspossible", "puntosposibles", "studenttest", "teststudent"]
            .contains(&heading(&mention.name).as_str())
}

/// A sheet with a header, or else a bare list of names.
fn read(path: &Path) -> Fallible<Vec<RosterEntry>> {
    let sheet = Spreadsheet::read(path, |row| Columns::of(row).name_somebody())?;
    let mentions: Vec<RosterEntry> = match &sheet.header {
        Ok(header) => {
            let columns = Columns::of(header);
            sheet
                .rows
                .iter()
                .map(|row| columns.mention(row))
                .filter(|mention| !is_nobody(mention))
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
    if mentions.is_empty() {
        return Err(Diagnostic::error(Code::Roster, "the roster names nobody").in_file(&sheet.file));
    }
    Ok(mentions)
}

impl Class {
    pub(crate) fn add_roster(&mut self, path: &Path) -> Fallible<()> {
        let (mut seen, mut mentions) = (FxHashSet::default(), read(path)?);
        let repeats: Vec<RosterEntry> =
            mentions.extract_if(.., |mention| !seen.insert(mention.label())).collect();
        let people: Vec<&Person> = self.students.iter().map(|student| &student.person).collect();
        // A roster's ids may be of another kind, or from another of Moodle's assignments.
        let has_teams = mentions.iter().any(|mention| !mention.team.is_empty());
        let are_its_ids =
            self.layout.numbers_people() && (has_teams || people::share_ids(&mentions, &people));
        mentions
            .iter_mut()
            .for_each(|mention| mention.platform = are_its_ids.then_some(self.layout));
        let paired = people::pair(&mentions, &people, self.layout);
        let listed: FxHashSet<usize> =
            paired.iter().flatten().map(|pairing| pairing.person).collect();
        let unlisted = people.iter().enumerate().filter(|(index, _)| !listed.contains(index));
        let unlisted: Vec<String> = unlisted.map(|(_, person)| person.name.clone()).collect();

        let keeps_ids = are_its_ids || !self.layout.numbers_people();
        let taken: FxHashSet<String> =
            people.iter().filter_map(|person| person.lms_id.clone()).collect();
        let presence = if unlisted.is_empty() { Presence::Absent } else { Presence::Doubtful };
        for (mention, _) in mentions.iter().zip(paired).filter(|(_, pairing)| pairing.is_none()) {
            let id = mention.ids.first().map(String::as_str);
            let name = if mention.name.is_empty() { id.unwrap_or_default() } else { &mention.name };
            let person = Person::new(name, id.filter(|id| keeps_ids && !taken.contains(*id)));
            self.students.push(Student { person, files: Vec::new(), presence });
        }
        self.settle_names();

        let repeats = repeats.iter().map(RosterEntry::label).collect();
        for (what, names) in [
            ("handed in, but matched with no one row of the roster", unlisted),
            ("on the roster more than once, and taken for one person", repeats),
        ] {
            let warning = || {
                Diagnostic::warning(Code::Roster, format_args!("{what}: {}", Text::list(&names)))
            };
            self.warnings.extend((!names.is_empty()).then(warning));
        }
        Ok(())
    }
}
