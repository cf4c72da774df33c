//! Which of a student's files answers which exercise.

use std::collections::BTreeSet;

use super::SubmittedFile;
use crate::base::name_parts::{self, is_number, name_parts};
use crate::base::strings::folded;
use crate::course::assignment::Exercise;
use crate::syntax::stem;

/// How well a file's name fits an exercise, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Closeness {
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
        let exercises = self.0.iter().enumerate();
        let by_pattern = exercises
            .clone()
            .filter(|(_, e)| e.files.as_ref().is_some_and(|patterns| patterns.matches(own)));
        let by_pattern = by_pattern.map(|(exercise, e)| Match {
            exercise,
            closeness: closeness(&e.id_parts).unwrap_or(Closeness::InStem).max(Closeness::InStem),
        });
        let mut found: Vec<Match> = by_pattern.collect();
        if found.is_empty() {
            let by_id = exercises.filter(|(_, e)| e.files.is_none());
            found.extend(by_id.filter_map(|(exercise, e)| {
                Some(Match { exercise, closeness: closeness(&e.id_parts)? })
            }));
            let rank = |found: &Match| {
                // An id that is part of a longer one that matches gives way to it.
                let id = self.id_parts(found.exercise);
                (
                    found.closeness > Closeness::Extension,
                    id.len(),
                    found.closeness,
                    id.iter().map(String::len).sum::<usize>(),
                )
            };
            let top = found.iter().map(rank).max();
            found.retain(|found| Some(rank(found)) == top);
        }
        found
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
        let whole: Vec<_> = files.iter().map(|file| self.best(&file.own)).collect();
        if files.iter().all(|file| file.unnumbered.is_none()) {
            return whole;
        }
        let without_number = |(file, whole): (&SubmittedFile, &Vec<Match>)| {
            let found = file.unnumbered.as_ref().map(|own| self.best(own)).unwrap_or_default();
            let parts =
                |found: &[Match]| found.first().map(|first| self.id_parts(first.exercise).len());
            // A number that makes a longer id, as in `q1(2)` for `q1.2`, is part of it.
            if parts(&found) < parts(whole) { whole.clone() } else { found }
        };
        let unnumbered: Vec<_> = files.iter().zip(&whole).map(without_number).collect();
        let answered = |all: &[Vec<Match>]| {
            all.iter().flatten().map(|found| found.exercise).collect::<BTreeSet<_>>().len()
        };
        if answered(&whole) > answered(&unnumbered) { whole } else { unnumbered }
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
