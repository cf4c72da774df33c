use proptest::prelude::*;

use super::*;
use crate::judge::Verdict;
use crate::testing::*;
use crate::theory::convert::Converter;
use crate::theory::grammar::Grammar;
use crate::theory::language::digest;
use crate::theory::model::Model;
use crate::theory::requirement::Form;

/// A grammar with one that is unrelated, one rule short, or the same in another form.
fn pairs() -> impl Strategy<Value = (Grammar, Model)> {
    let forms = prop::sample::select(vec![
        Form::Grammar,
        Form::Cnf,
        Form::WellFormed,
        Form::LeftFactored,
        Form::NoLeftRecursion,
        Form::Pda,
    ]);
    let related = (grammars(2), any::<Option<prop::sample::Index>>(), forms).prop_map(
        |(grammar, dropped, form)| {
            let mut other = grammar.clone();
            dropped.map(|index| other.rules.remove(index.index(grammar.rules.len())));
            (grammar, Converter::new(Budget::ANSWER).convert(&Model::Grammar(other), form).unwrap())
        },
    );
    prop_oneof![4 => related, 1 => (grammars(2), grammars(2).prop_map(Model::Grammar)), 1 => (grammars(2), automata(3).prop_map(Model::Automaton))]
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_verdict_contradicts_enumeration((reference, answer) in pairs()) {
        let reference = Model::Grammar(reference);
        let [ours, theirs] = [&reference, &answer].map(|model| Language::of(model, Budget::ANSWER).unwrap());
        let found = match compare(&ours, &theirs, CheckLengths::new(Some(8), None), Budget::ANSWER) {
            Comparison::Differs(found) | Comparison::DiffersBeyond(found, _) => Some(found),
            _ => None,
        };
        if let Some(found) = &found {
            prop_assert_ne!(reference.accepts(&found.word, Budget::ANSWER), answer.accepts(&found.word, Budget::ANSWER));
        }
        prop_assert_eq!(found.filter(|found| found.word.len() <= 6), naive_difference(&reference, &answer, 6));
    }
}

const BRACKETS: &str = "S -> ( S ) S | ~";

#[test]
fn bracket_grammars_are_proved_equal() {
    let judgement = judge_text(&judge_of(model(BRACKETS)), "S -> S S | ( S ) | ~");
    assert_eq!((judgement.verdict, judgement.checked_length), (Verdict::Correct, None));
}

#[test]
fn one_extra_word_is_found_within_the_search_and_beyond_it() {
    for length in [18, 90] {
        let extra = ")(".repeat(length / 2);
        assert_eq!(
            outcome(BRACKETS, format!("T -> U | {extra}\nU -> U U | ( U ) | ~")),
            format!("wrong «{extra}» answer")
        );
    }
}

#[test]
fn a_regular_language_in_a_loose_form_is_decided_exactly() {
    assert_eq!(outcome("(ε+a+b+ba)(ab+abb)*", "S -> S a b T | T a | ~ | b\nT -> ~ | b"), "correct");
    assert_eq!(outcome("a*cb*+a*d", "S -> a S | B | d\nB -> B b | c"), "correct");
    assert_eq!(outcome("a(aa)*", "S -> a S a | a"), "correct");
    assert_eq!(outcome("(a+b)(a+b)*", "S -> S S | a | b"), "correct");
}

#[test]
fn a_word_outside_a_regular_reference_is_found_at_any_length() {
    let reference = format!("{}b*", "a?".repeat(60));
    let expected = format!("wrong «{}{}» answer", "a".repeat(61), "b".repeat(61));
    let short = format!("{}B", "A".repeat(60));
    assert_eq!(
        outcome(&reference, format!("S -> T | {short}\nT -> a T b | ~\nA -> a | ~\nB -> b B | ~")),
        expected
    );
}

#[test]
fn a_conversion_to_chomsky_normal_form_is_proved() {
    assert_eq!(
        outcome("S -> a S b | ~", "T -> A X | A B | ~\nU -> A X | A B\nX -> U B\nA -> a\nB -> b"),
        "correct"
    );
}

#[test]
fn the_textbook_s_conversions_of_arithmetic_are_proved() {
    for source in
        ["E -> E + T | T\nT -> T * F | F\nF -> ( E ) | i", "E -> E + E | E * E | ( E ) | i"]
    {
        let judge = judge_of(model(source));
        for form in [Form::NoLeftRecursion, Form::LeftFactored, Form::Gnf] {
            let converted = Converter::new(Budget::ANSWER).convert(&model(source), form).unwrap();
            assert_eq!(
                judge.judge(&compiled(converted)).verdict,
                Verdict::Correct,
                "{form} of {source}"
            );
        }
    }
}

#[test]
fn degenerate_grammars_get_a_verdict() {
    assert_eq!(outcome("∅", "S -> a S b | A\nA -> S"), "correct");
    assert_eq!(outcome("ε", "S -> S S | A A\nA -> ~ | S"), "correct");
    let nullable = format!("S -> a S b | {}\nA -> c | ~", "A".repeat(40));
    assert_eq!(outcome(&nullable, &nullable), "correct");
    assert_eq!(outcome("S -> a S b | ~", &nullable), "wrong «c» answer");
}

#[test]
fn an_astronomical_shortest_word_is_never_taken_for_agreement() {
    let tower = |base: &str| {
        (0..70).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect::<String>() + base
    };
    assert_eq!(outcome(&tower("N70 -> a N70 b | c"), tower("N70 -> a N70 b | d")), "undecided");
    assert_eq!(outcome("∅", tower("N70 -> a N70 b | c")), "undecided");
    assert_eq!(outcome("S -> a S b | c", tower("N70 -> a N70 b | c")), "wrong «c» reference");
}

#[test]
fn a_search_that_ends_below_the_least_length_is_undecided() {
    let mut judge = judge_of(model("S -> a S a | b S b | ~"));
    judge.criteria.lengths = CheckLengths::new(Some(60), Some(60));
    judge.criteria.budget.steps = 200_000;
    let longer = format!("S -> a S a | b S b | ~ | {} S", "a".repeat(59));
    assert_ne!(judge_text(&judge, longer).verdict, Verdict::LikelyCorrect);
    judge.criteria.budget.steps = 3_000;
    assert_eq!(
        judge_text(&judge, "S -> a S a | b S b | a a S a a | ~").verdict,
        Verdict::Undecided
    );
}

/// Sealed assignments store this hash, so it must never change.
#[test]
fn the_digest_of_a_language_is_fixed() {
    let hash = |text| digest(compiled(model(text)).language.minimal().unwrap(), "salt");
    assert_eq!(hash("b(aa)*(b+ε)"), hash("S -> b A\nA -> a a A | b | ~\nU -> c"));
    assert_eq!(
        hash("b(aa)*(b+ε)"),
        "41217339aed4b980790509136a786e7221fa27b1064af5a2ee1f4e97caeebb14"
    );
}
