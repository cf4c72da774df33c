//! Every file is accounted for, a zero gets a second look, and a flag means something.

use super::*;
use crate::judge::{Reason, Verdict};
use crate::testing::seeded;

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn each_file_is_accounted_for_exactly_once(mut class in classes()) {
        class.extend(files(&[("notes.md", "For the marker."), (".hidden/ex1.re", "a*"), ("student-01/ex2.o", "a*"), ("student-01/ex3.so", "a*"), ("student.o/ex1.re", "a*")]));
        let course = Course::new("", &class);
        for litter in [".DS_Store", ".git/ex1.re", "__MACOSX/._ex1.re"] {
            course.write(&format!("class/student-01/{litter}"), "a*");
        }
        course.write("class/student-01/ex1.o", "\x7fELF");
        course.write("class/student-01/main.exe", "MZ\0\0");
        let results = course.grade();
        let graded = results.rows.iter().filter_map(|row| row.file.as_ref());
        let mut listed: Vec<&String> = graded.chain(results.unmatched.iter().map(|file| &file.file)).collect();
        listed.sort();
        prop_assert_eq!(listed, Vec::from_iter(class.keys()));
    }

    #[test]
    fn a_right_answer_passes_or_is_flagged_wherever_it_is(mut class in classes(), path in own_paths(), exercise in 0..3usize) {
        class.insert(format!("student-01/{path}"), REFERENCES[exercise].to_owned());
        let row = &Course::new("", &class).grade().rows[exercise];
        prop_assert!(row.verdict.passes() || (row.review && row.suggested_file.is_some()), "{:?}", row);
    }

    #[test]
    fn a_right_answer_in_nobody_s_folder_flags_those_who_lack_one(place in "\\.student-09/|__MACOSX/x/|", exercise in 0..3usize) {
        let mut class = files(&[("student-01/notes.md", ""), ("student-02/ex1.re", WRONG[0])]);
        class.insert(format!("{place}ex{}.re", exercise + 1), REFERENCES[exercise].to_owned());
        let results = Course::new("", &class).grade();
        prop_assert_eq!(results.warnings.len(), 1);
        for (index, row) in results.rows.iter().enumerate() {
            prop_assert_eq!(row.review, index % 3 == exercise && row.verdict == Verdict::Missing);
        }
    }

    #[test]
    fn what_nobody_has_read_flags_a_failing_row(stem in "ex1_final|corrections|IMG_[0-9]{3}", ending in "pdf|docx|png|jpg|eml") {
        let mut class = files(&[("student-01/ex1.re", WRONG[0]), ("student-02/ex1.re", WRONG[0]), ("student-02/ex1.png", "%PDF")]);
        class.insert(format!("student-01/{stem}.{ending}"), "%PDF".to_owned());
        let flags: Vec<bool> = Course::new("", &class).grade().rows.iter().map(|row| row.review).collect();
        let is_screenshot = stem == "ex1_final" && ["png", "jpg"].contains(&&*ending);
        prop_assert_eq!(flags, [true, !is_screenshot, !is_screenshot, false, false, false]);
    }

    #[test]
    fn a_right_answer_in_any_format_is_found_beside_a_draft(is_grammar: bool, shape in 0..5usize) {
        let [draft, right] = match is_grammar {
            true => ["S -> a S | a\n", "S -> a S\nS -> b\n"],
            false => ["start: p\naccept: p\np -a-> p\n", "start: p\naccept: q\np -a-> p\np -b-> q\n"],
        };
        let commented: String = right.lines().flat_map(|line| ["// ", line, "\n"]).collect();
        let text = [format!("{draft}\n{right}"), format!("{right}\n{draft}"), format!("{draft}{commented}"), format!("/*\n{right}*/\n{draft}"), commented];
        let row = &Course::new("", &files(&[("student-01/ex2.txt", &text[shape])])).grade().rows[1];
        prop_assert!(row.review, "{:?}", row);
    }

    #[test]
    fn a_file_with_no_model_never_outranks_one_with_a_model(class in classes()) {
        let has_model = |content: &String| REFERENCES.contains(&&**content) || WRONG.contains(&&**content);
        let row = &Course::new("", &class).grade().rows[0];
        prop_assert!(!has_model(&class["student-01/ex1.re"]) || has_model(&class[row.file.as_ref().unwrap()]));
    }

    #[test]
    fn what_cannot_be_read_is_flagged_and_each_flag_has_a_reason(class in classes()) {
        for row in Course::new("", &class).grade().rows {
            prop_assert_eq!(row.review, !row.review_reasons.is_empty());
            if row.verdict == Verdict::Invalid {
                let is_blank = ["", COMMENT].contains(&&*class[row.file.as_ref().unwrap()]);
                prop_assert_eq!(row.review_reasons.contains(&Reason::Unreadable), !is_blank);
            }
        }
    }

    #[test]
    fn the_order_of_files_on_disk_changes_nothing(class in classes()) {
        let backwards = Course::new("", &Files::new());
        class.iter().rev().for_each(|(path, content)| backwards.write(&format!("class/{path}"), content));
        let [first, second] = [Course::new("", &class), backwards].map(|course| serde_json::to_string(&course.grade()).unwrap());
        prop_assert_eq!(first, second);
    }

    #[test]
    fn a_stray_flags_what_is_missing_unless_many_share_its_name_or_it_is_ignored(sharers in 1..6usize, is_ignored: bool) {
        let mut class = Files::new();
        for number in 1..6 {
            class.insert(format!("student-0{number}/s{number}_ex1.re"), REFERENCES[0].to_owned());
        }
        class.extend((1..=sharers).map(|number| (format!("student-0{number}/s{number}_Ex_9.re"), WRONG[0].to_owned())));
        let results = Course::new(if is_ignored { "ignore = [\"*ex_9.*\"]" } else { "" }, &class).grade();
        let is_noticed = results.warnings.iter().any(|warning| warning.message().contains("ex9"));
        prop_assert_eq!(is_noticed, sharers >= 3 && !is_ignored);
        prop_assert_eq!(results.rows[1].review, sharers < 3 && !is_ignored);
    }

    #[test]
    fn past_five_different_answers_the_row_is_undecided(different in 1..9usize, repeats in 0..4usize) {
        let answer = |number: usize| (format!("student-01/ex1_try{number}.re"), format!("({})*", "a".repeat(number.min(different))));
        let row = &Course::new("", &(1..=different + repeats).map(answer).collect()).grade().rows[0];
        prop_assert_eq!(row.verdict, if different > 5 { Verdict::Undecided } else { Verdict::Wrong });
    }
}

