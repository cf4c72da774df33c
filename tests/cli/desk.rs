//! Setting a whole homework and settling it: the tutorial, overrides, and similar work.

use crate::support::*;

const HOMEWORK: &str = "[[exercise]]\nid = 'ex1'\ntitle = 'Ends'\nstatement = 'Say <it>.'\nregex = '(a+b)*ab'\npoints = 4\n[[exercise]]\nid = 'ex2'\nmanual = true\n";

fn homework() -> Sandbox {
    Sandbox::with(&[
        ("task/assignment.toml", HOMEWORK),
        ("class/student-01/ex1.re", "(a+b)*ab+ε"),
        ("class/student-01/ex2.pdf", "%PDF"),
        ("class/student-02/ex1.re", "ε+(b+a)*ab"),
        ("class/student-03/ex1.re", "b*"),
    ])
}

#[test]
fn the_tutorial_ends_in_a_filled_worksheet() {
    let sandbox = Sandbox::with::<&str>(&[]);
    let parts: Vec<&str> = include_str!("../../docs/tutorial.md").split("```").collect();
    for pair in parts.chunks_exact(2) {
        let (language, content) = pair[1].split_once('\n').unwrap();
        match pair[0].trim_end().strip_suffix("`:") {
            Some(before) => _ = sandbox.write(before.rsplit('`').next().unwrap(), content),
            None => {
                assert_eq!(language, "sh");
                let run = sandbox.ok(content.trim().strip_prefix("nerode ").unwrap());
                assert_eq!(run.stderr, "");
            }
        }
    }
    assert_eq!(
        sandbox
            .table("reports/worksheet.csv", "Grade")
            .iter()
            .map(|grade| grade.parse().unwrap())
            .collect::<Vec<f64>>(),
        [7.0, 2.0]
    );
    assert!(sandbox.read("reports/worksheet.csv").contains("Say which word you pump."));
}

#[test]
fn the_most_specific_line_wins_for_the_score_and_for_the_comment() {
    let sandbox = homework();
    sandbox.ok("grade task class");
    let mistake = &sandbox.table("reports/mistakes.csv", "mistake")[0];
    sandbox.write("reports/overrides.csv", format!("student,exercise,score,mistake,comment,note\n*,ex1,25%,,All,\nstudent-02,ex1,2,,,secret\n*,ex1,75%,{mistake},<Mind>,\n"));
    sandbox.write("second.csv", "student,exercise,score\n*,ex2,0\nstudent-01,ex2,100%\n");
    sandbox.ok("grade task class --overrides second.csv");
    assert_eq!(sandbox.results("score review"), ["3|", "1|", "2|", "0|", "1|", "0|"]);
    let page = sandbox.read("reports/feedback/student-02.html");
    assert!(
        page.contains("&#60;Mind&#62;")
            && page.contains("Say &#60;it&#62;.")
            && !page.contains("secret"),
        "{page}"
    );
    sandbox.write("second.csv", "student,exercise,score\nstudent-02,ex1,3\n");
    sandbox.fails("grade task class --overrides second.csv", "another score");
    sandbox.write("second.csv", "student,exercise,file\nstudent-02,ex1,student-03/ex1.re\n");
    sandbox.fails("grade task class --overrides second.csv", "is not a file of student-02");
}

#[test]
fn an_exercise_marked_by_hand_is_sealed_and_fails_no_build() {
    let sandbox = homework();
    sandbox.write("mine/ex1.re", "(a+b)*ab").ok("seal task --out sealed.toml");
    insta::assert_snapshot!(sandbox.transcript(&["inspect task", "test sealed.toml mine"]));
    sandbox.write(
        "task/assignment.toml",
        "[[exercise]]\nid = 'ex1'\nregex = '(a+b)*ab'\nrequire = ['dfa']\nmax_states = 2",
    );
    assert!(sandbox.ok("inspect task").stderr.contains("needs 3 states"));
}

