//! Links from the report to students' files. One never leads outside the submissions, but to a copy
//! beside the report of a file that lies in an archive.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::base::fingerprint::Fingerprint;
use crate::base::name_parts::name_parts;
use crate::course::marks::{Results, Row};
use crate::messages::Fallible;
use crate::report::Staging;

/// The second is for when the submissions are in a folder of the first name.
const FOLDERS: [&str; 2] = ["handed-in", "handed-in-copies"];

pub(super) struct Links {
    out: PathBuf,
    folder: &'static str,
    /// The names of the copies that this run makes.
    copies: BTreeSet<String>,
    /// `None` for a download that is not unpacked.
    submissions: Option<PathBuf>,
}

/// Safe on any file system, and with the extension by which a browser knows what to do.
fn copy_name(path: &str) -> String {
    let (stem, extension) =
        path.rsplit_once('.').filter(|(_, extension)| extension.len() < 8).unwrap_or((path, "bin"));
    let plain = |text: &str| {
        name_parts(text)
            .join("-")
            .chars()
            .filter(|c| c.is_ascii_alphanumeric() || *c == '-')
            .take(48)
            .collect::<String>()
    };
    let extension: String = extension.chars().filter(char::is_ascii_alphanumeric).collect();
    format!("{}-{}.{extension}", plain(stem), Fingerprint::of(path).short())
}

/// Where no file is named for an exercise that is marked by hand, the one that may answer it.
fn shown_file(row: &Row) -> Option<&str> {
    let suggested = if row.is_manual() { row.outcome.suggested_file.as_deref() } else { None };
    row.outcome.file.as_deref().or(suggested)
}

fn encoded(part: &str) -> String {
    let byte = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    part.bytes().map(byte).collect()
}

impl Links {
    /// Also stages the copies.
    pub(super) fn new(results: &Results, submissions: &Path, staging: &Staging) -> Fallible<Self> {
        let out = staging.folder().canonicalize().unwrap_or_default();
        let submissions = submissions.canonicalize().ok();
        let is_taken =
            submissions.as_ref().is_some_and(|path| path.starts_with(out.join(FOLDERS[0])));
        let folder = FOLDERS[usize::from(is_taken)];
        let of_rows = results.rows.iter().map(|row| (shown_file(row), &row.details().attachment));
        let unread = results.unread().map(|leftover| (Some(&*leftover.file), &leftover.attachment));
        let copies: BTreeMap<String, &[u8]> = of_rows
            .chain(unread)
            .filter_map(|(path, bytes)| Some((copy_name(path?), bytes.as_deref()?)))
            .collect();
        if !copies.is_empty() {
            // Those of an earlier run stay, for the rows that a regrade keeps.
            let files: Vec<_> =
                copies.iter().map(|(name, bytes)| (name.as_str(), *bytes)).collect();
            staging.add_folder(folder, &files, |_| false)?;
        }
        let submissions = submissions.filter(|path| path.is_dir());
        Ok(Self { out, folder, copies: copies.into_keys().collect(), submissions })
    }

    /// Only for a file whose text the page does not have.
    pub(super) fn to_answer(&self, row: &Row) -> Option<String> {
        if row.details().source.is_some() && !row.is_manual() {
            return None;
        }
        self.to(shown_file(row)?)
    }

    pub(super) fn to(&self, path: &str) -> Option<String> {
        self.on_disk(path).or_else(|| {
            let name = copy_name(path);
            let copy = format!("{}/{name}", self.folder);
            (self.copies.contains(&name) || self.out.join(&copy).is_file()).then_some(copy)
        })
    }

    fn on_disk(&self, path: &str) -> Option<String> {
        let submissions = self.submissions.as_ref()?;
        let file = submissions
            .join(path)
            .canonicalize()
            .ok()
            .filter(|file| file.starts_with(submissions) && file.is_file())?;
        let shared = self.out.iter().zip(&file).take_while(|(ours, theirs)| ours == theirs).count();
        let up = self.out.iter().skip(shared).map(|_| "..".to_owned());
        let down = file.iter().skip(shared).map(|part| encoded(&part.to_string_lossy()));
        // On another drive there is no relative way.
        (shared > 0).then(|| up.chain(down).collect::<Vec<_>>().join("/"))
    }
}
