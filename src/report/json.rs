//! `results.json`: the whole of the results, with the totals and groups that follow from them.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::Report;
use crate::course::grading::Detail;
use crate::course::marks::tally::{Grade, Mistake, Outcome};
use crate::course::marks::{RESULTS_JSON, Results};

pub(super) static REPORT: Report = Report {
    name: "json",
    help: "results.json",
    files: &[RESULTS_JSON],
    detail: Detail::Full,
    write: |material, staging| staging.add(RESULTS_JSON, |out| write(material.results, out)),
};

#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    results: &'a Results,
    grades: Vec<Grade<'a>>,
    mistakes: Vec<Mistake<'a>>,
    /// For each student, the name that their page has in `feedback/`.
    feedback_pages: BTreeMap<&'a str, String>,
}

fn write(results: &Results, out: &mut impl Write) -> io::Result<()> {
    let mistakes = results.outcomes().iter().flat_map(Outcome::mistakes).collect();
    let names = results.students.iter().map(|person| person.name.as_str());
    let feedback_pages = names.zip(super::html::student::file_names(results)).collect();
    serde_json::to_writer_pretty(
        &mut *out,
        &Document { results, grades: results.grades().collect(), mistakes, feedback_pages },
    )?;
    writeln!(out)
}
