//! Writes files in a scratch folder, and puts them in their places only when all are whole.
//!
//! If one cannot be put in place, those before it are taken back. If the run is killed meanwhile,
//! the next one finishes the job. So the reports appear all together or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::messages::{Diagnostic, Fallible};

const SCRATCH: &str = ".nerode-staging";
/// Folders of the scratch folder: for what is being written, the same once it is whole, and what
/// it replaces.
const WRITING: &str = "writing";
const WHOLE: &str = "whole";
const REPLACED: &str = "replaced";

pub(super) type Out = BufWriter<File>;

pub(crate) struct Staging {
    folder: PathBuf,
    scratch: PathBuf,
    names: Mutex<Vec<String>>,
    _lock: Option<File>,
}

/// Makes two runs into one folder take turns, where the system can lock a folder.
pub(crate) struct Lock(Staging);

impl Lock {
    /// Creates `folder`, and finishes what a killed run has left in it.
    pub(crate) fn take(folder: &Path, on_wait: &dyn Fn()) -> Fallible<Self> {
        let unwritable = |error| Diagnostic::io("write to", folder, error);
        fs::create_dir_all(folder).map_err(unwritable)?;
        let lock = File::open(folder).ok().filter(|handle| match handle.try_lock() {
            Err(fs::TryLockError::WouldBlock) => {
                on_wait();
                handle.lock().is_ok()
            }
            taken => taken.is_ok(),
        });
        let staging = Staging {
            folder: folder.to_owned(),
            scratch: folder.join(SCRATCH),
            names: Mutex::default(),
            _lock: lock,
        };
        if staging.scratch.symlink_metadata().is_ok() {
            staging.put_in_place()?;
            fs::remove_dir_all(&staging.scratch).map_err(unwritable)?;
        }
        Ok(Self(staging))
    }
}

/// One file that is still to be written.
pub(super) struct Slot {
    staged: PathBuf,
    target: PathBuf,
}

impl Slot {
    pub(super) fn write(self, write: impl FnOnce(&mut Out) -> io::Result<()>) -> Fallible<()> {
        let written = File::create(&self.staged).and_then(|file| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            write(&mut out)?;
            out.flush()?;
            if self.target.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(()) }
        });
        written.map_err(|error| unwritten(&self.target, error))
    }
}

fn unwritten(target: &Path, error: io::Error) -> Diagnostic {
    Diagnostic::io("write", target, error).with_help("the files that were there are unchanged")
}

impl Staging {
    pub(crate) fn open(folder: &Path) -> Fallible<Self> {
        Self::under(Lock::take(folder, &|| ())?)
    }

    /// Fails at once if the folder cannot be written to.
    pub(super) fn under(Lock(staging): Lock) -> Fallible<Self> {
        let made = fs::create_dir_all(staging.scratch.join(WRITING));
        made.map_err(|error| Diagnostic::io("write to", &staging.folder, error))?;
        Ok(staging)
    }

    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn add(
        &self,
        name: &str,
        write: impl FnOnce(&mut Out) -> io::Result<()>,
    ) -> Fallible<()> {
        self.list(name.to_owned());
        self.aside(name).write(write)
    }

    fn list(&self, name: String) {
        self.names.lock().unwrap_or_else(PoisonError::into_inner).push(name);
    }

    /// A file that is not listed among the reports.
    pub(super) fn aside(&self, name: &str) -> Slot {
        Slot { staged: self.scratch.join(WRITING).join(name), target: self.folder.join(name) }
    }

    /// The new folder, which `fill` writes, replaces the old one. Whatever is there for which
    /// `is_ours` does not hold is the instructor's, and is carried over. No empty folder is added.
    pub(super) fn add_folder(
        &self,
        name: &str,
        fill: impl FnOnce(&Path) -> io::Result<()>,
        is_ours: fn(&Path) -> bool,
    ) -> Fallible<()> {
        let Slot { staged, target } = self.aside(name);
        let written = || {
            fs::create_dir(&staged)?;
            fill(&staged)?;
            let is_empty = fs::read_dir(&staged)?.next().is_none();
            let mut old = Vec::new();
            if target.symlink_metadata().is_ok() && (target.is_dir() || !is_empty) {
                for entry in fs::read_dir(&target)? {
                    old.push(entry?.path());
                }
            }
            if is_empty && !old.iter().any(|path| is_ours(path)) {
                return fs::remove_dir(&staged);
            } else if !is_empty {
                self.list(format!("{name}/"));
            }
            for path in old {
                let new = staged.join(path.file_name().unwrap_or_default());
                if !new.exists() && !is_ours(&path) {
                    copy_tree(&path, &new)?;
                }
            }
            Ok(())
        };
        written().map_err(|error| unwritten(&target, error))
    }

