//! Each layout, as a folder, a zip and a tar.gz.

use crate::support::*;

/// Grades the same files in all three shapes, and checks the layout's name and the grades.
#[track_caller]
fn grades<C: AsRef<[u8]>>(files: &[(&str, C)], layout: &str, columns: &str, expected: &[&str]) {
    let sandbox = Sandbox::with(&[("class.zip", zip(files)), ("class.tar.gz", tar_gz(files))]);
    for (name, content) in files {
        sandbox.write(&format!("class/{name}"), content);
    }
    for download in ["class", "class.zip", "class.tar.gz"] {
        let printed = sandbox.ok(&format!("grade task {download}")).stdout;
        assert!(printed.contains(layout), "{download}: {printed}");
        assert_eq!(sandbox.table("reports/grades.csv", columns), expected, "{download}");
    }
}

#[test]
fn moodle() {
    let files = [
        ("Student Ñ_11_assignsubmission_file/sub/ex1.gra", RIGHT.into()),
        (
            "Student Ñ_11_assignsubmission_file/more.zip",
            zip(&[("__MACOSX/._ex2.gra", "\0"), ("work/ex2.gra", RIGHT)]),
        ),
        ("Student N\u{303}_12_assignsubmission_file_/ex1.gra", WRONG.into()),
        ("student-03_13_assignsubmission_file_ex2.gra", RIGHT.into()),
        ("Default team_assignsubmission_file/ex1.gra", RIGHT.into()),
        ("student-05/ex1.gra", RIGHT.into()),
    ];
    let expected = [
        "Default team||1|0",
        "Student Ñ (11)|11|1|1",
        "Student Ñ (12)|12|0|0",
        "student-03|13|0|1",
        "student-05||1|0",
    ];
    grades(&files, "Moodle", "student lms_id ex1 ex2", &expected);
}

#[test]
fn online_text() {
    let page = "<!DOCTYPE html><html><head><title>x</title></head><body><p>S -&gt;&nbsp;a\nS<br>S -&gt; A</p><p>A -&gt; ~</p></body></html>";
    for name in
        ["student-01_7_assignsubmission_onlinetext/textoenlinea.html", "student01_7_text.html"]
    {
        let sandbox = Sandbox::with(&[("class.zip", zip(&[(name, page)]))]);
        sandbox.ok("grade task/ex1.re class.zip");
        assert_eq!(sandbox.results("verdict lms_id"), ["correct|7"]);
    }
}

#[test]
fn canvas() {
    let files = [
        ("studentone_4711_900_ex1.gra", WRONG),
        ("studentone_4711_1000_ex1-1.gra", RIGHT),
        ("student_two_LATE_4712_950_ex2.gra", RIGHT),
        ("anon_x9Kq2_960_ex1.gra", RIGHT),
    ];
    grades(
        &files,
        "Canvas",
        "student lms_id ex1 ex2",
        &["anon x9Kq2|x9Kq2|1|0", "student_two|4712|0|1", "studentone|4711|1|0"],
    );
}

#[test]
fn blackboard() {
    let files = [
        ("Ex 2_sheet_s_01_attempt_2026-10-01-09-00-00_ex1.gra", WRONG),
        ("Ex 2_sheet_s_01_attempt_2026-10-01-09-00-00_ex2.gra", RIGHT),
        ("Ex 2_sheet_s_01_attempt_2026-10-02-09-00-00_ex1.gra", RIGHT),
        (
            "Ex 2_sheet_s_01_attempt_2026-10-02-09-00-00.txt",
            "Name: Student One (s_01)\nAssignment: Ex 2_sheet",
        ),
        ("Ex 2_sheet_s_02_poging_2026-10-01-10-00-00_ex2.gra", RIGHT),
    ];
    grades(
        &files,
        "Blackboard",
        "student lms_id ex1 ex2 review",
        &["s_02|s_02|0|1|yes", "Student One|s_01|1|0|yes"],
    );
}

#[test]
fn gradescope() {
    let metadata = "---\nsubmission_1:\n  :submitters:\n  - :name: student-01\n    :sid: '41'\n  - :name: student-02\n    :sid:\n    :email: s2@example.edu\n  :created_at: 2026-10-01 09:00:00.000000000 Z\nsubmission_2:\n  :submitters:\n";
    let files = [
        ("assignment_9_export/submission_metadata.yml", metadata),
        ("assignment_9_export/submission_1/ex1.gra", RIGHT),
        ("assignment_9_export/submission_2/ex2.gra", RIGHT),
    ];
    grades(
        &files,
        "Gradescope",
        "student lms_id ex1 ex2",
        &["student-01|41|1|0", "student-02|s2@example.edu|1|0", "submission_2||0|1"],
    );
}

