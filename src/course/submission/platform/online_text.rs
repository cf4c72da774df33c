//! Turns a page from a platform's text editor back into what the student typed.

use html5gum::{DefaultEmitter, Token, Tokenizer};

use crate::course::submission::{Content, Entry};
use crate::syntax::decode;

/// Elements that stay within a line. Any other ends one, so that no markup can glue two rules.
const INLINE: [&str; 26] = [
    "a", "abbr", "b", "bdi", "big", "cite", "code", "del", "em", "font", "i", "ins", "kbd", "mark",
    "nobr", "o:p", "s", "samp", "small", "span", "strike", "strong", "sub", "tt", "u", "var",
];
const HIDDEN: [&str; 3] = ["title", "style", "script"];

pub(super) fn as_typed(entry: Entry, read: fn(&str) -> String) -> Entry {
    let Ok(text) = entry.read().map(|bytes| read(&decode::text(&bytes))) else { return entry };
    Entry { content: Content::Memory(text.into_bytes().into()), ..entry }
}

/// Canvas puts the names of the assignment and the student in a heading above the text.
pub(super) fn below_heading(page: &str) -> String {
    text_of(page.split_once("</h1>").map_or(page, |(_, below)| below))
}

pub(super) fn text_of(page: &str) -> String {
    // A plain editor wraps the text in a page and leaves its line ends as they are.
    let is_plain = !["<br", "<p", "<div"].iter().any(|tag| page.contains(tag));
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let (mut text, mut is_hidden, mut is_preformatted) = (String::new(), false, false);
    for token in Tokenizer::new_with_emitter(page, emitter).flatten() {
        let is_line_open = !text.is_empty() && !text.ends_with('\n');
        let (name, opens) = match &token {
            Token::StartTag(tag) => (String::from_utf8_lossy(&tag.name), true),
            Token::EndTag(tag) => (String::from_utf8_lossy(&tag.name), false),
            Token::String(words) => {
                let words = String::from_utf8_lossy(words);
                if is_hidden || (!is_line_open && words.trim().is_empty()) {
                    continue;
                } else if is_plain || is_preformatted {
                    text += &words;
                } else {
                    text += &words.replace(['\r', '\n'], " ");
                }
                continue;
            }
            Token::Comment(_) | Token::Doctype(_) | Token::Error(_) => continue,
        };
        is_preformatted = if name == "pre" { opens } else { is_preformatted };
        match &*name {
            name if HIDDEN.contains(&name) => is_hidden = opens,
            "sup" if opens => text.push('^'),
            "td" | "th" => text.push(' '),
            name if name == "sup" || INLINE.contains(&name) => {}
            _ if is_line_open => text.push('\n'),
            _ => {}
        }
    }
    text.replace('\u{a0}', " ")
}
