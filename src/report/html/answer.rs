//! What both pages show of one answer: its source and its diagram.

use askama::Template;

use crate::base::budget::{Budget, share};
use crate::course::assignment::FeedbackLevel;
use crate::course::marks::{Results, Row};
use crate::messages::{Locale, catalogue};
use crate::syntax::diagram::{Diagram, svg};
use crate::syntax::{self, ReadOptions};
use crate::theory::trace::{Style, Trace, trace};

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
    /// The counterexample's path is marked if the `level` lets the reader know the word.
    pub(super) fn new(
        results: &Results,
        row: &'a Row,
        room: Room,
        level: FeedbackLevel,
        locale: Locale,
    ) -> Self {
        let (file, source) = (
            row.file.as_deref().unwrap_or_default(),
            if room >= Room::Source { row.source.as_deref() } else { None },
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
        if room < Room::NoLayout {
            return exhibit;
        }
        let Some(model) = source.and_then(|text| {
            syntax::read(text.as_bytes(), file, &options, Budget::ANSWER).model.ok()
        }) else {
            return exhibit;
        };
        let word = match level {
            FeedbackLevel::Verdict => None,
            _ => row.counterexample.as_ref().map(|found| &found.word),
        };
        let path: Trace = word
            .and_then(|word| {
                trace(&model, word, Style::Leftmost, Budget::ANSWER.part(share::DRAWN_PATH)).ok()
            })
            .unwrap_or_default();
        let Some(diagram) = Diagram::of(&model, &path) else { return exhibit };
        if diagram.is_drawable() && (room == Room::All || !diagram.needs_layout()) {
            exhibit.svg = Some(svg::draw(&diagram));
            if let (Some(word), Some(_)) = (word, path.start) {
                exhibit.caption = Some(catalogue::caption_path(word).get(locale).to_owned());
            }
        } else {
            exhibit.moves = svg::rows(&diagram).take(MOST_ROWS).collect();
        }
        exhibit
    }
}
