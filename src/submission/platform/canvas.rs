//! Canvas: `name[_LATE]_<user>_<attachment>_<file>`, all in one folder. A file handed in again
//! gets `-1`, `-2` and so on, and a higher attachment number.

use std::collections::BTreeMap;

use super::online_text;
use crate::format::stem;
use crate::submission::entry::is_archive;
use crate::submission::folders::split;
use crate::submission::matching::{Closeness, Matcher};
use crate::submission::{Content, Entry, Gathering, Person};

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
fn as_uploaded(own: &str, matcher: &Matcher<'_>) -> String {
    let stem = stem(own);
    let is_id = matcher.best(own).iter().any(|found| {
        found.closeness >= Closeness::EndsStem && matcher.id_runs(found.exercise).len() > 1
    });
    let copied = stem
        .rsplit_once('-')
        .filter(|(base, copy)| !is_id && !base.is_empty() && copy.parse::<u8>().is_ok());
    // Numbered files that answer nothing by name are likelier several answers than one, repeated.
    let is_one_answer =
        |name: &String| matcher.0.len() == 1 || is_archive(name) || !matcher.best(name).is_empty();
    let bare = copied.map(|(base, _)| format!("{base}{}", &own[stem.len()..]));
    bare.filter(is_one_answer).unwrap_or_else(|| own.to_owned())
}

/// Returns the entries that are not Canvas's.
pub(super) fn gather(
    entries: Vec<Entry>,
    skip: usize,
    matcher: &Matcher<'_>,
    into: &mut Gathering,
) -> Vec<Entry> {
    let (mut rest, mut files, mut latest) = (Vec::new(), Vec::new(), BTreeMap::new());
    // Files that are uploaded within days of each other have attachment numbers of a size.
    let size = |file: &File| file.attachment.and_then(u128::checked_ilog10);
    let readings = |entry: &Entry| parse(split(entry, skip).0).collect::<Vec<_>>();
    let certain = entries.iter().filter_map(|entry| <[File; 1]>::try_from(readings(entry)).ok());
    let mut sizes: Vec<_> =
        certain.filter_map(|[file]| Some((size(&file)?, file.user.len()))).collect();
    sizes.sort_unstable();
    let oddness = |file: &File| match sizes.get(sizes.len() / 2) {
        Some(&(attachment, user)) => {
            (size(file).map(|size| size.abs_diff(attachment)), file.user.len().abs_diff(user))
        }
        // With nothing to go by, a group's number is the smaller.
        None => (None, usize::from(file.user.len() < 3)),
    };
    for entry in entries {
        match split(&entry, skip) {
            (name, None) if let Some(file) = parse(name).min_by_key(oddness) => {
                let file = File { own: as_uploaded(&file.own, matcher), ..file };
                let known = latest.entry((file.user.clone(), file.own.clone())).or_insert(None);
                *known = file.attachment.max(*known);
                files.push((file, entry));
            }
            _ => rest.push(entry),
        }
    }
    for (File { name, user, attachment, own }, entry) in files {
        let entry = match attachment {
            None => online_text::as_typed(entry),
            _ if latest.get(&(user.clone(), own.clone())) == Some(&attachment) => entry,
            _ => Entry { content: Content::Superseded, ..entry },
        };
        into.give(Person::new(&name, Some(&user)), &own, entry);
    }
    rest
}
