//! The parallel run: an assignment and a class in, one [`Results`] out. Each student is graded
//! alone and the rows are collected in order, so the number of threads changes nothing.

mod answer;

use rayon::prelude::*;

use self::answer::Grader;
use crate::course::assignment::Assignment;
use crate::course::marks::{Column, Results, Row, SCHEMA, Selection, Unmatched};
use crate::course::submission::matching::{Leftover, Matcher};
use crate::course::submission::{Class, Student};
use crate::judge::feedback::Explainer;

/// How much is worked out beyond the marks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    #[default]
    Marks,
    /// Explanations, repairs, sources, and the words for students.
    Full,
}

/// `on_student` is called as each is done, from any thread.
pub(crate) fn grade(
    assignment: &Assignment,
    class: Class,
    selection: &Selection,
    detail: Detail,
    on_student: &(dyn Fn() + Sync),
) -> Results {
    let explainers: Vec<Explainer> =
        assignment.exercises.iter().map(|_| Explainer::default()).collect();
    let graded = class
        .students
        .into_par_iter()
        .filter(|student| selection.has_student(&student.person))
        .map(|student| {
            let (rows, unmatched) =
                grade_student(assignment, &explainers, &student, selection, detail);
            on_student();
            (student.person, (rows, unmatched))
        });
    let (students, (rows, unmatched)): (Vec<_>, (Vec<Vec<Row>>, Vec<_>)) = graded.unzip();
    let ownerless = class.ownerless.into_iter().map(|file| Unmatched {
        student: String::new(),
        file,
        reason: "it is in no student's folder".to_owned(),
    });
    let columns = assignment.exercises.iter().map(|exercise| Column {
        id: exercise.id.clone(),
        points: exercise.marking.points,
        feedback: exercise.feedback_level,
        read_options: exercise.judge.read_options(),
    });
    let mut all_rows = Vec::with_capacity(rows.iter().map(Vec::len).sum());
    rows.into_iter().for_each(|own| all_rows.extend(own));
    Results {
        schema: SCHEMA,
        title: assignment.title.clone(),
        language: assignment.locale,
        layout: class.layout,
        exercises: columns.collect(),
        students,
        rows: all_rows,
        unmatched: ownerless.chain(unmatched.into_iter().flatten()).collect(),
        warnings: [assignment.warnings.clone(), class.warnings].concat(),
    }
}

fn grade_student(
    assignment: &Assignment,
    explainers: &[Explainer],
    student: &Student,
    selection: &Selection,
    detail: Detail,
) -> (Vec<Row>, Vec<Unmatched>) {
    let files = student.unpacked();
    let sorted = Matcher(&assignment.exercises).sort(&files);
    let exercises = assignment.exercises.iter().zip(explainers).zip(0..);
    let rows = exercises.filter(|((exercise, _), _)| selection.has_exercise(&exercise.id)).map(
        |((exercise, explainer), index)| {
            let grader = Grader { exercise, explainer, student, locale: assignment.locale, detail };
            let leftovers = sorted.leftovers.iter().filter(|(_, why)| why.may_answer(index));
            grader
                .best_of(&sorted.candidates[index])
                .unwrap_or_else(|| grader.absent(&Vec::from_iter(leftovers)))
        },
    );
    let is_short = sorted.candidates.iter().any(Vec::is_empty);
    let unmatched = sorted.leftovers.iter().filter_map(|(file, leftover)| {
        let reason = match leftover {
            Leftover::NoExercise => "its name matches no exercise".to_owned(),
            Leftover::Outranked(exercise) => {
                format!("another file's name is closer to {}", assignment.exercises[*exercise].id)
            }
            Leftover::Superseded(_) => "a later attempt replaces it".to_owned(),
            Leftover::NoModel if is_short => "it is a picture or a document".to_owned(),
            Leftover::NoModel | Leftover::AlsoNames(_) => return None,
            Leftover::Unrecognized => "it is not a model that can be read".to_owned(),
            Leftover::Unreadable(cause) | Leftover::Unopened(cause) => cause.message().to_owned(),
        };
        Some(Unmatched {
            student: student.person.name.clone(),
            file: file.entry.path.clone(),
            reason,
        })
    });
    // Collecting would make room for four rows where there is one, which tells in a huge class.
    let mut own = Vec::with_capacity(assignment.exercises.len());
    own.extend(rows);
    (own, unmatched.collect())
}
