//! Links from the report to students' files. One never leads outside the submissions, but to a copy
//! beside the report of a file that lies in an archive.

use std::path::{Path, PathBuf};

use crate::base::fingerprint::Fingerprint;
use crate::base::name_parts::name_parts;
use crate::course::marks::{Results, Row};
use crate::messages::Fallible;
use crate::report::Staging;

const FOLDER: &str = "handed-in";

pub(super) struct Links {
    out: PathBuf,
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
    row.file.as_deref().or(row.suggested_file.as_deref().filter(|_| row.is_manual()))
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
        let copies = results
            .rows
            .iter()
            .filter_map(|row| Some((copy_name(shown_file(row)?), row.attachment.as_deref()?)));
        let copies: std::collections::BTreeMap<String, &[u8]> = copies.collect();
        if !copies.is_empty() {
            // Those of an earlier run stay, for the rows that a regrade keeps.
            staging.add_folder(
                FOLDER,
                &Vec::from_iter(copies.iter().map(|(name, bytes)| (name.as_str(), *bytes))),
                |_| false,
            )?;
        }
        let out = staging.folder().canonicalize().unwrap_or_default();
        Ok(Self { out, submissions: submissions.canonicalize().ok().filter(|path| path.is_dir()) })
    }

    /// Only for a file whose text the page does not have.
    pub(super) fn to(&self, row: &Row) -> Option<String> {
        let path = shown_file(row).filter(|_| row.source.is_none() || row.is_manual())?;
        let copy = format!("{FOLDER}/{}", copy_name(path));
        self.on_disk(path).or_else(|| {
            (row.attachment.is_some() || self.out.join(&copy).is_file()).then_some(copy)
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
