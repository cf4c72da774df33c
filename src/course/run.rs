//! The one pipeline, which the library's `grade` and the command both run: find the class, add the
//! roster, grade, keep the rows that are not regraded, apply the marks set by hand, and flag.

use std::path::Path;

use walkdir::WalkDir;

use super::assignment::Assignment;
use super::grading::{self, Task};
use super::marks::overrides::{Assigned, Overrides};
use super::marks::similar::Similar;
use super::marks::{Change, RESULTS_JSON, Results, Selection, state};
use super::submission::matching::Matcher;
use super::submission::roster::Listed;
use super::submission::{Class, Layout, Person, person};
use super::triage::triage;
use crate::base::strings::has_ending;
use crate::judge::Detail;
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
    /// Markers' files, besides the one in the output folder.
    pub overrides: Vec<&'a Path>,
    /// The submissions of past terms, among which to look for similar work.
    pub earlier: Vec<&'a Path>,
    pub selection: Selection,
    pub detail: Detail,
}

/// A run whose inputs have been found fit. Nobody is graded yet.
pub(crate) struct Run<'a> {
    assignment: &'a Assignment,
    class: Class,
    past_classes: Vec<Class>,
    overrides: Overrides,
    assigned: Assigned,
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
        let own: Vec<&Path> = options
            .own_files
            .iter()
            .copied()
            .chain(options.roster)
            .chain(options.out)
            .chain(options.overrides.iter().chain(&options.earlier).copied())
            .collect();
        let listed = options.roster.map(Listed::read).transpose()?.unwrap_or_default();
        let mut class = Class::find(submissions, options.layout, assignment, &listed, &own)?;
        if let Some(roster) = options.roster {
            class.add_roster(roster)?;
        }
        class.find_claims(&Matcher(&assignment.exercises));
        check_selection(&options.selection, assignment, &class)?;
        let mut overrides = Overrides::default();
        if let Some(out) = options.out {
            check_output(out, submissions, &class)?;
            overrides = Overrides::read(out, &options.overrides)?;
            let beside = out.parent().filter(|folder| *folder != submissions);
            class.warnings.extend(overrides.passed_over(
                out,
                &Vec::from_iter(beside.into_iter().chain([&*assignment.path])),
                &options.overrides,
            ));
        }
        let assigned = overrides.assigned(&class.students, &assignment.exercises)?;
        let find_past =
            |path: &&Path| Class::find(path, None, assignment, &Listed::default(), &[submissions]);
        let past_classes = options.earlier.iter().map(find_past).collect::<Fallible<_>>()?;
        Ok(Self { assignment, class, past_classes, overrides, assigned, options })
    }

    /// For the one student whose folder, repository or archive this is.
    pub(crate) fn for_one(assignment: &'a Assignment, work: &Path) -> Fallible<Self> {
        let options = Options { detail: Detail::Full, ..Options::default() };
        Ok(Self {
            assignment,
            class: Class::of_one(work, assignment)?,
            past_classes: Vec::new(),
            overrides: Overrides::default(),
            assigned: Assigned::default(),
            options,
        })
    }

    pub(crate) fn students(&self) -> usize {
        self.class.students.len()
    }

    /// `on_student` is called as each is done, from any thread.
    pub(crate) fn grade(self, on_student: &(dyn Fn() + Sync)) -> Fallible<Graded> {
        let Self {
            assignment,
            class,
            past_classes,
            overrides,
            assigned,
            options: Options { out, selection, detail, .. },
        } = self;
        let mut earlier = match out {
            Some(out) if !selection.is_all() => state::read(out)?,
            // A whole run needs the last one only to see what has changed under a mark set by hand.
            Some(out) if !overrides.is_empty() => state::read(out).unwrap_or_default(),
            _ => Results::default(),
        };
        let up_to_date = earlier.up_to_date(&assignment.exercises, detail);
        let is_wanted = &|person: &Person, files| {
            selection.has_student(person)
                || (!earlier.rows.is_empty() && !up_to_date.contains(&files))
        };
        let mut results = grading::grade(
            &Task { assignment, detail, is_wanted, assigned: &assigned, on_student },
            class,
        );
        if !earlier.rows.is_empty() {
            results.agree_on_names(&mut earlier);
        }
        if !selection.is_all() {
            results.merge(&earlier, &selection);
        }
        overrides.apply(&mut results, &earlier)?;
        triage(&results).apply(&mut results);
        results.warn_of_common_mistakes();
        let past_task = Task {
            assignment,
            detail,
            is_wanted: &|_, _| true,
            assigned: &Assigned::default(),
            on_student: &|| (),
        };
        let past: Vec<Results> =
            past_classes.into_iter().map(|class| grading::grade(&past_task, class)).collect();
        results.similar = Similar::among(&results, &past);
        let changes = (!selection.is_all()).then(|| results.changes_since(&earlier));
        Ok(Graded { results, changes })
    }
}

/// The output folder is passed over, so it must not be where a student's work is or could be.
fn check_output(out: &Path, submissions: &Path, class: &Class) -> Fallible<()> {
    let existing = out
        .ancestors()
        .map(|folder| Path::new(".").join(folder))
        .find_map(|folder| folder.canonicalize().ok());
    let Some(inside) = existing
        .as_ref()
        .and_then(|folder| folder.strip_prefix(submissions.canonicalize().ok()?).ok())
    else {
        return Ok(());
    };
    let is_in_student = class.students.iter().flat_map(|student| &student.files).any(|file| {
        let folder = file.entry.path.strip_suffix(&file.own).unwrap_or_default();
        !folder.is_empty() && inside.starts_with(folder)
    });
    let has_reports = [state::FILE_NAME, RESULTS_JSON, "results.csv", "report.html", "feedback"]
        .iter()
        .any(|name| out.join(name).exists());
    let mut files =
        WalkDir::new(out).into_iter().flatten().filter(|found| found.file_type().is_file());
    let has_work =
        !has_reports && files.any(|file| !has_ending(&file.file_name().to_string_lossy(), ".csv"));
    if is_in_student || has_work || (out.exists() && inside == Path::new("")) {
        let error = Diagnostic::io("write to", out, "the submissions are only ever read");
        return Err(error.with_help("pick another folder with `--out`"));
    }
    Ok(())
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
