//! Every mark that is not what it was in the last run, and why.

use rustc_hash::FxHashMap;

use crate::base::named::named_enum;
use crate::course::marks::total::Grade;
use crate::course::marks::{Basis, Results, Row};
use crate::judge::Verdict;

named_enum! {
    /// The `cause` of `changes.csv`.
    pub(crate) enum Cause {
        Added = "added",
        Removed = "removed",
        Homework = "another homework",
        ByHand = "mark set by hand",
        Points = "points",
        Answer = "answer",
        Exercise = "exercise",
        Release = "release of nerode",
        Adjustment = "adjustment",
        Rules = "how the total is counted",
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mark {
    /// `None` for a total.
    pub verdict: Option<Verdict>,
    pub score: Option<f64>,
    pub max_score: f64,
}

#[derive(Debug)]
pub(crate) struct Change {
    pub student: String,
    /// Empty for the student's total.
    pub exercise: String,
    pub before: Option<Mark>,
    pub after: Option<Mark>,
    pub cause: Cause,
}

impl Change {
    pub(crate) fn is_by_hand(&self) -> bool {
        self.cause == Cause::ByHand
    }

    /// Whether a mark fell, be it only as a share of the points, or went.
    pub(crate) fn is_loss(&self) -> bool {
        let Some(Mark { score: Some(before), max_score: old_max, .. }) = self.before else {
            return false;
        };
        match self.after {
            Some(Mark { score: Some(after), max_score, .. }) => {
                const NOISE: f64 = 1e-3;
                after < before || after * old_max + NOISE * old_max < before * max_score
            }
            _ => true,
        }
    }
}

fn mark(row: &Row) -> Mark {
    Mark { verdict: Some(row.verdict()), score: row.score(), max_score: row.outcome.max_score }
}

fn total(grade: &Grade<'_>) -> Mark {
    Mark { verdict: None, score: grade.total, max_score: grade.max_score }
}

fn cause(old: &Row, new: &Row) -> Cause {
    let by_hand = |row: &Row| row.by_hand.as_ref().map(|by_hand| by_hand.score);
    if old.outcome.max_score != new.outcome.max_score {
        return Cause::Points;
    } else if by_hand(old) != by_hand(new) || old.outcome.is_assigned != new.outcome.is_assigned {
        return Cause::ByHand;
    }
    match (old.basis, new.basis) {
        (Basis::Known(old), Basis::Known(new)) if old.answer != new.answer => Cause::Answer,
        (Basis::Known(old), Basis::Known(new)) if old.setting != new.setting => Cause::Exercise,
        (Basis::Known(old), Basis::Known(new)) if old.files != new.files => Cause::Answer,
        (old, new) if old.first_answer() != new.first_answer() => Cause::Answer,
        _ => Cause::Release,
    }
}

/// Student by student, those who are gone last. A total is listed if its rows do not explain it.
pub(crate) fn between(earlier: &Results, results: &Results) -> Vec<Change> {
    let mut changes = Vec::new();
    if earlier.rows.is_empty() {
        return changes;
    }
    let mut old_grades: FxHashMap<&str, Grade<'_>> =
        earlier.grades().map(|grade| (grade.student, grade)).collect();
    for grade in results.grades() {
        of_student(old_grades.remove(grade.student).as_ref(), Some(&grade), &mut changes);
    }
    for person in &earlier.students {
        of_student(old_grades.get(&*person.name), None, &mut changes);
    }
    changes
}

fn of_student(old: Option<&Grade<'_>>, new: Option<&Grade<'_>>, changes: &mut Vec<Change>) {
    let Some(either) = new.or(old) else { return };
    let count = changes.len();
    let mut add = |exercise: &str, before, after, cause| {
        if before != after {
            let student = either.student.to_owned();
            changes.push(Change { student, exercise: exercise.to_owned(), before, after, cause });
        }
    };
    for row in new.map_or(&[][..], |grade| grade.rows) {
        let before = old.and_then(|grade| grade.row(&row.exercise));
        let cause = before.map_or(Cause::Added, |before| cause(before, row));
        add(&row.exercise, before.map(mark), Some(mark(row)), cause);
    }
    for row in old.map_or(&[][..], |grade| grade.rows) {
        if new.and_then(|grade| grade.row(&row.exercise)).is_none() {
            add(&row.exercise, Some(mark(row)), None, Cause::Removed);
        }
    }
    let Some((old, new)) = old.zip(new) else { return };
    let is_adjusted = old.adjustment.unwrap_or(0.0) != new.adjustment.unwrap_or(0.0);
    let cause = if is_adjusted { Cause::Adjustment } else { Cause::Rules };
    let student = new.student.to_owned();
    let change = Change {
        student,
        exercise: String::new(),
        before: Some(total(old)),
        after: Some(total(new)),
        cause,
    };
    let is_explained = match &changes[count..] {
        [] => false,
        rows => {
            !is_adjusted
                && (!change.is_loss()
                    || rows.iter().any(|row| row.is_loss() || row.cause == Cause::Added))
        }
    };
    if change.before != change.after && !is_explained {
        changes.push(change);
    }
}
