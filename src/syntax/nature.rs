//! Whether a file is meant as a model at all.

use super::lines::{Line, lines};
use super::{Failure, ReadOptions, Reading, decode, expression, gra, has_model_extension};
use crate::base::budget::Budget;
use crate::messages::Code;

/// What a file holds, from the least to the most like an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Nature {
    /// Nothing, or nothing but comments.
    Blank,
    /// Text with no sign of a model.
    Prose,
    /// A picture, a document, or anything else that is not text.
    Binary,
    /// Text that is refused, but in which a person might find a model.
    Garbled,
    Model,
}

impl Nature {
    /// `reading` is of these `bytes`.
    pub(crate) fn of(reading: &Reading, bytes: &[u8], name: &str) -> Self {
        let is_named_as_model = has_model_extension(name);
        let is_meant = is_named_as_model || is_attempt(reading);
        match &reading.model {
            Ok(model) if model.regex().is_some() && is_named_as_model && is_sentence(bytes) => {
                Self::Garbled
            }
            Ok(_) | Err(Failure::Exhausted(_)) if is_meant => Self::Model,
            _ if decode::is_foreign(bytes) => Self::Binary,
            Err(Failure::Refused(error)) if error.is(Code::NotText) => Self::Binary,
            Err(Failure::Refused(error)) if error.is_about_blank_file() => Self::Blank,
            _ if is_meant || has_notation(&decode::text(bytes)) => Self::Garbled,
            _ => Self::Prose,
        }
    }

    /// For a file that is held against no exercise.
    pub(crate) fn alone(bytes: &[u8], name: &str) -> Self {
        Self::of(&super::read(bytes, name, &ReadOptions::default(), Budget::ANSWER), bytes, name)
    }
}

/// Several words with no operator are an expression too, but hardly meant as one.
fn is_sentence(bytes: &[u8]) -> bool {
    let text = &decode::text(bytes);
    let words = lines(text).flat_map(|line| line.tokens());
    !has_notation(text) && words.filter(|word| word.len() > 1).nth(1).is_some()
}

/// Whether text has an arrow, an operator, a table, markup, or the usual name of a start.
pub(crate) fn has_notation(text: &str) -> bool {
    // A table without rules is rows of short names.
    let is_row = |line: &Line<'_>| {
        line.tokens().nth(2).is_some() && line.tokens().all(|cell| cell.len() <= 3)
    };
    lines(text).filter(is_row).nth(1).is_some()
        || lines(text).any(|line| {
            let text = line.text.trim_start_matches(['*', '+', '-', ' ']);
            line.has_arrow()
                || text.contains(['*', '|', '+', '=', '{', '<', '∪', 'δ', 'ε', 'λ'])
                || ["\\(", "\\to", "\\rightarrow", "\\cup"].iter().any(|latex| text.contains(latex))
                || line.tokens().any(|word| ["S", "q0"].contains(&word))
                || line.count().is_some()
        })
}

/// Whether a file with some other extension is an attempt at a model, and not notes or a word list.
pub(crate) fn looks_like_model(bytes: &[u8], name: &str) -> bool {
    is_attempt(&super::read(bytes, name, &ReadOptions::default(), Budget::ANSWER))
}

fn is_attempt(reading: &Reading) -> bool {
    match reading.format {
        // Prose with an arrow in it, or a line with a bracket, also gets this far.
        Some(format) if format == &gra::PLAIN || format == &expression::REGEX => {
            match &reading.model {
                Ok(model) if let Some(grammar) = model.grammar() => {
                    let is_word =
                        |name: &String| name.len() > 3 && name.chars().all(char::is_lowercase);
                    !grammar.names.iter().all(is_word)
                        || grammar.rules.iter().any(|rule| rule.nonterminals().next().is_some())
                }
                outcome => !matches!(outcome, Err(Failure::Refused(_))),
            }
        }
        format => format.is_some(),
    }
}
