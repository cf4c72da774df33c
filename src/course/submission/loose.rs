//! Files in no student's folder. Each is named after its student, with or without the exercise.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::{Content, Entry, is_archive};
use super::litter::{is_boilerplate, is_draft, is_named_as_output};
use super::matching::{Matcher, is_bare_number};
use super::{ClassBuilder, SubmittedFile};
use crate::base::name_parts::{self, name_parts};
use crate::base::strings::folded;
use crate::syntax::stem;

struct Loose {
    /// What stands before the exercise's id in the stem, or else all of it.
    student: String,
    after_id: String,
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
            |&exercise: &usize| matcher.0.len() > 1 || !is_bare_number(matcher.id_parts(exercise));
        let exercise = matcher.best(name).first().map(|found| found.exercise).filter(is_id);
        let (student, after_id) =
            match exercise.and_then(|found| around_id(stem(name), matcher.id_parts(found))) {
                Some(["", after]) => (after, ""),
                Some([before, after]) => (before, after),
                None => (stem(name), ""),
            };
        // `Re homework - student-01.txt` is theirs, if that is just what their folder is called.
        let owners = student
            .match_indices(" - ")
            .flat_map(|(at, dash)| [&student[..at], &student[at + dash.len()..]]);
        let student =
            [student].into_iter().chain(owners).find(|name| into.has(name)).unwrap_or(student);
        let is_model = entry.is_model();
        let is_work = entry.is_document()
            || is_disguised_archive(name)
            || exercise.is_some()
            || (name.ends_with(".txt") && !is_boilerplate(name));
        let is_answer = is_archive(name)
            || is_model
            || matches!(entry.content, Content::Unopened(_))
            || (is_work && (!among_folders || into.has(student)));
        // Beside students' folders, a model that names no exercise and no student is likelier a handout.
        let is_handout = among_folders
            && matcher.0.len() > 1
            && exercise.is_none()
            && is_model
            && !into.has(student);
        if is_answer && !is_handout && !student.is_empty() && !is_named_as_output(name) {
            files.push(Loose {
                student: student.to_owned(),
                after_id: after_id.to_owned(),
                exercise,
                entry,
            });
        } else {
            into.ownerless.push(entry);
        }
    }
    if let Some(label) = shared_label(&files, matcher) {
        for file in files
            .iter_mut()
            .filter(|file| folded(&file.student) == label && !file.after_id.is_empty())
        {
            file.student = std::mem::take(&mut file.after_id);
        }
    }
    let spellings = spellings(&files);
    for Loose { student, exercise, entry, .. } in files {
        let mut known = spellings.get(&folded(&student));
        // `student-01_ex9.gra` is student-01's, though there is no such exercise.
        if exercise.is_none() && matcher.0.len() > 1 && !is_archive(&entry.path) {
            let mut owners = student.rmatch_indices(['_', ' ']).map(|(at, _)| &student[..at]);
            known = known.or_else(|| owners.find_map(|name| spellings.get(&folded(name))));
        }
        let own = entry.name().to_owned();
        let student = into.student(known.unwrap_or(&student), None);
        student.give(SubmittedFile::new(own, entry));
    }
}

/// `work.zip.txt`, as it is renamed to get past a mail filter.
fn is_disguised_archive(name: &str) -> bool {
    name.match_indices(['.', '_']).any(|(at, _)| is_archive(&name[..at]))
}

/// The `hw3` of `hw3_ex1_name`: most files begin with it, and go on after the id with several names.
fn shared_label(files: &[Loose], matcher: &Matcher<'_>) -> Option<String> {
    let mut endings: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for file in files.iter().filter(|file| {
        !file.after_id.is_empty()
            && !is_draft(&file.after_id)
            && !matcher.names_exercise(&file.after_id)
    }) {
        endings.entry(folded(&file.student)).or_default().push(&file.after_id);
    }
    let is_label = |endings: &[&str]| {
        2 * endings.len() > files.len() && endings.iter().any(|ending| *ending != endings[0])
    };
    endings.into_iter().find(|(_, endings)| is_label(endings)).map(|(label, _)| label)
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
        let (_, spelling) = answers.first()?;
        (exercises.len() == answers.len()).then(|| (name, (*spelling).to_owned()))
    };
    answers.into_iter().filter_map(sole).collect()
}

/// What stands before and after the part of `stem` that spells `id`.
fn around_id<'s>(stem: &'s str, id: &[String]) -> Option<[&'s str; 2]> {
    name_parts::find(&name_parts(stem), id)?;
    let is_cut = |&at: &usize| {
        let (before, after) = (stem[..at].chars().next_back(), stem[at..].chars().next());
        let kind = |c: char| c.is_alphanumeric().then(|| c.is_ascii_digit());
        before.map(kind) != after.map(kind)
    };
    let cuts: Vec<usize> =
        (0..=stem.len()).filter(|&at| stem.is_char_boundary(at)).filter(is_cut).collect();
    let mut spans = cuts.iter().rev().flat_map(|&start| {
        cuts.iter().filter(move |&&end| end > start).map(move |&end| (start, end))
    });
    let (start, end) = spans.find(|&(start, end)| name_parts(&stem[start..end]) == id)?;
    Some([&stem[..start], &stem[end..]].map(|part| part.trim_matches([' ', '_', '-', '.'])))
}