#[test]
fn cloned_repositories() {
    let files = [
        ("p5-student-01/.git/HEAD", ""),
        ("p5-student-01/ex1.gra", RIGHT),
        ("p5-student-02/.git/ex1.gra", RIGHT),
        ("p5-student-02/src/ex2.gra", RIGHT),
        ("scores.csv", "name"),
    ];
    grades(&files, "repositories", "student ex1 ex2", &["student-01|1|0", "student-02|0|1"]);
}

#[test]
fn folders_files_and_groups() {
    let expected = ["student-01|1|0", "student-02|0|1"];
    let wrapped = [
        ("all/student-01/ex1.gra", RIGHT),
        ("all/student-02/ex1.gra", WRONG),
        ("all/student-02/ex2/a.gra", RIGHT),
    ];
    grades(&wrapped, "a folder for each", "student ex1 ex2", &expected);
    grades(
        &[("student-01_ex1.gra", RIGHT.into()), ("student-02.zip", zip(&[("ex2.gra", RIGHT)]))],
        "a file for each",
        "student ex1 ex2",
        &expected,
    );
    let groups = [
        ("monday/s10001/ex1.gra", RIGHT),
        ("monday/s10002/ex1.gra", WRONG),
        ("tuesday/s10003/ex2.gra", RIGHT),
        ("tuesday/s10004/ex2.gra", WRONG),
    ];
    grades(&groups, "groups", "student total", &["s10001|1", "s10002|0", "s10003|1", "s10004|0"]);
    let versions = [
        ("student-01/first/ex1.gra", WRONG),
        ("student-01/mended/ex1.gra", RIGHT),
        ("student-02/ex2.gra", RIGHT),
    ];
    grades(
        &versions,
        "a folder for each",
        "student total review",
        &["student-01|1|yes", "student-02|1|yes"],
    );
    let drafts = [
        ("student-01/old/ex1.gra", WRONG),
        ("student-01/final/ex1.gra", RIGHT),
        ("student-02/p5/ex2.gra", RIGHT),
    ];
    grades(
        &drafts,
        "a folder for each",
        "student total review",
        &["student-01|1|yes", "student-02|1|yes"],
    );
}

#[test]
fn one_odd_folder_is_not_split_into_students_without_a_word() {
    let names = [
        "student-01/ex1",
        "student-02/ex1",
        "late/student-03/ex1",
        "late/student-04/ex1",
        "student-05/a/x",
        "student-05/b/y",
    ];
    let names = names.map(|name| format!("class/{name}.gra"));
    let sandbox = Sandbox::with(&names.each_ref().map(|name| (name.as_str(), RIGHT)));
    let warned = sandbox.ok("grade task class").stderr;
    assert!(
        warned.contains("may hold several")
            && warned.contains("late")
            && !warned.contains("student-05")
    );
    assert_eq!(
        sandbox.table("reports/grades.csv", "student"),
        ["late", "student-01", "student-02", "student-05"]
    );
}

#[test]
fn a_layout_can_be_asked_for() {
    let sandbox = Sandbox::with(&[("class/student-01_7_assignsubmission_file/ex1.gra", RIGHT)]);
    sandbox.ok("grade task/ex1.re class --layout folders");
    assert_eq!(sandbox.results("student"), ["student-01_7_assignsubmission_file"]);
    sandbox.fails("grade task class --layout canvas", "leave out `--layout`");
}

fn patched(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(old.len()).position(|window| window == old) {
        bytes[at..at + old.len()].copy_from_slice(new);
    }
    bytes
}

#[test]
fn names_are_decoded_and_never_lead_out() {
    let download = zip(&[("student-X\\ex1.gra", RIGHT), ("../../student-02/../ex1.gra", RIGHT)]);
    let sandbox = Sandbox::with(&[("class.zip", patched(download, b"student-X", b"student-\xb5"))]);
    sandbox.ok("grade task/ex1.re class.zip");
    assert_eq!(sandbox.results("student verdict"), ["student-02|correct", "student-Á|correct"]);
}

