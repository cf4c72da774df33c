//! From [`Results`] to files. Each report is a pure function of the results.

pub(crate) mod ci;
mod feedback;
pub(crate) mod for_student;
mod html;
mod json;
mod moodle_feedback;
pub(crate) mod package;
mod staging;
mod tables;
pub(crate) mod worksheet;

use std::path::Path;

pub(crate) use staging::{Staging, is_same_file};
pub(crate) use tables::Dialect;

use self::worksheet::Filled;
use crate::course::marks::{Results, state};
use crate::judge::Detail;
use crate::messages::{Code, Diagnostic, Fallible};
use rayon::prelude::*;

/// The table of reports, in the order in which they are written.
pub(crate) static REPORTS: &[&Report] =
    &[&json::REPORT, &tables::REPORT, &html::class::REPORT, &feedback::REPORT];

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
    pub submissions: &'a Path,
    /// What grades the class again, without its `--out`.
    pub command: &'a str,
}

pub(crate) struct Written {
    pub names: Vec<String>,
    /// About the reports of an earlier run that are still there.
    pub warnings: Vec<Diagnostic>,
}

/// Writes the `wanted` reports, any worksheet and the stored state, all or none.
pub(crate) fn write(
    wanted: &[&Report],
    material: &Material<'_>,
    staging: Staging,
) -> Fallible<Written> {
    let state = staging.aside(state::FILE_NAME);
    let reports = || {
        let is_wanted = |report: &&&Report| wanted.iter().any(|wanted| wanted.name == report.name);
        let written: Vec<Fallible<()>> = REPORTS
            .par_iter()
            .with_max_len(1)
            .filter(is_wanted)
            .map(|report| (report.write)(material, &staging))
            .collect();
        written.into_iter().collect::<Fallible<()>>()?;
        material.worksheet.map_or(Ok(()), |worksheet| {
            staging.add(worksheet::FILE_NAME, |out| worksheet.write(out))
        })
    };
    let (reports, state) =
        rayon::join(reports, || state.write(|out| state::write(material.results, out)));
    reports.and(state)?;
    let folder = staging.folder().to_owned();
    let mut names = staging.commit()?;
    names.sort_by_key(|name| {
        file_names().position(|known| known == name.trim_end_matches('/')).unwrap_or(usize::MAX)
    });

    let is_stale = |file: &&str| {
        !names.iter().any(|name| name.trim_end_matches('/') == *file) && folder.join(file).exists()
    };
    let stale: Vec<&str> = file_names().filter(is_stale).collect();
    let warning = || {
        let message =
            format!("left from an earlier run, and may have old marks: {}", stale.join(", "));
        Diagnostic::warning(Code::StaleReport, message)
            .with_help("write them again with `--reports` or `--worksheet`, or delete them")
    };
    Ok(Written { warnings: Vec::from_iter((!stale.is_empty()).then(warning)), names })
}

fn file_names() -> impl Iterator<Item = &'static str> {
    REPORTS.iter().flat_map(|report| report.files).copied().chain([worksheet::FILE_NAME])
}

/// The input that a report in `folder` would overwrite, if there is one.
pub(crate) fn would_overwrite<'a>(
    folder: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Option<&'a Path> {
    inputs
        .into_iter()
        .find(|input| file_names().any(|name| is_same_file(&folder.join(name), input)))
}
