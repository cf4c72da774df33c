//! What both pages show of one answer: its source and its diagram.

use askama::Template;

use crate::budget::Budget;
use crate::diagram::{Diagram, svg};
use crate::format::{self, ReadOptions};
use crate::results::{Results, Row};
use crate::say;
use crate::text::Locale;
use crate::trace::{Style, Trace, trace};

/// A table of moves is cut off after so many rows.
const MOST_ROWS: usize = 400;

/// How much of an answer a page can afford.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Room {
    Nothing,
    Source,
    /// The source, and the diagram if the file has its own positions; a table otherwise.
    NoLayout,
    All,
}

#[derive(Template)]
#[template(path = "exhibit.html")]
pub(super) struct Exhibit<'a> {
    locale: Locale,
    file: &'a str,
    source: Option<&'a str>,
    svg: Option<String>,
    moves: Vec<svg::Row>,
    caption: Option<String>,
}

impl<'a> Exhibit<'a> {
    /// The counterexample's path is marked if `shows_path`.
    pub(super) fn new(
        results: &Results,
        row: &'a Row,
        room: Room,
        shows_path: bool,
        locale: Locale,
    ) -> Self {
        let (file, source) = (
            row.file.as_deref().unwrap_or_default(),
            row.source.as_deref().filter(|_| room >= Room::Source),
        );
        let mut exhibit = Self {
            locale,
            file: file.rsplit('/').next().unwrap_or(file),
            source,
            svg: None,
            moves: Vec::new(),
            caption: None,
        };
        let options = results
            .column(&row.exercise)
            .map(|column| column.read_options.clone())
            .unwrap_or_default();
        let options = ReadOptions { near: row.near_reading, ..options };
        let drawn = source.filter(|_| room >= Room::NoLayout);
        let Some(model) = drawn.and_then(|text| {
            format::read(text.as_bytes(), file, &options, Budget::ANSWER).model.ok()
        }) else {
            return exhibit;
        };
        let word = row.counterexample.as_ref().map(|found| &found.word).filter(|_| shows_path);
        let path: Trace = word
            .and_then(|word| trace(&model, word, Style::Leftmost, Budget::ANSWER.part(100)).ok())
            .unwrap_or_default();
        let Some(diagram) = Diagram::of(&model, &path) else { return exhibit };
        if diagram.is_drawable() && (room == Room::All || !diagram.needs_layout()) {
            exhibit.svg = Some(svg::draw(&diagram));
            exhibit.caption = word
                .filter(|_| path.start.is_some())
                .map(|word| say::caption_path(word).get(locale).to_owned());
        } else {
            exhibit.moves = svg::rows(&diagram).take(MOST_ROWS).collect();
        }
        exhibit
    }
}
