//! A row is flagged if work under another name may be that student's, and could earn them more.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Results, Row};
use crate::course::submission::Doubt;
use crate::judge::Reason;

/// The most that a row may come to. Where a person has yet to look, that is all its points.
fn most(row: &Row) -> f64 {
    let is_open = row.review_reasons.iter().any(|&reason| reason != Reason::SamePerson);
    row.score.filter(|_| !is_open).unwrap_or(row.max_score)
}

impl Results {
    /// Sets [`Reason::SamePerson`] afresh for the claimants.
    pub(crate) fn flag_aliases(&mut self, doubts: &[Doubt]) {
        if doubts.is_empty() {
            return;
        }
        let mut rows_of: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, row) in self.rows.iter().enumerate() {
            rows_of
                .entry(row.lms_id.as_ref().unwrap_or(&row.student).clone())
                .or_default()
                .push(index);
        }
        let indices = |people: &[String]| -> Vec<usize> {
            people.iter().filter_map(|key| rows_of.get(key)).flatten().copied().collect()
        };
        let (mut claimed, mut outdone) = (Vec::new(), FxHashSet::default());
        for doubt in doubts {
            // For each exercise, the holders' rows from the best down.
            let mut held = indices(&doubt.holders);
            held.sort_by(|&a, &b| most(&self.rows[b]).total_cmp(&most(&self.rows[a])));
            let mut offers: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
            held.into_iter().for_each(|index| {
                offers.entry(&self.rows[index].exercise).or_default().push(index)
            });
            for index in indices(&doubt.claimants) {
                let row = &self.rows[index];
                let best =
                    offers.get(&*row.exercise).into_iter().flatten().find(|&&other| other != index);
                claimed.push(index);
                if best.zip(row.score).is_some_and(|(&best, score)| most(&self.rows[best]) > score)
                {
                    outdone.insert(index);
                }
            }
        }
        for index in claimed {
            self.rows[index].unflag(Reason::SamePerson);
            if outdone.contains(&index) {
                self.rows[index].flag(Reason::SamePerson);
            }
        }
    }
}
