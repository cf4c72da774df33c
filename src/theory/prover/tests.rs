use std::collections::BTreeSet;

use proptest::prelude::*;

use super::certificate::{Bounded, Effect, Inclusion, Lemma, LinearSet, Node, Stack};
use super::check::{self, Refusal};
use super::proper::START;
use super::rewrite::blocks::Blocks;
use super::rewrite::counter::Counter;
use super::*;
use crate::base::symbol::{Alphabet, Symbol, Word};
use crate::testing::*;
use crate::theory::grammar::{Item, Nonterminal, Rule, ambiguity, lr};
use crate::theory::model::Model;

const A: Symbol = Symbol::new(0);
const B: Symbol = Symbol::new(1);
const SMALL: Budget = Budget { steps: 3_000_000, memory: 256 };

/// Equal pairs, each with a method that its proof needs.
const EQUAL: [(&str, &str, &str); 7] = [
    ("summary", "S -> a S b | a b", "S -> a T\nT -> a T b | b"),
    ("summary", "S -> a S b S | ~", "S -> S S | a S b | ~"),
    (
        "envelope",
        "S -> E a E | S S\nE -> a E b E | b E a E | ~",
        "S -> a | a S | b S S | S S b | S b S | S a",
    ),
    ("bounded", "S -> a S b | a S b b | ~", "S -> a S b b | T\nT -> a T b | ~"),
    ("bounded", "S -> a b S c | a b S c c | ~", "S -> a b S c c | T\nT -> a b T c | ~"),
    (
        "assume",
        "S -> a S | b S | a | b",
        "S -> a S a | a S b | b S a | b S b | a | b | a a | a b | b a | b b",
    ),
    ("summary", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | i", "E -> E + E | E * E | ( E ) | i"),
];

fn letters() -> Alphabet {
    Alphabet::new(["a", "b", "c"])
}

fn proper(text: &str) -> Proper {
    Proper::of(&grammar(text).over(&letters()), &mut meter()).unwrap()
}

fn words(proper: &Proper, longest: usize) -> BTreeSet<Word> {
    let rules = proper.all_rules().map(|(left, right)| Rule::new(left, right.clone())).collect();
    naive_words(
        &Model::Grammar(Grammar {
            alphabet: letters(),
            names: vec![String::new(); proper.rules.len()],
            start: START,
            rules,
        }),
        longest,
    )
}

fn with_pair<T>(ours: &Grammar, theirs: &Grammar, work: impl FnOnce(&Pair<'_>) -> T) -> T {
    let [first, second] =
        [ours, theirs].map(|grammar| Language::of_grammar(grammar, Budget::ANSWER).unwrap());
    work(&Pair::new([&first, &second], [ours, theirs]))
}

fn is_proved(ours: &Grammar, theirs: &Grammar) -> bool {
    with_pair(ours, theirs, |pair| {
        let simple = pair
            .by_partners(SMALL)
            .or_else(|| pair.by_converted_partners(SMALL))
            .or_else(|| pair.by_regular_part(SMALL));
        simple.is_some()
            || matches!(pair.by_inclusions(Patience::Little, SMALL), Attempt::Proved(_))
    })
}

#[test]
fn each_method_proves_its_kind() {
    for (method, ours, theirs) in EQUAL {
        let attempt = with_pair(&grammar(ours), &grammar(theirs), |pair| {
            pair.by_inclusions(Patience::Full, Budget::ANSWER)
        });
        let Attempt::Proved(proof) = attempt else { panic!("{theirs}") };
        assert!(proof.methods().contains(&method), "{theirs}: {proof:?}");
    }
}

#[test]
fn a_failed_summary_yields_a_word_beyond_any_search() {
    let chain: String = (0..40).map(|n| format!("N{n} -> a N{} b | ~\n", n + 1)).collect();
    let attempt = with_pair(&grammar("S -> a S b | ~"), &grammar(&(chain + "N40 -> ~")), |pair| {
        pair.by_inclusions(Patience::Full, Budget::ANSWER)
    });
    assert!(matches!(attempt, Attempt::Refuted(found) if found.word.len() == 82));
}

fn proposal(a: &str, b: &str, is_wanted: fn(&Inclusion) -> bool) -> Inclusion {
    Goal::new(&proper(a), &proper(b)).proposals(&mut meter()).into_iter().find(is_wanted).unwrap()
}

fn summary(a: &str, b: &str) -> Inclusion {
    proposal(a, b, |proof| matches!(proof, Inclusion::Summary(_)))
}

/// Each is of an inclusion that is false, and breaks one rule of the checker.
#[test]
fn forged_inclusions_are_refused_each_by_its_rule() {
    let accepting =
        Effect { pop: Stack::from_slice(&[Item::Nonterminal(START)]), push: Stack::new() };
    let envelope = |a: &str, weights: &[(Symbol, i32)], is_floored| {
        let counter = Counter { weights: weights.to_vec(), total: 0, is_exact: true, is_floored };
        let wide = counter.grammar(&mut meter()).unwrap();
        let wider = proper(a).substituted(&[(START, wide.clone())], &mut meter()).unwrap();
        let inner = Goal::new(&wider, &wide).proposals(&mut meter()).remove(0);
        (proper(a), wide, Inclusion::Envelope(vec![(START, counter)], inner.into()))
    };
    let balance = [(A, 1), (B, -1)];
    let plain = |a: &str, b: &str, proof| (proper(a), proper(b), proof);
    let one =
        Lemma { left: START, right: vec![Item::Terminal(B)], proof: summary("S -> b", "S -> b") };
    let two = Lemma {
        right: vec![Item::Terminal(B); 2],
        proof: summary("S -> b b", "S -> b b"),
        ..one.clone()
    };
    let unknown = Lemma { left: Nonterminal::new(9), ..two.clone() };
    let cases = [
        (
            Refusal::SummaryNotClosed,
            plain("S -> a", "S -> b", Inclusion::Summary(vec![vec![vec![accepting]]])),
        ),
        (
            Refusal::SummaryDoesNotAccept,
            plain("S -> a", "S -> b", Inclusion::Summary(vec![vec![vec![]]])),
        ),
        (
            Refusal::CaseMissing,
            plain("S -> a | b", "S -> a", Inclusion::Cases(vec![summary("S -> a", "S -> a")])),
        ),
        (
            Refusal::LemmaTooShort,
            plain(
                "S -> b",
                "S -> a",
                Inclusion::Lemmas(vec![one], summary("S -> b", "S -> a | b").into()),
            ),
        ),
        (
            Refusal::SummaryNotClosed,
            plain(
                "S -> b b",
                "S -> a",
                Inclusion::Lemmas(vec![two], summary("S -> b b", "S -> a | b b").into()),
            ),
        ),
        (Refusal::Malformed, plain("S -> a", "S -> b", Inclusion::Summary(Vec::new()))),
        (
            Refusal::Malformed,
            plain(
                "S -> a",
                "S -> b",
                Inclusion::Lemmas(vec![unknown], summary("S -> a", "S -> a").into()),
            ),
        ),
        (Refusal::LetterWithoutWeight, envelope("S -> a c b", &balance, false)),
        (Refusal::TooLight, envelope("S -> a S b | b", &balance, false)),
        (Refusal::TooHeavy, envelope("S -> a S | a b", &balance, false)),
        (Refusal::PrefixTooLight, envelope("S -> b a", &balance, true)),
    ];
    for (rule, (a, b, proof)) in cases {
        assert!(!words(&a, 4).is_subset(&words(&b, 4)));
        assert_eq!(check::inclusion(&a, &b, &proof, &mut meter()), Err(rule));
    }
}

#[test]
fn forged_counts_are_refused_each_by_its_rule() {
    let blocks = Blocks(vec![vec![A]]);
    let numbers = |text: &str| blocks.numbers_of(&proper(text), &mut meter()).unwrap();
    let set = |base, period: Option<i32>| LinearSet {
        base: [base, 0, 0, 0, 0, 0],
        periods: Vec::from_iter(period.map(|period| [period, 0, 0, 0, 0, 0])),
    };
    // The node for the rule of `left` that has so many letters and nonterminals.
    let node = |b: &str, left: usize, shape: (usize, usize), children: &[Option<usize>]| {
        let shape_of = |right: &Vec<Item>| {
            (
                right.iter().filter_map(|item| item.terminal()).count(),
                right.iter().filter_map(|item| item.nonterminal()).count(),
            )
        };
        let rule = numbers(b).rules[left]
            .iter()
            .position(|right| shape_of(right) == shape)
            .unwrap_or_else(|| panic!("{b}: {:?}", numbers(b)));
        Node { left: Nonterminal::new(left), rule, children: children.to_vec() }
    };
    let (one, all, late, gap) =
        ("S -> a", "S -> a S | a", "S -> a T\nT -> a T | a", "S -> a | a T\nT -> a T | a a");
    let plus = || set(1, Some(1));
    let cases = [
        (
            Refusal::OutsideBlocks,
            "S -> a | b",
            one,
            set(1, None),
            vec![node(one, 0, (1, 0), &[])],
            (0, vec![]),
        ),
        (
            Refusal::CountsNotClosed,
            all,
            one,
            set(1, None),
            vec![node(one, 0, (1, 0), &[])],
            (0, vec![]),
        ),
        (Refusal::CountsNotCovered, all, one, plus(), vec![node(one, 0, (1, 0), &[])], (0, vec![])),
        (
            Refusal::NotADerivation,
            one,
            late,
            set(1, None),
            vec![node(late, 0, (1, 1), &[])],
            (0, vec![]),
        ),
        (
            Refusal::NotADerivation,
            "S -> a a",
            gap,
            set(2, None),
            vec![node(gap, 0, (1, 0), &[]), node(gap, 0, (1, 1), &[Some(0)])],
            (1, vec![]),
        ),
        (
            Refusal::NotFromStart,
            one,
            late,
            set(1, None),
            vec![node(late, 1, (1, 0), &[])],
            (0, vec![]),
        ),
        (
            Refusal::NotFromStart,
            one,
            late,
            set(1, None),
            vec![node(late, 0, (1, 1), &[None])],
            (0, vec![]),
        ),
        (Refusal::Malformed, all, one, plus(), vec![node(one, 0, (1, 0), &[])], (0, vec![7])),
        (
            Refusal::Malformed,
            all,
            one,
            set(1, Some(-1)),
            vec![node(one, 0, (1, 0), &[])],
            (0, vec![]),
        ),
        (Refusal::NotAPump, all, one, plus(), vec![node(one, 0, (1, 0), &[])], (0, vec![0])),
        (
            Refusal::PumpDoesNotFit,
            all,
            gap,
            plus(),
            vec![node(gap, 0, (1, 0), &[]), node(gap, 1, (1, 1), &[None])],
            (0, vec![1]),
        ),
    ];
    for (rule, a, b, claimed, nodes, under) in cases {
        assert!(!words(&proper(a), 4).is_subset(&words(&proper(b), 4)));
        let proof = Inclusion::Bounded(Bounded {
            blocks: blocks.clone(),
            over: vec![vec![claimed]],
            nodes,
            under: vec![under],
        });
        assert_eq!(
            check::inclusion(&proper(a), &proper(b), &proof, &mut meter()),
            Err(rule),
            "{a} in {b}"
        );
    }
}

#[test]
fn forged_equalities_are_refused_each_by_its_rule() {
    let partners = |classes: [u32; 2]| Certificate::Partners {
        conversion: None,
        rewritings: 0,
        classes: classes.to_vec(),
    };
    let inclusions =
        Certificate::Inclusions([summary("S -> a", "S -> a"), summary("S -> a", "S -> a")]);
    let regular = || Certificate::RegularPart { is_mirrored: false };
    let cases = [
        (Refusal::EmptyWord, "S -> a", "S -> a | ~", inclusions),
        (Refusal::PartnersDiffer, "S -> a", "S -> b", partners([0, 0])),
        (Refusal::StartsApart, "S -> a", "S -> b", partners([0, 1])),
        (Refusal::WordOutsideRegular, "S -> c", "S -> a S b | c", regular()),
        (Refusal::RegularPartTooSmall, "S -> a S | b S | ~", "S -> a S b | ~", regular()),
    ];
    for (rule, ours, theirs, certificate) in cases {
        assert_eq!(
            with_pair(&grammar(ours), &grammar(theirs), |pair| check::equality(
                pair,
                &certificate,
                Budget::ANSWER
            )),
            Err(rule)
        );
    }
}

#[test]
fn a_counter_s_grammar_has_its_words() {
    for (up, down, total) in [(1, -1, 0), (1, -2, 1), (2, -1, -1), (3, -2, -2)] {
        for (is_exact, is_floored) in [(true, false), (true, true), (false, false), (false, true)] {
            let counter =
                Counter { weights: vec![(A, up), (B, down)], total, is_exact, is_floored };
            let is_in = |word: &Word| {
                let heights: Vec<i32> = word
                    .symbols()
                    .iter()
                    .scan(0, |height, letter| {
                        Some(*height + if letter == "a" { up } else { down })
                            .inspect(|next| *height = *next)
                    })
                    .collect();
                heights.last().is_some_and(|&last| last == total || (last > total && !is_exact))
                    && (!is_floored
                        || (total <= 0 && heights.iter().all(|&height| height >= total)))
            };
            assert_eq!(
                words(&counter.grammar(&mut meter()).unwrap(), 5),
                all_words(5).filter(is_in).collect(),
                "{counter:?}"
            );
        }
    }
}

/// An equal pair, and its second with one item changed or dropped, or with one rule dropped.
fn mutants() -> impl Strategy<Value = (Grammar, Grammar, Grammar)> {
    (0..EQUAL.len(), any::<bool>(), any::<[prop::sample::Index; 3]>(), 0..3).prop_map(
        |(pair, is_turned, [rule, place, other], edit)| {
            let (ours, theirs) = (grammar(EQUAL[pair].1), grammar(EQUAL[pair].2));
            let (ours, theirs) = if is_turned { (theirs, ours) } else { (ours, theirs) };
            let items: Vec<Item> =
                theirs.rules.iter().flat_map(|rule| rule.right.clone()).collect();
            let (mut mutant, rule) = (theirs.clone(), rule.index(theirs.rules.len()));
            let right = &mut mutant.rules[rule].right;
            match edit {
                0 => right.insert(place.index(right.len() + 1), *other.get(&items)),
                1 if !right.is_empty() => _ = right.remove(place.index(right.len())),
                _ => _ = mutant.rules.remove(rule),
            }
            (ours, theirs, mutant)
        },
    )
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn rewritings_keep_the_words(written in grammars(2)) {
        let meter = &mut meter();
        let proper = Proper::of(&written.clone().over(&letters()), meter).unwrap();
        let mut expected = naive_words(&Model::Grammar(written), 5);
        expected.remove(&Word::default());
        let machine = proper.stack_machine(meter).unwrap();
        prop_assert!(machine.all_rules().all(|(_, right)| right[0].terminal().is_some()));
        let same = [proper.binary(meter), proper.united(meter), proper.rooted(&proper.rules[START], meter), proper.assuming(&proper, meter)];
        for rewritten in same.into_iter().map(Result::unwrap).chain([machine, proper.mirrored().mirrored()]) {
            prop_assert!(rewritten.all_rules().all(|(_, right)| right.len() > 1 || right[0].terminal().is_some()));
            prop_assert_eq!(&words(&rewritten, 5), &expected);
        }
        // The letters `a`, `b` and `c` of the result are the blocks' numbers.
        let numbers = Blocks(vec![vec![A], vec![A, B], vec![B]]).numbers_of(&proper, meter).unwrap();
        let spelt = |numbers: Word| word(&numbers.bare().replace('b', "aB").replace(['c', 'B'], "b"));
        let is_bounded = |word: &Word| {
            let text = word.symbols().concat();
            let middle = text.trim_start_matches('a').trim_end_matches('b');
            middle.is_empty() || (text.starts_with('a') && text.ends_with('b') && middle.replace("ba", "").is_empty())
        };
        expected.retain(is_bounded);
        prop_assert_eq!(words(&numbers, 5).into_iter().map(spelt).filter(|word| word.len() <= 5).collect::<BTreeSet<_>>(), expected);
    }

    #[test]
    fn a_mutant_that_differs_on_a_short_word_is_never_proved((ours, _, mutant) in mutants()) {
        let [first, second] = [&ours, &mutant].map(|grammar| naive_words(&Model::Grammar(grammar.clone()), 6));
        prop_assert!(first == second || !is_proved(&ours, &mutant));
    }

    #[test]
    fn random_grammars_that_differ_are_never_proved(ours in grammars(2), theirs in grammars(2)) {
        let [first, second] = [&ours, &theirs].map(|grammar| naive_words(&Model::Grammar(grammar.clone()), 6));
        prop_assert!(first == second || !is_proved(&ours, &theirs));
    }

    #[test]
    fn an_lr_grammar_has_no_word_with_two_trees(written in grammars(2)) {
        let written = written.trimmed();
        if lr::is_lr1(&written, &mut meter()).unwrap() {
            let parser = crate::theory::grammar::earley::Parser::new(&written);
            prop_assert!(all_words(5).all(|word| parser.parse(&word, &mut meter()).unwrap().second_derivation(&mut meter()).unwrap().is_none()));
            prop_assert_eq!(ambiguity::find(&written, 6, Budget::ANSWER), Ok(ambiguity::Ambiguity::None));
        }
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    /// Guesses are made from short words, so the search does propose false proofs here.
    #[test]
    fn one_long_word_too_many_is_never_proved((ours, theirs, _) in mutants(), half in 8..20usize, extra in 1..3usize) {
        let [a, b] = [0, 1].map(|index| Item::Terminal(Symbol::new(index)));
        let long = [vec![a; half + extra], vec![b; half], vec![a]].concat();
        let spelt = theirs.alphabet.spell(&Vec::from_iter(long.iter().filter_map(|item| item.terminal())));
        prop_assume!(!Model::Grammar(ours.clone()).accepts(&spelt, Budget::ANSWER).unwrap());
        let mut mutant = theirs.clone();
        mutant.rules.push(Rule::new(mutant.start, long));
        prop_assert!(!is_proved(&ours, &mutant));
        let [small, old, large] = [&ours, &theirs, &mutant].map(|grammar| Proper::of(grammar, &mut meter()).unwrap());
        for proposal in [&large, &old].into_iter().flat_map(|a| Goal::new(a, &small).proposals(&mut SMALL.meter())) {
            prop_assert!(check::inclusion(&large, &small, &proposal, &mut SMALL.meter()).is_err());
        }
    }
}
