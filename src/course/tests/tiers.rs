//! A flag has evidence, and what was not read is listed whatever it says.

use super::*;
use crate::testing::seeded;

/// The first student fails `ex1`, and the second too, with nothing beside it.
fn class_with(extra: &[(&str, &str)]) -> Files {
    let mut class = Files::new();
    for student in ["student-01", "student-02"] {
        for (number, answer) in (1..).zip([WRONG[0], REFERENCES[1], REFERENCES[2]]) {
            class.insert(format!("{student}/ex{number}.re"), answer.to_owned());
        }
    }
    class.extend(files(extra));
    class
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn words_decide_no_tier(
        words in "(sorry|typo|ignore|thanks|the start|it works)( (oops|should accept|instead|well)){1,3}",
        place in 0..4usize,
    ) {
        let [own, other] = [WRONG[0], REFERENCES[1]].map(|answer| format!("// {words}\n{answer}"));
        let document = format!("%PDF-1.7 {words}");
        let places = [("ex1.re", &own), ("ex2.re", &other), ("notes.txt", &words), ("ex1.pdf", &document)];
        let (name, content) = places[place];
        let results = Course::new("", &class_with(&[(&format!("student-01/{name}"), content)])).grade();
        prop_assert_eq!(tiers(&results), "u.....");
        prop_assert_eq!(results.unread().count(), 1);
        prop_assert_eq!(&results.rows[0].flags.own_comment, &(place == 0).then_some(words));
    }

    #[test]
    fn what_three_students_have_byte_for_byte_counts_for_nothing(sharers in 1..5usize, is_comment: bool) {
        let mut class = Files::new();
        for number in 1..=sharers {
            let comment = if is_comment { COMMENT } else { "" };
            class.insert(format!("student-0{number}/ex1.re"), format!("{comment}\n{}*", "b".repeat(number)));
            if !is_comment {
                class.insert(format!("student-0{number}/sheet {number}.pdf"), "%PDF-1.7".to_owned());
            }
        }
        let tier = if sharers < 3 { "u" } else { "." };
        prop_assert_eq!(tiers(&Course::new("", &class).grade()), tier.repeat(3 * sharers));
    }
}

#[test]
fn what_is_ignored_handed_out_or_a_program_is_in_neither_tier() {
    let commented = format!("{COMMENT}\n{}", WRONG[0]);
    let course = Course::new(
        "",
        &class_with(&[
            ("student-01/ex1.re", &commented),
            ("student-01/examples/demo.re", REFERENCES[0]),
            ("student-01/main.py", "print(a * b)"),
            ("student-01/JFLAP.jar", "PK\x03\x04"),
            ("student-01/build/log.txt", "All is well."),
        ]),
    );
    let settings = fs::read_to_string(course.0.path().join("task/assignment.toml")).unwrap();
    course.write(
        "task/assignment.toml",
        &format!("ignore = ['examples/*']\n{settings}starter = 'start.re'"),
    );
    course.write("task/start.re", COMMENT);
    assert_eq!(tiers(&course.grade()), "......");
}

#[test]
fn a_missing_row_needs_review_only_for_an_unused_model_or_if_nothing_could_be_read() {
    for (own, expected) in [
        ([("ex1.re", REFERENCES[0]), ("other.re", WRONG[0])], ".RR"),
        ([("ex1.re", REFERENCES[0]), ("other.jff", "<structure>")], ".RR"),
        ([("ex1.re", REFERENCES[0]), ("ex1_old.re", WRONG[0])], "..."),
        ([("ex1.re", REFERENCES[0]), ("scan.pdf", "%PDF")], ".uu"),
        ([("ex1.re", "(a+b)*ab\n// ex2: a*b"), ("ex3.re", "")], ".uu"),
        ([("ex1.re", ""), ("scan.pdf", "%PDF")], "RRR"),
        ([("ex1.txt", "PK\x03\x04"), ("main.c", "int a;")], "RRR"),
        ([("ex1.re", REFERENCES[0]), ("README.md", "The second:\n\na*b\n\nThanks.")], ".Ru"),
    ] {
        let class = own.map(|(name, content)| (format!("student-01/{name}"), content.to_owned()));
        assert_eq!(tiers(&Course::new("", &class.into()).grade()), expected, "{own:?}");
    }
}

#[test]
fn the_members_of_a_team_are_not_three_who_share_a_file() {
    let members: String = (1..4).map(|number| format!("  - :name: student-0{number}\n")).collect();
    let metadata = format!("submission_1:\n  :submitters:\n{members}");
    let class = files(&[("submission_metadata.yml", &metadata), ("submission_1/work.pdf", "%PDF")]);
    assert_eq!(tiers(&Course::new("", &class).grade()), "R".repeat(9));
}

#[test]
fn a_mark_set_by_hand_answers_both_tiers() {
    let course = Course::new(
        "",
        &class_with(&[("student-01/scan.pdf", "%PDF"), ("student-02/ex1.re", "S -> -> a")]),
    );
    assert_eq!(tiers(&course.regrade(Selection::default())), "u..R..");
    course.write("out/overrides.csv", "student,exercise,score\n*,ex1,0\n");
    let results = course.regrade(Selection::default());
    assert_eq!((&*tiers(&results), results.unread().count()), ("......", 0));
}
