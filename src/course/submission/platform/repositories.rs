//! Cloned repositories, which are named `<assignment>-<login>`.

use std::collections::BTreeSet;

use crate::course::submission::folders::split;
use crate::course::submission::{ClassBuilder, Entry, Person, SubmittedFile, litter};

/// The tools that clone a class name its folder `<assignment>-submissions` or
/// `<assignment>_submissions_<time>`. Returns the entries that are in no repository.
pub(super) fn gather(
    entries: Vec<Entry>,
    skip: usize,
    root: &str,
    into: &mut ClassBuilder,
) -> Vec<Entry> {
    let (inside, rest): (Vec<_>, Vec<_>) = entries
        .into_iter()
        .partition(|e| split(e, skip).1.is_some() && !litter::is_hidden(split(e, skip).0));
    let names: BTreeSet<&str> = inside.iter().map(|entry| split(entry, skip).0).collect();
    let slug = root
        .split_once("-submissions")
        .or(root.split_once("_submissions"))
        .map(|(slug, _)| format!("{slug}-"));
    let prefix = match slug.filter(|slug| names.iter().any(|name| name.starts_with(slug))) {
        Some(slug) => slug,
        None if names.len() > 1 => super::shared_prefix(names.iter().copied(), '-').to_owned(),
        None => String::new(),
    };
    for entry in inside {
        let (name, own) = split(&entry, skip);
        let login = name.strip_prefix(&prefix).filter(|login| !login.is_empty()).unwrap_or(name);
        // `p5-student-01` and a folder `student-01` are two, and are said to look alike.
        let (student, own) = (into.student(name, None), own.unwrap_or_default().to_owned());
        student.person = Person::new(login, None);
        student.give(SubmittedFile::new(own, entry));
    }
    rest
}
