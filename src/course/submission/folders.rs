//! Submissions that no platform has named: a folder or a file for each student, perhaps inside the
//! folders of groups.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::{Entry, is_archive};
use super::litter::{is_hidden, is_out_of_the_way};
use super::matching::Matcher;
use super::{ClassBuilder, Layout, SubmittedFile, loose};
use crate::base::name_parts::{is_number, name_parts};
use crate::syntax::{has_model_extension, stem};

/// What students call their own subfolders.
const DRAFT_WORDS: &str = "old new final draft backup copy v version attempt try src test tests \
    data example examples input inputs output outputs answers solutions \
    part ex exercise viejo nuevo copia borrador intento ejemplos pruebas \
    parte ejercicio late fixed corrected correction resubmission resubmissions resubmit resubmitted \
    revised updated corregido reentrega definitivo";
/// A draft is numbered with fewer digits than a student is.
const MOST_DRAFT_DIGITS: usize = 2;
/// How many levels of groups there may be.
const DEEPEST_GROUP: usize = 4;

/// The first part of the path after `skip` bytes, and the rest if it is a folder.
pub(super) fn split(entry: &Entry, skip: usize) -> (&str, Option<&str>) {
    let path = entry.path.get(skip..).unwrap_or("");
    match path.bytes().position(|byte| byte == b'/') {
        Some(at) => (&path[..at], Some(&path[at + 1..])),
        None => (path, (!entry.is_file()).then_some("")),
    }
}

/// The entries of each subfolder, given those of a folder in order of their paths.
fn subfolders(entries: &[Entry], skip: usize) -> impl Iterator<Item = (&str, &[Entry])> + Clone {
    let groups = entries.chunk_by(move |a, b| split(a, skip).0 == split(b, skip).0);
    groups.filter_map(move |group| {
        let (name, rest) = split(group.last()?, skip);
        (rest.is_some() && !name.is_empty() && !is_hidden(name)).then_some((name, group))
    })
}

fn has_own_answer(entries: &[Entry], skip: usize, matcher: &Matcher<'_>) -> bool {
    let is_own = |entry: &Entry| match split(entry, skip) {
        (name, None) => {
            has_model_extension(name) && (matcher.0.len() == 1 || !matcher.best(name).is_empty())
        }
        (name, Some(_)) => name == ".git",
    };
    entries.iter().any(is_own)
}

/// A folder that has no answers of its own, and most of whose subfolders could be students.
fn could_be_group(entries: &[Entry], skip: usize, matcher: &Matcher<'_>) -> bool {
    if has_own_answer(entries, skip, matcher) {
        return false;
    }
    let names = subfolders(entries, skip).map(|(name, _)| name);
    let personal = names.clone().filter(|name| is_personal(name, matcher)).count();
    2 * personal < names.count()
}

/// Whether a student would call a part of their own work so.
pub(super) fn is_personal(name: &str, matcher: &Matcher<'_>) -> bool {
    matcher.names_exercise(name) || is_out_of_the_way(name) || ends_like_draft(name)
}

pub(super) fn ends_like_draft(name: &str) -> bool {
    let parts = name_parts(name);
    (0..parts.len()).any(|at| is_draft_name(&parts[at..]))
}

/// `old`, `final copy` or `v2`, and not `v00123`.
pub(super) fn is_draft_name(parts: &[String]) -> bool {
    let is_word = |part: &String| {
        !is_number(part) && DRAFT_WORDS.split_ascii_whitespace().any(|word| word == part)
    };
    let is_count = |part: &String| is_number(part) && part.len() <= MOST_DRAFT_DIGITS;
    parts.first().is_some_and(is_word) && parts.iter().all(|part| is_word(part) || is_count(part))
}

/// Whether a folder has only archives, several, that could each be a student's.
fn holds_archives(entries: &[Entry], skip: usize, matcher: &Matcher<'_>) -> bool {
    let names = entries.iter().map(|entry| split(entry, skip).0);
    let archives =
        names.clone().filter(|name| is_archive(name) && !is_personal(stem(name), matcher));
    entries.len() > 1 && archives.count() > 1 && !names.into_iter().any(has_model_extension)
}

