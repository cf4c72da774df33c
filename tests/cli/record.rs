//! The output folder as the record of a homework that is marked over days.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

const LANGUAGES: [&str; 3] = ["a*b", "(ab)*", "b(aa)*"];
const LINES: &str = "student,exercise,score,note\n";

/// Two exercises, each with its reference and its points.
fn set(sandbox: &Sandbox, title: &str, exercises: [(usize, usize); 2]) {
    let mut text = format!("title = '{title}'\n");
    for (number, (language, points)) in (1..).zip(exercises) {
        text += &format!(
            "[[exercise]]\nid = 'ex{number}'\nregex = '{}'\npoints = {points}\n",
            LANGUAGES[language]
        );
    }
    sandbox.write("task.toml", text);
}

/// Students 1 to 3, who have `ex1` right and `ex2` wrong, on a roster of five.
fn course() -> Sandbox {
    let sandbox = Sandbox::with(&[("roster.csv", "name\ns1\ns2\ns3\ns4\ns5\n")]);
    set(&sandbox, "P1", [(0, 2), (1, 2)]);
    for student in 1..=3 {
        sandbox.write(&format!("class/s{student}/ex1.re"), LANGUAGES[0]);
        sandbox.write(&format!("class/s{student}/ex2.re"), "b".repeat(student));
    }
    sandbox
}

fn totals(sandbox: &Sandbox) -> Vec<String> {
    sandbox.table("reports/grades.csv", "student total")
}

#[derive(Clone, Debug)]
enum Event {
    Late {
        student: usize,
        language: usize,
    },
    Resubmit {
        student: usize,
        exercise: usize,
        language: usize,
    },
    Correct {
        exercise: usize,
        language: usize,
    },
    Points {
        exercise: usize,
        points: usize,
    },
    Marker {
        student: usize,
        score: usize,
    },
    Roster,
    /// The first command again, with all else forgotten.
    Again,
}

fn events() -> impl Strategy<Value = Event> {
    prop_oneof![
        (3..6usize, 0..3usize).prop_map(|(student, language)| Event::Late { student, language }),
        (1..4usize, 0..2usize, 0..3usize).prop_map(|(student, exercise, language)| {
            Event::Resubmit { student, exercise, language }
        }),
        (0..2usize, 0..3usize)
            .prop_map(|(exercise, language)| Event::Correct { exercise, language }),
        (0..2usize, 2..5usize).prop_map(|(exercise, points)| Event::Points { exercise, points }),
        (1..4usize, 0..3usize).prop_map(|(student, score)| Event::Marker { student, score }),
        Just(Event::Roster),
        Just(Event::Again),
    ]
}

/// What a careful instructor would have written down.
#[derive(Default)]
struct Notes {
    exercises: [(usize, usize); 2],
    late: Vec<String>,
    marks: BTreeMap<usize, usize>,
    roster: &'static str,
}

impl Notes {
    /// Returns the command that follows it.
    fn play(&mut self, event: &Event, sandbox: &Sandbox) -> String {
        let mut command = "grade".to_owned();
        match *event {
            Event::Late { student, language } => {
                let folder = format!("late{}", self.late.len());
                sandbox.write(&format!("{folder}/s{student}/ex1.re"), LANGUAGES[language]);
                command = format!("grade task.toml {folder} --student s{student}");
                self.late.push(folder);
            }
            Event::Resubmit { student, exercise, language } => {
                sandbox
                    .write(&format!("class/s{student}/ex{}.re", exercise + 1), LANGUAGES[language]);
            }
            Event::Correct { exercise, language } => self.exercises[exercise].0 = language,
            Event::Points { exercise, points } => self.exercises[exercise].1 = points,
            Event::Marker { student, score } => {
                sandbox.write(
                    &format!("marker{student}.csv"),
                    format!("{LINES}s{student},ex2,{score},\n"),
                );
                self.marks.insert(student, score);
                command = format!("grade task.toml class --overrides marker{student}.csv");
            }
            Event::Roster => {
                self.roster = " --roster roster.csv";
                command += self.roster;
            }
            Event::Again => command = "grade task.toml class".to_owned(),
        }
        set(sandbox, "P1", self.exercises);
        command
    }

