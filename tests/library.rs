//! The public items, as another crate uses them.

#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

use nerode::{Form, Locale, Model, Options, Question, ReadingRule, Verdict, compare};

fn model(text: &str) -> Model {
    Model::parse(text.as_bytes(), "model.txt").unwrap()
}

#[test]
fn a_question_reads_each_answer_under_its_options() {
    let mut options = Options::default();
    options.require = vec![Form::Regex];
    options.language = Locale::Es;
    let question = Question::new(&model("(a+b)*ab"), &options).unwrap();
    let answers = ["Σ*ab", "S -> a S | b S | a b", "(a U b)*ab", "S -> -> a"];
    let found = answers.map(|answer| question.assess(answer.as_bytes(), "answer.txt"));
    assert_eq!(
        found.each_ref().map(|found| (found.verdict, found.needs_review)),
        [
            (Verdict::Correct, false),
            (Verdict::WrongForm, false),
            (Verdict::Wrong, true),
            (Verdict::Invalid, true)
        ]
    );
    assert!(found[0].message.starts_with("se ha demostrado") && found[2].explanation.is_none());

    options.reading = ReadingRule::Charitable;
    let charitable = Question::new(&model("(a+b)*ab"), &options).unwrap();
    assert_eq!(charitable.assess(b"(a U b)*ab", "answer.re").verdict, Verdict::Correct);
}

#[test]
fn an_explanation_does_not_depend_on_how_the_reference_was_read() {
    let mut options = Options::default();
    options.explain = true;
    let answer = b"start: p\naccept: p\np -a-> q -a-> p";
    let references = [model("(aaa)*"), Model::parse_with(b"(aaa)*", "model.re", &options).unwrap()];
    let [plain, prepared] = references
        .map(|reference| Question::new(&reference, &options).unwrap().assess(answer, "a.fa"));
    assert_eq!(plain.advice, prepared.advice);
    assert!(plain.repair.unwrap().edits > 1 && plain.explanation.unwrap().diagnosis().is_some());
}

#[test]
fn a_model_is_run_converted_and_written() {
    let grammar = model("S -> a S b | ε");
    assert_eq!(
        ["", "aabb", "a b b", "c"].map(|word| grammar.accepts(word).unwrap()),
        [true, true, false, false]
    );
    let written = grammar.convert(Form::Pda).unwrap().write("jff").unwrap();
    assert_eq!(compare(&grammar, &model(&written)).verdict, Verdict::Correct);
    assert_eq!(grammar.convert(Form::Dfa).unwrap_err().code(), "impossible");
    assert_eq!(grammar.write("jpg").unwrap_err().code(), "usage");
}

#[test]
fn options_that_make_no_sense_are_refused() {
    let mut options = Options::default();
    options.check_length = Some(Options::LONGEST_CHECK_LENGTH + 1);
    assert!(Question::new(&model("a*"), &options).is_err());
}

#[cfg(feature = "course")]
#[test]
fn an_assignment_is_loaded_once_for_its_class_and_for_single_answers() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let assignment = nerode::Assignment::load(root.join("assignments/dfa-to-grammar")).unwrap();
    let results = assignment.grade(root.join("submissions-sample")).unwrap();
    assert!(assignment.exercises().eq(results.rows()[..7].iter().map(nerode::Row::exercise)));

    let row = results.rows().iter().find(|row| row.student() == "student-05").unwrap();
    let answer = std::fs::read(root.join("submissions-sample/student-05/ex1/answer.gra")).unwrap();
    let found = assignment.question("ex1").unwrap().assess(&answer, "answer.gra");
    assert_eq!(
        (found.verdict, found.counterexample.as_ref()),
        (row.verdict(), row.counterexample())
    );

    let stored = serde_json::to_string(&results).unwrap();
    let read_back: nerode::Results = serde_json::from_str(&stored).unwrap();
    assert_eq!(serde_json::to_string(&read_back).unwrap(), stored);
}