#[test]
fn a_panic_while_parsing_or_unpacking_costs_only_its_own_rows() {
    let class = files(&[
        ("student-01/ex1 panic-in-parsing.re", "a*"),
        ("student-01/ex2.re", REFERENCES[1]),
        ("student-02/panic-in-parsing.txt", "a*"),
        ("student-02/ex2.re", REFERENCES[1]),
        ("student-03/panic-in-unpacking.zip", ""),
        ("student-03/ex2.re", REFERENCES[1]),
    ]);
    for rows in Course::new("", &class).grade().rows.chunks(3) {
        assert!(rows[0].review && rows[1].verdict == Verdict::Correct, "{rows:?}");
    }
}

#[test]
fn two_answers_in_one_file_flag_the_second() {
    let class = files(&[("student-01/ex1.re", "(a+b)*ab\n// ex2: a*b")]);
    let flags: Vec<bool> =
        Course::new("", &class).grade().rows.iter().map(|row| row.review).collect();
    assert_eq!(flags, [false, true, false]);
}

#[test]
fn an_answer_in_a_file_s_name_or_in_two_files_is_flagged() {
    let class = files(&[
        ("student-01/ex2 S→aS│b.txt", ""),
        ("student-02/ex2_part1.gra", "S -> T b"),
        ("student-02/ex2_part2.gra", "T -> a T | ~"),
    ]);
    let rows = Course::new("", &class).grade().rows;
    for row in [&rows[1], &rows[4]] {
        assert_eq!(row.review_reasons, [Reason::Passage], "{row:?}");
    }
}