#[test]
fn an_archive_that_cannot_be_opened_is_its_student_s_problem_alone() {
    let good = zip(&[("ex1.gra", RIGHT)]);
    let mut encrypted = good.clone();
    let directory = good.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    (encrypted[6], encrypted[directory + 8]) = (1, 1);
    let blanks = vec![b' '; 50 << 20];
    let sandbox = Sandbox::with(&[
        ("class/student-01/work.zip", good[..40].to_vec()),
        ("class/student-02/work.zip", encrypted),
        ("class/student-03/work.rar", b"Rar!\x1a\x07".to_vec()),
        (
            "class/student-04/work.zip",
            (0..3).fold(good.clone(), |inner, _| zip(&[("inner.zip", inner)])),
        ),
        ("class/student-05/work.zip", zip(&[("a.txt", &blanks), ("b.txt", &blanks)])),
        ("class/student-06/work.zip", good),
    ]);
    sandbox.ok("grade task/ex1.re class");
    let rows = sandbox.results("verdict message");
    for (row, cause) in rows.iter().zip(["corrupt", "encrypted", "RAR", "nested", "96 MiB"]) {
        assert!(row.starts_with("invalid") && row.contains(cause), "{row}");
    }
    assert!(rows[5].starts_with("correct"));
}

#[test]
fn canvas_names_that_are_anonymous_or_end_in_a_number() {
    let anonymous = [("anon_a1B2c_901_ex1.gra", RIGHT), ("LATE_anon_a1B2c_902_ex2.gra", RIGHT)];
    grades(&anonymous, "Canvas", "lms_id total", &["a1B2c|2"]);
    let numbered = [
        ("studentone_4711_9901_ex1.gra", RIGHT),
        ("team_2_4712_9902_ex1.gra", RIGHT),
        ("studentthree_4713_9903_2026_ex2.gra", RIGHT),
    ];
    let expected = ["studentone|4711|1", "studentthree|4713|1", "team_2|4712|1"];
    grades(&numbered, "Canvas", "student lms_id total", &expected);
    let dated =
        [("studentone_11_901_2026_ex1.gra", RIGHT), ("studentone_11_902_2026_ex2.gra", RIGHT)];
    grades(&dated, "Canvas", "student lms_id total", &["studentone|11|2"]);
    let parts = [
        ("studentone_11_901_p5-1.zip", zip(&[("ex1.gra", RIGHT)])),
        ("studentone_11_902_p5-2.zip", zip(&[("ex2.gra", RIGHT)])),
    ];
    grades(&parts, "Canvas", "total", &["2"]);
}

#[test]
fn moodle_groups_that_were_downloaded_apart() {
    let names = [1, 2, 3].map(|n| format!("student-0{n}_{n}_assignsubmission_file/ex1.gra"));
    let [first, second, third] = names.each_ref().map(|name| (name.as_str(), RIGHT));
    let sandbox =
        Sandbox::with(&[("zips/a.zip", zip(&[first, second])), ("zips/b.zip", zip(&[third]))]);
    for (group, (name, content)) in [("a", first), ("a", second), ("b", third)] {
        sandbox.write(&format!("folders/{group}/{name}"), content);
    }
    for class in ["zips", "folders"] {
        sandbox.ok(&format!("grade task/ex1.re {class}"));
        let expected = ["student-01|1|1", "student-02|2|1", "student-03|3|1"];
        assert_eq!(sandbox.results("student lms_id score"), expected, "{class}");
    }
}

#[test]
fn groups_are_found_beside_a_handout_and_without_overlap() {
    let files = [
        ("monday/handout.gra", RIGHT),
        ("monday/s10001/ex1.gra", RIGHT),
        ("monday/s10002/ex1.gra", RIGHT),
        ("tuesday/s10003/ex1.gra", RIGHT),
        ("tuesday/s10004/ex2.gra", RIGHT),
        ("friday/s10005/ex2.gra", RIGHT),
    ];
    let expected = [1, 2, 3, 4, 5].map(|n| format!("s1000{n}|1"));
    grades(&files, "groups", "student total", &expected.each_ref().map(String::as_str));

    let work = zip(&[("ex1.gra", RIGHT)]);
    let sandbox = Sandbox::with(
        &["monday/student-01", "monday/student-02", "friday/student-03"]
            .map(|name| (&*format!("class/{name}.zip").leak(), &work)),
    );
    assert!(sandbox.ok("grade task class").stderr.contains("may hold several"));
    sandbox.ok("grade task class --layout groups");
    assert_eq!(
        sandbox.table("reports/grades.csv", "student"),
        ["student-01", "student-02", "student-03"]
    );
}

