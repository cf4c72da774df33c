//! `nerode inspect ASSIGNMENT`

use std::path::Path;

use serde::Serialize;

use super::{Exit, output};
use crate::base::budget::Budget;
use crate::base::rounded;
use crate::base::strings::{counted, printable};
use crate::base::symbol::Word;
use crate::course::assignment::Assignment;
use crate::course::assignment::proofread::Proof;
use crate::messages::{Diagnostic, Fallible, Locale, Text};

#[derive(Default, Serialize)]
struct Json<'a> {
    title: &'a str,
    exercises: Vec<Proof<'a>>,
    diagnostics: Vec<Diagnostic>,
}

pub(super) fn run(path: &Path, is_json: bool) -> Fallible<Exit> {
    let assignment = match Assignment::load(path, Budget::NONE) {
        Err(error) if is_json => {
            output::print_json(&Json { diagnostics: vec![error.clone()], ..Json::default() })?;
            return Err(error);
        }
        outcome => outcome?,
    };
    let exercises: Vec<Proof<'_>> = assignment.exercises.iter().map(Proof::of).collect();
    let diagnostics: Vec<Diagnostic> = assignment
        .warnings
        .iter()
        .cloned()
        .chain(exercises.iter().filter_map(Proof::warning))
        .collect();
    if is_json {
        output::print_json(&Json { title: &assignment.title, exercises, diagnostics })?;
    } else {
        let (count, total) = (counted(exercises.len(), "exercise"), points(assignment.max_score()));
        let described: String = exercises.iter().map(describe).collect();
        output::print(&format!("{}: {count}, {total}\n{described}", printable(&assignment.title)))?;
        output::report(&diagnostics, Locale::En);
    }
    Ok(Exit::Done)
}

fn points(points: f64) -> String {
    format!("{} point{}", rounded(points), if points == 1.0 { "" } else { "s" })
}

fn describe(proof: &Proof<'_>) -> String {
    let words = |words: &[Word]| (!words.is_empty()).then(|| Text::join(words, " ").to_string());
    let forms: Vec<&str> = proof.require.iter().map(|form| form.name()).collect();
    let lines = [
        (
            "statement",
            proof.statement.map(|text| text.split_whitespace().collect::<Vec<_>>().join(" ")),
        ),
        ("marked", proof.manual.then(|| "by hand".to_owned())),
        ("requires", (!forms.is_empty()).then(|| forms.join(", "))),
        ("minimal DFA", proof.minimal_states.map(|states| counted(states, "state"))),
        ("accepts", words(&proof.accepted)),
        ("rejects", words(&proof.rejected)),
    ];
    let lines: String = lines
        .into_iter()
        .filter_map(|(label, value)| Some(format!("  {label:<13}{}\n", printable(&value?))))
        .collect();
    let title = proof.title.map(|title| format!(": {title}")).unwrap_or_default();
    format!("\n{} ({})\n{lines}", printable(&[proof.id, &title].concat()), points(proof.points))
}
