//! `results.json`: the whole of the results, with the totals and groups that follow from them.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Fallible};
use crate::format::decode;
use crate::results::tally::{Grade, Mistake, Outcome};
use crate::results::{Results, SCHEMA};

pub(crate) const FILE_NAME: &str = "results.json";

#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    results: &'a Results,
    grades: Vec<Grade<'a>>,
    mistakes: Vec<Mistake<'a>>,
    /// For each student, the name that their page has in `feedback/`.
    feedback_pages: BTreeMap<&'a str, String>,
}

pub(crate) fn write(results: &Results, out: &mut impl Write) -> io::Result<()> {
    let mistakes = results.outcomes().iter().flat_map(Outcome::mistakes).collect();
    let names = results.students.iter().map(|person| person.name.as_str());
    let feedback_pages = names.zip(super::html::student::file_names(results)).collect();
    serde_json::to_writer_pretty(
        &mut *out,
        &Document { results, grades: results.grades().collect(), mistakes, feedback_pages },
    )?;
    writeln!(out)
}

pub(crate) fn read(path: &Path) -> Fallible<Results> {
    #[derive(Deserialize)]
    struct Version {
        schema: u32,
    }
    let bytes = std::fs::read(path).map_err(|error| Diagnostic::io("read", path, error))?;
    let text = decode::text(&bytes);
    let damaged = |error| {
        Diagnostic::io("read", path, error)
            .with_help("grade the whole class again, without `--student` and `--exercise`")
    };
    match serde_json::from_str::<Version>(&text).map_err(damaged)?.schema {
        SCHEMA => serde_json::from_str(&text).map_err(damaged),
        later => Err(Diagnostic::io(
            "read",
            path,
            format_args!("its schema {later} is from a later nerode"),
        )
        .with_help("upgrade nerode")),
    }
}
