//! One exercise: its settings checked, and its reference loaded and tried on its own words.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::config::{Key, Sealed, Source, Table};
use crate::base::budget::Budget;
use crate::base::name_parts::name_parts;
use crate::base::symbol::Alphabet;
use crate::judge::seal::Seal;
use crate::judge::{Candidate, Compiled, Criteria, Effort, Judge, Reference, limit_reached};
use crate::messages::{Diagnostic, Fallible};
use crate::syntax;
use crate::theory::equivalence::CheckLengths;
use crate::theory::grammar::word_set::MAX_CHECK_LENGTH;

/// How much a student is told about a wrong answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FeedbackLevel {
    Verdict,
    #[default]
    Counterexample,
    Hint,
}

/// What each verdict is worth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marking {
    pub points: f64,
    /// Shares of the points, from 0 to 1.
    pub likely_correct_credit: f64,
    pub wrong_form_credit: f64,
    pub partial_credit: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Exercise {
    pub id: String,
    /// The id as it is looked for in paths.
    pub id_parts: Vec<String>,
    /// Patterns that take the place of the id.
    pub files: Option<GlobSet>,
    pub judge: Judge,
    pub marking: Marking,
    pub feedback_level: FeedbackLevel,
    pub reference_path: Option<PathBuf>,
}

/// An exercise's table with the top of the file behind it.
pub(super) struct Settings<'a> {
    pub own: &'a Spanned<Table>,
    pub top: &'a Table,
    pub source: &'a Source<'a>,
}

