//! `nerode inspect`

use std::path::PathBuf;

use super::arguments::Settings;
use super::outline::Contents;
use super::{Exit, output};
use crate::base::strings::{counted, has_ending, printable};
use crate::course::submission::read_sheet;
use crate::judge::inspect::{Inspection, Outcome, inspect};
use crate::messages::{Fallible, Locale, Phrase};
use crate::syntax::{self, ReadOptions, Reading, has_model_extension};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An automaton, a grammar or an expression, in any supported format; a sheet, to see its parts; or an assignment, to proofread it
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn run(arguments: &Arguments) -> Fallible<Exit> {
    if arguments.file.is_dir() || has_ending(&arguments.file.to_string_lossy(), ".toml") {
        return super::proofread::run(&arguments.file, arguments.json);
    }
    let criteria = arguments.settings.options().criteria()?;
    let name = arguments.file.to_string_lossy();
    let bytes = match syntax::load(&arguments.file) {
        Ok(bytes) => bytes,
        Err(error) if arguments.json => {
            output::print_json(&Inspection {
                diagnostics: vec![error.clone()],
                ..Inspection::default()
            })?;
            return Err(error);
        }
        Err(error) => return Err(error),
    };
    let reading = criteria.read_alone(&bytes, &name);
    if let Some(contents) = as_sheet(bytes, &name, &reading, &criteria.read_options()) {
        return contents.print(arguments.json);
    }
    let found = inspect(reading, &name, criteria.budget);
    if arguments.json {
        output::print_json(&found)?;
    } else {
        output::report(&found.diagnostics, Locale::En);
        output::print(&describe(&found).unwrap_or_default())?;
    }
    Ok(match found.outcome {
        Outcome::Done => Exit::Done,
        Outcome::Refused => Exit::Refused,
        Outcome::OverBudget => Exit::OverBudget,
    })
}

/// `None` if the `reading` of the file as one model stands. A model's rules may be numbered, and a
/// drawing may stand alone in a document.
fn as_sheet(
    bytes: Vec<u8>,
    name: &str,
    reading: &Reading,
    options: &ReadOptions,
) -> Option<Contents> {
    if has_model_extension(name) {
        return None;
    }
    let is_model = reading.model.is_ok();
    let sheet = read_sheet(&bytes, name).filter(|sheet| sheet.has_markup || !is_model)?;
    Contents::of(&sheet, options).filter(|contents| contents.answered() > usize::from(is_model))
}

/// `None` if there is no model.
fn describe(found: &Inspection) -> Option<String> {
    let spaced = |items: Vec<String>| Some(items.join(" ")).filter(|text| !text.is_empty());
    let size = if found.size.is_empty() { String::new() } else { format!(" ({})", found.size) };
    let symbols = found
        .alphabet
        .iter()
        .map(|name| if name.trim().is_empty() { format!("'{name}'") } else { name.clone() });
    let first_word = found.first_word.as_ref().map(|word| word.phrased(Locale::En).into_owned());
    let lines = [
        ("format", found.format.map(String::from)),
        ("kind", Some(format!("{}{size}", found.kind?))),
        ("Chomsky type", found.chomsky_type.map(|kind| kind.to_string())),
        ("alphabet", spaced(symbols.collect())),
        ("forms", spaced(found.forms.iter().map(ToString::to_string).collect())),
        (
            "ambiguity",
            found.unambiguous_up_to.map(|length| format!("none in words up to length {length}")),
        ),
        ("minimal DFA", found.minimal_states.map(|states| counted(states, "state"))),
        (
            "words of length 0 to 6",
            found
                .word_counts
                .as_ref()
                .and_then(|counts| spaced(counts.iter().map(u128::to_string).collect())),
        ),
        (
            "first word",
            if found.is_empty {
                Some("none: the language is empty".to_owned())
            } else {
                first_word
            },
        ),
    ];
    let lines = lines
        .into_iter()
        .chain(found.useless.iter().map(|useless| ("useless", Some(useless.why.to_string()))));
    Some(
        lines
            .filter_map(|(label, value)| Some(format!("{label:<24}{}\n", printable(&value?))))
            .collect(),
    )
}
