//! Sets the lines on the rows. For a score and for a comment, the most specific line that has one
//! wins: a student's own, then that of a mistake, then everybody's.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{EVERYBODY, Line, Overrides, Score, find_exercise, find_person, unknown};
use crate::base::fingerprint::Fingerprint;
use crate::base::rounded;
use crate::base::strings::printable;
use crate::course::marks::{ByHand, MOST_POINTS, Results, Row};
use crate::messages::{Code, Diagnostic, Fallible};

/// Whom a line is for, within one exercise.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Scope<'a> {
    Student(&'a str),
    Mistake(&'a str),
    Everybody,
}

/// The lines that give the score and the comment of one scope.
#[derive(Clone, Copy, Default)]
struct Decision<'a> {
    score: Option<&'a Line>,
    comment: Option<&'a Line>,
}

/// A short code for one answer to one assignment. The marking desk writes it beside a mark, so that
/// the mark is not carried over to another answer in silence.
pub(crate) fn stamp(title: &str, row: &Row) -> String {
    let Some(answer) = row.basis.answer() else { return String::new() };
    // A spreadsheet would turn bare digits into a number.
    format!("#{}", Fingerprint::of(title).with(answer).short())
}

fn bare(mistake: &str) -> &str {
    mistake.trim_start_matches(['#', '~'])
}

impl Line {
    fn points(&self, most: f64) -> Option<f64> {
        self.value.map(|value| match value {
            Score::Points(points) => points,
            Score::Share(share) => rounded(share * most).min(MOST_POINTS),
        })
    }

    /// Spells its student and its exercise as the results do, and gives the exercise's points.
    fn resolve(&mut self, results: &Results) -> Fallible<f64> {
        if self.student != EVERYBODY {
            self.student = find_person(results.students.iter(), &self.student)?.name.clone();
        }
        let column = &results.exercises[find_exercise(
            results.exercises.iter().map(|column| column.id.as_str()),
            &self.exercise,
        )?];
        self.exercise.clone_from(&column.id);
        let mut rows = results.rows.iter().filter(|row| row.exercise == column.id);
        match self.scope() {
            Scope::Student(name) if !rows.any(|row| row.student == name) => {
                return Err(unknown("exercise", &self.exercise));
            }
            Scope::Mistake(code) => {
                let known = rows.find_map(|row| {
                    row.outcome.mistake.as_ref().filter(|known| bare(known) == code)
                });
                self.mistake = known.ok_or_else(|| unknown("mistake", &self.mistake))?.clone();
            }
            _ => {}
        }
        Ok(column.points)
    }

    fn scope(&self) -> Scope<'_> {
        match (&*self.student, bare(&self.mistake)) {
            (EVERYBODY, "") => Scope::Everybody,
            (EVERYBODY, mistake) => Scope::Mistake(mistake),
            (student, _) => Scope::Student(student),
        }
    }

    fn warning(&self, message: impl std::fmt::Display) -> Diagnostic {
        self.place(Diagnostic::warning(Code::Overrides, message))
    }
}

impl Overrides {
    /// `earlier` has the rows as they were last written.
    pub(crate) fn apply(mut self, results: &mut Results, earlier: &Results) -> Fallible<()> {
        let resolved: Vec<Fallible<f64>> =
            self.lines.iter_mut().map(|line| line.resolve(results)).collect();
        let mut decisions: BTreeMap<(&str, Scope<'_>), Decision<'_>> = BTreeMap::new();
        for (line, resolved) in self.lines.iter().zip(resolved) {
            if line.value.is_none() && line.comment.is_empty() && line.file.is_empty() {
                results.warnings.push(line.warning("this row has no score, and sets no mark"));
                continue;
            }
            match resolved {
                Ok(most) => decide(
                    decisions.entry((&line.exercise, line.scope())).or_default(),
                    line,
                    most,
                    &mut results.warnings,
                )?,
                Err(warning) => results.warnings.push(line.place(warning)),
            }
        }
        let set_before = earlier
            .rows
            .iter()
            .filter_map(|row| Some(((&*row.student, &*row.exercise), &**row.by_hand.as_ref()?)));
        let set_before: FxHashMap<_, _> = set_before.collect();
        for row in &mut results.rows {
            let scopes = [
                Some(Scope::Student(&row.student)),
                row.outcome.mistake.as_deref().map(|code| Scope::Mistake(bare(code))),
                Some(Scope::Everybody),
            ];
            let found: Vec<Decision<'_>> = scopes
                .into_iter()
                .flatten()
                .filter_map(|scope| decisions.get(&(&*row.exercise, scope)).copied())
                .collect();
            row.comment =
                found.iter().find_map(|found| found.comment).map(|line| line.comment.clone());
            row.by_hand = None;
            let Some(line) = found.iter().find_map(|found| found.score) else { continue };
            let before = set_before.get(&(&*row.student, &*row.exercise)).copied();
            let by_hand = by_hand(row, line, before, &results.title);
            if by_hand.is_outdated {
                let message = "this mark was set for another answer or assignment; it is applied, and flagged";
                results.warnings.push(line.warning(message));
            }
            row.by_hand = Some(by_hand.into());
        }
        results.override_lines = self.lines;
        Ok(())
    }
}

fn decide<'a>(
    decision: &mut Decision<'a>,
    line: &'a Line,
    most: f64,
    warnings: &mut Vec<Diagnostic>,
) -> Fallible<()> {
    if let Some(points) = line.points(most) {
        let first = *decision.score.get_or_insert(line);
        if first.points(most) != Some(points) {
            return Err(line.disagrees(first, "score"));
        } else if points > most {
            warnings.push(line.warning(format_args!(
                "the score {points} is above the exercise's {most}, and is applied as it is"
            )));
        }
    }
    if !line.comment.is_empty() {
        let first = *decision.comment.get_or_insert(line);
        if first.comment != line.comment {
            return Err(line.disagrees(first, "comment"));
        }
    }
    Ok(())
}

/// `before` is the mark that the row had by hand in the last run.
fn by_hand(row: &Row, line: &Line, before: Option<&ByHand>, title: &str) -> ByHand {
    let score = line.points(row.outcome.max_score);
    let note = printable(&line.note.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned();
    let score_when_set = match before {
        Some(before) if before.score == score && before.note == note => before.score_when_set,
        _ => row.outcome.score,
    };
    let is_outdated = !line.answer.is_empty() && line.answer != stamp(title, row);
    ByHand { score, note, score_when_set, is_outdated }
}
