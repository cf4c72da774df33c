//! Brightspace: `<user>-<folder> - <Name> - Oct 14, 2026 1200 PM`, as a folder or followed by
//! ` - <file>`. Every attempt is in the download, and a student may upload one file at a time, so
//! a file is replaced only by a later one of the same name.

use std::collections::BTreeMap;

use super::online_text;
use crate::base::name_parts::{is_number, spelt_parts};
use crate::course::submission::folders::split;
use crate::course::submission::people::sorted_words;
use crate::course::submission::{ClassBuilder, Entry, Standing, SubmittedFile};
use crate::syntax::{decode, has_notation};

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The year, month, day and time of day.
type Moment = [usize; 4];

pub(super) struct Attempt<'a> {
    user: &'a str,
    name: &'a str,
    /// `None` if the date is written in a way that is not known. Then nothing is replaced.
    moment: Option<Moment>,
    file: &'a str,
}

pub(super) fn parse(named: &str) -> Option<Attempt<'_>> {
    if !is_number(named) {
        return None;
    }
    let (numbers, rest) = named.split_once(" - ")?;
    let (user, folder) = numbers.split_once('-')?;
    user.parse::<u64>().and(folder.parse::<u64>()).ok()?;
    // A name may have ` - ` in it too, so the date is the first piece with a year.
    rest.match_indices(" - ").find_map(|(at, separator)| {
        let after = &rest[at + separator.len()..];
        let (date, file) = after.split_once(" - ").unwrap_or((after, ""));
        let parts = spelt_parts(date);
        let has_year = parts.iter().any(|part| part.len() == 4 && part.starts_with("20"));
        has_year.then(|| Attempt { user, name: &rest[..at], moment: moment(&parts), file })
    })
}

fn moment(parts: &[String]) -> Option<Moment> {
    let month = MONTHS.iter().position(|month| parts.iter().any(|part| part.starts_with(month)))?;
    let numbers: Vec<usize> =
        parts.iter().filter(|part| is_number(part)).filter_map(|part| part.parse().ok()).collect();
    let [day, year, time] = numbers[..] else { return None };
    let time = match parts.last()?.as_str() {
        "am" => time % 1200,
        "pm" => time % 1200 + 1200,
        _ => time,
    };
    Some([year, month, day, time])
}

/// Returns the entries that are not Brightspace's.
pub(super) fn gather(entries: Vec<Entry>, skip: usize, into: &mut ClassBuilder) -> Vec<Entry> {
    let read = |entry| {
        let (named, inside) = split(entry, skip);
        parse(named).map(|attempt| Attempt { file: inside.unwrap_or(attempt.file), ..attempt })
    };
    let attempts: Vec<Option<Attempt<'_>>> = entries.iter().map(read).collect();
    let (mut latest, mut names) = (BTreeMap::new(), BTreeMap::new());
    for attempt in attempts.iter().flatten() {
        let known = latest.entry((attempt.user, attempt.file)).or_insert(attempt.moment);
        *known = known.zip(attempt.moment).map(|(known, moment)| known.max(moment));
        names.entry(attempt.user).or_insert(attempt.name);
    }
    let mut rest = Vec::new();
    for (attempt, entry) in attempts.iter().zip(entries.iter().cloned()) {
        match attempt {
            Some(Attempt { user, moment, file, .. }) => {
                let standing = if *moment < latest[&(*user, *file)] {
                    Standing::Superseded
                } else {
                    Standing::Current
                };
                into.student(names[user], Some(user))
                    .give(SubmittedFile { standing, ..SubmittedFile::new(*file, entry) });
            }
            None => rest.push(entry),
        }
    }
    for index in rest.extract_if(.., |entry| split(entry, skip) == ("index.html", None)) {
        give_comments(&index, &names, into);
        into.ownerless.push(index);
    }
    rest
}

/// What students type into the form is only in the index. `names` are by their users' ids. Somebody
/// who uploaded nothing has no id there, and nor can one of two namesakes be given theirs.
fn give_comments(index: &Entry, names: &BTreeMap<&str, &str>, into: &mut ClassBuilder) {
    let Ok(page) = index.read() else { return };
    let mut users: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    names.iter().for_each(|(user, name)| users.entry(sorted_words(name)).or_default().push(user));
    for (heading, text) in comments(&decode::text(&page)) {
        let student = match users.get(&sorted_words(&heading)).map(Vec::as_slice) {
            Some(&[user]) => into.student(names[user], Some(user)),
            _ => into.student(&heading, None),
        };
        student.give(online_text::comments(format!("{}/{heading}", index.path), &text));
    }
}

/// The index is a table, in which a row with just a name heads that student's rows. Those with a
/// comment or any notation in them are returned, by the name.
fn comments(page: &str) -> BTreeMap<String, String> {
    let (mut heading, mut comments) = (None::<String>, BTreeMap::<String, String>::new());
    for row in page.replace("<TR", "<tr").split("<tr").skip(1) {
        let text = online_text::text_of(&format!("<tr{row}"));
        let text = text.trim();
        // An initial such as `S` passes for notation, but a name has no signs.
        let is_name = text.chars().all(|c| c.is_alphabetic() || " ,.'-".contains(c));
        if has_comment(row) || (!is_name && has_notation(text)) {
            if let Some(name) = &heading {
                comments.entry(name.clone()).or_default().extend([text, "\n"]);
            }
        } else if !text.is_empty() && !text.contains([':', '\n']) {
            heading = Some(text.to_owned());
        }
    }
    comments
}

/// In the first cell, a comment follows a label in bold, which is in the course's language.
fn has_comment(row: &str) -> bool {
    let first_cell = row.split("</td>").next().unwrap_or(row);
    first_cell
        .split_once(":</b>")
        .is_some_and(|(_, typed)| !online_text::text_of(typed).trim().is_empty())
}
