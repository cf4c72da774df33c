//! `nerode run`

use std::path::{Path, PathBuf};

use super::arguments::Settings;
use super::{Exit, output};
use crate::base::strings::printable;
use crate::judge::{Criteria, Verdict, error_of, limit_reached};
use crate::messages::{Fallible, Locale};
use crate::syntax::{self, Failure};
use crate::theory::model::Model;
use crate::theory::trace::{Style, trace};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An automaton, a grammar or an expression, in any supported format
    file: PathBuf,
    /// Words to try. Write "" or ε for the empty word, and blanks between symbols if need be
    #[arg(required = true, value_name = "WORD")]
    words: Vec<String>,
    /// Show a grammar's rightmost derivation, not the leftmost
    #[arg(long, conflicts_with = "tree")]
    rightmost: bool,
    /// Show a grammar's parse tree
    #[arg(long)]
    tree: bool,
    #[command(flatten)]
    settings: Settings,
}

/// Reads a file and reports on it. Without a model, there is the exit code.
pub(super) fn load(path: &Path, criteria: &Criteria) -> Fallible<Result<Model, Exit>> {
    let name = path.to_string_lossy();
    let reading = criteria.read_alone(&syntax::load(path)?, &name);
    output::report(&reading.warnings, Locale::En);
    Ok(reading.model.map_err(|failure| {
        let exit =
            if matches!(failure, Failure::Exhausted(_)) { Exit::OverBudget } else { Exit::Refused };
        output::report([&error_of(failure, &name)], Locale::En);
        exit
    }))
}

pub(super) fn run(arguments: &Arguments) -> Fallible<Exit> {
    let criteria = arguments.settings.criteria();
    let model = match load(&arguments.file, &criteria)? {
        Ok(model) => model,
        Err(exit) => return Ok(exit),
    };
    let style = match (arguments.tree, arguments.rightmost) {
        (true, _) => Style::Tree,
        (_, true) => Style::Rightmost,
        _ => Style::Leftmost,
    };
    let mut exit = Exit::Done;
    for typed in &arguments.words {
        let word = model.alphabet().read_word(typed);
        let (accepted, mut lines) = match trace(&model, &word, style, criteria.budget) {
            Ok(trace) => {
                let steps = if matches!(model, Model::Automaton(_)) {
                    vec![trace.steps.join(" ")]
                } else {
                    trace.steps
                };
                (
                    Ok(trace.accepted),
                    [steps, Vec::from_iter(trace.failure.map(|failure| failure.to_string()))]
                        .concat(),
                )
            }
            // A derivation can be far larger than the proof that there is one.
            Err(spent) => (
                model.accepts(&word, criteria.budget),
                vec![format!("the steps are not shown: {}", limit_reached(spent))],
            ),
        };
        let (outcome, colour) = match accepted {
            Ok(true) => ("accepted", Verdict::Correct.style()),
            Ok(false) => ("rejected", Verdict::Wrong.style()),
            Err(spent) => {
                (exit, lines) = (Exit::OverBudget, vec![limit_reached(spent).to_string()]);
                ("undecided", Verdict::Undecided.style())
            }
        };
        let lines: String = lines.iter().map(|line| format!("  {}\n", printable(line))).collect();
        output::print(&format!(
            "{}: {colour}{outcome}{colour:#}\n{lines}",
            printable(&word.to_string())
        ))?;
    }
    Ok(exit)
}
