//! The comments of a typed file, in whichever way its format or its author begins them.

use super::Span;
use crate::base::symbol::Alphabet;
use crate::syntax::lines::{is_hash_comment, split_comment, without_hash_comment};

/// In bytes. Further on, a file is a program's output.
const FURTHEST_COMMENT: usize = 256 << 10;

/// A sign that is one of the `symbols` begins no comment after data. Lines of comment in a row are one.
pub(super) fn find(text: &str, symbols: &Alphabet) -> Vec<Span> {
    let text = &text[..text.floor_char_boundary(FURTHEST_COMMENT)];
    if memchr::memchr3(b'/', b'#', b'%', text.as_bytes()).is_none() {
        return Vec::new();
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut spans: Vec<Span> = Vec::new();
    let mut goes_on = false;
    for (line, number) in text.lines().zip(1..) {
        let (data, comment) = split(line.trim(), symbols);
        let fills_line = data.is_empty() && comment.is_some();
        match (comment, spans.last_mut()) {
            (Some(comment), Some(last)) if fills_line && goes_on => {
                last.text.extend(["\n", comment])
            }
            (Some(comment), _) => spans.push(Span { line: Some(number), text: comment.to_owned() }),
            (None, _) => {}
        }
        goes_on = fills_line;
    }
    if symbols.find("/").is_none() {
        spans.extend(blocks(&text));
    }
    spans.retain(|span| span.text.contains(char::is_alphanumeric));
    spans
}

/// What a line has before its comment, and that comment.
fn split<'t>(line: &'t str, symbols: &Alphabet) -> (&'t str, Option<&'t str>) {
    let is_free = |sign: &str| symbols.find(sign).is_none();
    let mut data = split_comment(line).0;
    if is_free("#") || is_hash_comment(data) {
        data = without_hash_comment(data);
    }
    if is_free("%") {
        data = if data.starts_with('%') { "" } else { data.split(" % ").next().unwrap_or(data) };
    }
    let comment = line[data.len()..].trim_start();
    let text = comment.trim_start_matches(['/', '#', '%']).trim_start();
    (data, (!comment.is_empty()).then_some(text))
}

/// What stands between `/*` and `*/`, without the stars that some put before each line.
fn blocks(text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut line = 1;
    let mut rest = text;
    while let Some((before, opened)) = rest.split_once("/*")
        && let Some((inside, after)) = opened.split_once("*/")
    {
        line += before.matches('\n').count() as u32;
        let lines: Vec<&str> =
            inside.lines().map(|line| line.trim_start_matches([' ', '*'])).collect();
        spans.push(Span { line: Some(line), text: lines.join("\n").trim_end().to_owned() });
        line += inside.matches('\n').count() as u32;
        rest = after;
    }
    spans
}

/// The text without the `/* */` comments that open a line. `None` if it has none, or nothing else:
/// such a file stays refused, and so goes to a person.
pub(super) fn without_blocks(text: &str) -> Option<String> {
    let mut bare = String::new();
    let mut rest = text;
    while !rest.is_empty() {
        let opened = rest.trim_start_matches([' ', '\t']).strip_prefix("/*");
        if let Some((comment, after)) = opened.and_then(|inside| inside.split_once("*/")) {
            bare.extend(comment.matches('\n'));
            rest = after;
        } else {
            let (line, after) = rest.split_at(rest.find('\n').map_or(rest.len(), |end| end + 1));
            bare += line;
            rest = after;
        }
    }
    (bare != text && !bare.trim().is_empty()).then_some(bare)
}
