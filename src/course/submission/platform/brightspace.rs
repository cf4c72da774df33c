//! Brightspace: `<user>-<folder> - <Name> - Oct 14, 2026 1200 PM`, as a folder or followed by
//! ` - <file>`. Every attempt is in the download, and a student may upload one file at a time, so
//! a file is replaced only by a later one of the same name.

use std::collections::BTreeMap;

use crate::base::name_parts::{is_number, spelt_parts};
use crate::course::submission::folders::split;
use crate::course::submission::{ClassBuilder, Entry, Standing, SubmittedFile};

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
                    .give(SubmittedFile { standing, ..SubmittedFile::new(file, entry) });
            }
            None if split(&entry, skip) == ("index.html", None) => into.ownerless.push(entry),
            None => rest.push(entry),
        }
    }
    rest
}
