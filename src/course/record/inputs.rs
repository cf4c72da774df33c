//! What a run is made from, and how what a command names is added to what the record has.
//!
//! | The command names | The record's sources become |
//! |---|---|
//! | its first source again, or none | what they were, and any new ones after them |
//! | a new source with `--student` | what they were, and that one for those students |
//! | another first source | those that are named |
//!
//! The roster, the worksheet and markers' files stay until another homework, or `--fresh`.

use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::base::budget::Budget;
use crate::course::submission::Layout;
use crate::messages::{Code, Diagnostic, Fallible};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Inputs {
    pub assignment: PathBuf,
    /// A later one's answer replaces an earlier one's.
    pub sources: Vec<Source>,
    pub roster: Option<PathBuf>,
    pub worksheet: Option<PathBuf>,
    pub worksheet_column: Option<String>,
    /// Markers' files, besides those in the output folder.
    pub overrides: Vec<PathBuf>,
    /// The submissions of past terms.
    pub earlier: Vec<PathBuf>,
    pub max_steps: Option<u64>,
    pub max_memory: Option<u64>,
    /// These two are as they were typed, and hold only for a run that names no assignment.
    pub reports: Vec<String>,
    pub csv_dialect: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Source {
    pub path: PathBuf,
    pub layout: Option<Layout>,
    /// The students who are taken from it; all if there are none.
    pub only: Vec<String>,
}

/// The way from one absolute path to another. `None` if they are on different drives.
pub(crate) fn relative(from: &Path, to: &Path) -> Option<PathBuf> {
    let shared =
        from.components().zip(to.components()).take_while(|(ours, theirs)| ours == theirs).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(to.components().skip(shared)).collect();
    (shared > 0).then(|| if way.as_os_str().is_empty() { PathBuf::from(".") } else { way })
}

/// The same, unless they have no folder in common, and so will hardly be moved together.
fn nearby(from: &Path, to: &Path) -> Option<PathBuf> {
    let is_folder = |part: &Component<'_>| matches!(part, Component::Normal(_));
    if from.components().find(is_folder) == to.components().find(is_folder) {
        relative(from, to)
    } else {
        None
    }
}

/// Without links as far as it exists.
fn absolute(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let mut whole = PathBuf::new();
        for part in Path::new(".").canonicalize().unwrap_or_default().join(path).components() {
            if part == Component::ParentDir {
                whole.pop();
            } else {
                whole.push(part);
            }
        }
        whole
    })
}

pub(crate) fn is_same(first: &Path, second: &Path) -> bool {
    absolute(first) == absolute(second)
}

impl Inputs {
    pub(crate) fn of(assignment: &Path, submissions: &Path) -> Self {
        let source = Source { path: submissions.to_owned(), ..Source::default() };
        Self { assignment: assignment.to_owned(), sources: vec![source], ..Self::default() }
    }

    /// No budget is less.
    pub(crate) fn raised_budget(&self) -> Budget {
        Budget {
            steps: self.max_steps.unwrap_or(Budget::NONE.steps),
            memory: self.max_memory.unwrap_or(Budget::NONE.memory),
        }
    }

    pub(crate) fn has_whole_source(&self) -> bool {
        self.sources.iter().any(|source| source.only.is_empty())
    }

    pub(crate) fn has_source(&self, path: &Path) -> bool {
        self.sources.iter().any(|source| is_same(&source.path, path))
    }