    /// Puts the files in their places, and returns their names.
    pub(crate) fn commit(mut self) -> Fallible<Vec<String>> {
        let whole = fs::create_dir(self.scratch.join(REPLACED))
            .and_then(|()| fs::rename(self.scratch.join(WRITING), self.scratch.join(WHOLE)));
        whole.map_err(|error| unwritten(&self.folder, error))?;
        self.put_in_place()?;
        Ok(std::mem::take(self.names.get_mut().unwrap_or_else(PoisonError::into_inner)))
    }

    fn put_in_place(&self) -> Fallible<()> {
        let (whole, replaced) = (self.scratch.join(WHOLE), self.scratch.join(REPLACED));
        let mut names: Vec<_> = fs::read_dir(&whole)
            .into_iter()
            .flatten()
            .flatten()
            .map(|file| file.file_name())
            .collect();
        names.sort_unstable();
        let mut done: Vec<(PathBuf, PathBuf)> = Vec::new();
        for name in names {
            let target = self.folder.join(&name);
            let out_of_the_way =
                target.symlink_metadata().is_ok().then(|| (target.clone(), replaced.join(&name)));
            for (from, to) in
                out_of_the_way.into_iter().chain([(whole.join(&name), target.clone())])
            {
                if let Err(error) = fs::rename(&from, &to) {
                    // Each of these moves has just been made the other way, so little can go wrong.
                    done.iter().rev().for_each(|(from, to)| drop(fs::rename(to, from)));
                    return Err(Diagnostic::io("replace", &target, error).with_help(
                        "close it if another program has it open; no report has changed",
                    ));
                }
                done.push((from, to));
            }
        }
        Ok(())
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        // If this fails, the next run tries again.
        let _ = fs::remove_dir_all(&self.scratch);
    }
}

fn copy_tree(from: &Path, to: &Path) -> io::Result<()> {
    for found in walkdir::WalkDir::new(from) {
        let found = found?;
        let below = found.path().strip_prefix(from).map_err(io::Error::other)?;
        let copy: PathBuf = to.components().chain(below.components()).collect();
        if found.file_type().is_dir() {
            fs::create_dir(copy)?;
        } else {
            fs::hard_link(found.path(), &copy)
                .or_else(|_| fs::copy(found.path(), &copy).map(drop))?;
        }
    }
    Ok(())
}

pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    first
        .canonicalize()
        .is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn staged(folder: &Path, content: &str) -> Staging {
        let staging = Staging::open(folder).unwrap();
        for name in ["a", "b", "c"] {
            staging.add(name, |out| out.write_all(content.as_bytes())).unwrap();
        }
        staging
    }

    fn contents(folder: &Path) -> [String; 3] {
        ["a", "b", "c"].map(|name| fs::read_to_string(folder.join(name)).unwrap())
    }

    #[test]
    fn a_file_that_cannot_be_replaced_takes_the_others_back() {
        let folder = tempfile::tempdir().unwrap();
        staged(folder.path(), "old").commit().unwrap();
        let staging = staged(folder.path(), "new");
        fs::create_dir_all(staging.scratch.join(REPLACED).join("c/in the way")).unwrap();
        fs::rename(staging.scratch.join(WRITING), staging.scratch.join(WHOLE)).unwrap();
        assert!(staging.put_in_place().is_err());
        assert_eq!(contents(folder.path()), ["old"; 3]);
    }

    #[test]
    fn the_next_run_finishes_what_a_killed_one_began_to_put_in_place() {
        let folder = tempfile::tempdir().unwrap();
        staged(folder.path(), "old").commit().unwrap();
        let scratch = folder.path().join(SCRATCH);
        for part in [WHOLE, REPLACED] {
            fs::create_dir_all(scratch.join(part)).unwrap();
        }
        for path in [folder.path().join("a"), scratch.join("whole/b"), scratch.join("whole/c")] {
            fs::write(path, "new").unwrap();
        }
        drop(Staging::open(folder.path()).unwrap());
        assert_eq!(contents(folder.path()), ["new"; 3]);
    }
}
