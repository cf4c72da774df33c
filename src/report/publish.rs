//! One run into an output folder: from what a command names and the record remembers, to the reports.

use std::path::Path;

use super::staging::{Lock, Staging};
use super::worksheet::{Filled, Worksheet};
use super::{DEFAULT_REPORTS, Dialect, Kept, Material, REPORTS, Report};
use crate::course::assignment::Assignment;
use crate::course::marks::Results;
use crate::course::record::changes::{self, Cause, Change};
use crate::course::record::inputs::{self, Inputs, is_same};
use crate::course::record::merge::Selection;
use crate::course::record::{self, Past, Record};
use crate::course::run::{Graded, Options, Run};
use crate::judge::Detail;
use crate::messages::{Code, Diagnostic, Fallible};

pub(crate) struct Request<'a> {
    pub out: &'a Path,
    /// With an empty path for the assignment, the recorded run is repeated.
    pub named: Inputs,
    pub selection: Selection,
    pub is_fresh: bool,
    /// How much is worked out, whatever the reports need.
    pub least_detail: Detail,
}

/// What a person who waits for the run is told.
pub(crate) trait Progress: Sync {
    /// Another run is writing to the folder.
    fn waiting(&self) {}
    fn grading(&self, _students: usize) {}
    fn student_done(&self) {}
    fn writing(&self) {}
}

pub(crate) struct Published {
    pub results: Results,
    pub record: Record,
    /// `None` if the folder had no marks.
    pub changes: Option<Vec<Change>>,
    pub sheet: Option<Filled>,
    /// Of the reports.
    pub names: Vec<String>,
}

/// Everything that can be refused is read before anybody is graded.
pub(crate) fn publish(request: &Request<'_>, progress: &dyn Progress) -> Fallible<Published> {
    let out = request.out;
    let lock = if out.is_dir() { Some(Lock::take(out, &|| progress.waiting())?) } else { None };
    let mut past = Past::read(out)?;
    let (assignment, inputs) = settle_inputs(request, &mut past)?;
    check_output(out, &inputs)?;
    let read_sheet =
        |path| Worksheet::read(path, inputs.worksheet_column.as_deref(), &assignment.title);
    let worksheet = inputs.worksheet.as_deref().map(read_sheet).transpose()?;
    let reports = wanted_reports(&inputs);
    let detail = reports
        .iter()
        .map(|report| report.detail)
        .chain(worksheet.as_ref().map(|_| Detail::Full))
        .max();
    let mut selection = request.selection.clone();
    if past.is_lost && !selection.is_all() {
        if past.record.inputs.sources.is_empty() {
            return Err(lost(out));
        }
        selection = Selection::default();
    }
    let options = Options {
        out: Some(out),
        past,
        selection,
        is_fresh: request.is_fresh,
        detail: detail.unwrap_or_default().max(request.least_detail),
    };
    let run = Run::prepare(&assignment, inputs.clone(), options)?;
    if run.students() == 0 {
        return Err(no_students(&inputs));
    }
    let lock = match lock {
        Some(lock) => lock,
        None => {
            let lock = Lock::take(out, &|| progress.waiting())?;
            if out.join(record::FILE_NAME).exists() {
                // Another run has made the folder meanwhile, and this one must add to its record.
                drop(lock);
                return publish(request, progress);
            }
            lock
        }
    };
    let staging = Staging::under(lock)?;

    progress.grading(run.students());
    let Graded { mut record, mut state, earlier, is_other_homework } =
        run.grade(&|| progress.student_done())?;
    progress.writing();
    let sheet = worksheet.map(|worksheet| {
        worksheet.note_lateness(&mut state.results);
        // Exercises that are not graded yet still count towards the sheet's maximum.
        worksheet.fill(&state.results)
    });
    state.results.drop_ungraded();
    let mut changes = changes::between(&earlier, &state.results);
    if is_other_homework {
        changes.iter_mut().for_each(|change| change.cause = Cause::Homework);
    }
    if !changes.is_empty() || record.runs == 0 {
        record.runs = record.runs.max(u32::from(!earlier.rows.is_empty())).saturating_add(1);
    }
    let stale = super::stale_reports(out, &reports, &state.results, sheet.is_some());
    state
        .results
        .warnings
        .extend(sheet.iter().flat_map(|sheet| sheet.warnings.clone()).chain(stale));
    let dialect =
        Dialect::ALL.iter().find(|dialect| Some(dialect.name()) == inputs.csv_dialect.as_deref());
    let material = Material {
        results: &state.results,
        dialect: dialect.copied().unwrap_or_default(),
        worksheet: sheet.as_ref(),
        inputs: &inputs,
    };
    let kept = Kept { record: &record.for_folder(out), state: &state, changes: &changes };
    let names = super::write(&reports, &material, &kept, staging)?;
    let changes = (!earlier.rows.is_empty()).then_some(changes);
    Ok(Published { results: state.results, record, changes, sheet, names })
}

