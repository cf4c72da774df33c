//! Canvas: `name[_LATE]_<user>_<attachment>_<file>`, all in one folder. A file handed in again
//! gets `-1`, `-2` and so on, and a higher attachment number.

use std::collections::{BTreeMap, BTreeSet};

use super::online_text;
use crate::course::submission::folders::split;
use crate::course::submission::matching::{Closeness, Matcher};
use crate::course::submission::{ClassBuilder, Content, Entry, Person};
use crate::syntax::stem;

pub(super) struct File {
    name: String,
    user: String,
    /// `None` for a text entry or a link.
    attachment: Option<u128>,
    own: String,
}

impl File {
    /// Unlike `student_01_02_ex1.gra`, which is somebody's own way of naming.
    pub(super) fn is_typical(&self) -> bool {
        !self.user.starts_with('0')
            && self.attachment.is_none_or(|number| number >= 100)
            && (!self.name.contains(' ') || self.name == format!("anon {}", self.user))
    }
}

/// The ways to read a name, shortest person's name first. There are several where a group's name
/// ends in a number, or the student's own name for the file begins with one.
pub(super) fn parse(file: &str) -> impl Iterator<Item = File> {
    let parts: Vec<&str> = file.split('_').collect();
    let number = |part: &str| part.parse::<u128>().ok().filter(|_| !part.starts_with('+'));
    (1..parts.len()).filter_map(move |at| {
        let (before, [user, after @ ..]) = parts.split_at(at) else { return None };
        let names: Vec<&str> =
            before.iter().copied().filter(|part| !part.eq_ignore_ascii_case("late")).collect();
        let is_anonymous = names == ["anon"];
        let (attachment, own) = match after {
            _ if number(user).is_none() && !is_anonymous => return None,
            [own @ ("text.html" | "link.html")] => (None, (*own).to_owned()),
            [attachment, own @ ..] if !own.is_empty() => (Some(number(attachment)?), own.join("_")),
            _ => return None,
        };
        let name =
            if is_anonymous || names.is_empty() { format!("anon {user}") } else { names.join("_") };
        Some(File { name, user: (*user).to_owned(), attachment, own })
    })
}

/// The name without the number that Canvas adds, unless that number is part of an exercise's id.
fn without_copy_number(own: &str, matcher: &Matcher<'_>) -> Option<String> {
    let stem = stem(own);
    let is_id = matcher.best(own).iter().any(|found| {
        found.closeness >= Closeness::EndsStem && matcher.id_parts(found.exercise).len() > 1
    });
    let (base, copy) = stem.rsplit_once('-')?;
    (!is_id && !base.is_empty() && copy.parse::<u8>().is_ok())
        .then(|| format!("{base}{}", &own[stem.len()..]))
}

/// For each entry, the reading of its name that fits the others best. No two files have one
/// attachment number, and those that are uploaded within days have numbers of a size.
fn parse_all(entries: &[Entry], skip: usize) -> Vec<Option<File>> {
    let readings = |entry| match split(entry, skip) {
        (name, None) => parse(name).collect(),
        _ => Vec::new(),
    };
    let readings: Vec<Vec<File>> = entries.iter().map(readings).collect();
    let mut uses: BTreeMap<u128, usize> = BTreeMap::new();
    readings
        .iter()
        .flatten()
        .filter_map(|file| file.attachment)
        .for_each(|number| *uses.entry(number).or_default() += 1);
    let size = |file: &File| file.attachment.and_then(u128::checked_ilog10);
    let certain = readings.iter().filter(|files| files.len() == 1).flatten();
    let mut sizes: Vec<_> =
        certain.filter_map(|file| Some((size(file)?, file.user.len()))).collect();
    sizes.sort_unstable();
    let oddness = |file: &File| {
        let is_repeated = file.attachment.is_some_and(|number| uses[&number] > 1);
        let distance = |&(attachment, user): &(u32, usize)| {
            (size(file).map(|size| size.abs_diff(attachment)), file.user.len().abs_diff(user))
        };
        // With nothing else to go by, one digit is a group's number.
        (is_repeated, sizes.get(sizes.len() / 2).map(distance), file.user.len() == 1)
    };
    readings.into_iter().map(|files| files.into_iter().min_by_key(oddness)).collect()
}

/// Returns the entries that are not Canvas's.
pub(super) fn gather(
    entries: Vec<Entry>,
    skip: usize,
    matcher: &Matcher<'_>,
    into: &mut ClassBuilder,
) -> Vec<Entry> {
    let files = parse_all(&entries, skip);
    let present: BTreeSet<_> = files.iter().flatten().map(|file| (&file.user, &file.own)).collect();
    // Numbered files that answer nothing by name are likelier several answers than one, repeated.
    let uploaded = |file: &File| {
        let is_one_answer = |name: &String| {
            matcher.0.len() == 1
                || !matcher.best(name).is_empty()
                || present.contains(&(&file.user, name))
        };
        without_copy_number(&file.own, matcher)
            .filter(is_one_answer)
            .unwrap_or_else(|| file.own.clone())
    };
    let mut latest = BTreeMap::new();
    for file in files.iter().flatten() {
        let known = latest.entry((&file.user, uploaded(file))).or_insert(None);
        *known = file.attachment.max(*known);
    }
    let mut rest = Vec::new();
    for (file, entry) in files.iter().zip(entries) {
        let Some(file) = file else {
            rest.push(entry);
            continue;
        };
        let (own, entry) = match file.attachment {
            None => (file.own.clone(), online_text::as_typed(entry, online_text::below_heading)),
            _ if latest[&(&file.user, uploaded(file))] == file.attachment => {
                (uploaded(file), entry)
            }
            _ => (file.own.clone(), Entry { content: Content::Superseded, ..entry }),
        };
        into.give(Person::new(&file.name, Some(&file.user)), &own, entry);
    }
    rest
}
