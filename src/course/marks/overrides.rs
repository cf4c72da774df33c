//! `overrides.csv`: marks set by hand, with the columns `student, exercise, score, note`.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::{ByHand, MOST_POINTS, Results, rounded};
use crate::base::strings::{folded, printable};
use crate::course::spreadsheet::{self, Record, Spreadsheet, unguard};
use crate::course::submission::{Person, person};
use crate::judge::Reason;
use crate::messages::{Code, Diagnostic, Fallible};

pub(crate) const FILE_NAME: &str = "overrides.csv";
/// What a row's message gains.
pub(crate) const MARK: &str = "; score overridden by hand";

/// A name this close to the right one was meant to be it.
const MOST_TYPOS: usize = 3;

const COLUMNS: [&[&str]; 3] = [
    &["student", "estudiante", "alumno", "lmsid"],
    &["exercise", "ejercicio"],
    &["score", "puntuacion", "calificacion", "nota"],
];

struct Override {
    student: String,
    exercise: String,
    score: f64,
    note: String,
    line: u32,
}

#[derive(Default)]
pub(crate) struct Overrides {
    file: String,
    marks: Vec<Override>,
    /// The lines that have no score.
    blank: Vec<u32>,
}

impl Overrides {
    /// None if `folder` has no such file, in any letter case.
    pub(crate) fn read(folder: &Path) -> Fallible<Self> {
        let files = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let named = files.filter(|file| file.file_name().eq_ignore_ascii_case(FILE_NAME));
        // Lower case sorts last, so the exact name wins.
        let Some(path) = named.map(|file| file.path()).max() else { return Ok(Self::default()) };
        let sheet = Spreadsheet::read(&path, |row| {
            COLUMNS.iter().all(|names| row.column(names).is_some())
        })?;
        if sheet.rows.is_empty() {
            return Ok(Self::default());
        }
        let header = sheet.require_header("header with `student`, `exercise` and `score`")?;
        let [student, exercise, score] = COLUMNS.map(|names| header.column(names));
        let note = header.column(&["note", "notes", "comment", "comentario", "observaciones"]);
        let read = |row: &Record| {
            let refuse = |message: String| {
                Err(sheet.place(Diagnostic::error(Code::Overrides, message), row))
            };
            // `1,5` typed without quotes is two cells, and its second would pass for the note.
            let after = score.map(|column| row.cell(column + 1)).unwrap_or_default();
            if sheet.delimiter == b','
                && !after.is_empty()
                && after.bytes().all(|b| b.is_ascii_digit())
                && row.cell(score).parse::<u32>().is_ok()
            {
                return refuse(format!(
                    "is the score `{0},{after}`? Write it as {0}.{after}, or put words in the note",
                    row.cell(score)
                ));
            }
            let Some(value) = spreadsheet::number(row.cell(score))
                .filter(|value| (0.0..=MOST_POINTS).contains(value))
            else {
                return refuse(format!(
                    "the score `{}` is not a number from 0 up",
                    row.cell(score)
                ));
            };
            let [student, exercise] =
                [student, exercise].map(|column| unguard(row.cell(column)).to_owned());
            let spills = note
                .filter(|&note| note + 1 == header.cells.len())
                .and_then(|note| row.cells.get(note..));
            let note = spills.map_or(row.cell(note).to_owned(), |cells| {
                cells.join(&char::from(sheet.delimiter).to_string())
            });
            let note = note
                .trim_end_matches(char::from(sheet.delimiter))
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            Ok(Override {
                student,
                exercise,
                score: rounded(value),
                note: printable(&note).into_owned(),
                line: row.line,
            })
        };
        let marks = sheet
            .rows
            .iter()
            .filter(|row| !row.cell(score).is_empty())
            .map(read)
            .collect::<Fallible<_>>()?;
        let blank = sheet
            .rows
            .iter()
            .filter(|row| row.cell(score).is_empty())
            .map(|row| row.line)
            .collect();
        Ok(Self { file: sheet.file, marks, blank })
    }

