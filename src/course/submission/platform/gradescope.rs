//! Gradescope: a folder for each submission, and a YAML file that says whose each is.

use std::collections::BTreeMap;

use yaml_rust2::{Yaml, YamlLoader};

use crate::course::submission::folders::split;
use crate::course::submission::{ClassBuilder, Entry, Person, Standing, SubmittedFile};
use crate::messages::{Code, Diagnostic, Fallible};
use crate::syntax::decode;

pub(super) const METADATA: &str = "submission_metadata.yml";

/// The keys are Ruby symbols, such as `:name`.
fn field<'y>(map: &'y Yaml, key: &str) -> &'y Yaml {
    let symbol = &map[format!(":{key}").as_str()];
    if symbol.is_badvalue() { &map[key] } else { symbol }
}

fn text(value: &Yaml) -> Option<String> {
    match value {
        Yaml::String(text) | Yaml::Real(text) => Some(text.clone()).filter(|text| !text.is_empty()),
        Yaml::Integer(number) => Some(number.to_string()),
        _ => None,
    }
}

fn submitter(fields: &Yaml) -> Option<Person> {
    let id = text(field(fields, "sid")).or_else(|| text(field(fields, "email")));
    Some(Person::new(&text(field(fields, "name")).or(id.clone())?, id.as_deref()))
}

fn key(person: &Person) -> (String, Option<String>) {
    (person.name.clone(), person.lms_id.clone())
}

/// Each member of a team gets its files. Returns the entries that the metadata gives to nobody.
pub(super) fn gather(
    entries: Vec<Entry>,
    skip: usize,
    into: &mut ClassBuilder,
) -> Fallible<Vec<Entry>> {
    let Some(metadata) = entries.iter().find(|entry| split(entry, skip) == (METADATA, None)) else {
        return Ok(entries);
    };
    let documents =
        YamlLoader::load_from_str(&decode::text(&metadata.read()?)).map_err(|error| {
            Diagnostic::error(Code::Layout, format_args!("the metadata is not YAML: {error}"))
                .in_file(&metadata.path)
        })?;
    let (mut owners, mut latest) = (BTreeMap::new(), BTreeMap::new());
    for (folder, fields) in documents.iter().filter_map(Yaml::as_hash).flatten() {
        let (Some(folder), Some(submitters)) = (text(folder), field(fields, "submitters").as_vec())
        else {
            continue;
        };
        let people: Vec<Person> = submitters.iter().filter_map(submitter).collect();
        let attempt = (text(field(fields, "created_at")), folder.clone());
        for person in &people {
            let known = latest.entry(key(person)).or_insert_with(|| attempt.clone());
            *known = attempt.clone().max(known.clone());
            into.student(&person.name, person.lms_id.as_deref());
        }
        owners.insert(folder, people);
    }
    let mut rest = Vec::new();
    for entry in entries {
        let (folder, own) = split(&entry, skip);
        let Some(people) = owners.get(folder).filter(|people| !people.is_empty()) else {
            rest.push(entry);
            continue;
        };
        for person in people {
            let is_latest = latest.get(&key(person)).is_some_and(|attempt| attempt.1 == folder);
            let standing = if is_latest { Standing::Current } else { Standing::Superseded };
            let file = SubmittedFile {
                standing,
                ..SubmittedFile::new(own.unwrap_or(folder), entry.clone())
            };
            into.student(&person.name, person.lms_id.as_deref()).give(file);
        }
    }
    Ok(rest)
}
