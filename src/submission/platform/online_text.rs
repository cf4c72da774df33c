//! Turns a page from a platform's text editor back into what the student typed.

use crate::format::decode;
use crate::submission::{Content, Entry};

const BLOCKS: [&str; 9] = ["p", "br", "div", "li", "tr", "pre", "h2", "h3", "h4"];

pub(super) fn as_typed(entry: Entry) -> Entry {
    let Ok(text) = entry.read().map(|bytes| text_of(&decode::text(&bytes))) else { return entry };
    Entry { content: Content::Memory(text.into_bytes().into()), ..entry }
}

fn text_of(page: &str) -> String {
    // A plain editor wraps the text in a page and leaves its line ends as they are.
    let mut keeps_lines = !["<br", "<p", "<div"].iter().any(|tag| page.contains(tag));
    let (mut text, mut rest, mut is_hidden, mut is_line_open) = (String::new(), page, false, false);
    loop {
        let (words, markup) = rest.split_once('<').unwrap_or((rest, ""));
        if !is_hidden && (is_line_open || !words.trim().is_empty()) {
            let words =
                if keeps_lines { words.to_owned() } else { words.replace(['\r', '\n'], " ") };
            text += &html_escape::decode_html_entities(&words);
            is_line_open = true;
        }
        let end = if markup.starts_with("!--") { "-->" } else { ">" };
        let Some((tag, after)) = markup.split_once(end) else { break };
        let is_opening = !tag.starts_with('/');
        let name = tag
            .trim_start_matches('/')
            .split([' ', '/', '\n'])
            .next()
            .unwrap_or("")
            .to_ascii_lowercase();
        match name.as_str() {
            // Canvas puts the names of the assignment and the student in a heading.
            "title" | "style" | "script" | "h1" => is_hidden = is_opening,
            "pre" => keeps_lines = is_opening,
            "sup" if is_opening => text.push('^'),
            "td" => text.push(' '),
            _ => {}
        }
        if BLOCKS.contains(&name.as_str()) && std::mem::take(&mut is_line_open) {
            text.push('\n');
        }
        rest = after;
    }
    text.replace('\u{a0}', " ")
}