    fn whole_command(&self) -> String {
        let late: String = self.late.iter().map(|folder| format!(" {folder}")).collect();
        let markers: String =
            self.marks.keys().map(|student| format!(" --overrides marker{student}.csv")).collect();
        format!("grade task.toml class{late}{markers}{} --out fresh", self.roster)
    }
}

fn scores(sandbox: &Sandbox, folder: &str) -> BTreeMap<String, f64> {
    let rows = sandbox.table(&format!("{folder}/results.csv"), "student exercise score");
    let split = |row: &String| {
        row.rsplit_once('|').map(|(key, score)| (key.to_owned(), score.parse().unwrap()))
    };
    rows.iter().filter_map(split).collect()
}

/// All but the record's own files.
fn reports(sandbox: &Sandbox, folder: &str) -> BTreeMap<std::path::PathBuf, String> {
    let mut files = sandbox.files(folder);
    files.retain(|name, _| {
        !name.to_string_lossy().starts_with(".nerode") && !name.ends_with("changes.csv")
    });
    files.into_iter().map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap())).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_loss_is_printed_and_logged_and_the_reports_are_those_of_a_fresh_run(events in prop::collection::vec(events(), 2..7)) {
        let sandbox = course();
        let mut notes = Notes { exercises: [(0, 2), (1, 2)], ..Notes::default() };
        sandbox.ok("grade task.toml class");
        for event in &events {
            let before = scores(&sandbox, "reports");
            let logged = sandbox.table("reports/changes.csv", "run").len();
            let run = sandbox.ok(&notes.play(event, &sandbox));
            let after = scores(&sandbox, "reports");
            let log = sandbox.table("reports/changes.csv", "student exercise before after");
            let losses = run.stdout.split_once("fell or went").map_or("", |(_, rest)| rest.split("\n\n").next().unwrap());
            for (key, old) in &before {
                prop_assert!(after.contains_key(key), "{} is gone", key);
                let entry = format!("{key}|{old}|{}", after[key]);
                prop_assert!(*old == after[key] || log[logged..].contains(&entry), "{}", entry);
                prop_assert!(after[key] >= *old || losses.contains(&key.replace('|', ", ")), "{}: {}", key, run.stdout);
            }

            drop(fs::remove_dir_all(sandbox.path("fresh")));
            sandbox.ok(&notes.whole_command());
            if notes.marks.is_empty() {
                prop_assert_eq!(reports(&sandbox, "reports"), reports(&sandbox, "fresh"));
            }
            // Only the record knows that a mark was for another answer to another question.
            let fresh = scores(&sandbox, "fresh");
            let set_aside = run.stderr.split_once("so not applied").map_or("", |(_, rest)| rest);
            prop_assert_eq!(fresh.len(), after.len());
            for (key, score) in &fresh {
                prop_assert!(after[key] == *score || set_aside.contains(&key.replace('|', " ")), "{}", key);
            }
        }
    }
}

#[test]
fn only_what_has_changed_is_worked_out_again() {
    let sandbox = course();
    sandbox.ok("grade task.toml class");
    let before = sandbox.files("reports");
    assert!(sandbox.ok("grade").stdout.contains("Nothing changed (0 of 6 rows"));
    assert!(sandbox.files("reports") == before);
    set(&sandbox, "P1", [(0, 2), (2, 2)]);
    assert!(sandbox.ok("grade").stdout.contains("(3 of 6 rows"));
    assert!(sandbox.write("class/s1/ex2.re", "bbbb").ok("grade").stdout.contains("(2 of 6 rows"));

    let state = sandbox.read("reports/.nerode-state.json").replacen(
        "\"build\":\"",
        "\"build\":\"another",
        1,
    );
    assert!(
        sandbox
            .write("reports/.nerode-state.json", state)
            .ok("grade")
            .stdout
            .contains("(6 of 6 rows")
    );
}

