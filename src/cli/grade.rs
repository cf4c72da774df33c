//! `nerode grade`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::Limits;
use super::{Exit, output, summary};
use crate::course::record::inputs::{Inputs, Source};
use crate::course::record::merge::Selection;
use crate::course::submission::Layout;
use crate::judge::Detail;
use crate::messages::{Code, Diagnostic, Fallible};
use crate::report::publish::{Progress, Request, publish};
use crate::report::{Dialect, Report};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An assignment.toml or its folder; or a folder of reference files, or one [default: repeat the run in --out]
    assignment: Option<PathBuf>,
    /// A folder or a file for each student, or a download from Moodle, Canvas, Blackboard, Brightspace or Gradescope.
    /// Of several, a later one's answer replaces an earlier one's
    submissions: Vec<PathBuf>,
    /// The folder for the reports, which remembers what it was made from. An overrides.csv in it holds marks set by hand
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// Forget all that the folder remembers of its inputs, but for what is named now
    #[arg(long)]
    fresh: bool,
    /// The reports to write [default: csv,json,html,feedback]
    #[arg(long, value_parser = super::values::reports(), value_delimiter = ',', value_name = "REPORT,...")]
    reports: Vec<&'static Report>,
    /// How the CSV reports are written [default: excel]
    #[arg(long, value_enum, value_name = "DIALECT")]
    csv_dialect: Option<Dialect>,
    /// Regrade only this student, or add their late work, and keep the other rows; may be repeated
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
    /// How the first submissions that are named are arranged [default: detected]
    #[arg(long, value_enum, requires = "submissions", help_heading = "Platforms")]
    layout: Option<Layout>,
    /// A list of the class, to add those who handed in nothing
    #[arg(long, value_name = "FILE", help_heading = "Platforms")]
    roster: Option<PathBuf>,
    /// A Moodle grading worksheet or a Canvas gradebook, from which upload.csv is made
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

    let request = request(arguments);
    let bar = Bar::new();
    let published = publish(&request, &bar);
    bar.0.finish_and_clear();
    let published = published?;
    summary::warn(&published.results);
    output::print(&summary::of(&published, &request))?;
    // The process is about to end, and freeing row by row would only delay that.
    std::mem::forget(published);
    Ok(Exit::Done)
}

fn request(arguments: &Arguments) -> Request<'_> {
    let source = |path: &PathBuf| Source {
        path: path.clone(),
        layout: None,
        only: arguments.student.clone(),
    };
    let mut sources: Vec<Source> = arguments.submissions.iter().map(source).collect();
    if let Some(first) = sources.first_mut() {
        first.layout = arguments.layout;
    }
    let named = Inputs {
        assignment: arguments.assignment.clone().unwrap_or_default(),
        sources,
        roster: arguments.roster.clone(),
        worksheet: arguments.worksheet.clone(),
        worksheet_column: arguments.worksheet_column.clone(),
        overrides: arguments.overrides.clone(),
        earlier: arguments.earlier.clone(),
        max_steps: arguments.limits.max_steps,
        max_memory: arguments.limits.max_memory,
        reports: arguments.reports.iter().map(|report| report.name.to_owned()).collect(),
        csv_dialect: arguments.csv_dialect.map(|dialect| dialect.name().to_owned()),
    };
    let selection =
        Selection { students: arguments.student.clone(), exercises: arguments.exercise.clone() };
    Request {
        out: &arguments.out,
        named,
        selection,
        is_fresh: arguments.fresh,
        least_detail: Detail::Marks,
    }
}

/// It draws nothing unless standard error is a terminal.
pub(super) struct Bar(pub ProgressBar);

impl Bar {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:40} {pos}/{len} students {msg}");
        Self(
            ProgressBar::no_length()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
        )
    }
}

impl Progress for Bar {
    fn waiting(&self) {
        output::say("Waiting for another run that is writing to this folder.");
    }

    fn grading(&self, students: usize) {
        self.0.set_length(students as u64);
    }

    fn student_done(&self) {
        self.0.inc(1);
    }

    fn writing(&self) {
        self.0.set_message("writing reports");
    }
}
