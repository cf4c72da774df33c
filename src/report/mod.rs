//! From [`Results`] to files. Each report is a pure function of the results.

pub(crate) mod ci;
mod earlier;
mod html;
pub(crate) mod json;
mod moodle_feedback;
mod staging;
mod tables;
pub(crate) mod worksheet;

use std::path::Path;

pub(crate) use earlier::earlier_results;
pub(crate) use staging::{Staging, is_same_file};
pub(crate) use tables::Dialect;

use self::worksheet::Filled;
use crate::batch::Detail;
use crate::diagnostic::Fallible;
use crate::results::Results;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Report {
    /// results.csv, grades.csv, exercises.csv, mistakes.csv and unmatched.csv
    Csv,
    /// results.json
    Json,
    /// report.html
    Html,
    /// A page for each student in feedback/, and for Moodle feedback.zip
    Feedback,
}

impl Report {
    pub(crate) fn needs(self) -> Detail {
        if self == Self::Csv { Detail::Marks } else { Detail::Full }
    }
}

/// Every name that a report may take in the output folder.
pub(crate) const FILE_NAMES: [&str; 8] = [
    "results.csv",
    "grades.csv",
    "exercises.csv",
    "mistakes.csv",
    "unmatched.csv",
    json::FILE_NAME,
    "report.html",
    worksheet::FILE_NAME,
];

/// Writes the reports, all or none, and returns their names.
pub(crate) fn write(
    results: &Results,
    reports: &[Report],
    dialect: Dialect,
    worksheet: Option<&Filled>,
    mut staging: Staging,
) -> Fallible<Vec<String>> {
    // The JSON goes first: a regrade takes JSON that is newer than the CSV for a later run's.
    if reports.contains(&Report::Json) {
        staging.add(json::FILE_NAME, |out| json::write(results, out))?;
    }
    if reports.contains(&Report::Csv) {
        tables::write_all(results, dialect, &mut staging)?;
    }
    if reports.contains(&Report::Html) {
        staging.add("report.html", |out| html::class::write(results, out))?;
    }
    if reports.contains(&Report::Feedback) {
        let pages = html::student::pages(results);
        staging.add_folder(
            "feedback",
            pages.iter().map(|page| (page.file.as_str(), page.html.as_bytes())),
            html::student::is_page,
        )?;
        if results.students.iter().any(|person| person.moodle_folder.is_some()) {
            staging.add("feedback.zip", |out| moodle_feedback::write(&pages, worksheet, out))?;
        }
    }
    if let Some(worksheet) = worksheet {
        staging.add(worksheet::FILE_NAME, |out| worksheet.write(out))?;
    }
    staging.commit()
}

/// The input that a report in `folder` would overwrite, if there is one.
pub(crate) fn would_overwrite<'a>(
    folder: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Option<&'a Path> {
    inputs.into_iter().find(|input| {
        FILE_NAMES
            .iter()
            .chain(&["feedback.zip"])
            .any(|name| is_same_file(&folder.join(name), input))
    })
}
