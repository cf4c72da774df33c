//! What needs a person, exercise by exercise. Answers that call for the same decision are one item.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::desk::Member;
use super::files::Work;
use crate::base::fingerprint::Fingerprint;
use crate::course::marks::{Results, Row};
use crate::course::triage::{Doubt, Reason};

#[derive(Serialize)]
pub(super) struct Item<'a> {
    why: String,
    members: Vec<Member<'a>>,
}

/// Those that a mark has answered count too if the queue is to show what is done.
fn doubts(row: &Row, has_settled: bool) -> &[Doubt] {
    if row.flags.doubts.is_empty() && has_settled { &row.flags.settled } else { &row.flags.doubts }
}

/// What must be the same for one decision to serve, besides the exercise and the doubts.
#[derive(PartialEq, Eq, Hash)]
enum Likeness<'a> {
    /// Each is proved right but for the same notation.
    Notation,
    Answer(Fingerprint),
    Student(&'a str),
}

fn likeness<'a>(row: &'a Row, doubts: &[Doubt]) -> Likeness<'a> {
    let is_about_answer = |doubt: &Doubt| matches!(doubt, Doubt::Answer(_));
    match row.basis.grounds() {
        _ if row.outcome.fails_by_notation
            && doubts.iter().all(|doubt| doubt.reason() == Reason::NearReading) =>
        {
            Likeness::Notation
        }
        // Without a file, each may have handed in on paper.
        Some(grounds) if row.outcome.file.is_some() && doubts.iter().all(is_about_answer) => {
            Likeness::Answer(grounds.answer)
        }
        _ => Likeness::Student(&row.student),
    }
}

pub(super) fn to_review<'a>(
    results: &'a Results,
    has_settled: bool,
    place: &dyn Fn(&Row) -> usize,
) -> Vec<Item<'a>> {
    let mut rows: Vec<&Row> =
        results.rows.iter().filter(|row| !doubts(row, has_settled).is_empty()).collect();
    rows.sort_by_cached_key(|row| {
        (
            results.exercises.iter().position(|column| column.id == row.exercise),
            &row.outcome.mistake,
        )
    });
    let mut items: Vec<Item<'a>> = Vec::new();
    let mut places = FxHashMap::default();
    for row in rows {
        let doubts = doubts(row, has_settled);
        let why = doubts.iter().map(Doubt::describe).collect::<Vec<_>>().join("; ");
        // A mark that one of them has already is not for a key on another's answer to undo.
        let score = row.by_hand.as_ref().map(|by_hand| by_hand.score.map(f64::to_bits));
        let key = (&row.exercise, why.clone(), likeness(row, doubts), score);
        let index = *places.entry(key).or_insert(items.len());
        if index == items.len() {
            items.push(Item { why, members: Vec::new() });
        }
        items[index].members.push(Member::of(results, row, place(row)));
    }
    items
}

/// The second tier: for each student, their first answer that fails.
pub(super) fn unread<'a>(
    results: &'a Results,
    works: &[Work<'a>],
    place: &dyn Fn(&Row) -> usize,
) -> Vec<Item<'a>> {
    let item = |work: &Work<'a>| {
        let row = work.rows.iter().find(|row| row.has_unread())?;
        Some(Item {
            why: work.unread_in_words()?,
            members: vec![Member::of(results, row, place(row))],
        })
    };
    works.iter().filter_map(item).collect()
}
