//! Regrading: new rows take the place of old ones, and all others are kept.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Column, Results, Row};
use crate::base::strings::natural_key;
use crate::course::submission::{Person, person};
use crate::judge::Verdict;
use crate::messages::{Code, Diagnostic};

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

impl Results {
    /// Gives everybody one name, here and in `earlier`. People are known by their ids, since a
    /// name gets longer when a namesake turns up, be it in only one of the two runs.
    fn agree_on_names(&mut self, earlier: &mut Self) {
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
            for name in in_rows.chain(results.unmatched.iter_mut().map(|file| &mut file.student)) {
                renamed.get(name).inspect(|new| name.clone_from(new));
            }
        }
    }

    /// Adds the rows of `earlier` that were not graded again.
    pub(crate) fn keep_from(&mut self, earlier: &mut Self) {
        self.agree_on_names(earlier);
        let fresh: FxHashSet<_> = self.rows.iter().map(key).collect();
        let kept: Vec<Row> =
            earlier.rows.iter().filter(|row| !fresh.contains(&key(row))).cloned().collect();
        for Column { id, points, .. } in &self.exercises {
            if let Some(old) =
                kept.iter().find(|row| row.exercise == *id && row.max_score != *points)
            {
                let message = format!(
                    "{id} is now out of {points}, but rows that are kept are out of {}",
                    old.max_score
                );
                self.warnings.push(
                    Diagnostic::warning(Code::Results, message)
                        .with_help("grade the whole class again"),
                );
            }
        }
        self.rows.extend(kept);

        let seen: FxHashSet<String> =
            self.students.iter().map(|person| person.name.clone()).collect();
        let others = earlier.students.iter().filter(|person| !seen.contains(&person.name));
        let others: FxHashMap<&str, &Person> =
            others.map(|person| (person.name.as_str(), person)).collect();
        self.unmatched.extend(
            earlier
                .unmatched
                .iter()
                .filter(|file| others.contains_key(file.student.as_str()))
                .cloned(),
        );
        self.unmatched.sort_by_cached_key(|file| natural_key(&file.student));
        self.students.extend(others.into_values().cloned());
        self.students.sort_by_cached_key(|person| natural_key(&person.name));
        let dropped: Vec<_> = earlier
            .exercises
            .iter()
            .filter(|column| self.column(&column.id).is_none())
            .cloned()
            .collect();
        self.exercises.extend(dropped);

        let places: FxHashMap<&str, usize> =
            self.students.iter().map(|person| person.name.as_str()).zip(0..).collect();
        let place = |row: &Row| {
            (
                places.get(row.student.as_str()).copied(),
                self.exercises.iter().position(|c| c.id == row.exercise),
            )
        };
        self.rows.sort_by_cached_key(place);
    }

    /// Forgets the exercises for which nobody has a row yet.
    pub(crate) fn drop_ungraded(&mut self) {
        let graded: FxHashSet<&str> = self.rows.iter().map(|row| row.exercise.as_str()).collect();
        self.exercises.retain(|column| graded.contains(column.id.as_str()));
    }

    pub(crate) fn changes_since(&self, earlier: &Self) -> Vec<Change> {
        let old: FxHashMap<_, _> =
            earlier.rows.iter().map(|row| (key(row), (row.verdict, row.score))).collect();
        let change = |row: &Row| {
            let (before, after) = (old.get(&key(row)).copied(), (row.verdict, row.score));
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
