//! Expressions and grammars as people type them.

use proptest::prelude::*;

use super::refusal;
use crate::base::symbol::Alphabet;
use crate::judge::Reason;
use crate::syntax::passages;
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
        assert!(
            !judgement.verdict.passes() && judgement.reasons == [Reason::NearReading],
            "{answer}"
        );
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
fn passages_are_what_stands_between_words_of_prose() {
    let found = |text: &str| passages(text.as_bytes(), &Alphabet::new(["a", "b"]));
    assert_eq!(found("The answer to ex3 is (a + b)*abb."), ["(a + b)*abb"]);
    assert!(found("S -> a\n// second try\nS -> aSb | ab").contains(&"S -> aSb | ab\n".to_owned()));
    assert!(found("S -> aSb | ab | c").is_empty() && found("(a+b)*").is_empty());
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
