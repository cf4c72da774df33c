//! The parts of a typed text that could each be a model: its paragraphs, its fenced blocks, and
//! what is commented out.

use super::{LARGEST_TYPED_FILE, Span, decode};

/// Each is read and judged, so there is a limit. A page of text has about 30.
const MOST_PARAGRAPHS: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Paragraph {
    pub first_line: u32,
    pub text: String,
}

impl Paragraph {
    pub(crate) fn last_line(&self) -> u32 {
        self.first_line + self.text.matches('\n').count() as u32
    }
}

/// `unread` is what the reading of these `bytes` left out. The whole text is none of its parts.
pub(crate) fn paragraphs(bytes: &[u8], unread: &[Span]) -> Vec<Paragraph> {
    if bytes.len() > LARGEST_TYPED_FILE || decode::is_foreign(bytes) {
        return Vec::new();
    }
    let text = decode::text(bytes);
    let mut found = between(&text, |line| line.is_empty() || is_fence(line));
    if found.len() == 1 {
        found.clear();
    }
    if text.lines().any(is_fence) {
        found.extend(between(&text, is_fence));
    }
    for span in unread {
        let Some(first_line) = span.line else { continue };
        found.push(Paragraph { first_line, text: span.text.clone() });
        // The first line of a comment may say what the others are.
        if let Some((_, rest)) = span.text.split_once('\n') {
            found.push(Paragraph { first_line: first_line + 1, text: rest.to_owned() });
        }
    }
    found.truncate(MOST_PARAGRAPHS);
    found
}

fn is_fence(line: &str) -> bool {
    line.starts_with("```")
}

/// The runs of lines between those that part them.
fn between(text: &str, is_break: impl Fn(&str) -> bool) -> Vec<Paragraph> {
    let lines: Vec<(&str, u32)> = text.lines().map(str::trim).zip(1..).collect();
    let paragraph = |run: &[(&str, u32)]| {
        let texts: Vec<&str> = run.iter().map(|(line, _)| *line).collect();
        Some(Paragraph { first_line: run.first()?.1, text: texts.join("\n") })
    };
    lines.split(|(line, _)| is_break(line)).filter_map(paragraph).collect()
}
