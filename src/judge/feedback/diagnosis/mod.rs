//! Where in the student's own model the counterexample goes wrong. A diagnosis states only facts
//! about the two models, and never what to write.

mod automaton;
mod parts;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use super::Target;
use crate::base::budget::Budget;
use crate::base::symbol::{Counterexample, Side, Word};
use crate::messages::{Text, catalogue};
use crate::theory::model::Model;
use crate::theory::trace::Trace;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    /// Two words lead to the same states, and after the suffix just one is in the language.
    SameState,
    /// After the word nothing is accepted, and yet with the suffix it is in the language.
    NoWayOn,
    /// The word ends in states that accept and should not, or the reverse.
    Acceptance,
    /// The word is let in by a rule, a move or a part of an expression.
    TooMuch,
    /// The word can be read, and the suffix, with which it is in the language, cannot.
    TooLittle,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Diagnosis {
    pub kind: Kind,
    /// By the student's names.
    pub states: Vec<String>,
    pub words: Vec<Word>,
    pub suffix: Word,
    /// The rule, move or subexpression to look at, and its line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub part: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    /// In English, for the instructor.
    #[serde(default)]
    pub message: String,
}

impl Diagnosis {
    fn new(kind: Kind, words: Vec<Word>, suffix: Word) -> Self {
        Self {
            kind,
            states: Vec::new(),
            words,
            suffix,
            part: None,
            line: None,
            message: String::new(),
        }
    }

    /// Whether its sentence says already why the run fails.
    pub(super) fn tells_the_failure(&self) -> bool {
        !self.states.is_empty() && !matches!(self.kind, Kind::TooMuch | Kind::TooLittle)
    }
}

/// The diagnosis, and how it is told to the student. A transducer has none: its two outputs say as much.
pub(super) fn find(
    target: &Target<'_>,
    model: &Model,
    counterexample: &Counterexample,
    trace: &Trace,
    budget: Budget,
) -> Option<(Diagnosis, Text)> {
    let (word, is_missing) = (&counterexample.word, counterexample.accepted_by == Side::Reference);
    let found = match model {
        Model::Transducer(_) => return None,
        Model::Turing(_) => {
            let told = if is_missing { catalogue::you_reject } else { catalogue::you_accept };
            Some((
                Diagnosis::new(Kind::Acceptance, vec![word.clone()], Word::default()),
                told(subject(model), word),
            ))
        }
        Model::Automaton(drawn) => automaton::diagnose(target, drawn, word, is_missing),
        Model::Grammar(_) | Model::Regex(_) | Model::Pushdown(_) => None,
    };
    let (diagnosis, told) = found.unwrap_or_else(|| match is_missing {
        true => too_little(model, word, trace),
        false => too_much(target, model, word, trace, budget),
    });
    Some((Diagnosis { message: told.to_string(), ..diagnosis }, told))
}

/// `your automaton`, `your grammar` and so on.
fn subject(model: &Model) -> Text {
    match model {
        Model::Automaton(_) | Model::Pushdown(_) => catalogue::your_automaton(),
        Model::Grammar(_) => catalogue::your_grammar(),
        Model::Regex(_) => catalogue::your_expression(),
        Model::Turing(_) | Model::Transducer(_) => catalogue::your_machine(),
    }
}

/// The word before and after so many symbols.
fn split(word: &Word, length: usize) -> (Word, Word) {
    let (prefix, suffix) = word.symbols().split_at(length.min(word.len()));
    (prefix.iter().collect(), suffix.iter().collect())
}

fn too_little(model: &Model, word: &Word, trace: &Trace) -> (Diagnosis, Text) {
    let (prefix, suffix) = split(word, trace.read);
    let mut diagnosis = Diagnosis::new(Kind::TooLittle, vec![prefix], suffix);
    if let Some(pda) = model.pushdown()
        && let Some(start) = trace.start
    {
        let last = trace.moves.last().map_or(start, |&index| pda.transitions[index].to);
        diagnosis.states.push(pda.states.name(last).into_owned());
    }
    (diagnosis, catalogue::you_reject(subject(model), word))
}

fn too_much(
    target: &Target<'_>,
    model: &Model,
    word: &Word,
    trace: &Trace,
    budget: Budget,
) -> (Diagnosis, Text) {
    let diagnosis = Diagnosis::new(Kind::TooMuch, vec![word.clone()], Word::default());
    let told = catalogue::you_accept(subject(model), word);
    match parts::suspect(model, word, trace, target.first_words(), budget).unwrap_or(None) {
        None => (diagnosis, told),
        Some(parts::Suspect { text, line, states, named }) => (
            Diagnosis { part: Some(text), line, states, ..diagnosis },
            catalogue::gets_in_by(told, named),
        ),
    }
}
