use proptest::prelude::*;

use crate::base::budget::Budget;
use crate::testing::*;

/// One expression as nerode reads it and as regex-automata does.
fn expressions() -> impl Strategy<Value = (String, String)> {
    let leaves = [("a", "a"), ("b", "b"), ("a", "a"), ("b", "b"), ("ε", "(?:)"), ("∅", "[a&&b]")];
    let leaf = prop::sample::select(leaves.to_vec())
        .prop_map(|(ours, theirs)| (ours.to_owned(), theirs.to_owned()));
    leaf.prop_recursive(5, 24, 2, |inner| {
        let repeats = prop::sample::select(vec![("*", "*"), ("^+", "+"), ("?", "?")]);
        prop_oneof![
            (inner.clone(), inner.clone())
                .prop_map(|(a, b)| (format!("({}+{})", a.0, b.0), format!("(?:{}|{})", a.1, b.1))),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| (a.0 + &b.0, a.1 + &b.1)),
            (inner, repeats).prop_map(|(a, sign)| (
                format!("({}){}", a.0, sign.0),
                format!("(?:{}){}", a.1, sign.1)
            )),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn expressions_accept_what_regex_automata_matches((ours, theirs) in expressions()) {
        let oracle = regex_automata::meta::Regex::new(&format!("^(?:{theirs})$")).unwrap();
        let answer = compiled(model(&format!("({ours})")));
        for word in all_words(5) {
            let expected = oracle.is_match(&word.bare());
            prop_assert_eq!(answer.language.minimal().unwrap().accepts(&word), expected, "{}", word);
            prop_assert_eq!(answer.model.accepts(&word, Budget::ANSWER), Ok(expected));
        }
    }
}

#[test]
fn repetition_binds_tightest_and_union_loosest() {
    assert_eq!(outcome("(a(b*))+c", "ab*+c"), "correct");
}

#[test]
fn a_long_expression_needs_no_deep_stack() {
    assert_eq!(outcome("a*", format!("a{}", "*".repeat(200_000))), "correct");
    assert_eq!(outcome("(a)", vec!["a"; 100_000].join("+")), "correct");
}
