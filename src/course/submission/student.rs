//! One student and the files that they handed in.

use std::borrow::Cow;
use std::path::Path;

use super::archive::{self, Unpacker};
use super::entry::{self, Content, Entry, OnDisk};
use super::walk::{self, Owner};
use super::{Person, litter};
use crate::course::assignment::Assignment;
use crate::messages::{Diagnostic, Fallible};
use crate::syntax::stem;

/// What a platform says of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Standing {
    #[default]
    Current,
    /// A later attempt replaces it.
    Superseded,
    /// The platform wrote it, as a receipt.
    Record,
    /// A box for typed text that was left empty.
    Empty,
    /// The student typed it beside their upload. It is for a person to read, whatever it looks like.
    Comment,
}

#[derive(Clone, Debug)]
pub(crate) struct SubmittedFile {
    /// The part of its path that the student chose.
    pub own: String,
    /// The same without the number that a platform or a browser may have added to tell copies apart.
    pub unnumbered: Option<String>,
    pub standing: Standing,
    /// Whether it is typed text in which there was a picture.
    pub has_picture: bool,
    /// Its place among the sources of submissions.
    pub source: usize,
    pub entry: Entry,
}

impl SubmittedFile {
    pub(super) fn new(own: impl Into<String>, entry: Entry) -> Self {
        let own = own.into();
        Self {
            unnumbered: own.contains(')').then(|| without_copy_number(&own)).flatten(),
            own,
            standing: Standing::Current,
            has_picture: false,
            source: 0,
            entry,
        }
    }

    pub(crate) fn is_out_of_the_way(&self) -> bool {
        self.own.split('/').any(litter::is_out_of_the_way)
    }
}

/// `ex1 (2).gra` as `ex1.gra`.
fn without_copy_number(own: &str) -> Option<String> {
    let (before, number) = stem(own).strip_suffix(')')?.rsplit_once('(')?;
    let is_copy = number.parse::<u8>().is_ok() && !before.trim().is_empty();
    is_copy.then(|| with_stem(own, before.trim_end()))
}

/// The same path with another stem.
pub(super) fn with_stem(path: &str, new: &str) -> String {
    let start = path.rfind('/').map_or(0, |slash| slash + 1);
    [&path[..start], new, &path[start + stem(path).len()..]].concat()
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Student {
    pub person: Person,
    pub files: Vec<SubmittedFile>,
    /// The first of the sources that has them.
    pub source: usize,
    /// Whether the roster has them.
    pub is_listed: bool,
    /// Whether only the roster has them.
    pub is_absent: bool,
    /// Whether they are absent, while somebody has handed in who is not on the roster.
    pub may_have_alias: bool,
}

impl Student {
    /// Their files, with their archives opened.
    pub(crate) fn unpacked(&self) -> Cow<'_, [SubmittedFile]> {
        if !self.files.iter().any(|file| entry::is_archive(&file.entry.path)) {
            return (&self.files[..]).into();
        }
        let mut unpacker = Unpacker::new(archive::STUDENT);
        let mut files = Vec::new();
        for file in &self.files {
            let inside = unpacker.expand_guarded(std::slice::from_ref(&file.entry));
            for entry in inside.into_iter().filter(Entry::is_file) {
                let below = &entry.path[file.entry.path.len()..];
                files.push(if below.is_empty() {
                    SubmittedFile { entry, ..file.clone() }
                } else {
                    let own = [file.unnumbered.as_ref().unwrap_or(&file.own), below].concat();
                    SubmittedFile {
                        standing: file.standing,
                        source: file.source,
                        ..SubmittedFile::new(own, entry)
                    }
                });
            }
        }
        files.into()
    }

    pub(super) fn alone(path: &Path, assignment: &Assignment) -> Fallible<Self> {
        let name = path.canonicalize().map_err(|error| Diagnostic::io("read", path, error))?;
        let name = name.file_name().unwrap_or_default().to_string_lossy();
        let mut entries = match path.is_dir() {
            true => walk::list(path, Owner::Student, &assignment.own_paths().collect::<Vec<_>>())?,
            false => {
                let file = OnDisk { folder: None, path: path.to_owned() };
                vec![Entry { path: name.to_string(), content: Content::Disk(file) }]
            }
        };
        entries.sort_by(|a, b| a.order(b));
        let files = entries
            .into_iter()
            .filter(Entry::is_file)
            .map(|entry| SubmittedFile::new(entry.path.clone(), entry));
        Ok(Self { person: Person::new(&name, None), files: files.collect(), ..Self::default() })
    }
}