impl Settings<'_> {
    fn key<T>(&self, key: fn(&Table) -> &Key<T>) -> Option<&Spanned<T>> {
        key(self.own.get_ref()).as_ref().or(key(self.top).as_ref())
    }

    fn get<T: Clone>(&self, key: fn(&Table) -> &Key<T>) -> Option<T> {
        self.key(key).map(|value| value.get_ref().clone())
    }

    fn within<T: Copy + PartialOrd + std::fmt::Display>(
        &self,
        key: fn(&Table) -> &Key<T>,
        range: RangeInclusive<T>,
    ) -> Fallible<Option<T>> {
        match self.key(key) {
            Some(value) if !range.contains(value.get_ref()) => Err(self.source.error(
                value.span(),
                format_args!("this must be from {} to {}", range.start(), range.end()),
            )),
            _ => Ok(self.get(key)),
        }
    }

    fn criteria(&self, raised: Budget) -> Fallible<Criteria> {
        if let Some(alphabet) = self
            .key(|t| &t.alphabet)
            .filter(|symbols| symbols.get_ref().iter().any(String::is_empty))
        {
            return Err(self.source.error(alphabet.span(), "a symbol cannot be empty"));
        }
        let wanted = self.within(|t| &t.check_length, 0..=MAX_CHECK_LENGTH)?;
        let least = self.within(|t| &t.min_check_length, 0..=wanted.unwrap_or(MAX_CHECK_LENGTH))?;
        let steps =
            self.within(|t| &t.max_steps, 1..=i64::MAX as u64)?.unwrap_or(Budget::ANSWER.steps);
        let memory = self
            .within(|t| &t.max_memory, 1..=Budget::MOST_MEMORY)?
            .unwrap_or(Budget::ANSWER.memory);
        Ok(Criteria {
            require: self.get(|t| &t.require).unwrap_or_default(),
            max_states: self.get(|t| &t.max_states),
            alphabet: self.get(|t| &t.alphabet).map(Alphabet::new),
            reading: self.get(|t| &t.reading).unwrap_or_default(),
            regex_syntax: self.get(|t| &t.regex_syntax),
            acceptance: self.get(|t| &t.acceptance).unwrap_or_default(),
            lengths: CheckLengths::new(wanted, least),
            budget: Budget { steps: steps.max(raised.steps), memory: memory.max(raised.memory) },
        })
    }

    fn marking(&self) -> Fallible<Marking> {
        Ok(Marking {
            points: self.within(|t| &t.points, 0.0..=1e6)?.unwrap_or(1.0),
            likely_correct_credit: self
                .within(|t| &t.likely_correct_credit, 0.0..=1.0)?
                .unwrap_or(1.0),
            wrong_form_credit: self.within(|t| &t.wrong_form_credit, 0.0..=1.0)?.unwrap_or(0.0),
            partial_credit: self.get(|t| &t.partial_credit).unwrap_or(false),
        })
    }

    fn globs(&self, patterns: &Spanned<Vec<String>>) -> Fallible<GlobSet> {
        let mut set = GlobSetBuilder::new();
        let refuse = |error: globset::Error| self.source.error(patterns.span(), error);
        for pattern in patterns.get_ref() {
            // A pattern may begin at any folder, since students wrap their files as they please.
            let anywhere = format!("**/{}", pattern.trim_start_matches("./"));
            set.add(
                GlobBuilder::new(&anywhere)
                    .case_insensitive(true)
                    .literal_separator(true)
                    .build()
                    .map_err(refuse)?,
            );
        }
        if patterns.get_ref().is_empty() {
            return Err(self
                .source
                .error(patterns.span(), "no file can match an empty list of patterns"));
        }
        set.build().map_err(refuse)
    }

    /// Budgets are at least `raised`. What is doubtful about the reference goes into `warnings`.
    pub(super) fn exercise(
        &self,
        folder: &Path,
        raised: Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<Exercise> {
        let (table, criteria) = (self.own.get_ref(), self.criteria(raised)?);
        let refuse = |message: &str| self.source.error(self.own.span(), message);
        let id = table.id.as_ref().ok_or_else(|| refuse("this exercise has no `id`"))?;
        if name_parts(id.get_ref()).is_empty() {
            return Err(self.source.error(id.span(), "an id needs a letter or a digit"));
        }
        let mut reference_path = None;
        let mut open = |bytes: &[u8], name: &str| {
            let (reference, doubtful) =
                Candidate::read_reference(bytes, name, &criteria, Effort::Minimize).into_parts()?;
            warnings.extend(doubtful);
            Fallible::Ok(Reference::Open(reference.into()))
        };
        let reference = match (&table.reference, &table.regex, &table.sealed) {
            (Some(name), None, None) => {
                let path = reference_path.insert(folder.join(name.get_ref()));
                if !path.exists() {
                    *path = folder.join(name.get_ref().replace('\\', "/"));
                }
                let bytes = syntax::load(path)
                    .map_err(|error| self.source.error(name.span(), error.message()))?;
                open(&bytes, name.get_ref())?
            }
            (None, Some(regex), None) => {
                open(regex.get_ref().as_bytes(), &format!("{}.re", id.get_ref())).map_err(
                    |error| {
                        let placed = self.source.error(regex.span(), error.message());
                        error.help().into_iter().fold(placed, Diagnostic::with_help)
                    },
                )?
            }
            (None, None, Some(sealed)) if sealed.complete_length <= MAX_CHECK_LENGTH => {
                Reference::Sealed(unpack(sealed))
            }
            (None, None, None) => {
                return Err(refuse("this exercise needs a `reference` or a `regex`"));
            }
            _ => {
                return Err(refuse(
                    "this exercise needs just one of `reference`, `regex` and a whole `sealed` table",
                ));
            }
        };
        if let Reference::Open(reference) = &reference {
            self.check_reference(reference, &criteria)?;
        }
        Ok(Exercise {
            id: id.get_ref().clone(),
            id_parts: name_parts(id.get_ref()),
            files: table.files.as_ref().map(|patterns| self.globs(patterns)).transpose()?,
            judge: Judge { reference, criteria },
            marking: self.marking()?,
            feedback_level: self.get(|t| &t.feedback).unwrap_or_default(),
            reference_path,
        })
    }

    fn check_reference(&self, reference: &Compiled, criteria: &Criteria) -> Fallible<()> {
        let (table, own) = (self.own.get_ref(), reference.model.alphabet());
        if let Some((declared, key)) = criteria.alphabet.as_ref().zip(self.key(|t| &t.alphabet))
            && let Some(stranger) = reference
                .language
                .minimal()
                .map_or(own, |dfa| dfa.alphabet())
                .names()
                .find(|n| declared.find(n).is_none())
        {
            return Err(self.source.error(
                key.span(),
                format_args!("the reference uses `{stranger}`, which is not in this alphabet"),
            ));
        }
        for (words, wanted) in [(&table.accept, true), (&table.reject, false)] {
            for spelling in words.iter().flat_map(Spanned::get_ref) {
                let word = spelling.get_ref().word(criteria.alphabet.as_ref().unwrap_or(own));
                let fault = match reference.model.accepts(&word, criteria.budget) {
                    Ok(accepted) if accepted == wanted => continue,
                    Ok(true) => {
                        format!("the reference accepts {word}, which is listed under `reject`")
                    }
                    Ok(false) => {
                        format!("the reference rejects {word}, which is listed under `accept`")
                    }
                    Err(spent) => {
                        format!("{word} cannot be tried on the reference: {}", limit_reached(spent))
                    }
                };
                return Err(self.source.error(spelling.span(), fault));
            }
        }
        Ok(())
    }
}

fn unpack(sealed: &Sealed) -> Seal {
    let alphabet = Alphabet::new(&sealed.alphabet);
    let labelled = [(&sealed.accept, true), (&sealed.reject, false)].into_iter();
    let words = labelled.flat_map(|(words, label)| words.iter().map(move |word| (word, label)));
    let words = words.map(|(word, label)| (word.word(&alphabet), label)).collect();
    Seal {
        salt: sealed.salt.clone(),
        hash: sealed.sha256.clone(),
        alphabet,
        complete_length: sealed.complete_length,
        words,
    }
}