#[test]
fn the_statement_handed_back_flags_no_wrong_answer() {
    let mut class = Files::new();
    for (number, name) in (1..).zip(["sheet", "sheet (1)", "task"]) {
        class.insert(format!("student-0{number}/ex1.re"), WRONG[number - 1].to_owned());
        class.insert(format!("student-0{number}/{name}.pdf"), "%PDF-1.7".to_owned());
    }
    let results = Course::new("", &class).grade();
    assert!(results.rows.iter().step_by(3).all(|row| !row.review && row.message.contains(".pdf")));
}

#[test]
fn a_note_with_notation_a_table_or_many_words_flags_a_failing_row() {
    let class = files(&[
        ("student-01/ex1.re", WRONG[0]),
        ("student-01/sorry.txt", "Please add S -> a to the first."),
        ("student-03/ex1.re", WRONG[1]),
        (
            "Re homework - student-03.txt",
            "The last arrow of the first one got lost when I saved it, so please count it.",
        ),
        ("student-02/ex1.re", WRONG[2]),
        ("student-02/late.txt", "The second, where the last row accepts:\nq0 q0 q1\nq1 q2 q2"),
    ]);
    assert!(Course::new("", &class).grade().rows.iter().all(|row| row.review));
}

#[test]
fn a_remark_that_amends_an_answer_is_flagged_unless_it_came_with_the_starter() {
    let remarks = [
        "Typo: the last b is an a",
        "all words that end well",
        "edit this",
        "edit this",
        "edit this",
    ];
    let answer =
        |(remark, number)| (format!("student-0{number}/ex1.re"), format!("(a+b)*bb // {remark}"));
    let results = Course::new("", &remarks.into_iter().zip(1..).map(answer).collect()).grade();
    let flags = Vec::from_iter(results.rows.iter().step_by(3).map(|row| row.review));
    assert_eq!(flags, [true, false, false, false, false]);
    assert!(results.rows[0].full_message().ends_with(remarks[0]));
}

#[test]
fn an_answer_that_is_disguised_nameless_or_filed_apart_flags_the_row_that_lacks_it() {
    let cases = [
        [("student-01/ex1.txt", "PK\x03\x04"), ("student-02/ex2.re", REFERENCES[1])],
        [("student-01_ex1.re", REFERENCES[0]), ("the expression.re", REFERENCES[1])],
        [("student-01/ex2.re", WRONG[0]), ("unsorted/student-01 corrected.re", REFERENCES[1])],
    ];
    for class in cases {
        let rows = Course::new("", &files(&class)).grade().rows;
        assert!(rows[1].student == "student-01" && rows[1].review, "{class:?}");
    }
}

#[test]
fn a_short_amendment_flags_a_wrong_answer_from_a_block_comment_or_a_note() {
    let class = files(&[
        ("student-01/ex1.gra", "/* typo in the last rule */\nS -> a S | b"),
        ("student-02/ex1.re", WRONG[0]),
        ("student-02/sorry.txt", "Ignore the first letter."),
    ]);
    let rows = Course::new("", &class).grade().rows;
    assert_eq!(
        [&rows[0].review_reasons, &rows[3].review_reasons],
        [&[Reason::Remark], &[Reason::StrayFile]]
    );
}

#[test]
fn an_ignored_answer_in_nobody_s_folder_hides_no_other() {
    let class = files(&[
        ("a_key.re", REFERENCES[1]),
        ("ex2.re", REFERENCES[1]),
        ("student-01/ex1.re", WRONG[0]),
    ]);
    assert!(Course::new("ignore = [\"a_key.*\"]", &class).grade().rows[1].review);
}
