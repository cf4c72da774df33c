//! Regrading: the selected rows are graded afresh, and the others are kept while they still hold.
//!
//! | A kept row whose | becomes |
//! |---|---|
//! | files and exercise are as they were | itself |
//! | exercise alone has changed | the fresh row |
//! | files have changed | the fresh row if it has the same mark, and else itself, flagged as stale |
//! | exercise is gone | nothing |

use rustc_hash::{FxHashMap, FxHashSet};

use super::state::Basis;
use super::{Column, Results, Row};
use crate::base::fingerprint::Fingerprint;
use crate::base::rounded;
use crate::base::strings::natural_key;
use crate::course::assignment::Exercise;
use crate::course::submission::{Person, person};
use crate::judge::{Detail, Verdict};

/// Which rows to grade. An empty list means all.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    /// Names, or the platform's ids.
    pub students: Vec<String>,
    pub exercises: Vec<String>,
}

impl Selection {
    pub(crate) fn is_all(&self) -> bool {
        self.students.is_empty() && self.exercises.is_empty()
    }

    pub(crate) fn has_student(&self, person: &Person) -> bool {
        self.students.is_empty() || self.students.iter().any(|wanted| person.answers_to(wanted))
    }

    pub(crate) fn has_exercise(&self, id: &str) -> bool {
        self.exercises.is_empty() || self.exercises.iter().any(|wanted| wanted == id)
    }
}

/// A row whose verdict or mark is not what it was.
pub(crate) struct Change {
    pub student: String,
    pub exercise: String,
    pub before: Option<(Verdict, Option<f64>)>,
    pub after: (Verdict, Option<f64>),
}

fn key(row: &Row) -> (&str, &str) {
    (&row.student, &row.exercise)
}

fn computed(row: &Row) -> (Verdict, Option<f64>, f64) {
    (row.outcome.verdict, row.outcome.score, row.outcome.max_score)
}

fn stale(old: &Row) -> Row {
    let mut row = old.clone();
    row.evidence.is_stale = true;
    row
}

fn kept_or_fresh(old: &Row, fresh: Row) -> Row {
    match (old.basis, fresh.basis) {
        (Basis::Contested, _) => fresh,
        (Basis::Known { files, exercise, .. }, Basis::Known { files: now, exercise: is, .. })
            if files == now =>
        {
            // A verdict that a raised budget has reached is not given up for want of it.
            let is_lost = exercise == is
                && fresh.verdict() == Verdict::Undecided
                && old.outcome.score.is_some();
            if is_lost { old.clone() } else { fresh }
        }
        _ if computed(old) == computed(&fresh) => fresh,
        _ => stale(old),
    }
}

/// The student is not in these submissions. That is as it should be if they came in others.
fn without_files(old: &Row, column: &Column, submissions: Option<Fingerprint>) -> Row {
    let holds = match old.basis {
        Basis::Known { exercise, origin, .. } => {
            exercise == column.fingerprint && Some(origin) != submissions
        }
        Basis::Unknown => rounded(old.outcome.max_score) == column.points,
        Basis::Contested => false,
    };
    if holds { old.clone() } else { stale(old) }
}

impl Results {
    /// Gives everybody one name, here and in `earlier`. People are known by their ids, since a
    /// name gets longer when a namesake turns up, be it in only one of the two runs.
    pub(crate) fn agree_on_names(&mut self, earlier: &mut Self) {
        let mut seen = FxHashSet::default();
        let both = self.students.iter().chain(&earlier.students);
        let mut everybody: Vec<Person> = both
            .filter(|person| person.lms_id.is_some() && seen.insert(&person.lms_id))
            .cloned()
            .collect();
        // An id that two people of one run have identifies neither.
        for people in [&self.students, &earlier.students] {
            let mut seen = FxHashSet::default();
            let shared: FxHashSet<_> =
                people.iter().map(|person| &person.lms_id).filter(|id| !seen.insert(*id)).collect();
            everybody.retain(|person| !shared.contains(&person.lms_id));
        }
        everybody.iter_mut().for_each(|person| person.name = person.given_name().to_owned());
        person::tell_apart(everybody.iter_mut().collect());
        let names: FxHashMap<_, _> =
            everybody.into_iter().map(|person| (person.lms_id, person.name)).collect();
        for results in [self, earlier] {
            let renamed = |person: &mut Person| {
                let name = names.get(&person.lms_id).filter(|name| **name != person.name)?;
                Some((std::mem::replace(&mut person.name, name.clone()), name))
            };
            let renamed: FxHashMap<_, _> =
                results.students.iter_mut().filter_map(renamed).collect();
            let in_rows = results.rows.iter_mut().map(|row| &mut row.student);
            let in_unmatched = results.unmatched.iter_mut().map(|file| &mut file.student);
            let in_leftovers = results.leftovers.iter_mut().flat_map(|left| &mut left.student);
            for name in in_rows.chain(in_unmatched).chain(in_leftovers) {
                if let Some(new) = renamed.get(name) {
                    name.clone_from(new);
                }
            }
        }
    }

