//! The files that markers have named as answers. These are needed before anybody is graded.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{EVERYBODY, Line, Overrides, find_exercise};
use crate::base::strings::nearest;
use crate::course::assignment::Exercise;
use crate::course::submission::{Student, SubmittedFile};
use crate::messages::{Code, Diagnostic, Fallible};

/// For each student, the path of the file to grade by the index of the exercise.
pub(crate) type Assigned = FxHashMap<String, BTreeMap<usize, String>>;

impl Line {
    /// A platform puts the student's name in the path, and that may have changed.
    fn file_among<'f>(&self, files: &'f [SubmittedFile]) -> Option<&'f SubmittedFile> {
        let exact = files.iter().find(|file| file.entry.path == self.file);
        let is_renamed = |file: &&SubmittedFile| {
            self.file
                .strip_suffix(&file.own)
                .is_some_and(|folder| folder.ends_with(['/', '_', ' ']))
        };
        if exact.is_none() && self.is_known() { files.iter().rfind(is_renamed) } else { exact }
    }
}

impl Overrides {
    /// A new line must name a file of its student's own. One that has been applied may outlive its file.
    pub(crate) fn assigned(
        &self,
        students: &[Student],
        exercises: &[Exercise],
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<Assigned> {
        let mut named: BTreeMap<(&str, usize), (&Line, String)> = BTreeMap::new();
        let mut lines: Vec<&Line> =
            self.lines.iter().filter(|line| !line.file.is_empty()).collect();
        lines.sort_by_key(|line| line.revision);
        for line in lines {
            let refuse = |message: String| line.place(Diagnostic::error(Code::Overrides, message));
            if line.student == EVERYBODY {
                return Err(refuse(format!(
                    "the file `{}` can be only one student's, and not everybody's",
                    line.file
                )));
            }
            // A student or an exercise that is not there is warned of when the marks are applied.
            let Ok(person) = line.person(students.iter().map(|student| &student.person)) else {
                continue;
            };
            let ids = exercises.iter().map(|exercise| exercise.id.as_str());
            let Ok(exercise) = find_exercise(ids, &line.exercise) else { continue };
            let student = students.iter().find(|student| student.person.name == person.name);
            let own = student.map(Student::unpacked).unwrap_or_default();
            let Some(file) = line.file_among(&own) else {
                if line.is_known() {
                    let message =
                        format!("`{}` is no longer among the files of {}", line.file, person.name);
                    warnings.push(line.place(Diagnostic::warning(Code::Overrides, message)));
                    continue;
                }
                let paths = own.iter().map(|file| file.entry.path.as_str());
                let help = nearest(&line.file, paths)
                    .map_or("spell it as unmatched.csv does".to_owned(), |near| {
                        format!("did you mean `{near}`?")
                    });
                return Err(refuse(format!("`{}` is not a file of {}", line.file, person.name))
                    .with_help(help));
            };
            let content =
                file.entry.read().map(|bytes| file.entry.digest(&bytes)).unwrap_or_default();
            let reference = exercises[exercise].reference;
            if line
                .binding
                .as_ref()
                .is_some_and(|binding| binding.stamp.is_far_from(reference, content))
            {
                continue;
            }
            if let Some((earlier, path)) =
                named.insert((&person.name, exercise), (line, file.entry.path.clone()))
                && path != file.entry.path
                && earlier.revision == line.revision
            {
                return Err(line.disagrees(earlier, "file"));
            }
        }
        let mut assigned = Assigned::default();
        for ((student, exercise), (_, path)) in named {
            assigned.entry(student.to_owned()).or_default().insert(exercise, path);
        }
        Ok(assigned)
    }
}
