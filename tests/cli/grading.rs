//! Matching, reports, regrading and overrides.

use crate::support::*;

#[test]
fn files_are_matched_by_the_runs_of_their_names() {
    let sandbox = Sandbox::with(&[
        ("task/ex1b.re", "a*"),
        ("class/student-01/EX_01.gra.txt", RIGHT),
        ("class/student-01/Name_L02_Éx01_B.jff", RIGHT),
        ("class/student-01/ex2/answer.gra", RIGHT),
        ("class/student-01/ex2/answer.gra~", WRONG),
        ("class/student-01/build/ex2.gra", WRONG),
        ("class/student-02/ex1.gra", WRONG),
        ("class/student-02/old_ex1.gra", RIGHT),
        ("class/student-02/ex10.gra", RIGHT),
        ("class/student-02/ex2_v1.gra", WRONG),
        ("class/student-02/ex2_v3.gra", RIGHT),
        ("class/student-03/ex1.pdf", "%PDF-1.4"),
        ("class/student-03/notes.txt", "I ran out of time."),
    ]);
    sandbox.ok("grade task class");
    assert_eq!(
        sandbox.results("verdict review"),
        [
            "correct|",
            "correct|",
            "correct|",
            "wrong|yes",
            "missing|yes",
            "correct|yes",
            "invalid|yes",
            "missing|yes",
            "missing|yes"
        ]
    );
    assert!(sandbox.results("message")[4].contains("ex10.gra"));
    assert_eq!(
        sandbox.table("reports/unmatched.csv", "file"),
        [
            "student-01/build/ex2.gra",
            "student-01/ex2/answer.gra~",
            "student-02/ex10.gra",
            "student-02/ex2_v1.gra",
            "student-02/old_ex1.gra",
            "student-03/notes.txt"
        ]
    );
}

#[test]
fn patterns_replace_the_id_and_a_lone_file_needs_no_name() {
    let config = "[[exercise]]\nid = \"ex1\"\nregex = \"a*\"\nfiles = [\"grammar*.gra\"]";
    let sandbox = Sandbox::with(&[
        ("one.toml", config),
        ("class/student-01/src/Grammar2.gra", RIGHT),
        ("class/student-01/ex1.gra", WRONG),
        ("class/student-02/whatever.txt", WRONG),
        ("class/student-02/README.md", "My answer."),
    ]);
    sandbox.ok("grade one.toml class");
    assert_eq!(
        sandbox.results("verdict file"),
        ["correct|student-01/src/Grammar2.gra", "wrong|student-02/whatever.txt"]
    );
}

#[test]
fn scores_follow_the_settings_and_undecided_is_never_a_zero() {
    let config = r#"points = 2.5
        wrong_form_credit = 0.2
        likely_correct_credit = 0.8
        exercise = [
            { id = "ex1", regex = "a*", require = ["left-linear"] },
            { id = "ex2", reference = "mirror.gra", require = ["unambiguous"], check_length = 12 },
            { id = "ex3", regex = "a*", partial_credit = true },
            { id = "ex4", regex = "a*", max_steps = 5000 },
        ]"#;
    let long = format!("S -> {}", "a".repeat(3_000));
    let sandbox = Sandbox::with(&[
        ("marks.toml", config),
        ("mirror.gra", "S -> a S a | b S b | ~"),
        ("class/student-01/ex1.gra", RIGHT),
        ("class/student-01/ex2.gra", "S -> a S a | b S b | ~"),
        ("class/student-01/ex3.gra", WRONG),
        ("class/student-01/ex4.gra", &long),
    ]);
    sandbox.ok("grade marks.toml class");
    assert_eq!(
        sandbox.results("verdict score checked_length review"),
        ["wrong-form|0.5||", "likely-correct|2|12|", "wrong|1.875||yes", "undecided|||yes"]
    );
    assert_eq!(sandbox.table("reports/grades.csv", "total max_score review"), ["|10|yes"]);
    sandbox.ok("grade marks.toml class --max-steps 90000000 --csv-dialect excel-semicolon");
    assert!(sandbox.read("reports/grades.csv").starts_with(
        "\u{feff}student;ex1;ex2;ex3;ex4;total;max_score;review\r\nstudent-01;0,5;2;1,875;"
    ));
}

#[test]
fn students_text_stays_text() {
    let sandbox = Sandbox::with(&[
        ("class/=1+1/ex1.gra", "// <script>alert(1)</script>\nS -> a S | ~ | '<b>' | 0"),
        ("class/007/ex1.gra", RIGHT),
        ("class/1 1/ex1.gra", RIGHT),
        ("class/con/ex1.gra", RIGHT),
    ]);
    sandbox.ok("grade task/ex1.re class");
    assert_eq!(sandbox.results("student counterexample"), ["1 1|", "«007»|", "'=1+1|«0»", "con|"]);
    let pages = sandbox.files("reports/feedback");
    assert!(pages.keys().map(|name| name.to_str().unwrap()).eq([
        "007.html",
        "1-1_1.html",
        "1-1_2.html",
        "student-con.html"
    ]));
    for page in
        ["reports/report.html", "reports/feedback/1-1_2.html"].map(|name| sandbox.read(name))
    {
        assert!(page.contains("alert(1)") && !page.contains("<script>alert"));
    }
}

