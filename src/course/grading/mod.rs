//! The parallel run: an assignment and a class in, one [`Results`] out. Each student is graded
//! alone and the rows are collected in order, so the number of threads changes nothing.

mod choice;
mod known;
mod leftovers;
mod ownerless;
mod part;
mod row;
mod score;
mod second_look;
mod student;

use rayon::prelude::*;

pub(crate) use known::Known;

use self::known::Work;
use self::leftovers::Collector;
use self::row::Grader;
use self::student::{Answer, Graded};
use crate::base::SCHEMA;
use crate::base::fingerprint::Fingerprint;
use crate::course::assignment::{Assignment, Exercise};
use crate::course::marks::overrides::Assigned;
use crate::course::marks::similar::{self, Traits};
use crate::course::marks::{Basis, Column, Grounds, Results, Row};
use crate::course::sheets::may_be_sheet;
use crate::course::submission::matching::Closeness;
use crate::course::submission::{Class, Person, Student};
use crate::course::survey::{self, File};
use crate::judge::Detail;
use crate::syntax::sheet::Markup;

/// A thread takes no more at once, so that none is left with much when the others are done.
const STUDENTS_AT_A_TIME: usize = 32;

/// What a run is asked to do.
pub(crate) struct Task<'a> {
    pub assignment: &'a Assignment,
    pub detail: Detail,
    /// Whether to grade a student. One who is not gets no rows.
    pub is_wanted: &'a (dyn Fn(&Person) -> bool + Sync),
    pub known: &'a Known<'a>,
    /// The files that a marker has named, for each student by the index of the exercise.
    pub assigned: &'a Assigned,
    /// Called as each student is done, from any thread.
    pub on_student: &'a (dyn Fn() + Sync),
}

pub(crate) fn grade(task: &Task<'_>, class: Class) -> Results {
    let assignment = task.assignment;
    let by_names = assignment.matching_fingerprint();
    let matching = [by_names, by_names.and(assignment.blank_sheet(Markup::Text))];
    // Rows are large, so each is put in its final place at once. Who is not wanted leaves gaps.
    let width = assignment.exercises.len();
    let mut places: Vec<Option<Row>> =
        (0..class.students.len() * width).into_par_iter().map(|_| None).collect();
    let settings: Vec<Fingerprint> = assignment.exercises.iter().map(setting).collect();
    let work = class.students.into_par_iter().zip(places.par_chunks_mut(width.max(1)));
    let graded = work.with_max_len(STUDENTS_AT_A_TIME).map(|(student, places)| {
        let mut graded = grade_student(task, &student, matching, &settings);
        for (place, row) in places.iter_mut().zip(std::mem::take(&mut graded.rows)) {
            *place = Some(row);
        }
        (task.on_student)();
        let handed_in = (task.detail == Detail::Full).then(|| Box::new(student.clone()));
        (student.person, (graded, handed_in))
    });
    let (students, rest): (Vec<_>, Vec<_>) = graded.unzip();
    #[expect(clippy::filter_map_identity, reason = "unlike `flatten`, it reuses the vector")]
    let rows = places.into_iter().filter_map(|place| place).collect();
    let (mut unmatched, mut leftovers) = ownerless::list(&class.ownerless, assignment);
    let mut handed_in = Vec::new();
    let mut judged = 0;
    for (graded, student) in rest {
        unmatched.extend(graded.unmatched);
        leftovers.extend(graded.leftovers);
        handed_in.extend(student.map(|student| *student));
        judged += graded.judged;
    }
    let columns = assignment.exercises.iter().map(|exercise| Column {
        id: exercise.id.clone(),
        title: exercise.title.clone(),
        statement: exercise.statement.clone(),
        handed_out: Traits::handed_out(exercise),
        points: exercise.marking.points,
        bonus: exercise.marking.is_bonus,
        feedback: exercise.feedback_level,
        read_options: exercise.question.read_options(),
        fingerprint: exercise.fingerprint,
        reference: exercise.reference,
        reference_source: exercise.reference_source.clone(),
    });
    Results {
        schema: SCHEMA,
        title: assignment.title.clone(),
        language: assignment.locale,
        layout: class.layout,
        exercises: columns.collect(),
        students,
        rows,
        unmatched,
        leftovers,
        claims: class.claims,
        warnings: [assignment.warnings.clone(), class.warnings].concat(),
        rules: assignment.rules,
        handed_in,
        judged,
        ..Results::default()
    }
}

fn setting(exercise: &Exercise) -> Fingerprint {
    let budget = exercise.question.criteria().budget;
    exercise.fingerprint.and(budget.steps.to_le_bytes()).and(budget.memory.to_le_bytes())
}