    /// All but the assignment.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        let sources = self.sources.iter().map(|source| &source.path);
        let sheets = self.roster.iter().chain(&self.worksheet);
        sources.chain(sheets).chain(&self.overrides).chain(&self.earlier).map(PathBuf::as_path)
    }

    fn with_paths(&self, change: impl Fn(&Path) -> PathBuf) -> Self {
        let mut changed = self.clone();
        let Self { assignment, sources, roster, worksheet, overrides, earlier, .. } = &mut changed;
        let sources = sources.iter_mut().map(|source| &mut source.path);
        for path in sources
            .chain([assignment])
            .chain(roster)
            .chain(worksheet)
            .chain(overrides)
            .chain(earlier)
        {
            *path = change(path);
        }
        changed
    }

    /// As they are stored in `folder`: with `/`, which every system takes.
    pub(super) fn seen_from(&self, folder: &Path) -> Self {
        let folder = absolute(folder);
        self.with_paths(|path| {
            let whole = absolute(path);
            match nearby(&folder, &whole) {
                Some(way) => way.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/").into(),
                None => whole.to_string_lossy().into_owned().into(),
            }
        })
    }

    /// The reverse, as they would be typed in the working folder.
    pub(super) fn found_from(&self, folder: &Path) -> Self {
        let folder = absolute(folder);
        let here = absolute(Path::new("."));
        self.with_paths(|path| {
            let whole = absolute(&folder.join(path));
            nearby(&here, &whole).unwrap_or(whole)
        })
    }

    /// These are the record's. `warnings` gets what is forgotten because it is no longer there.
    pub(crate) fn and(mut self, named: &Self, warnings: &mut Vec<Diagnostic>) -> Fallible<Self> {
        let mut is_there = |path: &PathBuf| {
            let message = format!(
                "the record had {}, which is not there now, and is left out",
                path.display()
            );
            if !path.exists() {
                warnings.push(
                    Diagnostic::warning(Code::Io, message)
                        .with_help("if it has moved, name it again"),
                );
            }
            path.exists()
        };
        if named.worksheet.is_some()
            && named.worksheet.as_deref().map(absolute) != self.worksheet.as_deref().map(absolute)
        {
            self.worksheet_column = None;
        }
        let roster = named.roster.clone().or_else(|| self.roster.take().filter(&mut is_there));
        let worksheet =
            named.worksheet.clone().or_else(|| self.worksheet.take().filter(&mut is_there));
        let mut earlier = named.earlier.clone();
        if earlier.is_empty() {
            earlier.extend(self.earlier.drain(..).filter(&mut is_there));
        }
        Ok(Self {
            assignment: named.assignment.clone(),
            sources: sources(self.sources, &named.sources)?,
            roster,
            worksheet,
            worksheet_column: named.worksheet_column.clone().or(self.worksheet_column),
            overrides: markers_files(self.overrides, &named.overrides)?,
            earlier,
            max_steps: named.max_steps.or(self.max_steps),
            max_memory: named.max_memory.or(self.max_memory),
            reports: named.reports.clone(),
            csv_dialect: named.csv_dialect.clone(),
        })
    }
}

/// To leave it out would cost marks, so the run stops.
pub(crate) fn moved(what: &str, path: &Path, how: &str) -> Diagnostic {
    let message = format!(
        "the record has {what} {}, which is not there now; nothing has changed",
        path.display()
    );
    let help = format!(
        "put it back, or name it where it is now{how}; `--fresh` forgets all but what you name"
    );
    Diagnostic::error(Code::Io, message).with_help(help)
}

fn sources(mut all: Vec<Source>, named: &[Source]) -> Fallible<Vec<Source>> {
    let place_of = |all: &[Source], source: &Source| {
        all.iter().position(|known| is_same(&known.path, &source.path))
    };
    if let Some(first) = named.first()
        && first.only.is_empty()
        && let Some(known) = all.first()
        && !is_same(&known.path, &first.path)
    {
        if !known.only.is_empty() {
            // Only late work has been recorded, and here is the class.
            all.retain(|known| !is_same(&known.path, &first.path));
            all.insert(0, first.clone());
        } else if known.path.exists() {
            all.clear();
        }
    }
    let mut places = Vec::new();
    for source in named {
        // A new source stands for one that has moved, if it is for the same students.
        let has_moved = |known: &Source| {
            !known.path.exists()
                && (source.only.is_empty() || known.only.iter().any(|id| source.only.contains(id)))
        };
        let place = place_of(&all, source).or_else(|| all.iter().position(has_moved));
        match place {
            Some(place) => all[place].add(source),
            None => all.push(source.clone()),
        }
        places.push(place.unwrap_or(all.len() - 1));
    }
    places.dedup();
    let in_order: Vec<Source> = places.iter().map(|&place| all[place].clone()).collect();
    places.sort_unstable();
    if places.is_sorted_by(|a, b| a < b) {
        for (place, source) in places.into_iter().zip(in_order) {
            all[place] = source;
        }
    }
    match all.iter().find(|source| !source.path.exists() && place_of(named, source).is_none()) {
        Some(source) => {
            let students: String =
                source.only.iter().map(|id| format!(" --student \"{id}\"")).collect();
            let how = if students.is_empty() {
                students
            } else {
                format!(", with `{}`", students.trim())
            };
            Err(moved("the submissions", &source.path, &how))
        }
        None => Ok(all),
    }
}

impl Source {
    /// It is `named` again.
    fn add(&mut self, named: &Self) {
        self.path.clone_from(&named.path);
        self.layout = named.layout.or(self.layout);
        if named.only.is_empty() {
            self.only.clear();
        } else if !self.only.is_empty() {
            self.only.extend_from_slice(&named.only);
            self.only.sort_unstable();
            self.only.dedup();
        }
    }
}

fn markers_files(mut all: Vec<PathBuf>, named: &[PathBuf]) -> Fallible<Vec<PathBuf>> {
    for path in named {
        let known = all.iter().position(|known| is_same(known, path));
        match known.or_else(|| all.iter().position(|known| !known.exists())) {
            Some(place) => all[place].clone_from(path),
            None => all.push(path.clone()),
        }
    }
    match all.iter().find(|path| !path.exists() && !named.contains(path)) {
        Some(path) => Err(moved("the marker's file", path, ", with `--overrides`")),
        None => Ok(all),
    }
}
