//! `overrides.csv` and the files in `markers/`: marks, comments and files set by hand, by one marker or several.

mod apply;
mod assigned;
mod binding;
mod read;
pub(crate) mod rubric;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub(crate) use assigned::Assigned;
pub(crate) use binding::{Binding, Stamp};

use self::binding::Standing;
use self::rubric::Item;
use super::total::Amount;
use crate::base::fingerprint::Fingerprint;
use crate::base::strings::folded;
use crate::course::spreadsheet;
use crate::course::submission::{Person, person};
use crate::messages::{Code, Diagnostic, Fallible};

pub(crate) const FILE_NAME: &str = "overrides.csv";
/// The folder with a file for each marker.
pub(crate) const MARKERS: &str = "markers";
/// What a row's message gains.
pub(crate) const SET_BY_HAND: &str = "; score overridden by hand";
/// In place of a student.
const EVERYBODY: &str = "*";

/// A name this close to the right one was meant to be it.
const MOST_TYPOS: usize = 3;

/// One line, with its cells as text. An empty one says nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Line {
    pub student: String,
    pub exercise: String,
    pub score: String,
    pub mistake: String,
    pub file: String,
    pub comment: String,
    pub note: String,
    /// The [`Stamp`] of what the line was written for.
    pub answer: String,
    pub adjust: String,
    /// Those of the rubric that apply, parted by blanks.
    pub items: String,
    /// Of lines about the same answer, only those with the highest count.
    pub revision: u32,
    /// The headings and cells of any other columns.
    pub others: Vec<(String, String)>,
    /// The stem of its file, unless that is `overrides.csv` in the output folder.
    #[serde(skip_deserializing)]
    pub marker: Option<String>,
    /// Its score, or its adjustment.
    #[serde(skip)]
    value: Option<Amount>,
    /// Of what it says, however a spreadsheet has saved that.
    #[serde(skip)]
    key: Fingerprint,
    #[serde(skip)]
    binding: Option<Binding>,
    /// The id that its student had when the line was last applied.
    #[serde(skip)]
    lms_id: Option<String>,
    #[serde(skip_deserializing)]
    standing: Standing,
    #[serde(skip)]
    pub place: (String, u32),
}

impl Line {
    /// Whether it decides nothing.
    pub(crate) fn is_blank(&self) -> bool {
        [&self.score, &self.adjust, &self.items, &self.file, &self.comment]
            .iter()
            .all(|cell| cell.is_empty())
    }

    /// One about the same answer that decides nothing.
    pub(crate) fn blank(&self) -> Self {
        let [student, exercise, mistake] =
            [&self.student, &self.exercise, &self.mistake].map(String::clone);
        Self { student, exercise, mistake, ..Self::default() }
    }

    pub(crate) fn is_applied(&self) -> bool {
        !self.is_blank() && self.standing != Standing::OfAnotherHomework
    }

    /// Whether an earlier run or the desk has seen what it is about.
    fn is_known(&self) -> bool {
        self.binding.is_some() || !self.answer.is_empty()
    }

    fn place(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.in_file(&self.place.0).on_line(Some(self.place.1))
    }

    fn person<'p>(&self, people: impl Iterator<Item = &'p Person> + Clone) -> Fallible<&'p Person> {
        // A line that is new may as well be meant for a namesake who is.
        let is_ambiguous = self.binding.is_none()
            && people.clone().any(|person| person.given_name() == self.student);
        if self.lms_id.is_some()
            && !is_ambiguous
            && let Some(person) = sole(people.clone().filter(|person| person.lms_id == self.lms_id))
        {
            return Ok(person);
        }
        find_person(people, &self.student)
    }

    fn subject(&self) -> String {
        format!(
            "{} {}",
            self.student,
            if self.exercise.is_empty() { "total" } else { &self.exercise }
        )
    }

    /// An error about this line and an `earlier` one.
    fn disagrees(&self, earlier: &Self, what: &str) -> Diagnostic {
        let (file, line) = &earlier.place;
        let file = if *file == self.place.0 { String::new() } else { format!(" of {file}") };
        self.place(Diagnostic::error(
            Code::Overrides,
            format_args!("line {line}{file} gives another {what} for {}", self.subject()),
        ))
    }
}

#[derive(Default)]
pub(crate) struct Overrides {
    /// The one in the output folder, if there is one.
    file: String,
    lines: Vec<Line>,
    rubric: Vec<Item>,
}

impl Overrides {
    /// The file in `folder`, in any letter case, the markers' files there, and the `others`.
    pub(crate) fn read(folder: &Path, others: &[PathBuf]) -> Fallible<Self> {
        let files = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let named = files.filter(|file| file.file_name().eq_ignore_ascii_case(FILE_NAME));
        let mut overrides = Self { rubric: rubric::read(folder)?, ..Self::default() };
        let mut seen = Vec::new();
        // Lower case sorts last, so the exact name wins.
        if let Some(path) = named.map(|file| file.path()).max() {
            overrides.file = path.to_string_lossy().into_owned();
            overrides.lines = read::lines(&path)?;
            seen.extend(path.canonicalize());
        }
        for path in markers_files(folder).iter().chain(others) {
            let whole = path.canonicalize().unwrap_or(path.clone());
            if !seen.contains(&whole) {
                seen.push(whole);
                let marker = path.file_stem().map(|name| name.to_string_lossy().into_owned());
                overrides.lines.extend(
                    read::lines(path)?
                        .into_iter()
                        .map(|line| Line { marker: marker.clone(), ..line }),
                );
            }
        }
        Ok(overrides)
    }

