//! People are never merged by a guess. Where work under one name may be another student's, both are
//! kept and the doubt is noted. There are three grounds: two names are equal once folded; a roster
//! has somebody absent while somebody unlisted has handed in; or a student's name stands in a path
//! outside their folder.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::groups::FEWEST_DIGITS_OF_AN_ID;
use super::matching::Matcher;
use super::{Class, Student};
use crate::base::name_parts::{is_number, name_parts};
use crate::messages::{Code, Diagnostic};

/// A name that more students have, or that stands in more students' paths, points to none of them.
const MOST_BEARERS: usize = 8;
/// A shorter word does not stand for a person by itself.
const FEWEST_LETTERS: usize = 3;

/// Work that may be the `claimant`'s. People are given by their keys.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Claim {
    pub claimant: String,
    pub holder: Holder,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Holder {
    Student(String),
    /// The path of a file in nobody's folder.
    Nobody(String),
    /// Anybody who is not on the roster, or a group.
    Unlisted,
}

/// The students, by the parts of those names that are long enough to mean somebody.
struct Bearers<'a> {
    by_name: FxHashMap<&'a [String], Vec<usize>>,
    lengths: BTreeSet<usize>,
}

impl<'a> Bearers<'a> {
    fn new(names: &'a [Vec<String>], matcher: &Matcher<'_>) -> Self {
        let is_telling = |name: &[String]| match name {
            [number] if is_number(number) => number.len() >= FEWEST_DIGITS_OF_AN_ID,
            [word] => word.chars().count() >= FEWEST_LETTERS,
            _ => !name.iter().all(|part| is_number(part)),
        };
        let mut by_name: FxHashMap<&[String], Vec<usize>> = FxHashMap::default();
        for (index, name) in names.iter().enumerate() {
            if is_telling(name) && matcher.0.iter().all(|exercise| exercise.id_parts != *name) {
                by_name.entry(name).or_default().push(index);
            }
        }
        Self { lengths: by_name.keys().map(|name| name.len()).collect(), by_name }
    }

    /// Those whose whole names stand in `parts`.
    fn named_in(&self, parts: &[String]) -> impl Iterator<Item = usize> {
        let windows = self.lengths.iter().flat_map(|&length| parts.windows(length));
        windows.filter_map(|window| self.by_name.get(window)).flatten().copied()
    }
}

impl Class {
    /// For when all the students are known.
    pub(crate) fn find_claims(&mut self, matcher: &Matcher<'_>) {
        // Namesakes in two groups are called `group/name`.
        let own_name = |student: &Student| {
            name_parts(student.person.given_name().rsplit('/').next().unwrap_or_default())
        };
        let names: Vec<Vec<String>> = self.students.par_iter().map(own_name).collect();
        let bearers = Bearers::new(&names, matcher);
        for index in 0..self.students.len() {
            if self.students[index].may_have_alias {
                self.claim(index, Holder::Unlisted);
            }
        }
        self.claim_like_names(&names, &bearers);
        self.claim_paths(&names, &bearers);
    }

    fn claim(&mut self, claimant: usize, holder: Holder) {
        self.claims
            .push(Claim { claimant: self.students[claimant].person.key().to_owned(), holder });
    }

    fn as_holder(&self, index: usize) -> Holder {
        Holder::Student(self.students[index].person.key().to_owned())
    }

    /// Two ids in one download, or two rows of a roster, are two people.
    fn may_be_one(&self, first: usize, second: usize) -> bool {
        let both = [&self.students[first], &self.students[second]];
        first != second
            && !(both.iter().all(|student| student.person.lms_id.is_some())
                && both[0].source == both[1].source)
            && !both.iter().all(|student| student.is_listed)
    }

