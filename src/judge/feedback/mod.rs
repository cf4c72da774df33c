//! Why a wrong answer is wrong, how to mend it, and what it is still worth. None of this can
//! change a verdict: whatever runs out of budget is left out.

mod agreement;
mod by_words;
mod cause;
pub(crate) mod credit;
pub(crate) mod diagnosis;
mod mistake;
mod repair;
mod sketch;
mod slip;
mod target;
mod telling;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(super) use mistake::name_mistake;
pub(crate) use repair::{Repair, of_form as repair_form};
pub(crate) use slip::Slip;

use self::diagnosis::Diagnosis;
use self::target::{Known, Target};
use crate::base::budget::{Budget, Metered, share};
use crate::base::fingerprint::Fingerprint;
use crate::base::memo::Memo;
use crate::base::symbol::{Counterexample, Side, Word};
use crate::judge::{Candidate, Compiled, Detail, Judge, Judgement, Reference};
use crate::messages::Text;
use crate::syntax::extension;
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
#[derive(Debug)]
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

/// What sets a wrong answer apart, in English. It is stored as the `explanation` of JSON reports.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Explanation {
    /// The first few words that it should accept, and does not.
    pub missing: Vec<Word>,
    /// The first few that it accepts, and should not.
    pub extra: Vec<Word>,
    /// The counterexample's path or derivation in the answer.
    pub trace: Vec<String>,
    /// Where the answer gives up on a counterexample that it rejects.
    pub failure: Option<String>,
    /// A classic way to go wrong, such as giving the complement, if it is proved.
    pub slip: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) diagnosis: Option<Diagnosis>,
    /// Equal for answers that go wrong for the same reason.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) cause: Option<String>,
}

impl Explanation {
    /// Where in the answer the counterexample goes wrong.
    pub fn diagnosis(&self) -> Option<&str> {
        self.diagnosis.as_ref().map(|diagnosis| diagnosis.message.as_str())
    }
}

/// What has been worked out for the answers to one exercise.
#[derive(Debug, Default)]
pub(super) struct Explained {
    /// By the name of the mistake.
    contrasts: Memo<String, Arc<Contrast>>,
    known: Known,
    by_file: Memo<(Fingerprint, Detail), Option<Arc<Feedback>>>,
}

/// What `explain` gives, which is worked out once for all the files that are just like this one.
pub(super) fn recall(
    judge: &Judge,
    candidate: &Candidate,
    detail: Detail,
    explain: impl FnOnce() -> Option<Feedback>,
) -> Option<Arc<Feedback>> {
    let Some(bytes) = &candidate.bytes else { return explain().map(Arc::new) };
    // The extension can decide how a file is read.
    let file = Fingerprint::of(bytes).and(extension(&candidate.name));
    judge.explained.by_file.recall((file, detail), || explain().map(Arc::new))
}

/// `None` if no word shows the answer to be wrong.
pub(super) fn explain(
    judge: &Judge,
    answer: &Compiled,
    judgement: &Judgement,
    mistake: &str,
    detail: Detail,
) -> Option<Feedback> {
    let counterexample = judgement.counterexample.as_ref()?;
    let model = &answer.model;
    let quick = judge.criteria.budget.at_most(share::QUICK_ATTEMPT);
    let trace = trace(model, &counterexample.word, Style::Leftmost, quick).unwrap_or_default();
    let mut target = Target { language: None, known: &judge.explained.known, budget: quick };
    let mut repair = None;
    let contrast = match &judge.reference {
        Reference::Sealed(_) => Arc::new(Contrast::of_word(counterexample)),
        Reference::Open(_) if judge.runs_words(answer) => {
            Arc::new(by_words::contrast(judge, answer, counterexample).0)
        }
        Reference::Open(reference) => {
            let reference = &reference.language;
            let contrast =
                || Arc::new(Contrast::new(judge, reference, &answer.language, counterexample));
            // Only a minimal DFA gives a name that no other language has.
            let contrast = match answer.language.minimal() {
                Some(_) => judge.explained.contrasts.recall(mistake.to_owned(), contrast),
                None => contrast(),
            };
            target.language = Some(reference);
            repair = repair::find(judge, reference, model, judgement, &contrast, detail);
            contrast
        }
    };
    let mut diagnosis = None;
    if detail == Detail::Full && counterexample.expected_output.is_none() {
        diagnosis = diagnosis::find(&target, model, counterexample, &trace, quick);
    }
    let found = diagnosis.as_ref().map(|(diagnosis, _)| diagnosis);
    Some(Feedback {
        cause: cause::of(&target, judgement, counterexample, &contrast, found),
        contrast,
        word: counterexample.word.clone(),
        steps: trace.steps,
        failure: trace.failure,
        diagnosis,
        repair,
        is_stub: model.used_symbols().next().is_none(),
        unproductive: unproductive(model),
    })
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
