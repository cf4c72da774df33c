//! Sums and groupings of the rows.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Column, Results, Row, rounded};
use crate::judge::Verdict;
use crate::submission::Person;
use crate::symbol::Counterexample;

/// One student's marks.
#[derive(Serialize)]
pub(crate) struct Grade<'a> {
    #[serde(skip)]
    pub person: &'a Person,
    #[serde(skip)]
    pub rows: &'a [Row],
    pub student: &'a str,
    /// `None` while any mark is, since a sum would count that one as zero.
    pub total: Option<f64>,
    pub max_score: f64,
    pub review: bool,
}

impl<'a> Grade<'a> {
    pub(crate) fn row(&self, exercise: &str) -> Option<&'a Row> {
        self.rows.iter().find(|row| row.exercise == exercise)
    }
}

/// The students who gave one wrong language.
#[derive(Serialize)]
pub(crate) struct Mistake<'a> {
    pub exercise: &'a str,
    pub mistake: &'a str,
    pub counterexample: Option<&'a Counterexample>,
    pub students: Vec<&'a str>,
    #[serde(skip)]
    pub rows: Vec<&'a Row>,
}

/// How the class did on one exercise.
pub(crate) struct Outcome<'a> {
    pub column: &'a Column,
    /// In the order of [`Verdict::ALL`].
    pub counts: [usize; 7],
    pub mean: Option<f64>,
    /// The commonest first.
    pub mistakes: Vec<Mistake<'a>>,
}

impl Outcome<'_> {
    /// A warning if most of the readable answers share one wrong language.
    pub(crate) fn doubt_about_reference(&self) -> Option<String> {
        let is_read = |(_, verdict): &(&usize, Verdict)| {
            !matches!(verdict, Verdict::Missing | Verdict::Invalid)
        };
        let answers: usize =
            self.counts.iter().zip(Verdict::ALL).filter(is_read).map(|(count, _)| count).sum();
        let commonest =
            self.mistakes.first().filter(|m| m.rows.len() > 1 && 2 * m.rows.len() > answers)?;
        let word =
            commonest.counterexample.map_or(String::new(), |found| format!(" on {}", found.word));
        let (id, count) = (&self.column.id, commonest.rows.len());
        Some(format!(
            "{id}: {count} of {answers} answers agree on a language that is not the reference's; check the reference{word}"
        ))
    }
}

impl Results {
    pub(crate) fn grades(&self) -> impl Iterator<Item = Grade<'_>> {
        let mut rest = &self.rows[..];
        self.students.iter().map(move |person| {
            let rows;
            (rows, rest) =
                rest.split_at(rest.iter().take_while(|row| row.student == person.name).count());
            let absent = self.exercises.iter().filter(|c| {
                rows.len() < self.exercises.len() && rows.iter().all(|row| row.exercise != c.id)
            });
            let is_whole = rows.len() == self.exercises.len();
            Grade {
                person,
                rows,
                student: &person.name,
                total: rows
                    .iter()
                    .map(|row| row.score)
                    .sum::<Option<f64>>()
                    .filter(|_| is_whole)
                    .map(rounded),
                max_score: rounded(
                    rows.iter()
                        .map(|row| row.max_score)
                        .chain(absent.map(|column| column.points))
                        .sum(),
                ),
                review: !is_whole || rows.iter().any(|row| row.review),
            }
        })
    }

    pub(crate) fn outcomes(&self) -> Vec<Outcome<'_>> {
        let mut by_exercise: FxHashMap<&str, Vec<&Row>> = FxHashMap::default();
        self.rows.iter().for_each(|row| by_exercise.entry(&row.exercise).or_default().push(row));
        let outcomes = self.exercises.iter().map(|column| {
            let rows = by_exercise.remove(column.id.as_str()).unwrap_or_default();
            let scores: Vec<f64> = rows.iter().filter_map(|row| row.score).collect();
            Outcome {
                column,
                counts: Verdict::ALL
                    .map(|verdict| rows.iter().filter(|row| row.verdict == verdict).count()),
                mean: (!scores.is_empty()).then(|| {
                    (100.0 * scores.iter().sum::<f64>() / scores.len() as f64).round() / 100.0
                }),
                mistakes: mistakes(&rows),
            }
        });
        outcomes.collect()
    }
}

fn mistakes<'a>(rows: &[&'a Row]) -> Vec<Mistake<'a>> {
    let (mut mistakes, mut places) = (Vec::new(), FxHashMap::default());
    for &row in rows {
        let Some(mistake) = row.mistake.as_deref() else { continue };
        let place = *places.entry(mistake).or_insert(mistakes.len());
        if place == mistakes.len() {
            let counterexample = row.counterexample.as_ref();
            mistakes.push(Mistake {
                exercise: &row.exercise,
                mistake,
                counterexample,
                students: Vec::new(),
                rows: Vec::new(),
            });
        }
        mistakes[place].students.push(&row.student);
        mistakes[place].rows.push(row);
    }
    mistakes.sort_by_key(|mistake| std::cmp::Reverse(mistake.rows.len()));
    mistakes
}
