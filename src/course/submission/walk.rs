//! Lists a folder of submissions, a subfolder to a thread. The type of an entry comes from the
//! listing, with no further system call.

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use walkdir::FileType;
use walkdir::cursor::{Dir, ReadDirBuffer};

use super::archive::decode_name;
use super::entry::{Content, Entry, OnDisk};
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
    /// With no links in it.
    root: PathBuf,
    open_root: Arc<(Dir, PathBuf)>,
    owner: Owner,
    /// From the root.
    excluded: Vec<PathBuf>,
}

/// A name in a folder, from the root.
struct Found {
    on_disk: PathBuf,
    /// As text, with `/`.
    path: String,
    kind: FileType,
}

/// Everything below `root` but litter and the `excluded` paths, in no fixed order.
pub(super) fn list(root: &Path, owner: Owner, excluded: &[&Path]) -> Fallible<Vec<Entry>> {
    let unreadable = |error| Diagnostic::io("read", root, error);
    let real_root = root.canonicalize().map_err(unreadable)?;
    let inside =
        |path: &&Path| Some(path.canonicalize().ok()?.strip_prefix(&real_root).ok()?.to_owned());
    let walk = Walk {
        excluded: excluded.iter().filter_map(inside).filter(|path| path != Path::new("")).collect(),
        open_root: Arc::new((Dir::open(root).map_err(unreadable)?, real_root.clone())),
        root: real_root,
        owner,
    };
    let top = Dir::open(root)
        .and_then(|top| walk.listing(top, Path::new(""), "", &mut ReadDirBuffer::new()));
    let mut top = top.map_err(unreadable)?;
    // The system finds neighbours faster than names in its own order, which is by their hashes.
    top.par_sort_unstable_by(|a, b| a.path.cmp(&b.path));
    let shares = top.into_par_iter().chunks(FOLDERS_AT_A_TIME).with_max_len(1);
    Ok(shares.flat_map_iter(|share| walk.below(share)).collect())
}

impl Walk {
    /// What is directly in a folder, whose own paths are `on_disk` and `path`.
    fn listing(
        &self,
        folder: Dir,
        on_disk: &Path,
        path: &str,
        buffer: &mut ReadDirBuffer,
    ) -> io::Result<Vec<Found>> {
        let (mut items, mut listing) = (folder.read_dir(buffer)?, Vec::new());
        while let Some(item) = items.next() {
            let item = item?;
            let raw = item.file_name();
            // A download unpacked by an old tool keeps the bytes of the archive's code page.
            let name =
                raw.to_str().map_or_else(|| decode_name(raw.as_encoded_bytes()).into(), Cow::from);
            let on_disk = on_disk.join(raw);
            if (name == REPOSITORY || !is_litter(&name)) && !self.excluded.contains(&on_disk) {
                let path =
                    if path.is_empty() { name.into_owned() } else { [path, "/", &name].concat() };
                listing.push(Found { on_disk, path, kind: item.file_type() });
            }
        }
        Ok(listing)
    }

    /// The files, and all that is in the folders. A folder is itself listed only if it is empty.
    fn below(&self, mut pending: Vec<Found>) -> Vec<Entry> {
        let (mut entries, mut buffer) = (Vec::with_capacity(pending.len()), ReadDirBuffer::new());
        pending.reverse();
        while let Some(Found { on_disk, mut path, kind }) = pending.pop() {
            let content = if on_disk.file_name().is_some_and(|name| name == REPOSITORY) {
                Content::Repository
            } else if kind.is_dir() {
                let folder = self.open_root.0.open_dir(&on_disk);
                match folder.and_then(|folder| self.listing(folder, &on_disk, &path, &mut buffer)) {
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
                Content::Disk(OnDisk { folder: Some(self.open_root.clone()), path: on_disk })
            } else if kind.is_symlink() {
                match self.follow(&self.root.join(on_disk)) {
                    Some(path) => Content::Disk(OnDisk { folder: None, path }),
                    None => Content::Unreadable(catalogue::link_not_followed()),
                }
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
        let is_excluded = self.excluded.iter().any(|path| target.starts_with(self.root.join(path)));
        (target.starts_with(own.canonicalize().ok()?) && !is_excluded).then_some(target)
    }
}
