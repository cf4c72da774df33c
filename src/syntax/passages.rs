//! The models in a file that is graded whole: those among its text, and those that are commented out.

use super::sheet::{Block, Lines, Sheet, excerpts};
use super::{LARGEST_TYPED_FILE, ReadOptions, Span};

/// Each is read and judged, so there is a limit. A page of text has about ten.
const MOST_PASSAGES: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Passage {
    pub lines: Lines,
    pub text: String,
}

impl Passage {
    fn new(first_line: u32, text: &str) -> Self {
        let last_line = first_line + text.matches('\n').count() as u32;
        Self { lines: Lines(first_line, last_line), text: text.to_owned() }
    }
}

/// `unread` is what the reading of these `bytes` left out.
pub(crate) fn passages(
    bytes: &[u8],
    name: &str,
    options: &ReadOptions,
    unread: &[Span],
) -> Vec<Passage> {
    let mut found = Vec::new();
    let is_typed = bytes.len() <= LARGEST_TYPED_FILE && !bytes.starts_with(b"<?xml");
    if is_typed
        && let Some(sheet) = Sheet::read(bytes, name)
        && (sheet.has_markup || has_several_paragraphs(&sheet.blocks))
    {
        let blocks: Vec<&Block> = sheet.blocks.iter().collect();
        let models = excerpts(&blocks, options).into_iter();
        found.extend(models.map(|model| Passage { lines: model.lines, text: model.text }));
    }
    for span in unread {
        let Some(first_line) = span.line else { continue };
        found.push(Passage::new(first_line, &span.text));
        // The first line of a comment may say what the others are.
        if let Some((_, rest)) = span.text.split_once('\n') {
            found.push(Passage::new(first_line + 1, rest));
        }
    }
    found.truncate(MOST_PASSAGES);
    found
}

fn has_several_paragraphs(blocks: &[Block]) -> bool {
    blocks.windows(2).any(|pair| pair[0].last_line + 1 < pair[1].line)
}
