use proptest::prelude::*;

use super::*;
use crate::judge::{FeedbackLevel, Verdict};
use crate::testing::*;
use crate::theory::automaton::{Automaton, Label, Move};
use crate::theory::model::Model;

fn explain(reference: Model, answer: Model) -> Option<(Arc<Feedback>, u32)> {
    explain_in(Detail::Full, reference, answer)
}

fn explain_in(detail: Detail, reference: Model, answer: Model) -> Option<(Arc<Feedback>, u32)> {
    let judge = judge_of(reference);
    let assessment = assess_model(&judge, answer, detail);
    let feedback = assessment.feedback?;
    let percent = credit::of(&judge, &assessment.answer.unwrap(), &feedback).percent;
    Some((feedback, percent))
}

fn about(reference: &str, answer: &str) -> (Arc<Feedback>, u32) {
    explain(model(reference), model(answer)).unwrap()
}

/// Every automaton that is one edit away.
fn neighbours(automaton: &Automaton) -> Vec<Automaton> {
    let (mut automaton, mut all) = (automaton.clone(), Vec::new());
    let mut seen = std::collections::HashSet::new();
    automaton.moves.retain(|&step| seen.insert(step));
    let mut edit = |change: &dyn Fn(&mut Automaton)| {
        all.push(automaton.clone());
        change(all.last_mut().unwrap());
    };
    let labels: Vec<Label> =
        automaton.alphabet.symbols().map(Label::Symbol).chain([Label::Empty]).collect();
    for state in automaton.states.ids() {
        edit(&|a| a.states.accepting[state] ^= true);
        edit(&|a| a.starts = vec![state]);
        for (to, &label) in
            automaton.states.ids().flat_map(|to| labels.iter().map(move |label| (to, label)))
        {
            edit(&|a| a.moves.push(Move { from: state, label, to }));
        }
    }
    for index in 0..automaton.moves.len() {
        edit(&|a| a.moves.retain(|&step| step != automaton.moves[index]));
        automaton.states.ids().for_each(|to| edit(&|a| a.moves[index].to = to));
        labels.iter().for_each(|&label| edit(&|a| a.moves[index].label = label));
    }
    all
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn one_edit_is_found_just_where_enumeration_finds_one((reference, answer) in prop_oneof![near_automata(4), (automata(3), automata(3))]) {
        let judge = judge_of(Model::Automaton(reference.clone()));
        let is_correct = |edited: Automaton| judge.judge(&compiled(Model::Automaton(edited))).verdict == Verdict::Correct;
        if let Some((feedback, _)) = explain(Model::Automaton(reference), Model::Automaton(answer.clone())) {
            let is_found = feedback.repair.as_ref().is_some_and(|repair| repair.edits.len() == 1);
            prop_assert_eq!(is_found, neighbours(&answer).into_iter().any(is_correct));
        }
    }
}

#[test]
fn a_repair_is_told_in_the_student_s_names() {
    for (reference, answer, repair) in [
        ("(ab)*", "2\np\np 1 1 a q\nq 0 1 b q", "the move from q on b should go to p, not to q"),
        ("(ab)*", "2\np\np 0 1 a q\nq 0 1 b p", "p should be an accepting state"),
        ("(ab)*", "2\nq\np 1 1 a q\nq 0 1 b p", "the start state should be p"),
        (
            "(ab)*",
            "2\np\np 0 1 a q\nq 0 0",
            "p should be an accepting state; and there should be a move from q on b to p",
        ),
        ("(ab)*", "S -> a A | ~\nA -> a S", "the rule `A -> a S` should be `A -> b S`"),
        ("(ab)*", "S -> a b S | ~ | b", "the rule `S -> b` should be removed"),
        ("S -> a S b | ~", "S -> a S b", "the rule `S -> ε` should be added"),
        ("S -> a S b S | ~", "S -> a b | ~", "the rule `S -> a b` should be `S -> S a S b`"),
        (
            "(a+b)*abb",
            "4\n0\n0 0 2 a 1 b 0\n1 0 2 a 1 b 2\n2 0 2 a 1 b 3\n3 1 1 a 1",
            "there should be a move from 3 on b to 0",
        ),
        (
            "(ab)",
            "3\np\np 0 1 a q\nq 0 2 b r ~ r\nr 1 0",
            "the move from q on ε to r should be removed",
        ),
        (
            "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | i",
            "E -> T X\nX -> + T X | ~\nT -> F Y\nY -> * F Y\nF -> ( E ) | i",
            "the rule `Y -> ε` should be added",
        ),
        (
            "S -> a S b | c",
            "S -> a S a | d",
            "the rule `S -> d` should be `S -> c`; and the rule `S -> a S a` should be `S -> a S b`",
        ),
    ] {
        assert_eq!(
            about(reference, answer).0.repair.clone().unwrap().describe().to_string(),
            repair
        );
    }
}

#[test]
fn the_classic_slips_are_recognised() {
    let foreign = |is_all| Some(Slip::ForeignSymbol { symbol: "c".to_owned(), is_all });
    for (reference, answer, slip) in [
        ("a*", "aa*", Some(Slip::OnlyEmptyWord)),
        ("S -> a S b | a b", "S -> a S b | ~", Some(Slip::OnlyEmptyWord)),
        ("a(a+b)*", "ε+b(a+b)*", Some(Slip::Complement)),
        ("a(a+b)*", "(a+b)*a", Some(Slip::Reverse)),
        ("a*b", "(a+c)*b", foreign(true)),
        ("a*b", "c*b", foreign(false)),
        ("a*b", "ab*", None),
    ] {
        assert_eq!(about(reference, answer).0.contrast.slip, slip, "{answer}");
    }
}

