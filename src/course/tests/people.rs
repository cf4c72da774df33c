//! People are never merged or split by a guess, and a gradebook gets only what is known.

use super::*;
use crate::course::spreadsheet::{is_fragile_number, unguard};
use crate::report::worksheet::Worksheet;
use crate::testing::seeded;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn each_folder_is_one_student_and_lookalikes_are_named(names in prop::collection::btree_set("[sS]tudent[-_]0?[12]( | \\(1\\)|)", 2..5)) {
        let class = names.iter().map(|name| (format!("{name}/ex1.re"), REFERENCES[0].to_owned())).collect();
        let course = Course::new("", &class);
        // Some file systems merge names that differ in case, which is not ours to undo.
        prop_assume!(fs::read_dir(course.0.path().join("class")).unwrap().count() == names.len());
        let results = course.grade();
        prop_assert_eq!(results.students.len(), names.len());
        let twos = names.iter().filter(|name| name.contains('2')).count();
        let groups = [twos, names.len() - twos].into_iter().filter(|&count| count > 1).count();
        prop_assert_eq!(results.warnings.len(), groups);
    }

    #[test]
    fn a_right_answer_under_a_student_s_name_flags_their_row(
        name in "student alpha|STUDENT_ALPHA|Student Alpha \\(again\\)|student_alpha-1",
        place in 0..3usize,
        is_missing: bool,
    ) {
        let mut class = files(&[("Student Alpha/ex1.re", REFERENCES[0]), ("Student Beta/ex1.re", REFERENCES[0]), ("Student Beta/ex2.re", WRONG[0])]);
        class.extend((!is_missing).then(|| ("Student Alpha/ex2.re".to_owned(), WRONG[0].to_owned())));
        let path = [format!("{name}_ex2.re"), format!("late/{name}/ex2.re"), format!("Student Gamma/ex2 {name}.re")];
        class.insert(path[place].clone(), REFERENCES[1].to_owned());
        let results = Course::new("", &class).grade();
        let flags = |name: &str| Vec::from_iter(results.rows.iter().filter(|row| row.student == name).map(|row| row.needs_review()));
        prop_assert_eq!(flags("Student Alpha"), [false, true, false]);
        prop_assert_eq!(flags("Student Beta"), [false; 3]);
        prop_assert!(!results.warnings.is_empty());
    }

    #[test]
    fn folders_of_sources_and_pictures_are_no_students(folders in prop::collection::btree_set("[a-z]{4,8}", 6)) {
        let mut class = Files::new();
        for (pair, number) in Vec::from_iter(folders).chunks(2).zip(1..) {
            class.extend(class_of(&[&format!("student-0{number}/{}", pair[0])], 3));
            class.extend((1..4).map(|exercise| (format!("student-0{number}/{}/ex{exercise}.png", pair[1]), "GIF89a".to_owned())));
        }
        let results = Course::new("", &class).grade();
        prop_assert_eq!(names(&results), "student-01 student-02 student-03");
        prop_assert!(results.warnings.is_empty());
    }

    #[test]
    fn numbered_students_are_never_taken_for_each_other(numbers in prop::collection::btree_set(1..120usize, 2..6), is_flat: bool) {
        let answer = |(at, number): (usize, &usize)| {
            let path = format!("student-{number}{}ex{}.re", if is_flat { '_' } else { '/' }, at % 3 + 1);
            (path, REFERENCES[at % 3].to_owned())
        };
        let results = Course::new("", &numbers.iter().enumerate().map(answer).collect()).grade();
        prop_assert!(results.warnings.is_empty() && results.rows.iter().all(|row| !row.needs_review()));
    }

    #[test]
    fn each_member_gets_their_own_team_s_grade_and_full_marks_are_the_maximum(
        teams in prop::collection::btree_set("Lab [12]{1,2}[-. ][12]{1,2}", 2..5),
        points in 0.01..9.0f64,
        maximum in "[1-9]\\.[0-9]{2,3}",
    ) {
        let (mut class, mut sheet) = (Files::new(), "Kennung,Name,Status,Gruppe,Bewertung,Bestwertung\n".to_owned());
        for (team, number) in teams.iter().zip(1..) {
            for (exercise, reference) in (1..).zip(REFERENCES) {
                let answer = if number % 2 == 0 { WRONG[0] } else { reference };
                class.insert(format!("{team}_{number}_assignsubmission_file/ex{exercise}.re"), answer.to_owned());
            }
            sheet += &format!("Teilnehmer/in{},student-0{number},Abgegeben,{team},,{maximum}\n", number + 1);
        }
        let course = Course::new(&format!("points = {points}"), &class);
        course.write("sheet.csv", &sheet);
        let filled = Worksheet::read(&course.0.path().join("sheet.csv"), None, "").unwrap().fill(&course.grade());
        for (record, number) in filled.records[1..].iter().zip(1..) {
            let wanted = if number % 2 == 0 { 0.0 } else { maximum.parse().unwrap() };
            prop_assert_eq!(record[4].parse::<f64>(), Ok(wanted));
        }
    }

    #[test]
    fn an_id_that_is_written_bare_is_the_number_that_it_spells(id in "[0-9]{1,3}([.e-][0-9]{1,2})?") {
        if is_fragile_number(&id, '.') {
            let guarded = format!("«{id}»");
            prop_assert_eq!(unguard(&guarded), &id);
        } else {
            prop_assert_eq!(id.parse::<f64>().unwrap().to_string(), id);
        }
    }
}

