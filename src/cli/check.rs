//! `nerode check`

use std::path::PathBuf;

use serde::Serialize;

use super::arguments::Settings;
use super::{Exit, output};
use crate::{Compare, Counterexample, Diagnostic, Explanation, Form, Locale, Options, Verdict};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The model answer, in any supported format
    reference: PathBuf,
    /// The answer to check
    answer: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Forms that the answer must have, such as dfa, right-linear or cnf
    #[arg(long, value_delimiter = ',', value_name = "FORM,...")]
    require: Vec<Form>,
    /// The most states, or nonterminals, that the answer may have
    #[arg(long, value_name = "N")]
    max_states: Option<usize>,
    /// What to compare of two Turing machines
    #[arg(long, value_enum, default_value_t, value_name = "WHAT")]
    compare: Compare,
    /// An expression for the words that count [default: all]
    #[arg(long, value_name = "EXPRESSION")]
    inputs: Option<String>,
    /// For a wrong answer, show missing and extra words, the path, and a proved repair
    #[arg(long)]
    explain: bool,
    /// Compare context-free languages and Turing machines on all words up to this length
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=Options::LONGEST_CHECK_LENGTH as i64))]
    check_length: Option<u16>,
    /// The language of the messages
    #[arg(long, value_enum, default_value_t)]
    language: Locale,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Default, Serialize)]
struct Json<'a> {
    /// Null if the reference is refused.
    verdict: Option<Verdict>,
    counterexample: Option<&'a Counterexample>,
    checked_length: Option<usize>,
    proof: Option<&'a [&'static str]>,
    review: bool,
    message: &'a str,
    #[serde(flatten)]
    explained: Option<Explained<'a>>,
    diagnostics: &'a [Diagnostic],
}

#[derive(Serialize)]
struct Explained<'a> {
    explanation: Option<&'a Explanation>,
    repair: Option<&'a str>,
    repair_edits: Option<usize>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Exit, Diagnostic> {
    let options = Options {
        require: arguments.require.clone(),
        max_states: arguments.max_states,
        compare: arguments.compare,
        inputs: arguments.inputs.clone(),
        check_length: arguments.check_length.map(usize::from),
        explain: arguments.explain,
        language: arguments.language,
        ..arguments.settings.options()
    };
    let found = match crate::check(&arguments.reference, &arguments.answer, &options) {
        Err(error) if arguments.json => {
            let message = &error.to_string();
            let diagnostics = std::slice::from_ref(&error);
            output::print_json(&Json { message, diagnostics, ..Json::default() })?;
            return Err(error);
        }
        outcome => outcome?,
    };
    if arguments.json {
        output::print_json(&Json {
            verdict: Some(found.verdict),
            counterexample: found.counterexample.as_ref(),
            checked_length: found.checked_length,
            proof: found.proof.as_deref(),
            review: found.needs_review,
            message: &found.message,
            explained: arguments.explain.then(|| Explained {
                explanation: found.explanation.as_ref(),
                repair: found.repair.as_ref().map(|repair| repair.description.as_str()),
                repair_edits: found.repair.as_ref().map(|repair| repair.edits),
            }),
            diagnostics: &found.diagnostics,
        })?;
    } else {
        output::report(&found.diagnostics, options.language);
        let verdict = output::verdict(found.verdict, options.language);
        let advice: String =
            found.advice.iter().map(|sentence| format!("  {sentence}\n")).collect();
        output::print(&format!("{verdict}: {}\n{advice}", found.message))?;
    }
    Ok(Exit::for_verdicts([found.verdict]))
}
