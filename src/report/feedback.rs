//! What goes back to the students: a page each, and for Moodle the zip that carries the pages.

use std::io::Read;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::for_student::ForStudent;
use super::html::{Room, student};
use super::{Material, Report, Staging, moodle_feedback};
use crate::base::fresh_names::FreshNames;
use crate::base::strings::folded;
use crate::course::marks::Results;
use crate::course::marks::total::Grade;
use crate::course::submission::Person;
use crate::judge::Detail;
use crate::messages::Fallible;

pub(super) static REPORT: Report = Report {
    name: "feedback",
    help: "A page for each student in feedback/, and for Moodle feedback.zip",
    files: &[FOLDER, ZIP],
    detail: Detail::Full,
    write,
};

const FOLDER: &str = "feedback";
pub(super) const ZIP: &str = "feedback.zip";
/// In a class with more answers to lay out than this, their sources must do.
const MOST_LAYOUTS: usize = 1_000;

pub(super) struct Page<'a> {
    pub person: &'a Person,
    pub file: String,
    pub html: String,
}

fn write(&Material { results, worksheet, .. }: &Material<'_>, staging: &Staging) -> Fallible<()> {
    let pages = pages(results);
    // The system makes the files of one folder one at a time, so more threads would only wait.
    let fill = |folder: &Path| {
        pages.iter().try_for_each(|page| std::fs::write(folder.join(&page.file), &page.html))
    };
    staging.add_folder(FOLDER, fill, is_page)?;
    if has_zip(results) {
        staging.add(ZIP, |out| moodle_feedback::write(&pages, worksheet, out))?;
    }
    Ok(())
}

pub(super) fn has_zip(results: &Results) -> bool {
    results.students.iter().any(|person| person.moodle_folder.is_some())
}

fn pages(results: &Results) -> Vec<Page<'_>> {
    let shown =
        results.rows.iter().filter(|row| !row.verdict().passes() && row.details().source.is_some());
    let room = if shown.count() <= MOST_LAYOUTS { Room::All } else { Room::NoLayout };
    let grades: Vec<(String, Grade<'_>)> =
        file_names(results).into_iter().zip(results.grades()).collect();
    let pages = grades.into_par_iter().map(|(file, grade)| Page {
        person: grade.person,
        file,
        html: student::page(&ForStudent::new(results, &grade), room),
    });
    pages.collect()
}

/// The name of each student's page. Where several names come to one stem, each gets a number, so
/// that nobody's page can be taken for another's.
pub(super) fn file_names(results: &Results) -> Vec<String> {
    let stems: Vec<String> =
        results.students.iter().map(|person| file_stem(&person.name)).collect();
    let mut seen = FxHashSet::default();
    let shared: FxHashSet<&String> = stems.iter().filter(|stem| !seen.insert(*stem)).collect();
    let mut fresh = FreshNames::avoiding(&stems);
    let name = |stem| {
        if shared.contains(stem) {
            fresh.numbered(&format!("{stem}_"))
        } else {
            String::clone(stem)
        }
    };
    stems.iter().map(name).map(|name| name + ".html").collect()
}

/// Lower-case letters, digits and hyphens, which are safe and distinct on every file system.
fn file_stem(name: &str) -> String {
    const RESERVED: [&str; 7] = ["index", "con", "prn", "aux", "nul", "com", "lpt"];
    let folded: String = folded(name).chars().take(48).collect();
    let stem = folded
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-");
    match stem.trim_end_matches(|c: char| c.is_ascii_digit()) {
        _ if stem.is_empty() => "student".to_owned(),
        device if RESERVED.contains(&device) => format!("student-{stem}"),
        _ => stem,
    }
}

/// Whether a file is a page written here, and not something that the instructor put beside them.
fn is_page(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(256).read_to_end(&mut head));
    read.is_ok()
        && memchr::memmem::find(&head, br#"<meta name="generator" content="nerode">"#).is_some()
}
