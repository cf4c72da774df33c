//! Gathers each person's files while a layout is read.

use rustc_hash::FxHashMap;

use super::{Entry, Person, Student, SubmittedFile};
use crate::messages::Diagnostic;

#[derive(Default)]
pub(super) struct ClassBuilder {
    pub students: Vec<Student>,
    /// The index of each student, by their name just as it is spelt, and their id.
    places: FxHashMap<(String, Option<String>), usize>,
    pub ownerless: Vec<Entry>,
    /// Folders that are taken for one student, but could hold several.
    pub doubtful: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

impl ClassBuilder {
    pub(super) fn reserve(&mut self, students: usize) {
        self.students.reserve(students);
        self.places.reserve(students);
    }

    /// Whether a student with no id has exactly this name.
    pub(super) fn has(&self, name: &str) -> bool {
        self.places.contains_key(&(name.to_owned(), None))
    }

    /// The student with exactly this name and id, who is added if need be.
    pub(super) fn student(&mut self, name: &str, lms_id: Option<&str>) -> &mut Student {
        let next = self.students.len();
        let place = *self.places.entry((name.to_owned(), lms_id.map(String::from))).or_insert(next);
        if place == next {
            self.students.push(Student { person: Person::new(name, lms_id), ..Student::default() });
        }
        &mut self.students[place]
    }
}

impl Student {
    /// An entry that is no file only shows that the student exists.
    pub(super) fn give(&mut self, file: SubmittedFile) {
        if file.entry.is_file() {
            // Most students have one file, and room for four would tell in a huge class.
            self.files.reserve_exact(usize::from(self.files.is_empty()));
            self.files.push(file);
        }
    }
}
