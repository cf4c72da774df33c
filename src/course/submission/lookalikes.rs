//! People are never merged by a guess. Where work under one name may be another student's, both are
//! kept, and the doubt is noted. Two rows of a roster are two people.
//!
//! | Work may be a student's if it is under | and |
//! |---|---|
//! | their name, written otherwise | no two ids tell them apart |
//! | a form of their name | its owner typed that, or was added to a download by hand |
//! | a form of their name, or a slip of it | the two answer no exercise in common |
//! | their name, in another group | such names are the exception |
//! | a classmate's folder | the name of a file or a subfolder is a form of theirs |

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::likeness::{Bearers, Likeness, likeness};
use super::matching::Matcher;
use super::misplaced::{Misplaced, misplaced};
use super::{Class, Student};
use crate::course::assignment::Exercise;
use crate::messages::{Code, Diagnostic, Text};

/// The work of any of the `holders` may be that of any of the `claimants`. Each is a person's key.
#[derive(Clone, Debug)]
pub(crate) struct Doubt {
    pub holders: Vec<String>,
    pub claimants: Vec<String>,
}

impl Class {
    /// For when all the students are known.
    pub(crate) fn find_lookalikes(&mut self, exercises: &[Exercise]) {
        let matcher = Matcher(exercises);
        let mut groups = same_names(&self.students);
        let group_of: FxHashMap<usize, usize> =
            groups.iter().flat_map(|group| group.iter().map(|&index| (index, group[0]))).collect();
        let mut others = like_names(&self.students, &matcher);
        others.extend(namesakes_in_groups(&self.students, &matcher));
        others.retain(|group| {
            let first = group_of.get(&group[0]);
            first.is_none() || group.iter().any(|index| group_of.get(index) != first)
        });
        groups.extend(others);
        groups.retain(|group| !group.iter().all(|&index| self.students[index].is_listed));
        for group in groups {
            let names =
                group.iter().map(|&index| format!("`{}`", self.students[index].person.name));
            let message = format!("graded apart, but may be one person: {}", Text::list(names));
            let warning = Diagnostic::warning(Code::Layout, message);
            self.warnings.push(warning.with_help("if so, move their files into one folder"));
            self.note_doubt(&group, &group);
        }
        for Misplaced { holder, claimant, path, is_everything } in
            misplaced(&self.students, &matcher)
        {
            let [held_by, name] = [holder, claimant].map(|index| &self.students[index].person.name);
            let message =
                format!("this is graded for `{held_by}`, but may be the work of `{name}`");
            let warning = Diagnostic::warning(Code::Layout, message).in_file(&path);
            self.warnings.push(warning.with_help("if it is, move it to their folder"));
            self.note_doubt(&[holder], &[claimant]);
            if is_everything {
                self.note_doubt(&[claimant], &[holder]);
            }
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

/// Those whose names differ only in how they are written or by a last `-1`, unless each has an id.
fn same_names(students: &[Student]) -> Vec<Vec<usize>> {
    let present = students.par_iter().enumerate().filter(|(_, student)| !student.is_absent);
    let mut names: Vec<(String, usize)> =
        present.map(|(index, student)| (likeness(student).whole(), index)).collect();
    names.par_sort();
    let is_taken = |name: &String| names.binary_search_by(|known| known.0.cmp(name)).is_ok();
    let original = |(at, &(_, index)): (usize, &(String, usize))| {
        let original = Likeness::of_original(&students[index].person.name)?.whole();
        is_taken(&original).then_some((at, original))
    };
    let copies: Vec<(usize, String)> = names.par_iter().enumerate().filter_map(original).collect();
    copies.into_iter().for_each(|(at, original)| names[at].0 = original);
    names.par_sort();
    let lacks_id = |&(_, index): &(String, usize)| students[index].person.lms_id.is_none();
    let groups = names.chunk_by(|a, b| a.0 == b.0);
    let groups = groups.filter(|group| group.len() > 1 && group.iter().any(lacks_id));
    groups.map(|group| group.iter().map(|&(_, index)| index).collect()).collect()
}

/// Each student with those who have no id, and a name that is short for theirs or a slip of it.
fn like_names(students: &[Student], matcher: &Matcher<'_>) -> BTreeSet<Vec<usize>> {
    let is_download = students.iter().any(|s| s.person.lms_id.is_some() && !s.is_absent);
    let is_typed = |student: &Student| student.is_self_named || is_download;
    let is_open = |student: &Student| {
        student.person.lms_id.is_none()
            && !student.files.is_empty()
            && (is_typed(student) || matcher.0.len() > 1)
    };
    if !students.iter().any(is_open) {
        return BTreeSet::new();
    }
    let by_form = Bearers::new(students, Likeness::forms);
    let by_slip = Bearers::new(students, Likeness::slips);
    let mut groups: FxHashMap<usize, BTreeSet<usize>> = FxHashMap::default();
    for (index, student) in students.iter().enumerate().filter(|(_, student)| is_open(student)) {
        let name = likeness(student);
        let longer = by_form.of(&[name.whole(), name.sorted()]);
        for other in
            (&longer | &by_slip.of(&name.slips())).into_iter().filter(|&other| other != index)
        {
            if (is_typed(student) && longer.contains(&other))
                || complete_each_other(student, &students[other], matcher)
            {
                groups.entry(other).or_default().extend([index, other]);
            }
        }
    }
    groups.into_values().map(Vec::from_iter).collect()
}

/// Those who are called `group/name`, by that name. Where most are, the names only number the
/// members of each group, and it takes more to show one person.
fn namesakes_in_groups(students: &[Student], matcher: &Matcher<'_>) -> Vec<Vec<usize>> {
    let mut namesakes: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, student) in
        students.iter().enumerate().filter(|(_, student)| student.person.lms_id.is_none())
    {
        if let Some((_, name)) = student.person.name.rsplit_once('/') {
            namesakes.entry(name).or_default().push(index);
        }
    }
    let mut groups: Vec<Vec<usize>> =
        namesakes.into_values().filter(|group| group.len() > 1).collect();
    if groups.len() > 1 && 2 * groups.iter().map(Vec::len).sum::<usize>() > students.len() {
        groups.retain(|group| {
            group
                .windows(2)
                .any(|pair| complete_each_other(&students[pair[0]], &students[pair[1]], matcher))
        });
    }
    groups
}

/// Whether each has files named for some exercise, and no exercise has files from both.
fn complete_each_other(first: &Student, second: &Student, matcher: &Matcher<'_>) -> bool {
    let [first, second] = [first, second].map(|student| {
        let matches = matcher.of_files(&student.unpacked()).into_iter().flatten();
        matches.map(|found| found.exercise).collect::<BTreeSet<usize>>()
    });
    !first.is_empty() && !second.is_empty() && first.is_disjoint(&second)
}
