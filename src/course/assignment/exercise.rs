//! One exercise: its settings checked, and its reference loaded and tried on its own words.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use toml::Spanned;

use super::config::{Key, Sealed, Source, Table};
use super::handout::Identity;
use super::patterns::Patterns;
use crate::base::budget::Budget;
use crate::base::fingerprint::Fingerprint;
use crate::base::name_parts::name_parts;
use crate::base::rounded;
use crate::base::symbol::Alphabet;
use crate::course::marks::MOST_POINTS;
use crate::judge::seal::Seal;
use crate::judge::{
    Compiled, Criteria, Detail, Effort, FeedbackLevel, Judge, Question, Reference, assess,
    limit_reached,
};
use crate::messages::{Code, Diagnostic, Fallible};
use crate::syntax;
use crate::theory::equivalence::CheckLengths;
use crate::theory::grammar::word_set::MAX_CHECK_LENGTH;
use crate::theory::requirement::Fit;
use crate::theory::shape;

/// What each verdict is worth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marking {
    pub points: f64,
    /// Whether they count towards the total, and not towards its maximum.
    pub is_bonus: bool,
    /// Shares of the points, from 0 to 1.
    pub likely_correct_credit: f64,
    /// `None` leaves it to partial credit, and else it is 0.
    pub wrong_form_credit: Option<f64>,
    pub partial_credit: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Exercise {
    pub id: String,
    pub title: Option<String>,
    pub statement: Option<String>,
    /// The id as it is looked for in paths.
    pub id_parts: Vec<String>,
    /// Patterns that take the place of the id.
    pub files: Option<Patterns>,
    pub question: Question,
    pub marking: Marking,
    pub feedback_level: FeedbackLevel,
    pub reference_file: Option<OwnFile>,
    /// Its name and its text, unless that is too long to show.
    pub reference_source: Option<[String; 2]>,
    pub starter_file: Option<OwnFile>,
    /// The whole [`Identity`] of the starter.
    pub starter: Option<Fingerprint>,
    /// The comments that the starter has, which are no student's.
    pub starter_comments: Vec<String>,
    /// What a sealed exercise knows of its starter's lines and models.
    pub sealed_given: Vec<Fingerprint>,
    /// The shape of a reference that lacks the required form, and so is the question's own model.
    pub given_shape: Option<Fingerprint>,
    /// It changes with anything that could change a row of this exercise.
    pub fingerprint: Fingerprint,
    /// Of the reference, however its file is written.
    pub reference: Fingerprint,
}

