//! The files that the repository shows are those that the program makes, and old ones still open.

use std::fs;
use std::process::Command;

use crate::support::*;

fn grade_sample(sandbox: &Sandbox, options: &[&str]) -> String {
    let inputs =
        ["assignments/dfa-to-grammar", "submissions-sample"].map(|path| format!("{ROOT}/{path}"));
    let run = sandbox.execute(Command::new(NERODE).arg("grade").args(inputs).args(options));
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stdout
}

#[test]
fn the_reports_and_the_readme_are_current() {
    let sandbox = Sandbox::with::<&str>(&[]);
    let printed = grade_sample(&sandbox, &[]);
    for name in [
        "results.csv",
        "grades.csv",
        "exercises.csv",
        "mistakes.csv",
        "unmatched.csv",
        "results.json",
    ] {
        let kept = fs::read_to_string(format!("{ROOT}/reports/{name}")).unwrap();
        assert!(
            sandbox.read(&format!("reports/{name}")) == kept,
            "reports/{name} is stale: run the README's command"
        );
    }
    assert!(
        fs::read_to_string(format!("{ROOT}/README.md")).unwrap().contains(&printed),
        "the README should show:\n{printed}"
    );
}

#[test]
fn the_reports_are_the_same_for_any_number_of_jobs() {
    let sandbox = Sandbox::with::<&str>(&[]);
    grade_sample(&sandbox, &["--jobs", "1", "--out", "one"]);
    grade_sample(&sandbox, &["--jobs", "7", "--out", "seven"]);
    grade_sample(&sandbox, &["--reports", "csv", "--out", "csv"]);
    assert!(sandbox.files("one") == sandbox.files("seven"));
    assert_eq!(sandbox.read("one/results.csv"), sandbox.read("csv/results.csv"));
}

#[test]
fn every_assignment_loads_without_a_warning() {
    let sandbox = Sandbox::with::<&str>(&[]);
    for folder in fs::read_dir(format!("{ROOT}/assignments")).unwrap() {
        let run = sandbox.execute(
            Command::new(NERODE).arg("seal").arg(folder.unwrap().path()).args(["--out", "sealed"]),
        );
        assert!(
            run.code == 0 && run.stderr.lines().all(|line| line.starts_with("warning[sealed]")),
            "{}",
            run.stderr
        );
    }
}

/// The files in `tests/stored` were saved with schema 1. They are never regenerated.
#[test]
fn stored_files_keep_opening() {
    let stored = |name: &str| fs::read(format!("{ROOT}/tests/stored/{name}")).unwrap();
    let sandbox = Sandbox::with(&[
        ("sealed.toml", stored("sealed-1.toml")),
        ("reports/results.json", stored("results-1.json")),
    ]);
    sandbox.write("class/student-03/ex1.re", "aa*").write("class/student-03/ex2.re", "a*");
    sandbox.ok("grade sealed.toml class --student student-03");
    assert_eq!(
        sandbox.results("student verdict counterexample"),
        [
            "student-01|correct|",
            "student-01|missing|",
            "student-02|wrong|ε",
            "student-02|invalid|",
            "student-03|wrong|ε",
            "student-03|correct|"
        ]
    );
}

/// Copies a folder of `tests/stored` into the sandbox.
fn restore(sandbox: &Sandbox, name: &str, into: &str) {
    let root = format!("{ROOT}/tests/stored/{name}");
    for file in walkdir::WalkDir::new(&root).into_iter().flatten() {
        if file.file_type().is_file() {
            let path = file.path().strip_prefix(&root).unwrap().display();
            sandbox.write(&format!("{into}{path}"), fs::read(file.path()).unwrap());
        }
    }
}

/// `tests/stored/sample-1` is what the release with the first state file made of the sample.
#[test]
fn the_sample_has_the_marks_that_it_had_and_its_old_reports_regrade() {
    const COLUMNS: &str = "student exercise verdict score";
    for options in [&[][..], &["--student", "student-03"]] {
        let sandbox = Sandbox::with::<&str>(&[]);
        restore(&sandbox, "sample-1", "reports/");
        let before = sandbox.results(COLUMNS);
        grade_sample(&sandbox, options);
        assert_eq!(sandbox.results(COLUMNS)[..before.len()], before);
    }
}

/// `tests/stored/state-1` is a course folder of that release, with flags of all sorts and marks set by hand.
#[test]
fn the_first_state_file_opens_whole_with_or_without_the_students_files() {
    const COLUMNS: &str = "student exercise verdict score file";
    for submissions in ["class", "late"] {
        let sandbox = Sandbox::with(&[("late/student-09/ex1.re", "a*")]);
        restore(&sandbox, "state-1", "");
        let before = sandbox.results(COLUMNS);
        let mut expected = sandbox.results("student review");
        let student = if submissions == "class" { "student-01" } else { "student-09" };
        sandbox.ok(&format!("grade task {submissions} --student {student}"));
        let mut after = sandbox.results(COLUMNS);
        after.retain(|row| !row.starts_with("student-09"));
        assert_eq!(after, before);
        // Only a comment flagged the seventh row, which is now in the second tier.
        if submissions == "class" {
            expected[6] = "student-03|".to_owned();
        }
        assert_eq!(sandbox.results("unread")[6], "yes");
        assert!(sandbox.read("reports/results.json").contains("the first b is an a"));
        let mut after = sandbox.results("student review");
        after.retain(|row| !row.starts_with("student-09"));
        assert_eq!(after, expected, "{submissions}");
        assert!(sandbox.read("reports/feedback/student-01.html").contains("Name the word"));
    }
}

#[test]
fn a_sealed_starter_of_that_release_is_still_known() {
    let sandbox = Sandbox::with::<&str>(&[]);
    restore(&sandbox, "state-1", "");
    sandbox.ok("grade sealed class --out again");
    assert_eq!(
        sandbox.table("again/results.csv", "student exercise verdict")[4],
        "student-02|ex2|missing"
    );
}

/// `tests/stored/reports-1` is an output folder that the first release wrote.
#[test]
fn a_folder_of_the_first_release_regrades_with_or_without_its_json() {
    for left_out in ["", "results.json", "results.csv"] {
        let sandbox = Sandbox::with(&[
            ("task/ex2.re", "a*b"),
            ("class/student-01/ex1.re", "a*"),
            ("class/student-01/ex2.re", "ab*"),
            ("class/student-02/ex1.re", "aa*"),
            ("class/student-02/ex2.re", "ab*"),
        ]);
        for file in fs::read_dir(format!("{ROOT}/tests/stored/reports-1")).unwrap().flatten() {
            if file.file_name() != left_out {
                sandbox.write(
                    &format!("reports/{}", file.file_name().display()),
                    fs::read(file.path()).unwrap(),
                );
            }
        }
        sandbox.ok("grade task class --student student-02 --exercise ex1");
        assert_eq!(
            sandbox.results("verdict score review"),
            ["correct|1|", "wrong|0.5|", "wrong|0|", "correct|1|yes"],
            "without {left_out}"
        );
    }
}
