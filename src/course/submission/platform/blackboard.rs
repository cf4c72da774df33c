//! Blackboard: `<assignment>_<username>_attempt_<timestamp>_<file>`, with a receipt
//! `…_<timestamp>.txt` for each attempt. `attempt` is translated, so the timestamp is the anchor.

use std::collections::BTreeMap;

use super::online_text;
use crate::course::submission::folders::split;
use crate::course::submission::{ClassBuilder, Entry, Person, Standing, SubmittedFile};
use crate::syntax::{decode, has_notation};

const TIMESTAMP: &str = "0000-00-00-00-00-00";

/// The name under which a typed answer is listed.
const TYPED: &str = "typed text.txt";

pub(super) struct File {
    /// The assignment and the username, either of which may have underscores.
    head: String,
    timestamp: String,
    /// `None` for a receipt.
    own: Option<String>,
}

pub(super) fn parse(name: &str) -> Option<File> {
    name.match_indices('_').find_map(|(at, _)| {
        let (timestamp, rest) = name[at + 1..].split_at_checked(TIMESTAMP.len())?;
        let fits = |(found, wanted): (u8, u8)| {
            if wanted == b'0' { found.is_ascii_digit() } else { found == wanted }
        };
        if !timestamp.bytes().zip(TIMESTAMP.bytes()).all(fits) {
            return None;
        }
        let (head, _attempt) = name[..at].rsplit_once('_')?;
        let own = if rest == ".txt" { None } else { Some(rest.strip_prefix('_')?.to_owned()) };
        Some(File { head: head.to_owned(), timestamp: timestamp.to_owned(), own })
    })
}

/// A receipt begins `Name: Full Name (username)`, with the label translated.
fn person_in(receipt: &Entry, head: &str) -> Option<Person> {
    let bytes = receipt.read().ok()?;
    let text = decode::text(&bytes);
    let (name, username) =
        text.lines().next()?.split_once(':')?.1.trim().strip_suffix(')')?.rsplit_once('(')?;
    let name = if name.trim().is_empty() { username } else { name };
    head.ends_with(&format!("_{username}")).then(|| Person::new(name, Some(username)))
}

/// The receipt's sections, under their translated labels: what was typed into the form, then the
/// student's comments. Where there is nothing, the platform puts in a short sentence of its own.
fn sections(receipt: &Entry) -> Vec<String> {
    let Ok(bytes) = receipt.read() else { return Vec::new() };
    let is_label = |line: &str| {
        line.strip_suffix(':')
            .is_some_and(|words| words.chars().all(|c| c.is_alphabetic() || c == ' '))
    };
    let mut sections: Vec<String> = Vec::new();
    for paragraph in decode::text(&bytes).replace("\r\n", "\n").split("\n\n").map(str::trim) {
        let (first, rest) = paragraph.split_once('\n').unwrap_or((paragraph, ""));
        match sections.last_mut() {
            _ if is_label(first) => sections.push(rest.to_owned()),
            Some(section) => section.extend(["\n", paragraph]),
            None => {}
        }
    }
    sections
}

/// Returns the entries that are not Blackboard's.
pub(super) fn gather(entries: Vec<Entry>, skip: usize, into: &mut ClassBuilder) -> Vec<Entry> {
    let (mut rest, mut attempts) = (Vec::new(), BTreeMap::<String, Vec<(File, Entry)>>::new());
    for entry in entries {
        match split(&entry, skip) {
            (name, None) if let Some(file) = parse(name) => {
                attempts.entry(file.head.clone()).or_default().push((file, entry))
            }
            _ => rest.push(entry),
        }
    }
    let title = super::shared_prefix(attempts.keys().map(String::as_str), '_').len();
    for (head, files) in attempts {
        let receipts = files.iter().filter(|(file, _)| file.own.is_none());
        let person = receipts.rev().find_map(|(_, receipt)| person_in(receipt, &head));
        let person = person.unwrap_or_else(|| Person::new(&head[title..], Some(&head[title..])));
        let latest = files.iter().map(|(file, _)| file.timestamp.clone()).max();
        let student = into.student(&person.name, person.lms_id.as_deref());
        for (File { timestamp, own, .. }, entry) in files {
            let standing =
                if Some(timestamp) == latest { Standing::Current } else { Standing::Superseded };
            if let Some(own) = own {
                student.give(SubmittedFile { standing, ..SubmittedFile::new(own, entry) });
                continue;
            }
            let mut sections = sections(&entry).into_iter();
            let typed = sections.next();
            // The sentence that stands for no comment is every classmate's too, and so counts for nothing.
            let comments = sections.next().filter(|text| !text.trim().is_empty());
            let comments = comments
                .map(|text| online_text::comments(format!("{}/comments", entry.path), &text));
            student.give(match typed.filter(|page| has_notation(page)) {
                Some(page) => SubmittedFile {
                    standing,
                    ..online_text::with_text(TYPED, entry, &page, online_text::text_of)
                },
                None => SubmittedFile {
                    standing: Standing::Record,
                    ..SubmittedFile::new("receipt.txt", entry)
                },
            });
            comments.into_iter().for_each(|file| student.give(file));
        }
    }
    rest
}
