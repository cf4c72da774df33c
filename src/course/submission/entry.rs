//! One thing found in the submissions, on disk or in an archive.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use walkdir::cursor::Dir;

use super::packed::{self, HEAD, Packed};
use crate::base::fingerprint::Fingerprint;
use crate::base::guard::guarded;
use crate::base::strings::has_ending;
use crate::messages::{Diagnostic, Fallible, catalogue};
use crate::syntax::{self, decode};

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Disk(OnDisk),
    Memory(Arc<[u8]>),
    Packed(Arc<Packed>),
    /// A file that cannot be had.
    Unreadable(Diagnostic),
    /// An archive or a folder that cannot be opened, and so may hold any answer.
    Unopened(Diagnostic),
    /// Listed so that a student with no files is still a student.
    Folder,
    /// The `.git` of a cloned repository.
    Repository,
}

/// A file that is opened from a folder that is open already, which saves the system half its search.
#[derive(Clone, Debug)]
pub(crate) struct OnDisk {
    /// With none, the path is taken as it is.
    pub(super) folder: Option<Arc<(Dir, PathBuf)>>,
    pub(super) path: PathBuf,
}

impl OnDisk {
    pub(crate) fn whole_path(&self) -> PathBuf {
        self.folder.as_ref().map_or_else(|| self.path.clone(), |folder| folder.1.join(&self.path))
    }

    pub(super) fn open(&self) -> io::Result<File> {
        match &self.folder {
            Some(folder) => folder.0.open_file(&self.path),
            None => File::open(&self.path),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// From the top of the submissions, with `/`.
    pub path: String,
    pub content: Content,
}

const ARCHIVE_ENDINGS: [&str; 9] =
    [".zip", ".tar.gz", ".tgz", ".tar", ".rar", ".7z", ".tar.xz", ".tar.bz2", ".gz"];

pub(super) fn is_archive(name: &str) -> bool {
    ARCHIVE_ENDINGS.iter().any(|ending| has_ending(name, ending))
}

impl Entry {
    /// The order of paths in which the entries of each folder stand together, after the folder.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let (ours, theirs) = (self.path.as_bytes(), other.path.as_bytes());
        let shared = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
        let rank = |path: &[u8]| path.get(shared).map(|&byte| (byte != b'/', byte));
        rank(ours).cmp(&rank(theirs))
    }

    pub(crate) fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or(&self.path)
    }

    /// Whether it is `folder`, or anywhere below it.
    pub(super) fn is_within(&self, folder: &str) -> bool {
        self.path.strip_prefix(folder).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    pub(crate) fn is_file(&self) -> bool {
        !matches!(self.content, Content::Folder | Content::Repository)
    }

    /// Of what is [`Packed`], only the head.
    pub(crate) fn read(&self) -> Fallible<Cow<'_, [u8]>> {
        match &self.content {
            Content::Disk(file) => file
                .open()
                .and_then(decode::read_file)
                .map(Cow::from)
                .map_err(catalogue::unreadable),
            Content::Memory(bytes) => Ok(Cow::from(&**bytes)),
            Content::Packed(packed) => Ok(Cow::from(&packed.head)),
            Content::Unreadable(cause) | Content::Unopened(cause) => Err(cause.clone()),
            Content::Folder | Content::Repository => Err(catalogue::not_a_regular_file()),
        }
        .map_err(|error| error.in_file(&self.path))
    }

    /// All of its bytes, as a stream.
    pub(crate) fn copy_to(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.content {
            Content::Disk(file) => io::copy(&mut file.open()?, out).map(drop),
            Content::Packed(packed) => packed.copy_to(out),
            _ => out.write_all(&self.read().map_err(io::Error::other)?),
        }
    }

    /// In bytes, if it lies in an archive.
    pub(crate) fn packed_size(&self) -> Option<u64> {
        match &self.content {
            Content::Memory(bytes) => Some(bytes.len() as u64),
            Content::Packed(packed) => Some(packed.size),
            _ => None,
        }
    }

    /// Of all of its bytes, wherever it lies. `read` is what [`Self::read`] has given.
    pub(crate) fn digest(&self, read: &[u8]) -> Fingerprint {
        if let Content::Packed(packed) = &self.content {
            return packed::digest(&packed.head, packed.size, packed.checksum);
        }
        if read.len() <= HEAD || !decode::is_foreign(&read[..HEAD]) {
            return Fingerprint::of(read);
        }
        let mut sum = flate2::CrcWriter::new(io::sink());
        let summed = if read.len() > decode::LARGEST_FILE {
            self.copy_to(&mut sum)
        } else {
            sum.write_all(read)
        };
        match summed {
            Ok(()) => packed::digest(&read[..HEAD], sum.crc().amount().into(), sum.crc().sum()),
            Err(_) => Fingerprint::of(read),
        }
    }

    /// Whether it is meant as an automaton, a grammar or an expression: by its extension, or
    /// failing that by its content.
    pub(crate) fn is_model(&self) -> bool {
        self.is_file()
            && (syntax::has_model_extension(&self.path)
                || (!is_archive(&self.path)
                    && self.read().is_ok_and(|bytes| {
                        guarded(|| syntax::looks_like_model(&bytes, &self.path)).unwrap_or(true)
                    })))
    }

    /// Whether it is a picture, a document or a mail, in which a person might find an answer.
    pub(crate) fn is_document(&self) -> bool {
        const ENDINGS: [&str; 13] = [
            ".pdf", ".doc", ".docx", ".odt", ".rtf", ".pages", ".xls", ".xlsx", ".ods", ".pptx",
            ".odp", ".eml", ".msg",
        ];
        self.is_picture() || self.ends_with_any(&ENDINGS)
    }

    pub(crate) fn is_picture(&self) -> bool {
        self.ends_with_any(&[
            ".png", ".jpg", ".jpeg", ".jfif", ".heic", ".gif", ".bmp", ".webp", ".tif", ".tiff",
        ])
    }

    fn ends_with_any(&self, endings: &[&str]) -> bool {
        self.is_file() && endings.iter().any(|ending| has_ending(&self.path, ending))
    }
}
