//! Which leftovers count. What several students have byte for byte was handed out, and a name that
//! many give a model is an exercise that the assignment lacks.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::Doubt;
use crate::base::fingerprint::Fingerprint;
use crate::base::name_parts::name_parts;
use crate::base::strings::natural_key;
use crate::course::marks::evidence::{Leftover, LeftoverKind};
use crate::course::marks::{Results, Row};
use crate::judge::Verdict;
use crate::messages::{Code, Diagnostic, Text};

/// Content or a name is shared if 3 or more students have it. A name must also be that of a fifth
/// of the class. In two real classes this leaves 7 of 85 missing rows flagged, and not all 85.
const FEWEST_SHARERS: usize = 3;
const ONE_STUDENT_IN: usize = 5;

/// Who has something, and where. The members of a team have one file between them.
#[derive(Default)]
struct Sharers<'a> {
    students: BTreeSet<&'a str>,
    files: BTreeSet<&'a str>,
}

impl<'a> Sharers<'a> {
    fn add(&mut self, student: &'a str, leftover: &'a Leftover) {
        self.students.insert(student);
        self.files.insert(&leftover.file);
    }

    fn count(&self) -> usize {
        self.students.len().min(self.files.len())
    }
}

pub(super) struct Leftovers<'a> {
    /// Those that count, each with its place among all.
    by_student: FxHashMap<&'a str, Vec<(usize, &'a Leftover)>>,
    ownerless: Vec<&'a Leftover>,
    /// As one student spells it, with the number who use it.
    shared_names: Vec<(&'a str, usize)>,
}

/// One student's.
pub(super) struct Own<'a> {
    leftovers: &'a [(usize, &'a Leftover)],
    ownerless: &'a [&'a Leftover],
    /// Whether any of their rows has a file that could be read.
    has_answer: bool,
}

fn name_of(leftover: &Leftover) -> Option<&str> {
    if let LeftoverKind::Model { name, .. } = &leftover.kind { name.as_deref() } else { None }
}

impl<'a> Leftovers<'a> {
    pub(super) fn new(results: &'a Results) -> Self {
        let mut by_content: FxHashMap<Fingerprint, Sharers<'_>> = FxHashMap::default();
        let mut by_name: BTreeMap<Vec<String>, (&str, Sharers<'_>)> = BTreeMap::new();
        let mut ownerless = Vec::new();
        for leftover in &results.leftovers {
            let Some(student) = &leftover.student else {
                ownerless.push(leftover);
                continue;
            };
            by_content.entry(leftover.content).or_default().add(student, leftover);
            if let Some(name) = name_of(leftover) {
                by_name
                    .entry(name_parts(name))
                    .or_insert((name, Sharers::default()))
                    .1
                    .add(student, leftover);
            }
        }
        by_name.retain(|_, (_, sharers)| {
            sharers.count() >= FEWEST_SHARERS
                && ONE_STUDENT_IN * sharers.count() >= results.students.len()
        });
        let mut by_student: FxHashMap<&str, Vec<_>> = FxHashMap::default();
        for (place, leftover) in results.leftovers.iter().enumerate() {
            if let Some(student) = &leftover.student
                && by_content[&leftover.content].count() < FEWEST_SHARERS
                && !name_of(leftover).is_some_and(|name| by_name.contains_key(&name_parts(name)))
            {
                by_student.entry(student).or_default().push((place, leftover));
            }
        }
        let shared_names =
            by_name.into_values().map(|(name, sharers)| (name, sharers.count())).collect();
        Self { by_student, ownerless, shared_names }
    }

    /// `rows` are all of one student's.
    pub(super) fn of(&self, rows: &[Row]) -> Own<'_> {
        let own = rows.first().and_then(|row| self.by_student.get(&*row.student));
        let is_read = |row: &Row| {
            row.outcome.file.is_some() && row.verdict() != Verdict::Invalid && !row.is_manual()
        };
        Own {
            leftovers: own.map_or(&[], Vec::as_slice),
            ownerless: &self.ownerless,
            has_answer: rows.iter().any(is_read),
        }
    }

    pub(super) fn notices(&self) -> Vec<Diagnostic> {
        let mut notices = Vec::new();
        if !self.ownerless.is_empty() {
            let files = self
                .ownerless
                .iter()
                .map(|leftover| &*leftover.file)
                .collect::<Vec<_>>()
                .join(", ");
            let message = format!("right answers that are in no student's folder: {files}");
            let help = "move each to its student's folder; if it is yours, take it out or list it under `ignore`";
            notices.push(Diagnostic::warning(Code::Layout, message).with_help(help));
        }
        if !self.shared_names.is_empty() {
            let mut names: Vec<String> =
                self.shared_names.iter().map(|(name, count)| format!("{name} ({count})")).collect();
            names.sort_by_cached_key(|name| natural_key(name));
            let message =
                format!("many students have files that answer no exercise: {}", names.join(", "));
            let help = "add the exercises, or list the names under `ignore` in the assignment";
            notices.push(Diagnostic::warning(Code::SharedStrays, message).with_help(help));
        }
        notices
    }
}

impl<'a> Own<'a> {
    /// For an exercise to which the student has no answer.
    pub(super) fn doubt_about_missing(&self, exercise: &str) -> Option<Doubt> {
        let names = |wanted: &dyn Fn(&Leftover) -> bool| {
            let all = self.leftovers.iter().map(|(_, leftover)| *leftover);
            let names: Vec<&str> =
                all.filter(|leftover| wanted(leftover)).map(Leftover::file_name).collect();
            (!names.is_empty()).then(|| Text::list(names))
        };
        if let Some(models) =
            names(&|leftover| leftover.is_model() && leftover.may_answer(exercise))
        {
            return Some(Doubt::UnusedModels(models));
        }
        if !self.has_answer
            && let Some(files) =
                names(&|leftover| matches!(leftover.kind, LeftoverKind::File { .. }))
        {
            return Some(Doubt::OnlyUnread(files));
        }
        let right = self.ownerless.iter().find(|leftover| leftover.may_answer(exercise))?;
        Some(Doubt::Ownerless(Text::list([&right.file])))
    }

    /// Each with its place among all the leftovers.
    pub(super) fn unread(&self) -> impl Iterator<Item = (usize, &'a Leftover)> {
        self.leftovers.iter().copied().filter(|(_, leftover)| !leftover.is_model())
    }

    /// `None` if all was read.
    pub(super) fn unread_in_words(&self) -> Option<String> {
        let mut words: Vec<String> = Vec::new();
        for (_, leftover) in self.unread() {
            words.push(match leftover.kind {
                LeftoverKind::Comment { .. } => format!("a comment in {}", leftover.file_name()),
                LeftoverKind::File { .. } | LeftoverKind::Model { .. } => {
                    leftover.file_name().to_owned()
                }
            });
        }
        words.dedup();
        (!words.is_empty()).then(|| Text::list(words).to_string())
    }
}
