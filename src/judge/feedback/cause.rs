//! The cause of a mistake, in terms of the right language alone, so that students whose answers
//! differ in all else can share it. It is for the instructor, and so in English.

use super::diagnosis::{Diagnosis, Kind};
use super::{Contrast, Slip, Target};
use crate::base::symbol::{Counterexample, Side};
use crate::judge::Judgement;

pub(super) fn of(
    target: &Target<'_>,
    judgement: &Judgement,
    counterexample: &Counterexample,
    contrast: &Contrast,
    diagnosis: Option<&Diagnosis>,
) -> String {
    let like = |word| target.representative(word);
    let word = &counterexample.word;
    match (&contrast.slip, diagnosis) {
        _ if judgement.fails_by_notation => {
            "the notation: the language that was meant is right".to_owned()
        }
        (Some(Slip::ForeignSymbol { .. }), _) => "symbols that are not the exercise's".to_owned(),
        (Some(Slip::Complement), _) => "accepting and rejecting are swapped".to_owned(),
        (Some(Slip::Reverse), _) => "the words are read backwards".to_owned(),
        _ if counterexample.expected_output.is_some() => format!("the output on {word}"),
        _ if word.len() == 0 => "whether the empty word is in the language".to_owned(),
        (_, Some(Diagnosis { kind: Kind::SameState, words, .. })) => {
            let mut classes: Vec<_> = words.iter().map(like).collect();
            classes.sort_unstable();
            let classes: Vec<String> = classes.iter().map(ToString::to_string).collect();
            format!("words like {} need different states", classes.join(" and like "))
        }
        (_, Some(Diagnosis { kind: Kind::NoWayOn, words, .. })) if !words.is_empty() => {
            format!("a word that begins like {} can still be accepted", like(&words[0]))
        }
        _ if counterexample.accepted_by == Side::Reference => {
            format!("words like {} are in the language", like(word))
        }
        _ => format!("words like {} are not in the language", like(word)),
    }
}
