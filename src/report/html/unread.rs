//! The second tier as the report shows it: once for each student, with the content.

use rustc_hash::FxHashMap;

use super::links::Links;
use crate::base::strings::{counted, has_ending};
use crate::course::marks::evidence::{Leftover, LeftoverKind};
use crate::course::marks::{Results, Row};

/// A repository can have hundreds of pictures, and a class thousands of students.
const MOST_ITEMS_OF_A_STUDENT: usize = 20;
const MOST_BYTES_OF_TEXT: usize = 1 << 20;
/// What every browser draws, and none runs.
const PICTURES: [&str; 5] = [".png", ".jpg", ".jpeg", ".gif", ".webp"];

pub(super) struct Student<'a> {
    pub name: &'a str,
    pub failing: Vec<&'a Row>,
    pub items: Vec<Item<'a>>,
    /// How many items are left out.
    pub more: usize,
    comments: usize,
}

pub(super) struct Item<'a> {
    pub heading: String,
    pub text: Option<&'a str>,
    pub link: Option<String>,
}

impl Student<'_> {
    pub(super) fn summary(&self) -> String {
        let files = self.items.len() + self.more - self.comments;
        match (self.comments, files) {
            (comments, 0) => counted(comments, "comment"),
            (0, files) => counted(files, "file"),
            (comments, files) => {
                format!("{} and {}", counted(comments, "comment"), counted(files, "file"))
            }
        }
    }
}

impl Item<'_> {
    pub(super) fn picture(&self) -> Option<&str> {
        self.link.as_deref().filter(|link| PICTURES.iter().any(|ending| has_ending(link, ending)))
    }
}

pub(super) fn by_student<'a>(results: &'a Results, links: &Links) -> Vec<Student<'a>> {
    let mut leftovers: FxHashMap<Option<&str>, Vec<&Leftover>> = FxHashMap::default();
    for leftover in results.unread() {
        leftovers.entry(leftover.student.as_deref()).or_default().push(leftover);
    }
    let mut students = Vec::new();
    let mut bytes = 0;
    for grade in results.grades() {
        let Some(mut own) = leftovers.remove(&Some(grade.student)) else { continue };
        let is_comment =
            |leftover: &Leftover| matches!(leftover.kind, LeftoverKind::Comment { .. });
        own.sort_by_key(|leftover| !is_comment(leftover));
        let mut items = Vec::new();
        for leftover in own.iter().take(MOST_ITEMS_OF_A_STUDENT) {
            bytes += leftover.text().map_or(0, str::len);
            let heading = match leftover.kind {
                LeftoverKind::Comment { line: Some(line), .. } => {
                    format!("{}, line {line}", leftover.file)
                }
                _ => leftover.file.clone(),
            };
            let text = if bytes <= MOST_BYTES_OF_TEXT { leftover.text() } else { None };
            items.push(Item { heading, text, link: links.to(&leftover.file) });
        }
        students.push(Student {
            name: grade.student,
            failing: grade.rows.iter().filter(|row| row.has_unread()).collect(),
            more: own.len() - items.len(),
            comments: own.iter().filter(|leftover| is_comment(leftover)).count(),
            items,
        });
    }
    students
}
