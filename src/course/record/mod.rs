//! The output folder is the record of one homework, which is marked over days.
//!
//! | Rule | Mechanism |
//! |---|---|
//! | It remembers its inputs, and sources add up | [`inputs`], and `submission::sources` |
//! | Nothing changes in silence | [`changes`], and [`gone`] |
//! | A mark set by hand belongs to one answer | `marks::overrides::binding` |
//! | What has not changed is not judged again | [`state`], and `grading::known` |
//!
//! A small file has the [`Record`], and the state file has a copy beside the rows. Either alone is
//! enough to lose no mark.

pub(crate) mod changes;
mod first_release;
mod first_state;
pub(crate) mod gone;
pub(crate) mod homework;
pub(crate) mod inputs;
pub(crate) mod merge;
pub(crate) mod state;

use std::io::{self, Write};
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::gone::Gone;
use self::homework::{Former, Homework};
use self::inputs::Inputs;
use self::state::State;
use crate::course::marks::Basis;
use crate::course::marks::overrides::Binding;
use crate::messages::{Code, Diagnostic, Fallible, Severity};
use crate::syntax::decode;

pub(crate) const FILE_NAME: &str = ".nerode-record.json";
const VERSION: u32 = 1;

/// All that cannot be worked out again from the inputs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Record {
    /// With no source if no run has been recorded.
    pub inputs: Inputs,
    pub homework: Homework,
    pub formers: Vec<Former>,
    /// How many runs have given or changed a mark.
    pub runs: u32,
    pub bindings: Vec<Binding>,
    pub gone: Vec<Gone>,
}

#[derive(Serialize, Deserialize)]
struct Versioned<R> {
    schema: u32,
    record: R,
}

/// What an output folder holds as a run begins.
#[derive(Default)]
pub(crate) struct Past {
    pub record: Record,
    pub state: State,
    /// About what was damaged.
    pub warnings: Vec<Diagnostic>,
    /// Whether there were marks, and nothing is left that says what they were.
    pub is_lost: bool,
}

/// Why a stored file cannot be used.
enum Fault {
    Damaged(Diagnostic),
    /// Nothing may be written over what a later release has stored.
    Later(Diagnostic),
}

impl Record {
    /// Its paths lead from `folder`, so that the two can be moved together.
    pub(crate) fn for_folder(&self, folder: &Path) -> Self {
        self.clone().with_inputs(|inputs| inputs.seen_from(folder))
    }

    fn with_inputs(mut self, change: impl Fn(&Inputs) -> Inputs) -> Self {
        for inputs in
            self.formers.iter_mut().map(|former| &mut former.inputs).chain([&mut self.inputs])
        {
            *inputs = change(inputs);
        }
        self
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut *out, &Versioned { schema: VERSION, record: self })?;
        writeln!(out)
    }
}

impl Past {
    /// Empty if nothing has been graded into `folder`.
    pub(crate) fn read(folder: &Path) -> Fallible<Self> {
        let mut past = Self::default();
        let path = folder.join(FILE_NAME);
        let record = read_json(&path, VERSION, |text, _| parse::<Versioned<Record>>(text));
        let record = past.survive(record, "its copy in the state file is used, if there is one")?;
        let state = past.survive(state::read(folder), "every answer is judged again")?;
        let is_damaged = !past.warnings.is_empty();
        let mut record = record.map(|versioned| versioned.record);
        if let Some((state, copy)) = state {
            past.state = state;
            record = record.or(copy);
        } else {
            let reports = first_release::read(folder).map(Some);
            let results = past.survive(reports, "its marks cannot be compared with this run's")?;
            past.state.results = results.unwrap_or_default();
            past.is_lost = !past.warnings.is_empty() && past.state.results.rows.is_empty();
        }
        match record {
            Some(record) => past.record = record.with_inputs(|inputs| inputs.found_from(folder)),
            None if is_damaged => past.keep_all(),
            None => {}
        }
        Ok(past)
    }

    /// Turns damage into a warning, which says what is done `instead`.
    fn survive<T>(&mut self, read: Result<Option<T>, Fault>, instead: &str) -> Fallible<Option<T>> {
        match read {
            Ok(found) => Ok(found),
            Err(Fault::Later(error)) => Err(error),
            Err(Fault::Damaged(error)) => {
                self.warnings.push(error.with_severity(Severity::Warning).with_help(instead));
                Ok(None)
            }
        }
    }

    /// Nothing says where the rows came from, so any may be of work that this run is not given.
    fn keep_all(&mut self) {
        for row in &mut self.state.results.rows {
            if let Basis::Inherited(inherited) = &mut row.basis {
                inherited.came_apart = true;
            }
        }
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> serde_json::Result<T> {
    serde_json::from_str(text)
}

/// `None` if there is no such file. `read` gets its text and its schema.
fn read_json<T>(
    path: &Path,
    latest: u32,
    read: impl FnOnce(&str, u32) -> serde_json::Result<T>,
) -> Result<Option<T>, Fault> {
    #[derive(Deserialize)]
    struct Version {
        schema: u32,
    }
    let damaged = |error: &dyn std::fmt::Display| {
        Fault::Damaged(Diagnostic::error(
            Code::Results,
            format_args!("{} is damaged: {error}", path.display()),
        ))
    };
    if !path.exists() {
        return Ok(None);
    }
    let bytes = std::fs::read(path).map_err(|error| damaged(&error))?;
    let text = decode::text(&bytes);
    let schema = parse::<Version>(&text).map_err(|error| damaged(&error))?.schema;
    if schema > latest {
        let error = Diagnostic::io(
            "read",
            path,
            format_args!("its schema {schema} is from a later nerode"),
        );
        return Err(Fault::Later(
            error.with_help("upgrade nerode, or pick another folder with `--out`"),
        ));
    }
    read(&text, schema).map(Some).map_err(|error| damaged(&error))
}
