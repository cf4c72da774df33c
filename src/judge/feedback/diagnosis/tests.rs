use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::judge::Detail;
use crate::testing::*;
use crate::theory::automaton::{Automaton, Dfa};
use crate::theory::language::Language;

fn diagnose(reference: &Model, answer: &Model) -> Option<Diagnosis> {
    let feedback =
        assess_model(&judge_of(reference.clone()), answer.clone(), Detail::Full).feedback?;
    feedback.explanation().diagnosis
}

fn has(model: &Model, parts: [&Word; 2]) -> bool {
    let word = parts.into_iter().flat_map(Word::symbols).collect();
    model.accepts(&word, Budget::ANSWER).unwrap()
}

/// The states in which the word can end, found by making each in turn the only accepting one.
fn ends(automaton: &Automaton, word: &Word) -> BTreeSet<String> {
    let ends_in = |&state: &_| {
        let mut only = automaton.clone();
        only.states.accepting = automaton.states.ids().map(|other| other == state).collect();
        Model::Automaton(only).accepts(word, Budget::ANSWER).unwrap()
    };
    automaton
        .states
        .ids()
        .filter(ends_in)
        .map(|state| automaton.states.name(state).into_owned())
        .collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_diagnosis_of_an_automaton_is_true((reference, drawn) in prop_oneof![near_automata(4), (automata(3), automata(4))]) {
        let (reference, answer) = (Model::Automaton(reference), Model::Automaton(drawn.clone()));
        let Some(Diagnosis { kind, states, words, suffix, .. }) = diagnose(&reference, &answer) else {
            let verdict = judge_of(reference).judge(&compiled(answer)).verdict;
            prop_assert!(verdict.passes());
            return Ok(());
        };
        let states = BTreeSet::from_iter(states);
        let is_right = |index: usize| has(&reference, [&words[index], &suffix]);
        match kind {
            Kind::SameState => {
                prop_assert_eq!([ends(&drawn, &words[0]), ends(&drawn, &words[1])], [states.clone(), states]);
                prop_assert_ne!(is_right(0), is_right(1));
            }
            Kind::NoWayOn => {
                let language = Language::of(&answer, Budget::ANSWER).unwrap();
                let dfa = language.minimal_dfa(Budget::ANSWER).unwrap().unwrap();
                let symbols = words[0].symbols().iter().map(|name| dfa.alphabet().find(name));
                prop_assert_eq!(symbols.fold(dfa.start(), |state, on| dfa.next(state, on)), Dfa::DEAD);
                prop_assert!(is_right(0));
            }
            Kind::Acceptance => {
                prop_assert!(states.is_subset(&ends(&drawn, &words[0])));
                prop_assert_ne!(is_right(0), has(&answer, [&words[0], &suffix]));
            }
            Kind::TooMuch | Kind::TooLittle => prop_assert!(false, "{kind:?} for a small automaton"),
        }
    }

    #[test]
    fn each_diagnosis_of_a_grammar_is_true(reference in automata(3), written in grammars(2)) {
        let (reference, answer) = (Model::Automaton(reference), Model::Grammar(written.clone()));
        if let Some(Diagnosis { kind, words, suffix, part, .. }) = diagnose(&reference, &answer) {
            let is_extra = kind == Kind::TooMuch;
            prop_assert_eq!(has(&answer, [&words[0], &suffix]), is_extra);
            prop_assert_eq!(has(&reference, [&words[0], &suffix]), !is_extra);
            prop_assert_eq!(written.rules.iter().any(|rule| Some(written.show_rule(rule)) == part), is_extra);
        }
    }
}

#[test]
fn the_part_that_lets_a_word_in_is_named() {
    for (reference, answer, part) in [
        ("S -> a S b | ~", "S -> a S b | ~ | b A\nA -> a", "A -> a"),
        ("S -> a S b | a b", "S -> a S b | a b | a S", "S -> a S"),
        ("ab*", "a*b*", "a*"),
        ("(a+b)*c", "(a+b)*c+ab", "ab"),
    ] {
        assert_eq!(diagnose(&model(reference), &model(answer)).unwrap().part.unwrap(), part);
    }
}

#[test]
fn two_words_in_one_state_are_told_with_what_parts_them() {
    let diagnosis =
        diagnose(&model("(aaa)*b"), &model("3\np\np 0 2 a q b r\nq 0 1 a p\nr 1 0")).unwrap();
    assert_eq!(
        diagnosis.message,
        "your automaton cannot tell ε from «aa», as both lead to p. It has to: with «b» after them, \
         «b» is in the language and «aab» is not, and yet it accepts both. Find the move that brings the two together"
    );
}
