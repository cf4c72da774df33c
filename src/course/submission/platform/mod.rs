//! Recognises a platform's download by the names in it, and hands each file to its person.

mod blackboard;
mod brightspace;
mod canvas;
mod gradescope;
mod moodle;
mod online_text;
mod repositories;

use super::archive::{self, Unpacker};
use super::entry::{Entry, is_archive};
use super::folders::{self, split};
use super::groups::{Clues, Folder};
use super::{ClassBuilder, Layout, litter};
use crate::messages::{Code, Diagnostic, Fallible};
use crate::syntax::{has_model_extension, stem};

/// The first that recognises a download reads it.
static PLATFORMS: [Platform; 6] = [
    Platform {
        layout: Layout::Moodle,
        recognizes: |top| moodle::recognizes(top.entries, top.skip),
        gather: |entries, place, into| Ok(moodle::gather(entries, place.skip, into)),
    },
    Platform {
        layout: Layout::Gradescope,
        recognizes: |top| top.files.contains(&gradescope::METADATA),
        gather: |entries, place, into| gradescope::gather(entries, place.skip, into),
    },
    Platform {
        layout: Layout::Blackboard,
        recognizes: |top| top.has_enough(|name| blackboard::parse(name).is_some()),
        gather: |entries, place, into| Ok(blackboard::gather(entries, place.skip, into)),
    },
    Platform {
        layout: Layout::Brightspace,
        recognizes: |top| top.paths().any(|(name, _)| brightspace::parse(name).is_some()),
        gather: |entries, place, into| Ok(brightspace::gather(entries, place.skip, into)),
    },
    Platform {
        layout: Layout::Canvas,
        recognizes: |top| {
            top.has_enough(|name| {
                canvas::parse(name).any(|file| top.evidence == Evidence::Any || file.is_typical())
            })
        },
        gather: |entries, place, into| Ok(canvas::gather(entries, place.skip, into)),
    },
    Platform {
        layout: Layout::Repositories,
        recognizes: |top| {
            top.evidence == Evidence::Any || top.paths().any(|(_, rest)| rest == Some(".git"))
        },
        gather: |entries, place, into| {
            Ok(repositories::gather(entries, place.skip, place.root, into))
        },
    },
];

struct Platform {
    layout: Layout,
    recognizes: fn(&Top<'_>) -> bool,
    /// Hands out the entries that are the platform's, and returns the others.
    gather: fn(Vec<Entry>, Place<'_>, &mut ClassBuilder) -> Fallible<Vec<Entry>>,
}

/// The folder of the class: the length of its path, and its name.
struct Place<'a> {
    skip: usize,
    root: &'a str,
}

/// `entries` are in order of their paths, and `root` is the name of the folder or archive.
pub(super) fn gather(
    mut entries: Vec<Entry>,
    root: &str,
    forced: Option<Layout>,
    clues: Clues<'_>,
) -> Fallible<(Layout, ClassBuilder)> {
    let mut gathering = ClassBuilder::default();
    entries = moodle::open_downloads(entries);
    // A folder that holds nothing but the download.
    if let [only] = &entries.iter().filter(|entry| matters(entry)).take(2).collect::<Vec<_>>()[..]
        && is_archive(&only.path)
        && let Ok(mut inner) = Unpacker::new(archive::DOWNLOAD).open_entry(only)
    {
        inner.sort_by(Entry::order);
        let skip = wrappers(&inner).last().unwrap_or(0);
        if wrappers(&inner).any(|skip| detect(&inner, skip).is_some())
            || (Folder { entries: &inside(&inner, skip), skip }).holds_class(clues)
        {
            let download = only.path.clone();
            gathering.ownerless = std::mem::replace(&mut entries, inner);
            gathering.ownerless.retain(|entry| entry.path != download);
        }
    }

    let asked_for = PLATFORMS.iter().find(|platform| Some(platform.layout) == forced);
    let found = wrappers(&entries).find_map(|skip| match forced {
        Some(_) => Some((
            asked_for.filter(|platform| {
                (platform.recognizes)(&Top::of(&entries, skip, Evidence::Any))
            })?,
            skip,
        )),
        None => Some((detect(&entries, skip)?, skip)),
    });
    let Some((platform, skip)) = found else {
        if asked_for.is_some() {
            let error = Diagnostic::error(
                Code::Layout,
                "nothing here is named as that platform names its downloads",
            );
            return Err(error.with_help("leave out `--layout` to have it detected").in_file(root));
        }
        let skip = if forced == Some(Layout::Folders) { 0 } else { class_wrapper(&entries, clues) };
        keep_inside(&mut entries, skip, &mut gathering);
        return Ok((folders::gather(entries, skip, forced, clues, &mut gathering), gathering));
    };
    let wrapper = keep_inside(&mut entries, skip, &mut gathering);
    let root = wrapper.as_deref().and_then(|path| path.rsplit('/').next()).unwrap_or(root);
    let rest = (platform.gather)(entries, Place { skip, root }, &mut gathering)?;
    // What the instructor added by hand, such as a late student's folder.
    folders::gather(rest, skip, Some(Layout::Folders), clues, &mut gathering);
    Ok((platform.layout, gathering))
}

/// Leaves only what is inside the folders that wrap the class, and returns the path of those.
fn keep_inside(entries: &mut Vec<Entry>, skip: usize, into: &mut ClassBuilder) -> Option<String> {
    let end = skip.checked_sub(1)?;
    let mut shaping = entries.iter().filter(|entry| matters(entry) || !entry.is_file());
    let wrapper = shaping
        .find(|entry| entry.path.len() > skip && !is_hidden(entry))?
        .path
        .get(..end)?
        .to_owned();
    into.ownerless.extend(
        entries.extract_if(.., |entry| !entry.is_within(&wrapper) || entry.path.len() <= skip),
    );
    Some(wrapper)
}

/// Moodle puts a name first, which may well begin with a dot.
fn is_hidden(entry: &Entry) -> bool {
    let top = split(entry, 0).0;
    litter::is_hidden(top) && !top.contains(moodle::ANCHOR)
}

/// Whether an entry has a say in the layout, as a stray note or gradebook has not.
fn matters(entry: &Entry) -> bool {
    let is_aside = || {
        [".csv", ".md", ".xlsx", ".json"].iter().any(|ending| entry.path.ends_with(ending))
            || litter::is_named_as_output(&entry.path)
    };
    entry.is_file() && !is_hidden(entry) && (entry.path.contains('/') || !is_aside())
}

/// The lengths of the paths, from the empty one on, of the folders that hold everything.
fn wrappers(entries: &[Entry]) -> impl Iterator<Item = usize> {
    let tops =
        || entries.iter().filter(|entry| matters(entry) || (!entry.is_file() && !is_hidden(entry)));
    std::iter::successors(Some(0), move |&skip| {
        let mut inside =
            tops().filter(|entry| entry.path.len() > skip).map(|entry| split(entry, skip));
        let (name, rest) = inside.next()?;
        (rest.is_some() && inside.all(|other| other.0 == name && other.1.is_some()))
            .then_some(skip + name.len() + 1)
    })
    .take(8)
}

fn inside(entries: &[Entry], skip: usize) -> Vec<Entry> {
    entries.iter().filter(|entry| entry.path.len() > skip && !is_hidden(entry)).cloned().collect()
}

/// A lone folder is one student's, unless it holds a class: several students' folders, or their
/// files, each named after its student.
fn class_wrapper(entries: &[Entry], clues: Clues<'_>) -> usize {
    let matcher = clues.matcher;
    let Some(skip) = wrappers(entries).last().filter(|&skip| skip > 0) else { return 0 };
    let inside = inside(entries, skip);
    let files = || inside.iter().filter(|entry| split(entry, skip).1.is_none());
    let mut answers: Vec<_> = files()
        .filter(|e| has_model_extension(&e.path) && !litter::is_draft(stem(&e.path)))
        .map(|e| matcher.best(e.name()).first().map(|m| m.exercise))
        .collect();
    answers.sort_unstable();
    let is_crowd = answers
        .chunk_by(|a, b| a == b)
        .any(|alike| alike.len() > 2 && (alike[0].is_some() || matcher.0.len() == 1));
    let has_archives = files().filter(|entry| is_archive(&entry.path)).count() > 2;
    if is_crowd || has_archives || (Folder { entries: &inside, skip }).holds_class(clues) {
        skip
    } else {
        0
    }
}

fn detect(entries: &[Entry], skip: usize) -> Option<&'static Platform> {
    let top = Top::of(entries, skip, Evidence::Most);
    PLATFORMS.iter().find(|platform| (platform.recognizes)(&top))
}

