//! A model as it stands in a book or a message, without what is written around it: captions,
//! comments, punctuation, and the markup of LaTeX and Markdown.
//!
//! Each of these signs can also be a symbol, so this is only ever a near reading.

use std::collections::BTreeSet;

use crate::base::strings::folded;
use crate::base::symbol::Alphabet;
use crate::syntax::latex;
use crate::syntax::lines::{count, split_arrow};

/// What a model is called, besides a capital with a letter or a number.
const LABELS: [&str; 10] = [
    "r",
    "re",
    "er",
    "regex",
    "answer",
    "solution",
    "expression",
    "respuesta",
    "solucion",
    "expresion",
];

/// `None` if there is nothing to take away. Lines keep their numbers, and the `expected` symbols
/// are never taken for punctuation.
pub(super) fn without_prose(text: &str, expected: &Alphabet) -> Option<String> {
    let lines: Vec<String> = text.lines().map(|line| bare(line, expected)).collect();
    let lefts: BTreeSet<&str> =
        lines.iter().filter_map(|line| Some(split_arrow(line)?.0)).collect();
    let mut has_begun = false;
    let mut kept = String::new();
    for line in &lines {
        let is_dropped = (!lefts.is_empty() || !has_begun) && is_caption(line, &lefts);
        has_begun |= !is_dropped && !line.is_empty();
        kept.extend([if is_dropped { "" } else { line }, "\n"]);
    }
    let is_same = |(old, new): (&str, &str)| old.trim() == new || old.trim().starts_with("//");
    (!text.lines().zip(kept.lines()).all(is_same)).then_some(kept)
}

fn bare(line: &str, expected: &Alphabet) -> String {
    let line = latex::with_signs(line);
    let is_free = |sign: &str| expected.find(sign.trim()).is_none();
    let whole = line.split_once("//").map_or(&*line, |(data, _)| data).trim();
    let mut rest = whole;
    for opening in [" # ", "\t# ", "/*"].into_iter().filter(|opening| is_free(opening)) {
        let commented = rest
            .split_once(opening)
            .filter(|(_, comment)| words(comment).any(|word| word.len() > 2));
        rest = commented.map_or(rest, |(data, _)| data.trim_end());
    }
    rest = without_label(unwrapped(rest, is_free));
    rest = without_item_number(rest);
    let is_rule = split_arrow(rest).is_some();
    for stop in
        [".", ",", ";"].into_iter().filter(|stop| is_free(stop) && !(is_rule && *stop == ";"))
    {
        rest =
            rest.strip_suffix(stop).filter(|rest| !rest.ends_with('.')).unwrap_or(rest).trim_end();
    }
    rest = unwrapped(rest, is_free);
    if !is_rule {
        return rest.to_owned();
    }
    // A set of rules, which may go on over several lines.
    rest = rest.strip_prefix('{').unwrap_or(rest).trim_start();
    if !rest.contains('{') && is_free("}") {
        rest = rest.strip_suffix('}').unwrap_or(rest).trim_end();
    }
    if is_free("(") {
        rest = without_number(rest);
    }
    // What stands in for a whole alternative is no prose: the answer is unfinished.
    let is_emptied =
        rest.ends_with('|') || split_arrow(rest).is_none_or(|(.., right)| right.is_empty());
    one_rule_to_a_part(if is_emptied { whole } else { rest })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric())
}

fn unwrapped(text: &str, is_free: impl Fn(&str) -> bool) -> &str {
    let inside = |(open, close): (&str, &str)| text.strip_prefix(open)?.strip_suffix(close);
    let pairs = [("$$", "$$"), ("$", "$"), ("`", "`"), ("/", "/"), ("L(", ")")];
    pairs
        .into_iter()
        .filter(|(open, _)| is_free(&open[..1]))
        .find_map(inside)
        .map_or(text, str::trim)
}

pub(in crate::syntax) fn is_label(name: &str) -> bool {
    (name.starts_with(char::is_uppercase) && name.len() <= 2) || LABELS.contains(&&*folded(name))
}

/// Without the `G:` or `r =` that names a model.
fn without_label(line: &str) -> &str {
    let before_arrow = split_arrow(line).map_or(line, |(left, ..)| left);
    match before_arrow.split_once([':', '=']) {
        Some((name, _)) if is_label(name.trim()) => line[name.len() + 1..].trim_start(),
        _ => line,
    }
}

/// Without the `1.` or `b)` that numbers an answer.
fn without_item_number(line: &str) -> &str {
    let is_number = |label: &str| {
        let number = label.strip_suffix(['.', ')']).unwrap_or_default();
        (1..4).contains(&number.len()) && number.chars().all(char::is_alphanumeric)
    };
    line.split_once(' ')
        .filter(|(label, rest)| is_number(label) && split_arrow(rest).is_none())
        .map_or(line, |(_, rest)| rest.trim_start())
}

/// Without the `(1)` at the end of a numbered rule.
fn without_number(rule: &str) -> &str {
    let numbered = rule.strip_suffix(')').and_then(|rule| rule.rsplit_once(" ("));
    numbered.filter(|(_, number)| count(number).is_some()).map_or(rule, |(rule, _)| rule.trim_end())
}

/// `S -> aA, A -> b` with the semicolon that the reader knows.
fn one_rule_to_a_part(line: &str) -> String {
    let is_list = line.split(',').all(|part| split_arrow(part).is_some());
    if is_list { line.replace(',', ";") } else { line.to_owned() }
}

/// A lone brace, sets such as `{a, b}`, a comment, or words that say nothing of the nonterminals `lefts`.
fn is_caption(line: &str, lefts: &BTreeSet<&str>) -> bool {
    let is_word = |run: &str| {
        let letters: BTreeSet<char> = run.chars().filter(|c| c.is_alphabetic()).collect();
        letters.len() > 3
            || (run.starts_with(char::is_uppercase)
                && run.len() > 2
                && run.contains(char::is_lowercase))
    };
    let is_set = line.trim_start_matches('(').starts_with(['{', '}']);
    let is_comment = line.starts_with(['#', '%']) && words(line).any(|word| word.len() > 1);
    let is_prose = words(line).any(is_word) && !words(line).any(|word| lefts.contains(word));
    split_arrow(line).is_none()
        && !line.contains(['|', '*', '+'])
        && (is_set || is_comment || is_prose)
}
