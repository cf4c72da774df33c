use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::base::budget::Budget;
use crate::base::symbol::Word;
use crate::testing::*;
use crate::theory::model::Model;
use crate::theory::trace::{Style, trace};

fn machine(text: &str, acceptance: Acceptance) -> Pushdown {
    let Model::Pushdown(pda) = model(text) else { panic!("no pushdown automaton") };
    Pushdown { acceptance, ..pda }
}

/// Tries every run whose stack stays low.
fn naive_accepts(pda: &Pushdown, word: &Word) -> bool {
    let Some(input) = pda.alphabet.encode(word) else { return false };
    let (mut pending, mut seen) =
        (vec![(pda.start, 0, Vec::from_iter(pda.bottom))], BTreeSet::new());
    while let Some((state, read, stack)) = pending.pop() {
        let (is_final, is_empty) = (pda.states.accepting[state], stack.is_empty());
        if read == input.len()
            && [is_final, is_empty, is_final && is_empty][pda.acceptance as usize]
        {
            return true;
        }
        for t in pda.transitions.iter().filter(|t| {
            t.from == state && input[read..].starts_with(&t.read) && stack.starts_with(&t.pop)
        }) {
            let next = (t.to, read + t.read.len(), [&t.push[..], &stack[t.pop.len()..]].concat());
            if next.2.len() <= 7 && seen.insert(next.clone()) {
                pending.push(next);
            }
        }
    }
    false
}

proptest! {
    #![proptest_config(seeded(200))]

    /// The twin's stack is bounded, so a word that only the triples accept is borne out by its run.
    #[test]
    fn triples_accept_what_some_run_accepts(
        moves in prop::collection::vec((0..3usize, "[ab]?;[AZ]{0,2};[AZ]{0,2}", 0..3usize), 1..7),
        acceptance in prop::sample::select(vec![Acceptance::FinalState, Acceptance::EmptyStack, Acceptance::Both]),
    ) {
        let moves: Vec<_> = moves.iter().map(|(from, label, to)| (*from, label.as_str(), *to)).collect();
        let pda = machine(&jflap(3, &[1], &moves), acceptance);
        for word in all_words(3) {
            let run = trace(&Model::Pushdown(pda.clone()), &word, Style::Leftmost, Budget::ANSWER).unwrap();
            prop_assert!(run.accepted || !naive_accepts(&pda, &word), "{}", word);
            prop_assert_eq!(run.accepted, run.failure.is_none());
            prop_assert!(!run.accepted || !run.steps.is_empty());
            prop_assert_eq!(super::run::accepts(&pda, &word, &mut meter()), Ok(run.accepted));
        }
    }
}

#[test]
fn acceptance_decides_the_language() {
    let text = jflap(2, &[1], &[(0, "a;;A", 0), (0, ";;", 1), (1, "b;A;", 1), (1, ";Z;", 1)]);
    let judge = judge_of(model("S -> a S b | ~"));
    let first = |acceptance| {
        judge
            .judge(&compiled(Model::Pushdown(machine(&text, acceptance))))
            .counterexample
            .map(|found| found.word)
    };
    assert_eq!(
        [Acceptance::FinalState, Acceptance::EmptyStack, Acceptance::Both].map(first),
        [Some(word("a")), None, None]
    );
}

#[test]
fn a_loop_that_pushes_without_reading_ends() {
    assert_eq!(
        outcome("a*", jflap(2, &[1], &[(0, ";;A", 0), (0, ";;", 1), (1, "a;A;", 1)])),
        "correct"
    );
}

#[test]
fn a_rejected_word_is_shown_where_it_gets_stuck() {
    let pda =
        model("stack: Z\nstart: p\naccept: r\np -a, ε / A-> p\np -b, A / ε-> q\nq -ε, Z / Z-> r");
    let run = trace(&pda, &word("aabb"), Style::Leftmost, Budget::ANSWER).unwrap();
    assert_eq!(run.steps.last().unwrap(), "⊢ (q, b, AZ)");
    assert!(
        run.failure.unwrap().to_string().starts_with("it is stuck in q with `AZ` on the stack")
    );
}
