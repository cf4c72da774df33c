//! A file on its way to a verdict: read, and compiled to its language.

use super::{Criteria, Judge, ReadingRule};
use crate::base::budget::{Budget, Exhausted, Metered, share};
use crate::messages::{Code, Diagnostic, Text, catalogue};
use crate::syntax::{self, Failure, NearReadings, ReadOptions, Reading};
use crate::theory::language::Language;
use crate::theory::model::Model;

/// In bytes. A larger file is not typed by hand, so only its reader can find it a near reading.
const LARGEST_READ_AGAIN: usize = 64 << 10;

/// A model with its language.
#[derive(Clone, Debug)]
pub(crate) struct Compiled {
    pub model: Model,
    pub language: Language,
}

/// Whether a language is brought to its minimal DFA, which a bare verdict does not need.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    Minimize,
    VerdictOnly,
}

impl Compiled {
    pub(crate) fn new(model: Model, effort: Effort, budget: Budget) -> Metered<Self> {
        let language = Language::of(&model, budget)?;
        // Where subsets blow up the lazy search does better, so little is spent on finding out.
        let language = if effort == Effort::Minimize {
            language.minimized(budget.part(share::ATTEMPT))
        } else {
            language
        };
        Ok(Self { model, language })
    }
}

/// A file that has been read and compiled, or has failed to be.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub compiled: Result<Compiled, Failure>,
    pub warnings: Vec<Diagnostic>,
    pub(super) source: Source,
}

/// What it takes to read a file again.
#[derive(Clone)]
pub(super) struct Source {
    pub name: String,
    pub effort: Effort,
    pub near_readings: NearReadings,
    /// Whether the reading may change once the exercise's symbols are known.
    asks_for_symbols: bool,
    /// The content, kept only if there may be a near reading to try.
    pub bytes: Vec<u8>,
}

impl Candidate {
    pub(crate) fn read(
        bytes: impl AsRef<[u8]>,
        name: &str,
        criteria: &Criteria,
        effort: Effort,
    ) -> Self {
        Self::read_as(bytes, name, &criteria.read_options(), effort, criteria.budget)
    }

    /// A reference is never refused for a count.
    pub(crate) fn read_reference(
        bytes: impl AsRef<[u8]>,
        name: &str,
        criteria: &Criteria,
        effort: Effort,
    ) -> Self {
        let lenient = Criteria { reading: ReadingRule::Literal, ..criteria.clone() };
        let mut reading = if criteria.reading == ReadingRule::Strict { &lenient } else { criteria }
            .read_alone(bytes.as_ref(), name);
        drop(bytes);
        reading.model = reading.model.and_then(|model| {
            criteria
                .admit(&model)
                .map(|()| model)
                .map_err(|error| Failure::Refused(error.in_file(name)))
        });
        Self::compile(reading, Vec::new(), name, effort, criteria.budget)
    }

    pub(super) fn read_as(
        bytes: impl AsRef<[u8]>,
        name: &str,
        options: &ReadOptions,
        effort: Effort,
        budget: Budget,
    ) -> Self {
        let reading = syntax::read(bytes.as_ref(), name, options, budget);
        let has_exercise_readings =
            matches!(reading.model, Ok(Model::Grammar(_) | Model::Regex(_) | Model::Turing(_)));
        let is_kept = !reading.near_readings.is_empty()
            || reading.asks_for_symbols
            || (has_exercise_readings && bytes.as_ref().len() < LARGEST_READ_AGAIN);
        let kept = if is_kept { bytes.as_ref().to_vec() } else { Vec::new() };
        drop(bytes);
        Self::compile(reading, kept, name, effort, budget)
    }

    /// An answer is read while its reference is, and again if it has a sign such as `Σ` or `[`.
    pub(super) fn knowing_symbols_of(self, judge: &Judge) -> Self {
        let Source { bytes, name, effort, asks_for_symbols: true, .. } = &self.source else {
            return self;
        };
        Self::read_as(bytes, name, &judge.read_options(), *effort, judge.criteria.budget)
    }

    fn compile(
        reading: Reading,
        bytes: Vec<u8>,
        name: &str,
        effort: Effort,
        budget: Budget,
    ) -> Self {
        let Reading { model, mut warnings, near_readings, asks_for_symbols, .. } = reading;
        let compiled = model
            .and_then(|model| Compiled::new(model, effort, budget).map_err(Failure::Exhausted));
        if let Ok(compiled) = &compiled {
            warn_if_empty(&compiled.language, name, &mut warnings);
        }
        Self {
            compiled,
            warnings,
            source: Source {
                name: name.to_owned(),
                effort,
                near_readings,
                asks_for_symbols,
                bytes,
            },
        }
    }

    /// For a file that must be readable: the model and its warnings, or the error.
    pub(crate) fn into_parts(self) -> Result<(Compiled, Vec<Diagnostic>), Diagnostic> {
        Ok((self.compiled.map_err(|failure| error_of(failure, &self.source.name))?, self.warnings))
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
