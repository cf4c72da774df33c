//! From bytes to a model and back. The dialect is told from the content.

mod conventions;
mod davis;
pub(crate) mod decode;
mod designer;
mod detect;
pub(crate) mod diagram;
mod dot;
mod equations;
mod expression;
mod fa;
mod file_name;
mod formats;
mod gra;
mod grammar_builder;
mod jflap;
mod json;
mod latex;
mod lines;
mod lint;
mod listing;
mod machine;
mod margins;
mod mermaid;
mod nature;
mod near_reading;
mod passages;
mod quoting;
mod reader;
mod refused;
pub(crate) mod sheet;
mod signs;
mod table;
#[cfg(test)]
mod tests;
mod tikz;
mod tm;
pub(crate) mod write;

use std::fs::File;
use std::path::Path;

use serde::{Deserialize, Serialize};

pub(crate) use file_name::{extension, has_model_extension, stem};
pub(crate) use formats::Format;
pub(crate) use margins::Span;
pub(crate) use nature::{Nature, has_notation, looks_like_model};
pub(crate) use near_reading::{NearReading, NearReadings};
pub(crate) use passages::{Passage, passages};
use reader::{Reader, Stop};

use crate::base::budget::{Budget, Exhausted};
use crate::base::guard;
use crate::base::symbol::Alphabet;
use crate::messages::{Diagnostic, Fallible, catalogue};
use crate::theory::model::Model;
use crate::theory::pushdown::Acceptance;

/// Nobody writes a longer file by hand. In bytes.
pub(crate) const LARGEST_TYPED_FILE: usize = 16 << 10;

/// What `+` means in a regular expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RegexSyntax {
    /// `+` is union
    Textbook,
    /// `+` is one or more, and `|` is union
    Programming,
}

/// What an exercise can settle about how its files are read.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadOptions {
    /// Refuse a wrong count or an undeclared symbol.
    pub strict: bool,
    /// Symbols to know besides those that the file declares.
    pub alphabet: Option<Alphabet>,
    pub regex_syntax: Option<RegexSyntax>,
    /// If set, it holds even against what a file says.
    pub acceptance: Option<Acceptance>,
    /// The near readings to take in place of the literal one.
    pub near: NearReadings,
    /// The exercise's symbols, which are never taken for notation.
    pub expected: Alphabet,
    /// Take a JFLAP file's first state for the start if it has none. Such a model is only to be drawn.
    pub needs_no_start: bool,
    /// Whether the file is a student's answer, in which a drawing may have working beside it.
    pub is_answer: bool,
}

impl ReadOptions {
    /// The symbols to know besides those that the file declares.
    fn known(&self) -> Option<&Alphabet> {
        self.alphabet.as_ref().or(self.near.contains(NearReading::Join).then_some(&self.expected))
    }

    fn knows(&self, symbol: &str) -> bool {
        self.known().is_some_and(|known| known.find(symbol).is_some())
    }
}

/// Why there is no model.
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    Refused(Diagnostic),
    /// A grammar of this Chomsky type, 0 or 1.
    NotContextFree(u8, Diagnostic),
    Exhausted(Exhausted),
}

/// All that came of reading one file.
pub(crate) struct Reading {
    pub model: Result<Model, Failure>,
    pub format: Option<&'static Format>,
    pub warnings: Vec<Diagnostic>,
    /// Where the file has a near reading besides the literal one.
    pub near_readings: NearReadings,
    /// Whether it has a sign whose meaning depends on the exercise's symbols.
    pub asks_for_symbols: bool,
    /// The comments, notes and captions that were left out.
    pub unread: Vec<Span>,
    /// The automata that are drawn apart from the model, and last of all their union with it.
    pub drawn_beside: Vec<Model>,
}

impl Reading {
    pub(crate) fn failed(failure: Failure) -> Self {
        Self {
            model: Err(failure),
            format: None,
            warnings: Vec::new(),
            near_readings: NearReadings::default(),
            asks_for_symbols: false,
            unread: Vec::new(),
            drawn_beside: Vec::new(),
        }
    }
}

/// Reads the content of a file. Its `name` goes into diagnostics, and its extension only breaks
/// the tie when one line could be an expression or stray text.
pub(crate) fn read(bytes: &[u8], name: &str, options: &ReadOptions, budget: Budget) -> Reading {
    guard::trip("parsing", name);
    let mut meter = budget.meter();
    let mut reading = match decode::model_text(bytes, &mut meter) {
        Ok(text) => margins::read_within(&text, options, |kept| {
            Reader::new(kept, name, options, meter.clone()).finish(detect::read)
        }),
        Err(stop) => Reading::failed(stop.into_failure(name)),
    };
    reading.warnings = reading.warnings.into_iter().map(|warning| warning.in_file(name)).collect();
    if let Ok(model) = &reading.model
        && let Some(symbol) = model.alphabet().names().find(|symbol| !symbol.is_ascii())
        && decode::is_guessed(bytes)
    {
        reading.warnings.push(catalogue::encoding_guessed(symbol).in_file(name));
    }
    reading
}

/// The content of a file that the user named.
pub(crate) fn load(path: &Path) -> Fallible<Vec<u8>> {
    File::open(path)
        .and_then(decode::read_file)
        .map_err(|error| Diagnostic::io("read", path, error))
}

impl Stop {
    fn into_failure(self, file: &str) -> Failure {
        match self {
            Self::Refused(error) => Failure::Refused(error.in_file(file)),
            Self::NotContextFree(kind, error) => Failure::NotContextFree(kind, error.in_file(file)),
            Self::Exhausted(exhausted) => Failure::Exhausted(exhausted),
        }
    }
}