    /// `Student_1` is like `student-01`, and so is `student-01 (1)`, which has that name in it.
    fn claim_like_names(&mut self, names: &[Vec<String>], bearers: &Bearers<'_>) {
        let mut sorted: Vec<(String, usize)> =
            names.par_iter().enumerate().map(|(index, name)| (in_any_order(name), index)).collect();
        sorted.par_sort_unstable();
        let mut pairs = BTreeSet::new();
        for equal in sorted.chunk_by(|a, b| a.0 == b.0).filter(|equal| equal.len() <= MOST_BEARERS)
        {
            for (at, &(_, first)) in equal.iter().enumerate() {
                pairs.extend(equal[at + 1..].iter().map(|&(_, second)| (first, second)));
            }
        }
        let mut longer: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, name) in names.iter().enumerate() {
            for shorter in bearers.named_in(name).filter(|&other| names[other] != *name) {
                longer.entry(shorter).or_default().push(index);
            }
        }
        for (shorter, others) in
            longer.into_iter().filter(|(_, others)| others.len() <= MOST_BEARERS)
        {
            pairs.extend(others.into_iter().map(|other| (shorter.min(other), shorter.max(other))));
        }
        pairs.retain(|&(first, second)| self.may_be_one(first, second));

        let mut circles: Vec<BTreeSet<usize>> = Vec::new();
        for (first, second) in pairs {
            self.claim(first, self.as_holder(second));
            self.claim(second, self.as_holder(first));
            match circles
                .iter_mut()
                .find(|circle| circle.contains(&first) || circle.contains(&second))
            {
                Some(circle) => circle.extend([first, second]),
                None => circles.push([first, second].into()),
            }
        }
        for circle in circles {
            let names =
                circle.iter().map(|&index| format!("`{}`", self.students[index].person.name));
            let message = format!(
                "graded apart, but may be one person: {}",
                names.collect::<Vec<_>>().join(", ")
            );
            let warning = Diagnostic::warning(Code::Layout, message);
            self.warnings.push(warning.with_help("if so, move their files into one folder"));
        }
    }

    fn claim_paths(&mut self, names: &[Vec<String>], bearers: &Bearers<'_>) {
        let owners =
            self.students.iter().enumerate().map(|(index, student)| (Some(index), &student.files));
        let mut named_by_path: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        // For each student, the first path of each other owner that names them.
        let mut found: BTreeMap<usize, BTreeMap<Option<usize>, String>> = BTreeMap::new();
        for (owner, files) in owners.chain([(None, &self.ownerless)]) {
            for file in files {
                let named = named_by_path
                    .entry(&file.own)
                    .or_insert_with(|| bearers.named_in(&name_parts(&file.own)).collect());
                for &claimant in named.iter() {
                    // A student's files have their own name, or a part of it, as a matter of course.
                    let is_own = |owner: usize| {
                        names[claimant].iter().all(|part| names[owner].contains(part))
                    };
                    if !owner.is_some_and(is_own) {
                        found
                            .entry(claimant)
                            .or_default()
                            .entry(owner)
                            .or_insert_with(|| file.entry.path.clone());
                    }
                }
            }
        }
        for (claimant, paths) in found.into_iter().filter(|(_, paths)| paths.len() <= MOST_BEARERS)
        {
            for (owner, path) in paths {
                let whose = owner.map_or("nobody".to_owned(), |owner| {
                    format!("`{}`", self.students[owner].person.name)
                });
                let name = &self.students[claimant].person.name;
                let message =
                    format!("this is graded for {whose}, but may be the work of `{name}`");
                let warning = Diagnostic::warning(Code::Layout, message).in_file(&path);
                self.warnings.push(warning.with_help("if it is, move it to their folder"));
                self.claim(
                    claimant,
                    owner.map_or(Holder::Nobody(path), |owner| self.as_holder(owner)),
                );
            }
        }
    }
}

/// Equal for the same words in any order. The order of numbers matters: `1-2` is not `2-1`.
fn in_any_order(name: &[String]) -> String {
    let mut parts: Vec<&str> = name.iter().map(String::as_str).collect();
    parts.sort_by_key(|&part| (!is_number(part)).then_some(part));
    parts.join(" ")
}
