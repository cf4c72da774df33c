//! The commands, and the options that several of them share.

use clap::{Args, Parser, Subcommand};

use super::{check, convert, grade, inspect, manual, mark, prepare, run, test};
use crate::api::Options;
use crate::base::budget::Budget;
use crate::judge::ReadingRule;
use crate::syntax::RegexSyntax;
use crate::theory::pushdown::Acceptance;

/// Grades automata, grammars and regular expressions by proof, with a counterexample for each
/// wrong answer.
#[derive(Parser)]
#[command(
    name = "nerode",
    version,
    max_term_width = 100,
    after_help = "Start with `nerode init practical`, then `nerode grade practical practical/submissions`.\n\n\
                  Exit codes: 0 done or passed, 1 not passed or refused, 2 usage, configuration or I/O,\n3 a budget ran out."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Grade a class and write its reports
    Grade(grade::Arguments),
    /// Settle a graded class in the browser; each mark is saved at once
    Mark(mark::Arguments),
    /// Compare an answer with a reference
    Check(check::Arguments),
    /// Grade one student's folder or repository, for CI
    Test(test::Arguments),
    /// Say what a file is, what language it has and what looks wrong in it
    Inspect(inspect::Arguments),
    /// Accept or reject words, with the path or the derivation
    Run(run::Arguments),
    /// Print an equivalent model in another form or format
    Convert(convert::Conversion),
    /// Print the union, reverse and so on of some files
    Combine(convert::Combination),
    /// Write a commented, working assignment to start from
    Init(prepare::Init),
    /// Print a sheet with the statements, for students to fill in
    Sheet(prepare::Sheet),
    /// Write a copy of an assignment that holds no reference, to give to students
    Seal(prepare::Seal),
    /// Write an autograder for another platform
    Package(prepare::Package),
    /// Print the completions for a shell
    Completions(manual::Completions),
    /// Print the man page
    Man,
}

#[derive(Args)]
#[command(next_help_heading = "Budgets")]
pub(super) struct Limits {
    /// Steps of work for each stage on one answer [default: 400000000 in an assignment, else 2000000000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub max_steps: Option<u64>,
    /// Memory for one answer, in MiB [default: 256 in an assignment, else 1024]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..=Budget::MOST_MEMORY))]
    pub max_memory: Option<u64>,
}

impl Limits {
    pub(super) fn or(&self, usual: Budget) -> Budget {
        Budget {
            steps: self.max_steps.unwrap_or(usual.steps),
            memory: self.max_memory.unwrap_or(usual.memory),
        }
    }
}

/// What an exercise would settle, for commands that have no assignment.
#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct Settings {
    /// How to take a file that does not quite say what was meant
    #[arg(long, value_enum, default_value_t, value_name = "HOW")]
    reading: ReadingRule,
    /// The symbols, which may be longer than one character
    #[arg(long, value_delimiter = ',', value_name = "SYMBOL,...", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    alphabet: Option<Vec<String>>,
    /// What `+` means in an expression [default: union, unless the expression has `|`]
    #[arg(long, value_enum, value_name = "SYNTAX")]
    regex_syntax: Option<RegexSyntax>,
    /// How a pushdown automaton accepts [default: as its file says, or else final-state]
    #[arg(long, value_enum, value_name = "HOW")]
    acceptance: Option<Acceptance>,
    #[command(flatten)]
    limits: Limits,
}

impl Settings {
    pub(super) fn options(&self) -> Options {
        Options {
            reading: self.reading,
            alphabet: self.alphabet.clone(),
            regex_syntax: self.regex_syntax,
            acceptance: self.acceptance,
            max_steps: self.limits.max_steps,
            max_memory: self.limits.max_memory,
            ..Options::default()
        }
    }
}