    /// A warning for each file that looks as if it were meant to be read, and is not: those in the
    /// output folder under a name that is nearly right, and those with the right name `elsewhere`.
    pub(crate) fn passed_over(&self, folder: &Path, elsewhere: &[&Path]) -> Vec<Diagnostic> {
        let is_near = |name: &str| {
            let name = folded(name);
            let is_lock = name.starts_with(['.', '~']) || name.ends_with('~');
            !is_lock
                && (name.contains("overrid") || strsim::levenshtein(&name, FILE_NAME) <= MOST_TYPOS)
        };
        let files = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut paths: Vec<_> = files
            .filter(|file| is_near(&file.file_name().to_string_lossy()))
            .map(|file| file.path())
            .collect();
        paths.sort_unstable();
        if self.file.is_empty() {
            paths.extend(
                elsewhere.iter().map(|other| other.join(FILE_NAME)).filter(|path| path.is_file()),
            );
        }
        let warning = |path: &str| {
            Diagnostic::warning(
                Code::Overrides,
                "this file is not read, so its marks are not applied",
            )
            .with_help(format_args!("marks set by hand go in {}", folder.join(FILE_NAME).display()))
            .in_file(path)
        };
        paths
            .iter()
            .map(|path| path.to_string_lossy())
            .filter(|path| *path != self.file)
            .map(|path| warning(&path))
            .collect()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    /// Sets these marks on rows that have none. `earlier` has the rows as they were last written.
    pub(crate) fn apply(&self, results: &mut Results, earlier: &Results) -> Fallible<()> {
        let set_before = earlier.rows.iter().filter_map(|row| {
            Some(((&*row.student, &*row.exercise), (row.score, row.by_hand.as_ref()?)))
        });
        let set_before: FxHashMap<_, _> = set_before.collect();
        let unset = |&line: &u32| {
            Diagnostic::warning(Code::Overrides, "this row has no score, and sets no mark")
                .in_file(&self.file)
                .on_line(Some(line))
        };
        results.warnings.extend(self.blank.iter().map(unset));
        let mut lines = FxHashMap::default();
        for mark in &self.marks {
            let place =
                |diagnostic: Diagnostic| diagnostic.in_file(&self.file).on_line(Some(mark.line));
            let index = match find_row(results, mark) {
                Ok(index) => index,
                Err(warning) => {
                    results.warnings.push(place(warning));
                    continue;
                }
            };
            let row = &mut results.rows[index];
            if let Some(line) = lines.insert(index, mark.line) {
                if row.score != Some(mark.score) {
                    return Err(place(Diagnostic::error(
                        Code::Overrides,
                        format_args!("line {line} gives another score for the same answer"),
                    )));
                }
                continue;
            }
            if mark.score > row.max_score {
                let message = format!(
                    "the score {} is above the exercise's {}, and is applied as it is",
                    mark.score, row.max_score
                );
                results.warnings.push(place(Diagnostic::warning(Code::Overrides, message)));
            }
            // A mark below the computed one is a decision, unless the answer has overtaken it since.
            let score_when_set = match set_before.get(&(&*row.student, &*row.exercise)) {
                Some((score, before)) if *score == Some(mark.score) && before.note == mark.note => {
                    before.score_when_set
                }
                _ => row.score,
            };
            let is_overtaken = row.score > Some(mark.score) && row.score > score_when_set;
            row.by_hand = Some(Box::new(ByHand {
                note: mark.note.clone(),
                computed_score: row.score,
                computed_review: row.review,
                computed_reasons: std::mem::take(&mut row.review_reasons),
                score_when_set,
            }));
            (row.score, row.review) = (Some(mark.score), false);
            if is_overtaken {
                row.flag(Reason::OverrideBelow);
            }
        }
        Ok(())
    }
}

impl Results {
    /// The rows as they were computed.
    pub(crate) fn without_overrides(&self) -> Self {
        let mut computed = self.clone();
        for row in &mut computed.rows {
            if let Some(by_hand) = row.by_hand.take() {
                (row.score, row.review, row.review_reasons) =
                    (by_hand.computed_score, by_hand.computed_review, by_hand.computed_reasons);
            }
        }
        computed
    }
}

/// By the exact name if there is one, and else by the only one that differs in case, accents or
/// the zeros that a spreadsheet drops.
fn find_row(results: &Results, mark: &Override) -> Fallible<usize> {
    fn sole<T>(mut found: impl Iterator<Item = T>) -> Option<T> {
        let first = found.next()?;
        found.next().is_none().then_some(first)
    }
    let loose = |name: &str| {
        folded(name).trim_start_matches('0').split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let unknown = |kind: &str, name: &str| {
        Diagnostic::warning(
            Code::Overrides,
            format_args!("there is no {kind} `{name}`, so this mark is not applied"),
        )
    };
    let people = results.students.iter();
    let is_like = |person: &&Person| {
        [Some(&person.name), person.lms_id.as_ref()]
            .into_iter()
            .flatten()
            .any(|name| loose(name) == loose(&mark.student))
    };
    let person = people.clone().find(|person| person.name == mark.student);
    let person = person
        .or_else(|| sole(people.clone().filter(|p| p.answers_to(&mark.student))))
        .or_else(|| sole(people.clone().filter(is_like)));
    let person = person
        .ok_or_else(|| person::advise(unknown("student", &mark.student), &mark.student, people))?;
    let ids = results.exercises.iter().map(|column| column.id.as_str());
    let id =
        ids.clone().find(|id| *id == mark.exercise).or_else(|| {
            sole(ids.clone().filter(|id| {
                loose(id) == loose(&mark.exercise) || is_same_number(id, &mark.exercise)
            }))
        });
    let index = results
        .rows
        .iter()
        .position(|row| row.student == person.name && Some(row.exercise.as_str()) == id);
    index.ok_or_else(|| unknown("exercise", &mark.exercise).suggesting(&mark.exercise, ids))
}

/// A spreadsheet saves a typed `1.10` as `1.1` or `1,1`.
fn is_same_number(id: &str, cell: &str) -> bool {
    spreadsheet::number(id).is_some_and(|number| Some(number) == spreadsheet::number(cell))
}