#[test]
fn loose_files_stay_with_their_student() {
    let files = [
        ("student-01_ex1.gra", RIGHT),
        ("Student-01_ex2.gra", RIGHT),
        ("student-02_ex1.gra", RIGHT),
        ("student-02_ex9.gra", RIGHT),
    ];
    grades(
        &files,
        "a file for each",
        "student total review",
        &["student-01|2|", "student-02|1|yes"],
    );
}

#[test]
fn nobody_who_handed_in_something_gets_a_silent_zero() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut gzip, RIGHT.as_bytes()).unwrap();
    let files = [
        ("student-01/answers.md", "First:\nS -> a S | ~\n\nSecond:\nS -> S a | ~".into()),
        ("student-02/work", zip(&[("ex1.gra", RIGHT)])),
        ("student-03/.DS_Store", Vec::new()),
        ("student-04/README.md", "Put your answers here.".into()),
        ("student-05/ex1.gra.gz", gzip.finish().unwrap()),
        ("student-05/notes.md", "I could not do the second.".into()),
        ("student-06/ex1_ex2.gra", RIGHT.into()),
        ("student-07/ex1.gra", format!("Ex 1\n{RIGHT}").into()),
    ];
    grades(
        &files,
        "a folder for each",
        "total review",
        &["0|yes", "0|yes", "0|", "0|yes", "1|yes", "1|yes", "1|yes"],
    );

    let notes = "- states -> letters\n- moves -> rules";
    let sandbox = Sandbox::with(&[
        ("class/student-01/mine.gra", RIGHT),
        ("class/student-01/notes.txt", notes),
    ]);
    sandbox.ok("grade task/ex1.re class");
    assert_eq!(sandbox.results("verdict"), ["correct"]);
}

#[test]
fn a_student_with_only_clutter_is_kept_after_one_whose_name_begins_alike() {
    let files = [("student-10/ex1.gra", RIGHT), ("student-1/.DS_Store", "")];
    grades(&files, "a folder for each", "student total", &["student-1|0", "student-10|1"]);
}

#[test]
fn brightspace_attempts_replace_a_file_only_by_one_of_its_name() {
    let files = [
        ("101-7 - Student - One - Oct 9, 2026 1130 PM/ex1.gra", WRONG),
        ("101-7 - Student - One - Oct 9, 2026 1130 PM/ex2.gra", RIGHT),
        ("101-7 - Student - One - Oct 14, 2026 1205 AM/ex1.gra", RIGHT),
        ("102-7 - Student Two - Sep 30, 2026 800 PM - ex1.gra", WRONG),
        ("index.html", "<html>"),
    ];
    grades(
        &files,
        "Brightspace",
        "student lms_id total review",
        &["Student - One|101|2|", "Student Two|102|0|"],
    );
}

#[test]
fn what_is_typed_into_brightspace_s_form_reaches_its_own_student() {
    let index = "<table><tr><td><b>One, Student</b></td></tr><tr><td>ex1.gra<br><b>Comments:</b> I meant a*</td></tr>\
                 <tr><td><b>Three, Student</b></td></tr><tr><td><b>Comments:</b><br>It is a*</td></tr>\
                 <tr><td><b>Two, Student</b></td></tr><tr><td>ex1.gra<br><b>Comments:</b> Sorry</td></tr></table>";
    let sandbox = Sandbox::with(&[
        ("class/101-7 - Student One - Oct 9, 2026 1130 PM/ex1.gra", WRONG),
        ("class/102-7 - Student Two - Oct 9, 2026 1130 PM/ex1.gra", WRONG),
        ("class/index.html", index),
    ]);
    sandbox.ok("grade task/ex1.re class");
    assert_eq!(
        sandbox.results("student review unread"),
        ["Student One||yes", "Student Two||yes", "Three, Student|yes|yes"]
    );
}

#[test]
fn a_name_with_an_initial_heads_its_own_rows_in_brightspace_s_index() {
    let index = "<table><tr><td>One, Student</td></tr><tr><td>Two, Student S</td></tr>\
                 <tr><td>Comments:<br>I meant a*</td></tr></table>";
    let sandbox = Sandbox::with(&[
        ("class/101-7 - Student One - Oct 9, 2026 1130 PM/ex1.gra", WRONG),
        ("class/102-7 - Student S Two - Oct 9, 2026 1130 PM/ex1.gra", WRONG),
        ("class/index.html", index),
    ]);
    sandbox.ok("grade task/ex1.re class");
    assert_eq!(sandbox.results("student unread"), ["Student One|", "Student S Two|yes"]);
}

