//! What every kind of sheet is turned into: its lines as they are printed, its listings and its links.

use std::ops::Range;

use super::label::{self, Label};
use crate::syntax::lines::split_arrow;

/// The most labels that begin one line, as in `2. b) i.`
const MOST_LABELS_IN_A_LINE: usize = 3;
/// The words that set an answer off from its question, before a colon or on a line of their own.
const ANSWER_MARKS: [&str; 2] = ["answer", "solution"];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    /// Where it begins and ends in the sheet, counted from 1.
    pub line: u32,
    pub last_line: u32,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Content {
    Line(Line),
    /// A drawing, a table or a block of code, for the readers of models.
    Listing(String),
    /// The target of a link or a picture; empty for a picture inside the document.
    Link(String),
    /// What follows is put forward as the answer.
    AnswerMark,
    /// The end of a numbered list of this depth.
    EndOfList(u8),
}

/// What the markup makes of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Frame {
    #[default]
    Plain,
    /// Of this level, of which 1 is the outermost.
    Heading(u8),
    /// Of a numbered list of this depth.
    Item(u8),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Line {
    pub(super) frame: Frame,
    pub(super) labels: Vec<Label>,
    /// Without its markup, and with any labels that were typed.
    pub(super) text: String,
    /// Where the text goes on after those labels.
    pub(super) body_start: usize,
    /// The stretches that are set as code or as a formula.
    pub(super) spans: Vec<Range<usize>>,
}

impl Line {
    /// A line of a listing.
    pub(super) fn of_code(text: &str) -> Self {
        let text = text.trim().to_owned();
        Self { spans: Vec::from([0..text.len(); 1]), text, ..Self::default() }
    }

    pub(super) fn body(&self) -> &str {
        &self.text[self.body_start..]
    }

    /// Their places in the body.
    pub(super) fn body_spans(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        let moved = |at: usize| at.saturating_sub(self.body_start);
        let spans = self.spans.iter().map(move |span| moved(span.start)..moved(span.end));
        spans.filter(|span| !span.is_empty())
    }
}

impl Block {
    /// All that it says, but for its labels.
    pub(crate) fn text(&self) -> &str {
        match &self.content {
            Content::Line(line) => line.body(),
            Content::Listing(text) => text,
            Content::Link(target) if target.is_empty() => "[a picture]",
            Content::Link(target) => target,
            Content::AnswerMark | Content::EndOfList(_) => "",
        }
    }

    /// Whether a reader would see nothing in it but labels and punctuation.
    pub(crate) fn is_blank(&self) -> bool {
        self.text().chars().all(|c| c.is_whitespace() || "-_.:".contains(c))
    }
}

/// Gathers blocks from the pieces in which a markup gives them.
#[derive(Default)]
pub(super) struct Builder {
    blocks: Vec<Block>,
    open: Line,
    /// The first and the last line of what is open, once it has anything.
    lines: Option<(u32, u32)>,
    /// The links of the open line, which follow it.
    links: Vec<Block>,
}

impl Builder {
    pub(super) fn is_line_empty(&self) -> bool {
        self.open.text.is_empty()
    }

    fn reach(&mut self, line: u32) {
        self.lines = Some((self.lines.map_or(line, |(first, _)| first), line));
    }

    pub(super) fn push(&mut self, text: &str, line: u32) {
        let text = if self.is_line_empty() { text.trim_start() } else { text };
        if !text.trim().is_empty() {
            self.reach(line);
        }
        self.open.text += text;
    }

    /// Code or a formula.
    pub(super) fn push_span(&mut self, text: &str, line: u32) {
        let start = self.open.text.len();
        self.push(text, line);
        self.open.spans.push(start..self.open.text.len());
    }

    /// Begins a heading or an item, with the `label` that the markup gives it.
    pub(super) fn begin(&mut self, frame: Frame, label: Option<Label>, line: u32) {
        self.end_line();
        self.open.frame = frame;
        self.open.labels.extend(label);
        self.reach(line);
    }

    pub(super) fn end_line(&mut self) {
        let mut open = std::mem::take(&mut self.open);
        if let Some((line, last_line)) = self.lines.take() {
            find_labels(&mut open);
            let mark = after_answer_mark(open.body()).map(|rest| open.text.len() - rest.len());
            if let Some(body_start) = mark {
                // The mark lies inside the part that the labels open.
                let (frame, labels) = (open.frame, std::mem::take(&mut open.labels));
                let opening = Line { frame, labels, ..Line::default() };
                self.blocks.push(Block { line, last_line, content: Content::Line(opening) });
                self.blocks.push(Block { line, last_line, content: Content::AnswerMark });
                open = Line { frame: Frame::Plain, body_start, ..open };
            }
            self.blocks.push(Block { line, last_line, content: Content::Line(open) });
        }
        self.blocks.append(&mut self.links);
    }

    pub(super) fn add(&mut self, content: Content, line: u32) {
        self.end_line();
        self.blocks.push(Block { line, last_line: line, content });
    }

    /// `line` is that of its first.
    pub(super) fn listing(&mut self, text: &str, line: u32) {
        self.end_line();
        if !text.trim().is_empty() {
            let last_line = line + line_ends(text.trim_end());
            self.blocks.push(Block { line, last_line, content: Content::Listing(text.to_owned()) });
        }
    }

    pub(super) fn link(&mut self, target: &str, line: u32) {
        self.links.push(Block { line, last_line: line, content: Content::Link(target.to_owned()) });
    }

    /// Each row with its line. A table whose first row has an arrow only aligns rules.
    pub(super) fn table(&mut self, mut rows: Vec<(u32, Vec<String>)>) {
        rows.retain(|(_, cells)| cells.iter().any(|cell| !cell.trim().is_empty()));
        let Some((first_line, first)) = rows.first() else { return };
        self.end_line();
        if first.len() == 1 || split_arrow(&first.join(" ")).is_some() {
            for (line, cells) in &rows {
                self.push_span(&cells.join(" "), *line);
                self.end_line();
            }
            return;
        }
        let mut text = String::new();
        let mut reached = *first_line;
        for (line, cells) in &rows {
            let line_ends = line.saturating_sub(reached).max(u32::from(!text.is_empty()));
            text.extend((0..line_ends).map(|_| '\n'));
            reached += line_ends;
            text += &format!("| {} |", cells.join(" | "));
        }
        self.listing(&text, *first_line);
    }

    pub(super) fn finish(mut self) -> Vec<Block> {
        self.end_line();
        self.blocks
    }
}

pub(super) fn line_ends(text: &str) -> u32 {
    memchr::memchr_iter(b'\n', text.as_bytes()).count() as u32
}

fn find_labels(line: &mut Line) {
    let is_heading = matches!(line.frame, Frame::Heading(_));
    while line.labels.len() < MOST_LABELS_IN_A_LINE {
        let is_first = line.body_start == 0;
        let Some((label, rest)) = label::leading(line.body(), is_heading && is_first) else {
            break;
        };
        line.body_start = line.text.len() - rest.len();
        if is_heading && is_first {
            // What a heading says counts, and not the number that LaTeX would put before it.
            line.labels.clear();
        }
        line.labels.push(label);
    }
}

fn after_answer_mark(text: &str) -> Option<&str> {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    let is_mark = ANSWER_MARKS.iter().any(|mark| mark.eq_ignore_ascii_case(word));
    let rest = rest.trim_start();
    let after = rest.strip_prefix([':', '.']).or(rest.is_empty().then_some(rest));
    after.filter(|_| is_mark).map(str::trim_start)
}
