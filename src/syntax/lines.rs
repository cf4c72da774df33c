//! The lines of a text file that say something: trimmed, and without comments or blank lines.

use std::collections::BTreeSet;

/// The arrows of a production. Where one begins another, the longer comes first.
const ARROWS: [&str; 12] =
    ["::=", ":=", "--->", "-->", "->", "-&gt;", "−>", "−→", "–>", "—>", "==>", "=>"];
/// Arrows of one character. The last two are what Word's Symbol and Wingdings fonts leave.
const ARROW_SIGNS: [char; 13] =
    ['→', '⟶', '⇒', '⟹', '↦', '⇾', '➔', '➜', '➝', '🡒', '🡪', '\u{f0ae}', '\u{f0e0}'];

#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub number: u32,
    /// The `//` comment that followed the data.
    pub comment: Option<&'a str>,
}

impl<'a> Line<'a> {
    pub(super) fn tokens(&self) -> std::str::SplitAsciiWhitespace<'a> {
        self.text.split_ascii_whitespace()
    }

    pub(super) fn is_one_token(&self) -> bool {
        self.tokens().nth(1).is_none()
    }

    /// The number that is all the line holds.
    pub(super) fn count(&self) -> Option<usize> {
        count(self.text)
    }

    pub(super) fn has_arrow(&self) -> bool {
        split_arrow(self.text).is_some()
    }
}

/// A count, which may be absurd but is never used as a size.
#[inline]
pub(super) fn count(token: &str) -> Option<usize> {
    let digits = token.bytes().map(|byte| byte.is_ascii_digit().then(|| usize::from(byte - b'0')));
    let mut digits = (!token.is_empty()).then_some(digits)?;
    digits.try_fold(0usize, |value, digit| Some(value.saturating_mul(10).saturating_add(digit?)))
}

/// What stands before the first arrow, the arrow, and what follows.
pub(super) fn split_arrow(text: &str) -> Option<(&str, &str, &str)> {
    let may_begin_arrow = |byte: u8| matches!(byte, b':' | b'-' | b'=' | 128..);
    if !text.bytes().any(may_begin_arrow) {
        return None;
    }
    text.char_indices().find_map(|(at, first)| {
        let length = match first {
            // In a list of symbols, `- >` is two of them.
            '-' if text[at..].starts_with("- >") && is_capital_name(&text[..at]) => 3,
            ':' | '-' | '=' | '−' | '–' | '—' => {
                ARROWS.iter().find(|arrow| text[at..].starts_with(**arrow))?.len()
            }
            _ if !first.is_ascii() && ARROW_SIGNS.contains(&first) => first.len_utf8(),
            _ => return None,
        };
        let end = at + length;
        Some((text[..at].trim_ascii(), &text[at..end], text[end..].trim_ascii()))
    })
}

fn is_capital_name(text: &str) -> bool {
    text.starts_with(char::is_uppercase) && text.len() < 32 && !text.trim_ascii().contains(' ')
}

/// `line` without a `#` comment that fills it, or that follows its data and has a word in it.
/// Elsewhere `#` may well be a symbol.
pub(super) fn without_hash_comment(line: &str) -> &str {
    let is_word = |run: &str| {
        let letters: BTreeSet<char> = run.chars().filter(char::is_ascii_lowercase).collect();
        letters.len() > 2 && !run.starts_with("eps")
    };
    let opens = |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with([' ', '\t', ';']);
    match line.match_indices('#').find(opens) {
        Some((at, _)) if at == 0 || line[at..].split(|c: char| !c.is_alphabetic()).any(is_word) => {
            line[..at].trim_ascii()
        }
        _ => line,
    }
}

#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: u32,
}

pub(super) fn lines(text: &str) -> Lines<'_> {
    Lines { rest: text, number: 0 }
}

impl<'a> Lines<'a> {
    /// Offers `read` the raw text from the next line on. If it takes that line, by returning its
    /// length with its end, this returns the line's number.
    #[inline]
    pub(super) fn take_if(&mut self, read: impl FnOnce(&'a str) -> Option<usize>) -> Option<u32> {
        self.rest = self.rest.get(read(self.rest)?..)?;
        self.number += 1;
        Some(self.number)
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        while !self.rest.is_empty() {
            let bytes = self.rest.as_bytes();
            let first = memchr::memchr3(b'\n', b'\r', b'/', bytes).unwrap_or(bytes.len());
            let has_slash = bytes.get(first) == Some(&b'/');
            let end = if has_slash { memchr::memchr2(b'\n', b'\r', bytes) } else { Some(first) };
            let (text, after) = self.rest.split_at(end.unwrap_or(bytes.len()));
            self.rest = match after.as_bytes() {
                [] => after,
                [b'\r', b'\n', ..] => &after[2..],
                _ => &after[1..],
            };
            self.number += 1;
            let (text, comment) = if has_slash { split_comment(text) } else { (text, None) };
            let text = text.trim_ascii();
            let is_silent = match text.as_bytes() {
                // A Markdown fence comes along when an answer is pasted.
                [] | [b'`', b'`', b'`', ..] => true,
                [b'#', ..] => is_hash_comment(text),
                _ => false,
            };
            if !is_silent {
                return Some(Line { text, number: self.number, comment });
            }
        }
        None
    }
}

pub(super) fn split_comment(line: &str) -> (&str, Option<&str>) {
    let mut slashes = line.match_indices("//").map(|(at, _)| at);
    match slashes.find(|&at| at == 0 || line.as_bytes()[at - 1].is_ascii_whitespace()) {
        Some(at) => (&line[..at], Some(&line[at..])),
        None => (line, None),
    }
}

/// `#` is also a symbol, so it opens a comment only before prose or a production.
pub(super) fn is_hash_comment(line: &str) -> bool {
    line.strip_prefix("# ").is_some_and(|rest| match split_arrow(rest) {
        Some((left, ..)) => !left.is_empty(),
        None => rest.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 2),
    })
}
