//! A model as it stands in a book or a message, without what is written around it: captions,
//! comments, punctuation, and the markup of LaTeX and Markdown.
//!
//! Each of these signs can also be a symbol, so this is only ever a near reading.

use super::lines::{count, split_arrow};

/// Nobody writes a longer file by hand. In bytes.
pub(super) const LONGEST: usize = 16 << 10;

/// Where one macro begins another, the longer comes first.
const LATEX: [(&str, &str); 14] = [
    ("\\varepsilon", "ε"),
    ("\\epsilon", "ε"),
    ("\\lambda", "λ"),
    ("\\emptyset", "∅"),
    ("\\longrightarrow", "→"),
    ("\\rightarrow", "→"),
    ("\\to", "→"),
    ("\\mid", "|"),
    ("\\cup", "∪"),
    ("\\cdot", "·"),
    ("\\ast", "*"),
    ("\\\\", " "),
    ("\\,", " "),
    ("\\;", " "),
];

/// `None` if there is nothing to take away. Lines keep their numbers.
pub(super) fn without_prose(text: &str) -> Option<String> {
    let lines: Vec<String> = text.lines().map(bare).collect();
    let has_rules = lines.iter().any(|line| split_arrow(line).is_some());
    let mut has_begun = false;
    let mut kept = String::new();
    for line in &lines {
        let is_dropped = (has_rules || !has_begun) && is_caption(line);
        has_begun |= !is_dropped && !line.is_empty();
        kept.extend([if is_dropped { "" } else { line }, "\n"]);
    }
    let is_same = |(old, new): (&str, &str)| old.trim() == new || old.trim().starts_with("//");
    (!text.lines().zip(kept.lines()).all(is_same)).then_some(kept)
}

fn bare(line: &str) -> String {
    let line = LATEX.iter().fold(line.to_owned(), |line, (name, sign)| line.replace(name, sign));
    let mut rest = line.trim();
    for opening in ["//", " # ", "\t# ", "/*"] {
        rest = rest.split_once(opening).map_or(rest, |(data, _)| data.trim_end());
    }
    rest = without_label(unwrapped(rest));
    rest = unwrapped(rest.trim_end_matches(['.', ',']).trim_end());
    if split_arrow(rest).is_none() {
        return rest.trim_end_matches(';').to_owned();
    }
    // A set of rules, which may go on over several lines.
    rest = rest.strip_prefix('{').unwrap_or(rest).trim_start();
    if !rest.contains('{') {
        rest = rest.strip_suffix('}').unwrap_or(rest).trim_end();
    }
    one_rule_to_a_part(without_number(rest))
}

fn unwrapped(text: &str) -> &str {
    let inside = |(open, close): (&str, &str)| text.strip_prefix(open)?.strip_suffix(close);
    let pairs = [("$$", "$$"), ("$", "$"), ("`", "`"), ("/", "/"), ("L(", ")")];
    pairs.into_iter().find_map(inside).map_or(text, str::trim)
}

/// Without the `G:` or `r =` that names a model.
fn without_label(line: &str) -> &str {
    let before_arrow = split_arrow(line).map_or(line, |(left, ..)| left);
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || " _".contains(c))
    };
    match before_arrow.split_once([':', '=']) {
        Some((name, _)) if is_name(name) => line[name.len() + 1..].trim_start(),
        _ => line,
    }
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

/// Words, a lone brace, or a set such as `{a, b}`, on a line that is no part of a rule.
fn is_caption(line: &str) -> bool {
    let is_word = |run: &str| {
        let letters: std::collections::BTreeSet<char> = run.chars().collect();
        letters.len() > 3 || run.starts_with(char::is_uppercase) && letters.len() > 2
    };
    split_arrow(line).is_none()
        && !line.contains(['|', '*', '+'])
        && (line.starts_with(['{', '}']) || line.split(|c: char| !c.is_alphabetic()).any(is_word))
}
