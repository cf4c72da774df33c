//! Which signs stand for the empty word in one file, and lists of declared symbols.

use std::borrow::Cow;

use super::near_reading::NearReading;
use super::quoting;
use crate::base::symbol::EMPTY_SIGNS;

/// The signs that mean the empty word, given those that a file declares and those that it uses.
///
/// Files list their sign among their symbols often enough that a declaration alone proves
/// nothing. A sign is a symbol only when the file has another sign for the empty word.
pub(super) fn empty_signs(
    declared: impl Fn(&str) -> bool,
    used: impl Fn(&str) -> bool,
) -> Vec<&'static str> {
    let mut signs: Vec<_> = EMPTY_SIGNS.into_iter().filter(|m| declared(m) || used(m)).collect();
    if signs.iter().any(|sign| !declared(sign)) {
        signs.retain(|sign| !declared(sign));
    }
    if signs.contains(&"~") {
        signs.retain(|&sign| sign != "&");
    }
    signs
}

/// The near reading of `text`, if it is a way to write the empty word that no format has.
pub(super) fn spells_empty(text: &str) -> Option<NearReading> {
    const SIGNS: [&str; 3] = ["Λ", "€", "∈"];
    const NAMES: [&str; 5] = ["epsilon", "varepsilon", "épsilon", "eps", "lambda"];
    const STAND_INS: [&str; 11] =
        ["!", "#", "$", "^", "_", "null", "nil", "empty", "vacio", "vacío", "vacía"];
    if let [letter] = text.as_bytes()
        && letter.is_ascii_alphanumeric()
    {
        return letter.eq_ignore_ascii_case(&b'e').then_some(NearReading::StandIn);
    }
    let name = text.trim_start_matches(['\\', '<']).trim_end_matches('>').to_lowercase();
    if EMPTY_SIGNS.contains(&text) || SIGNS.contains(&text) || NAMES.contains(&&*name) {
        Some(NearReading::EmptyWord)
    } else {
        STAND_INS.contains(&&*name).then_some(NearReading::StandIn)
    }
}

/// The items of a list on one line: `a b`, `a, b`, `{a, b}`, or `{}` for none.
pub(super) fn list_items(line: &str) -> Vec<&str> {
    if line == "{}" {
        return Vec::new();
    }
    let braced = line.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let inner = braced.filter(|inner| inner.contains(',')).unwrap_or(line);
    let parts: Vec<&str> = inner.split(',').map(str::trim_ascii).collect();
    let is_item = |part: &&str| !part.is_empty() && !part.contains([' ', '\t', '\'', '(']);
    if parts.len() > 1 && parts.iter().all(is_item) && !line.contains(" , ") {
        parts
    } else {
        line.split_ascii_whitespace().collect()
    }
}

/// The items of a label that looks like a list, or else the label alone.
pub(super) fn choices(label: &str) -> Vec<&str> {
    let braced = label.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let split = |sign: &str| {
        let parts = braced.unwrap_or(label).split(sign);
        parts.map(str::trim).filter(|part| !part.is_empty()).collect::<Vec<_>>()
    };
    let is_plain = |part: &&str| part.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '.');
    let mut others = ["|", "+", ";", "/", " or ", " "].into_iter().map(split);
    match split(",") {
        parts if label.contains(',') && !parts.is_empty() => parts,
        _ => others
            .find(|parts| parts.len() > 1 && parts.iter().all(is_plain))
            .unwrap_or(vec![label]),
    }
}

/// Each character of `token`, as a slice of it.
pub(super) fn characters(token: &str) -> impl Iterator<Item = &str> + Clone {
    token.char_indices().map(|(at, c)| &token[at..at + c.len_utf8()])
}

/// The symbol that a whole token names: its text, or what it has in quotes.
pub(super) fn symbol_name(token: &str) -> Cow<'_, str> {
    match quoting::unquote(token) {
        Some((name, length)) if length == token.len() && !name.is_empty() => name.into(),
        _ => token.into(),
    }
}

/// The ends of `a-z` or `0..9`.
pub(super) fn span(part: &str) -> Option<(char, char)> {
    let mut characters = part.chars();
    let (low, high) = (characters.next()?, characters.next_back()?);
    let is_span = matches!(characters.as_str(), "-" | "–" | ".." | "...");
    (is_span && low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric() && low < high)
        .then_some((low, high))
}

/// The parts of `text` between `signs` that stand in no quotes, trimmed.
pub(super) fn split_unquoted<'t>(text: &'t str, signs: &[char]) -> Vec<&'t str> {
    split_outside(text, signs, &[])
}

/// The same, where a pair of `brackets` hides a sign too.
pub(super) fn split_outside<'t>(
    text: &'t str,
    signs: &[char],
    brackets: &[(char, char)],
) -> Vec<&'t str> {
    let (mut parts, mut start, mut at, mut depth) = (Vec::new(), 0, 0, 0usize);
    while let Some(next) = text[at..].chars().next() {
        // The prime of `q'` opens no quotation.
        let is_prime = text[..at].ends_with(char::is_alphanumeric)
            || (text[..at].ends_with('\'')
                && text[start..].trim_start().starts_with(char::is_alphanumeric));
        let quoted = if is_prime { None } else { quoting::unquote(&text[at..]) };
        if quoted.is_none() && depth == 0 && signs.contains(&next) {
            parts.push(text[start..at].trim());
            start = at + next.len_utf8();
        }
        depth += usize::from(brackets.iter().any(|pair| pair.0 == next));
        depth = depth.saturating_sub(usize::from(brackets.iter().any(|pair| pair.1 == next)));
        at += quoted.map_or(next.len_utf8(), |quoted| quoted.1);
    }
    parts.push(text[start..].trim());
    parts
}
