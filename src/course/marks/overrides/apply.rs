//! Sets the lines on the rows. For a score and for a comment, the most specific line that has one
//! wins: a student's own, then that of a mistake, then everybody's.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::binding::{Binding, Standing, Subject};
use super::rubric::{self, Item};
use super::{EVERYBODY, Line, Overrides, find_exercise, unknown};
use crate::base::rounded;
use crate::base::strings::printable;
use crate::course::marks::{ByHand, Results, Row};
use crate::course::record::Record;
use crate::messages::{Code, Diagnostic, Fallible};

/// In place of an exercise.
const TOTAL: &str = "";

/// Whom a line is for, within one exercise.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Scope<'a> {
    Student(&'a str),
    Mistake(&'a str),
    Everybody,
}

/// The lines that give the score and the comment of one scope. Items stand for a score, and so
/// does an adjustment for a total.
#[derive(Clone, Copy, Default)]
struct Decision<'a> {
    score: Option<&'a Line>,
    comment: Option<&'a Line>,
    revision: u32,
}

#[derive(Default)]
struct Decisions<'a>(BTreeMap<(&'a str, Scope<'a>), Decision<'a>>);

/// By student and exercise.
type Rows<'a> = FxHashMap<(&'a str, &'a str), &'a Row>;

fn rows_of(results: &Results) -> Rows<'_> {
    results.rows.iter().map(|row| ((&*row.student, &*row.exercise), row)).collect()
}

fn bare(mistake: &str) -> &str {
    mistake.trim_start_matches(['#', '~'])
}

impl Line {
    fn is_for_total(&self) -> bool {
        self.exercise == TOTAL
            && self.score.is_empty()
            && self.file.is_empty()
            && self.items.is_empty()
    }

    /// For lines whose names have been resolved.
    pub(crate) fn is_about_same(&self, other: &Self) -> bool {
        self.exercise == other.exercise && self.scope() == other.scope()
    }

    fn has_mark(&self) -> bool {
        self.value.is_some() || !self.items.is_empty()
    }

    /// In the order of the rubric.
    fn items_of(&self, rubric: &[Item]) -> Vec<Item> {
        let has =
            |item: &&Item| self.items.split_whitespace().any(|name| item.is(&self.exercise, name));
        rubric.iter().filter(has).cloned().collect()
    }

    fn check_items(&self, rubric: &[Item]) -> Fallible<()> {
        let is_unknown = |name: &&str| !rubric.iter().any(|item| item.is(&self.exercise, name));
        let Some(name) = self.items.split_whitespace().find(is_unknown) else { return Ok(()) };
        let names =
            rubric.iter().filter(|item| item.exercise == self.exercise).map(|item| &*item.item);
        Err(unknown("rubric item", name).suggesting(name, names))
    }

    /// Spells its student and its exercise as the results do, and finds what it is about.
    fn resolve<'r>(
        &mut self,
        results: &'r Results,
        rows: &Rows<'r>,
        before: &Rows<'r>,
    ) -> Fallible<Subject<'r>> {
        let mut subject = Subject { results, column: None, row: None, before: None, lms_id: None };
        let mut student = None;
        if self.student != EVERYBODY {
            let person = self.person(results.students.iter())?;
            self.student.clone_from(&person.name);
            subject.lms_id = person.lms_id.as_ref();
            student = Some(&*person.name);
        }
        if self.is_for_total() {
            return Ok(subject);
        }
        let ids = results.exercises.iter().map(|column| column.id.as_str());
        let column = &results.exercises[find_exercise(ids, &self.exercise)?];
        self.exercise.clone_from(&column.id);
        subject.column = Some(column);
        if let Some(student) = student {
            let key = (student, &*column.id);
            subject.row = Some(rows.get(&key).ok_or_else(|| unknown("exercise", &self.exercise))?);
            subject.before = before.get(&key).copied();
        } else if let Scope::Mistake(code) = self.scope() {
            let of_exercise = results.rows.iter().filter(|row| row.exercise == column.id);
            let known =
                of_exercise.flat_map(|row| &row.outcome.mistake).find(|known| bare(known) == code);
            self.mistake = known.ok_or_else(|| unknown("mistake", &self.mistake))?.clone();
        }
        Ok(subject)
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
    /// `earlier` has the rows as they were last written. Returns what each line is for.
    pub(crate) fn apply(
        mut self,
        results: &mut Results,
        earlier: &Results,
        record: &Record,
    ) -> Fallible<Vec<Binding>> {
        let (rows, before) = if self.lines.is_empty() {
            Default::default()
        } else {
            (rows_of(results), rows_of(earlier))
        };
        let mut warnings = Vec::new();
        rubric::resolve(&mut self.rubric, &results.exercises);
        // For each line that is applied, the points of its exercise or of the total.
        let mut maxima: Vec<Option<f64>> = Vec::new();
        let were_seen: Vec<bool> = self.lines.iter().map(|line| line.binding.is_some()).collect();
        for line in &mut self.lines {
            let resolved = if line.is_blank() {
                Err(line.warning("this row has no score, and sets no mark"))
            } else {
                line.resolve(results, &rows, &before)
            };
            let most = resolved.and_then(|subject| {
                line.standing = line.bind(subject, record.homework.number);
                if !line.is_applied() {
                    return Ok(None);
                }
                line.check_items(&self.rubric)?;
                Ok(Some(subject.column.map_or(results.max_score(), |column| column.points)))
            });
            maxima.push(most.unwrap_or_else(|warning| {
                warnings.push(line.place(warning));
                None
            }));
        }
        let mut applied: Vec<usize> = (0..self.lines.len()).collect();
        applied.sort_by_key(|&index| std::cmp::Reverse(self.lines[index].revision));
        let mut decisions = Decisions::default();
        for index in applied {
            let (line, Some(most)) = (&self.lines[index], maxima[index]) else { continue };
            if !decisions.is_replaced(line) {
                decisions.add(line, most, &self.rubric, &mut warnings)?;
            } else if !were_seen[index] && line.answer.is_empty() {
                let message = format!(
                    "a line with a higher `revision` replaces this one for {}",
                    line.subject()
                );
                warnings.push(line.warning(message));
            }
        }
        warnings.extend(about_standings(&self.lines));

        for row in &mut results.rows {
            let found =
                decisions.about(&row.exercise, &row.student, row.outcome.mistake.as_deref());
            let last = before
                .get(&(&*row.student, &*row.exercise))
                .map_or(&row.by_hand, |row| &row.by_hand)
                .clone();
            row.items = found.score.map(|line| line.items_of(&self.rubric)).unwrap_or_default();
            row.by_hand =
                found.score.and_then(|line| by_hand(row, line, last.as_deref())).map(Box::new);
            row.comment = found.comment.map(|line| line.comment.clone());
        }
        for person in &mut results.students {
            let found = decisions.about(TOTAL, &person.name, None);
            person.adjust = found.score.and_then(|line| line.value);
            person.comment = found.comment.map(|line| line.comment.clone());
        }
        results.warnings.extend(warnings);
        // A typed line that is taken out and put back is the old decision still.
        let mut bindings: BTreeMap<_, Binding> = BTreeMap::new();
        let typed = record.bindings.iter().filter(|binding| binding.is_typed);
        for binding in typed.chain(self.lines.iter().flat_map(|line| &line.binding)) {
            bindings.insert(binding.line, binding.clone());
        }
        results.rubric = self.rubric;
        results.override_lines = self.lines;
        Ok(bindings.into_values().collect())
    }
}

