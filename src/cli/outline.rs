//! `nerode inspect SHEET`

use serde::Serialize;

use super::{Exit, output};
use crate::base::strings::printable;
use crate::messages::Fallible;
use crate::syntax::ReadOptions;
use crate::syntax::sheet::{Block, Content, Lines, Outline, Rank, Sheet, excerpts};

#[derive(Serialize)]
pub(super) struct Contents {
    format: &'static str,
    parts: Vec<Part>,
}

#[derive(Serialize)]
struct Part {
    /// With the labels above it.
    label: String,
    lines: [u32; 2],
    models: Vec<Found>,
}

#[derive(Serialize)]
struct Found {
    /// `link` for a link.
    kind: &'static str,
    lines: [u32; 2],
    text: String,
}

impl Contents {
    /// `None` unless some label has a model or a link under it.
    pub(super) fn of(sheet: &Sheet, options: &ReadOptions) -> Option<Self> {
        let mut parts = Vec::new();
        for (label, blocks) in Outline::of(&sheet.blocks, &[]).runs() {
            let blocks: Vec<&Block> = sheet.blocks[blocks].iter().collect();
            let mut models = Vec::new();
            for excerpt in excerpts(&blocks, options) {
                let Lines(first, last) = excerpt.lines;
                let kind = excerpt.kind.filter(|_| excerpt.shape.is_some());
                let kind = kind.map_or("unreadable", |kind| kind.name());
                if excerpt.rank > Rank::Doubtful {
                    models.push(Found { kind, lines: [first, last], text: excerpt.text });
                }
            }
            for block in blocks.iter().filter(|block| matches!(block.content, Content::Link(_))) {
                let text = block.text().to_owned();
                models.push(Found { kind: "link", lines: [block.line; 2], text });
            }
            models.sort_by_key(|found| found.lines);
            let lines = [blocks.first()?.line, blocks.last()?.last_line];
            if !label.is_empty() || !models.is_empty() {
                parts.push(Part { label, lines, models });
            }
        }
        let contents = Self { format: "sheet", parts };
        (contents.answered() > 0).then_some(contents)
    }

    /// How many labels have something under them.
    pub(super) fn answered(&self) -> usize {
        self.parts.iter().filter(|part| !part.label.is_empty() && !part.models.is_empty()).count()
    }

    pub(super) fn print(&self, as_json: bool) -> Fallible<Exit> {
        const WIDEST_TEXT: usize = 50;
        if as_json {
            return output::print_json(self).map(|()| Exit::Done);
        }
        let named = |[first, last]: [u32; 2]| {
            if first == last { format!("line {first}") } else { format!("lines {first} to {last}") }
        };
        let mut text = String::new();
        for Part { label, lines, models } in &self.parts {
            let label = if label.is_empty() { "no label" } else { label };
            text += &format!("{label} ({})\n", named(*lines));
            for Found { kind, lines, text: model } in models {
                let first_line = model.lines().next().unwrap_or_default().trim();
                let shown: String = first_line.chars().take(WIDEST_TEXT).collect();
                let more = if shown.len() < model.trim().len() { " …" } else { "" };
                text += &format!("  {:<18}{kind:<12}{}{more}\n", named(*lines), printable(&shown));
            }
        }
        output::print(&text).map(|()| Exit::Done)
    }
}
