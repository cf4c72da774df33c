//! A page for each student, made from their own rows alone.

use std::io::Read;
use std::path::Path;

use askama::Template;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::answer::{Exhibit, Room};
use super::mark;
use crate::base::fresh_names::FreshNames;
use crate::base::strings::{folded, sentence};
use crate::course::assignment::FeedbackLevel;
use crate::course::marks::tally::Grade;
use crate::course::marks::{Results, Row};
use crate::course::submission::Person;
use crate::messages::{Locale, catalogue};

/// In a class with more answers to lay out than this, their sources must do.
const MOST_LAYOUTS: usize = 1_000;

pub(crate) struct Page<'a> {
    pub person: &'a Person,
    pub file: String,
    pub html: String,
}

#[derive(Template)]
#[template(path = "feedback.html")]
struct Feedback<'a> {
    results: &'a Results,
    locale: Locale,
    grade: &'a Grade<'a>,
    answers: Vec<(&'a Row, Exhibit<'a>)>,
}

impl Feedback<'_> {
    fn score(&self, score: Option<f64>, out_of: f64) -> String {
        let number = |value| {
            if self.locale == Locale::Es { mark(value).replace('.', ",") } else { mark(value) }
        };
        format!(
            "{} / {}",
            score.map_or_else(|| catalogue::mark_pending().get(self.locale).to_owned(), number),
            number(out_of)
        )
    }
}

pub(crate) fn pages(results: &Results) -> Vec<Page<'_>> {
    let shown = results.rows.iter().filter(|row| !row.verdict.passes() && row.source.is_some());
    let room = if shown.count() <= MOST_LAYOUTS { Room::All } else { Room::NoLayout };
    let grades: Vec<_> = file_names(results).into_iter().zip(results.grades()).collect();
    let page = |(file, grade): (String, Grade<'_>)| {
        let answer = |row| {
            let row: &Row = row;
            let level = results
                .column(&row.exercise)
                .map_or(FeedbackLevel::Verdict, |column| column.feedback);
            (
                row,
                Exhibit::new(
                    results,
                    row,
                    if row.verdict.passes() { Room::Nothing } else { room },
                    level,
                    results.language,
                ),
            )
        };
        let page = Feedback {
            results,
            locale: results.language,
            grade: &grade,
            answers: grade.rows.iter().map(answer).collect(),
        };
        (file, page.to_string())
    };
    let pages = grades.into_par_iter().map(page).zip(&results.students);
    pages.map(|((file, html), person)| Page { person, file, html }).collect()
}

/// The name of each student's page. Where several names come to one stem, each gets a number, so
/// that nobody's page can be taken for another's.
pub(crate) fn file_names(results: &Results) -> Vec<String> {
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
pub(crate) fn is_page(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(256).read_to_end(&mut head));
    read.is_ok()
        && memchr::memmem::find(&head, br#"<meta name="generator" content="nerode">"#).is_some()
}
