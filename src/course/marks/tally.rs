//! Sums and groupings of the rows.

use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Serialize, Serializer};
use smallvec::SmallVec;

use super::{Column, Results, Row};
use crate::base::symbol::Counterexample;
use crate::judge::Verdict;
use crate::messages::{Code, Diagnostic};

/// The students who gave one wrong language.
#[derive(Serialize)]
pub(crate) struct Mistake<'a> {
    pub exercise: &'a str,
    pub mistake: &'a str,
    pub counterexample: Option<&'a Counterexample>,
    #[serde(rename = "students", serialize_with = "serialize_students")]
    pub rows: SmallVec<[&'a Row; 2]>,
}

fn serialize_students<S: Serializer>(rows: &[&Row], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(rows.iter().map(|row| &row.student))
}

/// How the class did on one exercise.
pub(crate) struct Tally<'a> {
    pub column: &'a Column,
    /// In the order of [`Verdict::ALL`].
    pub counts: [usize; 7],
    pub mean: Option<f64>,
    rows: Vec<&'a Row>,
}

impl<'a> Tally<'a> {
    /// A warning if most of the readable answers share one wrong language.
    fn doubt_about_reference(&self) -> Option<String> {
        let is_read = |(_, verdict): &(&usize, Verdict)| {
            !matches!(verdict, Verdict::Missing | Verdict::Invalid)
        };
        let answers: usize =
            self.counts.iter().zip(Verdict::ALL).filter(is_read).map(|(count, _)| count).sum();
        let is_most = |count: usize| count > 1 && 2 * count > answers;
        let mistakes = is_most(self.counts[Verdict::Wrong as usize]).then(|| self.mistakes())?;
        let commonest = mistakes.first().filter(|mistake| is_most(mistake.rows.len()))?;
        let word =
            commonest.counterexample.map_or(String::new(), |found| format!(" on {}", found.word));
        let (id, count) = (&self.column.id, commonest.rows.len());
        Some(format!(
            "{id}: {count} of {answers} answers agree on a language that is not the reference's; check the reference{word}"
        ))
    }

    /// The causes that several answers share, the commonest first.
    pub(crate) fn causes(&self) -> Vec<(&'a str, Vec<&'a Row>)> {
        let mut causes: FxHashMap<&str, Vec<&Row>> = FxHashMap::default();
        for &row in &self.rows {
            if let Some(cause) =
                row.details().explanation.as_ref().and_then(|why| why.cause.as_deref())
            {
                causes.entry(cause).or_default().push(row);
            }
        }
        let mut shared: Vec<_> = causes.into_iter().filter(|(_, rows)| rows.len() > 1).collect();
        shared.sort_unstable_by_key(|(cause, rows)| (std::cmp::Reverse(rows.len()), *cause));
        shared
    }

    /// The commonest first.
    pub(crate) fn mistakes(&self) -> Vec<Mistake<'a>> {
        let mut mistakes = Vec::new();
        let mut places = FxHashMap::with_capacity_and_hasher(
            self.counts[Verdict::Wrong as usize],
            FxBuildHasher,
        );
        for &row in &self.rows {
            let Some(mistake) = row.outcome.mistake.as_deref() else { continue };
            let place = *places.entry(mistake).or_insert(mistakes.len());
            if place == mistakes.len() {
                mistakes.push(Mistake {
                    exercise: &row.exercise,
                    mistake,
                    counterexample: row.counterexample(),
                    rows: SmallVec::new(),
                });
            }
            mistakes[place].rows.push(row);
        }
        mistakes.sort_by_key(|mistake| std::cmp::Reverse(mistake.rows.len()));
        mistakes
    }
}

impl Results {
    pub(crate) fn warn_of_common_mistakes(&mut self) {
        let doubts: Vec<String> =
            self.tallies().iter().filter_map(Tally::doubt_about_reference).collect();
        self.warnings
            .extend(doubts.iter().map(|doubt| Diagnostic::warning(Code::CommonMistake, doubt)));
    }

    pub(crate) fn tallies(&self) -> Vec<Tally<'_>> {
        let tallies = self.exercises.iter().map(|column| {
            let rows: Vec<&Row> =
                self.rows.iter().filter(|row| row.exercise == column.id).collect();
            let (mut counts, mut scores) = ([0; Verdict::ALL.len()], Vec::new());
            for row in &rows {
                counts[row.verdict() as usize] += 1;
                scores.extend(row.score());
            }
            Tally {
                column,
                counts,
                mean: (!scores.is_empty()).then(|| {
                    (100.0 * scores.iter().sum::<f64>() / scores.len() as f64).round() / 100.0
                }),
                rows,
            }
        });
        tallies.collect()
    }
}
