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
use super::matching::Matcher;
use super::{ClassBuilder, Layout, litter};
use crate::course::assignment::Exercise;
use crate::messages::{Code, Diagnostic, Fallible};
use crate::syntax::{has_model_extension, stem};

/// `entries` are in order of their paths, and `root` is the name of the folder or archive.
pub(super) fn gather(
    mut entries: Vec<Entry>,
    root: &str,
    forced: Option<Layout>,
    exercises: &[Exercise],
) -> Fallible<(Layout, ClassBuilder)> {
    let (matcher, mut gathering) = (Matcher(exercises), ClassBuilder::default());
    entries = moodle::open_downloads(entries);
    // A folder that holds nothing but the download.
    if let [only] = &entries.iter().filter(|entry| matters(entry)).take(2).collect::<Vec<_>>()[..]
        && is_archive(&only.path)
        && let Ok(mut inner) = Unpacker::new(archive::DOWNLOAD).open_entry(only)
    {
        inner.sort_by(Entry::order);
        let skip = only.path.len() + 1;
        if wrappers(&inner).any(|skip| detect(&inner, skip).is_some())
            || folders::is_group(&inner, skip, &matcher)
        {
            let download = only.path.clone();
            gathering.ownerless = std::mem::replace(&mut entries, inner);
            gathering.ownerless.retain(|entry| entry.path != download);
        }
    }

    let is_platform =
        |layout: Layout| !matches!(layout, Layout::Folders | Layout::Files | Layout::Groups);
    let found = wrappers(&entries).find_map(|skip| match forced {
        Some(layout) => Top::of(&entries, skip).is(layout, Evidence::Any).then_some((layout, skip)),
        None => Some((detect(&entries, skip)?, skip)),
    });
    let Some((layout, skip)) = found else {
        if forced.is_some_and(is_platform) {
            let error = Diagnostic::error(
                Code::Layout,
                "nothing here is named as that platform names its downloads",
            );
            return Err(error.with_help("leave out `--layout` to have it detected").in_file(root));
        }
        let skip =
            if forced == Some(Layout::Folders) { 0 } else { class_wrapper(&entries, &matcher) };
        keep_inside(&mut entries, skip, &mut gathering);
        return Ok((folders::gather(entries, skip, forced, &matcher, &mut gathering), gathering));
    };
    let wrapper = keep_inside(&mut entries, skip, &mut gathering);
    let root = wrapper.as_deref().and_then(|path| path.rsplit('/').next()).unwrap_or(root);
    let rest = match layout {
        Layout::Moodle => moodle::gather(entries, skip, &mut gathering),
        Layout::Canvas => canvas::gather(entries, skip, &mut gathering),
        Layout::Brightspace => brightspace::gather(entries, skip, &mut gathering),
        Layout::Blackboard => blackboard::gather(entries, skip, &mut gathering),
        Layout::Gradescope => gradescope::gather(entries, skip, &mut gathering)?,
        Layout::Repositories => repositories::gather(entries, skip, root, &mut gathering),
        Layout::Folders | Layout::Files | Layout::Groups => entries,
    };
    // What the instructor added by hand, such as a late student's folder.
    folders::gather(rest, skip, Some(Layout::Folders), &matcher, &mut gathering);
    Ok((layout, gathering))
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

/// A lone folder is one student's, unless it holds a class: several students' folders, or their
/// files, each named after its student.
fn class_wrapper(entries: &[Entry], matcher: &Matcher<'_>) -> usize {
    let Some(skip) = wrappers(entries).last().filter(|&skip| skip > 0) else { return 0 };
    let inside: Vec<Entry> =
        entries.iter().filter(|entry| entry.path.len() > skip).cloned().collect();
    let files = || inside.iter().filter(|entry| split(entry, skip).1.is_none());
    let mut answers: Vec<_> = files()
        .filter(|e| has_model_extension(&e.path) && !folders::ends_like_draft(stem(&e.path)))
        .map(|e| matcher.best(e.name()).first().map(|m| m.exercise))
        .collect();
    answers.sort_unstable();
    let is_crowd = answers
        .chunk_by(|a, b| a == b)
        .any(|alike| alike.len() > 2 && (alike[0].is_some() || matcher.0.len() == 1));
    let has_archives = files().filter(|entry| is_archive(&entry.path)).count() > 2;
    if is_crowd || has_archives || folders::is_group(&inside, skip, matcher) { skip } else { 0 }
}

fn detect(entries: &[Entry], skip: usize) -> Option<Layout> {
    let platforms = [
        Layout::Moodle,
        Layout::Gradescope,
        Layout::Blackboard,
        Layout::Brightspace,
        Layout::Canvas,
        Layout::Repositories,
    ];
    let top = Top::of(entries, skip);
    platforms.into_iter().find(|&layout| top.is(layout, Evidence::Most))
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
    files: Vec<&'a str>,
    has_repository: bool,
    is_moodle_s: bool,
    is_brightspace_s: bool,
}

impl<'a> Top<'a> {
    fn of(entries: &'a [Entry], skip: usize) -> Self {
        let mut top = Self {
            files: Vec::new(),
            has_repository: false,
            is_brightspace_s: false,
            is_moodle_s: moodle::recognizes(entries, skip),
        };
        for entry in entries.iter().filter(|entry| entry.path.len() > skip) {
            let (name, rest) = split(entry, skip);
            top.files.extend((rest.is_none() && !litter::is_hidden(name)).then_some(name));
            top.is_brightspace_s |= brightspace::parse(name).is_some();
            top.has_repository |= rest == Some(".git");
        }
        top
    }

    /// Names that could be chance must be the majority, unless the layout was asked for.
    fn is(&self, layout: Layout, evidence: Evidence) -> bool {
        let is_forced = evidence == Evidence::Any;
        let most = |test: &dyn Fn(&str) -> bool| {
            let count = self.files.iter().filter(|name| test(name)).count();
            count > 0 && (is_forced || 2 * count >= self.files.len())
        };
        match layout {
            Layout::Moodle => self.is_moodle_s,
            Layout::Gradescope => self.files.contains(&gradescope::METADATA),
            Layout::Blackboard => most(&|name| blackboard::parse(name).is_some()),
            Layout::Brightspace => self.is_brightspace_s,
            Layout::Canvas => {
                most(&|name| canvas::parse(name).any(|file| is_forced || file.is_typical()))
            }
            Layout::Repositories => is_forced || self.has_repository,
            Layout::Folders | Layout::Files | Layout::Groups => false,
        }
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
