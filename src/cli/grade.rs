//! `nerode grade`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::Limits;
use super::{Exit, output, summary};
use crate::base::budget::Budget;
use crate::course::assignment::Assignment;
use crate::course::marks::Selection;
use crate::course::run::{Graded, Options, Run};
use crate::course::submission::Layout;
use crate::judge::Detail;
use crate::messages::{Code, Diagnostic, Fallible, Locale};
use crate::report::worksheet::Worksheet;
use crate::report::{self, Dialect, Material, Report, Staging, Written};
use clap::ValueEnum;
use clap::builder::PossibleValue;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An assignment.toml or its folder; or a folder of reference files, or one
    assignment: PathBuf,
    /// A folder or a file for each student, or a download from Moodle, Canvas, Blackboard, Brightspace or Gradescope
    submissions: PathBuf,
    /// The folder for the reports. An overrides.csv in it holds marks set by hand
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// The reports to write
    #[arg(
        long,
        value_parser = super::values::reports(),
        value_delimiter = ',',
        value_name = "REPORT,...",
        default_value = "csv,json,html,feedback"
    )]
    reports: Vec<&'static Report>,
    /// How the CSV reports are written
    #[arg(long, value_enum, default_value_t, value_name = "DIALECT")]
    csv_dialect: Dialect,
    /// Regrade only this student, and keep the other rows; may be repeated
    #[arg(long, value_name = "ID")]
    student: Vec<String>,
    /// Regrade only this exercise, and keep the other rows; may be repeated
    #[arg(long, value_name = "ID")]
    exercise: Vec<String>,
    /// Another marker's overrides, besides the overrides.csv in the output folder; may be repeated
    #[arg(long, value_name = "FILE")]
    overrides: Vec<PathBuf>,
    /// A past term's submissions, among which to look for similar work too; may be repeated
    #[arg(long, value_name = "DIR")]
    earlier: Vec<PathBuf>,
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
    pool.map_err(|error| {
        Diagnostic::error(Code::Io, format_args!("cannot start threads: {error}"))
    })?;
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
    let run = Run::prepare(&assignment, &arguments.submissions, options(arguments))?;
    if run.students() == 0 {
        let help = "there should be a folder or a file for each student; for one student's own folder, use `nerode test`";
        let error = Diagnostic::error(Code::NoStudents, "no student was found");
        return Err(error.in_file(&arguments.submissions.to_string_lossy()).with_help(help));
    }
    let staging = Staging::open(out)?;

    let bar = progress_bar(run.students());
    let Graded { mut results, changes } = run.grade(&|| bar.inc(1))?;
    bar.set_message("writing reports");
    // Exercises that are not graded yet still count towards the sheet's maximum.
    let filled = worksheet.map(|worksheet| worksheet.fill(&results));
    if changes.is_some() {
        results.drop_ungraded();
    }
    let material = Material {
        results: &results,
        dialect: arguments.csv_dialect,
        worksheet: filled.as_ref(),
        submissions: &arguments.submissions,
        command: &command(arguments),
    };
    let written = report::write(&arguments.reports, &material, staging);
    bar.finish_and_clear();
    output::report(results.warnings(), Locale::En);
    let Written { names, warnings } = written?;
    output::report(
        warnings.iter().chain(filled.iter().flat_map(|sheet| &sheet.warnings)),
        Locale::En,
    );

    let changes = changes.as_deref().map(summary::changes).unwrap_or_default();
    let mut sheet = filled.as_ref().map(summary::worksheet).unwrap_or_default();
    if filled.as_ref().is_some_and(|sheet| sheet.filled > 0)
        && names.iter().any(|name| name == "feedback.zip")
    {
        sheet += "  Upload the filled worksheet first, then feedback.zip: the other way round, Moodle takes it for outdated.\n";
    }
    output::print(&format!(
        "{}{changes}{sheet}\n{}",
        summary::class(&results),
        summary::next_step(&results, out, &names)
    ))?;
    // The process is about to end, and freeing row by row would only delay that.
    std::mem::forget(results);
    Ok(Exit::Done)
}

fn check_output(
    Arguments { out, submissions, worksheet, roster, overrides, .. }: &Arguments,
) -> Fallible<()> {
    let inputs = [worksheet, roster]
        .into_iter()
        .flatten()
        .chain(overrides)
        .chain([submissions])
        .map(PathBuf::as_path);
    let Some(input) = report::would_overwrite(out, inputs) else { return Ok(()) };
    let error = Diagnostic::io(
        "write to",
        out,
        format_args!("a report would overwrite {}", input.display()),
    );
    Err(error.with_help("pick another folder with `--out`"))
}

fn options(arguments: &Arguments) -> Options<'_> {
    let for_reports =
        arguments.reports.iter().map(|report| report.detail).max().unwrap_or_default();
    Options {
        layout: arguments.layout,
        roster: arguments.roster.as_deref(),
        out: Some(&arguments.out),
        own_files: Vec::from_iter(arguments.worksheet.as_deref()),
        overrides: arguments.overrides.iter().map(PathBuf::as_path).collect(),
        earlier: arguments.earlier.iter().map(PathBuf::as_path).collect(),
        selection: Selection {
            students: arguments.student.clone(),
            exercises: arguments.exercise.clone(),
        },
        detail: if arguments.worksheet.is_some() { Detail::Full } else { for_reports },
    }
}

/// The command that grades the whole class again in the same way, without its `--out`.
fn command(arguments: &Arguments) -> String {
    let word = |path: &PathBuf| output::shell_word(&path.to_string_lossy());
    let mut command =
        format!("nerode grade {} {}", word(&arguments.assignment), word(&arguments.submissions));
    let Arguments { roster, worksheet, overrides, earlier, .. } = arguments;
    for (flag, paths) in [
        ("roster", roster.as_slice()),
        ("worksheet", worksheet.as_slice()),
        ("overrides", overrides),
        ("earlier", earlier),
    ] {
        command.extend(paths.iter().map(|path| format!(" --{flag} {}", word(path))));
    }
    let name = |value: Option<PossibleValue>| value.map(|value| value.get_name().to_owned());
    let dialect = Some(arguments.csv_dialect).filter(|&dialect| dialect != Dialect::default());
    let values = [
        ("worksheet-column", arguments.worksheet_column.as_deref().map(output::shell_word)),
        ("layout", name(arguments.layout.and_then(|layout| layout.to_possible_value()))),
        ("csv-dialect", name(dialect.and_then(|dialect| dialect.to_possible_value()))),
    ];
    command.extend(
        values.into_iter().filter_map(|(flag, value)| Some(format!(" --{flag} {}", value?))),
    );
    command + &arguments.limits.flags()
}

/// It draws nothing unless standard error is a terminal.
fn progress_bar(students: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} students {msg}");
    ProgressBar::new(students as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(indicatif::ProgressFinish::AndClear)
}
