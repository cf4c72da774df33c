//! Lists a folder of submissions. Each thread walks it for the subfolders that it is first to
//! claim, and the type of an entry comes from the listing, with no further system call.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;
use walkdir::{FileType, WalkDir};

use super::entry::{Content, Entry, is_clutter};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::say;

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

/// Everything below `root` but clutter and the `excluded` paths, in no order.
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
    // Claims go by name, so that they hold even if two listings of the folder differ in order.
    let claims: Vec<OnceLock<usize>> = vec![OnceLock::new(); 1 << 12];
    let is_ours = |thread: usize, path: &Path| {
        let slot = (FxBuildHasher.hash_one(path.as_os_str()) >> 8) as usize % claims.len();
        *claims[slot].get_or_init(|| thread) == thread
    };
    let threads = (0..rayon::current_num_threads().min(8)).into_par_iter();
    Ok(threads.flat_map_iter(|thread| walk.share(|path| is_ours(thread, path))).collect())
}

impl Walk {
    /// What is in and below the paths at the top that are `is_ours`.
    fn share(&self, is_ours: impl Fn(&Path) -> bool) -> Vec<Entry> {
        let (mut entries, mut walker) =
            (Vec::new(), WalkDir::new(&self.root).min_depth(1).into_iter());
        while let Some(found) = walker.next() {
            match found {
                Ok(found) => {
                    let (path, kind, is_top) =
                        (found.path(), found.file_type(), found.depth() == 1);
                    let is_entered =
                        (!is_top || is_ours(path)) && self.visit(path, kind, is_top, &mut entries);
                    if kind.is_dir() && !is_entered {
                        walker.skip_current_dir();
                    }
                }
                Err(error) => {
                    let cause = error.io_error().map_or_else(String::new, ToString::to_string);
                    let mut shut = self.entry(
                        error.path().unwrap_or(&self.root),
                        Content::Shut(say::unreadable(cause)),
                    );
                    // It stands for whatever the folder holds, so it is listed inside it.
                    shut.path.push('/');
                    entries.push(shut);
                }
            }
        }
        entries
    }

    /// Whether it is a folder to go into.
    fn visit(&self, path: &Path, kind: FileType, is_top: bool, entries: &mut Vec<Entry>) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let content = if name == ".git" {
            Content::Repository
        } else if is_clutter(&name, is_top && self.owner == Owner::Class)
            || self.excluded.iter().any(|excluded| excluded == path)
        {
            return false;
        } else if kind.is_dir() {
            Content::Folder
        } else if kind.is_file() {
            Content::Disk(path.to_owned())
        } else if kind.is_symlink() {
            self.follow(path, is_top)
                .map_or_else(|| Content::Unreadable(say::link_not_followed()), Content::Disk)
        } else {
            Content::Unreadable(say::not_a_regular_file())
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
    fn follow(&self, link: &Path, is_top: bool) -> Option<PathBuf> {
        let own = if self.owner == Owner::Student {
            &self.root
        } else {
            link.parent().filter(|_| !is_top)?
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
