//! Drawings mean what they show, and textbooks' tuples and tables what they say.

use proptest::prelude::*;

use crate::base::budget::Budget;
use crate::syntax::{ReadOptions, Reading, read};
use crate::testing::seeded;
use crate::theory::shape;

fn reading(text: &str, is_answer: bool) -> Reading {
    read(text.as_bytes(), "", &ReadOptions { is_answer, ..ReadOptions::default() }, Budget::ANSWER)
}

#[track_caller]
fn assert_same(plain: &str, other: &str) {
    let shape = |text| {
        shape::of(&reading(text, true).model.unwrap_or_else(|why| panic!("{text}: {why:?}")))
    };
    assert_eq!(shape(plain), shape(other), "{other}");
}

#[test]
fn a_picture_is_read_as_it_is_drawn() {
    let plain = "start: p\naccept: q\np -b-> p\np -a-> q";
    let states = "\\node[state, initial] (p) {p}; \\node[state, accepting] (q) {q};";
    let moves = "\\path (p) edge[loop] node {b} () edge node {a} (q);";
    for text in [
        format!("\\tikzset{{\n->,\nauto\n}}\n\\begin{{tikzpicture}}{states}{moves}\\end{{tikzpicture}}"),
        format!("{states}\\path (p) edge[loop] node {{b}} (q) edge node {{a}} (q);"),
        format!("{states}{moves}\\node (n) {{all done}}; \\draw (n) -- (q);"),
        format!("{states}{moves}\\begin{{comment}}\\path (q) edge node {{a}} (q);\\end{{comment}}"),
        format!("{states}\\path (p) edge[loop] node {{b}} (); \\path (q) edge[{{Stealth[length=1mm]}}-] node {{a}} (p);"),
        format!("{states}\\path (p) edge[loop] node {{b}} (); \\path (q) edge[arrows=<-] node {{a}} (p);"),
        "digraph { i [shape=point]; i -> p; subgraph f { node [shape=doublecircle] } subgraph f { q } \
         p -> p [label=b]; p -> q [label=a] }"
            .to_owned(),
        "stateDiagram-v2\nDirection LR\nclassDef f color:red\n[*] --> p\np --> p: b\np --> q:::f : a".to_owned(),
        "stateDiagram-v2\n[*] --> p:::first\np --> p: b\np --> q: a\nq --> [*]".to_owned(),
    ] {
        assert_same(plain, &text);
    }
}

#[test]
fn tuples_and_tables_give_every_kind_of_machine() {
    let pushdown = "stack: Z\nstart: p\naccept: q\np -a, Z / X Z-> p\np -a, Z / ε-> q";
    assert_same(pushdown, "q0 = p\nZ0 = Z\nF = {q}\nδ(p,a,Z) = {(p,XZ), (q,ε)}");
    let turing = "kind: turing\nstart: p\naccept: q\np -a / b, R-> p\np -_ / _, L-> q";
    assert_same(turing, "q0 = p\nF = {q}\nδ(p,a) = (p,b,R)\nδ(p,_) = (q,_,L)");
    assert_same(turing, "| | a | _ |\n| ->p | (p,b,R) | (q,_,L) |\n| *q | - | - |");
    let mealy = "kind: mealy\nstart: p\np -a / 0-> q\nq -a / 1-> p";
    assert_same(mealy, "| | a |\n| ->p | q/0 |\n| q | p/1 |");
    let moore = "kind: moore\nstart: p\noutput: p = 0, q = 1\np -a-> q\nq -a-> p";
    assert_same(moore, "| | a | out |\n| ->p | q | 0 |\n| q | p | 1 |");
    assert_same(moore, "| | a |\n| ->p/0 | q |\n| q/1 | p |");
    assert_same(
        moore,
        "digraph { start -> p; p [label=\"p/0\"]; q [label=\"q/1\"]; p -> q -> p [label=a] }",
    );
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn automata_that_are_drawn_apart_are_read_apart(
        words in prop::collection::vec("[ab]{1,4}", 2..5),
    ) {
        let chain = |(word, number): (&String, usize)| {
            let moves = word.chars().zip(0..).map(|(symbol, at)| {
                format!("s{number}_{at} -> s{number}_{} [label={symbol}];", at + 1)
            });
            let ends = format!("i{number} [shape=point]; i{number} -> s{number}_0; s{number}_{} [shape=doublecircle];", word.len());
            ends + &moves.collect::<String>()
        };
        let alone: Vec<String> = words.iter().zip(0..).map(chain).collect();
        let drawing = format!("digraph {{ {} }}", alone.concat());
        let Reading { model, mut drawn_beside, warnings, .. } = reading(&drawing, true);
        let union = drawn_beside.pop().unwrap();
        drawn_beside.push(model.unwrap());
        let of_text = |text: &String| shape::of(&reading(&format!("digraph {{ {text} }}"), true).model.unwrap());
        prop_assert_eq!(drawn_beside.iter().map(shape::of).collect::<Vec<_>>(), alone.iter().map(of_text).collect::<Vec<_>>());
        prop_assert_eq!(warnings[0].code(), "drawn-apart");
        // A reference, and a file that says that it is one automaton, are read whole.
        prop_assert_eq!(shape::of(&reading(&drawing, false).model.unwrap()), shape::of(&union));
        prop_assert_eq!(of_text(&format!("kind=nfa; {}", alone.concat())), shape::of(&union));
    }
}