#[test]
fn typed_text_is_read_as_it_is_shown_and_what_it_hides_is_flagged() {
    for (page, outcome) in [
        ("<p>S -&gt; aS | <s>b <b>|</b></s> ~</p>", "correct||"),
        ("<p>a<span style='text-decoration: line-through'>b</span>*</p>", "correct||"),
        ("<p><img data-equation-content='a^*' src='1.png'></p>", "correct||"),
        ("<p><img src='1.png'></p>", "invalid|yes|yes"),
        ("<p>aa*</p><p><img src='1.png'></p>", "wrong||yes"),
        ("<p>a*</p><p><img src='1.png'></p>", "correct||"),
        ("<p>(a<em>)a</em></p>", "wrong|yes|yes"),
    ] {
        let sandbox = Sandbox::with(&[(
            "class/Student One_1_assignsubmission_onlinetext/onlinetext.html",
            page,
        )]);
        sandbox.ok("grade task/ex1.re class");
        assert_eq!(sandbox.results("verdict review unread"), [outcome], "{page}");
    }
}

#[test]
fn canvas_quizzes_copies_and_lateness() {
    let files = [
        ("studentone11_question_70_901_ex1-3.gra", RIGHT),
        ("studenttwo_LATE_12_902_ex1-0b7c6f52-9d1e-4c7a-8f10-5d2b9a6c4ae2.gra", RIGHT),
    ];
    grades(
        &files,
        "Canvas",
        "student lms_id ex1 late",
        &["studentone|11|1|", "studenttwo|12|1|yes"],
    );
}

#[test]
fn an_answer_typed_into_blackboard_s_form_or_any_markup_is_read() {
    let receipt = "Naam: Student One (s01)\r\n\r\nInzending:\r\n<h5>S -&gt; <b>a</b>S</h5>\r\n\r\n<li>S -&gt; ~</li>\r\n\r\nOpmerkingen:\r\nGeen.";
    let sandbox = Sandbox::with(&[("class/P1_s01_poging_2026-10-01-09-00-00.txt", receipt)]);
    sandbox.ok("grade task/ex1.re class");
    assert_eq!(sandbox.results("student verdict"), ["Student One|correct"]);
}

#[test]
fn a_comment_in_blackboard_s_receipt_is_shown_beside_a_wrong_answer() {
    let receipt = |comment| {
        format!(
            "Name: Student\n\nSubmission Field:\nThere is none.\n\nComments:\n{comment}\n\nFiles:\n\tex1.gra"
        )
    };
    let sandbox = Sandbox::with(&[
        ("class/P1_s01_attempt_2026-10-01-09-00-00.txt", receipt("S may also be empty")),
        ("class/P1_s01_attempt_2026-10-01-09-00-00_ex1.gra", WRONG.to_owned()),
        ("class/P1_s02_attempt_2026-10-01-09-00-00.txt", receipt("")),
        ("class/P1_s02_attempt_2026-10-01-09-00-00_ex1.gra", WRONG.to_owned()),
    ]);
    sandbox.ok("grade task/ex1.re class");
    assert_eq!(sandbox.results("verdict review unread"), ["wrong||yes", "wrong||"]);
}

#[test]
fn a_compression_method_that_is_not_read_is_named() {
    let mut archive = zip(&[("ex1.gra", RIGHT)]);
    let directory = archive.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    (archive[8], archive[directory + 10]) = (12, 12);
    let sandbox = Sandbox::with(&[("class/student-01.zip", archive)]);
    sandbox.ok("grade task/ex1.re class");
    assert!(sandbox.results("message")[0].contains("bzip2"));
}

#[test]
fn a_download_is_refused_by_the_sizes_that_it_declares() {
    let names: Vec<String> = (0..40).map(|number| format!("student-{number}/ex1.gra")).collect();
    let mut download =
        zip(&Vec::from_iter(names.iter().map(|name| (name.as_str(), " ".repeat(5_000)))));
    let records: Vec<usize> =
        (0..download.len()).filter(|&at| download[at..].starts_with(b"PK\x01\x02")).collect();
    for at in records {
        download[at + 24..at + 28].copy_from_slice(&(60u32 << 20).to_le_bytes());
    }
    Sandbox::with(&[("class.zip", download)]).fails("grade task class.zip", "more than 2048 MiB");
}
