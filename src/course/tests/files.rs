//! Every file is accounted for, a zero gets a second look, and a flag means something.

use super::*;
use crate::judge::Verdict;
use crate::testing::seeded;

fn zipped(entries: impl Iterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (path, content) in entries {
        zip.start_file(path, zip::write::SimpleFileOptions::DEFAULT).unwrap();
        std::io::Write::write_all(&mut zip, &content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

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
        let graded = results.rows.iter().filter_map(|row| row.outcome.file.as_ref());
        let mut listed: Vec<&String> = graded.chain(results.unmatched.iter().map(|file| &file.file)).collect();
        listed.sort();
        prop_assert_eq!(listed, Vec::from_iter(class.keys()));
    }

    #[test]
    fn a_right_answer_passes_or_is_flagged_wherever_it_is(mut class in classes(), path in own_paths(), exercise in 0..3usize) {
        class.insert(format!("student-01/{path}"), REFERENCES[exercise].to_owned());
        let row = &Course::new("", &class).grade().rows[exercise];
        prop_assert!(row.verdict().passes() || (row.needs_review() && row.outcome.suggested_file.is_some()), "{:?}", row);
    }

    #[test]
    fn a_right_answer_in_nobody_s_folder_flags_those_who_lack_one(place in "\\.student-09/|__MACOSX/x/|", exercise in 0..3usize) {
        let mut class = files(&[("student-01/notes.md", ""), ("student-02/ex1.re", WRONG[0])]);
        class.insert(format!("{place}ex{}.re", exercise + 1), REFERENCES[exercise].to_owned());
        let results = Course::new("", &class).grade();
        prop_assert_eq!(results.warnings.len(), 1);
        for (index, row) in results.rows.iter().enumerate() {
            prop_assert_eq!(row.needs_review(), index % 3 == exercise && row.verdict() == Verdict::Missing);
        }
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
        prop_assert!(row.needs_review(), "{:?}", row);
    }

    #[test]
    fn a_file_with_no_model_never_outranks_one_with_a_model(class in classes()) {
        let has_model = |content: &String| REFERENCES.contains(&&**content) || WRONG.contains(&&**content);
        let row = &Course::new("", &class).grade().rows[0];
        prop_assert!(!has_model(&class["student-01/ex1.re"]) || has_model(&class[row.outcome.file.as_ref().unwrap()]));
    }

    #[test]
    fn what_cannot_be_read_is_flagged_and_each_flag_has_a_reason(class in classes()) {
        for row in Course::new("", &class).grade().rows {
            prop_assert_eq!(row.needs_review(), !row.reasons().is_empty());
            if row.verdict() == Verdict::Invalid {
                let is_blank = ["", COMMENT].contains(&&*class[row.outcome.file.as_ref().unwrap()]);
                prop_assert_eq!(row.reasons().contains(&Reason::Unreadable), !is_blank);
            }
        }
    }

    #[test]
    fn the_order_of_files_in_a_download_changes_nothing(
        (sorted, shuffled) in classes().prop_flat_map(|class| {
            let entries = Vec::from_iter(class);
            (Just(entries.clone()), Just(entries).prop_shuffle())
        }),
    ) {
        // Each has its students' files once directly, and once in an archive of their own.
        let grade = |entries: &[(String, String)]| {
            let plain = entries.iter().map(|(path, content)| (path.clone(), content.clone().into_bytes()));
            let inner = zipped(plain.clone().map(|(path, content)| (path.replacen("student-0", "part-", 1), content)));
            let course = Course::new("", &Files::new());
            fs::write(course.0.path().join("class"), zipped(plain.chain([("student-09.zip".to_owned(), inner)]))).unwrap();
            serde_json::to_string(&course.grade()).unwrap()
        };
        prop_assert_eq!(grade(&sorted), grade(&shuffled));
    }

    #[test]
    fn a_stray_flags_what_is_missing_unless_many_share_its_name_or_it_is_ignored(sharers in 1..6usize, is_ignored: bool) {
        let mut class = Files::new();
        for number in 1..6 {
            class.insert(format!("student-0{number}/s{number}_ex1.re"), REFERENCES[0].to_owned());
        }
        class.extend((1..=sharers).map(|number| (format!("student-0{number}/s{number}_Ex_9.re"), "b".repeat(number) + "*")));
        let results = Course::new(if is_ignored { "ignore = [\"*ex_9.*\"]" } else { "" }, &class).grade();
        let is_noticed = results.warnings.iter().any(|warning| warning.message().contains("ex9"));
        prop_assert_eq!(is_noticed, sharers >= 3 && !is_ignored);
        prop_assert_eq!(results.rows[1].needs_review(), sharers < 3 && !is_ignored);
    }

    #[test]
    fn past_five_different_answers_the_row_is_undecided(different in 1..9usize, repeats in 0..4usize) {
        let answer = |number: usize| (format!("student-01/ex1_try{number}.re"), format!("({})*", "a".repeat(number.min(different))));
        let row = &Course::new("", &(1..=different + repeats).map(answer).collect()).grade().rows[0];
        prop_assert_eq!(row.verdict(), if different > 5 { Verdict::Undecided } else { Verdict::Wrong });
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
        assert!(rows[0].needs_review() || rows[0].has_unread(), "{rows:?}");
        assert_eq!(rows[1].verdict(), Verdict::Correct);
    }
}

#[test]
fn an_answer_that_needs_the_exercise_s_symbols_beats_its_draft() {
    let class = files(&[("student-01/ex1.re", "Σ*ab"), ("student-01/ex1.re~", "a*ab")]);
    assert_eq!(Course::new("", &class).grade().rows[0].verdict(), Verdict::Correct);
}

#[test]
fn a_draft_that_is_graded_in_place_of_an_unreadable_file_is_flagged() {
    let class = files(&[
        ("student-01/ex1.re", "(a+b*ab"),
        ("student-01/ex1_old.re", REFERENCES[0]),
        ("student-02/ex1.re", REFERENCES[0]),
        ("student-02/ex1_old.re", "(a+b*ab"),
    ]);
    let rows = Course::new("", &class).grade().rows;
    assert_eq!([rows[0].reasons(), rows[3].reasons()], [vec![Reason::SeveralFiles], vec![]]);
}

#[test]
fn a_numbered_step_belongs_to_its_task_whatever_stands_before_the_id() {
    for prefix in ["graph_", "task", "hw3_", "student-03_"] {
        let course = Course::new("", &Files::new());
        let tables = ["3_3", "3_2"].map(|id| format!("[[exercise]]\nid = '{id}'\nregex = 'a*'\n"));
        course.write("task/assignment.toml", &tables.concat());
        for name in ["3_3_1", "3_3_2"] {
            course.write(&format!("class/student-01/{prefix}{name}.re"), "b*");
        }
        let results =
            course.grade_with(|inputs| inputs.sources[0].layout = Some(Default::default()));
        let verdicts: Vec<Verdict> = results.rows.iter().map(Row::verdict).collect();
        assert_eq!(verdicts, [Verdict::Wrong, Verdict::Missing], "{prefix}");
    }
}

#[test]
fn an_ignored_answer_in_nobody_s_folder_hides_no_other() {
    let class = files(&[
        ("a_key.re", REFERENCES[1]),
        ("ex2.re", REFERENCES[1]),
        ("student-01/ex1.re", WRONG[0]),
    ]);
    assert!(Course::new("ignore = [\"a_key.*\"]", &class).grade().rows[1].needs_review());
}

#[test]
fn a_student_s_other_names_tell_which_number_is_the_id() {
    let cases: [(&[&str], &[&str], &[&str]); 2] = [
        (&["3_2", "3_3"], &["g_3_3_1.re", "g_3_3_2.re"], &["missing", "correct"]),
        (&["1", "2"], &["hw1-1.re", "hw1-2.re"], &["correct", "correct"]),
    ];
    for (ids, names, expected) in cases {
        let class = names.iter().map(|name| (format!("student-01/{name}"), "a*".to_owned()));
        let course = Course::new("", &class.collect());
        let table = |id: &&str| format!("[[exercise]]\nid = '{id}'\nregex = 'a*'\n");
        course.write("task/assignment.toml", &ids.iter().map(table).collect::<String>());
        let verdicts: Vec<_> = course.grade().rows.iter().map(|row| row.verdict().name()).collect();
        assert_eq!(verdicts, expected);
    }
}
