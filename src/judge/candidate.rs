//! A file on its way to a verdict: read, and compiled to its language.

use std::sync::Arc;

use super::{Criteria, ReadingRule};
use crate::base::budget::{Budget, Exhausted, Metered, share};
use crate::base::fingerprint::Fingerprint;
use crate::messages::{Code, Diagnostic, Fallible, Text, catalogue};
use crate::syntax::{self, Failure, Nature, NearReadings, ReadOptions, Reading, Span};
use crate::theory::language::{Language, digest};
use crate::theory::model::Model;
use crate::theory::shape;

/// In bytes. A larger file is not typed by hand, so only its reader can find it a variant.
const LARGEST_READ_AGAIN: usize = 64 << 10;

/// A model with its language.
#[derive(Clone, Debug)]
pub(crate) struct Compiled {
    pub model: Model,
    pub language: Language,
    effort: Effort,
}

/// Whether a language is brought to its minimal DFA, which a bare verdict does not need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    VerdictOnly,
    Minimize,
}

impl Compiled {
    pub(crate) fn new(model: Model, effort: Effort, budget: Budget) -> Metered<Self> {
        let language = Language::of(&model, budget)?;
        let compiled = Self { model, language, effort: Effort::VerdictOnly };
        Ok(if effort == Effort::Minimize { compiled.minimized(budget) } else { compiled })
    }

    /// Where subsets blow up the lazy search does better, so little is spent on finding out.
    fn minimized(self, budget: Budget) -> Self {
        let language = self.language.minimized(budget.part(share::ATTEMPT));
        Self { model: self.model, language, effort: Effort::Minimize }
    }

    /// As it would be had it been compiled with at least this `effort`.
    pub(crate) fn with_effort(self: &Arc<Self>, effort: Effort, budget: Budget) -> Arc<Self> {
        if self.effort >= effort {
            self.clone()
        } else {
            Self::clone(self).minimized(budget).into()
        }
    }

    /// Equal for equal regular languages, and else for models that differ only in names and layout.
    pub(crate) fn identity(&self) -> Fingerprint {
        match self.language.minimal() {
            Some(dfa) => Fingerprint::of(digest(dfa, "")),
            None => shape::of(&self.model),
        }
    }

    /// The model of a reference, and its warnings. A reference is never refused for a count.
    pub(crate) fn reference(
        bytes: impl AsRef<[u8]>,
        name: &str,
        criteria: &Criteria,
        effort: Effort,
    ) -> Fallible<(Self, Vec<Diagnostic>)> {
        let mut lenient = criteria.clone();
        if lenient.reading == ReadingRule::Strict {
            lenient.reading = ReadingRule::Literal;
        }
        let Reading { model, mut warnings, .. } = lenient.read_alone(bytes.as_ref(), name);
        drop(bytes);
        let model = model.map_err(|failure| error_of(failure, name))?;
        let compiled = Self::new(model, effort, criteria.budget)
            .map_err(|spent| error_of(Failure::Exhausted(spent), name))?;
        warn_if_empty(&compiled.language, name, &mut warnings);
        Ok((compiled, warnings))
    }
}

/// An answer that has been read and compiled, or has failed to be.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub compiled: Result<Arc<Compiled>, Failure>,
    pub nature: Nature,
    pub warnings: Vec<Diagnostic>,
    pub unread: Vec<Span>,
    /// Whether it has a sign, such as `Σ` or `[`, whose meaning depends on the exercise's symbols.
    pub asks_for_symbols: bool,
    /// Whether it was read without those symbols, as `check` does while it reads the reference.
    pub(super) lacks_symbols: bool,
    pub(super) near_readings: NearReadings,
    /// The automata that are drawn apart from it, and last of all their union with it.
    pub(super) drawn_beside: Vec<Model>,
    pub(super) name: String,
    /// The content, unless the file is large and will not be read again.
    pub(super) bytes: Option<Vec<u8>>,
}

impl Candidate {
    pub(crate) fn read(
        bytes: impl AsRef<[u8]>,
        name: &str,
        options: &ReadOptions,
        effort: Effort,
        budget: Budget,
    ) -> Self {
        let reading = syntax::read(bytes.as_ref(), name, options, budget);
        let nature = Nature::of(&reading, bytes.as_ref(), name);
        let Reading {
            model,
            mut warnings,
            near_readings,
            asks_for_symbols,
            unread,
            drawn_beside,
            ..
        } = reading;
        let is_kept = bytes.as_ref().len() < LARGEST_READ_AGAIN
            || asks_for_symbols
            || !near_readings.is_empty();
        let kept = is_kept.then(|| bytes.as_ref().to_vec());
        // A large file need not be held while it is compiled.
        drop(bytes);
        let compiled = model
            .and_then(|model| Compiled::new(model, effort, budget).map_err(Failure::Exhausted));
        if let Ok(compiled) = &compiled {
            warn_if_empty(&compiled.language, name, &mut warnings);
        }
        Self {
            compiled: compiled.map(Arc::new),
            nature,
            warnings,
            unread,
            asks_for_symbols,
            lacks_symbols: options.expected.len() == 0,
            near_readings,
            drawn_beside,
            name: name.to_owned(),
            bytes: kept,
        }
    }

    /// For a model that comes with no file.
    pub(crate) fn of(compiled: Arc<Compiled>) -> Self {
        Self {
            compiled: Ok(compiled),
            nature: Nature::Model,
            warnings: Vec::new(),
            unread: Vec::new(),
            asks_for_symbols: false,
            lacks_symbols: false,
            near_readings: NearReadings::default(),
            drawn_beside: Vec::new(),
            name: String::new(),
            bytes: None,
        }
    }

    /// For a file that must be readable: the model and its warnings, or the error.
    pub(crate) fn into_parts(self) -> Fallible<(Arc<Compiled>, Vec<Diagnostic>)> {
        Ok((self.compiled.map_err(|failure| error_of(failure, &self.name))?, self.warnings))
    }
}

/// Why `file` has no model.
pub(crate) fn error_of(failure: Failure, file: &str) -> Diagnostic {
    match failure {
        Failure::Refused(error) | Failure::NotContextFree(_, error) => error,
        Failure::Exhausted(spent) => catalogue::over_budget(limit_reached(spent)).in_file(file),
    }
}

pub(crate) fn warn_if_empty(language: &Language, file: &str, warnings: &mut Vec<Diagnostic>) {
    let names_the_cause = |warning: &Diagnostic| {
        warning.is(Code::NoAcceptingState) || warning.is(Code::NoAcceptingStateInPda)
    };
    if language.is_empty() && !warnings.iter().any(names_the_cause) {
        warnings.push(catalogue::empty_language().in_file(file));
    }
}

pub(crate) fn limit_reached(exhausted: Exhausted) -> Text {
    match exhausted {
        Exhausted::Steps => catalogue::steps_ran_out(),
        Exhausted::Memory => catalogue::memory_ran_out(),
        Exhausted::Size => catalogue::too_long_to_write(),
    }
}
