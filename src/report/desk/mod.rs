//! The marking desk that `nerode mark` serves.
//!
//! A mark is written to its marker's file, and then all the files are applied to the results that
//! are at hand, so that the page is answered at once. The reports follow in a run of their own.

mod drawer;
pub(crate) mod http;

use std::io::{self, Seek};
use std::path::PathBuf;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use serde::Serialize;
use tempfile::SpooledTempFile;

use self::drawer::{Change, Drawer};
use super::html::card::{self, Context};
use super::html::desk::Standing;
use super::html::files::{Kind, Preview, Previews, Work};
use super::html::{Room, class, links};
use super::publish::{Progress, Published, Request, publish};
use crate::course::marks::overrides::rubric::Item;
use crate::course::marks::overrides::{Line, Overrides};
use crate::course::marks::{Results, Row};
use crate::course::record::inputs::Inputs;
use crate::course::record::merge::Selection;
use crate::course::submission::Student;
use crate::course::triage::triage;
use crate::judge::Detail;
use crate::messages::{Code, Diagnostic, Fallible};

pub(crate) struct Desk {
    out: PathBuf,
    drawer: Drawer,
    state: Mutex<State>,
    /// Wakes whoever writes the reports.
    changed: Condvar,
}

struct State {
    published: Published,
    /// It grows whenever the page may have to show something else.
    version: u64,
    /// How many changes have been made, and how many of them the reports have.
    changes: u64,
    reported: u64,
    /// Why the reports could not be written.
    fault: Option<Diagnostic>,
}

/// What the page keeps up with.
#[derive(Serialize)]
struct View<'a> {
    version: u64,
    lines: &'a [Line],
    rubric: &'a [Item],
    standing: Standing<'a>,
    can_undo: bool,
    is_reported: bool,
    fault: Option<String>,
    /// The place of the answer at which the step that was just undone had been taken.
    undone_at: Option<usize>,
}

/// One of a student's files, whole.
struct Download {
    kind: Kind,
    extension: String,
    content: SpooledTempFile,
}

struct Quiet;
impl Progress for Quiet {}

fn repeat(out: &std::path::Path, progress: &dyn Progress) -> Fallible<Published> {
    let request = Request {
        out,
        named: Inputs::default(),
        selection: Selection::default(),
        is_fresh: false,
        least_detail: Detail::Full,
    };
    publish(&request, progress)
}

