//! A line belongs to what it was set for. The record notes that when it first sees the line, and
//! the marking desk writes it beside the mark as a stamp.
//!
//! | Since then there is another | The line is |
//! |---|---|
//! | answer, reference, or number of points | applied, and flagged |
//! | answer, and also another exercise or homework | not applied |

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Line;
use crate::base::fingerprint::Fingerprint;
use crate::course::marks::total::Amount;
use crate::course::marks::{Basis, Column, Results, Row};

/// In place of a digest: all that is known is that it is not the present one.
const OTHER: &str = "x";
/// In place of an answer, for a line that is for many.
const ANY: &str = "";

/// An answer to an exercise, by short digests.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stamp {
    answer: String,
    reference: String,
    /// Of the assignment's title and the exercise's statement.
    wording: String,
    points: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Binding {
    /// Of the line's cells. A line that is changed is a new decision.
    pub(super) line: Fingerprint,
    /// Of its student, who may come to have another name.
    pub(super) lms_id: Option<String>,
    pub(super) stamp: Stamp,
    homework: u32,
    /// Whether the line has no stamp of its own.
    pub(super) is_typed: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Standing {
    #[default]
    Current,
    Outdated,
    OfAnotherHomework,
}

/// What a line is about in this run. A line for a total has no column, and one for many no row.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub results: &'a Results,
    pub column: Option<&'a Column>,
    pub row: Option<&'a Row>,
    /// That row as it was in the last run.
    pub before: Option<&'a Row>,
    pub lms_id: Option<&'a String>,
}

impl Stamp {
    pub(crate) fn of(title: &str, column: Option<&Column>, row: Option<&Row>) -> Self {
        let answer = row.and_then(|row| match row.basis {
            Basis::Known(grounds) => Some(grounds.answer),
            other => other.first_answer(),
        });
        let statement = column.and_then(|column| column.statement.as_deref());
        Self {
            answer: answer.map_or(ANY.to_owned(), Fingerprint::short),
            reference: column.map(|column| column.reference).unwrap_or_default().short(),
            wording: Fingerprint::of(title).and(statement.unwrap_or_default()).short(),
            points: column.map_or(0.0, |column| column.points),
        }
    }

    fn parse(cell: &str) -> Option<Self> {
        let parts: Vec<&str> = cell.strip_prefix('#')?.split('-').collect();
        let [answer, reference, wording, points] = parts[..] else { return None };
        let points = points.parse().ok().filter(|points: &f64| points.is_finite())?;
        Some(Self {
            answer: answer.into(),
            reference: reference.into(),
            wording: wording.into(),
            points,
        })
    }

    /// Whether it is for another exercise, and for an answer that is not just this `file`.
    pub(super) fn is_far_from(&self, reference: Fingerprint, file: Fingerprint) -> bool {
        self.reference != reference.short()
            && self.answer != Fingerprint::of_all(vec![file]).short()
    }
}

impl fmt::Display for Stamp {
    /// A spreadsheet would turn bare digits into a number.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}-{}-{}-{}", self.answer, self.reference, self.wording, self.points)
    }
}

impl Line {
    /// Notes what the line is for if it is new, and says how that stands to what is there now.
    pub(super) fn bind(&mut self, subject: Subject<'_>, homework: u32) -> Standing {
        let now = Stamp::of(&subject.results.title, subject.column, subject.row);
        let mut binding = self.binding.take().unwrap_or_else(|| Binding {
            line: self.key,
            lms_id: subject.lms_id.cloned(),
            stamp: Stamp::parse(&self.answer)
                .unwrap_or_else(|| self.first_stamp(subject, now.clone())),
            homework,
            is_typed: Stamp::parse(&self.answer).is_none(),
        });
        let then = &binding.stamp;
        let is_other_answer = then.answer != now.answer;
        let is_other_reference = then.reference != now.reference;
        let is_other_homework = binding.homework != homework;
        // A share keeps its worth.
        let is_other_worth =
            then.points != now.points && !matches!(self.value, Some(Amount::Percent(_)));
        let has_file = subject.row.is_some_and(|row| row.outcome.file.is_some());
        let is_other_exercise = is_other_reference || then.wording != now.wording;

        let standing = if (is_other_answer && is_other_exercise)
            || (is_other_homework && (is_other_answer || !has_file))
        {
            Standing::OfAnotherHomework
        } else if is_other_answer || is_other_reference || is_other_worth || is_other_homework {
            Standing::Outdated
        } else {
            Standing::Current
        };
        if standing == Standing::Current {
            binding.stamp.wording = now.wording;
        }
        // The desk writes every line out again, and must not make it new by that.
        self.answer = match standing {
            Standing::Current => std::mem::take(&mut self.answer),
            Standing::Outdated => binding.stamp.to_string(),
            Standing::OfAnotherHomework => {
                Stamp { answer: OTHER.into(), wording: OTHER.into(), ..binding.stamp.clone() }
                    .to_string()
            }
        };
        self.binding = Some(binding);
        standing
    }

    /// The present one, unless an earlier release has left a sign that the line is older.
    fn first_stamp(&self, subject: Subject<'_>, mut stamp: Stamp) -> Stamp {
        let (Some(row), Some(column)) = (subject.row, subject.column) else { return stamp };
        let answer = row.basis.first_answer();
        let first_form =
            |answer| format!("#{}", Fingerprint::of(&subject.results.title).with(answer).short());
        if !self.answer.is_empty() && answer.is_some_and(|answer| first_form(answer) != self.answer)
        {
            stamp.answer = OTHER.into();
        }
        if let Some(before) = subject.before
            && let Basis::Inherited(inherited) = before.basis
            && let Some(by_hand) = &before.by_hand
            && by_hand.score == self.value.map(|value| value.of(before.outcome.max_score))
        {
            stamp.points = before.outcome.max_score;
            if self.answer.is_empty()
                && inherited.first_answer.is_some()
                && inherited.first_answer != answer
            {
                stamp.answer = OTHER.into();
            }
            // That fingerprint also changes with the points, and with settings that touch no mark.
            if stamp.answer == OTHER
                && inherited.exercise.is_some_and(|exercise| exercise != column.fingerprint)
            {
                stamp.reference = OTHER.into();
            }
        }
        stamp
    }
}