/// `matching` and `settings` are fingerprints: of how files are found and then parts too, and of each
/// exercise.
fn grade_student(
    task: &Task<'_>,
    student: &Student,
    matching: [Fingerprint; 2],
    settings: &[Fingerprint],
) -> Graded {
    let &Task { assignment, detail, .. } = task;
    let exercises = &assignment.exercises;
    let person = &student.person;
    if !(task.is_wanted)(person) {
        return Graded::default();
    }
    let submitted = student.unpacked();
    let mut files = survey::list(&submitted, assignment);
    files.sort_by(|a, b| a.submitted.entry.order(&b.submitted.entry));
    // A sheet is read against the statements, which otherwise change no row.
    let has_sheet = files.iter().any(|file| may_be_sheet(file.own()));
    let all_files = fingerprint(student, &files, matching[usize::from(has_sheet)]);
    let assigned = task.assigned.get(&person.name);
    let assigned = |index: usize| assigned.and_then(|paths| paths.get(&index)).map(String::as_str);
    let setting =
        |index: usize| assigned(index).map_or(settings[index], |path| settings[index].and(path));
    let work = task.known.work(all_files);
    let known = |index: usize| work?.row(&exercises[index].id, setting(index), detail);
    if let Some(work) = work
        && let Some(rows) = (0..exercises.len()).map(known).collect::<Option<Vec<&Row>>>()
    {
        return as_before(person, &rows, work);
    }

    survey::survey(&mut files, assignment);
    let collector = Collector { person, files: &files, exercises, detail };
    let keeps_traits = exercises.len() >= similar::FEWEST_EXERCISES;
    let grader = |index: usize| Grader {
        exercise: &exercises[index],
        person,
        locale: assignment.locale,
        detail,
        keeps_traits,
    };
    let afresh = |index: usize| Answer::new(grader(index), index, assigned(index), &collector);
    let answer = |index: usize| {
        let kept = known(index).and_then(|row| Answer::known(grader(index), index, row, &files));
        kept.unwrap_or_else(|| afresh(index))
    };
    let mut answers: Vec<Answer<'_>> = (0..exercises.len()).map(answer).collect();
    let surroundings = student::surroundings(&answers, &files);
    for (index, answer) in answers.iter_mut().enumerate() {
        if answer.has_moved_from(surroundings) {
            *answer = afresh(index);
        }
    }
    let mut graded = student::finish(student, &collector, answers);
    for (index, row) in graded.rows.iter_mut().enumerate() {
        let chosen = files.iter().find(|file| Some(file.path()) == row.outcome.file.as_deref());
        // The first stamps know only files that are named by an id, or are the only one.
        let is_named = |file: &&File<'_>| {
            exercises.len() == 1
                || row.outcome.is_assigned
                || file.closeness(index) > Some(Closeness::Number)
        };
        let first_answer =
            chosen.filter(is_named).map_or_else(|| first_fingerprint(&files), File::first_digest);
        row.student.clone_from(&person.name);
        row.basis = Basis::Known(Grounds {
            files: all_files,
            setting: setting(index),
            surroundings,
            answer: answer_of(row, chosen, &files, index),
            first_answer,
            detail: row.basis.grounds().map_or(detail, |grounds| grounds.detail),
        });
    }
    graded
}

/// Of all that a student's rows are made from, but the exercises.
fn fingerprint(student: &Student, files: &[File<'_>], matching: Fingerprint) -> Fingerprint {
    let Person { name, lms_id, .. } = &student.person;
    let mut facts = format!("{name}\n{}\n", lms_id.as_deref().unwrap_or_default()).into_bytes();
    facts.push(student.is_absent.into());
    for file in files {
        facts.extend([
            file.submitted.standing as u8,
            file.submitted.source as u8,
            file.submitted.has_picture.into(),
        ]);
        facts.extend(file.own().bytes());
    }
    survey::fingerprint(files, |file| file.content).with(matching).and(facts)
}

/// The first stamps have this for a row with no file. In it an archive's files count in the archive's order.
fn first_fingerprint(files: &[File<'_>]) -> Fingerprint {
    let mut as_handed_in: Vec<&File<'_>> = files.iter().collect();
    as_handed_in.sort_by_key(|file| file.position);
    survey::fingerprint(as_handed_in, |file| file.first_digest())
}

/// Of the files that a marker of this row has before them: those that are named for its exercise,
/// or with no answer at all, those that are named for none.
fn answer_of(
    row: &Row,
    chosen: Option<&File<'_>>,
    files: &[File<'_>],
    exercise: usize,
) -> Fingerprint {
    let is_part = |file: &&File<'_>| match chosen {
        Some(chosen) if std::ptr::eq(chosen, *file) => true,
        Some(_) => {
            !row.outcome.is_assigned && file.may_be_graded() && file.closeness(exercise).is_some()
        }
        None => {
            file.may_be_graded() && (file.matches.is_empty() || file.closeness(exercise).is_some())
        }
    };
    let content =
        |file: &File<'_>| file.finding(exercise).map_or(file.content, |part| part.content);
    Fingerprint::of_all(files.iter().filter(is_part).map(content).collect())
}

/// The last run may have called them otherwise, to tell them from a namesake.
fn as_before(person: &Person, rows: &[&Row], work: &Work<'_>) -> Graded {
    let mut graded = Graded {
        rows: rows.iter().map(|&row| row.clone()).collect(),
        unmatched: work.unmatched.to_vec(),
        leftovers: work.leftovers.to_vec(),
        judged: 0,
    };
    let in_rows = graded.rows.iter_mut().map(|row| &mut row.student);
    let in_unmatched = graded.unmatched.iter_mut().map(|file| &mut file.student);
    for name in in_rows
        .chain(in_unmatched)
        .chain(graded.leftovers.iter_mut().flat_map(|left| &mut left.student))
    {
        name.clone_from(&person.name);
    }
    graded
}
