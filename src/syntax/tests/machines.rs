//! The formats that list or draw a machine.

use proptest::prelude::*;

use super::refusal;
use crate::base::budget::Budget;
use crate::syntax::formats::FORMATS;
use crate::syntax::write::written;
use crate::syntax::{Format, detect};
use crate::testing::*;
use crate::theory::convert::pushdown::for_any_acceptance;
use crate::theory::model::Model;
use crate::theory::pushdown::Acceptance;

/// Each example of the manual's gallery, with the name in the heading above it.
fn gallery() -> Vec<(&'static str, &'static str)> {
    let page = include_str!("../../../docs/formats.md")
        .split_once("## One automaton in every format")
        .unwrap()
        .1;
    let sections = page.split("\n## ").next().unwrap().split("\n### `").skip(1);
    let examples = sections.flat_map(|section| {
        let fenced = section.split("```").skip(1).step_by(2);
        fenced.map(|block| (section.split('`').next().unwrap(), block.split_once('\n').unwrap().1))
    });
    examples.collect()
}

#[test]
fn the_manual_s_examples_are_one_automaton_in_any_encoding() {
    for (name, text) in gallery() {
        let wide = |text: &str| {
            [0xfeff]
                .into_iter()
                .chain(text.encode_utf16())
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<u8>>()
        };
        let crlf = text.replace('\n', "\r\n");
        for bytes in [
            text.into(),
            wide(&crlf),
            format!("\u{feff}{crlf}").into(),
            text.replace('\n', "\r").into(),
        ] {
            let reading = reading(&bytes);
            assert_eq!(reading.format.map(|format| format.name), Some(name), "{text}");
            assert!(reading.warnings.is_empty(), "{text}{:?}", reading.warnings);
            assert_eq!(outcome("a*b", &bytes), "correct", "{text}");
        }
    }
}

#[test]
fn the_manual_shows_every_format_of_automata_and_no_two_claim_one_file() {
    let shown = gallery();
    for format in FORMATS.iter().filter(|format| {
        !format.name.starts_with("gra-")
            && !["regex", "svg", "jflap8", "course-tm", "tmsim"].contains(&format.name)
    }) {
        assert!(shown.iter().any(|(name, _)| *name == format.name), "{format:?}");
    }
    for (name, text) in shown {
        let mut claims = detect::claims(text);
        claims.retain(|claim| !["gra-plain", "regex"].contains(claim));
        assert_eq!(claims, [name]);
    }
}

#[test]
fn pushdown_automata_accept_as_their_files_say() {
    let moves = "p -a, ε / A-> p\np -ε, ε / ε-> q\nq -b, A / ε-> q";
    let files = [
        format!("start: p\naccept: r\nstack: Z0\n{moves}\nq -ε, Z0 -> Z0-> r"),
        format!("start: p\naccept: q\nacceptance: both\n{moves}"),
        format!("{moves}\nstack: Z\nacceptance: bare stack\nstart: p\naccept: q"),
        "p q\na b\nS A\np\nS\np a S p AS # glued\np a A p A A\np . S q S\np b A q .\nq b A q .\nq . S q .".to_owned(),
        "% Sipser's\ninitial s\nfinal r\ns p _,_$\np p a,_A\np q _,__\nq q b,A_\nq r _,$_".to_owned(),
        "start: p\nstack_start: Z\nfinals: r\ntransitions:\np a eps -> p A\np eps eps -> q eps\nq b A -> q eps\nq eps Z -> r Z".to_owned(),
    ];
    for file in files {
        let original = model(&file);
        let Model::Pushdown(pda) = &original else { panic!("{file}") };
        let expected = naive_words(&model("S -> a S b | ε"), 6);
        let has = |model: &Model| {
            all_words(6).filter(|word| model.accepts(word, Budget::ANSWER).unwrap()).collect()
        };
        assert_eq!(expected, has(&original), "{file}");
        for acceptance in Acceptance::ALL {
            let mut suited = for_any_acceptance(pda);
            suited.acceptance = acceptance;
            assert_eq!(expected, has(&Model::Pushdown(suited)), "{file}");
        }
        for format in
            Format::written().filter(|format| format.holds(&original) && format.name != "jff")
        {
            let text = written(original.clone(), None, format, &[], Budget::ANSWER).unwrap().text;
            assert_eq!(expected, has(&model(&text)), "{text}");
        }
    }
}

#[test]
fn what_could_be_misread_is_refused_with_its_line() {
    let cases = [
        ("start: p\naccept: q\np -a-> q\nq b p", "move-unreadable", Some(4)),
        ("accept: q\np -a-> q", "no-start-state", None),
        ("start: p\naccept: p\np -(ab)*-> p", "label-unreadable", Some(3)),
        ("start: p\naccept: p\np -Σ-> p", "needs-alphabet", Some(3)),
        ("digraph {\n s [shape=point]; s -> p\n p -> q }", "unlabelled-arrow", Some(3)),
        ("digraph { start -> p }\ndigraph { start -> q }", "several-models", Some(2)),
        ("digraph {\n p -> q [label=\"a] }", "malformed", Some(2)),
        (
            "\\node[state, initial] (p) {};\n\\path (p) edge node {$\\foo$} (p);",
            "malformed",
            Some(2),
        ),
        ("\\node[state, initial] (p) {};\n\\path (p) edge node {a} (r);", "malformed", Some(2)),
        ("  a b\n->p p q\n*r p p", "state-undefined", Some(2)),
        ("  a b\n->p p p\n*q p", "malformed", Some(3)),
        ("states: &a [p]\nstart_state: *a", "malformed", Some(2)),
        ("from automata.fa.dfa import DFA", "unread-format", None),
        ("{\"points\": 3}", "unread-format", None),
    ];
    for (text, code, line) in cases {
        let error = refusal(text);
        assert_eq!((error.code(), error.line()), (code, line), "{text}");
    }
    assert_eq!(refusal(format!("digraph {}", "{".repeat(5000))).code(), "too-deep");
}

#[test]
fn graphviz_defaults_reach_only_new_nodes_in_their_braces() {
    let text = "digraph { q; { node [shape=doublecircle] q r } node [shape=point] i\n node [shape=circle] i -> p; edge [label=a] p -> { q r s } }";
    let Model::Automaton(automaton) = model(text) else { panic!() };
    assert_eq!(automaton.states.accepting, [false, true, false, false]);
    assert_eq!(automaton.moves.len(), 3);
}

#[test]
fn a_set_in_a_table_is_one_state_only_if_a_row_has_its_name() {
    assert_eq!(outcome("(a)", "δ a\n->p {q,p}\n*{p,q} ∅"), "correct");
    assert_eq!(outcome("aa*", "δ a\n->p {q,p}\n*q ∅"), "correct");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_example_is_read_or_refused(choice: prop::sample::Index, cuts: [prop::sample::Index; 2], filler in "[-{}\\[\\]()'\"\\\\,:=|>$%#é\n]{0,3}") {
        let text: Vec<char> = choice.get(&gallery()).1.chars().collect();
        let (from, to) = (cuts[0].index(text.len()), cuts[1].index(text.len()));
        let damaged: String = text[..from].iter().copied().chain(filler.chars()).chain(text[to..].iter().copied()).collect();
        if let Ok(model) = reading(&damaged).model {
            prop_assert_ne!(judge_text(&judge_of(model), &damaged).verdict.name(), "invalid");
        }
    }
}
