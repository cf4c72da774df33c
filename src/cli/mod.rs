//! The command line: arguments in, text and an exit code out. Nothing else in the crate prints.

mod arguments;
mod check;
mod convert;
mod grade;
mod inspect;
mod manual;
mod mark;
mod outline;
mod output;
mod prepare;
mod proofread;
mod run;
mod summary;
mod test;
mod values;

use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use crate::judge::Verdict;
use crate::messages::Locale;

/// The exit codes, which scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Done = 0,
    /// An answer does not pass, or a file is refused.
    Refused = 1,
    /// The instructor's side failed: usage, configuration, a reference, or I/O.
    Failed = 2,
    OverBudget = 3,
}

impl Exit {
    fn for_verdicts(verdicts: impl IntoIterator<Item = Verdict>) -> Self {
        verdicts.into_iter().fold(Self::Done, |so_far, verdict| match verdict {
            _ if verdict.passes() || so_far == Self::Refused => so_far,
            Verdict::Undecided => Self::OverBudget,
            _ => Self::Refused,
        })
    }
}

/// Runs the `nerode` command on the arguments of this process. It is public only for the binary.
pub fn run_command_line() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Grade(arguments) => grade::run(&arguments),
        Command::Mark(arguments) => mark::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Test(arguments) => test::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Run(arguments) => run::run(&arguments),
        Command::Convert(arguments) => convert::convert(&arguments),
        Command::Combine(arguments) => convert::combine(&arguments),
        Command::Init(arguments) => prepare::init(&arguments),
        Command::Sheet(arguments) => prepare::sheet(&arguments),
        Command::Seal(arguments) => prepare::seal(&arguments),
        Command::Package(arguments) => prepare::package(&arguments),
        Command::Completions(arguments) => manual::completions(&arguments),
        Command::Man => manual::man(),
    };
    let exit = outcome.unwrap_or_else(|error| {
        output::report([&error], Locale::En);
        Exit::Failed
    });
    ExitCode::from(exit as u8)
}
