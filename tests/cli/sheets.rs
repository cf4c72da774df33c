//! Sheets from the command line: blank ones, Word documents, typed text and sealed starters.

use crate::support::*;

const ASSIGNMENT: &str = "title = 'Homework 2'
[[exercise]]
id = 'q1'
title = 'Endings'
statement = 'Simplify `(a+b)*(a+b)*ab`, where Σ = {a, b}.'
regex = '(a+b)*ab'
[[exercise]]
id = 'q2a'
regex = 'a*b'
require = ['grammar']
[[exercise]]
id = 'q2b'
statement = 'Prove that a*b* is regular.'
manual = true
";

const FILLED: &str = "# Homework 2\n\n1. $(a \\cup b)^* ab$\n\n2. a) S -> aS\n   S -> ε\n\n   b) By *induction*.\n   ![](proof.png)\n";

#[test]
fn sheet() {
    let sandbox = Sandbox::with(&[("assignment.toml", ASSIGNMENT), ("mine/hw.md", FILLED)]);
    insta::assert_snapshot!(sandbox.transcript(&[
        "sheet assignment.toml",
        "sheet assignment.toml --format latex",
        "sheet assignment.toml --format text",
        "inspect mine/hw.md",
        "test assignment.toml mine",
    ]));
}

#[test]
fn a_word_document_is_read_as_it_is_shown() {
    let item = |level: u8, runs: &str| {
        format!(
            "<w:p><w:pPr><w:numPr><w:ilvl w:val='{level}'/><w:numId w:val='7'/></w:numPr></w:pPr>{runs}</w:p>"
        )
    };
    let run =
        |style: &str, text: &str| format!("<w:r><w:rPr>{style}</w:rPr><w:t>{text}</w:t></w:r>");
    let power = "<m:sSup><m:e><m:d><m:e><m:r><m:t>𝑎+𝑏</m:t></m:r></m:e></m:d></m:e><m:sup><m:r><m:t>∗</m:t></m:r></m:sup></m:sSup>";
    let rule = [
        run("", "S "),
        "<w:r><w:sym w:font='Wingdings' w:char='F0E0'/></w:r>".to_owned(),
        run("", " aS | b"),
        run("<w:strike/>", " | a"),
        format!("<w:del>{}</w:del>", run("", " | bb")),
    ];
    let body = [
        item(0, &format!("<m:oMath>{power}</m:oMath>{}", run("", "ab"))),
        item(0, ""),
        item(1, &rule.concat()),
        item(1, &run("", "By induction.")),
    ];
    let document = format!(
        "<w:document xmlns:w='w' xmlns:m='m'><w:body>{}</w:body></w:document>",
        body.concat()
    );
    let numbering = "<w:numbering xmlns:w='w'><w:abstractNum w:abstractNumId='0'><w:lvl/><w:lvl/></w:abstractNum>\
                     <w:num w:numId='7'><w:abstractNumId w:val='0'/></w:num></w:numbering>";
    let word = zip(&[("word/document.xml", &*document), ("word/numbering.xml", numbering)]);
    let too_deep = zip(&[(
        "word/document.xml",
        format!("{}{document}{}", "<a>".repeat(5000), "</a>".repeat(5000)),
    )]);
    let sandbox = Sandbox::with(&[("assignment.toml", ASSIGNMENT)]);
    sandbox
        .write("class.zip", zip(&[("student-01/hw.docx", word), ("student-02/hw.docx", too_deep)]));
    sandbox.ok("grade assignment.toml class.zip --out out");
    let rows = sandbox.table("out/results.csv", "verdict review");
    assert_eq!(rows[..2], ["correct|", "correct|"]);
    assert_eq!(rows[3..5], ["missing|yes", "missing|yes"]);
    assert!(sandbox.read("out/results.json").contains("\"source\": \"2. By induction.\""));
}

#[test]
fn a_marker_sees_every_model_of_a_part_that_is_in_doubt() {
    let sheet = "# 1\n\n(a+b)*ab\n\nOr rather <this>:\n\n(a+b)*b\n";
    let sandbox =
        Sandbox::with(&[("assignment.toml", ASSIGNMENT), ("class/student-01/hw.md", sheet)]);
    sandbox.ok("grade assignment.toml class --out out");
    let page = sandbox.read("out/report.html");
    assert!(page.contains("The whole part of the sheet") && !page.contains("<this>"));
    assert!(page.contains("taken from line 7") && page.contains("line 3 would pass"));
}

#[test]
fn the_lists_of_typed_text_keep_their_numbers() {
    let page = "<ol><li>(a+b)<sup>*</sup>ab</li><li><ol><li>S -&gt; aS | b</li></ol></li></ol>";
    let download = zip(&[("student-01_101_assignsubmission_onlinetext/onlinetext.html", page)]);
    let sandbox = Sandbox::with(&[("assignment.toml", ASSIGNMENT)]);
    sandbox.write("class.zip", download).ok("grade assignment.toml class.zip --out out");
    assert_eq!(sandbox.table("out/results.csv", "verdict"), ["correct", "correct", "undecided"]);
}

#[test]
fn a_sealed_assignment_knows_what_its_starter_gave() {
    let starter = "## 1\n\nSimplify `a*a*b`.\n\n## 2\n\nGive a grammar.\n";
    let sandbox = Sandbox::with(&[
        (
            "task/assignment.toml",
            "[[exercise]]\nid = 'q1'\nregex = 'a*b'\nstarter = 'hw.md'\n[[exercise]]\nid = 'q2'\nregex = 'b'\n",
        ),
        ("task/hw.md", starter),
        ("mine/hw.md", &format!("{starter}\nS -> b\n")),
    ]);
    sandbox.ok("seal task --out sealed");
    for assignment in ["task", "sealed"] {
        let printed = sandbox.run(&format!("test {assignment} mine --format json")).stdout;
        let results: serde_json::Value = serde_json::from_str(&printed).unwrap();
        assert_eq!(
            [0, 1].map(|index| &results["results"][index]["verdict"]),
            ["missing", "correct"]
        );
    }
}