/// What is named, with what the record adds to it.
fn settle_inputs(request: &Request<'_>, past: &mut Past) -> Fallible<(Assignment, Inputs)> {
    let Record { inputs: recorded, homework, .. } = &past.record;
    let mut named = request.named.clone();
    if named.sources.is_empty() && (recorded.sources.is_empty() || request.is_fresh) {
        return Err(nothing_recorded(request, past));
    }
    if named.assignment.as_os_str().is_empty() {
        if !recorded.assignment.exists() {
            return Err(inputs::moved("the assignment", &recorded.assignment, ""));
        }
        named.assignment.clone_from(&recorded.assignment);
        named.csv_dialect = named.csv_dialect.or(recorded.csv_dialect.clone());
        if named.reports.is_empty() {
            named.reports.clone_from(&recorded.reports);
        }
    }
    let mut assignment = Assignment::load(&named.assignment, named.raised_budget())?;
    let is_elsewhere =
        !is_same(&named.assignment, &recorded.assignment) && recorded.assignment.exists();
    let is_next_homework = !named.sources.is_empty()
        && homework.is_replaced_by(&assignment)
        && (is_elsewhere || !homework.has_title_of(&assignment));
    let remembered = if request.is_fresh {
        Inputs::default()
    } else if is_next_homework {
        past.record.former(&assignment).map(|former| former.inputs.clone()).unwrap_or_default()
    } else {
        recorded.clone()
    };
    let inputs = remembered.and(&named, &mut past.warnings)?;
    if (inputs.max_steps, inputs.max_memory) != (named.max_steps, named.max_memory) {
        assignment = Assignment::load(&named.assignment, inputs.raised_budget())?;
    }
    Ok((assignment, inputs))
}

fn wanted_reports(inputs: &Inputs) -> Vec<&'static Report> {
    let is_wanted = |report: &&Report| match &inputs.reports[..] {
        [] => DEFAULT_REPORTS.contains(&report.name),
        names => names.iter().any(|name| name == report.name),
    };
    REPORTS.iter().copied().filter(is_wanted).collect()
}

fn check_output(out: &Path, inputs: &Inputs) -> Fallible<()> {
    let Some(input) = super::would_overwrite(out, inputs.paths()) else { return Ok(()) };
    let error = Diagnostic::io(
        "write to",
        out,
        format_args!("a report would overwrite {}", input.display()),
    );
    Err(error.with_help("pick another folder with `--out`"))
}

fn nothing_recorded(request: &Request<'_>, past: &Past) -> Diagnostic {
    let out = request.out.display();
    let message = if request.is_fresh {
        "`--fresh` forgets all but what is named, and no submissions are".to_owned()
    } else if let Some(damage) = past.warnings.first() {
        format!("{}; nothing has changed", damage.message())
    } else {
        format!("{out} has no record of a run to repeat")
    };
    Diagnostic::error(Code::Usage, message)
        .with_help("name the assignment and the submissions: `nerode grade ASSIGNMENT SUBMISSIONS`")
}

fn lost(out: &Path) -> Diagnostic {
    let message =
        format!("what {} has stored is damaged, so its other rows cannot be kept", out.display());
    Diagnostic::error(Code::Results, message)
        .with_help("grade the whole class again, without `--student` and `--exercise`")
}

fn no_students(inputs: &Inputs) -> Diagnostic {
    let help = "there should be a folder or a file for each student; for one student's own folder, use `nerode test`";
    let source =
        inputs.sources.first().map(|source| source.path.to_string_lossy()).unwrap_or_default();
    Diagnostic::error(Code::NoStudents, "no student was found").in_file(&source).with_help(help)
}
