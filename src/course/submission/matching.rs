//! Which of a student's files answers which exercise.

use super::SubmittedFile;
use super::entry::Content;
use crate::base::name_parts::{self, name_parts};
use crate::course::assignment::Exercise;
use crate::messages::Diagnostic;
use crate::syntax::{has_model_extension, stem};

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

/// Why a file was not graded.
#[derive(Clone, Debug)]
pub(crate) enum Leftover {
    NoExercise,
    /// A file with a closer name answers this exercise.
    Outranked(usize),
    /// From an earlier attempt, with the exercise that its name gives.
    Superseded(Option<usize>),
    /// It was graded as another exercise, though its name has this one's id too.
    AlsoNames(usize),
    /// A picture or a document.
    NoModel,
    /// No model either, from a student who handed in none.
    Unrecognized,
    Unreadable(Diagnostic),
    Unopened(Diagnostic),
}

impl Leftover {
    /// Whether a person might find the answer to `exercise` in it.
    pub(crate) fn may_answer(&self, exercise: usize) -> bool {
        !matches!(self, Self::Superseded(Some(named)) | Self::AlsoNames(named) if *named != exercise)
    }
}

/// A student's files, sorted.
pub(crate) struct Sorted<'f> {
    /// For each exercise, the files that have an equal claim to it.
    pub candidates: Vec<Vec<&'f SubmittedFile>>,
    pub leftovers: Vec<(&'f SubmittedFile, Leftover)>,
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
                || (!is_number(&exercise.id_parts)
                    && name_parts::find(&parts, &exercise.id_parts).is_some())
        })
    }

    /// The exercises whose patterns a path matches, or else the one whose id fits it best: the
    /// longest, then the one nearest the end of the name. Several ids can tie, as in `ex1_ex2_v2`.
    pub(crate) fn best(&self, own: &str) -> Vec<Match> {
        let stem = stem(own);
        let (folders, name) = own.rsplit_once('/').unwrap_or(("", own));
        let in_stem = name_parts(stem);
        let in_path = if folders.is_empty() {
            in_stem.clone()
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
            .filter(|(_, e)| e.files.as_ref().is_some_and(|patterns| patterns.is_match(own)));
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

    pub(crate) fn sort<'f>(&self, files: &'f [SubmittedFile]) -> Sorted<'f> {
        if let ([_], [only]) = (self.0, files)
            && matches!(only.entry.content, Content::Disk(_) | Content::Memory(_))
            && has_model_extension(&only.own)
        {
            return Sorted { candidates: vec![vec![only]], leftovers: Vec::new() };
        }
        let mut claims = vec![Vec::new(); self.0.len()];
        let (mut leftovers, mut models) = (Vec::new(), Vec::new());
        for file in files {
            if let Content::Superseded = file.entry.content {
                let exercise = self.best(&file.own).first().map(|found| found.exercise);
                leftovers.push((file, Leftover::Superseded(exercise)));
                continue;
            }
            let (found, is_model) = (self.best(&file.own), file.entry.is_model());
            models.extend(is_model.then_some(file));
            let leftover = match &file.entry.content {
                Content::Unopened(cause) if !is_model || found.is_empty() => {
                    Some(Leftover::Unopened(cause.clone()))
                }
                Content::Unreadable(cause) if found.is_empty() => {
                    Some(Leftover::Unreadable(cause.clone()))
                }
                _ if !found.is_empty() => None,
                _ if is_model => Some(Leftover::NoExercise),
                _ if file.entry.is_document() => Some(Leftover::NoModel),
                _ => (!is_boilerplate(file)).then_some(Leftover::Unrecognized),
            };
            match leftover {
                Some(leftover) => leftovers.push((file, leftover)),
                // What is no model counts only if nothing else does, so that its row can say what it is.
                None => found.iter().for_each(|found| {
                    claims[found.exercise]
                        .push(((is_model, found.closeness.max(Closeness::InStem)), file))
                }),
            }
        }
        if models.iter().any(|file| has_model_extension(&file.own)) {
            models.retain(|file| has_model_extension(&file.own));
        }
        if let [claims] = &mut claims[..]
            && claims.iter().all(|((is_model, _), _)| !is_model)
            && let ([only], _) | ([], [only]) = (
                &models[..],
                &files.iter().filter(|file| may_be_answer(file)).collect::<Vec<_>>()[..],
            )
        {
            *claims = vec![((true, Closeness::InStem), *only)];
            leftovers.retain(|(file, _)| !std::ptr::eq(*file, *only));
        }
        if claims.iter().any(|claims| !claims.is_empty()) {
            leftovers.retain(|(_, why)| !matches!(why, Leftover::Unrecognized));
        }
        let mut candidates: Vec<Vec<&SubmittedFile>> = Vec::new();
        for (exercise, claims) in claims.into_iter().enumerate() {
            let top = claims.iter().map(|claim| claim.0).max();
            let outranked = claims.iter().filter(|(rank, _)| rank.0 && Some(*rank) != top);
            leftovers.extend(outranked.map(|&(_, file)| (file, Leftover::Outranked(exercise))));
            candidates.push(
                claims
                    .into_iter()
                    .filter(|claim| Some(claim.0) == top)
                    .map(|claim| claim.1)
                    .collect(),
            );
        }
        leftovers.extend(self.doubly_named(&candidates));
        Sorted { candidates, leftovers }
    }

    /// The files such as `ex1_ex2.gra` that may be the answer to an exercise that has none. An id
    /// that is only part of a longer one, as `q1` is of `q1b`, does not count.
    fn doubly_named<'f>(
        &self,
        candidates: &[Vec<&'f SubmittedFile>],
    ) -> Vec<(&'f SubmittedFile, Leftover)> {
        let unanswered = (0..self.0.len()).filter(|&exercise| {
            candidates[exercise].is_empty() && !is_number(self.id_parts(exercise))
        });
        let mut found = Vec::new();
        for (answered, files) in
            candidates.iter().enumerate().filter(|_| unanswered.clone().next().is_some())
        {
            for &file in files {
                let name = name_parts(stem(&file.own));
                let is_named = |&other: &usize| {
                    name_parts::find(&name, self.id_parts(other)).is_some()
                        && name_parts::find(self.id_parts(answered), self.id_parts(other)).is_none()
                };
                found.extend(
                    unanswered
                        .clone()
                        .filter(is_named)
                        .map(|other| (file, Leftover::AlsoNames(other))),
                );
            }
        }
        found
    }
}

pub(crate) fn is_number(id: &[String]) -> bool {
    id.iter().all(|run| run.starts_with(|c: char| c.is_ascii_digit()))
}

/// What a repository has before its student has done anything.
fn is_boilerplate(file: &SubmittedFile) -> bool {
    let name = file.entry.name().to_lowercase();
    ["readme", "license", "licence", "makefile", "result", "todo", "feedback"]
        .iter()
        .any(|start| name.starts_with(start))
        || [".toml", ".yml", ".yaml"].iter().any(|ending| name.ends_with(ending))
}

/// Whether a student's lone file that is no model was still meant as the answer.
fn may_be_answer(file: &SubmittedFile) -> bool {
    let name = file.entry.name().to_lowercase();
    let is_readable = matches!(file.entry.content, Content::Disk(_) | Content::Memory(_));
    is_readable
        && !is_boilerplate(file)
        && (file.entry.is_document() || name.ends_with(".txt") || name.ends_with(".html"))
}
