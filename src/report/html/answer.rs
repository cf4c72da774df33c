//! What both pages show of one answer: its source, and its diagram or parse trees, with the
//! diagnosis marked on them.

use askama::Template;

use crate::base::budget::{Budget, Metered, share};
use crate::base::strings::printable;
use crate::base::symbol::Word;
use crate::course::assignment::FeedbackLevel;
use crate::course::marks::{Results, Row};
use crate::judge::feedback::diagnosis::Diagnosis;
use crate::messages::{Locale, Text, catalogue};
use crate::syntax::diagram::{Diagram, svg, tree};
use crate::syntax::{self, ReadOptions};
use crate::theory::grammar::Grammar;
use crate::theory::grammar::earley::Parser;
use crate::theory::model::Model;
use crate::theory::trace::{Style, trace};

/// A table of moves is cut off after so many rows.
const MOST_ROWS: usize = 400;
/// A layout of up to so many states is quick. One of 25 costs as much as marking 500 answers.
const FEW_STATES: usize = 6;

/// How much of an answer a page can afford.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Room {
    Nothing,
    Source,
    /// The source, and the diagram unless it needs a layout: the source of such a file is legible.
    NoLayout,
    /// The same, but a diagram of a few states is laid out.
    SmallLayout,
    All,
}

#[derive(Template)]
#[template(path = "exhibit.html")]
pub(super) struct Exhibit<'a> {
    locale: Locale,
    file: &'a str,
    /// Before the part that is marked, that part, and after it.
    source: Option<[&'a str; 3]>,
    pictures: Vec<String>,
    moves: Vec<svg::Row>,
    captions: Vec<Text>,
}

impl<'a> Exhibit<'a> {
    /// The counterexample and the diagnosis are marked if the `level` lets the reader know them.
    pub(super) fn new(
        results: &Results,
        row: &'a Row,
        room: Room,
        level: FeedbackLevel,
        locale: Locale,
    ) -> Self {
        let is_told = level > FeedbackLevel::Verdict && !row.is_slip_of_notation;
        let word = row.counterexample.as_ref().map(|found| &found.word).filter(|_| is_told);
        let diagnosis = word.and(row.explanation.as_ref()).and_then(|why| why.diagnosis.as_ref());
        let file = row.file.as_deref().unwrap_or_default();
        let source = row.source.as_deref().filter(|_| room >= Room::Source);
        let mut exhibit = Self {
            locale,
            file: file.rsplit('/').next().unwrap_or(file),
            source: source.map(|source| marked(source, diagnosis)),
            pictures: Vec::new(),
            moves: Vec::new(),
            captions: Vec::new(),
        };
        let Some(source) = source.filter(|_| room >= Room::NoLayout) else { return exhibit };
        let options = results.column(&row.exercise).map(|column| column.read_options.clone());
        let options = ReadOptions { near: row.near_reading, ..options.unwrap_or_default() };
        match syntax::read(source.as_bytes(), file, &options, Budget::ANSWER).model {
            Ok(Model::Grammar(grammar)) => {
                exhibit.draw_trees(&grammar, word, row.ambiguous_word.as_ref()).unwrap_or(())
            }
            Ok(model) => exhibit.draw_states(&model, word, diagnosis, room),
            Err(_) => {}
        }
        exhibit
    }

    /// The tree of an extra word, or else the two of an ambiguous one.
    fn draw_trees(
        &mut self,
        grammar: &Grammar,
        wrong: Option<&Word>,
        ambiguous: Option<&Word>,
    ) -> Metered<()> {
        let Some(word) = ambiguous.or(wrong) else { return Ok(()) };
        let meter = &mut Budget::ANSWER.part(share::DRAWN_PATH).meter();
        let chart = Parser::new(grammar).parse(word, meter)?;
        let second = if ambiguous.is_some() { chart.second_derivation(meter)? } else { None };
        let trees = chart.derivation(meter)?.into_iter().chain(second);
        self.pictures = trees.filter_map(|derivation| tree::draw(grammar, &derivation)).collect();
        self.captions.push(if self.pictures.len() > 1 {
            catalogue::caption_two_trees(word)
        } else {
            catalogue::caption_tree(word)
        });
        Ok(())
    }

    fn draw_states(
        &mut self,
        model: &Model,
        word: Option<&Word>,
        diagnosis: Option<&Diagnosis>,
        room: Room,
    ) {
        let Some(states) = model.machine_states() else { return };
        let may_lay_out =
            room == Room::All || (room == Room::SmallLayout && states.len() <= FEW_STATES);
        if !may_lay_out && states.positions.is_empty() {
            return;
        }
        let path = word
            .and_then(|word| {
                trace(model, word, Style::Leftmost, Budget::ANSWER.part(share::DRAWN_PATH)).ok()
            })
            .unwrap_or_default();
        let Some(mut diagram) = Diagram::of(model, &path) else { return };
        if !diagram.is_drawable() || (!may_lay_out && diagram.needs_layout()) {
            self.moves = svg::rows(&diagram).take(MOST_ROWS).collect();
            return;
        }
        let marked = diagnosis.map_or(&[][..], |diagnosis| &diagnosis.states);
        for node in &mut diagram.nodes {
            node.is_shaded = marked.iter().any(|name| printable(name) == node.name);
        }
        self.pictures.push(svg::draw(&diagram));
        self.captions.extend(word.filter(|_| path.start.is_some()).map(catalogue::caption_path));
        self.captions
            .extend((!marked.is_empty()).then(|| catalogue::caption_states(Text::list(marked))));
    }

    pub(super) fn has_picture(&self) -> bool {
        !self.pictures.is_empty()
    }

    /// A source that says more than the picture is not folded away.
    fn is_source_open(&self) -> bool {
        let is_marked = self.source.is_some_and(|[_, part, _]| !part.is_empty());
        is_marked || (self.pictures.is_empty() && self.moves.is_empty())
    }
}

/// Cuts out the line of the diagnosis, or its part if that stands just once.
fn marked<'a>(source: &'a str, diagnosis: Option<&Diagnosis>) -> [&'a str; 3] {
    let place = || {
        let diagnosis = diagnosis.filter(|_| !source.trim_start().starts_with('<'))?;
        if let Some(line) = diagnosis.line {
            let mut lines = source.split_inclusive('\n');
            let start = lines.by_ref().take((line as usize).saturating_sub(1)).map(str::len).sum();
            return Some((start, lines.next()?.trim_end().len()));
        }
        let mut found = source.match_indices(diagnosis.part.as_deref()?);
        found.next().filter(|_| found.next().is_none()).map(|(start, part)| (start, part.len()))
    };
    let (start, length) = place().unwrap_or_default();
    [&source[..start], &source[start..start + length], &source[start + length..]]
}
