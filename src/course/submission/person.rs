//! Who a student is, and how namesakes are told apart.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::base::fresh_names::FreshNames;
use crate::base::strings::printable;
use crate::course::marks::total::Amount;
use crate::messages::{Diagnostic, Text};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Person {
    /// Different for each person of a class.
    #[serde(rename = "student")]
    pub name: String,
    /// The platform's own id.
    pub lms_id: Option<String>,
    /// The name of their folder in a Moodle download, by which Moodle takes feedback back.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moodle_folder: Option<String>,
    /// Whether the platform says that they handed in late.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub late: bool,
    /// What a marker has added to their total, and has said of it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub adjust: Option<Amount>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub comment: Option<String>,
}

impl Person {
    /// Whether `id` is their name, the platform's id for them, or their folder in Moodle.
    pub(crate) fn answers_to(&self, id: &str) -> bool {
        let id: String = id.trim_end_matches('/').nfc().collect();
        self.name == id
            || [&self.lms_id, &self.moodle_folder].iter().any(|known| known.as_ref() == Some(&id))
    }

    /// The name without the id that tells them from a namesake.
    pub(crate) fn given_name(&self) -> &str {
        let id = self.lms_id.as_deref();
        let bare =
            id.and_then(|id| self.name.strip_suffix(')')?.strip_suffix(id)?.strip_suffix(" ("));
        bare.unwrap_or(&self.name)
    }

    /// What stays the same from run to run.
    pub(crate) fn key(&self) -> &str {
        self.lms_id.as_deref().unwrap_or(&self.name)
    }

    pub(super) fn new(name: &str, lms_id: Option<&str>) -> Self {
        let name = if name.is_ascii() { Cow::from(name) } else { name.nfc().collect() };
        Self {
            name: printable(name.trim()).into_owned(),
            lms_id: lms_id.map(String::from),
            ..Self::default()
        }
    }
}

/// Gives each of those who share a name their id in brackets, or failing that a number.
pub(crate) fn tell_apart(people: Vec<&mut Person>) {
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    people.iter().for_each(|person| *counts.entry(person.name.clone()).or_default() += 1);
    let sole = counts.iter().filter(|(_, count)| **count == 1).map(|(name, _)| name);
    let mut fresh = FreshNames::avoiding(sole);
    for Person { name, lms_id, .. } in people.into_iter().filter(|person| counts[&person.name] > 1)
    {
        *name = fresh.like(&lms_id.as_ref().map_or(name.clone(), |id| format!("{name} ({id})")));
    }
}

/// Adds advice to the `error` that `name` is nobody's: all who share it, or else the nearest.
pub(crate) fn advise<'a>(
    error: Diagnostic,
    name: &str,
    people: impl Iterator<Item = &'a Person> + Clone,
) -> Diagnostic {
    let namesakes: Vec<&str> =
        people.clone().filter(|person| person.given_name() == name).map(|p| &*p.name).collect();
    match namesakes.len() {
        0 | 1 => error.suggesting(name, people.map(|person| person.name.as_str())),
        _ => error.with_help(format_args!("say which one: {}", Text::list(namesakes))),
    }
}