/// How many of the names must be a platform's.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    /// Its layout was asked for.
    Any,
    Most,
}

/// What stands directly in the folder of the class.
struct Top<'a> {
    entries: &'a [Entry],
    skip: usize,
    files: Vec<&'a str>,
    evidence: Evidence,
}

impl<'a> Top<'a> {
    fn of(entries: &'a [Entry], skip: usize, evidence: Evidence) -> Self {
        let top = Self { entries, skip, files: Vec::new(), evidence };
        let files = top.paths().filter(|(name, rest)| rest.is_none() && !litter::is_hidden(name));
        Self { files: files.map(|(name, _)| name).collect(), ..top }
    }

    /// The first part of each path, and the rest if that is a folder.
    fn paths(&self) -> impl Iterator<Item = (&'a str, Option<&'a str>)> {
        self.entries
            .iter()
            .filter(|entry| entry.path.len() > self.skip)
            .map(|entry| split(entry, self.skip))
    }

    /// Names that could be chance must be the majority, unless the layout was asked for.
    fn has_enough(&self, is_platform_s: impl Fn(&str) -> bool) -> bool {
        let count = self.files.iter().filter(|name| is_platform_s(name)).count();
        count > 0 && (self.evidence == Evidence::Any || 2 * count >= self.files.len())
    }
}

/// What all `names` begin with, up to a `separator`. It stops short of a number, so that of
/// `p5-student-01` and `p5-student-02` it is `p5-`.
fn shared_prefix<'a>(names: impl Iterator<Item = &'a str> + Clone, separator: char) -> &'a str {
    let first = names.clone().next().unwrap_or("");
    let prefixes = first.rmatch_indices(separator).map(|(at, _)| &first[..=at]);
    let leaves = |prefix: &str, test: fn(char) -> bool| {
        names
            .clone()
            .all(|name| name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(test)))
    };
    let is_word = |prefix: &&str| leaves(prefix, |c| !c.is_ascii_digit());
    // Where usernames are numbers there is no word to stop at, and only Blackboard must cut.
    let is_any = |prefix: &&str| separator == '_' && leaves(prefix, |_| true);
    prefixes.clone().find(is_word).or_else(|| prefixes.clone().find(is_any)).unwrap_or("")
}
