//! Whether a file is meant as a model at all.

use super::lines::{Line, lines};
use super::remark::amends;
use super::{Failure, ReadOptions, Reading, decode, expression, gra, has_model_extension};
use crate::base::budget::Budget;
use crate::theory::model::Model;

/// What a file holds, as far as can be told without an exercise.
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

pub(crate) fn nature(bytes: &[u8], name: &str) -> Nature {
    if decode::is_foreign(bytes) {
        return Nature::Binary;
    }
    let reading = super::read(bytes, name, &ReadOptions::default(), Budget::ANSWER);
    match &reading.model {
        Err(Failure::Refused(error)) if error.is_about_blank_file() => Nature::Blank,
        Ok(Model::Regex(_)) if is_sentence(&decode::text(bytes)) && has_model_extension(name) => {
            Nature::Garbled
        }
        Ok(_) | Err(Failure::Exhausted(_)) if has_model_extension(name) || is_attempt(&reading) => {
            Nature::Model
        }
        _ if has_model_extension(name)
            || is_attempt(&reading)
            || has_notation(&decode::text(bytes)) =>
        {
            Nature::Garbled
        }
        _ => Nature::Prose,
    }
}

/// Several words with no operator are an expression too, but hardly meant as one.
fn is_sentence(text: &str) -> bool {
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

/// Whether text is more than a greeting or an apology, and so may give or amend an answer.
pub(crate) fn says_something(text: &str) -> bool {
    const MOST_WORDS_OF_A_GREETING: usize = 12;
    // A list of test words has one on each line.
    let sentences = text.lines().filter(|line| line.split_whitespace().nth(1).is_some());
    has_notation(text)
        || amends(text)
        || sentences.flat_map(str::split_whitespace).count() > MOST_WORDS_OF_A_GREETING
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
                Ok(Model::Grammar(grammar)) => {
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
