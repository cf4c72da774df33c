//! Canvas: `name[_LATE]_<user>_<attachment>_<file>`, all in one folder, and for a quiz
//! `name<user>_question_<question>_<attachment>_<file>`.
//!
//! A name that was uploaded before gets `-1`, `-2` and so on, and from the eighth copy a UUID. The
//! download has only the current attempt, so none of its files replaces another.

use std::collections::BTreeMap;

use super::online_text;
use crate::course::submission::folders::split;
use crate::course::submission::student::with_stem;
use crate::course::submission::{ClassBuilder, Entry, SubmittedFile};
use crate::syntax::stem;

const UUID: &str = "-00000000-0000-0000-0000-000000000000";

pub(super) struct File {
    name: String,
    user: String,
    /// `None` for a text entry or a link.
    attachment: Option<u128>,
    own: String,
    is_late: bool,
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
    let number = |part: &str| if part.starts_with('+') { None } else { part.parse::<u128>().ok() };
    let readings = (1..parts.len()).filter_map(move |at| {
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
        Some(File {
            name,
            user: (*user).to_owned(),
            attachment,
            own,
            is_late: names.len() < before.len(),
        })
    });
    quiz_upload(file).into_iter().chain(readings)
}

fn quiz_upload(file: &str) -> Option<File> {
    let (who, rest) = file.split_once("_question_")?;
    let [question, attachment, own] = rest.splitn(3, '_').collect::<Vec<_>>()[..] else {
        return None;
    };
    // An id has no leading zero, so such zeros belong to the name.
    let user =
        who[who.trim_end_matches(|c: char| c.is_ascii_digit()).len()..].trim_start_matches('0');
    question.parse::<u128>().and(user.parse::<u128>()).ok()?;
    let (name, attachment) =
        (who[..who.len() - user.len()].to_owned(), Some(attachment.parse().ok()?));
    Some(File { name, user: user.to_owned(), attachment, own: own.to_owned(), is_late: false })
}

fn as_uploaded(own: &str, entry: Entry) -> SubmittedFile {
    let stem = stem(own);
    let is_uuid = |ending: &str| {
        ending
            .bytes()
            .zip(UUID.bytes())
            .all(|(found, wanted)| found == wanted || (wanted == b'0' && found.is_ascii_hexdigit()))
    };
    let cut = stem.len().checked_sub(UUID.len()).and_then(|at| stem.split_at_checked(at));
    if let Some((base, _)) = cut.filter(|(_, ending)| is_uuid(ending)) {
        return SubmittedFile::new(with_stem(own, base), entry);
    }
    let mut file = SubmittedFile::new(own, entry);
    if let Some((base, copy)) = stem.rsplit_once('-')
        && !base.is_empty()
        && copy.parse::<u8>().is_ok()
    {
        let once = SubmittedFile::new(with_stem(own, base), file.entry.clone());
        file.unnumbered = once.unnumbered.or(Some(once.own));
    }
    file
}

/// For each entry, the reading of its name that fits the others best. No two files have one
/// attachment number, and those that are uploaded within days have numbers of a size.
fn parse_all(entries: &[Entry], skip: usize) -> Vec<Option<File>> {
    let readings = |entry| match split(entry, skip) {
        (name, None) => quiz_upload(name).map_or_else(|| parse(name).collect(), |file| vec![file]),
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
pub(super) fn gather(entries: Vec<Entry>, skip: usize, into: &mut ClassBuilder) -> Vec<Entry> {
    let mut rest = Vec::new();
    for (file, entry) in parse_all(&entries, skip).into_iter().zip(entries) {
        let Some(file) = file else {
            rest.push(entry);
            continue;
        };
        let student = into.student(&file.name, Some(&file.user));
        student.person.late |= file.is_late;
        student.give(match file.attachment {
            Some(_) => as_uploaded(&file.own, entry),
            None => online_text::as_typed(&file.own, entry, online_text::below_heading),
        });
    }
    rest
}
