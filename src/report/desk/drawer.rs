//! The files that one marker's desk writes: their lines, the rubric, and the steps that they can undo.
//! Each is replaced whole, so that a run that is killed leaves the last one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use crate::base::fingerprint::Fingerprint;
use crate::course::marks::Results;
use crate::course::marks::overrides::rubric::{self, Item};
use crate::course::marks::overrides::{self, Line, MARKERS};
use crate::course::spreadsheet::guard;
use crate::messages::{Code, Diagnostic, Fallible};
use crate::report::tables::{Dialect, Table};

const MOST_STEPS: usize = 1_000;
const LONGEST_NAME: usize = 64;

/// One step of a marker's work. The step that undoes it is one too.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Change {
    /// The student and the exercise that were in view.
    at: [String; 2],
    /// Each takes the place of the marker's own for its answer. One that says nothing takes that away.
    lines: Vec<Line>,
    items: Vec<Item>,
    /// Items that go, unless somebody has them.
    dropped: Vec<Item>,
}

pub(super) struct Drawer {
    pub marker: String,
    out: PathBuf,
    lines: PathBuf,
    steps: PathBuf,
    /// Of the markers' files and the rubric, as they were when this desk last looked.
    seen: Mutex<Option<Fingerprint>>,
}

/// Keeps other desks from writing, and holds what the files were.
pub(super) struct Locked<'a> {
    drawer: &'a Drawer,
    files: Vec<(PathBuf, Option<Vec<u8>>)>,
    _lock: File,
}

fn refusal(message: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::Overrides, message)
}

/// On disk when it returns.
fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Fallible<()> {
    let draft = path
        .with_file_name(format!(".{}.new", path.file_name().unwrap_or_default().to_string_lossy()));
    let written = || {
        let mut bytes = Vec::new();
        write(&mut bytes)?;
        let mut file = File::create(&draft)?;
        file.write_all(&bytes)?;
        file.sync_all()?;
        fs::rename(&draft, path)
    };
    written().map_err(|error| Diagnostic::io("write", path, error))
}

impl Drawer {
    pub(super) fn new(out: &Path, marker: &str) -> Fallible<Self> {
        let is_plain = |c: char| c.is_alphanumeric() || "-_. ".contains(c);
        if !marker.starts_with(char::is_alphanumeric)
            || !marker.chars().all(is_plain)
            || marker.len() > LONGEST_NAME
        {
            let error = Diagnostic::error(
                Code::Usage,
                format_args!("`{marker}` cannot name a marker's file"),
            );
            return Err(
                error.with_help("give `--marker` a short name of letters, digits and hyphens")
            );
        }
        let folder = out.join(MARKERS);
        let drawer = Self {
            marker: marker.to_owned(),
            out: out.to_owned(),
            lines: folder.join(format!("{marker}.csv")),
            steps: folder.join(format!(".{marker}.undo.json")),
            seen: Mutex::default(),
        };
        drawer.has_news();
        Ok(drawer)
    }

    /// Whether somebody else has changed a file since this was last asked.
    pub(super) fn has_news(&self) -> bool {
        let others = [overrides::FILE_NAME, rubric::FILE_NAME].map(|name| self.out.join(name));
        let paths = overrides::markers_files(&self.out).into_iter().chain(others);
        let now = paths.fold(Fingerprint::default(), |so_far, path| {
            so_far.and(fs::read(path).unwrap_or_default())
        });
        self.seen.lock().unwrap_or_else(PoisonError::into_inner).replace(now) != Some(now)
    }