/// Each folder answers the first `answered` exercises rightly.
fn class_of(folders: &[&str], answered: usize) -> Files {
    let mut class = Files::new();
    for folder in folders {
        for (number, reference) in (1..).zip(&REFERENCES[..answered]) {
            class.insert(format!("{folder}/ex{number}.re"), (*reference).to_owned());
        }
    }
    class
}

fn names(results: &Results) -> String {
    results.students.iter().map(|person| &*person.name).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_second_level_is_students_only_on_evidence_of_people() {
    let cases: [(&[&str], usize, &str, bool); 7] = [
        (&["mon/s1", "mon/s2", "tue/s3", "tue/s4", "wed/s5"], 2, "s1 s2 s3 s4 s5", false),
        (
            &["mon/s10001", "mon/s10002", "tue/s10003", "tue/s10004"],
            1,
            "s10001 s10002 s10003 s10004",
            false,
        ),
        (&["x/mon/s1", "x/mon/s2", "x/tue/s3", "x/tue/s4"], 3, "s1 s2 s3 s4", false),
        // Too few exercises, too few folders, and names that recur.
        (&["mon/s1", "mon/s2", "tue/s3", "tue/s4"], 1, "mon tue", true),
        (&["s1/first", "s1/mended", "s2/p5"], 3, "s1 s2", true),
        (&["s1/first", "s1/mended", "s2/first", "s2/mended"], 3, "s1 s2", true),
        (&["s1/old", "s1/final"], 3, "s1", true),
    ];
    for (folders, answered, expected, is_warned) in cases {
        let results = Course::new("", &class_of(folders, answered)).grade();
        assert_eq!(names(&results), expected);
        assert_eq!(!results.warnings.is_empty(), is_warned, "{folders:?}");
    }
}

#[test]
fn a_roster_finds_its_students_in_a_lone_group() {
    let course =
        Course::new("", &class_of(&["student-01", "student-02/src", "late/student-03"], 1));
    course.write("roster.csv", "name\nstudent-01\nstudent-02\nstudent-03\n");
    let roster = course.0.path().join("roster.csv");
    let results = course.grade_with(|inputs| inputs.roster = Some(roster));
    assert_eq!(names(&results), "student-01 student-02 student-03");
    assert!(results.rows.iter().step_by(3).all(|row| row.verdict().passes()));
}

#[test]
fn a_change_of_group_flags_what_the_other_folder_has() {
    let mut class =
        class_of(&["mon/student-02", "mon/student-03", "tue/student-04", "tue/student-05"], 3);
    class.extend(files(&[
        ("mon/student-01/ex1.re", REFERENCES[0]),
        ("tue/student-01/ex2.re", REFERENCES[1]),
    ]));
    let results = Course::new("", &class).grade();
    let flagged = results.rows.iter().filter(|row| row.needs_review());
    let flagged = Vec::from_iter(flagged.map(|row| (&*row.student, &*row.exercise)));
    assert_eq!(flagged, [("mon/student-01", "ex2"), ("tue/student-01", "ex1")]);
}

#[test]
fn a_roster_tells_lookalikes_apart_and_sees_past_a_label() {
    let class = files(&[
        ("hw3_salpha_ex1.re", REFERENCES[0]),
        ("hw3_salpha2_ex1.re", WRONG[0]),
        ("hw3_sbeta_ex1.re", WRONG[1]),
    ]);
    let course = Course::new("", &class);
    course.write("roster.csv", "username\nsalpha\nsalpha2\nsbeta\n");
    let results =
        course.grade_with(|inputs| inputs.roster = Some(course.0.path().join("roster.csv")));
    assert_eq!(results.students.len(), 3);
    assert!(results.warnings.is_empty() && results.rows.iter().all(|row| !row.needs_review()));
}

#[test]
fn joint_work_flags_the_partner_who_lacks_it() {
    let class = files(&[
        ("student-01/ex1_student-01_and_student-02.re", REFERENCES[0]),
        ("student-02/ex2.re", REFERENCES[1]),
    ]);
    let flags =
        Vec::from_iter(Course::new("", &class).grade().rows.iter().map(|row| row.needs_review()));
    assert_eq!(flags, [false, false, false, true, false, false]);
}
