//! `results.json`: the whole of the results, with the totals and groups that follow from them.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::{Material, Report};
use crate::course::marks::evidence::{Leftover, LeftoverKind};
use crate::course::marks::tally::{Mistake, Tally};
use crate::course::marks::total::Grade;
use crate::course::marks::{RESULTS_JSON, Results};
use crate::judge::Detail;
use crate::messages::Diagnostic;

pub(super) static REPORT: Report = Report {
    name: "json",
    help: "results.json",
    files: &[RESULTS_JSON],
    detail: Detail::Full,
    write: |material, staging| staging.add(RESULTS_JSON, |out| write(material, out)),
};

#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    results: &'a Results,
    grades: Vec<Grade<'a>>,
    mistakes: Vec<Mistake<'a>>,
    /// For each student, the name that their page has in `feedback/`.
    feedback_pages: BTreeMap<&'a str, String>,
    unread: Vec<Unread<'a>>,
    warnings: Vec<Diagnostic>,
}

/// A file or a comment of the second tier.
#[derive(Serialize)]
struct Unread<'a> {
    student: Option<&'a str>,
    file: &'a str,
    line: Option<u32>,
    text: Option<&'a str>,
}

impl<'a> Unread<'a> {
    fn of(leftover: &'a Leftover) -> Self {
        let line = if let LeftoverKind::Comment { line, .. } = leftover.kind { line } else { None };
        Self {
            student: leftover.student.as_deref(),
            file: &leftover.file,
            line,
            text: leftover.text(),
        }
    }
}

fn write(material: &Material<'_>, out: &mut impl Write) -> io::Result<()> {
    let results = material.results;
    let mistakes = results.tallies().iter().flat_map(Tally::mistakes).collect();
    let names = results.students.iter().map(|person| person.name.as_str());
    let feedback_pages = names.zip(super::feedback::file_names(results)).collect();
    serde_json::to_writer_pretty(
        &mut *out,
        &Document {
            results,
            grades: results.grades().collect(),
            mistakes,
            feedback_pages,
            unread: results.unread().map(Unread::of).collect(),
            warnings: super::warnings(results, material.worksheet),
        },
    )?;
    writeln!(out)
}
