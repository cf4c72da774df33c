//! `nerode check`

use std::path::PathBuf;

use serde::Serialize;

use super::arguments::Settings;
use super::{Exit, output};
use crate::base::strings::sentence;
use crate::base::symbol::Counterexample;
use crate::judge::feedback::{Depth, Explainer, Explanation, Feedback};
use crate::judge::{Candidate, Compare, Criteria, Effort, Judge, Judgement, Reference, Verdict};
use crate::messages::{Diagnostic, Fallible, Locale};
use crate::syntax;
use crate::theory::equivalence::CheckLengths;
use crate::theory::grammar::word_set::MAX_CHECK_LENGTH;
use crate::theory::requirement::Form;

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
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=MAX_CHECK_LENGTH as i64))]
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
    message: String,
    #[serde(flatten)]
    explained: Option<Explained>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct Explained {
    explanation: Option<Explanation>,
    repair: Option<String>,
    repair_edits: Option<usize>,
}

pub(super) fn run(arguments: &Arguments) -> Fallible<Exit> {
    let locale = arguments.language;
    let (judgement, feedback) = match judge(arguments) {
        Err(error) if arguments.json => {
            output::print_json(&Json {
                message: error.to_string(),
                diagnostics: vec![error.clone()],
                ..Json::default()
            })?;
            return Err(error);
        }
        outcome => outcome.map_err(|error| error.in_locale(locale))?,
    };
    let (verdict, summary) = (judgement.verdict, judgement.summary());
    if arguments.json {
        let repair = feedback.as_ref().and_then(|feedback| feedback.repair.as_ref());
        output::print_json(&Json {
            verdict: Some(verdict),
            counterexample: judgement.counterexample.as_ref(),
            checked_length: judgement.checked_length,
            proof: judgement.proof.as_deref(),
            review: judgement.needs_review(),
            message: summary.get(locale).to_owned(),
            explained: arguments.explain.then(|| Explained {
                explanation: feedback.as_ref().map(Feedback::explanation),
                repair: repair.map(|repair| repair.describe().get(locale).to_owned()),
                repair_edits: repair.map(|repair| repair.edits.len()),
            }),
            diagnostics: judgement
                .diagnostics
                .iter()
                .map(|diagnostic| diagnostic.in_locale(locale))
                .collect(),
        })?;
    } else {
        output::report(&judgement.diagnostics, locale);
        let (style, label) = (verdict.style(), verdict.label());
        let name = if locale == Locale::En { verdict.name() } else { label.get(locale) };
        let more = feedback.iter().flat_map(Feedback::in_full);
        let more: String = more.map(|text| format!("  {}\n", sentence(text.get(locale)))).collect();
        output::print(&format!("{style}{name}{style:#}: {}\n{more}", summary.get(locale)))?;
    }
    Ok(Exit::for_verdicts([verdict]))
}

fn judge(arguments: &Arguments) -> Fallible<(Judgement, Option<Feedback>)> {
    let mut criteria = Criteria {
        compare: arguments.compare,
        require: arguments.require.clone(),
        max_states: arguments.max_states,
        lengths: CheckLengths::new(arguments.check_length.map(usize::from), None),
        ..arguments.settings.criteria()
    };
    arguments.inputs.iter().try_for_each(|inputs| criteria.restrict_to(inputs))?;
    let read = |path: &PathBuf, read: fn(Vec<u8>, &str, &Criteria, Effort) -> Candidate| {
        Fallible::Ok(read(
            syntax::load(path)?,
            &path.to_string_lossy(),
            &criteria,
            Effort::VerdictOnly,
        ))
    };
    let (reference, answer) = rayon::join(
        || read(&arguments.reference, Candidate::read_reference),
        || read(&arguments.answer, Candidate::read),
    );
    let (reference, mut diagnostics) = reference?.into_parts()?;
    let judge = Judge::new(Reference::Open(reference.into()), criteria);
    let (mut judgement, answer) = judge.judge_file(answer?);
    let feedback = match &answer {
        Some(answer) if arguments.explain => {
            Explainer::default().explain(&judge, answer, &judgement, None, Depth::Hints)
        }
        _ => None,
    };
    diagnostics.append(&mut judgement.diagnostics);
    Ok((Judgement { diagnostics, ..judgement }, feedback))
}