/// Whether a student's folder has another's inside: one whose name is built like its own, and that
/// answers the same exercises again. A folder such as `late` is nobody's to begin with.
fn holds_classmate(entries: &[Entry], skip: usize, matcher: &Matcher<'_>) -> bool {
    subfolders(entries, skip).filter(|(name, _)| !is_personal(name, matcher)).any(
        |(name, files)| {
            let outer =
                entries.first().and_then(|entry| entry.path.get(..skip - 1)?.rsplit('/').next());
            let (outer, inner) = (name_parts(outer.unwrap_or_default()), name_parts(name));
            let are_built_alike = outer != inner
                && outer
                    .iter()
                    .map(|part| is_number(part))
                    .eq(inner.iter().map(|part| is_number(part)));
            let [own, theirs] =
                [(entries, skip), (files, skip + name.len() + 1)].map(|(entries, skip)| {
                    let files = entries
                        .iter()
                        .map(|entry| split(entry, skip))
                        .filter(|(_, rest)| rest.is_none());
                    files
                        .filter(|(name, _)| has_model_extension(name))
                        .filter_map(|(name, _)| answered_by(name, matcher))
                        .collect::<BTreeSet<_>>()
                });
            let is_repeated = are_built_alike && !own.is_empty() && own.is_subset(&theirs);
            is_repeated || (own.is_empty() && is_draft_name(&outer))
        },
    )
}

/// The exercise that a file seems to answer.
fn answered_by(own: &str, matcher: &Matcher<'_>) -> Option<usize> {
    let named = matcher.best(own).first().map(|found| found.exercise);
    named.or((matcher.0.len() == 1 && has_model_extension(own)).then_some(0))
}

/// Whether two of its subfolders, here or further down, each answer the same exercise.
pub(super) fn is_group(entries: &[Entry], skip: usize, matcher: &Matcher<'_>) -> bool {
    let (mut entries, mut skip) = (entries, skip);
    for _ in 0..DEEPEST_GROUP {
        if entries.len() < 2 || !could_be_group(entries, skip, matcher) {
            return false;
        }
        let mut folders = subfolders(entries, skip);
        if let (Some((name, only)), None) = (folders.next(), folders.next()) {
            (entries, skip) = (only, skip + name.len() + 1);
            continue;
        }
        let mut answered = BTreeSet::new();
        return subfolders(entries, skip).any(|(name, files)| {
            let owns = files.iter().filter_map(|entry| entry.path.get(skip + name.len() + 1..));
            let answer = |own: &str| {
                if is_archive(own) { Some(None) } else { answered_by(own, matcher).map(Some) }
            };
            let exercises: BTreeSet<_> = owns.filter_map(answer).collect();
            exercises.into_iter().any(|exercise| !answered.insert(exercise))
        });
    }
    false
}

