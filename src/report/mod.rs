//! From [`Results`] to files. Each report is a pure function of the results.

pub(crate) mod ci;
mod feedback;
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
use crate::course::grading::Detail;
use crate::course::marks::Results;
use crate::messages::Fallible;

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
    write: fn(&Material<'_>, &mut Staging) -> Fallible<()>,
}

/// What the reports are made from.
pub(crate) struct Material<'a> {
    pub results: &'a Results,
    pub dialect: Dialect,
    pub worksheet: Option<&'a Filled>,
}

/// Writes the `wanted` reports and any worksheet, all or none, and returns the names of the files.
pub(crate) fn write(
    wanted: &[&Report],
    material: &Material<'_>,
    mut staging: Staging,
) -> Fallible<Vec<String>> {
    for report in REPORTS {
        if wanted.iter().any(|wanted| wanted.name == report.name) {
            (report.write)(material, &mut staging)?;
        }
    }
    if let Some(worksheet) = material.worksheet {
        staging.add(worksheet::FILE_NAME, |out| worksheet.write(out))?;
    }
    staging.commit()
}

/// The input that a report in `folder` would overwrite, if there is one.
pub(crate) fn would_overwrite<'a>(
    folder: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Option<&'a Path> {
    let names = || REPORTS.iter().flat_map(|report| report.files).chain([&worksheet::FILE_NAME]);
    inputs.into_iter().find(|input| names().any(|name| is_same_file(&folder.join(name), input)))
}
