//! Who handed in what: from a folder or a download to students and their files.

mod archive;
mod builder;
mod document;
mod entry;
mod folders;
mod groups;
pub(crate) mod litter;
mod loose;
pub(crate) mod matching;
mod namesakes;
mod packed;
pub(crate) mod people;
pub(crate) mod person;
mod platform;
pub(crate) mod roster;
mod sources;
mod student;
mod walk;

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub(crate) use document::read_sheet;
pub(crate) use entry::{Content, Entry};
pub(crate) use namesakes::{Claim, Holder};
pub(crate) use person::Person;
pub(crate) use student::{Standing, Student, SubmittedFile};

use self::archive::Unpacker;
use self::builder::ClassBuilder;
use self::groups::Clues;
use self::matching::Matcher;
use self::packed::Shared;
use self::roster::Listed;
use self::walk::Owner;
use crate::base::guard::guarded;
use crate::base::strings::natural_key;
use crate::course::assignment::Assignment;
use crate::messages::{Code, Diagnostic, Fallible, Severity, catalogue};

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
    /// Brightspace's download of an assignment
    Brightspace,
}

impl Layout {
    /// Whether its ids are the platform's own running numbers, and not the institution's.
    fn numbers_people(self) -> bool {
        matches!(self, Self::Moodle | Self::Canvas)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Class {
    pub layout: Layout,
    /// In the order of their names.
    pub students: Vec<Student>,
    /// The files that are nobody's.
    pub ownerless: Vec<SubmittedFile>,
    pub claims: Vec<Claim>,
    pub warnings: Vec<Diagnostic>,
}

impl Class {
    /// The assignment and the `others` are passed over if they lie inside the submissions.
    pub(crate) fn find(
        path: &Path,
        layout: Option<Layout>,
        assignment: &Assignment,
        listed: &Listed,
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
            guarded(|| Unpacker::new(archive::DOWNLOAD).open(Shared::new(BufReader::new(file)), ""))
                .unwrap_or_else(|| Err(internal_error()))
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

        let clues = Clues { matcher: &Matcher(&assignment.exercises), listed };
        let (layout, gathering) = guarded(|| platform::gather(entries, &root, layout, clues))
            .unwrap_or_else(|| Err(internal_error()))?;
        if !gathering.doubtful.is_empty() {
            let folders = gathering.doubtful.join(", ");
            let message =
                format!("each of these is graded as one student, but may hold several: {folders}");
            let help = "if so, move their folders up, or pass `--roster` or `--layout groups`";
            warnings.push(Diagnostic::warning(Code::Layout, message).with_help(help));
        }
        warnings.extend(gathering.warnings);
        let ownerless = gathering
            .ownerless
            .into_iter()
            .filter(Entry::is_file)
            .map(|entry| SubmittedFile::new(entry.path.clone(), entry))
            .collect();
        let mut class =
            Self { layout, students: gathering.students, ownerless, claims: Vec::new(), warnings };
        class.settle_names();
        Ok(class)
    }

    /// The one student whose folder, repository or archive this is.
    pub(crate) fn of_one(path: &Path, assignment: &Assignment) -> Fallible<Self> {
        Ok(Self { students: vec![Student::alone(path, assignment)?], ..Self::default() })
    }

    /// Tells namesakes apart, and sorts.
    fn settle_names(&mut self) {
        let sort = |students: &mut [Student]| {
            students
                .par_sort_by_cached_key(|s| (natural_key(&s.person.name), s.person.lms_id.clone()));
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

fn internal_error() -> Diagnostic {
    catalogue::unreadable(catalogue::internal_error())
}
