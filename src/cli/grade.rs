//! `nerode grade`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::Limits;
use super::{Exit, output, summary};
use crate::assignment::Assignment;
use crate::batch::{self, Detail};
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::report::worksheet::{self, Worksheet};
use crate::report::{self, Dialect, Report, Staging};
use crate::results::overrides::Overrides;
use crate::results::{Results, Selection};
use crate::submission::{Class, Layout, person};
use crate::text::Locale;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An assignment.toml or its folder; or a folder of reference files, or one
    assignment: PathBuf,
    /// A folder or a file for each student, or a download from Moodle, Canvas, Blackboard or Gradescope
    submissions: PathBuf,
    /// The folder for the reports. An overrides.csv in it holds marks set by hand
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// The reports to write
    #[arg(
        long,
        value_enum,
        value_delimiter = ',',
        value_name = "REPORT,...",
        default_value = "csv,json,html,feedback"
    )]
    reports: Vec<Report>,
    /// How the CSV reports are written
    #[arg(long, value_enum, default_value_t, value_name = "DIALECT")]
    csv_dialect: Dialect,
    /// Regrade only this student, and keep the other rows; may be repeated
    #[arg(long, value_name = "ID")]
    student: Vec<String>,
    /// Regrade only this exercise, and keep the other rows; may be repeated
    #[arg(long, value_name = "ID")]
    exercise: Vec<String>,
    /// How many students to grade at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How the submissions are arranged [default: detected]
    #[arg(long, value_enum, help_heading = "Platforms")]
    layout: Option<Layout>,
    /// A list of the class, to add those who handed in nothing
    #[arg(long, value_name = "FILE", help_heading = "Platforms")]
    roster: Option<PathBuf>,
    /// A Moodle grading worksheet or a Canvas gradebook, to be filled in as worksheet.csv
    #[arg(long, value_name = "FILE", help_heading = "Platforms")]
    worksheet: Option<PathBuf>,
    /// The gradebook's column for this assignment, if it has several
    #[arg(long, value_name = "HEADING", requires = "worksheet", help_heading = "Platforms")]
    worksheet_column: Option<String>,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn run(arguments: &Arguments) -> Fallible<Exit> {
    const MOST_JOBS: usize = 512;
    let jobs = arguments.jobs.map_or(0, |jobs| jobs.get().min(MOST_JOBS));
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(jobs).use_current_thread().build_global();
    pool.map_err(|error| Diagnostic::error("io", format_args!("cannot start threads: {error}")))?;
    grade(arguments)
}

/// Everything that can be refused is read before anybody is graded.
fn grade(arguments: &Arguments) -> Fallible<Exit> {
    let out = &arguments.out;
    let assignment = Assignment::load(&arguments.assignment, arguments.limits.or(Budget::NONE))?;
    check_output(arguments)?;
    let read_sheet = |path: &PathBuf| {
        Worksheet::read(path, arguments.worksheet_column.as_deref(), &assignment.title)
    };
    let worksheet = arguments.worksheet.as_ref().map(read_sheet).transpose()?;
    let class = find_class(arguments, &assignment)?;
    let selection = select(arguments, &assignment, &class)?;
    let overrides = Overrides::read(out)?;
    let staging = Staging::open(out)?;
    let mut earlier = (!selection.is_all()).then(|| report::earlier_results(out)).transpose()?;

    let is_full = worksheet.is_some()
        || arguments.reports.iter().any(|report| report.needs() == Detail::Full);
    let bar = progress_bar(
        class.students.iter().filter(|student| selection.has_student(&student.person)).count(),
    );
    let mut results = batch::grade(
        &assignment,
        class,
        &selection,
        if is_full { Detail::Full } else { Detail::Marks },
        &|| bar.inc(1),
    );
    bar.set_message("writing reports");
    if let Some(earlier) = &mut earlier {
        results.keep_from(earlier);
    }
    let written = overrides.apply(&mut results).and_then(|()| {
        // Exercises that are not graded yet still count towards the sheet's maximum.
        let filled = worksheet.map(|worksheet| worksheet.fill(&results));
        if earlier.is_some() {
            results.drop_ungraded();
        }
        Ok((
            report::write(
                &results,
                &arguments.reports,
                arguments.csv_dialect,
                filled.as_ref(),
                staging,
            )?,
            filled,
        ))
    });
    bar.finish_and_clear();
    warn(&results, arguments);
    let (names, filled) = written?;

    let changes = earlier
        .map(|earlier| summary::changes(&results.changes_since(&earlier)))
        .unwrap_or_default();
    let sheet = filled.as_ref().map(summary::worksheet).unwrap_or_default();
    output::print(&format!(
        "{}{changes}{sheet}\nWrote to {}: {}\n",
        summary::class(&results),
        out.display(),
        names.join(", ")
    ))?;
    // The process is about to end, and freeing row by row would only delay that.
    std::mem::forget(results);
    Ok(Exit::Done)
}