#[test]
fn a_student_is_told_only_what_the_exercise_allows() {
    for (setting, expected) in
        [("verdict", [false, false]), ("counterexample", [true, false]), ("hint", [true, true])]
    {
        let config = format!(
            "language = \"es\"\nfeedback = \"{setting}\"\n[[exercise]]\nid = \"ex1\"\nregex = \"b(aa)*\""
        );
        let sandbox = Sandbox::with(&[
            ("es.toml", &*config),
            ("class/student-01/ex1.gra", "S -> b A\nA -> a a a A | ~"),
            ("class/student-02/ex1.gra", ""),
        ]);
        sandbox.ok("grade es.toml class");
        let page = sandbox.read("reports/feedback/student-01.html");
        assert!(
            page.contains("incorrecto") && !page.contains("student-02") && !page.contains("(aa)*")
        );
        assert!(
            sandbox.read("reports/feedback/student-02.html").contains("El fichero está vacío.")
        );
        let logs = ["text", "json", "junit", "github", "gitlab", "gradescope"].map(|format| {
            sandbox.run(&format!("test es.toml class/student-01 --format {format}")).stdout
        });
        for told in logs.iter().chain([&page]) {
            assert_eq!([told.contains("baa"), told.contains("debería ser")], expected, "{told}");
        }
    }
}

#[test]
fn a_mistake_that_most_share_casts_doubt_on_the_reference() {
    let sandbox = Sandbox::with(&[
        ("class/student-01.gra", WRONG),
        ("class/student-02.re", "aa*"),
        ("class/student-03.gra", RIGHT),
    ]);
    assert!(sandbox.ok("grade task/ex1.re class").stderr.contains("2 of 3 answers agree"));
    assert!(sandbox.read("reports/report.html").contains("2 of 3 answers agree"));
    assert_eq!(
        sandbox.table("reports/mistakes.csv", "count counterexample students"),
        ["2|ε|student-01; student-02"]
    );
}

#[test]
fn a_regrade_keeps_the_other_rows_whatever_reports_there_are() {
    for reports in ["csv,json,html,feedback", "csv"] {
        let answers = ["student-01/ex1", "student-01/ex2", "student-02/ex1", "student-02/ex2"]
            .map(|name| format!("class/{name}.gra"));
        let sandbox = Sandbox::with(&answers.each_ref().map(|name| (name.as_str(), WRONG)));
        let grade = |options: &str| {
            sandbox.ok(&format!("grade task class --reports {reports}{options}")).stdout
        };
        grade("");
        let before = sandbox.files("reports");
        assert!(grade(" --student student-02").contains("Nothing changed"));
        assert!(sandbox.files("reports") == before);
        for name in &answers {
            sandbox.write(name, RIGHT);
        }
        assert!(
            grade(" --student student-02 --exercise ex1")
                .contains("student-02, ex1: wrong (0) -> correct (1)")
        );
        assert_eq!(sandbox.results("verdict"), ["wrong", "wrong", "correct", "wrong"]);
        sandbox.fails("grade task class --student studnet-01", "did you mean `student-01`");
    }
}

#[test]
fn a_regrade_does_not_bring_back_a_stale_json_row() {
    let sandbox =
        Sandbox::with(&[("class/student-01.gra", WRONG), ("class/student-02.gra", WRONG)]);
    sandbox.ok("grade task/ex1.re class");
    sandbox.write("class/student-01.gra", RIGHT).ok("grade task/ex1.re class --reports csv");
    sandbox.ok("grade task/ex1.re class --student student-02");
    assert_eq!(sandbox.results("verdict"), ["correct", "wrong"]);
}

#[test]
fn marks_set_by_hand_win_until_they_are_taken_back() {
    let sheet = b"Marks by hand\r\n\r\nSTUDENT;Exercise;Score;Note\r\nStudent-01;EX1;0,5;apelaci\xf3n\r\n;;;\r\nnobody;ex1;1;\r\n";
    let sandbox =
        Sandbox::with(&[("class/student-01.gra", WRONG), ("class/student-02.gra", WRONG)]);
    let run = sandbox.write("reports/overrides.csv", sheet).ok("grade task/ex1.re class");
    assert!(
        run.stderr.contains("no student `nobody`") && run.stderr.contains("overrides.csv:6"),
        "{}",
        run.stderr
    );
    assert_eq!(sandbox.results("verdict score"), ["wrong|0.5", "wrong|0"]);
    assert!(sandbox.results("message")[0].ends_with("apelación"));
    assert_eq!(std::fs::read(sandbox.path("reports/overrides.csv")).unwrap(), sheet);

    sandbox
        .write("reports/overrides.csv", "student,exercise,score,note\n")
        .ok("grade task/ex1.re class --student student-02");
    assert_eq!(sandbox.results("score"), ["0", "0"]);
    sandbox
        .write("reports/overrides.csv", "student,exercise,score,note\nstudent-01,ex1,0,5\n")
        .fails("grade task/ex1.re class", "Write it as 0.5");
}

