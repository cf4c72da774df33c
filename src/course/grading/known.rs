//! What the last run worked out, so that what has not changed is not judged again.

use rustc_hash::FxHashMap;

use crate::base::fingerprint::Fingerprint;
use crate::course::marks::evidence::Leftover;
use crate::course::marks::{Results, Row, Unmatched};
use crate::judge::Detail;

/// By the fingerprint of a student and their files.
#[derive(Default)]
pub(crate) struct Known<'a>(FxHashMap<Fingerprint, Work<'a>>);

#[derive(Default)]
pub(super) struct Work<'a> {
    rows: Vec<&'a Row>,
    pub unmatched: &'a [Unmatched],
    pub leftovers: &'a [Leftover],
}

impl<'a> Known<'a> {
    pub(crate) fn of(results: &'a Results) -> Self {
        let unmatched = results.unmatched.chunk_by(|a, b| a.student == b.student);
        let unmatched: FxHashMap<_, _> =
            unmatched.map(|files| (&*files[0].student, files)).collect();
        let leftovers = results.leftovers.chunk_by(|a, b| a.student == b.student);
        let leftovers: FxHashMap<_, _> =
            leftovers.map(|left| (left[0].student.as_deref(), left)).collect();
        let mut known = Self::default();
        for row in results.rows.iter().filter(|row| !row.evidence.is_stale) {
            let Some(grounds) = row.basis.grounds() else { continue };
            let work = known.0.entry(grounds.files).or_insert_with(|| Work {
                rows: Vec::new(),
                unmatched: unmatched.get(&*row.student).copied().unwrap_or_default(),
                leftovers: leftovers.get(&Some(&*row.student)).copied().unwrap_or_default(),
            });
            work.rows.push(row);
        }
        known
    }

    pub(super) fn work(&self, files: Fingerprint) -> Option<&Work<'a>> {
        self.0.get(&files)
    }
}

impl<'a> Work<'a> {
    /// The row for an exercise, if it was worked out in this `setting` and as far as is `wanted`.
    pub(super) fn row(
        &self,
        exercise: &str,
        setting: Fingerprint,
        wanted: Detail,
    ) -> Option<&'a Row> {
        let row = self.rows.iter().find(|row| row.exercise == exercise)?;
        let grounds = row.basis.grounds()?;
        (grounds.setting == setting && grounds.detail >= wanted).then_some(row)
    }
}