    /// A warning for each file that looks as if it were meant to be read, and is not: those in the
    /// output folder under a name that is nearly right, and those with the right name `elsewhere`.
    pub(crate) fn passed_over(
        &self,
        folder: &Path,
        elsewhere: &[&Path],
        read: &[PathBuf],
    ) -> Vec<Diagnostic> {
        let is_near = |name: &str| {
            let name = folded(name);
            let is_lock = name.starts_with(['.', '~']) || name.ends_with('~');
            !is_lock
                && (name.contains("overrid") || strsim::levenshtein(&name, FILE_NAME) <= MOST_TYPOS)
        };
        let files = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut paths: Vec<_> = files
            .filter(|file| is_near(&file.file_name().to_string_lossy()))
            .map(|file| file.path())
            .collect();
        paths.extend(in_markers(folder).filter(|path| !is_csv(path)));
        paths.sort_unstable();
        if self.file.is_empty() {
            paths.extend(
                elsewhere.iter().map(|other| other.join(FILE_NAME)).filter(|path| path.is_file()),
            );
        }
        paths.retain(|path| {
            !read.iter().any(|read| read.canonicalize().ok() == path.canonicalize().ok())
        });
        let warning = |path: &str| {
            Diagnostic::warning(
                Code::Overrides,
                "this file is not read, so its marks are not applied",
            )
            .with_help(format_args!("marks set by hand go in {}", folder.join(FILE_NAME).display()))
            .in_file(path)
        };
        paths
            .iter()
            .map(|path| path.to_string_lossy())
            .filter(|path| *path != self.file)
            .map(|path| warning(&path))
            .collect()
    }

    /// Gives each line what the record knows of it. `people` are those of the last run.
    pub(crate) fn recall(&mut self, bindings: &[Binding], people: &[Person]) {
        let bindings: FxHashMap<_, _> =
            bindings.iter().map(|binding| (binding.line, binding)).collect();
        for line in &mut self.lines {
            line.binding = bindings.get(&line.key).map(|&binding| binding.clone());
            line.lms_id = match &line.binding {
                Some(binding) => binding.lms_id.clone(),
                None => people
                    .iter()
                    .find(|person| person.name == line.student)
                    .and_then(|person| person.lms_id.clone()),
            };
        }
    }
}

/// All but hidden files, and the locks of spreadsheets.
fn in_markers(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let files = std::fs::read_dir(folder.join(MARKERS)).into_iter().flatten().flatten();
    files
        .filter(|file| !file.file_name().to_string_lossy().starts_with(['.', '~']))
        .map(|file| file.path())
}

fn is_csv(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"))
}

/// In order.
pub(crate) fn markers_files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = in_markers(folder).filter(|path| is_csv(path)).collect();
    paths.sort_unstable();
    paths
}

fn sole<T>(mut found: impl Iterator<Item = T>) -> Option<T> {
    let first = found.next()?;
    found.next().is_none().then_some(first)
}

/// Without case, accents and the zeros that a spreadsheet drops.
fn loose(name: &str) -> String {
    folded(name).trim_start_matches('0').split_whitespace().collect::<Vec<_>>().join(" ")
}

fn unknown(kind: &str, name: &str) -> Diagnostic {
    Diagnostic::warning(
        Code::Overrides,
        format_args!("there is no {kind} `{name}`, so this mark is not applied"),
    )
}

/// By the exact name if there is one, and else by the only one that is loosely the same.
fn find_person<'p>(
    people: impl Iterator<Item = &'p Person> + Clone,
    name: &str,
) -> Fallible<&'p Person> {
    let is_like = |person: &&Person| {
        [Some(&person.name), person.lms_id.as_ref()]
            .into_iter()
            .flatten()
            .any(|known| loose(known) == loose(name))
    };
    let person = people.clone().find(|person| person.name == name);
    let person = person
        .or_else(|| sole(people.clone().filter(|person| person.answers_to(name))))
        .or_else(|| sole(people.clone().filter(is_like)));
    person.ok_or_else(|| person::advise(unknown("student", name), name, people))
}

fn find_exercise<'e>(ids: impl Iterator<Item = &'e str> + Clone, name: &str) -> Fallible<usize> {
    let is_like = |(_, id): &(usize, &str)| loose(id) == loose(name) || is_same_number(id, name);
    let index = ids
        .clone()
        .position(|id| id == name)
        .or_else(|| sole(ids.clone().enumerate().filter(is_like)).map(|found| found.0));
    index.ok_or_else(|| unknown("exercise", name).suggesting(name, ids))
}

/// A spreadsheet saves a typed `1.10` as `1.1` or `1,1`.
fn is_same_number(id: &str, cell: &str) -> bool {
    spreadsheet::number(id).is_some_and(|number| Some(number) == spreadsheet::number(cell))
}
