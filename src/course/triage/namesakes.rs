//! A row is in doubt if work under another name may be its student's, and could earn them more.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Doubt, Flags};
use crate::course::marks::{Results, Row};
use crate::course::submission::Holder;
use crate::messages::Text;

/// Each with the position of its row. `flags` has the other doubts.
pub(super) fn doubts(results: &Results, flags: &[Flags]) -> Vec<(usize, Doubt)> {
    if results.claims.is_empty() {
        return Vec::new();
    }
    let mut rows_of: FxHashMap<&str, Vec<(usize, &Row)>> = FxHashMap::default();
    for (index, row) in results.rows.iter().enumerate() {
        rows_of.entry(row.lms_id.as_ref().unwrap_or(&row.student)).or_default().push((index, row));
    }
    // Where a person has yet to look, a row may come to all its points.
    let most = |&(index, row): &(usize, &Row)| match row.outcome.score {
        Some(score) if flags[index].doubts.is_empty() => score,
        _ => row.outcome.max_score,
    };
    let mut names: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
    for claim in &results.claims {
        for &(index, row) in rows_of.get(&*claim.claimant).into_iter().flatten() {
            let name = match &claim.holder {
                Holder::Unlisted if row.is_unanswered() => "somebody who is not on the roster",
                Holder::Nobody(path) if !row.verdict().passes() => path,
                Holder::Unlisted | Holder::Nobody(_) => continue,
                Holder::Student(key) => {
                    let mut theirs = rows_of.get(&**key).into_iter().flatten();
                    match theirs.find(|(_, other)| other.exercise == row.exercise) {
                        Some(other)
                            if row.outcome.score.is_some_and(|score| most(other) > score) =>
                        {
                            &other.1.student
                        }
                        _ => continue,
                    }
                }
            };
            names.entry(index).or_default().push(name);
        }
    }
    names.into_iter().map(|(index, names)| (index, Doubt::SamePerson(Text::list(names)))).collect()
}
