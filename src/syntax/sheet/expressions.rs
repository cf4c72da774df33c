//! The regular expressions among the lines of a part: what is spelt with nothing but the exercise's
//! symbols and the signs of expressions.

use super::excerpts::{Draft, Entry, Rank, has_words};
use super::rules::without_comment;
use crate::base::symbol::{Alphabet, EMPTY_SIGNS};
use crate::syntax::expression::{UNION_STAND_INS, looks_like_one};
use crate::syntax::signs::spells_empty;

const OPERATORS: [char; 10] = ['*', '∗', '⋆', '⁺', '+', '|', '∪', '^', '?', '∅'];
const UNIONS: [char; 3] = ['+', '|', '∪'];
const OTHER_SIGNS: &str = "()[]{},.·⋅∘Σ∑Λ²³";
/// What stands between a name or a caption and an expression, or between two that are equal.
const SEPARATORS: [char; 3] = ['=', '≡', ':'];

const REMARKS: [&str; 4] = [". ", "--", "–", "—"];

pub(super) fn find(entries: &[Entry], symbols: &Alphabet) -> Vec<Draft> {
    let mut drafts: Vec<Draft> = Vec::new();
    for (index, entry) in entries.iter().enumerate().filter(|(_, entry)| !entry.is_taken) {
        let Some(line) = entry.line() else { continue };
        let text = without_comment(line.body(), symbols);
        let mut found: Vec<(&str, Rank)> = Vec::new();
        for piece in pieces(text, symbols) {
            if is_spelt(piece, symbols) {
                found.push((piece, if has_operator(piece) { Rank::Displayed } else { Rank::Word }));
            } else if is_misspelt(piece) {
                found.push((piece, Rank::Doubtful));
            }
        }
        let is_whole =
            |rank: Rank| rank == Rank::Displayed || (rank == Rank::Doubtful && !has_words(text));
        if !found.iter().any(|(_, rank)| is_whole(*rank)) && !text.is_empty() {
            let spans = line.body_spans().map(|span| &line.body()[span]);
            let mut inside: Vec<&str> = spans.flat_map(|span| pieces(span, symbols)).collect();
            if line.spans.is_empty() {
                inside = spelt_runs(text, symbols);
            }
            inside.retain(|piece| is_spelt(piece, symbols) && has_operator(piece));
            // A remark may follow an expression that has the line to itself.
            let rank = |piece: &str| match text.strip_prefix(piece).map(str::trim_start) {
                Some(rest) if REMARKS.iter().any(|sign| rest.starts_with(sign)) => Rank::Displayed,
                _ => Rank::InSentence,
            };
            // A sentence may go on to explain the pieces of its expression.
            let longest =
                inside.iter().copied().max_by_key(|piece| piece.len()).unwrap_or_default();
            inside.retain(|piece| *piece == longest || !longest.contains(piece));
            found.extend(inside.into_iter().map(|piece| (piece, rank(piece))));
        }
        for (text, rank) in found {
            let is_broken_off = |above: &&mut Draft| {
                let is_at_union = text.starts_with(UNIONS)
                    || (above.text.ends_with(UNIONS) && !above.text.ends_with("^+"));
                is_at_union
                    && entry.follows
                    && above.entries.end == index
                    && rank != Rank::InSentence
            };
            match drafts.last_mut().filter(is_broken_off) {
                Some(above) => above.extend(text, index, entries),
                None => drafts.push(
                    Draft::of_pieces([(index, text.to_owned())], "", entries).of_expression(rank),
                ),
            }
        }
    }
    for draft in &mut drafts {
        // Without an operator, or with blanks between its words, only a file's name shows an expression.
        if !looks_like_one(&draft.text) && symbols.names().all(|name| name.chars().count() == 1) {
            draft.text = format!("({})", draft.text.replace([' ', '\t'], ""));
        }
    }
    drafts
}

/// Without the punctuation of their sentence.
fn pieces<'t>(text: &'t str, symbols: &Alphabet) -> impl Iterator<Item = &'t str> {
    let is_free = |sign: char| symbols.find(&sign.to_string()).is_none();
    let pieces = text.split(move |sign| SEPARATORS.contains(&sign) && is_free(sign));
    let pieces = pieces.map(move |piece| {
        piece.trim().trim_end_matches(|sign| ".,;".contains(sign) && is_free(sign)).trim_end()
    });
    pieces.filter(|piece| !piece.is_empty())
}

fn has_operator(text: &str) -> bool {
    text.contains(OPERATORS)
}

fn is_spelt(text: &str, symbols: &Alphabet) -> bool {
    if symbols.len() == 0 {
        return looks_like_one(text) && !has_words(text) && !text.contains(['{', '\\', '∈']);
    }
    let is_symbol = |sign: char| symbols.names().any(|name| name.contains(sign));
    let is_known = |sign: char| {
        let text = sign.to_string();
        is_symbol(sign)
            || sign.is_whitespace()
            || sign.is_ascii_digit()
            || OPERATORS.contains(&sign)
            || OTHER_SIGNS.contains(sign)
            || EMPTY_SIGNS.contains(&&*text)
            || UNION_STAND_INS.contains(&&*text)
    };
    let is_known_run = |run: &str| {
        run.chars().all(|sign| is_known(sign) || sign == 'e') || spells_empty(run).is_some()
    };
    let has_operand = text.contains(|sign| is_symbol(sign) || "Σ∑∅ελϵ".contains(sign));
    has_operand
        && text.split(|sign: char| !sign.is_alphabetic()).all(is_known_run)
        && text.chars().all(|sign| sign.is_alphabetic() || is_known(sign))
}

/// It has a star, and is no sentence and no set, but has signs that the exercise lacks.
fn is_misspelt(text: &str) -> bool {
    text.contains(['*', '∗', '∪'])
        && looks_like_one(text)
        && !has_words(text)
        && !text.contains('{')
}

/// In a sentence with no markup, each longest run of words that could be an expression.
fn spelt_runs<'t>(text: &'t str, symbols: &Alphabet) -> Vec<&'t str> {
    let mut runs = Vec::new();
    let mut start = 0;
    let mut reached = 0;
    for word in text.split_inclusive(' ') {
        let bare = word.trim();
        let is_sign = bare.chars().all(|sign| OPERATORS.contains(&sign) || "()U".contains(sign));
        if !is_sign && !is_spelt(bare, symbols) {
            runs.push(&text[start..reached]);
            start = reached + word.len();
        }
        reached += word.len();
    }
    runs.push(&text[start..]);
    runs.into_iter().flat_map(|run| pieces(run, symbols)).collect()
}
