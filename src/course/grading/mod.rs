//! The parallel run: an assignment and a class in, one [`Results`] out. Each student is graded
//! alone and the rows are collected in order, so the number of threads changes nothing.

mod choice;
mod leftovers;
mod ownerless;
mod row;
mod score;
mod second_look;
mod student;

use rayon::prelude::*;

use self::leftovers::Collector;
use self::row::Grader;
use self::student::{Answer, Graded};
use crate::base::SCHEMA;
use crate::base::fingerprint::Fingerprint;
use crate::course::assignment::Assignment;
use crate::course::marks::overrides::Assigned;
use crate::course::marks::similar::{self, Traits};
use crate::course::marks::state::Basis;
use crate::course::marks::{Column, Results, Row};
use crate::course::submission::{Class, Person, Student};
use crate::course::survey::{self, survey};
use crate::judge::Detail;

/// A thread takes no more at once, so that none is left with much when the others are done.
const STUDENTS_AT_A_TIME: usize = 32;

/// What a run is asked to do.
pub(crate) struct Task<'a> {
    pub assignment: &'a Assignment,
    pub detail: Detail,
    /// Whether to grade a student whose files have this fingerprint. One who is not gets no rows.
    pub is_wanted: &'a (dyn Fn(&Person, Fingerprint) -> bool + Sync),
    /// The files that a marker has named, for each student by the index of the exercise.
    pub assigned: &'a Assigned,
    /// Called as each student is done, from any thread.
    pub on_student: &'a (dyn Fn() + Sync),
}

pub(crate) fn grade(task: &Task<'_>, class: Class) -> Results {
    let assignment = task.assignment;
    let matching = assignment.matching_fingerprint();
    // Rows are large, so each is put in its final place at once. Who is not wanted leaves gaps.
    let width = assignment.exercises.len();
    let mut places: Vec<Option<Row>> =
        (0..class.students.len() * width).into_par_iter().map(|_| None).collect();
    let work = class.students.into_par_iter().zip(places.par_chunks_mut(width.max(1)));
    let graded = work.with_max_len(STUDENTS_AT_A_TIME).map(|(student, places)| {
        let Graded { rows, unmatched, leftovers } =
            grade_student(task, &student, matching, class.origin);
        for (place, row) in places.iter_mut().zip(rows) {
            *place = Some(row);
        }
        (task.on_student)();
        (student.person, (unmatched, leftovers))
    });
    let (students, rest): (Vec<_>, Vec<_>) = graded.unzip();
    #[expect(clippy::filter_map_identity, reason = "unlike `flatten`, it reuses the vector")]
    let rows = places.into_iter().filter_map(|place| place).collect();
    let (mut unmatched, mut leftovers) = ownerless::list(&class.ownerless, assignment);
    for (files, left) in rest {
        unmatched.extend(files);
        leftovers.extend(left);
    }
    let columns = assignment.exercises.iter().map(|exercise| Column {
        id: exercise.id.clone(),
        title: exercise.title.clone(),
        statement: exercise.statement.clone(),
        handed_out: Traits::handed_out(exercise),
        points: exercise.marking.points,
        feedback: exercise.feedback_level,
        read_options: exercise.question.read_options(),
        fingerprint: exercise.fingerprint,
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
        whole_origin: Some(class.origin),
        ..Results::default()
    }
}

fn grade_student(
    task: &Task<'_>,
    student: &Student,
    matching: Fingerprint,
    origin: Fingerprint,
) -> Graded {
    let &Task { assignment, detail, .. } = task;
    let exercises = &assignment.exercises;
    let person = &student.person;
    let submitted = student.unpacked();
    let mut files = survey(&submitted, assignment);
    // Stored marks have this fingerprint, for which an archive's files count in the archive's order.
    let all_files = survey::fingerprint(&files);
    files.sort_by(|a, b| a.submitted.entry.order(&b.submitted.entry));
    let who = format!("{}\n{}\n", person.name, person.lms_id.as_deref().unwrap_or(""));
    let basis = all_files.with(matching).and(who);
    let assigned = task.assigned.get(&person.name);
    if assigned.is_none() && !(task.is_wanted)(person, basis) {
        return Graded::default();
    }
    let collector = Collector { person, files: &files, exercises, detail };
    let keeps_traits = exercises.len() >= similar::FEWEST_EXERCISES;
    let answers = exercises.iter().enumerate().map(|(index, exercise)| {
        let grader = Grader { exercise, person, locale: assignment.locale, detail, keeps_traits };
        let assigned = assigned.and_then(|files| files.get(&index));
        Answer::new(grader, index, assigned.map(String::as_str), &collector)
    });
    let mut graded = student::finish(student, &collector, answers.collect());
    for (row, exercise) in graded.rows.iter_mut().zip(exercises) {
        let file = files.iter().find(|file| Some(file.path()) == row.outcome.file.as_deref());
        let answer = file.map_or(all_files, |file| file.content);
        row.basis =
            Basis::Known { exercise: exercise.fingerprint, files: basis, origin, detail, answer };
    }
    graded
}