impl Desk {
    /// Repeats the run that `out` remembers.
    pub(crate) fn open(out: PathBuf, marker: &str, progress: &dyn Progress) -> Fallible<Self> {
        let drawer = Drawer::new(&out, marker)?;
        let state = State {
            published: repeat(&out, progress)?,
            version: 1,
            changes: 0,
            reported: 0,
            fault: None,
        };
        Ok(Self { out, drawer, state: Mutex::new(state), changed: Condvar::new() })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn with_published<T>(&self, look: impl FnOnce(&Published) -> T) -> T {
        look(&self.state().published)
    }

    /// Blocks until there is a change that the reports lack.
    pub(crate) fn wait_for_change(&self) {
        let is_reported = |state: &mut State| state.reported == state.changes;
        drop(self.changed.wait_while(self.state(), is_reported));
    }

    /// Writes the reports and the gradebook's files again, and grades any file that has been chosen.
    pub(crate) fn report(&self) -> Fallible<()> {
        let changes = self.state().changes;
        let published = repeat(&self.out, &Quiet);
        let mut state = self.state();
        state.version += 1;
        // Of two runs at once, that which began later may have ended first.
        if changes < state.reported {
            return Ok(());
        }
        state.reported = changes;
        let outcome = published.and_then(|published| {
            state.published = published;
            self.apply(&mut state)
        });
        state.fault = outcome.clone().err();
        outcome
    }

    /// Reads every marker's file as it is now.
    fn apply(&self, state: &mut State) -> Fallible<()> {
        let Published { results, record, .. } = &mut state.published;
        let mut overrides = Overrides::read(&self.out, &record.inputs.overrides)?;
        overrides.recall(&record.bindings, &[]);
        let warnings = results.warnings.len();
        overrides.apply(results, &Results::default(), record)?;
        triage(results).apply(results);
        results.warnings.truncate(warnings);
        Ok(())
    }

    /// When this returns, the change is on disk.
    fn change(&self, change: Change) -> Fallible<String> {
        self.transact(|results| self.drawer.change(&change, results).map(|()| None))
    }

    fn undo(&self) -> Fallible<String> {
        self.transact(|results| self.drawer.undo(results))
    }

    /// `write` returns the answer to go back to, if any. What leaves the files unfit is taken back.
    fn transact(
        &self,
        write: impl FnOnce(&Results) -> Fallible<Option<[String; 2]>>,
    ) -> Fallible<String> {
        let mut state = self.state();
        let before = self.drawer.lock()?;
        self.apply(&mut state)?;
        let files = chosen_files(&state.published.results);
        let written =
            write(&state.published.results).and_then(|at| self.apply(&mut state).map(|()| at));
        state.version += 1;
        let at = match written {
            Ok(at) => at,
            Err(error) => return before.restore().and(Err(error)),
        };
        drop(before);
        state.changes += 1;
        if files != chosen_files(&state.published.results) {
            drop(state);
            // A fault is in the view.
            drop(self.report());
            state = self.state();
        }
        self.changed.notify_all();
        let rows = &state.published.results.rows;
        let place = at.and_then(|[student, exercise]| {
            rows.iter().position(|row| row.student == student && row.exercise == exercise)
        });
        self.view_of(&state, place)
    }

    /// `None` if it is as it was in the version that the page `has`.
    fn view(&self, has: Option<u64>) -> Fallible<Option<String>> {
        let mut state = self.state();
        if self.drawer.has_news() {
            state.fault = self.apply(&mut state).err();
            state.version += 1;
            state.changes += 1;
            self.changed.notify_all();
        }
        if has == Some(state.version) { Ok(None) } else { self.view_of(&state, None).map(Some) }
    }

    fn view_of(&self, state: &State, undone_at: Option<usize>) -> Fallible<String> {
        let results = &state.published.results;
        let view = View {
            version: state.version,
            lines: &results.override_lines,
            rubric: &results.rubric,
            standing: Standing::of(results),
            can_undo: self.drawer.can_undo(),
            is_reported: state.reported == state.changes,
            fault: state.fault.as_ref().map(Diagnostic::to_string),
            undone_at,
        };
        serde_json::to_string(&view).map_err(|error| Diagnostic::error(Code::Io, error))
    }

    fn page(&self) -> String {
        let state = self.state();
        let Published { results, sheet, .. } = &state.published;
        class::served(results, super::warnings(results, sheet.as_ref()), &self.drawer.marker)
    }

    /// The answer in this place. After those of the rows come the lists of the students' files.
    fn part(&self, place: usize) -> Option<String> {
        let state = self.state();
        let results = &state.published.results;
        let works = Work::all(results);
        let Some(row) = results.rows.get(place) else {
            let work = works.get(place - results.rows.len())?;
            let position = |row: &Row| results.rows.element_offset(row).unwrap_or_default();
            return Some(work.list(&previews(results, work), position));
        };
        let student = works.iter().position(|work| work.name == row.student)?;
        let is_alike = |other: &&Row| {
            other.exercise == row.exercise && other.outcome.mistake == row.outcome.mistake
        };
        let context = Context {
            previews: &previews(results, &works[student]),
            alike: results.rows.iter().filter(is_alike).count(),
            list: Some(results.rows.len() + student),
        };
        Some(card::of(results, row, &context, Room::All))
    }

    /// A file is asked for by its student's position, and its own among theirs.
    fn download(&self, student: usize, file: usize) -> io::Result<Option<Download>> {
        const MOST_BYTES_IN_MEMORY: usize = 8 << 20;
        let Some(student) = self.state().published.results.handed_in.get(student).cloned() else {
            return Ok(None);
        };
        let files = student.unpacked();
        let Some(entry) = files.get(file).map(|file| &file.entry) else { return Ok(None) };
        let kind = Kind::of(&entry.read().map_err(io::Error::other)?);
        let mut content = tempfile::spooled_tempfile(MOST_BYTES_IN_MEMORY);
        entry.copy_to(&mut content)?;
        content.rewind()?;
        Ok(Some(Download { kind, extension: links::extension(&entry.path, kind), content }))
    }
}

fn chosen_files(results: &Results) -> Vec<[String; 3]> {
    let lines = results.override_lines.iter().filter(|line| !line.file.is_empty());
    let mut files: Vec<_> =
        lines.map(|line| [&line.student, &line.exercise, &line.file].map(String::clone)).collect();
    files.sort_unstable();
    files
}

fn previews(results: &Results, work: &Work<'_>) -> Previews {
    let wanted = work.wanted();
    let is_theirs = |student: &Student| student.person.name == work.name;
    let Some(student) = results.handed_in.iter().position(is_theirs) else {
        return Previews::new();
    };
    let mut previews = Previews::new();
    for (index, file) in results.handed_in[student].unpacked().iter().enumerate() {
        let link = |_, _: &[u8]| {
            Ok::<_, std::convert::Infallible>(Some(format!("file/{student}/{index}")))
        };
        if wanted.contains(&&*file.entry.path) {
            let Ok(preview) = Preview::of(&file.entry, link);
            previews.insert(file.entry.path.clone(), preview);
        }
    }
    previews
}