    pub(super) fn lock(&self) -> Fallible<Locked<'_>> {
        let folder = self.out.join(MARKERS);
        let locked = fs::create_dir_all(&folder).and_then(|()| File::create(folder.join(".lock")));
        let lock = locked.and_then(|file| file.lock().map(|()| file));
        let paths = [self.lines.clone(), self.steps.clone(), self.out.join(rubric::FILE_NAME)];
        Ok(Locked {
            drawer: self,
            _lock: lock.map_err(|error| Diagnostic::io("write to", &folder, error))?,
            files: paths.into_iter().map(|path| (path.clone(), fs::read(path).ok())).collect(),
        })
    }

    /// To lose these costs no mark.
    fn read_steps(&self) -> Vec<Change> {
        serde_json::from_slice(&fs::read(&self.steps).unwrap_or_default()).unwrap_or_default()
    }

    fn write_steps(&self, steps: &[Change]) -> Fallible<()> {
        replace(&self.steps, |out| {
            Ok(serde_json::to_writer(out, &steps[steps.len().saturating_sub(MOST_STEPS)..])?)
        })
    }

    pub(super) fn can_undo(&self) -> bool {
        fs::metadata(&self.steps).is_ok_and(|file| file.len() > "[]".len() as u64)
    }

    pub(super) fn change(&self, change: &Change, results: &Results) -> Fallible<()> {
        for line in &change.lines {
            self.check(line, results)?;
        }
        let mut steps = self.read_steps();
        steps.push(self.make(change, results)?);
        self.write_steps(&steps)
    }

    /// Returns where the step was taken.
    pub(super) fn undo(&self, results: &Results) -> Fallible<Option<[String; 2]>> {
        let mut steps = self.read_steps();
        let Some(step) = steps.pop() else { return Ok(None) };
        self.make(&step, results)?;
        self.write_steps(&steps)?;
        Ok(Some(step.at))
    }

    fn is_own(&self, line: &Line) -> bool {
        Path::new(&line.place.0) == self.lines
    }

    /// Another's mark is replaced only by a marker who has seen it, and only a student's own file is chosen.
    fn check(&self, line: &Line, results: &Results) -> Fallible<()> {
        let is_rival = |other: &&Line| {
            !self.is_own(other)
                && other.is_applied()
                && other.is_about_same(line)
                && other.revision >= line.revision
        };
        if !line.is_blank()
            && let Some(other) = results.override_lines.iter().find(is_rival)
        {
            let who = other.marker.as_deref().unwrap_or(overrides::FILE_NAME);
            return Err(refusal(format_args!("{who} has just marked this")));
        }
        let own = results.handed_in.iter().filter(|student| student.person.name == line.student);
        let is_theirs = || {
            own.into_iter()
                .any(|student| student.unpacked().iter().any(|file| file.entry.path == line.file))
        };
        let is_chosen = || {
            results
                .override_lines
                .iter()
                .any(|known| known.is_about_same(line) && known.file == line.file)
        };
        if !line.file.is_empty() && !is_chosen() && !is_theirs() {
            return Err(refusal(format_args!("`{}` is not a file of {}", line.file, line.student)));
        }
        Ok(())
    }

    /// Returns the change that takes it back.
    fn make(&self, change: &Change, results: &Results) -> Fallible<Change> {
        let mut back = Change { at: change.at.clone(), ..Change::default() };
        let mut lines: Vec<Line> =
            results.override_lines.iter().filter(|line| self.is_own(line)).cloned().collect();
        for line in &change.lines {
            let old = lines.iter().position(|old| old.is_about_same(line));
            back.lines.push(old.map_or_else(|| line.blank(), |index| lines[index].clone()));
            lines.retain(|old| !old.is_about_same(line));
            if !line.is_blank() {
                lines.insert(old.unwrap_or(lines.len()), line.clone());
            }
        }
        let mut items = results.rubric.clone();
        for item in &change.items {
            match items.iter_mut().find(|old| old.is(&item.exercise, &item.item)) {
                Some(old) => back.items.push(std::mem::replace(old, item.clone())),
                None => {
                    items.push(item.clone());
                    back.dropped.push(item.clone());
                }
            }
        }
        let others = results.override_lines.iter().filter(|line| !self.is_own(line));
        let is_used = |item: &Item| {
            let mut all = others.clone().chain(&lines);
            all.any(|line| line.items.split_whitespace().any(|name| item.is(&line.exercise, name)))
        };
        items.retain(|item| {
            is_used(item) || !change.dropped.iter().any(|gone| gone.is(&item.exercise, &item.item))
        });

        // An item is there before a line names it.
        if items != results.rubric {
            replace(&self.out.join(rubric::FILE_NAME), |out| write_rubric(&items, out))?;
        }
        if !change.lines.is_empty() {
            replace(&self.lines, |out| write_lines(&lines, out))?;
        }
        Ok(back)
    }
}

impl Locked<'_> {
    /// Puts the files back as they were.
    pub(super) fn restore(self) -> Fallible<()> {
        for (path, content) in
            self.files.iter().filter(|(path, content)| fs::read(path).ok() != *content)
        {
            match content {
                Some(bytes) => replace(path, |out| out.write_all(bytes))?,
                None => {
                    fs::remove_file(path).map_err(|error| Diagnostic::io("remove", path, error))?
                }
            }
        }
        Ok(())
    }
}

impl Drop for Locked<'_> {
    /// What this desk has written is no news to it.
    fn drop(&mut self) {
        self.drawer.has_news();
    }
}

fn write_lines(lines: &[Line], out: &mut dyn Write) -> io::Result<()> {
    const HEADER: [&str; 11] = [
        "student", "exercise", "score", "mistake", "answer", "file", "items", "adjust", "revision",
        "comment", "note",
    ];
    let mut others: Vec<&str> =
        lines.iter().flat_map(|line| &line.others).map(|(heading, _)| &**heading).collect();
    others.sort_unstable();
    others.dedup();
    let mut table = Table::new(out, Dialect::Excel)?;
    table.header(HEADER.into_iter().chain(others.iter().copied()))?;
    for line in lines {
        table.name(&line.student)?.name(&line.exercise)?;
        let revision = if line.revision == 0 { String::new() } else { line.revision.to_string() };
        let Line { score, mistake, answer, file, items, adjust, comment, note, .. } = line;
        for cell in [score, mistake, answer, file, items, adjust, &revision, comment, note] {
            table.raw(&guard(cell))?;
        }
        for heading in &others {
            let cell = line.others.iter().find(|(known, _)| known == heading);
            table.raw(&guard(cell.map_or("", |(_, cell)| cell)))?;
        }
        table.end()?;
    }
    table.finish()
}

fn write_rubric(items: &[Item], out: &mut dyn Write) -> io::Result<()> {
    let mut table = Table::new(out, Dialect::Excel)?;
    table.header(rubric::HEADER)?;
    for item in items {
        table
            .name(&item.exercise)?
            .name(&item.item)?
            .raw(&item.points.to_string())?
            .raw(&guard(&item.text))?
            .end()?;
    }
    table.finish()
}