#[test]
fn a_file_in_a_download_is_linked_by_a_copy() {
    let sandbox = homework();
    sandbox.write(
        "class.zip",
        zip(&[("student-01/ex2 <1>.pdf", "%PDF one"), ("student-02/ex1.re", "a*")]),
    );
    sandbox.ok("grade task class.zip");
    let (name, content) = sandbox.files("reports/handed-in").pop_first().unwrap();
    assert_eq!(content, b"%PDF one");
    assert!(
        sandbox
            .read("reports/report.html")
            .contains(&format!("href=\"handed-in/{}\"", name.display()))
    );
}

#[test]
fn shifted_drawings_are_similar_unless_they_were_handed_out_or_laid_out() {
    let drawing = |points: &[(u32, u32)], shift: u32| {
        let state = |(id, (x, y)): (usize, &(u32, u32))| {
            format!(
                "<state id='{id}'><x>{}</x><y>{y}</y>{}</state>",
                x + shift,
                if id == 0 { "<initial/><final/>" } else { "" }
            )
        };
        format!(
            "<structure><type>fa</type>{}</structure>",
            points.iter().enumerate().map(state).collect::<String>()
        )
    };
    let (free, lattice) =
        ([(10, 20), (135, 47), (301, 260)], [(0, 0), (80, 0), (160, 0), (160, 80)]);
    let sandbox = Sandbox::with(&[("task/ex1.re", "ε"), ("task/ex2.re", "ε")]);
    for exercise in ["ex1", "ex2"] {
        sandbox.write(&format!("class/student-01/{exercise}.jff"), drawing(&free, 0));
        sandbox.write(&format!("past/student-09/{exercise}.jff"), drawing(&free, 33));
        sandbox.write(&format!("class/student-02/{exercise}.jff"), drawing(&lattice, 0));
        sandbox.write(&format!("class/student-03/{exercise}.jff"), drawing(&lattice, 5));
    }
    sandbox.ok("grade task class --earlier past");
    assert_eq!(
        sandbox.table("reports/similar.csv", "student other points exercises"),
        ["student-01|student-09 (earlier)|6|ex1; ex2"]
    );
    sandbox.write("task/start.jff", drawing(&free, 7).replace("<final/>", ""));
    sandbox.write("task/assignment.toml", "[[exercise]]\nid = 'ex1'\nregex = 'ε'\nstarter = 'start.jff'\n[[exercise]]\nid = 'ex2'\nregex = 'ε'");
    sandbox.ok("grade task class --earlier past");
    assert!(sandbox.table("reports/similar.csv", "student").is_empty());
}

#[test]
fn a_team_is_one_author_and_every_editor_s_positions_count() {
    let drawing = |author: usize, exercise: usize| {
        let state = |id: usize| {
            let seed = 7 * author + 3 * exercise + id;
            serde_json::json!({"id": id, "x": seed * seed * 37 % 701, "y": seed * seed * seed % 499, "isFinal": true})
        };
        let states: Vec<_> = (0..4).map(state).collect();
        serde_json::json!({"projectType": "FSA", "initialState": 0, "states": states, "transitions": []}).to_string()
    };
    let sandbox = Sandbox::with::<&str>(&[]);
    let mut metadata = String::new();
    for (team, author) in [(1, 1), (2, 1), (3, 2)] {
        metadata += &format!(
            "---\nsubmission_{team}:\n  :submitters:\n  - :name: s{team}a\n  - :name: s{team}b\n"
        );
        for exercise in 1..=2 {
            sandbox.write(
                &format!("class/submission_{team}/ex{exercise}.json"),
                drawing(author, exercise),
            );
            sandbox.write(&format!("spring/s9/ex{exercise}.json"), drawing(2, exercise));
        }
    }
    sandbox
        .write("class/submission_metadata.yml", metadata)
        .ok("grade task class --earlier spring");
    assert_eq!(
        sandbox.table("reports/similar.csv", "student other term"),
        [
            "s1a|s2a|",
            "s1a|s2b|",
            "s1b|s2a|",
            "s1b|s2b|",
            "s3a|s9 (earlier)|spring",
            "s3b|s9 (earlier)|spring"
        ]
    );
}
