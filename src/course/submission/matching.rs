//! Which of a student's files answers which exercise.

use std::collections::{BTreeMap, BTreeSet};

use super::SubmittedFile;
use crate::base::name_parts::{self, is_number, name_parts};
use crate::base::strings::folded;
use crate::course::assignment::Exercise;
use crate::syntax::sheet::number_of;
use crate::syntax::stem;

/// In letters. After a number, more than the `iii` of `2iii` are a word.
const LONGEST_STEP: usize = 3;

/// How well a file's name fits an exercise, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Closeness {
    /// It is a sheet, with a part for the exercise.
    Part,
    /// Only the number is there, as in `Question 2.jff` for `q2`.
    Number,
    /// Only the extension spells the id, as `answer.nfa` does `nfa`.
    Extension,
    Folder,
    InStem,
    EndsStem,
    IsStem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Match {
    pub exercise: usize,
    pub closeness: Closeness,
}

/// What a student puts before the ids in their files' names, and in how many.
type Prefixes = BTreeMap<Vec<String>, usize>;

pub(crate) struct Matcher<'a>(pub &'a [Exercise]);

impl Matcher<'_> {
    pub(crate) fn id_parts(&self, exercise: usize) -> &[String] {
        &self.0[exercise].id_parts
    }

    /// Whether a folder is named after an exercise. A bare number may as well be a student's.
    pub(crate) fn names_exercise(&self, name: &str) -> bool {
        let parts = name_parts(name);

        self.0.iter().any(|exercise| {
            parts == exercise.id_parts
                || (!is_bare_number(&exercise.id_parts)
                    && name_parts::find(&parts, &exercise.id_parts).is_some())
        })
    }

    /// The exercises whose patterns a path matches, or else the one whose id fits it best: the
    /// longest, then the one nearest the end of the name. Several ids can tie, as in `ex1_ex2_v2`.
    pub(crate) fn best(&self, own: &str) -> Vec<Match> {
        self.best_of(self.all(own), own, &Prefixes::new())
    }

    /// By patterns, or if it matches none, by ids.
    fn all(&self, own: &str) -> Vec<Match> {
        if !self.may_match(own) {
            return Vec::new();
        }
        let stem = stem(own);
        let (folders, name) = own.rsplit_once('/').unwrap_or(("", own));
        let in_stem = name_parts(stem);
        let in_path = if folders.is_empty() {
            Vec::new()
        } else {
            [name_parts(folders), in_stem.clone()].concat()
        };
        let in_extension = name_parts(&name[stem.len()..]);
        let closeness = |id: &[String]| match name_parts::find(&in_stem, id) {
            Some(_) if in_stem == id => Some(Closeness::IsStem),
            Some(at) if at + id.len() == in_stem.len() => Some(Closeness::EndsStem),
            Some(_) => Some(Closeness::InStem),
            None if name_parts::find(&in_path, id).is_some() => Some(Closeness::Folder),
            None => name_parts::find(&in_extension, id).map(|_| Closeness::Extension),
        };
        let mut by_pattern = Vec::new();
        let mut by_id = Vec::new();
        for (exercise, Exercise { id_parts, files, .. }) in self.0.iter().enumerate() {
            match files {
                Some(patterns) if patterns.matches(own) => {
                    let closeness = closeness(id_parts).max(Some(Closeness::InStem));
                    by_pattern.extend(closeness.map(|closeness| Match { exercise, closeness }));
                }
                Some(_) => {}
                None => {
                    by_id.extend(closeness(id_parts).map(|closeness| Match { exercise, closeness }))
                }
            }
        }
        if by_pattern.is_empty() { by_id } else { by_pattern }
    }

    fn best_of(&self, mut found: Vec<Match>, own: &str, habits: &Prefixes) -> Vec<Match> {
        if found.len() < 2 || self.0[found[0].exercise].files.is_some() {
            return found;
        }
        let parts = name_parts(stem(own));
        let rank = |found: &Match| {
            let id = self.id_parts(found.exercise);
            let mut habit = 0;
            if is_bare_number(id) {
                let places = (0..parts.len()).filter(|&at| parts[at..].starts_with(id));
                habit =
                    places.filter_map(|at| habits.get(&parts[..at]).copied()).max().unwrap_or(0);
            }
            (
                found.closeness > Closeness::Extension,
                // An id that is part of a longer one that matches gives way to it.
                id.len(),
                habit,
                found.closeness,
                id.iter().map(String::len).sum::<usize>(),
            )
        };
        let top = found.iter().map(rank).max();
        found.retain(|found| Some(rank(found)) == top);
        found
    }

    /// The best matches of each of one student's paths. A row of numbers can hold several ids:
    /// `graph_3_3_2` is a step of `3_3`, and no answer to `3_2`, if they also have a `graph_3_3_1`.
    fn of_paths<'p>(&self, paths: impl Iterator<Item = &'p str> + Clone) -> Vec<Vec<Match>> {
        let all: Vec<Vec<Match>> = paths.clone().map(|own| self.all(own)).collect();
        if all.iter().all(|found| found.len() < 2) {
            return all;
        }
        let mut habits = Prefixes::new();
        for (own, found) in paths.clone().zip(&all) {
            if let [only] = found[..] {
                for prefix in self.before_id(own, only.exercise) {
                    *habits.entry(prefix).or_default() += 1;
                }
            }
        }
        paths.zip(all).map(|(own, found)| self.best_of(found, own, &habits)).collect()
    }

    /// The parts of a file's stem before an exercise's id, for each place where that stands: in
    /// `hw1-1` either number may be it.
    pub(crate) fn before_id(&self, own: &str, exercise: usize) -> Vec<Vec<String>> {
        let parts = name_parts(stem(own));
        let id = self.id_parts(exercise);
        let places = (0..parts.len()).filter(|&at| parts[at..].starts_with(id));
        places.map(|at| parts[..at].to_vec()).collect()
    }

    /// A quick test that spares most names that match nothing the cutting into parts.
    fn may_match(&self, own: &str) -> bool {
        let own = folded(own);
        let is_spelt = |id: &[String]| id.iter().all(|part| own.contains(part.as_str()));
        self.0.iter().any(|exercise| exercise.files.is_some() || is_spelt(&exercise.id_parts))
    }

    /// What each of one student's files is named for. The numbers that tell copies apart are left
    /// out, unless more exercises are answered with them: `hw-1` and `hw-2` are no copies.
    pub(crate) fn of_files(&self, files: &[SubmittedFile]) -> Vec<Vec<Match>> {
        let whole = self.of_paths(files.iter().map(|file| file.own.as_str()));
        if files.iter().all(|file| file.unnumbered.is_none()) {
            return whole;
        }
        let mut unnumbered = self.of_paths(
            files.iter().map(|file| file.unnumbered.as_ref().unwrap_or(&file.own).as_str()),
        );
        let parts =
            |found: &[Match]| found.first().map(|first| self.id_parts(first.exercise).len());
        for (found, whole) in unnumbered.iter_mut().zip(&whole) {
            // A number that makes a longer id, as in `q1(2)` for `q1.2`, is part of it.
            if parts(found) < parts(whole) {
                found.clone_from(whole);
            }
        }
        let answered = |all: &[Vec<Match>]| {
            all.iter().flatten().map(|found| found.exercise).collect::<BTreeSet<_>>().len()
        };
        if answered(&whole) > answered(&unnumbered) { whole } else { unnumbered }
    }

    /// The one exercise whose number a name ends with, but for any words: `q2` for `hw3_2 final`.
    pub(crate) fn by_number(&self, own: &str) -> Option<usize> {
        let mut parts = name_parts(stem(own));
        while parts.pop_if(|part| !is_number(part) && part.chars().count() > LONGEST_STEP).is_some()
        {
        }
        let number = |exercise: usize| number_of(self.id_parts(exercise));
        let fits = |&exercise: &usize| {
            self.0[exercise].files.is_none()
                && !number(exercise).is_empty()
                && parts.ends_with(number(exercise))
        };
        let longest =
            (0..self.0.len()).filter(fits).max_by_key(|&exercise| number(exercise).len())?;
        let mut sharers = (0..self.0.len()).filter(|&other| number(other) == number(longest));
        sharers.nth(1).is_none().then_some(longest)
    }

    /// The exercises whose ids begin like a stray name, up to their first number: `q6a` and `q6b`
    /// for `q06_II`.
    pub(crate) fn siblings(&self, own: &str) -> Vec<usize> {
        let parts = name_parts(stem(own));
        let is_sibling = |&exercise: &usize| {
            let id = self.id_parts(exercise);
            let family =
                id.iter().position(|part| is_number(part)).map_or(id, |number| &id[..=number]);
            (2..id.len()).contains(&family.len()) && name_parts::find(&parts, family).is_some()
        };
        (0..self.0.len()).filter(is_sibling).collect()
    }
}

/// Whether an id is numbers only, and so could as well be a student's or a count.
pub(crate) fn is_bare_number(id: &[String]) -> bool {
    id.iter().all(|part| is_number(part))
}
