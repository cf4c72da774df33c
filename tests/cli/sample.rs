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
