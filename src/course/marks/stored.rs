//! A row as `results.json` has it. Scripts rely on these fields, so they are only ever added to.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::evidence::Evidence;
use super::overrides::rubric::Item;
use super::{Basis, ByHand, Details, Outcome, Row};
use crate::base::symbol::{Counterexample, Word};
use crate::course::triage::{Doubt, Flags, Reason};
use crate::judge::feedback::Explanation;
use crate::judge::{Caveat, Disclosure, Verdict};
use crate::messages::Diagnostic;
use crate::syntax::NearReadings;

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    student: Cow<'a, str>,
    lms_id: Option<Cow<'a, str>>,
    exercise: Cow<'a, str>,
    verdict: Verdict,
    score: Option<f64>,
    max_score: f64,
    counterexample: Option<Cow<'a, Counterexample>>,
    checked_length: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    proof: Option<Cow<'a, [String]>>,
    minimal_states: Option<usize>,
    review: bool,
    #[serde(default)]
    review_reasons: Vec<Reason>,
    #[serde(default)]
    unread: bool,
    file: Option<Cow<'a, str>>,
    suggested_file: Option<Cow<'a, str>>,
    line: Option<u32>,
    message: Cow<'a, str>,
    mistake: Option<Cow<'a, str>>,
    diagnostics: Cow<'a, [Diagnostic]>,
    explanation: Option<Cow<'a, Explanation>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ambiguous_word: Option<Cow<'a, Word>>,
    repair: Option<Cow<'a, str>>,
    repair_edits: Option<usize>,
    feedback: Cow<'a, [String]>,
    #[serde(rename = "override")]
    by_hand: Option<Override<'a>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    comment: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    items: Cow<'a, [Item]>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pages: Cow<'a, [String]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    remark: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_slip_of_notation: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_assigned: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    suggested_source: Option<Cow<'a, str>>,
    source: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    part: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "NearReadings::is_empty")]
    near_reading: NearReadings,
}

/// What a mark set by hand has replaced.
#[derive(Serialize, Deserialize)]
struct Override<'a> {
    note: Cow<'a, str>,
    #[serde(default)]
    marker: Option<Cow<'a, str>>,
    computed_score: Option<f64>,
    computed_review: bool,
    #[serde(default)]
    computed_reasons: Vec<Reason>,
    #[serde(default)]
    score_when_set: Option<f64>,
}

/// Each once, in a fixed order.
fn codes(doubts: &[Doubt]) -> Vec<Reason> {
    let mut reasons: Vec<Reason> = doubts.iter().map(Doubt::reason).collect();
    reasons.sort_unstable();
    reasons.dedup();
    reasons
}

/// The first release flagged rows, and stored no reasons.
fn or_earlier_run(reasons: Vec<Reason>, is_flagged: bool) -> Vec<Reason> {
    if is_flagged && reasons.is_empty() { vec![Reason::EarlierRun] } else { reasons }
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Row { outcome, flags, .. } = self;
        let details = self.details();
        let by_hand = self.by_hand.as_ref().map(|by_hand| Override {
            note: Cow::from(&by_hand.note),
            marker: by_hand.marker.as_ref().map(Cow::from),
            computed_score: outcome.score,
            computed_review: !flags.settled.is_empty(),
            computed_reasons: codes(&flags.settled),
            score_when_set: by_hand.score_when_set,
        });
        let stored = Stored {
            student: Cow::from(&self.student),
            lms_id: self.lms_id.as_ref().map(Cow::from),
            exercise: Cow::from(&self.exercise),
            verdict: outcome.verdict,
            score: self.score(),
            max_score: outcome.max_score,
            counterexample: outcome.counterexample.as_ref().map(Cow::Borrowed),
            checked_length: outcome.checked_length,
            proof: outcome.proof.as_ref().map(Cow::from),
            minimal_states: outcome.minimal_states,
            review: self.needs_review(),
            review_reasons: codes(&flags.doubts),
            unread: self.has_unread(),
            file: outcome.file.as_ref().map(Cow::from),
            suggested_file: outcome.suggested_file.as_ref().map(Cow::from),
            line: outcome.line,
            message: Cow::from(&outcome.message),
            mistake: outcome.mistake.as_ref().map(Cow::from),
            diagnostics: Cow::from(&outcome.diagnostics),
            explanation: details.explanation.as_ref().map(Cow::Borrowed),
            ambiguous_word: details.ambiguous_word.as_ref().map(Cow::Borrowed),
            repair: details.repair.as_ref().map(Cow::from),
            repair_edits: details.repair_edits,
            feedback: Cow::from(&details.told),
            by_hand,
            comment: self.comment.as_ref().map(Cow::from),
            items: Cow::from(&self.items),
            pages: Cow::from(&details.pages),
            remark: flags.own_comment.as_ref().map(Cow::from),
            is_slip_of_notation: outcome.fails_by_notation,
            is_assigned: outcome.is_assigned,
            suggested_source: details.suggested_source.as_ref().map(Cow::from),
            source: details.source.as_ref().map(Cow::from),
            part: details.part.as_ref().map(Cow::from),
            near_reading: outcome.near_reading,
        };
        stored.serialize(serializer)
    }
}

