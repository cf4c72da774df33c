use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::base::budget::{Budget, Exhausted};
use crate::testing::*;
use crate::theory::model::Model;

fn nfa(automaton: &Automaton) -> Nfa {
    Nfa::of(automaton, &mut meter()).unwrap()
}

fn dfa(automaton: &Automaton) -> Dfa {
    determinize(&nfa(automaton), &mut meter()).unwrap()
}

fn minimal(automaton: &Automaton) -> Dfa {
    hopcroft::minimize(&dfa(automaton), &mut meter()).unwrap()
}

/// Moore's algorithm: the number of classes among all states.
fn naive_classes(dfa: &Dfa) -> usize {
    let mut classes: Vec<usize> =
        dfa.states().map(|state| dfa.is_accepting(state).into()).collect();
    loop {
        let signature = |state| {
            (classes[state], dfa.row(state).iter().map(|&to| classes[to]).collect::<Vec<usize>>())
        };
        let distinct: Vec<_> =
            dfa.states().map(signature).collect::<BTreeSet<_>>().into_iter().collect();
        if distinct.len() == classes.iter().collect::<BTreeSet<_>>().len() {
            return distinct.len();
        }
        classes =
            dfa.states().map(|state| distinct.binary_search(&signature(state)).unwrap()).collect();
    }
}

/// The same automaton with so many idle states that its subsets are lists, not masks.
fn padded(automaton: &Automaton) -> Automaton {
    let mut padded = automaton.clone();
    padded.states.accepting.extend([false; 70]);
    padded
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn hopcroft_finds_as_many_classes_as_moore(automaton in automata(12)) {
        prop_assert_eq!(minimal(&automaton).len(), naive_classes(&dfa(&automaton)));
    }

    #[test]
    fn subsets_minimisation_and_paths_keep_the_language(automaton in automata(6)) {
        let (expected, minimal) = (naive_words(&Model::Automaton(automaton.clone()), 5), minimal(&automaton));
        for word in all_words(5) {
            prop_assert_eq!(minimal.accepts(&word), expected.contains(&word));
            prop_assert_eq!(path::find(&automaton, &word, &mut meter()).unwrap().unwrap().accepted, expected.contains(&word));
        }
    }

    #[test]
    fn masks_and_lists_give_the_same_dfa(automaton in automata(10)) {
        prop_assert_eq!(dfa(&automaton), dfa(&padded(&automaton)));
    }

    #[test]
    fn the_minimal_dfa_is_canonical(automaton in automata(6)) {
        let backwards = minimal(&automaton.reversed()).to_automaton();
        prop_assert_eq!(minimal(&automaton), minimal(&backwards.reversed()));
    }

    #[test]
    fn the_counterexample_is_the_first_that_enumeration_finds((ours, theirs) in near_automata(6)) {
        let found = product::first_difference(&minimal(&ours), &minimal(&theirs), &mut meter()).unwrap();
        prop_assert_eq!(found.is_none(), minimal(&ours) == minimal(&theirs));
        let expected = naive_difference(&Model::Automaton(ours), &Model::Automaton(theirs), 7);
        prop_assert_eq!(found.filter(|found| found.word.len() <= 7), expected);
    }

    #[test]
    fn hopcroft_karp_agrees_with_the_product((ours, theirs) in near_automata(12)) {
        let (ours, theirs, lazy) = (dfa(&ours), dfa(&theirs), nfa(&theirs));
        let expected = product::first_difference(&ours, &theirs, &mut meter());
        prop_assert_eq!(&hopcroft_karp::first_difference(&ours, &theirs, &mut meter()), &expected);
        prop_assert_eq!(hopcroft_karp::first_difference(&ours, Subsets::new(&lazy, &mut meter()).unwrap(), &mut meter()), expected);
    }

    #[test]
    fn words_are_counted_and_listed_as_enumeration_does(automaton in automata(5)) {
        let expected = naive_words(&Model::Automaton(automaton.clone()), 6);
        let counts: Vec<u128> = (0..=6).map(|n| expected.iter().filter(|word| word.len() == n).count() as u128).collect();
        prop_assert_eq!(words::count(&dfa(&automaton), 6, &mut meter()).unwrap(), counts);
        let first = words::first(&dfa(&automaton), 5, &mut meter()).unwrap();
        prop_assert!(first.iter().filter(|word| word.len() <= 6).eq(expected.iter().take(5)));
        prop_assert_eq!(words::first_of_nfa(&nfa(&automaton)), first.first().cloned());
    }
}

#[test]
fn the_empty_language_and_the_empty_word_differ_over_no_symbols() {
    let [nothing, empty_word] = [false, true].map(|accepts| {
        let mut automaton = Automaton::default();
        automaton.starts.push(automaton.states.add("q"));
        automaton.states.accepting = vec![accepts];
        minimal(&automaton)
    });
    assert_eq!((nothing.len(), empty_word.len()), (1, 2));
    assert_eq!(
        product::first_difference(&nothing, &empty_word, &mut meter()).unwrap().unwrap().word,
        word("")
    );
}

#[test]
fn the_subset_construction_stops_at_either_limit() {
    let Model::Regex(regex) = model(&format!("(a+b)*a{}", "(a+b)".repeat(30))) else { panic!() };
    let nfa = nfa(&crate::theory::regex::thompson::automaton(&regex, &mut meter()).unwrap());
    assert_eq!(
        determinize(&nfa, &mut Budget { steps: u64::MAX, memory: 1 }.meter()),
        Err(Exhausted::Memory)
    );
    assert_eq!(
        determinize(&nfa, &mut Budget { steps: 10_000, memory: 999 }.meter()),
        Err(Exhausted::Steps)
    );
}
