//! Holding answers against a reference.

use std::path::Path;

use super::{Model, Options};
use crate::base::budget::Budget;
use crate::base::strings::sentence;
use crate::base::symbol::Counterexample;
use crate::judge::feedback::Explanation;
use crate::judge::{self, Candidate, Criteria, Detail, Judge, Reference, Verdict};
use crate::messages::{Diagnostic, Fallible, Locale};
use crate::syntax;

/// A reference and what is asked besides. It is made once, and assesses any number of answers, from
/// any thread.
#[derive(Clone, Debug)]
pub struct Question {
    pub(super) question: judge::Question,
    pub(super) detail: Detail,
    pub(super) locale: Locale,
}

/// All that was found about one answer. It is for the instructor, and withholds nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// What was established.
    pub verdict: Verdict,
    /// The verdict in words, with any variant of the file that would pass.
    pub message: String,
    /// For a wrong answer, a word that shows it.
    pub counterexample: Option<Counterexample>,
    /// Where there is no proof, the length up to which all words were compared.
    pub checked_length: Option<usize>,
    /// The methods that proved a context-free answer.
    pub proof: Option<Vec<&'static str>>,
    /// Whether a person could read the file otherwise, or there is no verdict.
    pub needs_review: bool,
    /// The error of a file that is refused, and the warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// What sets a wrong answer apart, if [`Options::explain`] is set.
    pub explanation: Option<Explanation>,
    /// A few edits after which it is proved correct, if some were found.
    pub repair: Option<Repair>,
    /// The explanation and the repair, as sentences.
    pub advice: Vec<String>,
}

/// How to mend a wrong answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// In the answer's own names.
    pub description: String,
    /// How many edits it takes.
    pub edits: usize,
}

impl Question {
    /// # Errors
    /// If an option is refused, or no answer could be held against this reference.
    pub fn new(reference: &Model, options: &Options) -> Result<Self, Diagnostic> {
        Self::with_criteria(reference, options.criteria()?, options)
    }

    fn with_criteria(reference: &Model, criteria: Criteria, options: &Options) -> Fallible<Self> {
        criteria
            .admit(&reference.compiled.model)
            .map_err(|error| error.in_file(&reference.name))?;
        let detail = options.detail();
        let compiled = reference.compiled.with_effort(detail.effort(), criteria.budget);
        let question = judge::Question::Model(Judge::new(Reference::Open(compiled), criteria));
        Ok(Self { question, detail, locale: options.language })
    }

    /// Assesses the content of a file called `name`. One that is refused is [`Verdict::Invalid`].
    pub fn assess(&self, content: &[u8], name: &str) -> Assessment {
        self.assess_candidate(&self.question.read(content, name, self.detail.effort()))
    }

    fn assess_candidate(&self, candidate: &Candidate) -> Assessment {
        let locale = self.locale;
        let judge::Assessment { judgement, caveats, feedback, .. } =
            judge::assess(&self.question, candidate, self.detail);
        let repair = feedback.as_ref().and_then(|feedback| feedback.repair.as_ref());
        let advice = feedback.iter().flat_map(|feedback| feedback.in_full());
        Assessment {
            verdict: judgement.verdict,
            message: judgement.summary().get(locale).to_owned(),
            counterexample: judgement.counterexample,
            checked_length: judgement.checked_length,
            proof: judgement.proof,
            needs_review: !caveats.is_empty(),
            diagnostics: judgement
                .diagnostics
                .iter()
                .map(|found| found.in_locale(locale))
                .collect(),
            explanation: feedback.as_ref().map(|feedback| feedback.explanation()),
            repair: repair.map(|repair| Repair {
                description: repair.describe().get(locale).to_owned(),
                edits: repair.edits.len(),
            }),
            advice: advice.map(|text| sentence(text.get(locale))).collect(),
        }
    }
}

/// Assesses one file against another, as `nerode check` does. The diagnostics begin with the
/// reference's.
///
/// # Errors
/// If a file cannot be opened, or the reference or an option is refused.
pub fn check(
    reference: impl AsRef<Path>,
    answer: impl AsRef<Path>,
    options: &Options,
) -> Result<Assessment, Diagnostic> {
    check_paths(reference.as_ref(), answer.as_ref(), options)
        .map_err(|error| error.in_locale(options.language))
}

fn check_paths(reference: &Path, answer: &Path, options: &Options) -> Fallible<Assessment> {
    let criteria = options.criteria()?;
    let effort = options.detail().effort();
    // Reading is most of the work on two large automata.
    let (reference, answer) = at_once(
        || {
            Model::read(
                syntax::load(reference)?,
                &reference.to_string_lossy(),
                criteria.clone(),
                effort,
            )
        },
        || {
            let name = answer.to_string_lossy();
            Fallible::Ok(Candidate::read(
                syntax::load(answer)?,
                &name,
                &criteria.read_options(),
                effort,
                criteria.budget,
            ))
        },
    );
    let reference = reference?;
    let mut assessment =
        Question::with_criteria(&reference, criteria, options)?.assess_candidate(&answer?);
    let warnings = reference.warnings().iter().map(|warning| warning.in_locale(options.language));
    assessment.diagnostics.splice(..0, warnings);
    Ok(assessment)
}

#[cfg(feature = "course")]
use rayon::join as at_once;

#[cfg(not(feature = "course"))]
fn at_once<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}

/// How an answer's language compares with a reference's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// What was established.
    pub verdict: Verdict,
    /// For a wrong answer, a word that shows it.
    pub counterexample: Option<Counterexample>,
    /// Where there is no proof, the length up to which all words were compared.
    pub checked_length: Option<usize>,
    /// The verdict in words.
    pub message: String,
}

/// Compares the languages of two models.
pub fn compare(reference: &Model, answer: &Model) -> Comparison {
    let judge =
        Judge::new(Reference::Open(reference.compiled.clone()), Criteria::within(Budget::COMMAND));
    let candidate = Candidate::of(answer.compiled.clone());
    let judgement =
        judge::assess(&judge::Question::Model(judge), &candidate, Detail::Literal).judgement;
    Comparison {
        message: judgement.finding.to_string(),
        verdict: judgement.verdict,
        counterexample: judgement.counterexample,
        checked_length: judgement.checked_length,
    }
}
