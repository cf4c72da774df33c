//! Writes files under temporary names, and renames them only when all are whole. So a run that
//! fails or is killed leaves every earlier file as it was.

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use crate::messages::{Diagnostic, Fallible};

/// What a killed run leaves here, the next one clears away.
const SCRATCH: &str = ".nerode-staging";

pub(super) type Out = BufWriter<File>;

pub(crate) struct Staging {
    folder: PathBuf,
    /// Relative to both the folder and its scratch folder.
    staged: Vec<PathBuf>,
    /// Files of an earlier run that have no successor.
    stale: Vec<PathBuf>,
    names: Vec<String>,
    /// Makes two runs into one folder take turns, where the system can lock a folder.
    _lock: Option<File>,
}

impl Staging {
    /// Creates `folder`, and fails at once if it cannot be written to.
    pub(crate) fn open(folder: &Path) -> Fallible<Self> {
        let unwritable = |error| Diagnostic::io("write to", folder, error);
        fs::create_dir_all(folder).map_err(unwritable)?;
        let lock = File::open(folder).ok().filter(|handle| handle.lock().is_ok());
        let scratch = folder.join(SCRATCH);
        if scratch.symlink_metadata().is_ok() {
            fs::remove_dir_all(&scratch).map_err(unwritable)?;
        }
        fs::create_dir(&scratch).map_err(unwritable)?;
        Ok(Self {
            folder: folder.to_owned(),
            staged: Vec::new(),
            stale: Vec::new(),
            names: Vec::new(),
            _lock: lock,
        })
    }

    pub(crate) fn add(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut Out) -> io::Result<()>,
    ) -> Fallible<()> {
        self.names.push(name.to_owned());
        self.stage(PathBuf::from(name), write)
    }

    /// Files in the folder for which `is_ours` holds, and that are not among `files`, are removed.
    pub(crate) fn add_folder<'a>(
        &mut self,
        name: &str,
        files: impl Iterator<Item = (&'a str, &'a [u8])>,
        is_ours: fn(&Path) -> bool,
    ) -> Fallible<()> {
        self.names.push(format!("{name}/"));
        let target = self.folder.join(name);
        for folder in [&self.folder.join(SCRATCH).join(name), &target] {
            fs::create_dir_all(folder)
                .map_err(|error| Diagnostic::io("write to", &target, error))?;
        }
        let mut current = std::collections::BTreeSet::new();
        for (file, content) in files {
            self.stage(Path::new(name).join(file), |out| io::Write::write_all(out, content))?;
            current.insert(file.to_lowercase());
        }
        let old = fs::read_dir(&target).into_iter().flatten().flatten();
        let others = old
            .filter(|entry| !current.contains(&entry.file_name().to_string_lossy().to_lowercase()));
        self.stale.extend(others.map(|entry| entry.path()).filter(|path| is_ours(path)));
        Ok(())
    }

    fn stage(
        &mut self,
        relative: PathBuf,
        write: impl FnOnce(&mut Out) -> io::Result<()>,
    ) -> Fallible<()> {
        let target = self.folder.join(&relative);
        let written = File::create(self.folder.join(SCRATCH).join(&relative)).and_then(|file| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            write(&mut out)?;
            io::Write::flush(&mut out)?;
            if target.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(()) }
        });
        self.staged.push(relative);
        written.map_err(|error| {
            Diagnostic::io("write", &target, error)
                .with_help("the files that were there are unchanged")
        })
    }

    /// Puts the files in their places, and returns their names.
    pub(crate) fn commit(mut self) -> Fallible<Vec<String>> {
        for relative in &self.staged {
            let target = self.folder.join(relative);
            fs::rename(self.folder.join(SCRATCH).join(relative), &target).map_err(|error| {
                Diagnostic::io("replace", &target, error)
                    .with_help("close it if another program has it open")
            })?;
        }
        self.stale.iter().try_for_each(|path| {
            fs::remove_file(path).map_err(|error| Diagnostic::io("remove", path, error))
        })?;
        Ok(std::mem::take(&mut self.names))
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        // If this fails, the next run tries again.
        let _ = fs::remove_dir_all(self.folder.join(SCRATCH));
    }
}

pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    first
        .canonicalize()
        .is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}
