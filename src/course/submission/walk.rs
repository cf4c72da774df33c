//! Lists a folder of submissions, a subfolder to a thread. The type of an entry comes from the
//! listing, with no further system call.

use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::archive::decode_name;
use super::entry::{Content, Entry};
use super::litter::is_litter;
use crate::messages::{Diagnostic, Fallible, catalogue};

const REPOSITORY: &str = ".git";
/// A thread takes no more at once, so that none is left with much when the others are done.
const FOLDERS_AT_A_TIME: usize = 64;

/// Whose folder is listed. That decides what a link may lead to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Class,
    Student,
}

struct Walk {
    root: PathBuf,
    owner: Owner,
    excluded: Vec<PathBuf>,
}

/// A name in a folder.
struct Found {
    on_disk: PathBuf,
    /// From the root, with `/`.
    path: String,
    kind: FileType,
}

/// Everything below `root` but litter and the `excluded` paths, in no fixed order.
pub(super) fn list(root: &Path, owner: Owner, excluded: &[&Path]) -> Fallible<Vec<Entry>> {
    let unreadable = |error| Diagnostic::io("read", root, error);
    let real_root = root.canonicalize().map_err(unreadable)?;
    let inside = excluded.iter().filter_map(|path| {
        Some(root.join(path.canonicalize().ok()?.strip_prefix(&real_root).ok()?))
    });
    let walk = Walk {
        root: root.to_owned(),
        owner,
        excluded: inside.filter(|path| path != root).collect(),
    };
    let mut top = walk.listing(root, "").map_err(unreadable)?;
    // The system finds neighbours faster than names in its own order, which is by their hashes.
    top.par_sort_unstable_by(|a, b| a.path.cmp(&b.path));
    Ok(top
        .into_par_iter()
        .with_max_len(FOLDERS_AT_A_TIME)
        .flat_map_iter(|found| walk.below(found))
        .collect())
}

impl Walk {
    /// What is directly in a folder. `path` is the folder's own, from the root.
    fn listing(&self, folder: &Path, path: &str) -> io::Result<Vec<Found>> {
        let mut listing = Vec::new();
        for item in fs::read_dir(folder)? {
            let item = item?;
            let name = item.file_name();
            // A download unpacked by an old tool keeps the bytes of the archive's code page.
            let name = name.into_string().unwrap_or_else(|raw| decode_name(raw.as_encoded_bytes()));
            let on_disk = item.path();
            if (name == REPOSITORY || !is_litter(&name)) && !self.excluded.contains(&on_disk) {
                let path = if path.is_empty() { name } else { [path, "/", &name].concat() };
                listing.push(Found { on_disk, path, kind: item.file_type()? });
            }
        }
        Ok(listing)
    }

    /// A file, or all that is in a folder. A folder is itself listed only if it is empty.
    fn below(&self, top: Found) -> Vec<Entry> {
        let (mut entries, mut pending) = (Vec::new(), vec![top]);
        while let Some(Found { on_disk, mut path, kind }) = pending.pop() {
            let content = if on_disk.file_name().is_some_and(|name| name == REPOSITORY) {
                Content::Repository
            } else if kind.is_dir() {
                match self.listing(&on_disk, &path) {
                    Ok(inside) if inside.is_empty() => Content::Folder,
                    Ok(inside) => {
                        pending.extend(inside);
                        continue;
                    }
                    // It stands for whatever the folder holds, so it is listed inside it.
                    Err(error) => {
                        path.push('/');
                        Content::Unopened(catalogue::unreadable(error))
                    }
                }
            } else if kind.is_file() {
                Content::Disk(on_disk)
            } else if kind.is_symlink() {
                self.follow(&on_disk).map_or_else(
                    || Content::Unreadable(catalogue::link_not_followed()),
                    Content::Disk,
                )
            } else {
                Content::Unreadable(catalogue::not_a_regular_file())
            };
            entries.push(Entry { path, content });
        }
        entries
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
}
