use std::collections::BTreeMap;

use proptest::prelude::*;

use super::ambiguity::Ambiguity;
use super::derivation::Derivation;
use super::earley::Parser;
use super::nederhof::Grouped;
use super::*;
use crate::base::budget::Budget;
use crate::base::symbol::Word;
use crate::testing::*;
use crate::theory::automaton::{Dfa, Nfa, determinize};
use crate::theory::model::Model;

fn words_of(grammar: &Grammar, longest: usize) -> Vec<Word> {
    naive_words(&Model::Grammar(grammar.clone()), longest).into_iter().collect()
}

fn accepted_by(dfa: &Dfa, longest: u32) -> Vec<Word> {
    all_words(longest).filter(|word| dfa.accepts(word)).collect()
}

fn dfa_of(nfa: &Nfa) -> Dfa {
    determinize(nfa, &mut meter()).unwrap()
}

/// The words up to a length that have more than one tree, by counting trees up to two.
fn naive_ambiguous(grammar: &Grammar, longest: usize) -> Vec<String> {
    let mut trees = vec![BTreeMap::<String, u32>::new(); grammar.names.len()];
    loop {
        let mut next = vec![BTreeMap::new(); trees.len()];
        for rule in &grammar.rules {
            let mut heads = vec![(String::new(), 1)];
            for &item in &rule.right {
                let tails = item
                    .nonterminal()
                    .map_or(BTreeMap::from([(grammar.name(item).to_owned(), 1)]), |used| {
                        trees[used].clone()
                    });
                let joined = heads.iter().flat_map(|(head, m)| {
                    tails.iter().map(move |(tail, n)| (format!("{head}{tail}"), m * n))
                });
                heads = joined.filter(|(text, _)| text.len() <= longest).collect();
            }
            for (text, count) in heads {
                let sum = next[rule.left].entry(text).or_insert(0);
                *sum = (*sum + count).min(2);
            }
        }
        if next == trees {
            return trees[grammar.start]
                .iter()
                .filter(|(_, count)| **count > 1)
                .map(|(text, _)| text.clone())
                .collect();
        }
        trees = next;
    }
}

fn derives(grammar: &Grammar, derivation: &Derivation, word: &Word) -> bool {
    let ends =
        [derivation.leftmost(grammar, &mut meter()), derivation.rightmost(grammar, &mut meter())];
    let expected = if word.len() == 0 { "ε".to_owned() } else { word.symbols().join(" ") };
    ends.into_iter().all(|forms| forms.unwrap().last() == Some(&expected))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn earley_accepts_and_derives_just_the_words(grammar in grammars(2)) {
        let (expected, parser) = (words_of(&grammar, 4), Parser::new(&grammar));
        for word in all_words(4) {
            let derivation = parser.parse(&word, &mut meter()).unwrap().derivation(&mut meter()).unwrap();
            prop_assert_eq!(derivation.is_some(), expected.contains(&word));
            prop_assert!(derivation.is_none_or(|derivation| derives(&grammar, &derivation, &word)));
        }
    }

    #[test]
    fn slices_hold_just_the_words(grammar in grammars(2)) {
        prop_assert_eq!(accepted_by(&slices::up_to(&grammar, 6, Budget::ANSWER).unwrap(), 7), words_of(&grammar, 6));
    }

    #[test]
    fn a_grammar_without_self_embedding_compiles_to_its_language(grammar in grammars(2)) {
        let (grouped, expected) = (Grouped::new(&grammar), words_of(&grammar, 6));
        if let Some(nfa) = grouped.to_nfa(&mut meter()).unwrap() {
            prop_assert_eq!(&accepted_by(&dfa_of(&nfa), 6), &expected);
        }
        let part = grouped.regular_part().to_nfa(&mut meter()).unwrap().unwrap();
        prop_assert!(accepted_by(&dfa_of(&part), 6).iter().all(|word| expected.contains(word)));
    }

    #[test]
    fn a_grammar_over_one_terminal_compiles_to_its_language(grammar in grammars(1)) {
        if let Some(dfa) = unary::to_dfa(&grammar, &mut meter()).unwrap() {
            let accepted: Vec<Word> = (0..=40).map(|length| word(&"a".repeat(length))).filter(|word| dfa.accepts(word)).collect();
            prop_assert_eq!(accepted, words_of(&grammar, 40));
        }
    }

    #[test]
    fn the_first_shared_word_is_the_one_enumeration_finds(grammar in grammars(2), automaton in automata(4)) {
        let dfa = dfa_of(&Nfa::of(&automaton, &mut meter()).unwrap());
        let found = shortest::within(&grammar, &dfa, &mut meter()).unwrap();
        prop_assert_eq!(found.filter(|word| word.len() <= 6), words_of(&grammar, 6).into_iter().find(|word| dfa.accepts(word)));
        for word in shortest::through_each_rule(&grammar, &mut meter()).unwrap() {
            prop_assert!(Parser::new(&grammar).accepts(&word, &mut meter()).unwrap());
        }
    }

    #[test]
    fn ambiguity_is_found_where_counting_trees_finds_it(
        grammar in prop_oneof![grammars(2), automata(3).prop_map(|automaton| linear::to_right_linear(&automaton))]
    ) {
        let shortest = naive_ambiguous(&grammar, 4).iter().map(String::len).min();
        let Ambiguity::Found(word) = ambiguity::find(&grammar, 4, Budget::ANSWER).unwrap() else {
            prop_assert_eq!(shortest, None);
            return Ok(());
        };
        prop_assert_eq!(Some(word.len()).filter(|&length| length <= 4), shortest);
        let chart = Parser::new(&grammar).parse(&word, &mut meter()).unwrap();
        let trees = [chart.derivation(&mut meter()), chart.second_derivation(&mut meter())].map(|tree| tree.unwrap().unwrap());
        prop_assert!(trees[0] != trees[1] && trees.iter().all(|tree| derives(&grammar, tree, &word)));
    }
}

#[test]
fn a_tree_is_shown_in_every_way() {
    let grammar = grammar("S -> A b B\nA -> a\nB -> ~");
    let tree = Parser::new(&grammar)
        .parse(&word("ab"), &mut meter())
        .unwrap()
        .derivation(&mut meter())
        .unwrap()
        .unwrap();
    assert_eq!(tree.leftmost(&grammar, &mut meter()).unwrap(), ["S", "A b B", "a b B", "a b"]);
    assert_eq!(tree.rightmost(&grammar, &mut meter()).unwrap(), ["S", "A b B", "A b", "a b"]);
    assert_eq!(tree.bracketed(&grammar), "S[A[a] b B[ε]]");
    assert_eq!(
        tree.drawn(&grammar, &mut meter()).unwrap(),
        ["S", "├─ A", "│  └─ a", "├─ b", "└─ B", "   └─ ε"]
    );
}

#[test]
fn a_rule_that_never_ends_does_not_carry_a_word_further() {
    let grammar = grammar("S -> a b | a c D\nD -> d D");
    let chart = Parser::new(&grammar).parse(&word("acd"), &mut meter()).unwrap();
    assert_eq!((chart.read, grammar.alphabet.spell(&chart.expected)), (1, word("b")));
}
