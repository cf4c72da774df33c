//! A list of the class, which adds those who handed in nothing.

use std::path::Path;

use super::people::{self, Mention};
use super::{Class, Person, Student};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::sheet::{Record, Sheet, heading, unguard};
use crate::text::Text;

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
        Self {
            names,
            participant: header.column(&PARTICIPANT),
            ids: IDS.iter().filter_map(|id| header.column(&[id])).collect(),
        }
    }

    pub(crate) fn name_somebody(&self) -> bool {
        !self.names.is_empty() || self.participant.is_some() || !self.ids.is_empty()
    }

    pub(crate) fn mention(&self, row: &Record) -> Mention {
        // Moodle puts a translated word before the number.
        let participant = row.cell(self.participant);
        let number =
            &participant[participant.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        let participant =
            if heading(participant).starts_with("part") { number } else { participant };
        let ids = [participant]
            .into_iter()
            .chain(self.ids.iter().map(|&column| unguard(row.cell(column))));
        let name = self
            .names
            .iter()
            .map(|&column| unguard(row.cell(column)))
            .collect::<Vec<_>>()
            .join(" ");
        Mention {
            name: name.trim().to_owned(),
            ids: ids
                .filter(|id| !id.is_empty())
                .map(|id| id.strip_suffix(".0").unwrap_or(id).to_owned())
                .collect(),
        }
    }
}

/// Canvas's row of maximum marks, and its test student.
pub(crate) fn is_nobody(mention: &Mention) -> bool {
    (mention.name.is_empty() && mention.ids.is_empty())
        || ["pointspossible", "puntosposibles", "studenttest", "teststudent"]
            .contains(&heading(&mention.name).as_str())
}

/// A sheet with a header, or else a bare list of names.
fn read(path: &Path) -> Fallible<Vec<Mention>> {
    let sheet = Sheet::read(path, |row| Columns::of(row).name_somebody())?;
    let mentions: Vec<Mention> = match &sheet.header {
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
            names.map(|name| Mention { name, ids: Vec::new() }).collect()
        }
    };
    if mentions.is_empty() {
        return Err(Diagnostic::error("roster", "the roster names nobody").in_file(&sheet.file));
    }
    Ok(mentions)
}

impl Class {
    pub(crate) fn add_roster(&mut self, path: &Path) -> Fallible<()> {
        let mut mentions = read(path)?;
        let mut seen = std::collections::BTreeSet::new();
        mentions.retain(|mention| seen.insert((mention.name.clone(), mention.ids.clone())));
        let paired = people::pair(
            &mentions,
            &self.students.iter().map(|student| &student.person).collect::<Vec<_>>(),
        );
        let mut is_listed = vec![false; self.students.len()];
        paired.iter().flatten().for_each(|&index| is_listed[index] = true);
        let unlisted: Vec<&str> = self
            .students
            .iter()
            .zip(is_listed)
            .filter(|s| !s.1)
            .map(|s| s.0.person.name.as_str())
            .collect();
        // Then somebody who seems absent may be one of these under another spelling.
        let is_doubtful = !unlisted.is_empty();
        if is_doubtful {
            self.warnings.push(Diagnostic::warning(
                "roster",
                format_args!("handed in, but not on the roster: {}", Text::list(unlisted)),
            ));
        }
        for (Mention { name, ids }, _) in
            mentions.iter().zip(paired).filter(|(_, person)| person.is_none())
        {
            let id = ids.first().map(String::as_str);
            let person =
                Person::new(if name.is_empty() { id.unwrap_or_default() } else { name }, id);
            self.students.push(Student { person, files: Vec::new(), is_doubtful });
        }
        self.settle_names();
        Ok(())
    }
}
