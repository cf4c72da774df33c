//! `assignment.toml` as it is written. One table type serves for the top of the file and for each
//! exercise, so that a setting at the top is every exercise's default.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::Telling;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::form::Form;
use crate::format::RegexSyntax;
use crate::judge::Strictness;
use crate::pushdown::Acceptance;
use crate::symbol::{Alphabet, Word};
use crate::text::Locale;

/// The version of the format, which only a sealed assignment states.
pub(super) const SCHEMA: u32 = 1;

pub(super) type Key<T> = Option<Spanned<T>>;

pub(super) fn key<T>(value: T) -> Key<T> {
    Some(Spanned::new(0..0, value))
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Table {
    // At the top only.
    pub schema: Key<u32>,
    pub title: Key<String>,
    pub language: Key<Locale>,

    // In an exercise only.
    pub id: Key<String>,
    pub reference: Key<String>,
    pub regex: Key<String>,
    pub files: Key<Vec<String>>,
    pub accept: Key<Vec<Spanned<Spelling>>>,
    pub reject: Key<Vec<Spanned<Spelling>>>,

    // In either.
    pub points: Key<f64>,
    pub require: Key<Vec<Form>>,
    pub max_states: Key<usize>,
    pub alphabet: Key<Vec<String>>,
    pub reading: Key<Strictness>,
    pub regex_syntax: Key<RegexSyntax>,
    pub acceptance: Key<Acceptance>,
    pub check_length: Key<usize>,
    pub min_check_length: Key<usize>,
    pub likely_correct_credit: Key<f64>,
    pub wrong_form_credit: Key<f64>,
    pub partial_credit: Key<bool>,
    pub feedback: Key<Telling>,
    pub max_steps: Key<u64>,
    pub max_memory: Key<u64>,

    pub sealed: Option<Sealed>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exercise: Vec<Spanned<Table>>,
}

/// A word as text, or as a list of symbols where text would be ambiguous.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a word in quotes, such as \"ab\", or a list of symbols")]
pub(super) enum Spelling {
    Text(String),
    Symbols(Word),
}

impl Spelling {
    pub(super) fn of(word: &Word, alphabet: &Alphabet) -> Self {
        let text = word.bare();
        if alphabet.read_word(&text) == *word {
            Self::Text(text)
        } else {
            Self::Symbols(word.clone())
        }
    }

    pub(super) fn word(&self, alphabet: &Alphabet) -> Word {
        match self {
            Self::Text(text) => alphabet.read_word(text),
            Self::Symbols(word) => word.clone(),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sealed {
    pub salt: String,
    pub sha256: Option<String>,
    pub alphabet: Vec<String>,
    pub complete_length: usize,
    pub accept: Vec<Spelling>,
    pub reject: Vec<Spelling>,
}

/// The file, for pointing into it. Its text is empty if there is no configuration.
pub(super) struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Source<'_> {
    pub(super) fn error(&self, span: Range<usize>, message: impl std::fmt::Display) -> Diagnostic {
        let error = Diagnostic::error("configuration", message).in_file(self.name);
        if self.text.is_empty() { error } else { error.at(self.text, span) }
    }

    pub(super) fn parse(&self) -> Fallible<Table> {
        let top: Table = toml::from_str(self.text).map_err(|error| self.explain(&error))?;
        if let Some(schema) = top.schema.as_ref().filter(|schema| *schema.get_ref() != SCHEMA) {
            return Err(self
                .error(schema.span(), "this assignment was written by a later nerode")
                .with_help("upgrade nerode"));
        }
        fn span<T>(key: &Key<T>) -> Option<Range<usize>> {
            key.as_ref().map(Spanned::span)
        }
        let own = [
            span(&top.id),
            span(&top.reference),
            span(&top.regex),
            span(&top.files),
            span(&top.accept),
            span(&top.reject),
        ];
        if let Some(span) =
            own.into_iter().flatten().chain(top.sealed.as_ref().map(|_| 0..0)).next()
        {
            return Err(self
                .error(span, "this key belongs to an exercise")
                .with_help("put it under an `[[exercise]]` line"));
        }
        let shared = top.exercise.iter().map(Spanned::get_ref).flat_map(|table| {
            [
                span(&table.schema),
                span(&table.title),
                span(&table.language),
                table.exercise.first().map(Spanned::span),
            ]
        });
        match shared.flatten().next() {
            Some(span) => Err(self
                .error(span, "this key belongs to the whole assignment")
                .with_help("put it above the first `[[exercise]]`")),
            None => Ok(top),
        }
    }

    fn explain(&self, error: &toml::de::Error) -> Diagnostic {
        let (span, message) = (error.span().unwrap_or(0..0), error.message().trim());
        // Serde names the stranger and then every known name, each in backticks.
        let mut names = message.split('`').skip(1).step_by(2);
        match names.next() {
            Some(name) if message.starts_with("unknown field") => self
                .error(span, format_args!("unknown key `{name}`"))
                .with_help("see docs/assignments.md for the keys")
                .suggesting(name, names),
            _ => self.error(
                span,
                message.replace("unknown variant", "unknown value").replace('\n', "; "),
            ),
        }
    }
}
