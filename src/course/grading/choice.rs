//! Which of a student's files are graded for an exercise. Files are given by their indices.

use std::collections::BTreeSet;

use crate::base::guard::guarded;
use crate::base::strings::has_ending;
use crate::course::submission::litter;
use crate::course::submission::matching::Closeness;
use crate::course::survey::File;
use crate::judge::Question;
use crate::syntax::{Nature, has_model_extension};

/// With more different answers named for one exercise, the best of them may be a guess.
pub(super) const MOST_ANSWERS: usize = 5;

/// How plainly a file is put forward for an exercise, whatever it holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Prominence {
    is_in_view: bool,
    closeness: Option<Closeness>,
}

impl Prominence {
    pub(super) fn of(file: &File<'_>, exercise: usize) -> Self {
        Self {
            is_in_view: !file.is_in_place_of_reference && !file.submitted.is_out_of_the_way(),
            closeness: file.closeness(exercise).map(|closeness| match closeness {
                Closeness::Part | Closeness::Number => closeness,
                _ => closeness.max(Closeness::InStem),
            }),
        }
    }
}

/// The files whose names say that they answer an exercise.
pub(super) fn named_for(
    files: &[File<'_>],
    exercise: usize,
) -> impl Iterator<Item = usize> + Clone {
    (0..files.len()).filter(move |&index| {
        files[index].may_be_graded() && files[index].closeness(exercise).is_some()
    })
}

/// Those with the best claim. What a file holds counts before its name.
pub(super) fn best_claims(files: &[File<'_>], exercise: usize, exercises: usize) -> Vec<usize> {
    let mut named: Vec<usize> = named_for(files, exercise).collect();
    if named.len() > 1 {
        let rank = |&index: &usize| {
            (files[index].nature_for(exercise), Prominence::of(&files[index], exercise))
        };
        let top = named.iter().map(rank).max();
        named.retain(|index| Some(rank(index)) == top);
    }
    if exercises == 1
        && let Some(sole) = sole_answer(files, named.first().copied())
    {
        return vec![sole];
    }
    named
}

/// With one exercise a file needs no name, if it is the only one of its kind and holds more than
/// the best that has one.
fn sole_answer(files: &[File<'_>], named: Option<usize>) -> Option<usize> {
    let is_nameless = |file: &File<'_>| {
        file.may_be_graded()
            && file.matches.is_empty()
            && file.homework.is_none()
            && file.unopened().is_none()
    };
    let mut others: Vec<usize> =
        (0..files.len()).filter(|&index| is_nameless(&files[index])).collect();
    if let ([only], None) = (&others[..], named)
        && has_model_extension(files[*only].own())
    {
        return Some(*only);
    }
    others.retain(|&index| {
        let file = &files[index];
        let is_meant = has_model_extension(file.own())
            || file.submitted.entry.is_document()
            || [".txt", ".html"].iter().any(|ending| has_ending(file.own(), ending));
        !litter::is_boilerplate(file.submitted.entry.name())
            && (is_meant || file.nature() == Some(Nature::Model))
    });
    let rank = |&index: &usize| {
        let file = &files[index];
        (file.nature(), Prominence::of(file, 0), has_model_extension(file.own()))
    };
    let top = others.iter().map(rank).max()?;
    others.retain(|index| rank(index) == top);
    let [only] = others[..] else { return None };
    named.is_none_or(|named| files[named].nature_for(0) < files[only].nature()).then_some(only)
}

/// Their number, if there are too many. Answers with one language count once, and backups not at all.
pub(super) fn too_many(files: &[File<'_>], exercise: usize, question: &Question) -> Option<usize> {
    let named = named_for(files, exercise).map(|index| &files[index]);
    let named = named.filter(|file| !file.submitted.is_out_of_the_way());
    named.clone().nth(MOST_ANSWERS)?;
    let identity =
        |file: &File<'_>| Some(file.candidate(question).ok()?.compiled.as_ref().ok()?.identity());
    let different: BTreeSet<_> = named.filter_map(|file| guarded(|| identity(file))?).collect();
    (different.len() > MOST_ANSWERS).then_some(different.len())
}