#[derive(Clone, Debug)]
pub(crate) struct OwnFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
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
        let mut criteria = Criteria {
            compare: self.get(|t| &t.compare).unwrap_or_default(),
            inputs: None,
            words: Vec::new(),
            require: self.get(|t| &t.require).unwrap_or_default(),
            max_states: self.get(|t| &t.max_states),
            alphabet: self.get(|t| &t.alphabet).map(Alphabet::new),
            reading: self.get(|t| &t.reading).unwrap_or_default(),
            regex_syntax: self.get(|t| &t.regex_syntax),
            acceptance: self.get(|t| &t.acceptance),
            lengths: CheckLengths::new(wanted, least),
            budget: Budget { steps: steps.max(raised.steps), memory: memory.max(raised.memory) },
        };
        if let Some(inputs) = self.key(|t| &t.inputs) {
            criteria
                .restrict_to(inputs.get_ref())
                .map_err(|error| self.source.error(inputs.span(), error.message()))?;
        }
        Ok(criteria)
    }

    fn marking(&self) -> Fallible<Marking> {
        Ok(Marking {
            // Rounded as scores are, so that full marks equal the maximum.
            points: rounded(self.within(|t| &t.points, 0.0..=MOST_POINTS)?.unwrap_or(1.0)),
            is_bonus: self.get(|t| &t.bonus).unwrap_or(false),
            likely_correct_credit: self
                .within(|t| &t.likely_correct_credit, 0.0..=1.0)?
                .unwrap_or(1.0),
            wrong_form_credit: self.within(|t| &t.wrong_form_credit, 0.0..=1.0)?,
            partial_credit: self.get(|t| &t.partial_credit).unwrap_or(false),
        })
    }

    fn patterns(&self, patterns: &Spanned<Vec<String>>) -> Fallible<Patterns> {
        if patterns.get_ref().is_empty() {
            return Err(self
                .source
                .error(patterns.span(), "no file can match an empty list of patterns"));
        }
        Patterns::new(patterns, self.source)
    }

    /// A file that the exercise names, relative to the assignment's `folder`.
    fn file(&self, folder: &Path, name: &Spanned<String>) -> Fallible<OwnFile> {
        let mut path = folder.join(name.get_ref());
        if !path.exists() {
            path = folder.join(name.get_ref().replace('\\', "/"));
        }
        let bytes =
            syntax::load(&path).map_err(|error| self.source.error(name.span(), error.message()))?;
        Ok(OwnFile { path, bytes })
    }

    /// Of the settings, with those from the top, and of the files that they name.
    fn fingerprint<'f>(&self, files: impl Iterator<Item = &'f OwnFile>) -> Fingerprint {
        let top = Table {
            title: None,
            late_penalty: None,
            best: None,
            exercise: Vec::new(),
            ..self.top.clone()
        };
        let own = Table { title: None, statement: None, bonus: None, ..self.own.get_ref().clone() };
        let settings = [&top, &own].map(|table| toml::to_string(table).unwrap_or_default());
        files.fold(Fingerprint::of(settings.concat()), |so_far, file| so_far.and(&file.bytes))
    }

    /// Budgets are at least `raised`. What is doubtful about the reference goes into `warnings`.
    pub(super) fn exercise(
        &self,
        folder: &Path,
        raised: Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<Exercise> {
        let table = self.own.get_ref();
        let criteria = self.criteria(raised)?;
        let id = table.id.as_ref().ok_or_else(|| self.refuse("this exercise has no `id`"))?;
        if name_parts(id.get_ref()).is_empty() {
            return Err(self.source.error(id.span(), "an id needs a letter or a digit"));
        }
        let reference_file =
            table.reference.as_ref().map(|name| self.file(folder, name)).transpose()?;
        let question = self.question(id.get_ref(), reference_file.as_ref(), criteria, warnings)?;
        let starter_file =
            table.starter.as_ref().map(|name| self.file(folder, name)).transpose()?;
        let mut exercise = Exercise {
            id: id.get_ref().clone(),
            title: table.title.clone().map(Spanned::into_inner),
            statement: table.statement.as_ref().map(|text| text.get_ref().trim().to_owned()),
            id_parts: name_parts(id.get_ref()),
            files: table.files.as_ref().map(|patterns| self.patterns(patterns)).transpose()?,
            marking: self.marking()?,
            feedback_level: self.get(|t| &t.feedback).unwrap_or_default(),
            fingerprint: self.fingerprint(reference_file.iter().chain(&starter_file)),
            reference: question.judge().map(identity).unwrap_or_default(),
            reference_source: reference_source(table, reference_file.as_ref()),
            reference_file,
            starter_file,
            starter: table.sealed.as_ref().and_then(|sealed| sealed.starter),
            starter_comments: Vec::new(),
            sealed_given: table.sealed.iter().flat_map(|sealed| sealed.given.clone()).collect(),
            given_shape: match &table.sealed {
                Some(sealed) => sealed.question,
                None => question.judge().and_then(given_shape),
            },
            question,
        };
        exercise.learn_starter(warnings);
        Ok(exercise)
    }

    fn refuse(&self, message: &str) -> Diagnostic {
        self.source.error(self.own.span(), message)
    }

    fn question(
        &self,
        id: &str,
        reference_file: Option<&OwnFile>,
        criteria: Criteria,
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<Question> {
        let table = self.own.get_ref();
        let mut open = |bytes: &[u8], name: &str| {
            let (reference, doubtful) =
                Compiled::reference(bytes, name, &criteria, Effort::Minimize)?;
            criteria.admit(&reference.model).map_err(|error| error.in_file(name))?;
            warnings.extend(doubtful);
            Fallible::Ok(Reference::Open(reference.into()))
        };
        let is_manual = table.manual.as_ref().is_some_and(|manual| *manual.get_ref());
        let reference = match (
            table.reference.as_ref().zip(reference_file),
            &table.regex,
            &table.sealed,
        ) {
            (None, None, None) if is_manual => return Ok(Question::Manual(criteria)),
            _ if is_manual => {
                return Err(self.refuse("an exercise that is marked by hand has no reference"));
            }
            (Some((name, file)), None, None) => open(&file.bytes, name.get_ref())?,
            (None, Some(regex), None) => open(regex.get_ref().as_bytes(), &format!("{id}.re"))
                .map_err(|error| {
                    let placed = self.source.error(regex.span(), error.message());
                    error.help().into_iter().fold(placed, Diagnostic::with_help)
                })?,
            (None, None, Some(sealed)) if sealed.complete_length <= MAX_CHECK_LENGTH => {
                Reference::Sealed(unpack(sealed))
            }
            (None, None, None) => {
                return Err(self
                    .refuse("this exercise needs a `reference` or a `regex`, or `manual = true`"));
            }
            _ => {
                return Err(self.refuse(
                    "this exercise needs just one of `reference`, `regex` and a whole `sealed` table",
                ));
            }
        };
        if let Reference::Open(reference) = &reference {
            self.check_reference(reference, &criteria)?;
        }
        let mut judge = Judge::new(reference, criteria);
        let listed = table.accept.iter().chain(&table.reject).flat_map(Spanned::get_ref);
        judge.criteria.words =
            listed.map(|spelling| spelling.get_ref().word(judge.alphabet())).collect();
        Ok(Question::Model(judge))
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

impl Exercise {
    fn learn_starter(&mut self, warnings: &mut Vec<Diagnostic>) {
        let Some(file) = &self.starter_file else { return };
        let name = file.path.to_string_lossy();
        let candidate = self.question.read(&file.bytes, &name, Effort::VerdictOnly);
        if assess(&self.question, &candidate, Detail::Verdict).judgement.verdict.passes() {
            let message = "this starter is a right answer, and whoever hands in the same model gets `missing`";
            warnings.push(Diagnostic::warning(Code::Reference, message).in_file(&name));
        }
        self.starter = Identity::of(&candidate, &file.bytes).map(|identity| identity.whole);
        self.starter_comments = candidate.unread.into_iter().map(|span| span.text).collect();
    }
}

fn reference_source(table: &Table, file: Option<&OwnFile>) -> Option<[String; 2]> {
    const LONGEST_IN_BYTES: usize = 64 << 10;
    if let Some(regex) = &table.regex {
        return Some(["reference.re".to_owned(), regex.get_ref().clone()]);
    }
    let file = file.filter(|file| file.bytes.len() <= LONGEST_IN_BYTES)?;
    Some([super::file_name(&file.path), syntax::decode::text(&file.bytes).into_owned()])
}

fn identity(judge: &Judge) -> Fingerprint {
    match &judge.reference {
        Reference::Open(reference) => reference.identity(),
        Reference::Sealed(seal) => Fingerprint::of(&seal.salt),
    }
}

fn given_shape(judge: &Judge) -> Option<Fingerprint> {
    let reference = judge.open()?;
    matches!(judge.judge_form(reference), Ok(Fit::Broken(_))).then(|| shape::of(&reference.model))
}

fn unpack(sealed: &Sealed) -> Seal {
    let alphabet = Alphabet::new(&sealed.alphabet);
    let labelled = [(&sealed.accept, true), (&sealed.reject, false)].into_iter();
    let words = labelled.flat_map(|(words, label)| words.iter().map(move |word| (word, label)));
    let words = words.map(|(word, label)| (word.word(&alphabet), label)).collect();
    let outputs =
        sealed.accept.iter().map(|word| word.word(&alphabet)).zip(sealed.outputs.iter().cloned());
    Seal {
        outputs: sealed.output_kind.map(|kind| (kind, outputs.collect())),
        salt: sealed.salt.clone(),
        hash: sealed.sha256.clone(),
        alphabet,
        complete_length: sealed.complete_length,
        words,
    }
}
