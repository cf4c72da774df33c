//! `assignment.toml` as it is written. One table type serves for the top of the file and for each
//! exercise, so that a setting at the top is every exercise's default.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use toml::Spanned;

use crate::base::fingerprint::Fingerprint;
use crate::base::symbol::{Alphabet, Word};
use crate::course::marks::total::Amount;
use crate::judge::seal::OutputKind;
use crate::judge::{Compare, FeedbackLevel, ReadingRule};
use crate::messages::{Code, Diagnostic, Fallible, Locale};
use crate::syntax::RegexSyntax;
use crate::theory::pushdown::Acceptance;
use crate::theory::requirement::Form;

/// The version of the format, which only a sealed assignment states.
pub(super) const SCHEMA: u32 = 1;

pub(super) type Key<T> = Option<Spanned<T>>;

pub(super) fn key<T>(value: T) -> Key<T> {
    Some(Spanned::new(0..0, value))
}

/// Declares the keys, by where each may stand.
macro_rules! keys {
    (
        top { $($top:ident: $top_type:ty,)* }
        exercise { $($own:ident: $own_type:ty,)* }
        either { $($either:ident: $either_type:ty,)* }
    ) => {
        #[derive(Clone, Debug, Default, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub(super) struct Table {
            $(pub $top: Key<$top_type>,)*
            $(pub $own: Key<$own_type>,)*
            $(pub $either: Key<$either_type>,)*
            pub sealed: Option<Sealed>,
            #[serde(default, skip_serializing_if = "Vec::is_empty")]
            pub exercise: Vec<Spanned<Table>>,
        }

        impl Table {
            /// The place of a key that belongs at the top.
            fn top_key(&self) -> Option<Range<usize>> {
                None$(.or(self.$top.as_ref().map(Spanned::span)))*.or(self.exercise.first().map(Spanned::span))
            }

            /// The place of a key that belongs to one exercise.
            fn exercise_key(&self) -> Option<Range<usize>> {
                None$(.or(self.$own.as_ref().map(Spanned::span)))*.or(self.sealed.as_ref().map(|_| 0..0))
            }
        }
    };
}

keys! {
    top {
        schema: u32,
        language: Locale,
        ignore: Vec<String>,
        late_penalty: Amount,
        best: usize,
    }
    exercise {
        id: String,
        statement: String,
        manual: bool,
        bonus: bool,
        reference: String,
        regex: String,
        starter: String,
        files: Vec<String>,
        accept: Vec<Spanned<Spelling>>,
        reject: Vec<Spanned<Spelling>>,
    }
    either {
        // At the top it is the assignment's, and no default.
        title: String,
        points: f64,
        require: Vec<Form>,
        max_states: usize,
        alphabet: Vec<String>,
        reading: ReadingRule,
        regex_syntax: RegexSyntax,
        acceptance: Acceptance,
        compare: Compare,
        inputs: String,
        check_length: usize,
        min_check_length: usize,
        likely_correct_credit: f64,
        wrong_form_credit: f64,
        partial_credit: bool,
        feedback: FeedbackLevel,
        max_steps: u64,
        max_memory: u64,
    }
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
    /// Where outputs are compared, what gives them, and that of each word of `accept`.
    pub output_kind: Option<OutputKind>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub outputs: Vec<Word>,
    /// The identity of the starter file.
    pub starter: Option<Fingerprint>,
    /// The shape of a reference that lacks the required form, and so is the question's own model.
    pub question: Option<Fingerprint>,
    /// Of the lines and the models that a sheet, as its starter, has for the exercise.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub given: Vec<Fingerprint>,
}

/// The file, for pointing into it. Its text is empty if there is no configuration.
pub(super) struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Source<'_> {
    pub(super) fn error(&self, span: Range<usize>, message: impl std::fmt::Display) -> Diagnostic {
        let error = Diagnostic::error(Code::Configuration, message).in_file(self.name);
        if self.text.is_empty() { error } else { error.at(self.text, span) }
    }

    pub(super) fn parse(&self) -> Fallible<Table> {
        let top: Table = toml::from_str(self.text).map_err(|error| self.explain(&error))?;
        if let Some(schema) = top.schema.as_ref().filter(|schema| *schema.get_ref() != SCHEMA) {
            return Err(self
                .error(schema.span(), "this assignment was written by a later nerode")
                .with_help("upgrade nerode"));
        }
        if let Some(span) = top.exercise_key() {
            return Err(self
                .error(span, "this key belongs to an exercise")
                .with_help("put it under an `[[exercise]]` line"));
        }
        match top.exercise.iter().find_map(|table| table.get_ref().top_key()) {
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
