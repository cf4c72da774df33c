//! The parallel run: an assignment and a class in, one [`Results`] out. Each student is graded
//! alone and the rows are collected in order, so the number of threads changes nothing.

mod leftovers;
mod ownerless;
mod row;
mod score;
mod second_look;
mod student;
mod survey;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::row::Grader;
use self::survey::Survey;
use crate::base::fingerprint::Fingerprint;
use crate::course::assignment::Assignment;
use crate::course::marks::overrides::Assigned;
use crate::course::marks::similar::{self, Traits};
use crate::course::marks::state::Basis;
use crate::course::marks::{Column, Results, Row, SCHEMA, Unmatched};
use crate::course::submission::{Class, Person, Student};
use crate::judge::feedback::Explainer;

/// A thread takes no more at once, so that none is left with much when the others are done.
const STUDENTS_AT_A_TIME: usize = 32;

/// How much is worked out beyond the marks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Detail {
    #[default]
    Marks,
    /// Explanations, repairs, sources, and the words for students.
    Full,
}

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
    let explainers: Vec<Explainer> =
        assignment.exercises.iter().map(|_| Explainer::default()).collect();
    let matching = assignment.matching_fingerprint();
    // Rows are large, so each is put in its final place at once. Who is not wanted leaves gaps.
    let width = assignment.exercises.len();
    let mut places: Vec<Option<Row>> =
        (0..class.students.len() * width).into_par_iter().map(|_| None).collect();
    let work = class.students.into_par_iter().zip(places.par_chunks_mut(width.max(1)));
    let graded = work.with_max_len(STUDENTS_AT_A_TIME).map(|(student, places)| {
        let (rows, unmatched) = grade_student(task, &explainers, &student, matching, class.origin);
        places.iter_mut().zip(rows).for_each(|(place, row)| *place = Some(row));
        (task.on_student)();
        (student.person, unmatched)
    });
    let (students, unmatched): (Vec<_>, Vec<_>) = graded.unzip();
    #[expect(clippy::filter_map_identity, reason = "unlike `flatten`, it reuses the vector")]
    let rows = places.into_iter().filter_map(|place| place).collect();
    let ownerless = ownerless::list(&class.ownerless, assignment);
    let columns = assignment.exercises.iter().map(|exercise| Column {
        id: exercise.id.clone(),
        title: exercise.title.clone(),
        statement: exercise.statement.clone(),
        handed_out: Traits::handed_out(exercise),
        points: exercise.marking.points,
        feedback: exercise.feedback_level,
        read_options: exercise.judge.read_options(),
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
        unmatched: ownerless.into_iter().chain(unmatched.into_iter().flatten()).collect(),
        warnings: [assignment.warnings.clone(), class.warnings].concat(),
        whole_origin: Some(class.origin),
        ..Results::default()
    }
}

fn grade_student(
    &Task { assignment, detail, is_wanted, assigned, .. }: &Task<'_>,
    explainers: &[Explainer],
    student: &Student,
    matching: Fingerprint,
    origin: Fingerprint,
) -> (Vec<Row>, Vec<Unmatched>) {
    let (person, submitted) = (&student.person, student.unpacked());
    let survey = Survey::new(&submitted, assignment);
    let who = [
        person.name.as_str(),
        person.lms_id.as_deref().unwrap_or(""),
        if student.may_have_alias || student.has_lookalike { "?" } else { "" },
    ];
    let files = survey.fingerprint().with(matching).and(who.join("\n"));
    let assigned = assigned.get(&person.name);
    if assigned.is_none() && !is_wanted(person, files) {
        return Default::default();
    }
    let grader = |(index, (exercise, explainer))| Grader {
        exercise,
        explainer,
        person,
        locale: assignment.locale,
        detail,
        assigned: assigned.and_then(|files| files.get(&index)).map(String::as_str),
        keeps_traits: assignment.exercises.len() >= similar::FEWEST_EXERCISES,
    };
    let graders: Vec<Grader<'_>> =
        assignment.exercises.iter().zip(explainers).enumerate().map(grader).collect();
    let (mut rows, unmatched) = student::grade(student, &survey, &assignment.exercises, &graders);
    for (row, exercise) in rows.iter_mut().zip(&assignment.exercises) {
        let graded = survey.files.iter().find(|file| Some(file.path()) == row.file.as_deref());
        let answer = graded.map_or_else(|| survey.fingerprint(), |file| file.content);
        row.basis = Basis::Known { exercise: exercise.fingerprint, files, origin, detail, answer };
    }
    (rows, unmatched)
}
