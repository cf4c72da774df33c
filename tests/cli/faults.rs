//! What goes wrong around the program: links, pipes, full disks and killed runs.
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::support::*;

#[test]
fn links_are_followed_only_to_the_student_s_own_files() {
    let sandbox =
        Sandbox::with(&[("class/student-01/ex1.gra", RIGHT), ("class/student-02/notes.md", "")]);
    for (target, link) in [
        ("ex1.gra", "student-01/ex2.gra"),
        ("../student-01/ex1.gra", "student-02/ex1.gra"),
        (".", "student-02/loop"),
    ] {
        symlink(target, sandbox.path("class").join(link)).unwrap();
    }
    assert!(sandbox.ok("grade task class").stderr.contains("student-02/loop"));
    assert_eq!(
        sandbox.results("verdict review"),
        ["correct|", "correct|", "invalid|yes", "missing|yes"]
    );
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let sandbox = Sandbox::with::<&str>(&[]);
    let run = sandbox
        .execute(Command::new(NERODE).args(["inspect", "task/ex1.re"]).stdout(Stdio::from(writer)));
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
}

/// A class that has been graded, and whose answer has changed since.
fn graded() -> Sandbox {
    let sandbox = Sandbox::with(&[("class/student-01/ex1.gra", WRONG)]);
    sandbox.ok("grade task class");
    sandbox.write("class/student-01/ex1.gra", RIGHT);
    sandbox
}

/// Grades with files limited to a size that the first reports fit and the page does not. The
/// system then kills the process in mid-write, or with the signal ignored fails the write.
fn grade_with_little_room(sandbox: &Sandbox, trap: &str) -> Run {
    sandbox.execute(Command::new("sh").args([
        "-c",
        &format!("{trap} ulimit -c 0; ulimit -f 8; exec \"$0\" grade task class"),
        NERODE,
    ]))
}

#[test]
fn a_run_killed_half_way_leaves_the_earlier_reports_whole() {
    let sandbox = graded();
    let before = sandbox.files("reports");
    assert_eq!(grade_with_little_room(&sandbox, "").code, -1);
    let mut after = sandbox.files("reports");
    assert!(after.len() > before.len(), "some reports were staged");
    after.retain(|path, _| !path.starts_with(".nerode-staging"));
    assert!(after == before);
    sandbox.ok("grade task class");
    assert!(sandbox.files("reports").keys().eq(before.keys()));
}

#[test]
fn running_out_of_room_is_said_and_leaves_the_earlier_reports_whole() {
    let sandbox = graded();
    let before = sandbox.files("reports");
    let run = grade_with_little_room(&sandbox, "trap '' XFSZ;");
    assert!(
        run.code == 2 && run.stderr.contains("cannot write reports/report.html"),
        "{}",
        run.stderr
    );
    assert!(sandbox.files("reports") == before);
}

/// Permissions do not bind root, so root runs a copy of the program as somebody else.
fn grade_without_privileges(sandbox: &Sandbox, out: &str) -> Run {
    let mut command = Command::new(NERODE);
    if fs::metadata(sandbox.path("task")).unwrap().uid() == 0 {
        assert_eq!(sandbox.execute(Command::new("cp").args([NERODE, "nerode"])).code, 0);
        fs::set_permissions(sandbox.path(""), Permissions::from_mode(0o777)).unwrap();
        command = Command::new(sandbox.path("nerode"));
        command.uid(65_534);
    }
    sandbox.execute(command.args(["grade", "task", "class", "--out", out]))
}

#[test]
fn a_read_only_folder_is_said_and_an_unreadable_one_is_passed_over() {
    let sandbox = graded();
    let before = sandbox.files("reports");
    let set_mode = |name: &str, mode| {
        fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap()
    };
    sandbox.write("class/student-02/ex1.gra", RIGHT);
    set_mode("reports", 0o555);
    set_mode("class/student-02", 0);
    let [refused, passed] = ["reports", "other"].map(|out| grade_without_privileges(&sandbox, out));
    ["reports", "class/student-02"].into_iter().for_each(|name| set_mode(name, 0o755));

    assert!(
        refused.code == 2 && refused.stderr.contains("cannot write to reports"),
        "{}",
        refused.stderr
    );
    assert!(sandbox.files("reports") == before);
    assert!(passed.stderr.contains("student-02"), "{}", passed.stderr);
    assert_eq!(
        sandbox.table("other/results.csv", "verdict review"),
        ["correct|", "missing|yes", "invalid|yes", "invalid|yes"]
    );
}
