//! `nerode run`

use std::path::{Path, PathBuf};

use super::arguments::Settings;
use super::{Exit, output};
use crate::base::strings::printable;
use crate::base::symbol::Word;
use crate::judge::{Criteria, Verdict, error_of, limit_reached};
use crate::messages::{Diagnostic, Fallible, Locale};
use crate::syntax::{self, Failure};
use crate::theory::model::Model;
use crate::theory::trace::{Style, trace};
use crate::theory::turing::{Outcome, Run};
use serde::{Serialize, Serializer};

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
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    settings: Settings,
}

fn exit_for(failure: &Failure) -> Exit {
    if matches!(failure, Failure::Exhausted(_)) { Exit::OverBudget } else { Exit::Refused }
}

/// Reads a file and reports on it. Without a model, there is the exit code.
pub(super) fn load(path: &Path, criteria: &Criteria) -> Fallible<Result<Model, Exit>> {
    let name = path.to_string_lossy();
    let reading = criteria.read_alone(&syntax::load(path)?, &name);
    output::report(&reading.warnings, Locale::En);
    Ok(reading.model.map_err(|failure| {
        let exit = exit_for(&failure);
        output::report([&error_of(failure, &name)], Locale::En);
        exit
    }))
}

#[derive(Default, Serialize)]
struct Json {
    runs: Vec<Shown>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct Shown {
    word: Word,
    #[serde(serialize_with = "outcome_name")]
    outcome: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<Word>,
    /// The path, the derivation or the configurations, and where it fails.
    steps: Vec<String>,
}

pub(super) fn run(arguments: &Arguments) -> Fallible<Exit> {
    let criteria = arguments.settings.options().criteria()?;
    let name = arguments.file.to_string_lossy();
    let bytes = syntax::load(&arguments.file);
    if let (Err(error), true) = (&bytes, arguments.json) {
        output::print_json(&Json { diagnostics: vec![error.clone()], ..Json::default() })?;
    }
    let reading = criteria.read_alone(&bytes?, &name);
    let mut json = Json { runs: Vec::new(), diagnostics: reading.warnings };
    let exit = match reading.model {
        Ok(model) => {
            json.runs.extend(arguments.words.iter().map(|typed| {
                show(&model, model.alphabet().read_word(typed), arguments, &criteria)
            }));
            if json.runs.iter().any(|run| run.outcome == Outcome::Unfinished) {
                Exit::OverBudget
            } else {
                Exit::Done
            }
        }
        Err(failure) => {
            let exit = exit_for(&failure);
            json.diagnostics.push(error_of(failure, &name));
            exit
        }
    };
    if arguments.json {
        output::print_json(&json)?;
    } else {
        output::report(&json.diagnostics, Locale::En);
        output::print(&json.runs.iter().map(describe).collect::<String>())?;
    }
    Ok(exit)
}

fn show(model: &Model, word: Word, arguments: &Arguments, criteria: &Criteria) -> Shown {
    let style = match (arguments.tree, arguments.rightmost) {
        (true, _) => Style::Tree,
        (_, true) => Style::Rightmost,
        _ => Style::Leftmost,
    };
    let traced = trace(model, &word, style, criteria.budget);
    let run = match &traced {
        Ok(trace) if !model.is_machine() => Ok(Run {
            outcome: if trace.accepted { Outcome::Accept } else { Outcome::Reject },
            output: None,
        }),
        // A derivation can be far larger than the proof that there is one.
        _ => model.run(&word, criteria.budget),
    };
    let is_one_line = match model {
        Model::Automaton(_) | Model::Transducer(_) => true,
        Model::Grammar(_) | Model::Regex(_) | Model::Pushdown(_) | Model::Turing(_) => false,
    };
    let steps = match (traced, &run) {
        (Ok(trace), _) => {
            let steps = if is_one_line { vec![trace.steps.join(" ")] } else { trace.steps };
            steps.into_iter().chain(trace.failure.map(|failure| failure.to_string())).collect()
        }
        (Err(spent), Ok(_)) => vec![format!("the steps are not shown: {}", limit_reached(spent))],
        (Err(_), Err(spent)) => vec![limit_reached(*spent).to_string()],
    };
    let Run { outcome, output } = run.unwrap_or(Run { outcome: Outcome::Unfinished, output: None });
    Shown { word, outcome, output, steps }
}

fn outcome_name<S: Serializer>(outcome: &Outcome, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(match outcome {
        Outcome::Accept => "accept",
        Outcome::Reject => "reject",
        Outcome::Loops => "loops",
        Outcome::Unfinished => "undecided",
    })
}

fn describe(Shown { word, outcome, output, steps }: &Shown) -> String {
    let (words, verdict) = match outcome {
        Outcome::Accept => ("accepted", Verdict::Correct),
        Outcome::Reject => ("rejected", Verdict::Wrong),
        Outcome::Loops => ("runs for ever", Verdict::Wrong),
        Outcome::Unfinished => ("undecided", Verdict::Undecided),
    };
    let output =
        output.as_ref().map(|output| format!(", with the output {output}")).unwrap_or_default();
    let (colour, steps): (_, String) =
        (verdict.style(), steps.iter().map(|line| format!("  {}\n", printable(line))).collect());
    format!(
        "{}: {colour}{words}{colour:#}{}\n{steps}",
        printable(&word.to_string()),
        printable(&output)
    )
}