fn with_late_work_and_a_marker() -> Sandbox {
    let sandbox = course();
    sandbox
        .write("late/s4/ex1.re", LANGUAGES[0])
        .write("second.csv", format!("{LINES}s1,ex2,1,\n"));
    sandbox.ok("grade task.toml class --overrides second.csv");
    sandbox.ok("grade task.toml late --student s4");
    sandbox
}

const ALL: [&str; 4] = ["s1|3", "s2|2", "s3|2", "s4|2"];

#[test]
fn the_course_folder_can_be_moved() {
    let sandbox = with_late_work_and_a_marker();
    fs::create_dir(sandbox.path("moved")).unwrap();
    for name in ["task.toml", "class", "late", "second.csv", "reports"] {
        fs::rename(sandbox.path(name), sandbox.path(&format!("moved/{name}"))).unwrap();
    }
    sandbox.ok("grade --out moved/reports");
    assert_eq!(sandbox.table("moved/reports/grades.csv", "student total"), ALL);
}

#[test]
fn an_input_that_has_moved_stops_the_run_until_it_is_named_again() {
    for (name, command) in [
        ("class", "grade task.toml elsewhere"),
        ("late", "grade task.toml elsewhere --student s4"),
        ("second.csv", "grade --overrides elsewhere"),
    ] {
        let sandbox = with_late_work_and_a_marker();
        let before = sandbox.files("reports");
        fs::rename(sandbox.path(name), sandbox.path("elsewhere")).unwrap();
        sandbox.fails("grade", &format!("{name}, which is not there now"));
        assert!(sandbox.files("reports") == before);
        sandbox.ok(command);
        sandbox.ok("grade");
        assert_eq!(totals(&sandbox), ALL, "{name}");
    }
}

#[test]
fn damage_to_what_is_stored_costs_no_mark() {
    for names in [
        &[".nerode-state.json"][..],
        &[".nerode-record.json"],
        &[".nerode-state.json", "results.json"],
    ] {
        let sandbox = with_late_work_and_a_marker();
        for name in names {
            sandbox.write(&format!("reports/{name}"), "{\"schema\": 1, \"res");
        }
        assert!(sandbox.ok("grade task.toml class --student s2").stderr.contains("is damaged"));
        assert_eq!(totals(&sandbox), ALL, "{names:?}");
    }
    let sandbox = with_late_work_and_a_marker();
    sandbox.write("reports/.nerode-state.json", "").write("reports/.nerode-record.json", "");
    sandbox.fails("grade", "name the assignment and the submissions");
    assert!(sandbox.ok("grade task.toml class").stdout.contains("s1, ex2: wrong (1) -> wrong (0)"));
    assert_eq!(totals(&sandbox)[3], "s4|2");
}

#[test]
fn nothing_is_written_over_the_record_of_a_later_release() {
    for name in ["reports/.nerode-state.json", "reports/.nerode-record.json"] {
        let sandbox = with_late_work_and_a_marker();
        let before = sandbox.write(name, "{\"schema\": 99}").files("reports");
        sandbox.fails("grade task.toml class --fresh", "upgrade nerode");
        assert!(sandbox.files("reports") == before);
    }
}

#[test]
fn work_that_the_record_had_is_never_a_zero_in_the_gradebook() {
    let sandbox = with_late_work_and_a_marker();
    sandbox.write("sheet.csv", "Identifier,Full name,Grade,Maximum grade\nParticipant 4,s4,,4.00\nParticipant 5,s5,,4.00\n");
    assert!(
        sandbox
            .ok("grade task.toml class --fresh --roster roster.csv --worksheet sheet.csv")
            .stdout
            .contains("s4, ex1")
    );
    for _ in 0..2 {
        assert_eq!(sandbox.table("reports/upload.csv", "Identifier Grade"), ["Participant 5|0"]);
        sandbox.ok("grade");
    }
    sandbox.write("reports/overrides.csv", format!("{LINES}s4,ex1,0,withdrawn\n")).ok("grade");
    assert_eq!(sandbox.table("reports/upload.csv", "Grade"), ["0", "0"]);
}

