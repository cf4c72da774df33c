use proptest::prelude::*;

use super::*;
use crate::testing::*;
use crate::theory::automaton::{Automaton, determinize, product};

fn pairs() -> impl Strategy<Value = (Automaton, Automaton)> {
    // An automaton and its DFA agree without being bisimilar.
    let with_dfa = near_automata(8).prop_map(|(ours, theirs)| {
        (
            ours,
            determinize(&Nfa::of(&theirs, &mut meter()).unwrap(), &mut meter())
                .unwrap()
                .to_automaton(),
        )
    });
    prop_oneof![near_automata(14), with_dfa, (automata(5), automata(5))]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_search_agrees_with_the_product((ours, theirs) in pairs()) {
        let nfas = [&ours, &theirs].map(|automaton| Nfa::of(automaton, &mut meter()).unwrap());
        let dfas = nfas.each_ref().map(|nfa| determinize(nfa, &mut meter()).unwrap());
        let expected = product::first_difference(&dfas[0], &dfas[1], &mut meter()).unwrap();
        let [reference, answer] = nfas.each_ref().map(Regular::Nfa);
        prop_assert_eq!(difference(reference, answer, Budget::ANSWER), Ok(expected.clone().into()));

        let joint = || Joint::new(reference, answer, &mut meter()).unwrap();
        for joint in [joint(), bisimulation::reduce(joint(), &mut meter())] {
            let longest = expected.as_ref().map_or(8, |found| found.word.len());
            prop_assert_eq!(&by_length::search(&joint, longest, &mut meter()).unwrap(), &expected);
            let found = hkc::search(&joint, &mut meter()).unwrap();
            prop_assert_eq!(found.is_some(), expected.is_some());
            prop_assert!(found.is_none_or(|found| dfas[0].accepts(&found.word) != dfas[1].accepts(&found.word)));
        }
    }
}

fn from_end(place: usize, any: &str) -> String {
    format!("(a+b)*a{}", any.repeat(place - 1))
}

#[test]
fn a_correct_nfa_with_a_huge_dfa_is_correct() {
    assert_eq!(
        outcome(&from_end(40, "(a+b)"), from_end(40, "(ba?∅+a+b)").replace("(a+b)*", "(a*b*)*")),
        "correct"
    );
}

#[test]
fn an_nfa_with_a_huge_dfa_is_wrong_on_its_first_word_however_late() {
    assert_eq!(outcome(&from_end(3, "(a+b)"), from_end(40, "(a+b)")), "wrong «aaa» reference");
    let (reference, extra) = (from_end(40, "(a+b)"), "ab".repeat(5) + &"b".repeat(41));
    assert_eq!(
        outcome(&reference, format!("{reference}+{extra}")),
        format!("wrong «{extra}» answer")
    );
}