/// The evidence for a flag is not stored with the row, so its code stands in for it.
impl<'de> Deserialize<'de> for Row {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        let reasons = or_earlier_run(stored.review_reasons, stored.review);
        let mut computed_score = stored.score;
        let mut settled = Vec::new();
        let mut by_hand = None;
        if let Some(replaced) = stored.by_hand {
            computed_score = replaced.computed_score;
            settled = or_earlier_run(replaced.computed_reasons, replaced.computed_review);
            by_hand = Some(Box::new(ByHand {
                score: stored.score,
                note: replaced.note.into_owned(),
                marker: replaced.marker.map(Cow::into_owned),
                score_when_set: replaced.score_when_set.or(replaced.computed_score),
                is_outdated: reasons.contains(&Reason::OverrideOutdated),
            }));
        }
        let evidence = Evidence::recorded(if by_hand.is_some() { &settled } else { &reasons });
        let outcome = Outcome {
            verdict: stored.verdict,
            score: computed_score,
            max_score: stored.max_score,
            counterexample: stored.counterexample.map(Cow::into_owned),
            checked_length: stored.checked_length,
            proof: stored.proof.map(Cow::into_owned),
            minimal_states: stored.minimal_states,
            mistake: stored.mistake.map(Cow::into_owned),
            message: stored.message.into_owned(),
            diagnostics: stored.diagnostics.into_owned(),
            line: stored.line,
            file: stored.file.map(Cow::into_owned),
            is_assigned: stored.is_assigned,
            suggested_file: stored.suggested_file.map(Cow::into_owned),
            near_reading: stored.near_reading,
            fails_by_notation: stored.is_slip_of_notation,
        };
        let details = Details {
            explanation: stored.explanation.map(Cow::into_owned),
            ambiguous_word: stored.ambiguous_word.map(Cow::into_owned),
            repair: stored.repair.map(Cow::into_owned),
            repair_edits: stored.repair_edits,
            told: stored.feedback.into_owned(),
            // The sentences stand as they are, and nothing is shown beyond them.
            disclosure: Disclosure::Verdict,
            source: stored.source.map(Cow::into_owned),
            suggested_source: stored.suggested_source.map(Cow::into_owned),
            part: stored.part.map(Cow::into_owned),
            pages: stored.pages.into_owned(),
        };
        let flags = Flags {
            doubts: reasons.into_iter().map(Doubt::Recorded).collect(),
            settled: settled.into_iter().map(Doubt::Recorded).collect(),
            unread: stored.unread.then(String::new),
            own_comment: stored.remark.map(Cow::into_owned),
        };
        Ok(Row {
            student: stored.student.into_owned(),
            lms_id: stored.lms_id.map(Cow::into_owned),
            exercise: stored.exercise.into_owned(),
            outcome,
            details: Some(details.into()),
            evidence,
            flags,
            by_hand,
            comment: stored.comment.map(Cow::into_owned),
            items: stored.items.into_owned(),
            basis: Basis::default(),
            traits: None,
        })
    }
}

impl Evidence {
    pub(super) fn recorded(reasons: &[Reason]) -> Self {
        let mut evidence = Self::default();
        for &reason in reasons {
            match reason {
                Reason::Manual => evidence.caveats.push(Caveat::Manual),
                Reason::Stale => evidence.is_stale = true,
                Reason::WorkGone => evidence.is_work_gone = true,
                other => evidence.recorded.push(other),
            }
        }
        evidence
    }
}
