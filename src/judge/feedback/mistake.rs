//! A code that wrong answers with the same language share. Markers' files hold these codes, so a
//! language keeps its code from release to release.

use super::by_words;
use crate::base::budget::share;
use crate::judge::{Compiled, Judge, Judgement};
use crate::theory::automaton::hopcroft::minimize;
use crate::theory::language::digest;
use crate::theory::shape;

const DIGITS: usize = 16;
/// Without a minimal DFA, words count up to this length, or up to two past the counterexample's.
const LEAST_LENGTH: usize = 10;
const PAST_COUNTEREXAMPLE: usize = 2;

/// `#` and the start of the hash of the minimal DFA. Where there is none, `~` and a hash of the
/// short words, which may join languages that part later.
pub(in crate::judge) fn name_mistake(
    judge: &Judge,
    answer: &Compiled,
    judgement: &Judgement,
) -> String {
    let counterexample = judgement.counterexample.as_ref();
    if let Some(first) = counterexample
        && judge.runs_words(answer)
    {
        let hash = by_words::contrast(judge, answer, first).1;
        return format!("~{}{}", hash.short(), hash.and("").short());
    } else if let Some(minimal) = answer.language.minimal() {
        return format!("#{}", &digest(minimal, "")[..DIGITS]);
    }
    let budget = judge.criteria.budget.at_most(share::QUICK_ATTEMPT);
    let word = counterexample.map(|found| found.word.clone()).unwrap_or_default();
    let short = answer.language.up_to((word.len() + PAST_COUNTEREXAMPLE).max(LEAST_LENGTH), budget);
    match short.and_then(|dfa| minimize(&dfa, &mut budget.meter())) {
        Ok(short) => format!("~{}", &digest(&short, &word.to_string())[..DIGITS]),
        // Nothing is known of its words, so only a copy of the model shares the code.
        Err(_) => {
            let hash = shape::of(&answer.model);
            format!("~{}{}", hash.short(), hash.and("").short())
        }
    }
}
