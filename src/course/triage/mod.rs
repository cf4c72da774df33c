//! The only code that flags. It weighs the evidence of a whole class, and reads no file.
//!
//! There are two tiers. A row needs *review* if there is a [`Doubt`] about it. It is *unread* if it
//! fails while something of the student's was not read, whatever that says.

mod doubt;
mod leftovers;
mod namesakes;
mod reason;

pub(crate) use doubt::Doubt;
pub(crate) use reason::Reason;

use self::leftovers::Leftovers;
use crate::course::marks::evidence::{Evidence, LeftoverKind};
use crate::course::marks::{ByHand, Results, Row};
use crate::judge::Verdict;
use crate::messages::{Diagnostic, Text};

/// What triage makes of one row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flags {
    pub doubts: Vec<Doubt>,
    /// The doubts that a mark set by hand has answered.
    pub settled: Vec<Doubt>,
    /// In the second tier, what was not read.
    pub unread: Option<String>,
    /// The first comment of that which is in the row's own file.
    pub own_comment: Option<String>,
}

pub(crate) struct Triage {
    /// One for each row.
    flags: Vec<Flags>,
    /// Places among the leftovers.
    unread: Vec<usize>,
    warnings: Vec<Diagnostic>,
}

impl Triage {
    pub(crate) fn apply(self, results: &mut Results) {
        for (row, flags) in results.rows.iter_mut().zip(self.flags) {
            row.flags = flags;
        }
        results.unread = self.unread;
        results.warnings.extend(self.warnings);
    }
}

pub(crate) fn triage(results: &Results) -> Triage {
    let leftovers = Leftovers::new(results);
    let mut all = Vec::with_capacity(results.rows.len());
    let mut shown = Vec::new();
    for rows in results.rows.chunk_by(|a, b| a.student == b.student) {
        let own = leftovers.of(rows);
        for row in rows {
            let mut flags = Flags { doubts: from_evidence(&row.evidence), ..Flags::default() };
            if row.is_unanswered() {
                flags.doubts.extend(own.doubt_about_missing(&row.exercise));
            }
            if is_open_zero(row) {
                flags.unread = own.unread_in_words();
                flags.own_comment = own.unread().find_map(|(_, left)| match &left.kind {
                    LeftoverKind::Comment { text, .. }
                        if Some(&left.file) == row.outcome.file.as_ref() =>
                    {
                        Some(text.clone())
                    }
                    _ => None,
                });
            }
            all.push(flags);
        }
        if rows.iter().any(is_open_zero) {
            shown.extend(own.unread().map(|(place, _)| place));
        }
    }
    for (index, doubt) in namesakes::doubts(results, &all) {
        all[index].doubts.push(doubt);
    }
    for (row, flags) in results.rows.iter().zip(&mut all) {
        if let Some(by_hand) = &row.by_hand {
            flags.settled = std::mem::replace(&mut flags.doubts, about_mark(row, by_hand));
        }
    }
    Triage { flags: all, unread: shown, warnings: leftovers.notices() }
}

/// Whether it fails, and no person has marked it.
fn is_open_zero(row: &Row) -> bool {
    !row.verdict().passes() && row.verdict() != Verdict::Undecided && row.by_hand.is_none()
}

fn from_evidence(evidence: &Evidence) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    doubts.extend(evidence.different_answers.map(Doubt::TooManyAnswers));
    doubts.extend(evidence.other_file.clone().map(Doubt::OtherFile));
    doubts.extend(evidence.caveats.iter().cloned().map(Doubt::Answer));
    if !evidence.rivals.is_empty() {
        doubts.push(Doubt::SeveralFiles(Text::list(&evidence.rivals)));
    }
    if !evidence.untried.is_empty() {
        doubts.push(Doubt::Untried(Text::list(&evidence.untried)));
    }
    if evidence.may_be_handed_out {
        doubts.push(Doubt::HandedOut);
    }
    if evidence.is_stale {
        doubts.push(Doubt::Stale);
    }
    if evidence.is_work_gone {
        doubts.push(Doubt::WorkGone);
    }
    doubts.extend(evidence.recorded.iter().copied().map(Doubt::Recorded));
    doubts
}

/// A mark below the computed one is a decision, unless the answer has overtaken it since.
fn about_mark(row: &Row, by_hand: &ByHand) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    let computed = row.outcome.score;
    if computed > by_hand.score && computed > by_hand.score_when_set {
        doubts.extend(computed.map(Doubt::OverrideBelow));
    }
    if by_hand.is_outdated {
        doubts.push(Doubt::OverrideOutdated);
    }
    doubts
}