#[test]
fn the_shortest_missing_and_extra_words_are_listed() {
    let Explanation { missing, extra, .. } = about("a*b", "ab*").0.explanation();
    assert_eq!(
        (&missing[..2], &extra[..2]),
        (&["b", "aab"].map(word)[..], &["a", "abb"].map(word)[..])
    );
}

#[test]
fn an_answer_that_shows_nothing_earns_nothing() {
    for reference in ["(a+b)*abb", "(a+b)(a+b)*", "a*+b∅", "((a+b)(a+b))*"] {
        for answer in [
            "a b\n1\n0\n0 0 2 a 0 b 0",
            "a b\n1\n0\n0 1 2 a 0 b 0",
            "(a+b)*",
            "∅",
            "a b\n2\n0\n0 0 2 a 0 b 0\n1 1 0",
            "S -> aS | bS",
        ] {
            assert_eq!(about(reference, answer).1, 0, "{answer} against {reference}");
        }
    }
    assert_eq!(about("S -> a S b | ~", "S -> ~").1, 0);
    for answer in ["(a)", "S -> a", "a\n2\n0\n0 0 1 a 1\n1 1 0"] {
        assert_eq!(about("(abab)", answer).1, 0, "{answer}");
    }
}

#[test]
fn one_slip_earns_at_least_half_and_nothing_wrong_earns_all() {
    for answer in
        ["2\np\np 0 1 a q\nq 0 1 b p", "ab(ab)*", "(ba)*", &format!("(ab)*+{}", "b".repeat(40))]
    {
        assert!((50..=90).contains(&about("(ab)*", answer).1), "{answer}");
    }
    assert_eq!(about("S -> a S b | ~", "S -> a S b").1, 75);
}

#[test]
fn a_wrong_language_earns_less_than_a_right_one_would() {
    let within = |wrong_form, likely_correct| {
        credit::Credit { percent: 75, reason: Text::default() }
            .within(wrong_form, likely_correct)
            .percent
    };
    let shares = [(None, Some(1.0)), (None, Some(0.5)), (Some(0.5), None), (Some(0.0), None)];
    assert_eq!(shares.map(|(form, likely)| within(form, likely)), [75, 45, 37, 0]);
}

#[test]
fn expressions_and_pushdown_automata_are_repaired() {
    let pda = "stack: Z\nstart: p\naccept: r\np -a, ε / A-> p\np -b, A / ε-> q\nq -b, A / A-> q\nq -ε, Z / Z-> r";
    for (reference, answer, repair) in [
        ("(a+b)*abb", "(a+b)abb", "`a+b` should be `(a+b)*`"),
        ("(ab)*c", "ab*c", "`ab*` should be `(ab)*`"),
        ("c(a+b)d", "ca+bd", "`ca+bd` should be `c(a+b)d`"),
        ("0*10*", "0*11*", "`0*11*` should be `0*10*`"),
        ("a*+bb", "a*", "`a*` should be `a*+bb`"),
        ("S -> a S b | a b", pda, "the move `b, A; A` from q to q should be `b, A; ε`"),
    ] {
        assert_eq!(
            about(reference, answer).0.repair.clone().unwrap().describe().to_string(),
            repair
        );
    }
}

#[test]
fn a_repair_that_splits_a_state_changes_no_mark() {
    let (reference, answer) = ("(aaa)*b", "3\np\np 0 2 a q b r\nq 0 1 a p\nr 1 0");
    let (feedback, percent) = about(reference, answer);
    let repair = feedback.repair.clone().unwrap();
    assert!(
        repair.describe().to_string().contains("a copy") && !repair.earns_credit,
        "{}",
        repair.describe()
    );

    let (plain, plain_percent) =
        explain_in(Detail::Credit, model(reference), model(answer)).unwrap();
    assert!(plain.repair.is_none());
    assert_eq!(plain_percent, percent);
}

#[test]
fn a_student_is_not_told_a_repair_that_writes_most_of_the_answer() {
    let is_told = |reference: &str, answer: &str| {
        let assessment = assess_text(&judge_of(model(reference)), answer, Detail::Full);
        let has_repair =
            |told: Vec<Text>| told.iter().any(|text| text.to_string().starts_with("to get"));
        assert!(
            has_repair(assessment.feedback.as_ref().unwrap().in_full()),
            "the instructor sees each"
        );
        has_repair(assessment.for_student(FeedbackLevel::Hint).paragraphs.concat())
    };
    assert!(is_told("(ab)*", "2\np\np 0 1 a q\nq 0 1 b p"));
    assert!(!is_told("a*b", "2\np\np 0 1 a p\nq 0 0"));
    assert!(!is_told("S -> a S b | c", "S -> c"));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_dfa_with_three_moves_redirected_is_repaired(
        targets in proptest::collection::vec(0..5usize, 10),
        accepting in proptest::collection::vec(any::<bool>(), 5),
        changes in proptest::collection::vec((0..10usize, 0..5usize), 3),
    ) {
        let dfa = |targets: &[usize]| {
            let row = |q: usize| format!("{q} {} 2 a {} b {}\n", u8::from(accepting[q]), targets[2 * q], targets[2 * q + 1]);
            model(&format!("a b\n5\n0\n{}", (0..5).map(row).collect::<String>()))
        };
        let mut changed = targets.clone();
        changes.iter().for_each(|&(cell, to)| changed[cell] = to);
        if let Some((feedback, _)) = explain(dfa(&targets), dfa(&changed)) {
            prop_assert!(feedback.repair.as_ref().is_some_and(|repair| repair.edits.len() <= 3));
        }
    }
}
