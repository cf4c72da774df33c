//! Lists a folder of submissions, a subfolder to a thread. The type of an entry comes from the
//! listing, with no further system call.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::{DirEntry, WalkDir};

use super::entry::{Content, Entry};
use super::litter::is_litter;
use crate::messages::{Diagnostic, Fallible, catalogue};

/// Whose folder is listed. That decides what a link may lead to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Class,
    Student,
}

struct Walk {
    root: PathBuf,
    /// The length of the root with its last separator.
    prefix: usize,
    owner: Owner,
    excluded: Vec<PathBuf>,
}

/// Everything below `root` but litter and the `excluded` paths, in no order.
pub(super) fn list(root: &Path, owner: Owner, excluded: &[&Path]) -> Fallible<Vec<Entry>> {
    let unreadable = |error| Diagnostic::io("read", root, error);
    let real_root = root.canonicalize().map_err(unreadable)?;
    let inside = excluded.iter().filter_map(|path| {
        Some(root.join(path.canonicalize().ok()?.strip_prefix(&real_root).ok()?))
    });
    let walk = Walk {
        root: root.to_owned(),
        prefix: root.join("").as_os_str().len(),
        owner,
        excluded: inside.filter(|path| path != root).collect(),
    };
    std::fs::read_dir(root).map_err(unreadable)?;
    let (mut entries, mut folders) = (Vec::new(), Vec::new());
    for found in WalkDir::new(root).min_depth(1).max_depth(1) {
        match found {
            Ok(found) if found.file_type().is_dir() => folders.push(found),
            Ok(found) => drop(walk.visit(&found, &mut entries)),
            Err(error) => entries.push(walk.unopened(&error)),
        }
    }
    entries.par_extend(folders.par_iter().flat_map_iter(|folder| walk.folder(folder)));
    Ok(entries)
}

impl Walk {
    /// A folder at the top, and all that is in it.
    fn folder(&self, top: &DirEntry) -> Vec<Entry> {
        let mut entries = Vec::new();
        if !self.visit(top, &mut entries) {
            return entries;
        }
        let mut walker = WalkDir::new(top.path()).min_depth(1).into_iter();
        while let Some(found) = walker.next() {
            match found {
                Ok(found) => {
                    if !self.visit(&found, &mut entries) && found.file_type().is_dir() {
                        walker.skip_current_dir();
                    }
                }
                Err(error) => entries.push(self.unopened(&error)),
            }
        }
        entries
    }

    /// It stands for whatever the folder holds, so it is listed inside it.
    fn unopened(&self, error: &walkdir::Error) -> Entry {
        let cause = error.io_error().map_or_else(String::new, ToString::to_string);
        let mut entry = self.entry(
            error.path().unwrap_or(&self.root),
            Content::Unopened(catalogue::unreadable(cause)),
        );
        entry.path.push('/');
        entry
    }

    /// Lists what was found, and says whether it is a folder to go into.
    fn visit(&self, found: &DirEntry, entries: &mut Vec<Entry>) -> bool {
        let (path, kind) = (found.path(), found.file_type());
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let content = if name == ".git" {
            Content::Repository
        } else if is_litter(&name) || self.excluded.iter().any(|excluded| excluded == path) {
            return false;
        } else if kind.is_dir() {
            Content::Folder
        } else if kind.is_file() {
            Content::Disk(path.to_owned())
        } else if kind.is_symlink() {
            self.follow(path)
                .map_or_else(|| Content::Unreadable(catalogue::link_not_followed()), Content::Disk)
        } else {
            Content::Unreadable(catalogue::not_a_regular_file())
        };
        let is_folder = matches!(content, Content::Folder);
        let entry = self.entry(path, content);
        // A folder is listed only while nothing in it is.
        entries
            .pop_if(|last| matches!(last.content, Content::Folder) && entry.is_within(&last.path));
        entries.push(entry);
        is_folder
    }

    /// A link counts only if it leads to a file of the same student, never to a classmate's or to
    /// a reference. In a class, where students may sit in groups, that means down from its own folder.
    fn follow(&self, link: &Path) -> Option<PathBuf> {
        let own = if self.owner == Owner::Student {
            &self.root
        } else {
            link.parent().filter(|&folder| folder != self.root)?
        };
        let target = link.canonicalize().ok().filter(|target| target.is_file())?;
        let is_excluded = self
            .excluded
            .iter()
            .filter_map(|path| path.canonicalize().ok())
            .any(|path| target.starts_with(path));
        (target.starts_with(own.canonicalize().ok()?) && !is_excluded).then_some(target)
    }

    fn entry(&self, path: &Path, content: Content) -> Entry {
        // Each path is the root joined with a relative one.
        let relative = path.as_os_str().as_encoded_bytes().get(self.prefix..).unwrap_or_default();
        // A download unpacked by an old tool keeps the bytes of the archive's code page.
        let relative = str::from_utf8(relative)
            .map_or_else(|_| super::archive::decode_name(relative), str::to_owned);
        Entry { path: if cfg!(windows) { relative.replace('\\', "/") } else { relative }, content }
    }
}
