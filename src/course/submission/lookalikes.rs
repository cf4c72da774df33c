//! People are never merged by a guess. Where work under one name may be another student's, both are
//! kept, and the doubt is noted.
//!
//! | Work may be a student's if it is under | and |
//! |---|---|
//! | their name, written otherwise | no two ids tell them apart |
//! | a form of their name | its owner typed that, or was added to a download by hand |
//! | a form of their name, or a slip of it | the two answer no exercise in common |
//! | a classmate's folder | the name of a file or a subfolder is a form of theirs |

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::entry::is_archive;
use super::folders::is_personal;
use super::likeness::Likeness;
use super::loose::around_id;
use super::matching::Matcher;
use super::{Class, Student};
use crate::course::assignment::Exercise;
use crate::messages::{Code, Diagnostic, Text};
use crate::syntax::stem;

/// A form that more students have, as `student` is of `student-01`, points to none of them.
const MOST_BEARERS: usize = 8;

/// The work of any of the `holders` may be that of any of the `claimants`. Each is a person's key.
#[derive(Clone, Debug)]
pub(crate) struct Doubt {
    pub holders: Vec<String>,
    pub claimants: Vec<String>,
}

/// The indices of the students, by forms of their names.
struct Bearers(FxHashMap<String, Vec<usize>>);

impl Bearers {
    fn new(students: &[Student], forms: fn(&Likeness) -> Vec<String>) -> Self {
        let mut bearers: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, student) in students.iter().enumerate() {
            for form in forms(&likeness(student)) {
                let known = bearers.entry(form).or_default();
                known.extend((known.last() != Some(&index)).then_some(index));
            }
        }
        Self(bearers)
    }

    fn of(&self, forms: &[String]) -> BTreeSet<usize> {
        let found = forms.iter().filter_map(|form| self.0.get(form));
        found.filter(|bearers| bearers.len() <= MOST_BEARERS).flatten().copied().collect()
    }
}

fn likeness(student: &Student) -> Likeness {
    Likeness::of(student.person.given_name())
}

impl Class {
    /// For when all the students are known.
    pub(crate) fn find_lookalikes(&mut self, exercises: &[Exercise]) {
        let matcher = Matcher(exercises);
        let mut groups = same_names(&self.students);
        let pairs = like_names(&self.students, &matcher);
        let is_new = |pair: &[usize; 2]| {
            let [first, second] = pair.map(|index| likeness(&self.students[index]).whole());
            first != second
        };
        groups.extend(pairs.into_iter().filter(is_new).map(Vec::from));
        for group in groups {
            let names =
                group.iter().map(|&index| format!("`{}`", self.students[index].person.name));
            let message = format!("graded apart, but may be one person: {}", Text::list(names));
            let warning = Diagnostic::warning(Code::Layout, message);
            self.warnings.push(warning.with_help("if so, move their files into one folder"));
            self.note_doubt(&group, &group);
        }
        for (holder, claimant, path) in misplaced(&self.students, &matcher) {
            let [held_by, name] = [holder, claimant].map(|index| &self.students[index].person.name);
            let message =
                format!("this is graded for `{held_by}`, but may be the work of `{name}`");
            let warning = Diagnostic::warning(Code::Layout, message).in_file(&path);
            self.warnings.push(warning.with_help("if it is, move it to their folder"));
            self.note_doubt(&[holder], &[claimant]);
        }
    }

    fn note_doubt(&mut self, holders: &[usize], claimants: &[usize]) {
        // Whoever may be anybody that is not on the roster is flagged throughout already.
        let mut claimants = claimants.to_vec();
        claimants.retain(|&index| !self.students[index].may_have_alias);
        claimants.iter().for_each(|&index| self.students[index].has_lookalike = true);
        let [holders, claimants] = [holders, &claimants].map(|indices| {
            indices.iter().map(|&index| self.students[index].person.key().to_owned()).collect()
        });
        self.doubts.push(Doubt { holders, claimants });
    }
}