fn check_output(Arguments { out, submissions, worksheet, roster, .. }: &Arguments) -> Fallible<()> {
    let inputs =
        [worksheet, roster].into_iter().flatten().chain([submissions]).map(PathBuf::as_path);
    let error = match report::would_overwrite(out, inputs) {
        Some(input) => Diagnostic::io(
            "write to",
            out,
            format_args!("a report would overwrite {}", input.display()),
        ),
        None if report::is_same_file(out, submissions) => {
            Diagnostic::io("write to", out, "the submissions are only ever read")
        }
        None => return Ok(()),
    };
    Err(error.with_help("pick another folder with `--out`"))
}

fn find_class(arguments: &Arguments, assignment: &Assignment) -> Fallible<Class> {
    let own =
        [&arguments.worksheet, &arguments.roster].into_iter().flatten().chain([&arguments.out]);
    let mut class = Class::find(
        &arguments.submissions,
        arguments.layout,
        assignment,
        &own.map(PathBuf::as_path).collect::<Vec<_>>(),
    )?;
    if let Some(roster) = &arguments.roster {
        class.add_roster(roster)?;
    }
    if class.students.is_empty() {
        let help = "there should be a folder or a file for each student; for one student's own folder, use `nerode test`";
        return Err(Diagnostic::error("no-students", "no student was found")
            .in_file(&arguments.submissions.to_string_lossy())
            .with_help(help));
    }
    Ok(class)
}

fn select(arguments: &Arguments, assignment: &Assignment, class: &Class) -> Fallible<Selection> {
    let people = class.students.iter().map(|student| &student.person);
    if let Some(unknown) =
        arguments.student.iter().find(|id| !people.clone().any(|person| person.answers_to(id)))
    {
        let error = Diagnostic::error("usage", format_args!("there is no student `{unknown}`"));
        return Err(person::advise(error, unknown, people));
    }
    let ids = assignment.exercises.iter().map(|exercise| exercise.id.as_str());
    if let Some(unknown) =
        arguments.exercise.iter().find(|wanted| !ids.clone().any(|id| id == *wanted))
    {
        return Err(Diagnostic::error("usage", format_args!("there is no exercise `{unknown}`"))
            .suggesting(unknown, ids));
    }
    Ok(Selection { students: arguments.student.clone(), exercises: arguments.exercise.clone() })
}

/// It draws nothing unless standard error is a terminal.
fn progress_bar(students: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} students {msg}");
    ProgressBar::new(students as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

fn warn(results: &Results, arguments: &Arguments) {
    let doubts =
        results.outcomes().into_iter().filter_map(|outcome| outcome.doubt_about_reference());
    let mut doubts: Vec<Diagnostic> =
        doubts.map(|doubt| Diagnostic::warning("common-mistake", doubt)).collect();
    let sheet = arguments.out.join(worksheet::FILE_NAME);
    if arguments.worksheet.is_none() && sheet.exists() {
        let warning =
            Diagnostic::warning("worksheet", "this is from an earlier run, and may have old marks");
        doubts.push(
            warning
                .with_help("pass `--worksheet` again before you upload it")
                .in_file(&sheet.to_string_lossy()),
        );
    }
    output::report(results.warnings().iter().chain(&doubts), Locale::En);
}
