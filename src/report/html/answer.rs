//! What both pages show of one answer: its source, and its diagram or parse trees, with the
//! diagnosis highlighted on them.

use askama::Template;

use crate::base::budget::{Budget, Metered, share};
use crate::base::strings::printable;
use crate::base::symbol::Word;
use crate::course::marks::{Column, Results, Row};
use crate::judge::Disclosure;
use crate::judge::feedback::diagnosis::Diagnosis;
use crate::messages::{Locale, Text, catalogue};
use crate::syntax::diagram::{Diagram, svg, tree};
use crate::syntax::{self, ReadOptions};
use crate::theory::grammar::Grammar;
use crate::theory::grammar::earley::Parser;
use crate::theory::model::Model;
use crate::theory::trace::{Style, Trace, trace};

/// A table of moves is cut off after so many rows.
const MOST_ROWS: usize = 400;
/// A layout of up to so many states is quick. One of 25 costs as much as marking 500 answers.
const FEW_STATES: usize = 6;

/// How much of an answer a page can afford.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::report) enum Room {
    Nothing,
    Source,
    /// The source, and the diagram unless it needs a layout: the source of such a file is legible.
    NoLayout,
    /// The same, but a diagram of a few states is laid out.
    SmallLayout,
    All,
}

/// What an exhibit is made from.
pub(in crate::report) struct Shown<'a> {
    file: &'a str,
    source: Option<&'a str>,
    part: Option<&'a str>,
    options: ReadOptions,
    /// The counterexample, and where it goes wrong.
    word: Option<&'a Word>,
    diagnosis: Option<&'a Diagnosis>,
    ambiguous_word: Option<&'a Word>,
}

impl<'a> Shown<'a> {
    pub(in crate::report) fn of(results: &Results, row: &'a Row, disclosure: Disclosure) -> Self {
        let details = row.details();
        let options = results.column(&row.exercise).map(|column| column.read_options.clone());
        let mut shown = Self {
            file: row.outcome.file.as_deref().unwrap_or_default(),
            source: details.source.as_deref(),
            part: details.part.as_deref(),
            options: ReadOptions { near: row.outcome.near_reading, ..options.unwrap_or_default() },
            word: None,
            diagnosis: None,
            ambiguous_word: details.ambiguous_word.as_ref(),
        };
        // Where only the notation is at fault, the words that go wrong explain nothing.
        if disclosure >= Disclosure::Counterexample && !row.outcome.fails_by_notation {
            shown.word = row.counterexample().map(|found| &found.word);
            shown.diagnosis = details.explanation.as_ref().and_then(|why| why.diagnosis.as_ref());
        }
        shown
    }

    pub(super) fn reference(column: &'a Column) -> Option<Self> {
        let [file, source] = column.reference_source.as_ref()?;
        Some(Self {
            file,
            source: Some(source),
            part: None,
            options: column.read_options.clone(),
            word: None,
            diagnosis: None,
            ambiguous_word: None,
        })
    }

    /// The file that is suggested in place of the row's own, if there is one with a text.
    pub(super) fn suggestion(results: &Results, row: &'a Row) -> Option<Self> {
        Some(Self {
            file: row.outcome.suggested_file.as_deref()?,
            source: Some(row.details().suggested_source.as_deref()?),
            ambiguous_word: None,
            part: None,
            ..Self::of(results, row, Disclosure::Verdict)
        })
    }
}

#[derive(Template)]
#[template(path = "exhibit.html")]
pub(super) struct Exhibit<'a> {
    locale: Locale,
    file: &'a str,
    /// Before the part that is highlighted, that part, and after it.
    source: Option<[&'a str; 3]>,
    part: Option<&'a str>,
    pictures: Vec<String>,
    moves: Vec<svg::Row>,
    captions: Vec<Text>,
}

impl<'a> Exhibit<'a> {
    pub(super) fn new(shown: &Shown<'a>, room: Room, locale: Locale) -> Self {
        let &Shown { file, word, diagnosis, ambiguous_word, .. } = shown;
        let source = if room >= Room::Source { shown.source } else { None };
        let mut exhibit = Self {
            locale,
            file: file.rsplit('/').next().unwrap_or(file),
            source: source.map(|source| highlighted(source, diagnosis)),
            part: shown.part.filter(|_| room >= Room::Source),
            pictures: Vec::new(),
            moves: Vec::new(),
            captions: Vec::new(),
        };
        let Some(source) = source else { return exhibit };
        if room < Room::NoLayout {
            return exhibit;
        }
        let read = |options| syntax::read(source.as_bytes(), file, options, Budget::ANSWER).model;
        let sketching = ReadOptions { needs_no_start: true, ..shown.options.clone() };
        if let Ok(model) = read(&shown.options) {
            match model.grammar() {
                Some(grammar) => exhibit.draw_trees(grammar, word, ambiguous_word).unwrap_or(()),
                None => exhibit.draw_states(&model, word, diagnosis, room),
            }
        } else if let Ok(model) = read(&sketching) {
            exhibit.sketch(&model);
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
        let shaded = diagnosis.map_or(&[][..], |diagnosis| &diagnosis.states);
        for node in &mut diagram.nodes {
            node.is_shaded = shaded.iter().any(|name| printable(name) == node.name);
        }
        self.pictures.push(svg::draw(&diagram));
        self.captions.extend(word.filter(|_| path.start.is_some()).map(catalogue::caption_path));
        self.captions
            .extend((!shaded.is_empty()).then(|| catalogue::caption_states(Text::list(shaded))));
    }

    /// For a machine whose start was only assumed.
    fn sketch(&mut self, model: &Model) {
        if let Some(mut diagram) =
            Diagram::of(model, &Trace::default()).filter(Diagram::is_drawable)
        {
            diagram.nodes.iter_mut().for_each(|node| node.is_start = false);
            self.pictures.push(svg::draw(&diagram));
        }
    }

    pub(super) fn has_picture(&self) -> bool {
        !self.pictures.is_empty()
    }

    /// A source that says more than the picture is not folded away.
    fn is_source_open(&self) -> bool {
        let is_highlighted = self.source.is_some_and(|[_, part, _]| !part.is_empty());
        is_highlighted || (self.pictures.is_empty() && self.moves.is_empty())
    }
}

/// Cuts out the line of the diagnosis, or its part if that stands just once.
fn highlighted<'a>(source: &'a str, diagnosis: Option<&Diagnosis>) -> [&'a str; 3] {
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
    // What is taken from a sheet has a blank line for each line above it.
    let first = (source.len() - source.trim_start_matches('\n').len()).min(if length == 0 {
        usize::MAX
    } else {
        start
    });
    let start = start.max(first);
    [&source[first..start], &source[start..start + length], &source[start + length..]]
}
