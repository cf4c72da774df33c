//! From [`Results`] to files. Each report is a pure function of the results.

mod change_log;
pub(crate) mod ci;
pub(crate) mod desk;
mod feedback;
pub(crate) mod for_student;
mod html;
mod json;
mod moodle_feedback;
pub(crate) mod package;
pub(crate) mod publish;
mod staging;
mod tables;
pub(crate) mod worksheet;

use std::path::Path;

pub(crate) use staging::{Staging, is_same_file};
pub(crate) use tables::Dialect;

use self::worksheet::Filled;
use crate::course::marks::Results;
use crate::course::record::changes::Change;
use crate::course::record::inputs::Inputs;
use crate::course::record::state::{self, State};
use crate::course::record::{self, Record};
use crate::judge::Detail;
use crate::messages::{Code, Diagnostic, Fallible};
use rayon::prelude::*;

/// The table of reports, in the order in which they are written.
pub(crate) static REPORTS: &[&Report] =
    &[&json::REPORT, &tables::REPORT, &html::class::REPORT, &feedback::REPORT];

const DEFAULT_REPORTS: [&str; 4] = ["csv", "json", "html", "feedback"];

pub(crate) struct Report {
    /// As `--reports` takes it.
    pub name: &'static str,
    pub help: &'static str,
    /// Every name that it may take in the output folder.
    files: &'static [&'static str],
    /// How much must be worked out for it.
    pub detail: Detail,
    write: fn(&Material<'_>, &Staging) -> Fallible<()>,
}

/// What the reports are made from.
pub(crate) struct Material<'a> {
    pub results: &'a Results,
    pub dialect: Dialect,
    pub worksheet: Option<&'a Filled>,
    pub inputs: &'a Inputs,
}

/// What every run writes, whatever reports are asked for.
struct Kept<'a> {
    record: &'a Record,
    state: &'a State,
    changes: &'a [Change],
}

/// The run's, and the gradebook's lists.
fn warnings(results: &Results, worksheet: Option<&Filled>) -> Vec<Diagnostic> {
    results.warnings.iter().cloned().chain(worksheet.into_iter().flat_map(Filled::lists)).collect()
}

/// Writes the `wanted` reports, any gradebook files and the record, all or none. Returns their names.
fn write(
    wanted: &[&Report],
    material: &Material<'_>,
    kept: &Kept<'_>,
    staging: Staging,
) -> Fallible<Vec<String>> {
    let reports = || {
        let written: Vec<Fallible<()>> = wanted
            .par_iter()
            .with_max_len(1)
            .map(|report| (report.write)(material, &staging))
            .collect();
        written.into_iter().collect::<Fallible<()>>()?;
        material.worksheet.map_or(Ok(()), |worksheet| worksheet.write(&staging))
    };
    let record = || {
        staging.aside(state::FILE_NAME).write(|out| kept.state.write(kept.record, out))?;
        staging.aside(record::FILE_NAME).write(|out| kept.record.write(out))?;
        change_log::write(kept.record.runs, kept.changes, material.dialect, &staging)
    };
    let (reports, record) = rayon::join(reports, record);
    reports.and(record)?;
    let mut names = staging.commit()?;
    names.sort_by_key(|name| {
        file_names().position(|known| known == name.trim_end_matches('/')).unwrap_or(usize::MAX)
    });
    Ok(names)
}

/// A warning about the reports in `folder` that this run does not write again.
fn stale_reports(
    folder: &Path,
    wanted: &[&Report],
    results: &Results,
    has_worksheet: bool,
) -> Option<Diagnostic> {
    let is_written = |file: &&str| match *file {
        change_log::FILE_NAME => true,
        feedback::ZIP if !feedback::has_zip(results) => false,
        _ if worksheet::FILES.contains(file) => has_worksheet,
        _ => wanted.iter().any(|report| report.files.contains(file)),
    };
    let stale: Vec<&str> =
        file_names().filter(|file| !is_written(file) && folder.join(file).exists()).collect();
    let message = format!("left from an earlier run, and may have old marks: {}", stale.join(", "));
    let help = "write them again with `--reports` or `--worksheet`, or delete them";
    (!stale.is_empty()).then(|| Diagnostic::warning(Code::StaleReport, message).with_help(help))
}

fn file_names() -> impl Iterator<Item = &'static str> {
    let reports = REPORTS.iter().flat_map(|report| report.files).copied();
    reports.chain(worksheet::FILES).chain([change_log::FILE_NAME])
}

/// The input that a report in `folder` would overwrite, if there is one.
fn would_overwrite<'a>(
    folder: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Option<&'a Path> {
    inputs
        .into_iter()
        .find(|input| file_names().any(|name| is_same_file(&folder.join(name), input)))
}
