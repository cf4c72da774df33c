use proptest::prelude::*;

use super::*;
use crate::base::budget::Budget;
use crate::testing::*;
use crate::theory::model::Model;
use crate::theory::requirement::Form;

#[test]
fn grammars_and_expressions_meet() {
    assert_eq!(outcome("b(aa)*(b+ε)", "S -> b A\nA -> a a A | b | ~"), "correct");
    assert_eq!(outcome("S -> S 1 0 | 0", "S -> 0 A\nA -> 1 0 A | ~"), "correct");
    assert_eq!(outcome("0(01)*", "S -> 0 A\nA -> 1 0 A | ~"), "wrong «001» reference");
}

#[test]
fn a_chain_that_passes_every_short_test_is_still_wrong() {
    let rows: String = (0..24).map(|state| format!("{state} 1 1 a {}\n", state + 1)).collect();
    assert_eq!(
        outcome("a*", format!("a\n25\n0\n{rows}24 1 0")),
        format!("wrong «{}» reference", "a".repeat(25))
    );
}

#[test]
fn symbols_are_compared_as_strings_over_both_alphabets() {
    assert_eq!(outcome("('9'+'10')x", "∅"), "wrong «10 x» reference");
    assert_eq!(outcome("a*", "(a+c)*"), "wrong «c» answer");
}

#[test]
fn long_chains_of_rules_need_no_deep_stack() {
    let chain =
        |body: &str| (0..50_000).map(|n| format!("N{n} -> {body}N{}\n", n + 1)).collect::<String>();
    assert_eq!(outcome("a*", chain("") + "N50000 -> a N0 | ~"), "correct");
    assert_eq!(outcome("S -> a S b | ~", chain("") + "N50000 -> a N0 b | b"), "wrong ε reference");
    assert_eq!(outcome("∅", chain("a ") + "N50000 -> ~").len(), "wrong «» answer".len() + 50_000);
}

#[test]
fn a_form_is_required_besides_the_language() {
    let mut judge = judge_of(model("a*"));
    judge.criteria.require = vec![Form::RightLinear];
    judge.criteria.max_states = Some(1);
    let verdicts = ["S -> a S | ~", "S -> S a | ~", "S -> A\nA -> a S | ~", "S -> S a | a"]
        .map(|answer| judge_text(&judge, answer));
    assert_eq!(
        verdicts.each_ref().map(|j| j.verdict),
        [Verdict::Correct, Verdict::WrongForm, Verdict::WrongForm, Verdict::Wrong]
    );
    assert!(verdicts[3].finding.to_string().contains("right-linear"));
}

#[test]
fn a_form_that_is_checked_only_to_a_length_is_not_proved() {
    let unambiguous = |grammar: &str| {
        let mut judge = judge_of(model(grammar));
        judge.criteria.require = vec![Form::Unambiguous];
        let judgement = judge_text(&judge, grammar);
        (judgement.verdict, judgement.checked_length.is_some())
    };
    assert_eq!(unambiguous("S -> a S b | ~"), (Verdict::Correct, false), "it is LR(1)");
    assert_eq!(unambiguous("S -> a S a | b S b | ~"), (Verdict::LikelyCorrect, true));
}

#[test]
fn a_spent_budget_is_undecided_and_flagged() {
    let mut judge = judge_of(model("a*"));
    judge.criteria.budget.steps = 10;
    let judgement = judge_text(&judge, "S -> a S | ~");
    assert_eq!(
        (judgement.verdict, needs_review(&judge, "S -> a S | ~")),
        (Verdict::Undecided, true)
    );
}

#[test]
fn a_counterexample_that_the_models_do_not_bear_out_is_not_reported() {
    let mut lying = compiled(model("aa*"));
    lying.model = model("a*");
    assert_eq!(judge_of(model("a*")).judge(&lying).verdict, Verdict::Undecided);
}

