//! The one pipeline, which the library's `grade` and the command both run: find the class, add the
//! roster, grade, keep the rows that are not regraded, and apply the marks set by hand.

use std::path::Path;

use super::assignment::Assignment;
use super::grading::{self, Detail};
use super::marks::earlier::earlier_results;
use super::marks::overrides::Overrides;
use super::marks::{Change, Results, Selection};
use super::submission::{Class, Layout, person};
use crate::messages::{Code, Diagnostic, Fallible};

/// All that a run may be told besides the assignment and the submissions.
#[derive(Default)]
pub(crate) struct Options<'a> {
    pub layout: Option<Layout>,
    pub roster: Option<&'a Path>,
    /// The output folder, which may hold marks set by hand and an earlier run.
    pub out: Option<&'a Path>,
    /// Other files of the instructor's, which are nobody's answer wherever they lie.
    pub own_files: Vec<&'a Path>,
    pub selection: Selection,
    pub detail: Detail,
}

/// A run whose inputs have been found fit. Nobody is graded yet.
pub(crate) struct Run<'a> {
    assignment: &'a Assignment,
    class: Class,
    overrides: Overrides,
    options: Options<'a>,
}

pub(crate) struct Graded {
    pub results: Results,
    /// After a regrade, the rows that are not as they were.
    pub changes: Option<Vec<Change>>,
}

impl<'a> Run<'a> {
    pub(crate) fn prepare(
        assignment: &'a Assignment,
        submissions: &Path,
        options: Options<'a>,
    ) -> Fallible<Self> {
        let own: Vec<&Path> =
            options.own_files.iter().copied().chain(options.roster).chain(options.out).collect();
        let mut class = Class::find(submissions, options.layout, assignment, &own)?;
        if let Some(roster) = options.roster {
            class.add_roster(roster)?;
        }
        check_selection(&options.selection, assignment, &class)?;
        let overrides = options.out.map(Overrides::read).transpose()?.unwrap_or_default();
        Ok(Self { assignment, class, overrides, options })
    }

    /// How many students will be graded.
    pub(crate) fn students(&self) -> usize {
        self.class
            .students
            .iter()
            .filter(|student| self.options.selection.has_student(&student.person))
            .count()
    }

    /// `on_student` is called as each is done, from any thread.
    pub(crate) fn grade(self, on_student: &(dyn Fn() + Sync)) -> Fallible<Graded> {
        let Options { out, selection, detail, .. } = &self.options;
        let mut earlier = match out {
            Some(out) if !selection.is_all() => Some(earlier_results(out)?),
            _ => None,
        };
        let mut results =
            grading::grade(self.assignment, self.class, selection, *detail, on_student);
        if let Some(earlier) = &mut earlier {
            results.keep_from(earlier);
        }
        self.overrides.apply(&mut results)?;
        results.warn_of_common_mistakes();
        let changes = earlier.map(|earlier| results.changes_since(&earlier));
        Ok(Graded { results, changes })
    }
}

fn check_selection(selection: &Selection, assignment: &Assignment, class: &Class) -> Fallible<()> {
    let people = class.students.iter().map(|student| &student.person);
    for wanted in &selection.students {
        if !people.clone().any(|person| person.answers_to(wanted)) {
            let error =
                Diagnostic::error(Code::Usage, format_args!("there is no student `{wanted}`"));
            return Err(person::advise(error, wanted, people));
        }
    }
    let ids = assignment.exercises.iter().map(|exercise| exercise.id.as_str());
    for wanted in &selection.exercises {
        if !ids.clone().any(|id| id == wanted) {
            let error =
                Diagnostic::error(Code::Usage, format_args!("there is no exercise `{wanted}`"));
            return Err(error.suggesting(wanted, ids));
        }
    }
    Ok(())
}
