//! Which rows of the last run stay. With `--student` or `--exercise`, the others do:
//!
//! | A row that is not selected, whose | becomes |
//! |---|---|
//! | files are as they were | the fresh row |
//! | files have changed | the fresh row if it has the same mark, and else itself, flagged as stale |
//! | exercise is gone | nothing |
//!
//! So do, in any run, the rows that an earlier release made from submissions that the record lacks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::state::State;
use crate::base::rounded;
use crate::base::strings::natural_key;
use crate::course::marks::total::Grade;
use crate::course::marks::{Basis, Column, Results, Row};
use crate::course::submission::{Person, person};
use crate::judge::Verdict;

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

    fn has_exercise(&self, id: &str) -> bool {
        self.exercises.is_empty() || self.exercises.iter().any(|wanted| wanted == id)
    }
}

/// Which inherited rows stay while their student is in no source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Held {
    None,
    ThoseThatCameApart,
    All,
}

impl Held {
    fn has(self, row: &Row) -> bool {
        match (self, row.basis) {
            (Self::None, _) | (_, Basis::Known(_)) => false,
            (Self::All, _) => true,
            (Self::ThoseThatCameApart, Basis::Inherited(inherited)) => inherited.came_apart,
            (Self::ThoseThatCameApart, Basis::Contested) => false,
        }
    }
}

fn computed(row: &Row) -> (Verdict, Option<f64>, f64) {
    (row.outcome.verdict, row.outcome.score, row.outcome.max_score)
}

fn stale(old: &Row) -> Row {
    let mut row = old.clone();
    row.evidence.is_stale = true;
    row
}

fn kept_or_fresh(old: &Row, fresh: Row, column: &Column) -> Row {
    match (old.basis, fresh.basis) {
        (Basis::Contested, _) => fresh,
        (Basis::Known(old), Basis::Known(now)) if old.files == now.files => fresh,
        (Basis::Inherited(inherited), now) if inherited.first_answer == now.first_answer() => {
            // A verdict that a raised budget has reached is not given up for want of it.
            let is_lost = inherited.exercise == Some(column.fingerprint)
                && fresh.verdict() == Verdict::Undecided
                && old.outcome.score.is_some();
            if is_lost { old.clone() } else { fresh }
        }
        _ if computed(old) == computed(&fresh) => fresh,
        _ => stale(old),
    }
}

/// Its files are not at hand, so it holds only as long as its exercise does.
fn held(old: &Row, column: &Column) -> Row {
    let holds = match old.basis {
        Basis::Inherited(inherited) => match inherited.exercise {
            Some(exercise) => exercise == column.fingerprint,
            None => rounded(old.outcome.max_score) == column.points,
        },
        Basis::Known(_) | Basis::Contested => false,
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

    /// `self` has everybody in the sources.
    pub(crate) fn merge(&mut self, state: &State, selection: &Selection, rule: Held) {
        let earlier = &state.results;
        if selection.is_all() && !earlier.rows.iter().any(|row| rule.has(row)) {
            return;
        }
        let old: FxHashMap<&str, Grade<'_>> =
            earlier.grades().map(|grade| (grade.student, grade)).collect();
        let present: FxHashSet<String> =
            self.students.iter().map(|person| person.name.clone()).collect();
        let with_work: FxHashSet<String> = self.with_work().into_iter().map(String::from).collect();
        let had_work = earlier.with_work();
        // Those for whom there is nothing to go by but the last run.
        let mut unseen: FxHashSet<&str> = FxHashSet::default();
        for grade in old.values().filter(|grade| !with_work.contains(grade.student)) {
            let is_held = grade.rows.iter().any(|row| rule.has(row));
            let is_gone = had_work.contains(grade.student) && !selection.is_all();
            if !present.contains(grade.student) && (is_held || is_gone) {
                self.students.push(grade.person.clone());
                unseen.insert(grade.student);
            } else if is_held && had_work.contains(grade.student) {
                unseen.insert(grade.student);
            }
        }
        self.students.sort_by_cached_key(|person| natural_key(&person.name));

        let mut fresh: FxHashMap<(String, String), Row> = self
            .rows
            .drain(..)
            .map(|row| ((row.student.clone(), row.exercise.clone()), row))
            .collect();
        for person in &self.students {
            for column in &self.exercises {
                let is_selected =
                    selection.has_student(person) && selection.has_exercise(&column.id);
                let old = old.get(&*person.name).and_then(|grade| grade.row(&column.id));
                let fresh = fresh.remove(&(person.name.clone(), column.id.clone()));
                self.rows.extend(match (old, fresh) {
                    (Some(old), _) if unseen.contains(&*person.name) && rule.has(old) => {
                        Some(held(old, column))
                    }
                    (old, _) if unseen.contains(&*person.name) => old.map(stale),
                    (Some(old), Some(fresh)) if !is_selected => {
                        Some(kept_or_fresh(old, fresh, column))
                    }
                    // Where all was graded before, what has come since is too, so that it stays whole.
                    (_, fresh) if is_selected || state.is_whole => fresh,
                    _ => None,
                });
            }
        }
        self.keep_lists_of(&unseen, earlier);
    }

    /// Brings the lists into line with the rows.
    fn keep_lists_of(&mut self, unseen: &FxHashSet<&str>, earlier: &Self) {
        let listed: FxHashSet<&str> = self.rows.iter().map(|row| &*row.student).collect();
        self.students.retain(|person| listed.contains(&*person.name));
        let keys: FxHashSet<&str> = self
            .students
            .iter()
            .filter(|person| unseen.contains(&*person.name))
            .map(Person::key)
            .collect();
        self.claims.retain(|claim| !keys.contains(&*claim.claimant));
        self.claims
            .extend(earlier.claims.iter().filter(|claim| keys.contains(&*claim.claimant)).cloned());
        self.unmatched.extend(
            earlier.unmatched.iter().filter(|file| unseen.contains(&*file.student)).cloned(),
        );
        self.unmatched.retain(|file| file.student.is_empty() || listed.contains(&*file.student));
        self.unmatched.sort_by_cached_key(|file| natural_key(&file.student));
        let kept = earlier
            .leftovers
            .iter()
            .filter(|left| left.student.as_deref().is_some_and(|name| unseen.contains(name)));
        self.leftovers.extend(kept.cloned());
        self.leftovers
            .retain(|left| left.student.as_ref().is_none_or(|name| listed.contains(&**name)));
        self.leftovers.sort_by_cached_key(|left| left.student.as_deref().map(natural_key));
    }

    /// Forgets the exercises for which nobody has a row yet.
    pub(crate) fn drop_ungraded(&mut self) {
        let rows = &self.rows;
        self.exercises.retain(|column| rows.iter().any(|row| row.exercise == column.id));
    }
}
