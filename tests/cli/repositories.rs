//! `test`, `seal` and `package`.

use crate::support::*;

#[test]
fn test_speaks_every_format() {
    let sandbox = Sandbox::with(&[
        ("task/ex3.re", "a*"),
        ("task/ex4.re", "a*"),
        ("work/ex1.gra", RIGHT),
        ("work/ex2, 100%.gra", "S -> a S | ~ | '##[error]<b>' | B"),
        ("work/ex3.gra", "S -> a\n::error::hello"),
    ]);
    let commands = ["text", "json", "junit", "github", "gitlab", "gradescope"]
        .map(|format| format!("test task work --format {format}"));
    insta::assert_snapshot!(
        sandbox.transcript(&commands.each_ref().map(String::as_str)) + &sandbox.read("summary.md")
    );
}

#[test]
fn a_reference_in_the_repository_is_not_the_student_s_answer() {
    let sandbox = Sandbox::with(&[("ex1.gra", RIGHT)]);
    assert_eq!(sandbox.run("test task").code, 1);
    sandbox.write("ex2.gra", RIGHT).ok("test task");
}

#[test]
fn a_sealed_assignment_grades_alike_and_holds_no_model() {
    let config =
        "[[exercise]]\nid = \"ex1\"\nregex = \"(a+ε)*\"\npoints = 3\nrequire = [\"right-linear\"]";
    let sandbox = Sandbox::with(&[
        ("open/assignment.toml", config),
        ("class/student-01.gra", RIGHT),
        ("class/student-02.gra", WRONG),
        ("class/student-03.re", "a*"),
        ("class/student-04.gra", "S -> a S | b | ~"),
    ]);
    sandbox.ok("seal open --out sealed");
    assert!(
        sandbox.files("sealed").len() == 1
            && !sandbox.read("sealed/assignment.toml").contains("(a+ε)")
    );
    sandbox.ok("grade open class");
    sandbox.ok("grade sealed class --out again");
    assert_eq!(sandbox.read("again/results.csv"), sandbox.read("reports/results.csv"));
    sandbox.fails("seal open --out open", "would replace");
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn the_gradescope_autograder_runs_and_always_leaves_a_result() {
    use std::process::Command;
    let sandbox = Sandbox::with(&[("submission/ex1.gra", RIGHT), ("submission/ex2.gra", WRONG)]);
    sandbox.ok("package gradescope task");
    let mut archive =
        zip::ZipArchive::new(std::fs::File::open(sandbox.path("autograder.zip")).unwrap()).unwrap();
    archive.extract(sandbox.path("source")).unwrap();
    let result = || {
        assert_eq!(sandbox.execute(Command::new("sh").arg("source/run_autograder")).code, 0);
        serde_json::from_str::<serde_json::Value>(&sandbox.read("results/results.json")).unwrap()
    };
    assert_eq!(sandbox.execute(Command::new("sh").arg("source/setup.sh")).code, 0);
    assert_eq!(
        (result()["score"].as_f64(), result()["tests"][1]["status"].as_str()),
        (Some(1.0), Some("failed"))
    );
    sandbox.write("source/assignment/assignment.toml", "broken");
    assert!(result()["output"].as_str().unwrap().contains("could not run"));
    sandbox.fails("package gradescope task --binary task/ex1.re", "crt-static");
}
