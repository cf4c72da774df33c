//! Expressions and grammars as people type them.

use proptest::prelude::*;

use super::refusal;
use crate::testing::*;

const ANBN: &str = "S -> a S b | ε";

#[test]
fn everyday_notation_means_what_it_says() {
    let cases: [(&str, &[&str]); 7] = [
        (
            "(0+1)*1",
            &[
                "Σ*1",
                "[01]*1",
                "[0-1]*[^0]",
                "[0+1]*1",
                "{0, 1}*1",
                "^(?:0|1)*1$",
                "D = 0+1\nD*1",
                "R = D*1\nD = 0|1",
                "Answer: (0+1)*1",
                "$(0 \\cup 1)^{\\ast}\\mathtt{1}$",
                "（０＋１）＊１",
                "Q1\n(0+1)*1\nStudent One",
            ],
        ),
        ("aa+aaa", &["a{2,3}", "a^2+a^{3}", "a²+a³", "a{2}a{,1}"]),
        ("001+1(0+1)", &["0^21+1{0,1}"]),
        ("1*(011*)*", &["1*(01+)*"]),
        (
            ANBN,
            &[
                "S: aSb | ε",
                "/* Student One */\nS -> aSb | ε",
                "/*\n * Student One\n * S -> a was wrong\n */\nS -> aSb\n/* base */ S -> ε",
                "S = aSb\n | ε",
                "S - > aSb | ε",
                "\u{200e}S -> aSb | ε",
                "S -> aSb | ;",
                "S: [aSb, '']",
                "Name: Student One\nS: aSb | ε",
                "20260001\nS -> aSb | ε",
                "%%\ns\n : 'a' s 'b' { n++; }\n | /* none */\n ;",
                "s = [ \"a\", s, \"b\" ] ;",
                "Variables = S\nTerminals = a b\nStart = S\nS -> aSb | _",
            ],
        ),
        (
            "a*b",
            &["Q₀ -> a Q0 | b", "Q_{10} -> aQ₁₀ | b", "<s> ::= { 'a' } 'b'", "S -> 'a'+ 'b' | 'b'"],
        ),
        ("S -> [ S ] | a", &["S -> [ S ] | 'a'"]),
    ];
    for (reference, answers) in cases {
        for answer in answers {
            assert_eq!(outcome(reference, answer), "correct", "{answer}");
        }
    }
}

#[test]
fn the_second_way_to_read_a_file_is_only_mentioned() {
    let cases = [
        ("(a+b)*ab", "1. (a+b)*ab"),
        ("(ab)*", "<s> ::= \"ab\" <s> | \"\""),
        ("0(1+ε)", "01{0,1}"),
        ("(ab)*", "[ab]*"),
        (ANBN, "S -> aSb or ε"),
        ("a*bb", "a*b2"),
        ("(a+b)*a", ".*a"),
    ];
    for (reference, answer) in cases {
        let judgement = judge_text(&judge_of(model(reference)), answer);
        assert!(!judgement.verdict.passes() && judgement.fails_by_notation, "{answer}");
    }
}

#[test]
fn what_may_be_part_of_the_model_is_never_left_out() {
    for answer in
        ["S -> aSb | ε\nS -> a -> b", "Q1\nS -> aSb | ε | Q1c", "10101\n(0+1)*", "A = ab*\nB = ba*"]
    {
        refusal(answer);
    }
}

#[test]
fn a_reading_says_what_it_left_out() {
    let note = jflap(1, &[0], &[])
        .replace("</automaton>", "<note><text>q0 &amp; more</text></note></automaton>");
    type LineAndText = (Option<u32>, &'static str);
    let cases: [(&str, &[LineAndText]); 9] = [
        ("S -> a S | b", &[]),
        (
            "// one\n// two\nS -> a S // three\r\nS -> b",
            &[(Some(1), "one\ntwo"), (Some(3), "three")],
        ),
        ("# first try\nS -> a S | # | b", &[(Some(1), "first try")]),
        ("S -> a S | # | b", &[]),
        ("/* mine\n * alone */\na*b", &[(Some(1), "mine\nalone")]),
        (
            "Exercise 2\nS -> a S | b\nStudent One",
            &[(Some(1), "Exercise 2"), (Some(3), "Student One")],
        ),
        (
            "digraph { label=\"Draft\"; s [shape=point]; s -> p /* start */ }",
            &[(None, "Draft"), (Some(1), "start")],
        ),
        ("\\node[state, initial] (p) {p}; % accepts too", &[(Some(1), "accepts too")]),
        (&note, &[(None, "q0 & more")]),
    ];
    for (text, expected) in cases {
        let reading = reading(text);
        assert!(reading.model.is_ok(), "{text}");
        let found: Vec<_> = reading.unread.iter().map(|span| (span.line, &*span.text)).collect();
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn a_sign_for_the_empty_word_is_one_on_the_stack_too() {
    let counter = "start: p\naccept: r\nstack: Z\np -a, ε / A-> p\np -b, A / ε-> q\nq -b, A / ε-> q\nq -ε, Z / Z-> r";
    for sign in ["∈", "€", "Λ", "e"] {
        let judgement =
            judge_text(&judge_of(model("S -> a S b | a b")), counter.replace('ε', sign));
        assert!(judgement.fails_by_notation, "{sign}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_symbol_of_the_exercise_is_never_notation(sign in prop::sample::select(&["Σ", "[", "]", "{", "}", "^", "$", "²", "\\"][..]), shape in "[aX]{1,4}") {
        let reference = format!("({})*'{sign}'", shape.replace('X', &format!("'{sign}'")));
        prop_assert_eq!(outcome(&reference, reference.replace('\'', "")), "correct");
    }

    #[test]
    fn a_count_is_its_operand_written_out(fewest in 0..4usize, more in 0..3usize) {
        let spelt: Vec<String> = (fewest..=fewest + more).map(|times| format!("c{}", "(a+bc)".repeat(times))).collect();
        prop_assert_eq!(outcome(&format!("({})", spelt.join("+")), format!("c(a+bc){{{fewest},{}}}", fewest + more)), "correct");
    }
}

#[test]
fn a_chain_of_arrows_is_its_moves() {
    for chain in ["p -a,b-> p -a-> q -b-> r", "p --a, b--> p --a--> q\nq -b-> r"] {
        assert_eq!(
            outcome("(a+b)*ab", format!("start: p\naccept: r\n{chain}")),
            "correct",
            "{chain}"
        );
    }
}
