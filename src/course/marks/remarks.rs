//! A failing row is flagged if its author has amended the answer in words.

use rustc_hash::FxHashMap;

use super::Results;
use super::strays::FEWEST_SHARERS;
use crate::judge::Reason;

impl Results {
    /// Sets [`Reason::Remark`] afresh. A remark that several students have came with a starter.
    pub(crate) fn flag_remarks(&mut self) {
        let mut authors: FxHashMap<(String, String), Vec<usize>> = FxHashMap::default();
        for (index, row) in self.rows.iter().enumerate() {
            if let Some(remark) = &row.remark {
                authors.entry((row.exercise.clone(), remark.clone())).or_default().push(index);
            }
        }
        for rows in authors.into_values() {
            for &index in &rows {
                if rows.len() < FEWEST_SHARERS {
                    self.rows[index].flag(Reason::Remark);
                } else {
                    self.rows[index].unflag(Reason::Remark);
                }
            }
        }
    }
}
