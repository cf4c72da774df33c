//! What may earn marks: near readings, budgets, the order of scores, and what was handed out.

use super::*;
use crate::judge::{ReadingRule, Verdict};
use crate::syntax::Format;
use crate::syntax::write::written;
use crate::testing::*;
use crate::theory::convert::Converter;
use crate::theory::grammar::Rule;
use crate::theory::grammar::transform::isolate_start;
use crate::theory::model::Model;
use crate::theory::requirement::Form;

pub(super) fn text(model: &Model, format: &str) -> String {
    let format = Format::written().find(|known| known.name == format).unwrap();
    written(model.clone(), None, format, &[], Budget::ANSWER).unwrap().text
}

/// The score of each answer to one exercise.
fn scores(settings: &str, own_files: &[(&str, &str)], answers: &[&str]) -> Vec<(Verdict, f64)> {
    let class = answers
        .iter()
        .zip(1..)
        .map(|(answer, number)| (format!("student-0{number}/ex1.txt"), (*answer).to_owned()));
    let course = Course::new("", &class.collect());
    course.write(
        "task/assignment.toml",
        &format!("[[exercise]]\nid = \"ex1\"\nreference = \"reference\"\n{settings}"),
    );
    own_files.iter().for_each(|(name, content)| course.write(&format!("task/{name}"), content));
    course.grade().rows.iter().map(|row| (row.verdict(), row.score().unwrap_or(0.0))).collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn charity_never_cuts_off_a_written_rule(grammar in grammars(2)) {
        prop_assume!(!grammar.nullable()[grammar.start] && grammar.rule_using_start().is_some() && grammar.productive()[grammar.start]);
        let mut wider = isolate_start(&grammar);
        wider.rules.push(Rule::new(wider.start, []));
        let mut judge = judge_of(Model::Grammar(grammar));
        judge.criteria.reading = ReadingRule::Charitable;
        prop_assert_eq!(judge_text(&judge, text(&Model::Grammar(wider), "gra-plain")).verdict, Verdict::Wrong);
    }

    #[test]
    fn less_budget_never_gives_more_marks(reference in grammars(2), dropped: prop::sample::Index, steps in 1..200_000u64) {
        let mut answer = reference.clone();
        answer.rules.remove(dropped.index(answer.rules.len()));
        let [reference, answer] = [reference, answer].map(|grammar| text(&Model::Grammar(grammar), "gra-plain"));
        let score = |settings: &str| scores(settings, &[("reference", &reference)], &[&answer])[0].1;
        // The reference must fit the budget too.
        let starved = format!("partial_credit = true\nmax_steps = {}", 20_000 + steps);
        prop_assert!(score(&starved) <= score("partial_credit = true"));
    }

    #[test]
    fn the_right_language_earns_no_less_than_a_wrong_one_for_an_equal_repair(automaton in automata(3), changed: prop::sample::Index) {
        let mut converter = Converter::new(Budget::ANSWER);
        let reference = converter.convert_to_all(&Model::Automaton(automaton), &[Form::MinimalDfa, Form::CompleteDfa]);
        let Ok(Model::Automaton(complete)) = reference else { return Ok(()) };
        let (mut doubled, mut switched) = (complete.clone(), complete.clone());
        doubled.add_move(complete.starts[0], &[], complete.starts[0]);
        switched.states.accepting[changed.index(complete.states.len())] ^= true;
        let [reference, doubled, switched] = [complete, doubled, switched].map(|drawn| text(&Model::Automaton(drawn), "fa-alphabet"));
        let settings = "partial_credit = true\nrequire = [\"complete-dfa\"]";
        let found = scores(settings, &[("reference", &reference)], &[&doubled, &switched]);
        prop_assert!(found[0].0 == Verdict::WrongForm && found[0].1 >= found[1].1 && found[0].1 < 1.0, "{:?}", found);
        let explicit = scores(&format!("{settings}\nwrong_form_credit = 0.1"), &[("reference", &reference)], &[&doubled]);
        prop_assert_eq!(explicit[0].1, 0.1);
    }

    #[test]
    fn what_was_handed_out_earns_nothing_however_it_is_saved(automaton in automata(3), format in "jff|fa-numeric|fa-sections") {
        let given = text(&Model::Automaton(automaton), "fa-alphabet");
        let saved = text(&model(&given), &format);
        let generous = "partial_credit = true\nwrong_form_credit = 0.5";
        let as_starter = scores(&format!("{generous}\nstarter = \"starter\""), &[("reference", "a*b"), ("starter", &given)], &[&saved]);
        prop_assert_eq!(as_starter[0], (Verdict::Missing, 0.0));
        let as_question = scores(&format!("{generous}\nrequire = [\"regex\"]"), &[("reference", &given)], &[&saved]);
        prop_assert_eq!(as_question[0], (Verdict::WrongForm, 0.0));
    }
}

#[test]
fn another_textbook_s_convention_is_a_near_reading() {
    let counter = |first: &str, bottom: &str| {
        let (begin, end) = (format!("a;{bottom};{first}"), format!(";{bottom};{bottom}"));
        jflap(
            3,
            &[2],
            &[(0, &begin, 0), (0, "a;A;AA", 0), (0, "b;A;", 1), (1, "b;A;", 1), (1, &end, 2)],
        )
    };
    let judge = judge_of(model("S -> a S b | a b"));
    for answer in [counter("AX", "X"), counter("ZA", "Z"), counter("XA", "X")] {
        let judgement = judge_text(&judge, &answer);
        assert!(judgement.verdict == Verdict::Wrong && judgement.fails_by_notation, "{answer}");
    }
}

#[test]
fn a_starter_that_is_mended_in_its_header_is_the_student_s_own() {
    let moves =
        "start: p\naccept: p\np -a, Z / A-> r\nr -a, A / A A-> r\nr -b, A / ε-> q\nq -b, A / ε-> q";
    let [given, mended] =
        ["final-state", "empty-stack"].map(|how| format!("stack: Z\nacceptance: {how}\n{moves}"));
    let own_files = [("reference", "S -> a S b | a b"), ("starter", &given)];
    let found = scores("starter = 'starter'", &own_files, &[&given, &mended]);
    assert_eq!(found, [(Verdict::Missing, 0.0), (Verdict::Correct, 1.0)]);
}

#[test]
fn a_regular_answer_is_never_only_likely() {
    let doubling: String = (0..18).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect();
    assert_eq!(outcome("(a+b)*", doubling + "N18 -> a | b | ~"), "undecided");
}
