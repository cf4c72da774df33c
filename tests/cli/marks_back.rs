//! Rosters, worksheets and Moodle's feedback zip.

use crate::support::*;

fn moodle_class() -> Sandbox {
    Sandbox::with(&[
        ("class/Student Uno_11_assignsubmission_file_/ex1.gra", RIGHT),
        ("class/Student Uno_11_assignsubmission_file_/ex2.gra", "S -> a S | ~ | '<'"),
        (
            "class/Student Dos_12_assignsubmission_file_/ex1.gra",
            &format!("S -> {}", "a".repeat(2_000_000)),
        ),
        ("class/Student Tres/ex1.gra", RIGHT),
        ("class/Student Cuatro_14_assignsubmission_file_/ex1.gra", RIGHT),
    ])
}

const SPANISH: &str = "Práctica 5\n\nIdentificador;Nombre completo;Calificación;Calificación máxima;Comentarios de retroalimentación\n\
    Participante11;Student Uno;;10,00;\nParticipante12;Student Dos;;10,00;\nParticipante13;Student Tres;;7,50;\nParticipante15;Student Cinco;;10,00;ya\n";

#[test]
fn a_moodle_worksheet_comes_back_filled_in_however_it_was_saved() {
    let wide: Vec<u8> = format!("\u{feff}{}", SPANISH.replace(';', "\t"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [SPANISH.into(), wide, encoding_rs::WINDOWS_1252.encode(SPANISH).0.into_owned()] {
        let sandbox = moodle_class();
        let printed =
            sandbox.write("sheet.csv", bytes).ok("grade task class --worksheet sheet.csv").stdout;
        assert_eq!(
            sandbox.read("reports/worksheet.csv").lines().collect::<Vec<_>>(),
            [
                "\u{feff}Identificador,Nombre completo,Calificación,Calificación máxima,Comentarios de retroalimentación",
                "Participante11,Student Uno,5,\"10,00\",\"Total: 1/2.<span class='nolink'><br>ex2: wrong. Your grammar accepts «&lt;», which is not in the language. It gets in through the rule `S -&gt; &lt;`: look there first. Besides, it has symbols that the exercise does not: `&lt;`.</span>\"",
                "Participante12,Student Dos,,\"10,00\",",
                "Participante13,Student Tres,3.75,\"7,50\",Total: 1/2.<br>ex2: missing.",
                "Participante15,Student Cinco,,\"10,00\",ya",
            ]
        );
        for listed in [
            "undecided: Student Dos",
            "as they were: Student Cinco",
            "submissions only: Student Cuatro",
        ] {
            assert!(printed.contains(listed), "{printed}");
        }
    }
}

#[test]
fn feedback_goes_back_in_each_student_s_own_folder() {
    let sandbox = moodle_class();
    sandbox.ok("grade task class");
    let mut archive =
        zip::ZipArchive::new(std::fs::File::open(sandbox.path("reports/feedback.zip")).unwrap())
            .unwrap();
    let page = std::io::read_to_string(
        archive.by_name("Student Uno_11_assignsubmission_file_/feedback.html").unwrap(),
    )
    .unwrap();
    assert_eq!((archive.len(), page), (3, sandbox.read("reports/feedback/student-uno.html")));
}

#[test]
fn a_team_s_number_is_not_taken_for_a_participant_s() {
    let sheet = "Identifier,Full name,Group,Grade,Maximum grade\nParticipant 5,student-01,Blue,,10\nParticipant 6,student-02,Red,,10\n";
    let sandbox = Sandbox::with(&[
        ("class/Red_5_assignsubmission_file/ex1.gra", RIGHT),
        ("sheet.csv", sheet),
    ]);
    sandbox.ok("grade task class --worksheet sheet.csv");
    assert_eq!(sandbox.table("reports/worksheet.csv", "Group Grade"), ["Blue|", "Red|5"]);
}

#[test]
fn a_canvas_gradebook_is_filled_in_the_right_column() {
    let sheet = "Student,ID,Section,Quiz (1),Grammars (2)\n    Points Possible,,,5,20\n\"One, Student\",4711,A,4,\n";
    let sandbox =
        Sandbox::with(&[("class/onestudent_4711_900_ex1.gra", RIGHT), ("sheet.csv", sheet)]);
    sandbox.fails("grade task class --worksheet sheet.csv", "--worksheet-column");
    sandbox.ok("grade task class --worksheet sheet.csv --worksheet-column Grammars");
    assert!(
        sandbox
            .read("reports/worksheet.csv")
            .ends_with("    Points Possible,,,5,20\r\n\"One, Student\",4711,A,4,10\r\n")
    );
}

#[test]
fn a_worksheet_is_refused_with_its_headers_and_is_never_overwritten() {
    let sandbox = moodle_class();
    sandbox
        .write("sheet.csv", "Identifier,Full name,Status\n")
        .fails("grade task class --worksheet sheet.csv", "Identifier, Full name, Status");
    sandbox
        .write("reports/worksheet.csv", SPANISH)
        .fails("grade task class --worksheet reports/worksheet.csv", "would overwrite");
    assert_eq!(sandbox.read("reports/worksheet.csv"), SPANISH);
}

#[test]
fn a_roster_adds_those_who_handed_in_nothing() {
    for roster in [
        "Student Uno\nStudent Dos\n",
        "APELLIDOS;Nombre\nUNO;student\n;\nDos;Student\n",
        "id,name\n11,Uno Renamed\n12,Student Dos\n",
    ] {
        let sandbox = Sandbox::with(&[
            ("class/Student Uno_11_assignsubmission_file/ex1.gra", RIGHT),
            ("roster.csv", roster),
        ]);
        sandbox.ok("grade task/ex1.re class --roster roster.csv");
        assert_eq!(
            sandbox.results("student verdict review"),
            ["Student Dos|missing|", "Student Uno|correct|"],
            "{roster}"
        );
    }
}

#[test]
fn an_id_or_a_name_that_is_equal_by_chance_gives_nobody_a_mark() {
    let moodle = "class/Student Uno_11_assignsubmission_file/ex1.gra";
    for (work, sheet) in [
        (moodle, "Identifier,Full name,Grade,Maximum grade\nParticipant 12,Student Uno,,10\n"),
        (moodle, "Identifier,Full name,Group,Grade,Maximum grade\nParticipant 11,Other,Blue,,10\n"),
        ("class/studentuno_4711_900_ex1.gra", "Student,ID,SIS User ID,Grade\nOther,9,4711,\n"),
    ] {
        let sandbox = Sandbox::with(&[(work, RIGHT), ("sheet.csv", sheet)]);
        let printed = sandbox.ok("grade task class --worksheet sheet.csv").stdout;
        assert_eq!(sandbox.table("reports/worksheet.csv", "Grade"), [""], "{sheet}");
        assert!(printed.contains("worksheet only") && printed.contains("submissions only"));
    }
    let sandbox =
        Sandbox::with(&[(moodle, RIGHT), ("roster.csv", "name,id\nOther,11\nStudent Uno,12\n")]);
    sandbox.ok("grade task/ex1.re class --roster roster.csv");
    assert_eq!(
        sandbox.results("student lms_id verdict"),
        ["Other||missing", "Student Uno|11|correct"]
    );
}

#[test]
fn a_roster_knows_the_members_of_a_team() {
    let sheet = "Identifier,Full name,Group,Grade,Maximum grade\nParticipant 5,student-01,Blue,,10\nParticipant 6,student-02,Red,,10\n";
    let sandbox = Sandbox::with(&[
        ("class/Red_5_assignsubmission_file/ex1.gra", RIGHT),
        ("sheet.csv", sheet),
    ]);
    sandbox.ok("grade task class --worksheet sheet.csv --roster sheet.csv");
    assert_eq!(sandbox.table("reports/grades.csv", "student total"), ["Red|1", "student-01|0"]);
    assert_eq!(sandbox.table("reports/worksheet.csv", "Grade"), ["0", "5"]);
}

#[test]
fn what_the_instructor_has_entered_is_kept_or_listed() {
    let sheet = "Student,ID,Section,Quiz (1)\none,4711,A,EX\ntwo,4712,A,7\nthree,4713,A,8.5\n";
    let sandbox = Sandbox::with(&[
        ("class/one_4711_900_ex1.gra", RIGHT),
        ("class/two_4712_901_ex1.gra", RIGHT),
        ("sheet.csv", sheet),
    ]);
    let printed = sandbox.ok("grade task class --worksheet sheet.csv --roster sheet.csv").stdout;
    assert!(
        sandbox
            .read("reports/worksheet.csv")
            .ends_with("A,EX\r\ntwo,4712,A,1\r\nthree,4713,A,8.5\r\n")
    );
    assert!(
        printed.contains("under `Quiz (1)`") && printed.contains("replaced: two (4712), grade 7"),
        "{printed}"
    );
}

#[test]
fn a_part_of_the_marks_is_never_sent_back_as_the_whole() {
    let sandbox = moodle_class();
    sandbox.write("sheet.csv", SPANISH).ok("grade task class --worksheet sheet.csv --exercise ex1");
    assert_eq!(sandbox.table("reports/worksheet.csv", "Calificación"), [""; 4]);
    sandbox.ok("grade task class --exercise ex2");
    assert_eq!(sandbox.table("reports/upload.csv", "Calificación")[0], "5");
    assert!(sandbox.ok("grade task class --fresh").stderr.contains("may have old marks"));
}

#[test]
fn a_late_namesake_does_not_replace_the_first() {
    let sandbox = Sandbox::with(&[
        ("class/Student Uno_11_assignsubmission_file/ex1.gra", RIGHT),
        ("late/Student Uno_12_assignsubmission_file/ex1.gra", WRONG),
    ]);
    sandbox.ok("grade task/ex1.re class");
    sandbox.write("reports/Overrides.CSV", "student,exercise,score\nStudent Uno,ex1,0.5\n");
    let warned = sandbox.ok("grade task/ex1.re late --student 12").stderr;
    assert_eq!(sandbox.results("student score"), ["Student Uno (11)|1", "Student Uno (12)|0"]);
    assert!(warned.contains("which one: Student Uno (11), Student Uno (12)"), "{warned}");
}

#[test]
fn a_roster_does_not_double_somebody_whom_it_names_another_way() {
    let moodle = [
        "Student Uno_11_assignsubmission_file/ex1.gra",
        "Student Dos_12_assignsubmission_file/ex1.gra",
    ];
    let blackboard = [
        "Sheet_uno_attempt_2026-10-01-09-00-00_ex1.gra",
        "Sheet_dos_attempt_2026-10-01-09-00-00_ex1.gra",
    ];
    let canvas = ["unostudent_11_901_ex1.gra", "dosstudent_12_902_ex1.gra"];
    for (files, roster) in [
        (moodle, "id,name\n11,Renamed\n12,Student Dos\n"),
        (moodle, "Identifier,Full name\nParticipant 21,Student Uno\nParticipant 22,Student Dos\n"),
        (blackboard, "username,name\nuno,Renamed\ndos,Other\n"),
        (canvas, "Student Uno\nStudent Dos\n"),
    ] {
        let sandbox = Sandbox::with(&[("class.zip", zip(&files.map(|name| (name, RIGHT))))]);
        sandbox.write("roster.csv", roster).ok("grade task/ex1.re class.zip --roster roster.csv");
        assert_eq!(sandbox.results("verdict"), ["correct"; 2], "{roster}");
    }
}

#[test]
fn a_cell_stays_as_it_was_where_the_number_is_not_known_to_be_right() {
    let moodle = "Identifier,Full name,Grade,Maximum grade,Grade can be changed\nParticipant 11,student-01,,10.00,No\n";
    let canvas = |first: &str| {
        format!(
            "Student,ID,Section,Grade\nPoints Possible,,,10\nstudent-01,11,A,{first}\nstudent-02,12,A,\n"
        )
    };
    for (work, sheet, grades, saying) in [
        ("student-01_11_assignsubmission_file/ex1.gra", moodle.to_owned(), &[""][..], "locked"),
        ("student01_11_900_ex1.gra", canvas("complete"), &["10", "complete", ""], "words"),
        ("redteam_11_900_ex1.gra", canvas(""), &["10", "10", ""], "group"),
    ] {
        let sandbox = Sandbox::with(&[(&*format!("class/{work}"), RIGHT), ("sheet.csv", &sheet)]);
        let printed =
            sandbox.ok("grade task/ex1.re class --worksheet sheet.csv --roster sheet.csv").stdout;
        assert_eq!(sandbox.table("reports/worksheet.csv", "Grade"), grades);
        assert!(printed.contains(saying), "{printed}");
    }
}

#[test]
fn a_team_s_feedback_goes_back_under_its_group_id() {
    let sheet =
        "Identifier,Full name,Group,Grade,Maximum grade\nParticipant 6,student-01,Red,,10\n";
    let sandbox = Sandbox::with(&[
        ("class/Red_5_assignsubmission_file/ex1.gra", RIGHT),
        ("sheet.csv", sheet),
    ]);
    assert!(
        sandbox
            .ok("grade task class --worksheet sheet.csv")
            .stdout
            .contains("worksheet first, then feedback.zip")
    );
    let file = std::fs::File::open(sandbox.path("reports/feedback.zip")).unwrap();
    assert!(
        zip::ZipArchive::new(file)
            .unwrap()
            .by_name("Red_5_assignsubmission_file/feedback.html")
            .is_ok()
    );
}

/// Each of these was seen on a running Moodle.
#[test]
fn the_upload_has_only_what_moodle_takes_and_the_rest_is_listed() {
    let date = "\"lunes, 2 de marzo de 2026, 09:05\"";
    let sheet = format!(
        "Identificador,Nombre completo,Grupo,Calificación,Calificación máxima,Flujo,Cambiable,Texto,Última modificación (calificación),Comentarios de retroalimentación\n\
         Participante1,s1,R & D,,10.00,Sin calificar,Sí,No,-,\n\
         Participante2,s2,Zero,,10.00,Sin calificar,Sí,\"L\\\"\"\",{date},Ven a verme.\n\
         Participante3,s3,Locked,4.00,10.00,Sin calificar,No,,{date},Tarde.\n\
         Participante4,s4,Absent,,10.00,Sin calificar,Sí,,-,Escucha el audio.\n"
    );
    let sandbox = Sandbox::with(&[
        ("sheet.csv", &*sheet),
        ("class/R amp; D_21_assignsubmission_file/ex1.gra", RIGHT),
        (
            "class/R amp; D_21_assignsubmission_onlinetext/onlinetext.html",
            "<html><body></body></html>",
        ),
        ("class/Zero_22_assignsubmission_file/ex1.gra", "S -> ( n )"),
        ("class/Locked_23_assignsubmission_file/ex1.gra", RIGHT),
        ("class/Default group_assignsubmission_file/ex1.gra", RIGHT),
    ]);
    let run = sandbox.ok("grade task/ex1.re class --worksheet sheet.csv");
    let upload = sandbox.read("reports/upload.csv");
    assert_eq!(
        sandbox.table("reports/upload.csv", "Identificador Calificación"),
        ["Participante1|10", "Participante2|0"]
    );
    assert_eq!(upload.lines().next().unwrap().split(',').count(), 4);
    assert!(upload.contains("<span class='nolink'>") && !upload.contains('\\'));
    assert!(run.stderr.contains("in no group") && !run.stdout.contains("not graded"));
    let stored = sandbox.read("reports/results.json") + &sandbox.read("reports/report.html");
    for list in ["locked the grade: s3", "newer grades: s2 (2)", "check that it arrives: s2 (2)"] {
        assert!(run.stdout.contains(list), "{}", run.stdout);
        assert_eq!(stored.matches(list).count(), 2, "{list}");
    }
}

#[test]
fn the_upload_for_canvas_has_one_assignment_and_takes_extra_credit() {
    let sheet = "Student,ID,SIS Login ID,Section,Quiz (1),ex1 (2),Current Score\n\
                 Points Possible,,,,5.00,10.00,\none,11,s1,A,3,,60\ntwo,12,s2,A,4,,80\n";
    let sandbox = Sandbox::with(&[
        ("sheet.csv", sheet),
        ("class/one_11_900_ex1.gra", RIGHT),
        ("reports/overrides.csv", "student,adjust\n11,+20%\n"),
    ]);
    sandbox.ok("grade task/ex1.re class --worksheet sheet.csv");
    assert_eq!(
        sandbox.read("reports/upload.csv"),
        "\u{feff}Student,ID,SIS Login ID,Section,ex1 (2)\r\none,11,s1,A,12\r\n"
    );
}
