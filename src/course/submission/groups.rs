//! Whether the folders of a class are its students, or groups with the students inside.
//!
//! A second level is taken for students only on evidence of people: a roster has their names; or in
//! most top folders several subfolders each have an id, or answer most of the exercises, under names
//! that mostly do not recur. Students' own `images` and `src` meet none of these.

use std::collections::{BTreeMap, BTreeSet};

use super::archive::{self, Unpacker};
use super::entry::{Entry, is_archive};
use super::folders::{split, subfolders};
use super::litter::is_draft;
use super::matching::Matcher;
use super::roster::Listed;
use crate::base::name_parts::{is_number, spelt_parts};
use crate::syntax::{has_model_extension, stem};

/// How many levels of groups there may be.
const DEEPEST_GROUP: usize = 4;
/// A shorter number counts drafts or exercises, and is no student's id.
pub(super) const FEWEST_DIGITS_OF_AN_ID: usize = 5;

/// What tells people from other folders.
#[derive(Clone, Copy)]
pub(super) struct Clues<'a> {
    pub matcher: &'a Matcher<'a>,
    pub listed: &'a Listed,
}

#[derive(Default)]
pub(super) struct Groups {
    /// The paths of the folders that are groups.
    pub certain: BTreeSet<String>,
    /// Those that are taken for one student, and in which several answer one exercise.
    pub doubtful: Vec<String>,
}

/// The entries of one folder, whose path and the `/` after it take `skip` bytes.
#[derive(Clone, Copy)]
pub(super) struct Folder<'e> {
    pub entries: &'e [Entry],
    pub skip: usize,
}

/// A subfolder or an archive, which may be one person's.
struct Member<'e> {
    name: &'e str,
    /// The exercises to which it holds a readable answer.
    answered: BTreeSet<usize>,
}

impl<'e> Folder<'e> {
    fn path(self) -> &'e str {
        let first = self.entries.first();
        first.and_then(|entry| entry.path.get(..self.skip.saturating_sub(1))).unwrap_or_default()
    }

    fn subfolders(self) -> impl Iterator<Item = (&'e str, Self)> {
        subfolders(self.entries, self.skip)
            .map(move |(name, entries)| (name, Self { entries, skip: self.skip + name.len() + 1 }))
    }

    fn archives(self) -> impl Iterator<Item = &'e Entry> {
        let is_own = move |entry: &&Entry| split(entry, self.skip).1.is_none();
        self.entries.iter().filter(is_own).filter(|entry| is_archive(&entry.path))
    }

    fn has_own_answer(self, matcher: &Matcher<'_>) -> bool {
        self.entries.iter().any(|entry| match split(entry, self.skip) {
            (name, None) => {
                has_model_extension(name)
                    && (matcher.0.len() == 1 || !matcher.best(name).is_empty())
            }
            (name, Some(_)) => name == ".git",
        })
    }

    /// None if the folder is plainly one student's.
    fn members(self, clues: Clues<'_>) -> Vec<Member<'e>> {
        let is_flat = self.subfolders().next().is_none() && self.archives().next().is_none();
        let name = self.path().rsplit('/').next().unwrap_or_default();
        if is_flat || self.has_own_answer(clues.matcher) || clues.listed.has(name) {
            return Vec::new();
        }
        let mut members = Vec::new();
        for (name, folder) in self.subfolders() {
            members.push(Member { name, answered: answered(folder.entries, folder.skip, clues) });
        }
        for entry in self.archives() {
            let inside = answered(std::slice::from_ref(entry), entry.path.len() + 1, clues);
            members.push(Member { name: stem(&entry.path), answered: inside });
        }
        members.retain(|member| !clues.matcher.names_exercise(member.name));
        members
    }

    /// For a folder that holds all the submissions. A class of one is rare, so less evidence will do.
    pub(super) fn holds_class(self, clues: Clues<'_>) -> bool {
        let mut members = self.members(clues);
        members.retain(|member| !is_draft(member.name));
        are_listed(&members, clues) || share_an_exercise(&members)
    }
}

/// The paths of `entries` count from `skip` bytes on.
fn answered(entries: &[Entry], skip: usize, clues: Clues<'_>) -> BTreeSet<usize> {
    let exercises = clues.matcher.0;
    let mut answered = BTreeSet::new();
    for entry in Unpacker::new(archive::STUDENT).expand_guarded(entries) {
        let own = entry.path.get(skip..).unwrap_or_default();
        let exercise = match clues.matcher.best(own).first() {
            Some(found) => found.exercise,
            None if exercises.len() == 1 && has_model_extension(own) => 0,
            None => continue,
        };
        if !answered.contains(&exercise)
            && (exercises[exercise].question.is_manual() || entry.is_model())
        {
            answered.insert(exercise);
        }
    }
    answered
}

fn are_listed(members: &[Member<'_>], clues: Clues<'_>) -> bool {
    2 * members.iter().filter(|member| clues.listed.has(member.name)).count() > members.len()
}

fn share_an_exercise(members: &[Member<'_>]) -> bool {
    let mut seen = BTreeSet::new();
    members.iter().flat_map(|member| &member.answered).any(|exercise| !seen.insert(exercise))
}

impl Member<'_> {
    fn may_be_person(&self, exercises: usize) -> bool {
        let is_id = |part: &String| is_number(part) && part.len() >= FEWEST_DIGITS_OF_AN_ID;
        let answers_most = 2 * self.answered.len() > exercises;
        spelt_parts(self.name).iter().any(is_id) || (answers_most && !is_draft(self.name))
    }
}

/// `level` has the members of each folder of one level.
fn are_groups(level: &[Vec<Member<'_>>], exercises: usize) -> bool {
    let mut crowded = 0;
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    for members in level {
        let people: Vec<&Member<'_>> =
            members.iter().filter(|member| member.may_be_person(exercises)).collect();
        crowded += usize::from(people.len() > 1);
        for person in people {
            *uses.entry(person.name).or_default() += 1;
        }
    }
    let unique = uses.values().filter(|&&count| count == 1).count();
    2 * crowded > level.len() && 2 * unique > uses.values().sum()
}

impl Groups {
    /// The top folders are groups in any case if `--layout groups` says so.
    pub(super) fn find(class: Folder<'_>, is_asked_for: bool, clues: Clues<'_>) -> Self {
        let mut groups = Self::default();
        let mut level: Vec<Folder<'_>> = class.subfolders().map(|(_, folder)| folder).collect();
        for depth in 0..DEEPEST_GROUP {
            let members: Vec<Vec<Member<'_>>> =
                level.iter().map(|folder| folder.members(clues)).collect();
            let is_level_of_groups = are_groups(&members, clues.matcher.0.len());
            let mut below = Vec::new();
            for (folder, members) in level.into_iter().zip(members) {
                if (is_asked_for && depth == 0)
                    || (is_level_of_groups && !members.is_empty())
                    || are_listed(&members, clues)
                {
                    groups.certain.insert(folder.path().to_owned());
                    below.extend(folder.subfolders().map(|(_, folder)| folder));
                } else if share_an_exercise(&members) {
                    groups.doubtful.push(folder.path().to_owned());
                }
            }
            level = below;
        }
        groups
    }
}
