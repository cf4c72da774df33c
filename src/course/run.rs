//! The one pipeline, which the library's `grade` and the command both run: find the class, add the
//! roster, grade what has changed, keep the rows that are not regraded, apply the marks set by hand,
//! and flag.

use std::path::Path;

use walkdir::WalkDir;

use super::assignment::Assignment;
use super::grading::{self, Known, Task};
use super::marks::overrides::{Assigned, Overrides};
use super::marks::similar::{Similar, Term};
use super::marks::{RESULTS_JSON, Results};
use super::record::inputs::{Inputs, is_same};
use super::record::merge::{Held, Selection};
use super::record::state::{self, State};
use super::record::{Past, Record, gone};
use super::submission::matching::Matcher;
use super::submission::roster::Listed;
use super::submission::{Class, Person, person};
use super::triage::triage;
use crate::base::strings::has_ending;
use crate::judge::Detail;
use crate::messages::{Code, Diagnostic, Fallible};

/// All that a run may be told besides its inputs.
#[derive(Default)]
pub(crate) struct Options<'a> {
    /// The output folder, which may hold marks set by hand.
    pub out: Option<&'a Path>,
    /// What that folder remembers.
    pub past: Past,
    pub selection: Selection,
    /// Whether rows that are from no source of this run are forgotten.
    pub is_fresh: bool,
    pub detail: Detail,
}

/// A run whose inputs have been found fit. Nobody is graded yet.
pub(crate) struct Run<'a> {
    assignment: &'a Assignment,
    inputs: Inputs,
    class: Class,
    past_classes: Vec<Class>,
    overrides: Overrides,
    assigned: Assigned,
    options: Options<'a>,
}

/// What the output folder is to hold now, and the results that it held.
pub(crate) struct Graded {
    pub record: Record,
    pub state: State,
    pub earlier: Results,
    pub is_other_homework: bool,
}

impl<'a> Run<'a> {
    pub(crate) fn prepare(
        assignment: &'a Assignment,
        mut inputs: Inputs,
        mut options: Options<'a>,
    ) -> Fallible<Self> {
        let mut class = find_class(assignment, &mut inputs, &options)?;
        check_selection(&options.selection, assignment, &class)?;
        if options.selection.students.is_empty() && !inputs.has_whole_source() {
            // The rest of a roster have not been looked for, and must not be called absent.
            options.selection.students =
                inputs.sources.iter().flat_map(|source| source.only.clone()).collect();
        }
        class.warnings.append(&mut options.past.warnings);
        let mut overrides = Overrides::default();
        if let Some(out) = options.out {
            overrides = Overrides::read(out, &inputs.overrides)?;
            overrides.recall(&options.past.record.bindings, &options.past.state.results.students);
            let beside = out
                .parent()
                .filter(|folder| inputs.sources.iter().all(|source| source.path != *folder));
            let elsewhere = Vec::from_iter(beside.into_iter().chain([&*assignment.path]));
            class.warnings.extend(overrides.passed_over(out, &elsewhere, &inputs.overrides));
        }
        let assigned =
            overrides.assigned(&class.students, &assignment.exercises, &mut class.warnings)?;
        let sources: Vec<&Path> = inputs.sources.iter().map(|source| &*source.path).collect();
        let mut past_classes = Vec::new();
        for path in &inputs.earlier {
            past_classes.push(Class::find(path, None, assignment, &Listed::default(), &sources)?);
        }
        Ok(Self { assignment, inputs, class, past_classes, overrides, assigned, options })
    }

    /// For the one student whose folder, repository or archive this is.
    pub(crate) fn for_one(assignment: &'a Assignment, work: &Path) -> Fallible<Self> {
        Ok(Self {
            assignment,
            inputs: Inputs::of(&assignment.path, work),
            class: Class::of_one(work, assignment)?,
            past_classes: Vec::new(),
            overrides: Overrides::default(),
            assigned: Assigned::default(),
            options: Options { detail: Detail::Full, ..Options::default() },
        })
    }

    pub(crate) fn students(&self) -> usize {
        self.class.students.len()
    }

