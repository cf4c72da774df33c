//! Several downloads or folders as one class. A person in two of them is known by the platform's id,
//! or else by exactly the same name.

use rustc_hash::FxHashMap;

use super::{Class, Student};

impl Class {
    /// Keeps only these students. One may be given by the id that they have in the `first` source.
    pub(crate) fn keep_only(&mut self, wanted: &[String], first: Option<&Self>) {
        let is_wanted = |student: &Student| wanted.iter().any(|id| student.person.answers_to(id));
        let names: Vec<&str> = first
            .into_iter()
            .flat_map(|first| &first.students)
            .filter(|student| is_wanted(student))
            .map(|student| student.person.given_name())
            .collect();
        self.students
            .retain(|student| is_wanted(student) || names.contains(&student.person.given_name()));
        self.ownerless.clear();
    }

    /// Adds the work of a `later` source, whose place among the sources is `source`. A file that has
    /// the path of a later one gets the number of its source before it.
    pub(crate) fn add(&mut self, later: Self, source: usize) {
        let mut by_id = FxHashMap::default();
        let mut by_name: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, student) in self.students.iter_mut().enumerate() {
            student.person.name = student.person.given_name().to_owned();
            by_id.extend(student.person.lms_id.clone().map(|id| (id, index)));
            by_name.entry(student.person.name.clone()).or_default().push(index);
        }
        for mut student in later.students {
            let person = &student.person;
            let namesakes = by_name.get(person.given_name()).map_or(&[][..], Vec::as_slice);
            let known = match (&person.lms_id, namesakes) {
                // Another platform's numbers may be equal by chance.
                (Some(id), _) if let Some(index) = by_id.get(id) => {
                    (later.layout == self.layout || namesakes.contains(index)).then_some(*index)
                }
                (Some(_), &[index]) if self.students[index].person.lms_id.is_none() => Some(index),
                (None, &[index]) => Some(index),
                (None, []) => by_id.get(&person.name).copied(),
                _ => None,
            };
            student.source = source;
            for file in &mut student.files {
                file.source = source;
            }
            match known {
                Some(index) => self.students[index].add(student),
                None => {
                    student.person.name = student.person.given_name().to_owned();
                    self.students.push(student);
                }
            }
        }
        self.ownerless.extend(later.ownerless);
        self.warnings.extend(later.warnings);
        self.settle_names();
    }
}

impl Student {
    fn add(&mut self, later: Self) {
        for file in &mut self.files {
            if later.files.iter().any(|new| new.entry.path == file.entry.path) {
                file.entry.path = format!("source-{}/{}", file.source + 1, file.entry.path);
            }
        }
        self.files.extend(later.files);
        self.person.late |= later.person.late;
        self.person.lms_id = self.person.lms_id.take().or(later.person.lms_id);
        self.person.moodle_folder = self.person.moodle_folder.take().or(later.person.moodle_folder);
    }
}
