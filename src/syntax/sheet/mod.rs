//! A sheet: one file with the answers to several exercises, among statements and working.
//!
//! | Step | Files |
//! |---|---|
//! | a document becomes a list of [`Block`]s | `markdown`, `tex`, `text`, `word` |
//! | its labels cut that into parts | `label`, `outline`, `parts` |
//! | a part's blocks give the [`Excerpt`]s that could be models | `excerpts`, `rules`, `expressions`, `tuples` |
//!
//! Each step takes time in proportion to the sheet, and recurses only to a fixed depth.

mod blocks;
mod excerpts;
mod expressions;
mod formula;
mod label;
mod markdown;
mod outline;
mod parts;
mod rules;
mod tex;
mod text;
mod tuples;
mod word;
mod write;

pub(crate) use blocks::{Block, Content};
pub(crate) use excerpts::{Excerpt, Lines, Rank, excerpts};
pub(crate) use outline::Outline;
pub(crate) use parts::{Name, Parts, number_of};
pub(crate) use write::{Blank, Question, blank};

use super::{decode, extension};
use crate::base::budget::Budget;

/// A longer text is not cut into parts. In bytes.
pub(crate) const LARGEST_SHEET: usize = 4 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Markup {
    Markdown,
    Latex,
    Text,
}

impl Markup {
    pub(crate) const ALL: [Self; 3] = [Self::Markdown, Self::Latex, Self::Text];

    /// By the name of a file, or else by what only that markup has.
    fn of(text: &str, name: &str) -> Self {
        match &*extension(name).to_lowercase() {
            "md" | "markdown" | "rmd" | "qmd" => Self::Markdown,
            "tex" | "latex" => Self::Latex,
            _ if text.contains("```") => Self::Markdown,
            _ if text.contains("\\begin{") => Self::Latex,
            _ => Self::Text,
        }
    }
}

pub(crate) struct Sheet {
    /// What the lines are counted in. A Word document has a line for each paragraph.
    pub text: String,
    pub blocks: Vec<Block>,
    /// Whether it has markup, and so is no model that was typed as it stands.
    pub has_markup: bool,
}

impl Sheet {
    /// `None` if it is no text, or too long.
    pub(crate) fn read(bytes: &[u8], name: &str) -> Option<Self> {
        if bytes.len() > LARGEST_SHEET {
            return None;
        }
        let text = decode::model_text(bytes, &mut Budget::ANSWER.meter()).ok()?;
        Some(Self::of(&text, Markup::of(&text, name)))
    }

    pub(crate) fn of(text: &str, markup: Markup) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let blocks = match markup {
            Markup::Markdown => markdown::read(&text),
            Markup::Latex => tex::read(&text),
            Markup::Text => text::read(&text),
        };
        Self { text, blocks, has_markup: markup != Markup::Text }
    }

    /// From the `word/document.xml` of a Word file, and its `word/numbering.xml` if it has one.
    pub(crate) fn of_word(document: &[u8], numbering: &[u8]) -> Option<Self> {
        let (text, blocks) = word::read(&decode::text(document), &decode::text(numbering))?;
        Some(Self { text, blocks, has_markup: true })
    }
}
