//! What else the author of a failing file may have meant: one list of variants, tried by one loop.

mod near;
mod omission;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::omission::Omission;
use super::notation::Foreign;
use super::{Candidate, Compiled, Effort, Judge, Judgement, Verdict};
use crate::base::budget::Budget;
use crate::messages::{Text, catalogue};
use crate::syntax::sheet::Lines;
use crate::syntax::{self, NearReading, NearReadings, Passage};
use crate::theory::model::Model;

/// Variants are screened with a share of the budget. Of those that this leaves open, only the
/// first two are judged with all of it, since each may take as long as an answer.
const MOST_JUDGED_IN_FULL: usize = 2;

pub(super) enum Variant {
    /// The same text, with some of its signs taken otherwise.
    Near(NearReadings),
    /// The same model, with what it leaves unsaid.
    Omission(Box<Omission>),
    /// A part of the text, on its own.
    Passage(Passage),
    /// Another automaton of the same drawing, or all of them as one.
    Drawn { model: Box<Model>, name: Text },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum VariantKind {
    NearReading,
    Omission,
    Paragraph,
}

pub(super) enum Found {
    Passes {
        variant: Variant,
        judgement: Box<Judgement>,
        answer: Arc<Compiled>,
    },
    /// None passes, and this one could not be ruled out.
    Undecided(Variant),
    Nothing {
        /// Whether some near reading accounts for every sign in the file, and still fails.
        is_understood: bool,
        /// The first that leaves only the exercise's symbols, and is wrong.
        meant: Option<(NearReadings, Box<Judgement>, Arc<Compiled>)>,
    },
}

impl Variant {
    pub(super) fn kind(&self) -> VariantKind {
        match self {
            Self::Near(_) => VariantKind::NearReading,
            Self::Omission(_) => VariantKind::Omission,
            Self::Passage(_) | Self::Drawn { .. } => VariantKind::Paragraph,
        }
    }

    /// To follow "it would be correct with".
    pub(super) fn describe(&self) -> Text {
        match self {
            Self::Near(near) => near.describe(),
            Self::Omission(omission) => omission.name.clone(),
            Self::Passage(Passage { lines: Lines(first, last), .. }) if first == last => {
                catalogue::only_line(*first)
            }
            Self::Passage(Passage { lines: Lines(first, last), .. }) => {
                catalogue::only_lines(*first, *last)
            }
            Self::Drawn { name, .. } => name.clone(),
        }
    }

    /// `None` if it has no model, or one that is not what was written.
    fn compile(
        &self,
        judge: &Judge,
        candidate: &Candidate,
        literal: Option<&Model>,
        effort: Effort,
        budget: Budget,
    ) -> Option<Arc<Compiled>> {
        let compiled = |model: &Model| {
            Compiled::new(model.clone(), Effort::VerdictOnly, budget).ok().map(Arc::new)
        };
        match self {
            Self::Near(near) => near::read(judge, candidate, literal, *near, effort, budget),
            Self::Omission(omission) => compiled(&omission.model),
            Self::Drawn { model, .. } => compiled(model),
            Self::Passage(Passage { text, .. }) => {
                let options = judge.read_options();
                Candidate::read(text, "", &options, Effort::VerdictOnly, budget).compiled.ok()
            }
        }
    }
}

/// The likeliest first. `literal` is the model as it is written, if it could be read.
fn list(
    judge: &Judge,
    candidate: &Candidate,
    literal: Option<&Model>,
    failed: &Judgement,
) -> Vec<Variant> {
    let readings = near::on_offer(judge, candidate, literal, failed);
    let mut variants: Vec<Variant> = readings.into_iter().map(Variant::Near).collect();
    if let Some(model) = literal
        && failed.verdict == Verdict::Wrong
    {
        variants.extend(omission::of(model).into_iter().map(Box::new).map(Variant::Omission));
    }
    for (index, model) in candidate.drawn_beside.iter().enumerate() {
        let start = model.automaton().and_then(|it| Some(it.states.name(*it.starts.first()?)));
        let is_union = index + 1 == candidate.drawn_beside.len();
        let name = start
            .filter(|_| !is_union)
            .map_or_else(catalogue::drawn_together, catalogue::drawn_from);
        variants.push(Variant::Drawn { model: model.clone().into(), name });
    }
    if let Some(bytes) = &candidate.bytes {
        let passages =
            syntax::passages(bytes, &candidate.name, &judge.read_options(), &candidate.unread);
        variants.extend(passages.into_iter().map(Variant::Passage));
    }
    variants
}

/// `failed` is the verdict on the file as it stands.
pub(super) fn search(
    judge: &Judge,
    candidate: &Candidate,
    literal: Option<&Model>,
    failed: &Judgement,
    effort: Effort,
) -> Found {
    let variants = list(judge, candidate, literal, failed);
    let kinds: Vec<VariantKind> = variants.iter().map(Variant::kind).collect();
    let was_decided = failed.verdict != Verdict::Undecided;
    let mut is_understood = false;
    let mut meant = None;
    let mut undecided = None;
    let mut judged_in_full = 0;
    for variant in variants {
        // The variants of one kind together get the steps of one answer.
        let alike = kinds.iter().filter(|&&kind| kind == variant.kind()).count();
        let share = judge.criteria.budget.part(alike as u64);
        let Some(answer) = variant.compile(judge, candidate, literal, effort, share) else {
            continue;
        };
        let mut judgement = judge.within(share).judge(&answer);
        let is_open = matches!(judgement.verdict, Verdict::Undecided | Verdict::LikelyCorrect);
        if is_open && was_decided && judged_in_full < MOST_JUDGED_IN_FULL {
            judged_in_full += 1;
            judgement = judge.judge(&answer);
        }
        if judgement.verdict.passes() {
            return Found::Passes { variant, judgement: judgement.into(), answer };
        }
        // To leave a sign out as prose is not to know what it means.
        if let Variant::Near(near) = &variant
            && !near.contains(NearReading::Prose)
        {
            let foreign = Foreign::of(judge, &answer.model);
            is_understood |= !foreign.may_be_notation();
            if meant.is_none() && foreign.symbols.is_empty() && judgement.verdict == Verdict::Wrong
            {
                meant = Some((*near, judgement.clone().into(), answer.clone()));
            }
        }
        if judgement.verdict == Verdict::Undecided && was_decided {
            undecided.get_or_insert(variant);
        }
    }
    undecided.map_or(Found::Nothing { is_understood, meant }, Found::Undecided)
}
