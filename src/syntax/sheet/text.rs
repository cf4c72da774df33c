//! Plain text as blocks. Its only markup is a `#` before a heading, and backticks around code.

use super::blocks::{Block, Builder, Frame};
use super::label;

const BULLETS: [&str; 3] = ["- ", "* ", "• "];

pub(super) fn read(text: &str) -> Vec<Block> {
    let mut builder = Builder::default();
    for (mut text, line) in text.lines().zip(1..) {
        let title = text.trim_start_matches('#');
        let level = text.len() - title.len();
        // `#` also begins a comment, and the sections of some formats.
        let is_title = || label::leading(title.trim_start(), true).is_some() || title.contains(':');
        if level > 0 && title.starts_with(' ') && is_title() {
            builder.begin(Frame::Heading(level.min(u8::MAX as usize - 1) as u8), None, line);
            text = title;
        }
        let bare = BULLETS.iter().find_map(|bullet| text.trim_start().strip_prefix(bullet));
        // A table marks an accepting state with a star, before a row of names.
        text = bare.filter(|bare| bare.contains(['*', '>', '→', ')'])).unwrap_or(text);
        let has_code = text.matches('`').count().is_multiple_of(2);
        for (index, piece) in text.split(|c| c == '`' && has_code).enumerate() {
            if index % 2 == 1 {
                builder.push_span(piece, line);
            } else {
                builder.push(piece, line);
            }
        }
        builder.end_line();
    }
    builder.finish()
}
