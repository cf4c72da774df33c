//! Moodle: `Name_123_assignsubmission_file/…`, with or without a last `_`, or flat with `_` for
//! `/`. The number is the participant's id in the worksheet; a default team has none.

use std::collections::BTreeSet;

use super::online_text;
use crate::course::submission::archive::{self, Unpacker};
use crate::course::submission::folders::split;
use crate::course::submission::{ClassBuilder, Entry, SubmittedFile};
use crate::messages::{Code, Diagnostic};

pub(super) const ANCHOR: &str = "_assignsubmission_";

/// The part of the path that Moodle named, cut at the anchor, and the rest if it is a folder.
fn anchored(entry: &Entry, skip: usize) -> Option<(&str, &str, Option<&str>)> {
    let path = entry.path.get(skip..).filter(|path| path.contains(ANCHOR))?;
    let start = path[..path.find(ANCHOR)?].rfind('/').map_or(0, |slash| slash + 1);
    let (named, inside) = split(entry, skip + start);
    named.split_once(ANCHOR).map(|(who, what)| (who, what, inside))
}

/// Whether such names stand at the top; or, as where each group was downloaded apart, a folder at
/// the top has those of several people, or all files have them.
pub(super) fn recognizes(entries: &[Entry], skip: usize) -> bool {
    let named =
        entries.iter().filter_map(|entry| Some((split(entry, skip).0, anchored(entry, skip)?.0)));
    let named: Vec<_> = BTreeSet::from_iter(named).into_iter().collect();
    named.iter().any(|(top, _)| top.contains(ANCHOR))
        || named.windows(2).any(|pair| pair[0].0 == pair[1].0)
        || (named.len() > 1
            && entries.iter().all(|entry| !entry.is_file() || anchored(entry, skip).is_some()))
}

/// Puts the content of the downloads of several groups in their place.
pub(super) fn open_downloads(entries: Vec<Entry>) -> Vec<Entry> {
    const MOST_GROUPS: usize = 100;
    let is_download = |entry: &Entry| {
        !entry.path.contains('/') && archive::zip_has_only(entry, |name| name.contains(ANCHOR))
    };
    if entries.len() > MOST_GROUPS {
        return entries;
    }
    let are_downloads: Vec<bool> = entries.iter().map(is_download).collect();
    if are_downloads.iter().filter(|&&is_download| is_download).count() < 2 {
        return entries;
    }
    let mut unpacker = Unpacker::new(archive::DOWNLOAD);
    let open = |(entry, is_download): (Entry, bool)| {
        is_download.then(|| unpacker.open_entry(&entry).ok()).flatten().unwrap_or(vec![entry])
    };
    let mut opened: Vec<Entry> = entries.into_iter().zip(are_downloads).flat_map(open).collect();
    opened.sort_by(Entry::order);
    opened
}

/// Returns the entries that are not Moodle's.
pub(super) fn gather(entries: Vec<Entry>, skip: usize, into: &mut ClassBuilder) -> Vec<Entry> {
    let holders = entries.iter().filter(|entry| anchored(entry, skip).is_some());
    let groups: BTreeSet<String> = holders.map(|entry| split(entry, skip).0.to_owned()).collect();
    let mut rest = Vec::new();
    for entry in entries {
        let Some((who, what, inside)) = anchored(&entry, skip) else {
            let is_in_group = groups.contains(split(&entry, skip).0);
            if is_in_group { &mut into.ownerless } else { &mut rest }.push(entry);
            continue;
        };
        let numbered =
            who.rsplit_once('_').filter(|(_, id)| id.bytes().all(|byte| byte.is_ascii_digit()));
        let (name, id) =
            numbered.map_or((who, None), |(name, id)| (name, Some(id).filter(|id| !id.is_empty())));
        let (plugin, flat) = what.split_once('_').unwrap_or((what, ""));
        let own = inside.unwrap_or(flat).to_owned();
        // On the way back, the name must have no underscore.
        let ending = if plugin == "file" && inside.is_some() { what } else { "file_" };
        let moodle_folder = id.map(|id| format!("{}_{id}{ANCHOR}{ending}", name.replace('_', " ")));
        if id.is_none() && !into.has(name) {
            into.warnings.push(default_group(name));
        }
        let student = into.student(name, id);
        student.person.moodle_folder = student.person.moodle_folder.take().or(moodle_folder);
        let is_typed = plugin == "onlinetext" && own.ends_with(".html");
        student.give(match is_typed {
            true => online_text::as_typed(&own, entry, online_text::text_of),
            false => SubmittedFile::new(own, entry),
        });
    }
    rest
}

fn default_group(name: &str) -> Diagnostic {
    let message = format!(
        "`{name}` is all the students who are in no group, and each gets the mark of whoever handed in"
    );
    Diagnostic::warning(Code::Layout, message).with_help("put them in groups, and download again")
}