#[test]
fn the_next_homework_takes_nothing_from_the_last_even_under_the_same_names() {
    let sandbox = with_late_work_and_a_marker();
    let lines = "student,exercise,score,adjust\n*,ex1,100%,\ns5,ex2,2,\ns2,,,+1\n";
    sandbox.write("reports/overrides.csv", lines).ok("grade --roster roster.csv");
    set(&sandbox, "P2", [(2, 2), (2, 2)]);
    for student in 1..=3 {
        sandbox
            .write(&format!("class/s{student}/ex1.re"), "a")
            .write(&format!("class/s{student}/ex2.re"), "aa");
    }
    for command in ["grade task.toml class --roster roster.csv", "grade"] {
        assert!(sandbox.ok(command).stderr.contains("set for another homework"));
        assert_eq!(totals(&sandbox), ["s1|0", "s2|0", "s3|0", "s4|0", "s5|0"]);
        assert!(sandbox.results("review").iter().all(String::is_empty));
    }
    sandbox.write("reports/overrides.csv", "").ok("grade");
    assert!(
        sandbox
            .write("reports/overrides.csv", lines)
            .ok("grade")
            .stdout
            .contains("Nothing changed")
    );
}

#[test]
fn a_homework_that_comes_back_has_its_marks_and_its_sources() {
    let sandbox = with_late_work_and_a_marker();
    sandbox.write("reports/overrides.csv", "student,adjust\ns2,+1\n").ok("grade");
    let before = totals(&sandbox);
    sandbox.write("next/s2/ex1.re", "a*").ok("grade task next");
    assert_eq!(totals(&sandbox), ["s2|1"]);
    sandbox.ok("grade task.toml class");
    assert_eq!(totals(&sandbox), before);
}

#[test]
fn a_mark_follows_a_platform_s_id_through_a_change_of_name() {
    let sandbox = course();
    let folder = |name: &str| format!("{name}_7_assignsubmission_file");
    let hand_in = |name: &str| {
        let files = ["ex1.re", "second.re"].map(|file| format!("{}/{file}", folder(name)));
        sandbox.write("download.zip", zip(&[(&*files[0], "b"), (&*files[1], LANGUAGES[1])]));
    };
    hand_in("Student One");
    let lines = format!(
        "student,exercise,score,file\nStudent One,ex1,1,\nStudent One,ex2,,{}/second.re\n",
        folder("Student One")
    );
    sandbox.write("reports/overrides.csv", lines).ok("grade task.toml download.zip");
    hand_in("Student Uno");
    for _ in 0..2 {
        assert!(sandbox.ok("grade").stdout.contains("Nothing changed"));
        assert_eq!(sandbox.results("student score review"), ["Student Uno|1|", "Student Uno|2|"]);
    }
}

#[test]
fn a_scan_is_copied_whole_from_any_archive_and_all_its_bytes_are_the_answer() {
    let scan = |last: u8| [&b"%PDF-1.4\n"[..], &[7; 20_000], &[last]].concat();
    type Pack = fn(Vec<u8>) -> Vec<u8>;
    let downloads: [(&str, Pack); 3] = [
        ("class.zip", |scan| zip(&[("s1/ex1.pdf", scan), ("s2/notes", Vec::new())])),
        ("class.tar.gz", |scan| tar_gz(&[("s1/ex1.pdf", scan), ("s2/notes", Vec::new())])),
        ("nested.zip", |scan| {
            zip(&[("s1/work.tar.gz", tar_gz(&[("ex1.pdf", scan)])), ("s2/notes", Vec::new())])
        }),
    ];
    let sandbox = Sandbox::with(&[("task.toml", "[[exercise]]\nid = 'ex1'\nmanual = true")]);
    sandbox.write("class/s1/ex1.pdf", scan(1)).write("class/s2/notes", "");
    sandbox
        .write("reports/overrides.csv", format!("{LINES}s1,ex1,1,\n"))
        .ok("grade task.toml class");
    for (name, pack) in downloads {
        for (last, review) in [(1, ""), (2, "yes")] {
            sandbox.write(name, pack(scan(last))).ok(&format!("grade task.toml {name}"));
            assert_eq!(sandbox.results("review")[0], review, "{name}");
            assert!(
                sandbox
                    .files("reports/handed-in")
                    .into_values()
                    .filter(|copy| !copy.is_empty())
                    .eq([scan(last)]),
                "{name}"
            );
        }
    }
}

