//! Snapshots of the commands that work on single files.

use crate::support::*;

fn models() -> Sandbox {
    Sandbox::with(&[
        ("ends.fa", "a b\n3\np\np 0 2 a q b p\nq 0 2 a q b r\nr 1 2 a q b p\n"),
        ("slip.fa", "a b\n3\np\np 0 2 a q b p\nq 0 2 a p b r\nr 1 2 a q b p\n"),
        ("guess.fa", "a b\n3\np\np 0 3 a p b p a q\nq 0 1 b r\nr 1 0\n"),
        ("ends.gra", "S -> a S | b S | a b\n"),
        ("sums.gra", "E := E + E | i | U\nU := U i\nV := i\n"),
        ("cycle.gra", "S -> A a | b\nA -> A c | S d | ~\n"),
        ("counts.jff", include_str!("../../assignments/jflap-sheet/q3.jff")),
        ("broken.fa", "a b\n2\n0\n0 0 1 a 7\n1 1 0\n"),
    ])
}

#[test]
fn check() {
    insta::assert_snapshot!(models().transcript(&[
        "check ends.fa ends.gra",
        "check ends.fa slip.fa --json",
        "check ends.fa slip.fa --explain",
        "check ends.fa slip.fa --explain --json",
        "check ends.fa slip.fa --explain --language es",
        "check ends.fa ends.gra --require strict-right-linear",
        "check ends.fa ends.gra --max-steps 10",
        "check ends.fa sums.gra --require cnf,no-left-recursion --language es",
        "check task/ex1.re ends.fa --max-steps 100",
        "check ends.fa broken.fa",
        "check broken.fa ends.fa --json",
        "check ends.fa ends.gra --require chomsky",
    ]));
}

#[test]
fn inspect_and_run() {
    insta::assert_snapshot!(models().transcript(&[
        "inspect ends.fa --json",
        "inspect sums.gra",
        "inspect broken.fa --json",
        "run ends.fa bab ε ac",
        "run guess.fa aba",
        "run sums.gra i+i ii i+",
        "run sums.gra i+i --rightmost",
        "run sums.gra i+i --tree",
    ]));
}

#[test]
fn convert_and_combine() {
    insta::assert_snapshot!(models().transcript(&[
        "convert ends.fa --to left-linear",
        "convert ends.fa --to regex --steps",
        "convert ends.gra --to minimal-dfa --steps",
        "convert ends.gra --to dfa --format fa-numeric",
        "convert ends.fa --format jff",
        "convert ends.fa --format dot",
        "convert sums.gra --to gnf",
        "convert sums.gra --to well-formed --steps",
        "convert cycle.gra --to no-left-recursion --steps",
        "convert cycle.gra --to cnf,start-not-on-right",
        "convert ends.fa --to dfa,cnf",
        "convert counts.jff --to grammar",
        "convert sums.gra --to dfa",
        "convert sums.gra --format svg",
        "convert ends.fa --to dfa --format gra-plain",
        "combine union ends.gra ends.gra",
        "combine difference ends.fa slip.fa --to regex",
        "combine intersection ends.fa slip.fa --steps",
        "combine star ends.fa slip.fa",
    ]));
}

#[test]
fn init_writes_an_assignment_that_grades() {
    let sandbox = models();
    sandbox.ok("init practical");
    sandbox.ok("grade practical practical/submissions");
    assert_eq!(sandbox.results("verdict"), ["correct", "correct", "wrong", "missing"]);
    sandbox.fails("init practical", "exists already");
}

#[test]
fn a_broken_assignment_stops_the_run_and_points_at_its_line() {
    let exercise = |rest: &str| format!("[[exercise]]\nid = \"ex1\"\n{rest}\n");
    let sandbox = Sandbox::with(&[
        ("typo.toml", exercise("regex = \"a*\"\npionts = 2")),
        ("guard.toml", exercise("regex = \"a*\"\naccept = [\"aa\", \"b\"]")),
        ("regex.toml", exercise("regex = \"(a\"")),
        ("range.toml", exercise("regex = \"a\"\nwrong_form_credit = 50")),
        ("place.toml", exercise("regex = \"a\"\nlanguage = \"es\"")),
        (
            "twins.toml",
            exercise("regex = \"a\"") + &exercise("regex = \"b\"").replace("ex1", "EX_01"),
        ),
    ]);
    let commands = ["typo", "guard", "regex", "range", "place", "twins"]
        .map(|name| format!("grade {name}.toml class"));
    insta::assert_snapshot!(sandbox.transcript(&commands.each_ref().map(String::as_str)));
}

#[test]
fn the_completions_and_the_man_page_know_every_flag() {
    let sandbox = Sandbox::with::<&str>(&[]);
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(sandbox.ok(&format!("completions {shell}")).stdout.contains("worksheet-column"));
    }
    let page = sandbox.ok("man").stdout;
    assert!(page.contains(".SH NERODE GRADE") && page.contains("worksheet\\-column"), "{page}");
}
