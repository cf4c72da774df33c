//! Links from the report to students' files. One leads into the submissions, or to a copy beside the
//! report: of a file that lies in an archive, or that a browser would run.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::base::name_parts::name_parts;
use crate::course::marks::{Results, Row};
use crate::course::record::inputs::{Inputs, relative};
use crate::course::submission::{Content, Entry, Student};
use crate::messages::Fallible;
use crate::report::Staging;
use crate::syntax::decode;

/// The second is for when the submissions are in a folder of the first name.
const FOLDERS: [&str; 2] = ["handed-in", "handed-in-copies"];
/// A small archive can unpack to far more than a disk holds.
const MOST_BYTES_OF_A_STUDENT: u64 = 1 << 30;

/// By the paths that the reports give the files.
#[derive(Default)]
pub(super) struct Links(BTreeMap<String, String>);

/// Where copies go: the folder as it is written now, and as the last run left it.
struct Copies<'a> {
    name: &'static str,
    staged: &'a Path,
    out: &'a Path,
}

/// A browser only shows these, or hands them to another program.
fn is_inert(entry: &Entry) -> bool {
    entry.is_document() || ["txt", "md", "jff"].contains(&&*extension(&entry.path))
}

fn extension(path: &str) -> String {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default()
}

/// Safe on any file system. It changes with the content, so a copy that is there already is right.
fn copy_name(entry: &Entry) -> Option<String> {
    const LONGEST_STEM: usize = 48;
    let bytes = entry.read().ok()?;
    let words = name_parts(entry.name()).join("-");
    let stem: String = words
        .chars()
        .filter(|c| c.is_ascii_alphanumeric() || *c == '-')
        .take(LONGEST_STEM)
        .collect();
    let extension = if is_inert(entry) {
        extension(&entry.path)
    } else if decode::is_foreign(&bytes) {
        "bin".to_owned()
    } else {
        "txt".to_owned()
    };
    Some(format!("{stem}-{}.{extension}", entry.digest(&bytes).and(&entry.path).short()))
}

/// Whether a file is named as copies are, and so is not something that the instructor put there.
fn is_copy(path: &Path) -> bool {
    const DIGITS: usize = 8;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.rsplit_once('-').is_some_and(|(_, digest)| {
        digest.len() == DIGITS && digest.bytes().all(|byte| byte.is_ascii_hexdigit())
    })
}

/// Where no file is named for an exercise that is marked by hand, the one that may answer it.
fn shown_file(row: &Row) -> Option<&str> {
    let suggested = if row.is_manual() { row.outcome.suggested_file.as_deref() } else { None };
    let is_in_page = row.details().source.is_some() && !row.is_manual();
    if is_in_page { None } else { row.outcome.file.as_deref().or(suggested) }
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
    pub(super) fn new(results: &Results, inputs: &Inputs, staging: &Staging) -> Fallible<Self> {
        let out = staging.folder().canonicalize().unwrap_or_default();
        let is_inside = |path: &Path| {
            path.canonicalize().is_ok_and(|path| path.starts_with(out.join(FOLDERS[0])))
        };
        let name = FOLDERS[usize::from(inputs.paths().any(is_inside))];
        let mut wanted: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        let of_rows = results.rows.iter().filter_map(|row| Some((row.student(), shown_file(row)?)));
        let unread = results
            .unread()
            .filter(|left| !left.is_shown_whole())
            .filter_map(|left| Some((left.student.as_deref()?, &*left.file)));
        for (student, path) in of_rows.chain(unread) {
            wanted.entry(student).or_default().insert(path);
        }
        let mut links = Self::default();
        let fill = |staged: &Path| {
            let copies = Copies { name, staged, out: &out };
            let of_student = |student: &Student| match wanted.get(&*student.person.name) {
                Some(paths) => copies.links_of(student, paths),
                None => Ok(Vec::new()),
            };
            let found: io::Result<Vec<_>> = results.handed_in.par_iter().map(of_student).collect();
            links.0.extend(found?.into_iter().flatten());
            Ok(())
        };
        staging.add_folder(name, fill, is_copy)?;
        Ok(links)
    }

    /// Only for a file whose text the page does not have.
    pub(super) fn to_answer(&self, row: &Row) -> Option<String> {
        self.to(shown_file(row)?)
    }

    pub(super) fn to(&self, path: &str) -> Option<String> {
        self.0.get(path).cloned()
    }
}

impl Copies<'_> {
    fn links_of(
        &self,
        student: &Student,
        paths: &BTreeSet<&str>,
    ) -> io::Result<Vec<(String, String)>> {
        let mut links = Vec::new();
        let mut bytes = 0;
        for file in student.unpacked().iter().filter(|file| paths.contains(&*file.entry.path)) {
            let entry = &file.entry;
            bytes += entry.packed_size().unwrap_or(0);
            let link = match self.in_place(entry) {
                Some(link) => Some(link),
                None if bytes <= MOST_BYTES_OF_A_STUDENT => self.copy(entry)?,
                None => None,
            };
            links.extend(link.map(|link| (entry.path.clone(), link)));
        }
        Ok(links)
    }

    fn in_place(&self, entry: &Entry) -> Option<String> {
        let Content::Disk(file) = &entry.content else { return None };
        let way: PathBuf = relative(self.out, &file.whole_path())?;
        let parts: Vec<String> = way.iter().map(|part| encoded(&part.to_string_lossy())).collect();
        is_inert(entry).then(|| parts.join("/"))
    }

    /// `None` if the file cannot be had whole. The members of a team come to one copy.
    fn copy(&self, entry: &Entry) -> io::Result<Option<String>> {
        let Some(name) = copy_name(entry) else { return Ok(None) };
        let link = Some(format!("{}/{name}", self.name));
        let target = self.staged.join(&name);
        if fs::hard_link(self.out.join(self.name).join(&name), &target).is_ok() {
            return Ok(link);
        }
        let mut copy = match File::create_new(&target) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Ok(link),
            created => BufWriter::new(created?),
        };
        match entry.copy_to(&mut copy).and_then(|()| copy.flush()) {
            Ok(()) => Ok(link),
            Err(error) if error.kind() == io::ErrorKind::StorageFull => Err(error),
            Err(_) => fs::remove_file(&target).map(|()| None),
        }
    }
}
