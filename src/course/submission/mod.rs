//! Who handed in what: from a folder or a download to students and their files.

mod archive;
mod entry;
mod folders;
mod loose;
pub(crate) mod matching;
pub(crate) mod people;
pub(crate) mod person;
mod platform;
pub(crate) mod roster;
mod walk;

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub(crate) use entry::{Content, Entry};
pub(crate) use person::Person;

use self::archive::Unpacker;
use self::walk::Owner;
use crate::base::strings::natural_key;
use crate::course::assignment::Assignment;
use crate::messages::{Code, Diagnostic, Fallible, Severity};

/// How the submissions are arranged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Layout {
    /// A folder for each student, directly in the submissions
    #[default]
    Folders,
    /// A file or an archive for each student
    Files,
    /// Folders of groups, with a folder for each student in them
    Groups,
    /// A cloned repository for each student
    Repositories,
    /// Moodle's "Download all submissions"
    Moodle,
    /// Canvas's "Download Submissions"
    Canvas,
    /// Blackboard's "Assignment File Download"
    Blackboard,
    /// Gradescope's "Export Submissions"
    Gradescope,
}

impl Layout {
    /// Whether its ids are the platform's own running numbers, and not the institution's.
    fn numbers_people(self) -> bool {
        matches!(self, Self::Moodle | Self::Canvas)
    }
}

/// One of a student's files.
#[derive(Clone, Debug)]
pub(crate) struct SubmittedFile {
    /// The part of its path that the student chose.
    pub own: String,
    pub entry: Entry,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Student {
    pub person: Person,
    pub files: Vec<SubmittedFile>,
    pub presence: Presence,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Presence {
    #[default]
    InSubmissions,
    /// Only on the roster.
    Absent,
    /// Only on the roster, while somebody else is not on it and may be the same person.
    Doubtful,
}

impl Student {
    /// Their files, with their archives opened.
    pub(crate) fn unpacked(&self) -> std::borrow::Cow<'_, [SubmittedFile]> {
        if !self.files.iter().any(|file| entry::is_archive(&file.entry.path)) {
            return (&self.files[..]).into();
        }
        let mut unpacker = Unpacker::new(archive::STUDENT);
        let mut files = Vec::new();
        for SubmittedFile { own, entry } in &self.files {
            let inner = unpacker.expand(vec![entry.clone()]).into_iter().filter(Entry::is_file);
            files.extend(inner.map(|inner| SubmittedFile {
                own: format!("{own}{}", &inner.path[entry.path.len()..]),
                entry: inner,
            }));
        }
        files.into()
    }

    /// The one student whose folder, repository or archive this is.
    pub(crate) fn alone(path: &Path, assignment: &Assignment) -> Fallible<Self> {
        let name = path.canonicalize().map_err(|error| Diagnostic::io("read", path, error))?;
        let name = name.file_name().unwrap_or_default().to_string_lossy();
        let mut entries = match path.is_dir() {
            true => walk::list(path, Owner::Student, &assignment.own_paths().collect::<Vec<_>>())?,
            false => {
                vec![Entry { path: name.to_string(), content: Content::Disk(path.to_owned()) }]
            }
        };
        entries.sort_by(|a, b| a.path.cmp(&b.path));
        let files = entries
            .into_iter()
            .filter(Entry::is_file)
            .map(|entry| SubmittedFile { own: entry.path.clone(), entry });
        Ok(Self {
            person: Person::new(&name, None),
            files: files.collect(),
            presence: Presence::InSubmissions,
        })
    }
}

/// Gathers each person's files while a layout is read.
#[derive(Default)]
struct ClassBuilder {
    students: Vec<Student>,
    /// The index of each name and id.
    places: FxHashMap<(String, Option<String>), usize>,
    ownerless: Vec<Entry>,
    /// Folders that are taken for one student, but could hold several.
    doubtful: Vec<String>,
}

impl ClassBuilder {
    fn give(&mut self, person: Person, own: &str, entry: Entry) {
        let next = self.students.len();
        let place = match self.students.last() {
            Some(last) if last.person == person => next - 1,
            _ => *self.places.entry((person.name.clone(), person.lms_id.clone())).or_insert(next),
        };
        self.students.extend((place == next).then(Student::default));
        let student = &mut self.students[place];
        if student.person.moodle_folder.is_none() {
            student.person = person;
        }
        if entry.is_file() {
            student.files.reserve_exact(usize::from(student.files.is_empty()));
            student.files.push(SubmittedFile { own: own.to_owned(), entry });
        }
    }
}

#[derive(Debug)]
pub(crate) struct Class {
    pub layout: Layout,
    /// In the order of their names.
    pub students: Vec<Student>,
    /// The paths of model files that are nobody's.
    pub ownerless: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

impl Class {
    /// The assignment and the `others` are passed over if they lie inside the submissions.
    pub(crate) fn find(
        path: &Path,
        layout: Option<Layout>,
        assignment: &Assignment,
        others: &[&Path],
    ) -> Fallible<Self> {
        let name = path.to_string_lossy();
        let mut entries = if path.is_dir() {
            walk::list(
                path,
                Owner::Class,
                &assignment.own_paths().chain(others.iter().copied()).collect::<Vec<_>>(),
            )?
        } else {
            let file = File::open(path).map_err(|error| Diagnostic::io("read", path, error))?;
            let help = "the submissions are a folder, a zip or a tar.gz; a download that is refused can be unpacked first";
            Unpacker::new(archive::DOWNLOAD)
                .open(BufReader::new(file), "")
                .map_err(|error| error.with_help(help).in_file(&name))?
        };
        entries.par_sort_by(Entry::order);
        entries.dedup_by(|a, b| a.path == b.path && matches!(a.content, Content::Unopened(_)));
        let root = path.canonicalize().unwrap_or_default();
        let root = root.file_name().unwrap_or_default().to_string_lossy();
        let unreadable = entries.iter().filter_map(|entry| match &entry.content {
            Content::Unreadable(cause) | Content::Unopened(cause) => {
                Some(cause.clone().with_severity(Severity::Warning).in_file(&entry.path))
            }
            _ => None,
        });
        let mut warnings: Vec<Diagnostic> = unreadable.collect();

        let (layout, gathering) = platform::gather(entries, &root, layout, &assignment.exercises)?;
        let doubt = |folder: &String| {
            let warning = Diagnostic::warning(
                Code::Layout,
                "this folder is graded as one student, but may hold several",
            );
            warning
                .with_help("if it does, move their folders up, or pass `--layout groups`")
                .in_file(folder)
        };
        warnings.extend(gathering.doubtful.iter().map(doubt));
        let ownerless = gathering
            .ownerless
            .into_iter()
            .filter(Entry::is_model)
            .map(|entry| entry.path)
            .collect();
        let mut class = Self { layout, students: gathering.students, ownerless, warnings };
        class.settle_names();
        Ok(class)
    }

    /// Tells namesakes apart, and sorts.
    fn settle_names(&mut self) {
        let sort = |students: &mut [Student]| {
            students.sort_by_cached_key(|s| (natural_key(&s.person.name), s.person.lms_id.clone()));
        };
        sort(&mut self.students);
        if self.students.windows(2).any(|pair| pair[0].person.name == pair[1].person.name) {
            person::tell_apart(
                self.students.iter_mut().map(|student| &mut student.person).collect(),
            );
            sort(&mut self.students);
        }
    }
}
