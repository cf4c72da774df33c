//! One stored state: whatever happens between runs, a regrade agrees with a fresh run or says so.

use super::*;
use crate::testing::seeded;

#[derive(Clone, Debug)]
enum Event {
    HandIn(usize, String, String),
    Withdraw(usize),
    /// Takes so many of the references, from this one on and round.
    Set(usize, usize),
    Regrade(Option<usize>, Option<usize>),
}

fn events() -> impl Strategy<Value = Event> {
    prop_oneof![
        3 => (1..5usize, own_paths(), contents()).prop_map(|(student, path, content)| Event::HandIn(student, path, content)),
        1 => (2..5usize).prop_map(Event::Withdraw),
        1 => (1..4usize, 0..2usize).prop_map(|(count, first)| Event::Set(count, first)),
        3 => (prop::option::of(Just(1)), prop::option::of(Just(1))).prop_map(|(student, exercise)| Event::Regrade(student, exercise)),
    ]
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn edits_and_regrades_end_in_what_a_fresh_run_gives_or_in_a_flag(class in classes(), events in prop::collection::vec(events(), 1..8)) {
        let course = Course::new("", &class);
        course.regrade(Selection::default());
        for event in events.into_iter().chain([Event::Regrade(Some(1), Some(1))]) {
            match event {
                Event::HandIn(student, path, content) => course.write(&format!("class/student-0{student}/{path}"), &content),
                Event::Withdraw(student) => drop(fs::remove_dir_all(course.0.path().join(format!("class/student-0{student}")))),
                Event::Set(count, first) => course.set("", &Vec::from_iter(REFERENCES.into_iter().cycle().skip(first).take(count))),
                Event::Regrade(student, exercise) => {
                    let students = Vec::from_iter(student.map(|number| format!("student-0{number}")));
                    let exercises = Vec::from_iter(exercise.map(|number| format!("ex{number}")));
                    let (regraded, fresh) = (course.regrade(Selection { students, exercises }), course.grade());
                    let marks = |results: &Results| -> BTreeMap<_, _> {
                        let rows = results.rows.iter();
                        rows.map(|row| ((row.student.clone(), row.exercise.clone()), (row.verdict(), row.score(), row.reasons()))).collect()
                    };
                    let (regraded, fresh) = (marks(&regraded), marks(&fresh));
                    prop_assert!(fresh.keys().all(|key| regraded.contains_key(key)));
                    for (key, mark) in &regraded {
                        prop_assert!(fresh.get(key) == Some(mark) || mark.2.contains(&Reason::Stale) || mark.2.contains(&Reason::WorkGone), "{:?}: {:?}", key, mark);
                    }
                }
            }
        }
    }
}

#[test]
fn a_mark_set_by_hand_is_flagged_only_once_the_answer_overtakes_it() {
    let course = Course::new(
        "",
        &files(&[("student-01/ex1.re", WRONG[0]), ("student-01/ex2.re", REFERENCES[1])]),
    );
    let set = |note: &str| {
        course.write(
            "out/overrides.csv",
            &format!(
                "student,exercise,score,note\nstudent-01,ex1,0.5,{note}\nstudent-01,ex2,0.5,late\n"
            ),
        )
    };
    let flags =
        || [0, 1].map(|index| course.regrade(Selection::default()).rows[index].needs_review());
    set("nearly");
    assert_eq!(flags(), [false, false]);
    course.write("class/student-01/ex1.re", REFERENCES[0]);
    assert_eq!([flags(), flags()], [[true, false]; 2]);
    set("still half");
    assert_eq!(flags(), [false, false]);
}
