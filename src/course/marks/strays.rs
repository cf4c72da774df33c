//! A row that fails is flagged if a file that was not used may be its answer. A name that many
//! students share is the class's affair, and flags nothing by itself.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Results, Row};
use crate::base::fingerprint::Fingerprint;
use crate::base::name_parts::name_parts;
use crate::base::strings::natural_key;
use crate::course::submission::Layout;
use crate::judge::Reason;
use crate::messages::{Code, Diagnostic, Text};

/// "Many" is at least so many students, and at least one in so many.
pub(super) const FEWEST_SHARERS: usize = 3;
const RAREST_SHARE: usize = 5;

/// A file that was not graded, and in which a person might find an answer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stray {
    pub kind: StrayKind,
    /// Its name without what is the student's own; `None` if it is named for an exercise.
    pub name: Option<String>,
    /// The exercises that its name points to; all if there are none.
    pub exercises: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum StrayKind {
    /// A model, which has been tried on each exercise that does not pass.
    Tried,
    /// Text with some notation in it, or a file of no known kind.
    Unread,
    /// A picture, a document, a note or an unreadable model, and its content. It may also correct a
    /// wrong answer.
    Document(Fingerprint),
    /// A README or the like with some notation in it, and its content.
    Boilerplate(Fingerprint),
    /// A few words with no notation.
    Prose,
}

impl Stray {
    /// The content of a document that is named for no exercise.
    pub(crate) fn unnamed_document(&self) -> Option<Fingerprint> {
        match self.kind {
            StrayKind::Document(content) if self.name.is_some() => Some(content),
            _ => None,
        }
    }

    pub(crate) fn may_answer(&self, exercise: &str) -> bool {
        self.exercises.is_empty() || self.exercises.iter().any(|id| id == exercise)
    }
}

impl Results {
    /// Sets [`Reason::StrayFile`] afresh, and gives the notices about names that many share and
    /// about answers that are nobody's.
    pub(crate) fn flag_strays(&mut self) {
        let strays =
            self.unmatched.iter().filter_map(|file| Some((&*file.student, file.stray.as_ref()?)));
        let mut by_student: FxHashMap<&str, Vec<&Stray>> = FxHashMap::default();
        let mut by_name: BTreeMap<Vec<String>, (BTreeSet<&str>, &Stray)> = BTreeMap::new();
        let mut by_content: FxHashMap<Fingerprint, usize> = FxHashMap::default();
        for (student, stray) in strays {
            by_student.entry(student).or_default().push(stray);
            if let Some(name) = &stray.name {
                by_name
                    .entry(name_parts(name))
                    .or_insert((BTreeSet::new(), stray))
                    .0
                    .insert(student);
            }
            if let StrayKind::Boilerplate(content) | StrayKind::Document(content) = stray.kind {
                *by_content.entry(content).or_default() += 1;
            }
        }
        let class = self.students.len();
        by_name.retain(|_, (sharers, _)| {
            sharers.len() >= FEWEST_SHARERS && RAREST_SHARE * sharers.len() >= class
        });

        // What several hand in, byte for byte, was handed out.
        let may_correct = |stray: &Stray| {
            stray.unnamed_document().is_some_and(|content| by_content[&content] < FEWEST_SHARERS)
        };
        let offered = self.answered_namelessly();
        let ownerless = by_student.get("").map_or(&[][..], Vec::as_slice);
        for rows in self.rows.chunk_by_mut(|a, b| a.student == b.student) {
            let own = by_student.get(&*rows[0].student).map_or(&[][..], Vec::as_slice);
            // Where nothing at all was graded, a file that nobody has read is all that there is.
            let has_nothing = rows.iter().all(Row::is_unanswered);
            let matters = |stray: &Stray| {
                let is_shared =
                    stray.name.as_ref().is_some_and(|name| by_name.contains_key(&name_parts(name)));
                match stray.kind {
                    StrayKind::Tried => !is_shared,
                    StrayKind::Unread | StrayKind::Document(_) => !is_shared || has_nothing,
                    StrayKind::Boilerplate(content) => {
                        by_content[&content] == 1 && (!is_shared || has_nothing)
                    }
                    StrayKind::Prose => has_nothing,
                }
            };
            for row in rows.iter_mut().filter(|row| !row.verdict.passes()) {
                let is_open = |stray: &&&Stray| {
                    row.is_unanswered()
                        || (row.score.is_some() && !row.is_assigned && may_correct(stray))
                };
                let mut open = own.iter().chain(ownerless).filter(is_open);
                if open.any(|stray| stray.may_answer(&row.exercise) && matters(stray))
                    || (row.is_unanswered() && offered.contains(&row.exercise))
                {
                    row.flag(Reason::StrayFile);
                } else {
                    row.unflag(Reason::StrayFile);
                }
            }
        }

        self.warnings.extend(self.ownerless_notice());
        let shared = by_name.values().filter(|(_, stray)| {
            matches!(stray.kind, StrayKind::Tried | StrayKind::Unread | StrayKind::Document(_))
        });
        let mut names: Vec<String> = shared
            .filter_map(|(sharers, stray)| {
                Some(format!("{} ({})", stray.name.as_ref()?, sharers.len()))
            })
            .collect();
        names.sort_by_cached_key(|name| natural_key(name));
        if !names.is_empty() {
            let message =
                format!("many students have files that answer no exercise: {}", Text::list(names));
            let help = "add the exercises, or list the names under `ignore` in the assignment";
            self.warnings.push(Diagnostic::warning(Code::SharedStrays, message).with_help(help));
        }
    }

    /// Among loose files, one that was saved without its author's name makes a student of its own.
    /// These are the exercises that such files would pass.
    fn answered_namelessly(&self) -> BTreeSet<String> {
        if self.layout != Layout::Files {
            return BTreeSet::new();
        }
        let students = self.rows.chunk_by(|a, b| a.student == b.student);
        let rows = students.filter(|rows| rows.iter().all(Row::is_unanswered)).flatten();
        rows.filter(|row| row.suggested_file.is_some()).map(|row| row.exercise.clone()).collect()
    }

    fn ownerless_notice(&self) -> Option<Diagnostic> {
        let files =
            self.unmatched.iter().filter(|file| file.student.is_empty() && file.stray.is_some());
        files.clone().next()?;
        let files = Text::list(files.map(|file| &file.file));
        let message = format!("right answers that are in no student's folder: {files}");
        let help = "move each to its student's folder; if it is yours, take it out or list it under `ignore`";
        Some(Diagnostic::warning(Code::Layout, message).with_help(help))
    }
}
