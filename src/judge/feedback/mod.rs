//! Why a wrong answer is wrong, how to mend it, and what it is still worth. None of this can
//! change a verdict: whatever runs out of budget is left out.

mod agreement;
pub(crate) mod by_words;
mod cause;
pub(crate) mod credit;
pub(crate) mod diagnosis;
mod repair;
mod sketch;
mod slip;
mod target;
mod telling;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use repair::{Repair, of_form as repair_form};
pub(crate) use slip::Slip;

use self::diagnosis::Diagnosis;
use self::target::{Known, Target};
use crate::base::budget::{Budget, Metered, share};
use crate::base::fingerprint::Fingerprint;
use crate::base::memo::Memo;
use crate::base::symbol::{Counterexample, Side, Word};
use crate::judge::{Compiled, Judge, Judgement, Reference};
use crate::messages::Text;
use crate::theory::automaton::{Dfa, product, words};
use crate::theory::grammar::Nonterminal;
use crate::theory::language::Language;
use crate::theory::model::Model;
use crate::theory::trace::{Style, trace};

/// How many missing words are listed, and how many extra ones.
const LISTED: usize = 5;
/// The bounds on the length up to which agreement is counted.
const LEAST_COUNTED: usize = 12;
const MOST_COUNTED: usize = 64;
/// Agreement of context-free languages is counted so far past their first difference.
const COUNTED_PAST_DIFFERENCE: usize = 4;

/// How much is worked out. The mark is the same at either depth.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// What partial credit rests on.
    Mark,
    Hints,
}

/// What sets a wrong language apart from the right one.
#[derive(Debug, Default)]
pub(crate) struct Contrast {
    pub missing: Vec<Word>,
    pub extra: Vec<Word>,
    /// The words that both accept, with different outputs.
    pub wrong_output: Vec<Word>,
    pub slip: Option<Slip>,
    /// From 0 to 1.
    pub agreement: f64,
}

/// All that is said about one wrong answer.
pub(crate) struct Feedback {
    pub contrast: Arc<Contrast>,
    /// The counterexample, and what the answer does with it.
    word: Word,
    steps: Vec<String>,
    failure: Option<Text>,
    /// With its words for the student.
    diagnosis: Option<(Diagnosis, Text)>,
    cause: String,
    pub repair: Option<Repair>,
    /// Whether the answer has no symbol in it, so that to repair it is to write it.
    pub is_stub: bool,
    /// The nonterminals that have rules and derive no word, where others do.
    pub unproductive: Vec<String>,
}

/// [`Feedback`] as it is stored.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Explanation {
    pub missing: Vec<Word>,
    pub extra: Vec<Word>,
    /// The counterexample's path or derivation in the answer.
    pub trace: Vec<String>,
    /// Where the answer gives up on a counterexample that it rejects.
    pub failure: Option<String>,
    pub slip: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub diagnosis: Option<Diagnosis>,
    /// Equal for answers that go wrong for the same reason.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
}

/// Explains the answers to one exercise, contrasting each wrong regular language only once.
#[derive(Default)]
pub(crate) struct Explainer {
    contrasts: Memo<String, Arc<Contrast>>,
    known: Known,
    by_file: Memo<Fingerprint, Option<Arc<Feedback>>>,
}

impl Explainer {
    /// What `explain` gives, which is worked out once for all the files that have this fingerprint.
    pub(crate) fn recall(
        &self,
        file: Fingerprint,
        explain: impl FnOnce() -> Option<Feedback>,
    ) -> Option<Arc<Feedback>> {
        self.by_file.recall(file, || explain().map(Arc::new))
    }

    /// `key` names the answer's language, if it is known exactly.
    pub(crate) fn explain(
        &self,
        judge: &Judge,
        answer: &Compiled,
        judgement: &Judgement,
        key: Option<&str>,
        depth: Depth,
    ) -> Option<Feedback> {
        let counterexample = judgement.counterexample.as_ref()?;
        let quick = judge.criteria.budget.at_most(share::QUICK_ATTEMPT);
        let trace =
            trace(&answer.model, &counterexample.word, Style::Leftmost, quick).unwrap_or_default();
        let (contrast, repair) = match &judge.reference {
            Reference::Sealed(_) | Reference::Manual => {
                (Arc::new(Contrast::of_word(counterexample)), None)
            }
            Reference::Open(_) if judge.runs_words(answer) => {
                (Arc::new(by_words::contrast(judge, answer, counterexample).0), None)
            }
            Reference::Open(reference) => {
                let contrast = || {
                    Arc::new(Contrast::new(
                        judge,
                        &reference.language,
                        &answer.language,
                        counterexample,
                    ))
                };
                let contrast = key
                    .map_or_else(contrast, |key| self.contrasts.recall(key.to_owned(), contrast));
                let repair = repair::find(
                    judge,
                    &reference.language,
                    &answer.model,
                    judgement,
                    &contrast,
                    depth,
                );
                (contrast, repair)
            }
        };
        let (is_stub, unproductive) =
            (answer.model.used_symbols().next().is_none(), unproductive(&answer.model));
        let language = match &judge.reference {
            Reference::Open(reference) if !judge.runs_words(answer) => Some(&reference.language),
            _ => None,
        };
        let target = Target { language, known: &self.known, budget: quick };
        let diagnosis = (depth == Depth::Hints && counterexample.expected_output.is_none())
            .then(|| diagnosis::find(&target, &answer.model, counterexample, &trace, quick))
            .flatten();
        let cause = cause::of(
            &target,
            judgement,
            counterexample,
            &contrast,
            diagnosis.as_ref().map(|found| &found.0),
        );
        Some(Feedback {
            contrast,
            word: counterexample.word.clone(),
            steps: trace.steps,
            failure: trace.failure,
            diagnosis,
            cause,
            repair,
            is_stub,
            unproductive,
        })
    }
}