fn sealed(reference: &Model) -> Judge {
    let seal = Seal::new(
        &compiled(reference.clone()).language,
        reference.alphabet(),
        "salt".to_owned(),
        Budget::ANSWER,
    )
    .unwrap();
    Judge::new(Reference::Sealed(seal), Criteria::within(Budget::ANSWER))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_seal_gives_the_verdict_of_its_reference((reference, answer) in near_automata(5)) {
        let (reference, answer) = (Model::Automaton(reference), compiled(Model::Automaton(answer)));
        let (closed, open) = (sealed(&reference).judge(&answer), judge_of(reference).judge(&answer));
        prop_assert_eq!(closed.verdict, open.verdict);
        prop_assert!(closed.counterexample == open.counterexample || open.counterexample.unwrap().word.len() > 8);
    }
}

#[test]
fn a_seal_says_when_no_stored_word_shows_the_difference() {
    let judgement = judge_text(&sealed(&model("a*")), "(a+ε)".repeat(80));
    assert_eq!((judgement.verdict, judgement.counterexample), (Verdict::Wrong, None));
    assert!(judgement.finding.to_string().contains("none of the sealed words"));
}

#[test]
fn a_context_free_seal_is_at_best_likely_correct() {
    let judge = sealed(&model("S -> a S b | ~"));
    assert_eq!(judge_text(&judge, "S -> a S b | ~").verdict, Verdict::LikelyCorrect);
    assert_eq!(
        judge_text(&judge, "S -> a S b | S S | ~").counterexample.unwrap().word,
        word("abab")
    );
}

#[test]
fn the_variant_that_passes_is_named_and_changes_no_verdict() {
    let moves = "p -a-> p\np -b-> q";
    for (answer, variant) in [
        (format!("start: p\naccept:\n{moves}"), Some("just q accepting")),
        (format!("start: p\naccept:\n{moves}\nq -b-> q"), None),
        (format!("start: o\naccept: q\n{moves}"), Some("p as the start state")),
        (format!("start: o\naccept: q\no -a-> q\n{moves}"), None),
        ("start: p\naccept: q\np -a-> p\nq -b-> p".to_owned(), None),
        ("S -> a S | ε\nB -> b\nT -> S B\nU -> U".to_owned(), None),
        ("S -> a S | ε\nB -> b\nT -> S B".to_owned(), Some("`T` as the start symbol")),
        ("T -> a X\nX -> T | b".to_owned(), Some("`X` as the start symbol")),
        ("S -> a Z | b".to_owned(), None),
        (
            "S -> a S | a\n\nS -> a S\nS -> b".to_owned(),
            Some("nothing but the text on lines 3 to 4"),
        ),
        ("b*a\n// or else\n// a*b".to_owned(), Some("nothing but the text on line 3")),
        (
            "Mine is\n```\nS -> a S\n\nS -> b\n```".to_owned(),
            Some("nothing but the text on lines 3 to 5"),
        ),
        ("b*a // I meant a*b".to_owned(), None),
    ] {
        let mut judge = judge_of(model("a*b"));
        judge.criteria.reading = ReadingRule::Charitable;
        let Assessment { judgement, caveats, .. } = assess_text(&judge, &answer, Detail::Verdict);
        assert!(!judgement.verdict.passes() && !judgement.fails_by_notation, "{answer}");
        let named = caveats.iter().find_map(|caveat| match caveat {
            Caveat::Variant(_, name) => Some(name.to_string()),
            _ => None,
        });
        assert_eq!(
            named,
            variant.map(|name| format!("it would be correct with {name}")),
            "{answer}"
        );
    }
}

#[test]
fn foreign_letters_are_flagged_where_they_may_be_a_sign_or_a_word() {
    for (answer, is_flagged) in [
        ("a* o b", true),
        ("S -> a S | b lamda", true),
        ("0*1", true),
        ("a*c", false),
        ("a*b2", false),
    ] {
        let caveats = assess_text(&judge_of(model("a*b")), answer, Detail::Verdict).caveats;
        assert_eq!(matches!(caveats[..], [Caveat::Notation(_)]), is_flagged, "{answer}");
    }
}
