//! The commands that write an assignment: `init`, `sheet`, `seal` and `package`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{Exit, output};
use crate::base::budget::Budget;
use crate::course::assignment::{Assignment, FILE_NAME};
use crate::messages::{Code, Diagnostic, Fallible, Locale};
use crate::report::package::{self, Linking};
use crate::report::{Staging, is_same_file};
use crate::syntax::sheet::Markup;

#[derive(clap::Args)]
pub(super) struct Init {
    /// The folder to write it in
    dir: PathBuf,
}

#[derive(clap::Args)]
pub(super) struct Sheet {
    /// An assignment.toml or its folder, sealed or not; or a folder of references, or one
    assignment: PathBuf,
    /// What to write it in
    #[arg(long, value_enum, default_value = "markdown")]
    format: SheetFormat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SheetFormat {
    Markdown,
    Latex,
    Text,
}

#[derive(clap::Args)]
pub(super) struct Seal {
    /// An assignment.toml or its folder; or a folder of references, or one
    assignment: PathBuf,
    /// The folder for the sealed assignment.toml
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Platform {
    Gradescope,
}

#[derive(clap::Args)]
pub(super) struct Package {
    #[arg(value_enum)]
    platform: Platform,
    /// An assignment.toml or its folder, sealed or not; or a folder of references, or one
    assignment: PathBuf,
    /// The zip to write
    #[arg(long, value_name = "FILE", default_value = "autograder.zip")]
    out: PathBuf,
    /// A statically linked nerode for x86-64 Linux [default: this program]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

pub(super) fn init(Init { dir }: &Init) -> Fallible<Exit> {
    macro_rules! templates {
        ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/init/", $name)))),*] };
    }
    let files = templates!(
        "assignment.toml",
        "ex1.fa",
        "submissions/student-01/ex1.gra",
        "submissions/student-01/ex2.fa",
        "submissions/student-02/ex1.gra"
    );
    let files = files.map(|(name, content)| (dir.join(name), content));
    if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(
            Diagnostic::io("write", taken, "it exists already").with_help("pick a new folder")
        );
    }
    for (path, content) in &files {
        let written = fs::create_dir_all(path.parent().unwrap_or(dir))
            .and_then(|()| fs::write(path, content));
        written.map_err(|error| Diagnostic::io("write", path, error))?;
    }
    let quoted = |path: &Path| output::shell_word(&path.to_string_lossy());
    let (config, command) =
        (dir.join(FILE_NAME), [dir, &dir.join("submissions")].map(|path| quoted(path)).join(" "));
    output::print(&format!(
        "Wrote {}, a reference and two sample submissions. Try:\n\n  nerode grade {command}\n",
        config.display()
    ))?;
    Ok(Exit::Done)
}

fn load(path: &Path) -> Fallible<Assignment> {
    Assignment::load(path, Budget::NONE)
        .inspect(|assignment| output::report(&assignment.warnings, Locale::En))
}

pub(super) fn sheet(Sheet { assignment, format }: &Sheet) -> Fallible<Exit> {
    let markup = match format {
        SheetFormat::Markdown => Markup::Markdown,
        SheetFormat::Latex => Markup::Latex,
        SheetFormat::Text => Markup::Text,
    };
    output::print(&load(assignment)?.blank_sheet(markup)).map(|()| Exit::Done)
}

pub(super) fn seal(Seal { assignment, out }: &Seal) -> Fallible<Exit> {
    let (assignment, target) = (load(assignment)?, out.join(FILE_NAME));
    let is_open = |text: String| !text.contains("[exercise.sealed]");
    if is_same_file(out, &assignment.path)
        || is_same_file(&target, &assignment.path)
        || fs::read_to_string(&target).is_ok_and(is_open)
    {
        return Err(Diagnostic::io("write", &target, "that would replace an open assignment")
            .with_help("pick another folder with `--out`"));
    }
    let (text, warnings) = assignment.sealed()?;
    output::report(&warnings, Locale::En);
    let staging = Staging::open(out)?;
    staging.add(FILE_NAME, |file| file.write_all(text.as_bytes()))?;
    staging.commit()?;
    output::print(&format!("Wrote {}\n", target.display())).map(|()| Exit::Done)
}

pub(super) fn package(
    Package { platform: Platform::Gradescope, assignment, out, binary }: &Package,
) -> Fallible<Exit> {
    const HOW: &str = "pass `--binary` the Linux binary of a release, or one built on Linux with `RUSTFLAGS='-C target-feature=+crt-static' \
                       cargo build --release --target x86_64-unknown-linux-gnu`";
    let files = load(assignment)?.bundle()?;
    let binary = binary
        .clone()
        .map_or_else(std::env::current_exe, Ok)
        .map_err(|error| Diagnostic::error(Code::Io, error))?;
    let program = fs::read(&binary).map_err(|error| Diagnostic::io("read", &binary, error))?;
    match package::linking(&program) {
        Linking::Static => {}
        Linking::Dynamic => {
            let warning = Diagnostic::warning(
                Code::Binary,
                "this binary is not statically linked, and may not start on Gradescope",
            );
            output::report([&warning.with_help(HOW)], Locale::En);
        }
        Linking::Foreign => {
            return Err(Diagnostic::error(
                Code::Binary,
                "Gradescope needs a static binary for x86-64 Linux",
            )
            .with_help(HOW));
        }
    }
    let out = if out.is_dir() { out.join("autograder.zip") } else { out.clone() };
    let staging = Staging::open(
        out.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new(".")),
    )?;
    staging.add(&out.file_name().unwrap_or_default().to_string_lossy(), |file| {
        package::write_gradescope(&files, &program, file)
    })?;
    staging.commit()?;
    output::print(&format!("Wrote {}\n", out.display())).map(|()| Exit::Done)
}