    /// `on_student` is called as each is done, from any thread.
    pub(crate) fn grade(self, on_student: &(dyn Fn() + Sync)) -> Fallible<Graded> {
        let Self { assignment, inputs, class, past_classes, overrides, assigned, options } = self;
        let Options {
            past: Past { mut record, mut state, .. }, selection, is_fresh, detail, ..
        } = options;
        let has_earlier = !state.results.rows.is_empty();
        let is_wanted = &|person: &Person| has_earlier || selection.has_student(person);
        let known = if state.is_trusted { Known::of(&state.results) } else { Known::default() };
        let task =
            Task { assignment, detail, is_wanted, known: &known, assigned: &assigned, on_student };
        let mut results = grading::grade(&task, class);
        let terms = grade_terms(assignment, detail, past_classes, &state);
        let dropped: Vec<&Path> = record
            .inputs
            .sources
            .iter()
            .map(|source| &*source.path)
            .filter(|path| !inputs.has_source(path))
            .collect();
        let has_dropped_source = !dropped.is_empty();
        let warning = left_out(&dropped, &record.inputs);
        let is_other_homework = record.note_homework(assignment, &state.results, &results);
        if has_earlier && !is_other_homework {
            results.agree_on_names(&mut state.results);
            results.warnings.extend(if is_fresh { None } else { warning });
        }
        let held = if is_fresh || is_other_homework {
            Held::None
        } else if inputs.has_whole_source() {
            Held::ThoseThatCameApart
        } else {
            Held::All
        };
        results.merge(&state, &selection, held);
        let mut gone = Vec::new();
        if !is_other_homework {
            gone = gone::since(&state.results, &results, has_dropped_source);
            gone.extend(if is_fresh { Vec::new() } else { std::mem::take(&mut record.gone) });
        }
        gone::note(&mut gone, &mut results);
        let bindings = overrides.apply(&mut results, &state.results, &record)?;
        triage(&results).apply(&mut results);
        results.warn_of_common_mistakes();
        results.similar = Similar::among(&results, &Term::all(&inputs.earlier, &terms));

        let is_whole = selection.is_all() || state.is_whole;
        Ok(Graded {
            record: Record { inputs, bindings, gone, ..record },
            state: State { results, terms, is_whole, is_trusted: true },
            earlier: state.results,
            is_other_homework,
        })
    }
}

/// About the `dropped` sources that had been added to the first of the `recorded` ones.
fn left_out(dropped: &[&Path], recorded: &Inputs) -> Option<Diagnostic> {
    let added = recorded.sources.iter().skip(1).filter(|source| dropped.contains(&&*source.path));
    let paths: Vec<_> = added.map(|source| source.path.to_string_lossy()).collect();
    let message = format!(
        "these were added to other submissions, and are now left out: {}",
        paths.join(", ")
    );
    let help = "to keep them, name them again after the new submissions";
    (!paths.is_empty()).then(|| Diagnostic::warning(Code::Layout, message).with_help(help))
}

/// The submissions of past terms, among which to look for similar work.
fn grade_terms(
    assignment: &Assignment,
    detail: Detail,
    classes: Vec<Class>,
    state: &State,
) -> Vec<Results> {
    let mut terms = Vec::new();
    for (index, class) in classes.into_iter().enumerate() {
        let stored = if state.is_trusted { state.terms.get(index) } else { None };
        let known = &stored.map(Known::of).unwrap_or_default();
        let assigned = &Assigned::default();
        let task =
            Task { assignment, detail, is_wanted: &|_| true, known, assigned, on_student: &|| () };
        terms.push(grading::grade(&task, class));
    }
    terms
}

/// Everybody in the sources and on the roster.
fn find_class(
    assignment: &Assignment,
    inputs: &mut Inputs,
    options: &Options<'_>,
) -> Fallible<Class> {
    let listed = inputs.roster.as_deref().map(Listed::read).transpose()?.unwrap_or_default();
    let mut whole: Option<Class> = None;
    for index in 0..inputs.sources.len() {
        let source = &inputs.sources[index];
        let others: Vec<&Path> =
            inputs.paths().chain(options.out).filter(|path| !is_same(path, &source.path)).collect();
        let mut class = Class::find(&source.path, source.layout, assignment, &listed, &others)?;
        if let Some(out) = options.out {
            check_output(out, &source.path, &class)?;
        }
        if options.past.record.inputs.sources.is_empty()
            && has_most_of(&class, &options.past.state.results)
        {
            // An earlier release graded this class, and did not note where it is.
            inputs.sources[index].only.clear();
        }
        let source = &inputs.sources[index];
        if !source.only.is_empty() {
            let people: Vec<Person> =
                class.students.iter().map(|student| student.person.clone()).collect();
            class.keep_only(&source.only, whole.as_ref());
            let is_new = !options.past.record.inputs.has_source(&source.path);
            if class.students.is_empty() && is_new && (whole.is_some() || inputs.roster.is_none()) {
                return Err(no_student(&source.only[0], people.iter())
                    .in_file(&source.path.to_string_lossy()));
            }
        }
        match &mut whole {
            Some(whole) => whole.add(class, index),
            None => whole = Some(class),
        }
    }
    let mut class = whole.unwrap_or_default();
    if let Some(roster) = &inputs.roster {
        class.add_roster(roster)?;
    }
    class.find_claims(&Matcher(&assignment.exercises));
    Ok(class)
}

fn has_most_of(class: &Class, earlier: &Results) -> bool {
    let had_work = earlier.with_work();
    let known = class.students.iter().filter(|student| had_work.contains(&*student.person.name));
    2 * known.count() > had_work.len()
}

fn no_student<'p>(wanted: &str, people: impl Iterator<Item = &'p Person> + Clone) -> Diagnostic {
    let error = Diagnostic::error(Code::Usage, format_args!("there is no student `{wanted}`"));
    person::advise(error, wanted, people)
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
            return Err(no_student(wanted, people));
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