/// One warning for all the lines of a file that stand alike.
fn about_standings(lines: &[Line]) -> Vec<Diagnostic> {
    let kinds = [
        (
            Standing::Outdated,
            "set for another answer, reference or number of points, so applied and flagged",
            "mark each again; in a file, change the line or its note, and clear any `answer`",
        ),
        (
            Standing::OfAnotherHomework,
            "set for another homework, so not applied",
            "take them out; if one is meant for this homework, give it another `note`, and clear any `answer`",
        ),
    ];
    let mut warnings = Vec::new();
    for of_file in lines.chunk_by(|a, b| a.place.0 == b.place.0) {
        for (standing, what, help) in kinds {
            let is_meant = |line: &&Line| {
                line.standing == standing
                    && (line.has_mark() || standing == Standing::OfAnotherHomework)
            };
            let meant: Vec<&Line> = of_file.iter().filter(is_meant).collect();
            let names: Vec<String> = meant.iter().map(|line| line.subject()).collect();
            if let Some(first) = meant.first() {
                warnings.push(
                    first.warning(format_args!("{what}: {}", names.join(", "))).with_help(help),
                );
            }
        }
    }
    warnings
}

impl<'a> Decisions<'a> {
    /// Lines are added with the highest revisions first.
    fn is_replaced(&self, line: &'a Line) -> bool {
        self.0
            .get(&(&line.exercise, line.scope()))
            .is_some_and(|decision| decision.revision > line.revision)
    }

    fn add(
        &mut self,
        line: &'a Line,
        most: f64,
        rubric: &[Item],
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<()> {
        let decision = self.0.entry((&line.exercise, line.scope())).or_default();
        decision.revision = line.revision;
        if line.has_mark() {
            let points = |line: &Line| line.value.map(|value| value.of(most));
            let first = *decision.score.get_or_insert(line);
            if points(first) != points(line) || first.items_of(rubric) != line.items_of(rubric) {
                return Err(
                    line.disagrees(first, if line.is_for_total() { "adjustment" } else { "score" })
                );
            }
            if let Some(points) = points(line)
                && points > most
                && !line.is_for_total()
            {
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

    fn about(&self, exercise: &str, student: &str, mistake: Option<&str>) -> Decision<'a> {
        let decisions: &BTreeMap<(&str, Scope<'_>), Decision<'a>> = &self.0;
        let scopes = [
            Some(Scope::Student(student)),
            mistake.map(|code| Scope::Mistake(bare(code))),
            Some(Scope::Everybody),
        ];
        let mut found = Decision::default();
        for decision in
            scopes.into_iter().flatten().filter_map(|scope| decisions.get(&(exercise, scope)))
        {
            found.score = found.score.or(decision.score);
            found.comment = found.comment.or(decision.comment);
        }
        found
    }
}

/// `before` is the mark that the row had by hand in the last run. `None` if the line has only items,
/// and the row no score to add them to.
fn by_hand(row: &Row, line: &Line, before: Option<&ByHand>) -> Option<ByHand> {
    let most = row.outcome.max_score;
    let score = Some(match line.value {
        Some(value) => value.of(most),
        None => rounded(
            row.base_score()? + row.items.iter().map(|item| item.points.of(most)).sum::<f64>(),
        )
        .clamp(0.0, most),
    });
    let note = printable(&line.note.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned();
    let is_outdated = line.standing == Standing::Outdated;
    let score_when_set = match before {
        Some(before) if before.is_outdated && !is_outdated => row.outcome.score,
        Some(before) if before.score == score && before.note == note => before.score_when_set,
        _ => row.outcome.score,
    };
    Some(ByHand { score, note, marker: line.marker.clone(), score_when_set, is_outdated })
}
