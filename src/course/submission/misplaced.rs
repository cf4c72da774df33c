//! Work that lies among one student's files, under the name of another.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::folders::is_draft_name;
use super::likeness::{Bearers, Likeness, MOST_BEARERS};
use super::litter::is_out_of_the_way;
use super::loose::around_id;
use super::matching::Matcher;
use super::{Student, SubmittedFile};
use crate::base::name_parts::name_parts;
use crate::syntax::stem;

/// Files whose paths name a classmate, and not the student who holds them.
pub(super) struct Misplaced {
    pub holder: usize,
    pub claimant: usize,
    /// Of the first such file.
    pub path: String,
    /// Whether the holder has no other file, and so may be nobody else.
    pub is_everything: bool,
}

pub(super) fn misplaced(students: &[Student], matcher: &Matcher<'_>) -> Vec<Misplaced> {
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    for file in students.iter().flat_map(|student| &student.files) {
        *counts.entry(&file.own).or_default() += 1;
    }
    // A path that many have names none of them, and then there is often nothing to look up.
    let names_of = |(own, count)| {
        (own, if count > MOST_BEARERS { Vec::new() } else { names_in(own, matcher) })
    };
    let names: FxHashMap<&str, Vec<String>> = counts.into_iter().map(names_of).collect();
    if names.values().all(Vec::is_empty) {
        return Vec::new();
    }
    let by_form = Bearers::new(students, Likeness::forms);
    let is_joint = |file: &SubmittedFile| partners(&file.own).len() > 1;
    let mut found = Vec::new();
    for (holder, student) in students.iter().enumerate() {
        let mut claimed: BTreeMap<usize, Vec<&String>> = BTreeMap::new();
        for file in &student.files {
            let bearers = by_form.of(&names[&*file.own]);
            // Joint work names both, and is as much the partner's.
            if !bearers.contains(&holder) || is_joint(file) {
                bearers
                    .into_iter()
                    .filter(|&bearer| bearer != holder)
                    .for_each(|bearer| claimed.entry(bearer).or_default().push(&file.entry.path));
            }
        }
        found.extend(claimed.into_iter().map(|(claimant, paths)| Misplaced {
            holder,
            claimant,
            path: paths[0].clone(),
            is_everything: paths.len() == student.files.len()
                && !student.files.iter().any(is_joint),
        }));
    }
    found
}

/// What may be a person's name in a path: a folder, or the stem without any id.
fn names_in(own: &str, matcher: &Matcher<'_>) -> Vec<String> {
    let mut names: Vec<&str> = own.split('/').collect();
    let file = names.pop().unwrap_or(own);
    match matcher.best(file).first() {
        Some(found) => names
            .extend(around_id(stem(file), matcher.id_parts(found.exercise)).into_iter().flatten()),
        None => names.push(stem(file)),
    }
    let mut names: Vec<&str> = names.into_iter().flat_map(partners).collect();
    names.retain(|name| {
        name.contains(char::is_alphanumeric)
            && !matcher.names_exercise(name)
            && !is_out_of_the_way(name)
            && !is_draft_name(&name_parts(name))
    });
    names.into_iter().map(Likeness::of).flat_map(|name| [name.whole(), name.sorted()]).collect()
}

/// The names in `one_and_other`, or else the one name.
fn partners(names: &str) -> Vec<&str> {
    const CONJUNCTIONS: [&str; 8] = ["_and_", " and ", "-and-", "_y_", " y ", "-y-", "&", "+"];
    let found = CONJUNCTIONS.iter().find(|&conjunction| names.contains(conjunction));
    found.map_or(vec![names], |conjunction| names.split(conjunction).collect())
}
