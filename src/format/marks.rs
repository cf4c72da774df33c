//! Which signs stand for the empty word in one file, and lists of declared symbols.

use std::borrow::Cow;

use super::quoting;
use crate::symbol::EMPTY_MARKS;

/// The signs that mean the empty word, given those that a file declares and those that it uses.
///
/// Files list their sign among their symbols often enough that a declaration alone proves
/// nothing. A sign is a symbol only when the file has another sign for the empty word.
pub(super) fn empty_marks(
    declared: impl Fn(&str) -> bool,
    used: impl Fn(&str) -> bool,
) -> Vec<&'static str> {
    let mut marks: Vec<_> = EMPTY_MARKS.into_iter().filter(|m| declared(m) || used(m)).collect();
    if marks.iter().any(|mark| !declared(mark)) {
        marks.retain(|mark| !declared(mark));
    }
    if marks.contains(&"~") {
        marks.retain(|&mark| mark != "&");
    }
    marks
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
