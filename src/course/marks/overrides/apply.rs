//! Sets the lines on the rows. For a score and for a comment, the most specific line that has one
//! wins: a student's own, then that of a mistake, then everybody's.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::binding::{Binding, Standing, Subject};
use super::{EVERYBODY, Line, Overrides, find_exercise, unknown};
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

/// The lines that give the score and the comment of one scope. For a total, the score is its adjustment.
#[derive(Clone, Copy, Default)]
struct Decision<'a> {
    score: Option<&'a Line>,
    comment: Option<&'a Line>,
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
        self.exercise == TOTAL && self.score.is_empty() && self.file.is_empty()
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
        // For each line that is applied, the points of its exercise or of the total.
        let mut maxima: Vec<Option<f64>> = Vec::new();
        for line in &mut self.lines {
            let mut most = None;
            if line.value.is_none() && line.comment.is_empty() && line.file.is_empty() {
                warnings.push(line.warning("this row has no score, and sets no mark"));
            } else {
                match line.resolve(results, &rows, &before) {
                    Ok(subject) => {
                        line.standing = line.bind(subject, record.homework.number);
                        most = Some(
                            subject.column.map_or(results.max_score(), |column| column.points),
                        );
                    }
                    Err(warning) => warnings.push(line.place(warning)),
                }
            }
            maxima.push(most.filter(|_| line.standing != Standing::OfAnotherHomework));
        }
        let mut decisions = Decisions::default();
        for (line, most) in self.lines.iter().zip(maxima) {
            if let Some(most) = most {
                decisions.add(line, most, &mut warnings)?;
            }
        }
        warnings.extend(about_standings(&self.lines));

        for row in &mut results.rows {
            let found =
                decisions.about(&row.exercise, &row.student, row.outcome.mistake.as_deref());
            let set_before =
                before.get(&(&*row.student, &*row.exercise)).and_then(|row| row.by_hand.as_deref());
            row.by_hand = found.score.map(|line| by_hand(row, line, set_before).into());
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
                    && (line.value.is_some() || standing == Standing::OfAnotherHomework)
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
    fn add(&mut self, line: &'a Line, most: f64, warnings: &mut Vec<Diagnostic>) -> Fallible<()> {
        let decision = self.0.entry((&line.exercise, line.scope())).or_default();
        if let Some(points) = line.value.map(|value| value.of(most)) {
            let first = *decision.score.get_or_insert(line);
            if first.value.map(|value| value.of(most)) != Some(points) {
                return Err(
                    line.disagrees(first, if line.is_for_total() { "adjustment" } else { "score" })
                );
            } else if points > most && !line.is_for_total() {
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

/// `before` is the mark that the row had by hand in the last run.
fn by_hand(row: &Row, line: &Line, before: Option<&ByHand>) -> ByHand {
    let score = line.value.map(|value| value.of(row.outcome.max_score));
    let note = printable(&line.note.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned();
    let is_outdated = line.standing == Standing::Outdated;
    let score_when_set = match before {
        Some(before) if before.is_outdated && !is_outdated => row.outcome.score,
        Some(before) if before.score == score && before.note == note => before.score_when_set,
        _ => row.outcome.score,
    };
    ByHand { score, note, score_when_set, is_outdated }
}
