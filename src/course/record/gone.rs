//! Work that the record had, and that is in none of its sources now. A zero for it is nobody's
//! decision, so it is in doubt until the work is back or a person has marked it.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::course::marks::Results;
use crate::course::submission::Person;
use crate::course::submission::people::sorted_words;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Gone {
    /// The words of the name in order, since a roster may write it otherwise.
    name: String,
    lms_id: Option<String>,
    exercise: String,
}

/// What has gone since the `earlier` run. A student who has handed in again without one of their
/// answers has withdrawn it, unless the run `has_dropped_source`.
pub(crate) fn since(earlier: &Results, results: &Results, has_dropped_source: bool) -> Vec<Gone> {
    let mut gone = Vec::new();
    if earlier.rows.is_empty() {
        return gone;
    }
    let present = results.with_work();
    for grade in earlier.grades() {
        if has_dropped_source || !present.contains(grade.student) {
            gone.extend(grade.rows.iter().filter(|row| row.outcome.file.is_some()).map(|row| {
                Gone {
                    name: sorted_words(grade.person.given_name()),
                    lms_id: grade.person.lms_id.clone(),
                    exercise: row.exercise.clone(),
                }
            }));
        }
    }
    gone
}

/// Gives each row that lacks such work its evidence, and forgets the work that is back.
pub(crate) fn note(gone: &mut Vec<Gone>, results: &mut Results) {
    gone.sort_unstable();
    gone.dedup();
    let mut people: FxHashMap<&str, (String, &Person)> = FxHashMap::default();
    if !gone.is_empty() {
        people.extend(
            results
                .students
                .iter()
                .map(|person| (&*person.name, (sorted_words(person.given_name()), person))),
        );
    }
    let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    let mut by_id: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, work) in gone.iter().enumerate() {
        by_name.entry(&work.name).or_default().push(index);
        if let Some(id) = &work.lms_id {
            by_id.entry(id).or_default().push(index);
        }
    }
    let mut is_back = vec![false; gone.len()];
    for row in &mut results.rows {
        row.evidence.is_work_gone = false;
        let Some((name, person)) = people.get(&*row.student) else { continue };
        let with_id = person.lms_id.as_deref().and_then(|id| by_id.get(id));
        for &index in with_id.or(by_name.get(&**name)).into_iter().flatten() {
            if gone[index].exercise == row.exercise {
                is_back[index] |= row.outcome.file.is_some();
                row.evidence.is_work_gone = row.outcome.file.is_none();
            }
        }
    }
    let mut is_back = is_back.into_iter();
    gone.retain(|_| is_back.next() != Some(true));
}
