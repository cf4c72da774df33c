//! Files in no student's folder. Each is named after its student, with or without the exercise.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::{Content, Entry, is_archive};
use super::matching::{Matcher, is_number};
use super::{ClassBuilder, Person};
use crate::base::name_parts::{self, name_parts};
use crate::base::strings::folded;
use crate::syntax::stem;

struct Loose {
    student: String,
    /// The exercise that the name has besides the student.
    exercise: Option<usize>,
    entry: Entry,
}

pub(super) fn gather(
    entries: Vec<Entry>,
    among_folders: bool,
    matcher: &Matcher<'_>,
    into: &mut ClassBuilder,
) {
    let mut files = Vec::new();
    for entry in entries {
        let name = entry.name();
        // With one exercise, a bare number in a name is likelier the student's than its id.
        let is_id =
            |&exercise: &usize| matcher.0.len() > 1 || !is_number(matcher.id_parts(exercise));
        let exercise = matcher.best(name).first().map(|found| found.exercise).filter(is_id);
        let student = exercise
            .map_or(stem(name).to_owned(), |found| without_id(stem(name), matcher.id_parts(found)));
        let is_model = entry.is_model();
        let is_answer = is_archive(name)
            || is_model
            || matches!(entry.content, Content::Unopened(_))
            || (!among_folders
                && (entry.is_document()
                    || exercise.is_some()
                    || name.ends_with(".txt") && !name.to_lowercase().starts_with("readme")));
        // Beside students' folders, a model that answers nothing by name is likelier a handout.
        let is_handout = among_folders && matcher.0.len() > 1 && exercise.is_none() && is_model;
        if is_answer && !is_handout && !student.is_empty() {
            files.push(Loose { student, exercise, entry });
        } else {
            into.ownerless.push(entry);
        }
    }
    let spellings = spellings(&files);
    for Loose { student, exercise, entry } in files {
        // `student-01_ex9.gra` is student-01's, though there is no such exercise.
        let is_stray = exercise.is_none() && matcher.0.len() > 1 && !is_archive(&entry.path);
        let owners =
            student.rmatch_indices(['_', ' ']).map(|(at, _)| &student[..at]).filter(|_| is_stray);
        let known =
            [&*student].into_iter().chain(owners).find_map(|name| spellings.get(&folded(name)));
        let own = entry.name().to_owned();
        into.give(Person::new(known.unwrap_or(&student), None), &own, entry);
    }
}

/// One spelling for each name that is found beside an exercise's id. People type their own names
/// in either case, but two spellings that both answer one exercise are two people.
fn spellings(files: &[Loose]) -> BTreeMap<String, String> {
    let mut answers: BTreeMap<String, BTreeSet<(usize, &str)>> = BTreeMap::new();
    for (file, exercise) in files.iter().filter_map(|file| Some((file, file.exercise?))) {
        answers.entry(folded(&file.student)).or_default().insert((exercise, &file.student));
    }
    let sole = |(name, answers): (String, BTreeSet<(usize, &str)>)| {
        let exercises: BTreeSet<usize> = answers.iter().map(|answer| answer.0).collect();
        let (_, spelling) = answers.first().filter(|_| exercises.len() == answers.len())?;
        Some((name, (*spelling).to_owned()))
    };
    answers.into_iter().filter_map(sole).collect()
}

/// `stem` without the part that spells `id`.
fn without_id(stem: &str, id: &[String]) -> String {
    let is_cut = |&at: &usize| {
        let (before, after) = (stem[..at].chars().next_back(), stem[at..].chars().next());
        let kind = |c: char| c.is_alphanumeric().then(|| c.is_ascii_digit());
        before.map(kind) != after.map(kind)
    };
    let cuts: Vec<usize> =
        (0..=stem.len()).filter(|&at| stem.is_char_boundary(at)).filter(is_cut).collect();
    let spans = cuts.iter().rev().flat_map(|&start| {
        cuts.iter().filter(move |&&end| end > start).map(move |&end| (start, end))
    });
    let mut spans = spans.filter(|_| name_parts::find(&name_parts(stem), id).is_some());
    let Some((start, end)) = spans.find(|&(start, end)| name_parts(&stem[start..end]) == id) else {
        return stem.to_owned();
    };
    let [before, after] =
        [&stem[..start], &stem[end..]].map(|part| part.trim_matches([' ', '_', '-', '.']));
    if before.is_empty() { after } else { before }.to_owned()
}