/// The paths of the folders that are groups. Most folders of a level must look like groups for any
/// to be taken as one; the others that do are `doubtful`.
fn groups(
    entries: &[Entry],
    skip: usize,
    forced: Option<Layout>,
    matcher: &Matcher<'_>,
    doubtful: &mut BTreeSet<String>,
) -> BTreeSet<String> {
    let mut groups = BTreeSet::new();
    let mut pending = vec![(entries, skip, 0)];
    while let Some((entries, skip, depth)) = pending.pop().filter(|level| level.2 < DEEPEST_GROUP) {
        let is_forced = forced == Some(Layout::Groups) && depth == 0;
        let inner: Vec<_> =
            subfolders(entries, skip).map(|(name, files)| (files, skip + name.len() + 1)).collect();
        let inner = inner.iter().copied();
        let path_of =
            |files: &[Entry], skip: usize| files.first()?.path.get(..skip - 1).map(String::from);
        let alike: Vec<bool> = inner
            .clone()
            .map(|(files, skip)| is_forced || is_group(files, skip, matcher))
            .collect();
        let crowded = inner.clone().filter(|&(files, skip)| {
            !is_forced
                && (holds_archives(files, skip, matcher) || holds_classmate(files, skip, matcher))
        });
        doubtful.extend(crowded.filter_map(|(files, skip)| path_of(files, skip)));
        let has_group = alike.contains(&true);
        if !has_group && depth == 0 {
            continue;
        }
        // Where there are groups, one need not have two members who answer the same exercise.
        let is_plural = |(files, skip)| {
            subfolders(files, skip).nth(1).is_some() && could_be_group(files, skip, matcher)
        };
        let plural =
            inner.clone().zip(&alike).filter(|&(folder, &is_alike)| is_alike || is_plural(folder));
        let sure = alike.iter().filter(|&&is_alike| is_alike).count();
        // Beside a folder that is plainly a student's, half is not enough.
        let is_half = 2 * sure >= alike.len()
            && inner.clone().all(|(files, skip)| could_be_group(files, skip, matcher));
        let most = has_group && (is_half || 2 * plural.count() > alike.len());
        // Students tend to give their subfolders the same names, as members of groups do not.
        let mut names = BTreeMap::new();
        inner
            .clone()
            .flat_map(|(files, skip)| subfolders(files, skip))
            .for_each(|(name, _)| *names.entry(name).or_insert(0) += 1);
        for ((files, skip), is_alike) in inner.zip(alike) {
            let path = path_of(files, skip);
            let is_distinct = subfolders(files, skip).any(|(name, _)| names.get(name) == Some(&1));
            // Among groups, a folder with several subfolders may be one more.
            let is_suspect = (most || depth > 0)
                && is_distinct
                && subfolders(files, skip).nth(1).is_some()
                && !has_own_answer(files, skip, matcher);
            if is_forced || (most && is_distinct && could_be_group(files, skip, matcher)) {
                groups.extend(path);
                pending.push((files, skip, depth + 1));
            } else if is_alike || (is_suspect && (most || is_plural((files, skip)))) {
                doubtful.extend(path);
            }
        }
    }
    doubtful.retain(|folder| !groups.contains(folder));
    groups
}

/// `skip` bytes of each path are the folders around the whole class.
pub(super) fn gather(
    entries: Vec<Entry>,
    skip: usize,
    forced: Option<Layout>,
    matcher: &Matcher<'_>,
    into: &mut ClassBuilder,
) -> Layout {
    let is_flat = forced.is_some_and(|layout| layout != Layout::Groups);
    let groups = if is_flat {
        BTreeSet::new()
    } else {
        groups(&entries, skip, forced, matcher, &mut into.doubtful)
    };
    let has_folders = subfolders(&entries, skip).next().is_some();
    let start_of = |entry: &Entry| {
        let mut start = skip;
        while !groups.is_empty()
            && entry
                .path
                .get(..start + split(entry, start).0.len())
                .is_some_and(|folder| groups.contains(folder))
        {
            start += split(entry, start).0.len() + 1;
        }
        start
    };
    // A name that occurs in two groups is shown with its group.
    let mut homes: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    if !groups.is_empty() {
        for entry in &entries {
            let start = start_of(entry);
            homes
                .entry(split(entry, start).0.to_owned())
                .or_default()
                .extend(entry.path.get(..start).map(String::from));
        }
    }
    into.reserve(subfolders(&entries, skip).count());
    let mut loose = Vec::new();
    for entry in entries {
        let start = start_of(&entry);
        match split(&entry, start) {
            (name, _) if name.is_empty() || is_hidden(name) => into.ownerless.push(entry),
            (name, Some(own)) => {
                let is_shared = homes.get(name).is_some_and(|homes| homes.len() > 1);
                let name = if is_shared { &entry.path[skip..start + name.len()] } else { name };
                let (student, own) = (into.student(name, None), own.to_owned());
                student.give(SubmittedFile::new(own, entry));
            }
            (_, None) => loose.push(entry),
        }
    }
    loose::gather(loose, has_folders && forced != Some(Layout::Files), matcher, into);
    forced.unwrap_or(match (groups.is_empty(), has_folders) {
        (false, _) => Layout::Groups,
        (true, true) => Layout::Folders,
        (true, false) => Layout::Files,
    })
}
