//! Links from `report.html` to students' files. One leads into the submissions, or to a copy beside
//! the report: of a file that lies in an archive, or under a name by which a browser might run it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::files::{Kind, Preview, Previews, Work};
use crate::base::name_parts::name_parts;
use crate::course::marks::Results;
use crate::course::record::inputs::{Inputs, relative};
use crate::course::submission::{Content, Entry, Student};
use crate::messages::Fallible;
use crate::report::Staging;

/// The second is for when the submissions are in a folder of the first name.
const FOLDERS: [&str; 2] = ["handed-in", "handed-in-copies"];
/// A small archive can unpack to far more than a disk holds.
const MOST_BYTES_OF_A_STUDENT: u64 = 1 << 30;

/// Where copies go: the folder as it is written now, and as the last run left it.
struct Copies<'a> {
    name: &'static str,
    staged: &'a Path,
    out: &'a Path,
}

/// The extension under which a browser shows a file, or hands it to another program.
pub(in crate::report) fn extension(path: &str, kind: Kind) -> String {
    match (path.rsplit_once('.'), kind) {
        (Some((_, own)), _) if kind.fits(path) => own.to_ascii_lowercase(),
        (_, Kind::Picture(format)) => format.to_owned(),
        (_, Kind::Pdf) => "pdf".to_owned(),
        (_, Kind::Text) => "txt".to_owned(),
        (_, Kind::Other) => "bin".to_owned(),
    }
}

/// Safe on any file system. It changes with the content, so a copy that is there already is right.
fn copy_name(entry: &Entry, kind: Kind, bytes: &[u8]) -> String {
    const LONGEST_STEM: usize = 48;
    let words = name_parts(entry.name()).join("-");
    let stem: String = words
        .chars()
        .filter(|c| c.is_ascii_alphanumeric() || *c == '-')
        .take(LONGEST_STEM)
        .collect();
    format!(
        "{stem}-{}.{}",
        entry.digest(bytes).and(&entry.path).short(),
        extension(&entry.path, kind)
    )
}

/// Whether a file is named as copies are, and so is not something that the instructor put there.
fn is_copy(path: &Path) -> bool {
    const DIGITS: usize = 8;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.rsplit_once('-').is_some_and(|(_, digest)| {
        digest.len() == DIGITS && digest.bytes().all(|byte| byte.is_ascii_hexdigit())
    })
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

/// Also stages the copies.
pub(super) fn previews(
    results: &Results,
    works: &[Work<'_>],
    inputs: &Inputs,
    staging: &Staging,
) -> Fallible<Previews> {
    let out = staging.folder().canonicalize().unwrap_or_default();
    let is_inside =
        |path: &Path| path.canonicalize().is_ok_and(|path| path.starts_with(out.join(FOLDERS[0])));
    let name = FOLDERS[usize::from(inputs.paths().any(is_inside))];
    let works: FxHashMap<&str, &Work<'_>> = works.iter().map(|work| (work.name, work)).collect();
    let mut previews = Previews::new();
    let fill = |staged: &Path| {
        let copies = Copies { name, staged, out: &out };
        let of_student =
            |student: &Student| match works.get(&*student.person.name).map(|work| work.wanted()) {
                Some(paths) if !paths.is_empty() => copies.previews_of(student, &paths),
                _ => Ok(Vec::new()),
            };
        let found: io::Result<Vec<_>> = results.handed_in.par_iter().map(of_student).collect();
        previews.extend(found?.into_iter().flatten());
        Ok(())
    };
    staging.add_folder(name, fill, is_copy)?;
    Ok(previews)
}

impl Copies<'_> {
    fn previews_of(&self, student: &Student, paths: &[&str]) -> io::Result<Vec<(String, Preview)>> {
        let mut previews = Vec::new();
        let mut size = 0;
        for file in student.unpacked().iter().filter(|file| paths.contains(&&*file.entry.path)) {
            let entry = &file.entry;
            size += entry.packed_size().unwrap_or(0);
            let link = |kind, bytes: &[u8]| match self.in_place(entry, kind) {
                None if size <= MOST_BYTES_OF_A_STUDENT => {
                    self.copy(entry, &copy_name(entry, kind, bytes))
                }
                link => Ok(link),
            };
            previews.push((entry.path.clone(), Preview::of(entry, link)?));
        }
        Ok(previews)
    }

    fn in_place(&self, entry: &Entry, kind: Kind) -> Option<String> {
        let Content::Disk(file) = &entry.content else { return None };
        let way: PathBuf = relative(self.out, &file.whole_path())?;
        let parts: Vec<String> = way.iter().map(|part| encoded(&part.to_string_lossy())).collect();
        kind.fits(&way.to_string_lossy()).then(|| parts.join("/"))
    }

    /// `None` if the file cannot be had whole. The members of a team come to one copy.
    fn copy(&self, entry: &Entry, name: &str) -> io::Result<Option<String>> {
        let link = Some(format!("{}/{name}", self.name));
        let target = self.staged.join(name);
        if fs::hard_link(self.out.join(self.name).join(name), &target).is_ok() {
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
