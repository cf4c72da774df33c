//! Turns a page from a platform's text editor back into what the student typed.

use std::borrow::Cow;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use crate::course::submission::{Content, Entry, Standing, SubmittedFile};
use crate::syntax::decode;

/// Elements that stay within a line. Any other ends one, so that no markup can glue two rules.
const INLINE: [&str; 26] = [
    "a", "abbr", "b", "bdi", "big", "cite", "code", "del", "em", "font", "i", "ins", "kbd", "mark",
    "nobr", "o:p", "s", "samp", "small", "span", "strike", "strong", "sub", "tt", "u", "var",
];
const HIDDEN: [&str; 3] = ["title", "style", "script"];
/// Where Canvas keeps the LaTeX of a formula that it shows as a picture.
const EQUATION: &str = "data-equation-content";

/// The file that `entry` is, with what `read` makes of its page as its content.
pub(super) fn as_typed(own: &str, entry: Entry, read: fn(&str) -> String) -> SubmittedFile {
    match entry.read().map(|bytes| decode::text(&bytes).into_owned()) {
        Ok(page) => with_text(own, entry, &page, read),
        Err(_) => SubmittedFile::new(own, entry),
    }
}

/// The same where the `page` is only part of the entry.
pub(super) fn with_text(
    own: &str,
    entry: Entry,
    page: &str,
    read: fn(&str) -> String,
) -> SubmittedFile {
    let text = read(page);
    let has_picture = page.matches("<img").count() > page.matches(EQUATION).count();
    let is_empty = text.trim().is_empty() && !has_picture;
    let standing = if is_empty { Standing::Empty } else { Standing::Current };
    let typed = Entry { content: Content::Memory(text.into_bytes().into()), ..entry };
    SubmittedFile { has_picture, standing, ..SubmittedFile::new(own, typed) }
}

/// What a student wrote beside their upload.
pub(super) fn comments(path: String, text: &str) -> SubmittedFile {
    let entry = Entry { path, content: Content::Memory(text.as_bytes().into()) };
    SubmittedFile { standing: Standing::Comment, ..SubmittedFile::new("comments.txt", entry) }
}

/// Canvas puts the names of the assignment and the student in a heading above the text.
pub(super) fn below_heading(page: &str) -> String {
    text_of(page.split_once("</h1>").map_or(page, |(_, below)| below))
}

pub(super) fn text_of(page: &str) -> String {
    let mut text = rendered(page, "");
    // Markdown takes stars for italics. Which was typed cannot be told, so they come as a comment.
    let starred = rendered(page, "*");
    if starred != text {
        text.extend(starred.lines().flat_map(|line| ["\n// ", line]));
    }
    text
}

/// `italics` is put at both ends of what is emphasised.
fn rendered(page: &str, italics: &str) -> String {
    // A plain editor wraps the text in a page and leaves its line ends as they are.
    let is_plain = !["<br", "<p", "<div"].iter().any(|tag| page.contains(tag));
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let (mut text, mut is_hidden, mut is_preformatted) = (String::new(), false, false);
    // How many inline elements are open, from the outermost that is struck out.
    let mut struck = 0usize;
    // For each open list, the number of its last item; `None` if it has bullets.
    let mut lists: Vec<Option<u32>> = Vec::new();
    let mut number = String::new();
    for token in Tokenizer::new_with_emitter(page, emitter).flatten() {
        let is_line_open = !text.is_empty() && !text.ends_with('\n');
        let (name, opening) = match &token {
            Token::StartTag(tag) => (String::from_utf8_lossy(&tag.name), Some(tag)),
            Token::EndTag(tag) => (String::from_utf8_lossy(&tag.name), None),
            Token::String(words) => {
                let words = String::from_utf8_lossy(words);
                if is_hidden || struck > 0 || (!is_line_open && words.trim().is_empty()) {
                    continue;
                }
                text += &std::mem::take(&mut number);
                if is_plain || is_preformatted {
                    text += &words;
                } else {
                    text += &words.replace(['\r', '\n'], " ");
                }
                continue;
            }
            Token::Comment(_) | Token::Doctype(_) | Token::Error(_) => continue,
        };
        if INLINE.contains(&&*name) {
            struck = match opening {
                Some(tag) => struck + usize::from(struck > 0 || strikes_out(&name, tag)),
                None => struck.saturating_sub(1),
            };
        }
        match (&*name, opening) {
            (name, _) if HIDDEN.contains(&name) => is_hidden = opening.is_some(),
            ("sup", Some(_)) if struck == 0 => text.push('^'),
            ("em", _) => text += italics,
            ("td" | "th", _) => text.push(' '),
            ("img", Some(tag)) => {
                text += &std::mem::take(&mut number);
                text.extend(attribute(tag, EQUATION));
            }
            (name, _) if name == "sup" || INLINE.contains(&name) => {}
            _ if is_line_open => text.push('\n'),
            _ => {}
        }
        match (&*name, opening) {
            ("pre", _) => is_preformatted = opening.is_some(),
            ("ol" | "ul", None) => _ = lists.pop(),
            ("ul", Some(_)) => lists.push(None),
            ("ol", Some(tag)) => {
                let start = attribute(tag, "start").and_then(|start| start.parse::<u32>().ok());
                lists.push(Some(start.unwrap_or(1).saturating_sub(1)));
            }
            ("li", Some(_)) => {
                let is_nested = lists.len() > 1 && lists[lists.len() - 2].is_some();
                if let Some(Some(count)) = lists.last_mut() {
                    *count = count.saturating_add(1);
                    let letter = ('a'..='z').nth(*count as usize - 1).filter(|_| is_nested);
                    number += &letter.map_or(format!("{count}. "), |letter| format!("{letter}) "));
                }
            }
            // An item with nothing in it still keeps its number from the next.
            ("li", None) if !number.is_empty() => {
                text.extend([&*std::mem::take(&mut number), "\n"])
            }
            _ => {}
        }
    }
    text.replace('\u{a0}', " ")
}

fn strikes_out(name: &str, tag: &StartTag<()>) -> bool {
    ["s", "del", "strike"].contains(&name)
        || attribute(tag, "style").is_some_and(|style| style.contains("line-through"))
}

fn attribute<'a>(tag: &'a StartTag<()>, name: &str) -> Option<Cow<'a, str>> {
    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value))
}