fn unproductive(model: &Model) -> Vec<String> {
    let Some(grammar) = model.grammar() else { return Vec::new() };
    let (productive, reachable, has_rules) =
        (grammar.productive(), grammar.reachable(), grammar.has_rules());
    let is_unproductive = |&n: &Nonterminal| {
        productive[grammar.start] && reachable[n] && has_rules[n] && !productive[n]
    };
    grammar
        .nonterminals()
        .filter(is_unproductive)
        .take(LISTED)
        .map(|n| grammar.names[n].clone())
        .collect()
}

impl Contrast {
    fn of_word(Counterexample { word, accepted_by, .. }: &Counterexample) -> Self {
        match accepted_by {
            Side::Reference => Self { missing: vec![word.clone()], ..Self::default() },
            Side::Answer => Self { extra: vec![word.clone()], ..Self::default() },
        }
    }

    fn new(
        judge: &Judge,
        reference: &Language,
        answer: &Language,
        counterexample: &Counterexample,
    ) -> Self {
        let budget = judge.criteria.budget.at_most(share::QUICK_ATTEMPT);
        let compared = || {
            let Sliced { ours, theirs, longest, wanted } =
                as_dfas(reference, answer, counterexample.word.len(), budget)?;
            let meter = &mut budget.meter();
            let (missing, extra) = (
                product::difference(&ours, &theirs, meter)?,
                product::difference(&theirs, &ours, meter)?,
            );
            // Fewer lengths could agree better, so a reduced budget counts all or nothing.
            let is_whole = !judge.criteria.budget.is_reduced() || longest >= wanted;
            let measured =
                agreement::measure([&ours, &missing, &extra], judge.alphabet(), longest, meter);
            let agreement = if is_whole { measured.unwrap_or(0.0) } else { 0.0 };
            let (missing, extra) =
                (words::first(&missing, LISTED, meter)?, words::first(&extra, LISTED, meter)?);
            Metered::Ok(Self { missing, extra, agreement, ..Self::default() })
        };
        let mut contrast = compared().unwrap_or_default();
        if contrast.missing.is_empty() && contrast.extra.is_empty() {
            contrast = Self::of_word(counterexample);
        }
        contrast.slip =
            slip::recognize(judge, reference, answer, &contrast, budget).unwrap_or(None);
        contrast
    }
}

/// The two languages as DFAs, which are right up to the length `longest`.
struct Sliced {
    ours: Dfa,
    theirs: Dfa,
    longest: usize,
    /// What `longest` would be with budget to spare.
    wanted: usize,
}

/// Whole if both are regular, and else up to a little past the `first` difference.
fn as_dfas(
    reference: &Language,
    answer: &Language,
    first: usize,
    budget: Budget,
) -> Metered<Sliced> {
    let minimal = |language: &Language| language.minimal_dfa(budget).unwrap_or(None);
    if let Some((ours, theirs)) = minimal(reference).zip(minimal(answer)) {
        let longest = (2 * ours.len()).clamp(LEAST_COUNTED, MOST_COUNTED);
        return Ok(Sliced { ours, theirs, longest, wanted: longest });
    }
    let usual = (first + COUNTED_PAST_DIFFERENCE).max(LEAST_COUNTED);
    let wanted = if reference.has_regular_shape() && answer.has_regular_shape() {
        usize::MAX
    } else {
        usual
    };
    let cut = |longest| {
        Metered::Ok(Sliced {
            ours: reference.up_to(longest, budget)?,
            theirs: answer.up_to(longest, budget)?,
            longest,
            wanted,
        })
    };
    cut(usual).or_else(|_| cut(first.max(LEAST_COUNTED / 2)))
}

impl Feedback {
    pub(crate) fn explanation(&self) -> Explanation {
        Explanation {
            missing: self.contrast.missing.clone(),
            extra: self.contrast.extra.clone(),
            trace: self.steps.clone(),
            failure: self.failure.as_ref().map(Text::to_string),
            slip: self.contrast.slip.as_ref().map(|slip| slip.describe().to_string()),
            diagnosis: self.diagnosis.as_ref().map(|(diagnosis, _)| diagnosis.clone()),
            cause: Some(self.cause.clone()),
        }
    }

    /// The repair, if it is one that partial credit counts.
    pub(crate) fn credited_repair(&self) -> Option<&Repair> {
        self.repair.as_ref().filter(|repair| repair.earns_credit)
    }
}