#[test]
fn a_second_run_says_that_it_is_waiting() {
    let sandbox = course();
    sandbox.ok("grade task.toml class");
    let folder = fs::File::open(sandbox.path("reports")).unwrap();
    folder.lock().unwrap();
    let mut command = Command::new(NERODE);
    command.arg("grade").current_dir(sandbox.path("")).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut second = command.spawn().unwrap();
    let mut said = String::new();
    BufReader::new(second.stderr.as_mut().unwrap()).read_line(&mut said).unwrap();
    assert!(said.starts_with("Waiting"), "{said}");
    drop(folder);
    assert!(second.wait().unwrap().success());
}

#[test]
fn totals_are_the_same_in_every_report() {
    let mut task = "best = 2\npoints = 5\nlate_penalty = 3\n".to_owned();
    for (id, more) in [("a1", ""), ("a2", ""), ("a3", ""), ("extra", "bonus = true\npoints = 1")] {
        task += &format!("[[exercise]]\nid = '{id}'\nregex = 'a*'\n{more}\n");
    }
    let sandbox = Sandbox::with(&[("task.toml", task)]);
    for (number, answered) in
        [(1, &["a1", "a2", "a3", "extra"][..]), (2, &["a3"]), (3, &["extra"]), (4, &["a1"])]
    {
        for id in answered {
            sandbox.write(&format!("class/s{number}_{number}_assignsubmission_file/{id}.re"), "a*");
        }
    }
    let statuses = [
        "Extension granted until: 2 March 2026",
        "5 mins late",
        "1 day 2 hours late - Graded",
        "1 day late",
    ];
    let rows = (1..).zip(statuses).map(|(n, status)| {
        format!("Participant {n},s{n},Submitted for grading - {status},,20.00,-,\n")
    });
    let header =
        "Identifier,Full name,Status,Grade,Maximum grade,Last modified (grade),Feedback comments\n";
    sandbox.write("sheet.csv", header.to_owned() + &rows.collect::<String>());
    sandbox.write("reports/overrides.csv", "student,adjust\ns4,-10%\n");
    let printed = sandbox.ok("grade task.toml class --worksheet sheet.csv").stdout;
    assert_eq!(
        sandbox.table("reports/grades.csv", "total max_score adjustment"),
        ["11|10|", "2|10|-3", "0|10|-1", "4|10|-1"]
    );
    assert_eq!(sandbox.table("reports/upload.csv", "Grade"), ["20", "4", "0", "8"]);
    assert!(printed.contains("Moodle takes no more: s1 (1), who has 22"), "{printed}");
    let page = sandbox.read("reports/feedback/s2.html");
    assert!(page.contains("2 / 10") && page.contains("-3 for handing in late"));
    assert!(
        sandbox
            .run("test task.toml class/s1_1_assignsubmission_file")
            .stdout
            .contains("Total: 11/10")
    );

    sandbox.write("reports/overrides.csv", "student,adjust\n").ok("grade");
    assert_eq!(
        sandbox.table("reports/changes.csv", "student exercise before after cause"),
        ["s4||4|2|adjustment"]
    );
    sandbox
        .write("task.toml", sandbox.read("task.toml").replace("bonus = true", ""))
        .fails("grade", "worth the same");
}
