//! Submissions that no platform has named: a folder or a file for each student, perhaps inside the
//! folders of groups.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::Entry;
use super::groups::{Clues, Folder, Groups};
use super::litter::is_hidden;
use super::{ClassBuilder, Layout, SubmittedFile, loose};

/// The first part of the path after `skip` bytes, and the rest if it is a folder.
pub(super) fn split(entry: &Entry, skip: usize) -> (&str, Option<&str>) {
    let path = entry.path.get(skip..).unwrap_or("");
    match path.bytes().position(|byte| byte == b'/') {
        Some(at) => (&path[..at], Some(&path[at + 1..])),
        None => (path, (!entry.is_file()).then_some("")),
    }
}

/// The entries of each subfolder, given those of a folder in order of their paths.
pub(super) fn subfolders(
    entries: &[Entry],
    skip: usize,
) -> impl Iterator<Item = (&str, &[Entry])> + Clone {
    let groups = entries.chunk_by(move |a, b| split(a, skip).0 == split(b, skip).0);
    groups.filter_map(move |group| {
        let (name, rest) = split(group.last()?, skip);
        (rest.is_some() && !name.is_empty() && !is_hidden(name)).then_some((name, group))
    })
}

/// `skip` bytes of each path are the folders around the whole class.
pub(super) fn gather(
    entries: Vec<Entry>,
    skip: usize,
    forced: Option<Layout>,
    clues: Clues<'_>,
    into: &mut ClassBuilder,
) -> Layout {
    let class = Folder { entries: &entries, skip };
    let Groups { certain: groups, doubtful } = match forced {
        None | Some(Layout::Groups) => Groups::find(class, forced.is_some(), clues),
        Some(_) => Groups::default(),
    };
    into.doubtful = doubtful;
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
                let student = into.student(name, None);
                let own = own.to_owned();
                student.give(SubmittedFile::new(own, entry));
            }
            (_, None) => loose.push(entry),
        }
    }
    loose::gather(loose, has_folders && forced != Some(Layout::Files), clues.matcher, into);
    forced.unwrap_or(match (groups.is_empty(), has_folders) {
        (false, _) => Layout::Groups,
        (true, true) => Layout::Folders,
        (true, false) => Layout::Files,
    })
}
