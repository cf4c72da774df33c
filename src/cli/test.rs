//! `nerode test`

use std::fs::OpenOptions;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::arguments::Limits;
use super::{Exit, output};
use crate::base::budget::Budget;
use crate::course::assignment::Assignment;
use crate::course::marks::Results;
use crate::course::run::Run;
use crate::messages::{Code, Diagnostic, Fallible, Locale};
use crate::report::ci::{self, Format};
use crate::report::for_student::ForStudent;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An assignment.toml or its folder, sealed or not; or a folder of references, or one
    assignment: PathBuf,
    /// The student's folder, repository or archive
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// What to print
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn run(arguments: &Arguments) -> Fallible<Exit> {
    let assignment = Assignment::load(&arguments.assignment, arguments.limits.or(Budget::NONE))?;
    // A warning about a reference would quote it, and students read this log.
    let count = Diagnostic::warning(
        Code::Reference,
        "a reference draws warnings, which `nerode grade` shows",
    );
    output::report((!assignment.warnings.is_empty()).then_some(&count), Locale::En);
    let mut results = Run::for_one(&assignment, &arguments.dir)?.grade(&|| ())?.state.results;
    if matches!(arguments.format, Format::Github | Format::Gitlab | Format::Junit) {
        relate_to_checkout(&mut results, &arguments.dir);
    }
    let Some(grade) = results.grades().next() else { return Ok(Exit::Done) };
    let view = ForStudent::new(&results, &grade);
    output::print(&ci::render(&view, arguments.format))?;
    if let Some(path) = std::env::var_os("GITHUB_STEP_SUMMARY")
        .filter(|path| arguments.format == Format::Github && !path.is_empty())
    {
        let file = OpenOptions::new().create(true).append(true).open(&path);
        let written =
            file.and_then(|mut file| file.write_all(ci::github::summary(&view).as_bytes()));
        written.map_err(|error| Diagnostic::io("write", Path::new(&path), error))?;
    }
    // What is marked by hand can never pass here, and must not fail the build.
    let judged = results.rows().iter().filter(|row| !row.is_manual());
    Ok(Exit::for_verdicts(judged.map(|row| row.verdict())))
}

/// CI systems want paths from the top of the checkout, which is where they run commands.
fn relate_to_checkout(results: &mut Results, dir: &Path) {
    let inside = || {
        Some(
            dir.canonicalize()
                .ok()?
                .strip_prefix(Path::new(".").canonicalize().ok()?)
                .ok()?
                .to_owned(),
        )
    };
    let folder = inside().filter(|folder| folder.is_dir()).unwrap_or_default();
    let prefix: String = folder.iter().map(|part| format!("{}/", part.to_string_lossy())).collect();
    for file in results.rows.iter_mut().flat_map(|row| &mut row.outcome.file) {
        file.insert_str(0, &prefix);
    }
}