/// Those whose names differ only in how they are written, unless each has an id.
fn same_names(students: &[Student]) -> Vec<Vec<usize>> {
    let present = students.par_iter().enumerate().filter(|(_, student)| !student.is_absent);
    let mut names: Vec<(String, usize)> =
        present.map(|(index, student)| (likeness(student).whole(), index)).collect();
    names.par_sort();
    let lacks_id = |&(_, index): &(String, usize)| students[index].person.lms_id.is_none();
    let groups = names.chunk_by(|a, b| a.0 == b.0);
    let groups = groups.filter(|group| group.len() > 1 && group.iter().any(lacks_id));
    groups.map(|group| group.iter().map(|&(_, index)| index).collect()).collect()
}

/// The pairs in which one has no id, and a name that is short for the other's or a slip of it.
fn like_names(students: &[Student], matcher: &Matcher<'_>) -> BTreeSet<[usize; 2]> {
    let is_download = students.iter().any(|s| s.person.lms_id.is_some() && !s.is_absent);
    let is_typed = |student: &Student| student.is_self_named || is_download;
    let is_open = |student: &Student| {
        student.person.lms_id.is_none()
            && !student.files.is_empty()
            && (is_typed(student) || matcher.0.len() > 1)
    };
    let mut pairs = BTreeSet::new();
    if !students.iter().any(is_open) {
        return pairs;
    }
    let by_form = Bearers::new(students, Likeness::forms);
    let by_slip = Bearers::new(students, Likeness::slips);
    for (index, student) in students.iter().enumerate().filter(|(_, student)| is_open(student)) {
        let name = likeness(student);
        let longer = by_form.of(&[name.whole(), name.sorted()]);
        let alike = longer.union(&by_slip.of(&name.slips())).copied().collect::<Vec<_>>();
        for other in alike.into_iter().filter(|&other| other != index) {
            if (is_typed(student) && longer.contains(&other))
                || complete_each_other(student, &students[other], matcher)
            {
                pairs.insert([index.min(other), index.max(other)]);
            }
        }
    }
    pairs
}

/// Whether each has files named for some exercise, and no exercise has files from both.
fn complete_each_other(first: &Student, second: &Student, matcher: &Matcher<'_>) -> bool {
    let [first, second] = [first, second].map(|student| {
        let matches = matcher.of_files(&student.unpacked()).into_iter().flatten();
        matches.map(|found| found.exercise).collect::<BTreeSet<usize>>()
    });
    !first.is_empty() && !second.is_empty() && first.is_disjoint(&second)
}

/// Who holds a file whose path names a classmate and not themselves, that classmate, and the path.
fn misplaced(students: &[Student], matcher: &Matcher<'_>) -> Vec<(usize, usize, String)> {
    // Most students call their files alike, and then there is little to look up.
    let mut names: FxHashMap<&str, Vec<String>> = FxHashMap::default();
    for file in students.iter().flat_map(|student| &student.files) {
        names.entry(&file.own).or_insert_with(|| names_in(&file.own, matcher));
    }
    if names.values().all(Vec::is_empty) {
        return Vec::new();
    }
    let by_form = Bearers::new(students, Likeness::forms);
    let mut found = Vec::new();
    for (holder, student) in students.iter().enumerate() {
        let mut claimants = BTreeSet::new();
        for file in &student.files {
            let bearers = by_form.of(&names[&*file.own]);
            if !bearers.contains(&holder) {
                let new = bearers.into_iter().filter(|&bearer| claimants.insert(bearer));
                found.extend(new.map(|claimant| (holder, claimant, file.entry.path.clone())));
            }
        }
    }
    found
}

/// What may be a person's name in a path: a folder, an archive, or what stands beside an id.
fn names_in(own: &str, matcher: &Matcher<'_>) -> Vec<String> {
    let mut names: Vec<&str> = own.split('/').collect();
    let file = names.pop().unwrap_or(own);
    match matcher.best(file).first() {
        Some(found) => names
            .extend(around_id(stem(file), matcher.id_parts(found.exercise)).into_iter().flatten()),
        None if is_archive(file) => names.push(stem(file)),
        None => {}
    }
    names.retain(|name| name.contains(char::is_alphanumeric) && !is_personal(name, matcher));
    names.into_iter().map(Likeness::of).flat_map(|name| [name.whole(), name.sorted()]).collect()
}