    /// The fingerprints of the files of those students whose rows would all come out as they are.
    pub(crate) fn up_to_date(
        &self,
        exercises: &[Exercise],
        wanted: Detail,
    ) -> FxHashSet<Fingerprint> {
        let mut current: FxHashMap<Fingerprint, usize> = FxHashMap::default();
        for row in &self.rows {
            if let Basis::Known { exercise, files, detail, .. } = row.basis
                && detail >= wanted
                && !row.outcome.is_assigned
                && !row.evidence.is_stale
                && exercises.iter().any(|now| now.fingerprint == exercise)
            {
                *current.entry(files).or_default() += 1;
            }
        }
        current
            .into_iter()
            .filter(|&(_, rows)| rows == exercises.len())
            .map(|(files, _)| files)
            .collect()
    }

    /// `self` has everybody in the submissions, and fresh rows for all who are selected or not up to
    /// date.
    pub(crate) fn merge(&mut self, earlier: &Self, selection: &Selection) {
        // Where all was graded before, what has come since is graded too, so that it stays whole.
        let (origin, is_whole) = (self.whole_origin, self.whole_origin == earlier.whole_origin);
        self.whole_origin = earlier.whole_origin;
        let present: FxHashSet<String> =
            self.students.iter().map(|person| person.name.clone()).collect();
        let keys: FxHashSet<&str> = self.students.iter().map(Person::key).collect();
        self.claims.extend(
            earlier.claims.iter().filter(|claim| !keys.contains(&*claim.claimant)).cloned(),
        );
        self.students.extend(
            earlier.students.iter().filter(|person| !present.contains(&person.name)).cloned(),
        );
        self.students.sort_by_cached_key(|person| natural_key(&person.name));

        let regraded: FxHashSet<String> = self.rows.iter().map(|row| row.student.clone()).collect();
        let mut fresh: FxHashMap<(String, String), Row> = self
            .rows
            .drain(..)
            .map(|row| ((row.student.clone(), row.exercise.clone()), row))
            .collect();
        let old: FxHashMap<_, _> = earlier.rows.iter().map(|row| (key(row), row)).collect();
        for person in &self.students {
            for column in &self.exercises {
                let is_selected =
                    selection.has_student(person) && selection.has_exercise(&column.id);
                let fresh = fresh.remove(&(person.name.clone(), column.id.clone()));
                self.rows.extend(match (old.get(&(&*person.name, &*column.id)), fresh) {
                    (None, Some(fresh)) => (is_selected || is_whole).then_some(fresh),
                    (Some(_), Some(fresh)) if is_selected => Some(fresh),
                    (Some(old), Some(fresh)) => Some(kept_or_fresh(old, fresh)),
                    (Some(&old), None) if present.contains(&person.name) => Some(old.clone()),
                    (Some(old), None) => Some(without_files(old, column, origin)),
                    (None, None) => None,
                });
            }
        }

        let listed: FxHashSet<&str> = self.rows.iter().map(|row| &*row.student).collect();
        self.students.retain(|person| listed.contains(&*person.name));
        let is_kept = |student: &String| !student.is_empty() && !regraded.contains(student);
        self.unmatched
            .extend(earlier.unmatched.iter().filter(|file| is_kept(&file.student)).cloned());
        self.unmatched.retain(|file| file.student.is_empty() || listed.contains(&*file.student));
        self.unmatched.sort_by_cached_key(|file| natural_key(&file.student));
        let kept =
            earlier.leftovers.iter().filter(|left| left.student.as_ref().is_some_and(is_kept));
        self.leftovers.extend(kept.cloned());
        self.leftovers
            .retain(|left| left.student.as_ref().is_none_or(|name| listed.contains(&**name)));
        self.leftovers.sort_by_cached_key(|left| left.student.as_deref().map(natural_key));
    }

    /// Forgets the exercises for which nobody has a row yet.
    pub(crate) fn drop_ungraded(&mut self) {
        let graded: FxHashSet<&str> = self.rows.iter().map(|row| row.exercise.as_str()).collect();
        self.exercises.retain(|column| graded.contains(column.id.as_str()));
    }

    pub(crate) fn changes_since(&self, earlier: &Self) -> Vec<Change> {
        let old: FxHashMap<_, _> =
            earlier.rows.iter().map(|row| (key(row), (row.verdict(), row.score()))).collect();
        let change = |row: &Row| {
            let (before, after) = (old.get(&key(row)).copied(), (row.verdict(), row.score()));
            (before != Some(after)).then(|| Change {
                student: row.student.clone(),
                exercise: row.exercise.clone(),
                before,
                after,
            })
        };
        self.rows.iter().filter_map(change).collect()
    }
}