#[test]
fn marks_set_by_hand_are_never_passed_over_in_silence() {
    let sandbox = Sandbox::with(&[("class/student-01.gra", WRONG)]);
    for name in ["overrides.csv.txt", "Overrides (1).csv", "overides.csv", "overrides.xlsx"] {
        assert!(
            sandbox
                .write(&format!("reports/{name}"), "")
                .ok("grade task class")
                .stderr
                .contains(name)
        );
    }
    let open = "student,exercise,score,note\nstudent-01,ex1,1,\"label\nstudent-01,ex2,1,\"too\n";
    sandbox.write("reports/overrides.csv", open).fails("grade task class", "overrides.csv:2");
}

#[test]
fn the_output_folder_is_never_a_student_s_and_old_reports_are_named() {
    let sandbox =
        Sandbox::with(&[("class/student-01/ex1.gra", RIGHT), ("class/student-02/ex1.gra", RIGHT)]);
    for out in ["class", "class/student-01", "class/student-01/marks"] {
        sandbox.fails(&format!("grade task class --out {out}"), "only ever read");
    }
    sandbox.ok("grade task class --out class/reports");
    sandbox
        .write("class/reports/feedback/mine.txt", "kept")
        .ok("grade task class --out class/reports");
    assert_eq!(sandbox.read("class/reports/feedback/mine.txt"), "kept");
    let warned = sandbox.ok("grade task class --out class/reports --reports csv").stderr;
    assert!(warned.contains("results.json, report.html, feedback"), "{warned}");
}

#[test]
fn what_was_not_read_is_shown_once_for_its_student_and_stays_text() {
    let sandbox = Sandbox::with(&[(
        "class.zip",
        zip(&[
            ("student-01/ex1.gra", &*format!("// <b>S</b> may be empty\n{WRONG}")),
            ("student-01/ex2.gra", WRONG),
            ("student-01/photo.png", "GIF89a"),
            ("student-02/ex1.gra", WRONG),
        ]),
    )]);
    assert!(sandbox.ok("grade task class.zip").stdout.contains("1 student with a failing answer"));
    assert_eq!(sandbox.results("review unread"), ["|yes", "|yes", "|", "|"]);
    let page = sandbox.read("reports/report.html");
    assert_eq!(page.matches("1 comment and 1 file").count(), 1);
    assert!(page.contains("&#60;b&#62;S&#60;/b&#62; may be empty</p>") && !page.contains("<b>S"));
    assert!(
        page.contains("<img src=\"handed-in/") && sandbox.files("reports/handed-in").len() == 1
    );
}

#[test]
fn copies_are_never_written_among_the_submissions() {
    let sandbox = Sandbox::with(&[
        ("handed-in/student-01/work.zip", zip(&[("ex1.pdf", "%PDF")])),
        ("handed-in/student-02/ex1.gra", RIGHT.into()),
    ]);
    sandbox.ok("grade task handed-in --out .");
    assert_eq!([sandbox.files("handed-in").len(), sandbox.files("handed-in-copies").len()], [2, 1]);
}

#[test]
fn an_assignment_in_a_legacy_code_page_draws_a_warning_at_its_first_guess() {
    let sandbox =
        Sandbox::with(&[("task.toml", b"[[exercise]]\nid = 'ex1'\nregex = 'a*(b+\xe5)'")]);
    let warned = sandbox.ok("inspect task.toml").stderr;
    assert!(warned.contains("not UTF-8") && warned.contains("task.toml:3"), "{warned}");
}

#[test]
fn test_tells_of_a_near_reading_and_of_another_file() {
    let config = "feedback = \"verdict\"\nexercise = [{ id = \"ex1\", regex = \"a*b\" }, { id = \"ex2\", regex = \"a*\" }]";
    let sandbox = Sandbox::with(&[
        ("task.toml", config),
        ("work/ex1.gra", "S -> a S | b."),
        ("work/second.gra", RIGHT),
    ]);
    let printed = sandbox.run("test task.toml work").stdout;
    assert!(
        printed.contains("would be correct with") && printed.contains("second.gra would pass"),
        "{printed}"
    );
}
