//! `report.html`: the whole class on one page that needs nothing else. The page that is served is the
//! same, but asks for each answer.
//!
//! A small class has each answer in a `<template>`. A large one has them compressed, for the
//! browser to unpack when one is opened, and spends its room on those that need a person first.

use std::io::{self, Write};

use askama::Template;
use base64::Engine;
use rayon::prelude::*;

use super::answer::{Exhibit, Room, Shown};
use super::card::{self, Context};
use super::files::{Previews, Work};
use super::overview::{self, Overview};
use super::{desk, links, mark};
use crate::base::strings::sentence;
use crate::base::symbol::{Counterexample, Word};
use crate::course::marks::similar::Evidence;
use crate::course::marks::tally::{Mistake, Tally};
use crate::course::marks::total::Grade;
use crate::course::marks::{Column, Results, Row};
use crate::judge::{Detail, Disclosure, Verdict};
use crate::messages::{Code, Diagnostic, Locale, Phrase, Text};
use crate::report::{Material, Report};
use rustc_hash::FxHashMap;

pub(crate) static REPORT: Report = Report {
    name: "html",
    help: "report.html",
    files: &[FILE_NAME],
    detail: Detail::Full,
    write: |material, staging| {
        let works = Work::all(material.results);
        let previews = links::previews(material.results, &works, material.inputs, staging)?;
        staging.add(FILE_NAME, |out| write(material, &works, &previews, out))
    },
};

const FILE_NAME: &str = "report.html";
/// Answers in one compressed pack.
const PACK: usize = 50;
/// Packs in one round, after which the room is reckoned again.
const ROUND: usize = 8;
/// Up to so many bytes, answers are not compressed.
const LARGEST_PLAIN: usize = 6 << 20;
/// Compressed bytes after which diagrams are left out, and after which sources are.
const BYTES_WITH_DIAGRAMS: usize = 1_500_000;
const BYTES_WITH_SOURCES: usize = 5_000_000;
/// Nor are more answers than this left uncompressed.
const MOST_PLAIN: usize = 2_000;
/// Rows, and mistakes of one exercise, that are shown at first.
const FIRST_ROWS: usize = 200;
const MOST_MISTAKES: usize = 25;
const MOST_CAUSES: usize = 5;
const MOST_OPEN_WARNINGS: usize = 5;
/// Only the first so many answers are laid out, and in a class with more, only small ones.
const MOST_LAYOUTS: usize = 1_000;
/// Pairs with similar work that are shown, and the answers of each that are drawn.
const MOST_PAIRS: usize = 20;
const MOST_EVIDENCE_DRAWN: usize = 6;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    results: &'a Results,
    /// Those who need a person come first.
    grades: Vec<Grade<'a>>,
    tallies: Vec<Tally<'a>>,
    overview: Overview,
    desk: String,
    /// Whose desk it is, if it is served.
    marker: Option<&'a str>,
    warnings: Vec<Diagnostic>,
    /// For each row, its place among the parts: the answers, and after them the lists of files.
    places: Vec<usize>,
    plain: Vec<String>,
    packs: Vec<String>,
}

impl<'a> Page<'a> {
    fn new(
        results: &'a Results,
        works: &[Work<'_>],
        warnings: Vec<Diagnostic>,
        marker: Option<&'a str>,
        places: Vec<usize>,
    ) -> Self {
        let mut grades: Vec<Grade<'_>> = results.grades().collect();
        grades.sort_by_key(|grade| !grade.review);
        let mut page = Self {
            results,
            grades,
            tallies: results.tallies(),
            overview: Overview::of(results),
            desk: String::new(),
            marker,
            warnings,
            places,
            plain: Vec::new(),
            packs: Vec::new(),
        };
        page.desk = desk::run(results, works, marker, &|row| page.place(row));
        page
    }

    /// Adds `parts` to the page, compressed once there are many. Returns the room for the next ones.
    fn add(&mut self, parts: Vec<String>) -> io::Result<Room> {
        self.plain.extend(parts);
        let size: usize = self.plain.iter().map(String::len).sum();
        if !self.packs.is_empty() || size > LARGEST_PLAIN || self.places.len() > MOST_PLAIN {
            self.packs
                .extend(self.plain.par_chunks(PACK).map(pack).collect::<io::Result<Vec<_>>>()?);
            self.plain.clear();
        }
        Ok(match self.packs.iter().map(String::len).sum::<usize>() {
            used if used > BYTES_WITH_SOURCES => Room::Nothing,
            used if used > BYTES_WITH_DIAGRAMS => Room::Source,
            _ => Room::All,
        })
    }
}

pub(in crate::report) fn served(
    results: &Results,
    warnings: Vec<Diagnostic>,
    marker: &str,
) -> String {
    Page::new(
        results,
        &Work::all(results),
        warnings,
        Some(marker),
        (0..results.rows.len()).collect(),
    )
    .to_string()
}

/// The positions of the rows, with those first that a marker is likeliest to open.
fn by_need(results: &Results) -> Vec<usize> {
    let mut is_example = vec![false; results.rows.len()];
    let tallies = results.tallies();
    let examples =
        tallies.iter().flat_map(|tally| tally.mistakes().into_iter().take(MOST_MISTAKES));
    for index in examples.filter_map(|mistake| results.rows.element_offset(mistake.rows[0])) {
        is_example[index] = true;
    }
    let mut order: Vec<usize> = (0..results.rows.len()).collect();
    order.sort_by_key(|&index| {
        let row = &results.rows[index];
        (!row.needs_review(), !is_example[index], row.verdict().passes())
    });
    order
}

fn write(
    material: &Material<'_>,
    works: &[Work<'_>],
    previews: &Previews,
    out: &mut impl Write,
) -> io::Result<()> {
    let results = material.results;
    let order = by_need(results);
    let mut places = vec![0; order.len()];
    for (place, &index) in order.iter().enumerate() {
        places[index] = place;
    }
    let mut page = Page::new(
        results,
        works,
        crate::report::warnings(results, material.worksheet),
        None,
        places,
    );
    let listed: Vec<&Work<'_>> = works.iter().filter(|work| work.has_list()).collect();
    let lists: FxHashMap<&str, usize> =
        listed.iter().map(|work| work.name).zip(order.len()..).collect();
    let mut alike: FxHashMap<(&str, Option<&str>), usize> = FxHashMap::default();
    for row in &results.rows {
        *alike.entry((&row.exercise, row.outcome.mistake.as_deref())).or_default() += 1;
    }

    let mut room = Room::All;
    let layouts = if order.len() <= MOST_LAYOUTS { Room::All } else { Room::SmallLayout };
    let parts = order.len() + listed.len();
    for first in (0..parts).step_by(PACK * ROUND) {
        let render = |place: usize| {
            let Some(row) = order.get(place).map(|&index| &results.rows[index]) else {
                return listed[place - order.len()].list(previews, |row| page.place(row));
            };
            let alike = alike[&(&*row.exercise, row.outcome.mistake.as_deref())];
            let context = Context { previews, alike, list: lists.get(&*row.student).copied() };
            card::of(
                results,
                row,
                &context,
                room.min(if place < MOST_LAYOUTS { layouts } else { Room::NoLayout }),
            )
        };
        let round = (first..parts.min(first + PACK * ROUND)).into_par_iter().map(render).collect();
        room = page.add(round)?;
    }
    page.write_into(out)
}

fn pack(answers: &[String]) -> io::Result<String> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::new(2));
    encoder.write_all(&serde_json::to_vec(answers)?)?;
    Ok(base64::engine::general_purpose::STANDARD.encode(encoder.finish()?))
}

impl Page<'_> {
    fn place(&self, row: &Row) -> usize {
        self.results.rows.element_offset(row).map_or(0, |index| self.places[index])
    }

    fn reference(column: &Column) -> Option<String> {
        Shown::reference(column)
            .map(|shown| Exhibit::new(&shown, Room::All, Locale::En).to_string())
    }

    fn side_by_side(&self, evidence: &Evidence) -> [String; 2] {
        evidence.rows.each_ref().map(|row| {
            Exhibit::new(&Shown::of(self.results, row, Disclosure::Verdict), Room::All, Locale::En)
                .to_string()
        })
    }

    /// A doubt about a reference stands above the list.
    fn is_listed(warning: &Diagnostic) -> bool {
        !warning.is(Code::CommonMistake)
    }

    /// The verdicts that occur, with their counts.
    fn counts(tally: &Tally<'_>) -> Vec<(Verdict, usize)> {
        Verdict::ALL.into_iter().zip(tally.counts).filter(|&(_, count)| count > 0).collect()
    }

    /// What sets a mistake apart from others with the same counterexample.
    fn more_about(mistake: &Mistake<'_>) -> Option<String> {
        let why = mistake.rows[0].details().explanation.as_ref()?;
        let shown = mistake.counterexample.map(|found| &found.word);
        let next = |verb: &str, words: &[Word]| {
            let others: Vec<_> = words.iter().filter(|&word| Some(word) != shown).take(2).collect();
            (!others.is_empty()).then(|| format!("{verb} {}", Text::list(others)))
        };
        let others =
            [next("rejects", &why.missing), next("accepts", &why.extra)].into_iter().flatten();
        why.slip
            .clone()
            .or_else(|| Some(format!("also {}", others.reduce(|a, b| a + " and " + &b)?)))
    }
}

fn score(score: &Option<f64>) -> String {
    score.map(mark).unwrap_or_default()
}

/// The word, cut short if it is very long.
fn brief(found: &Counterexample) -> String {
    found.word.phrased(Locale::En).into_owned()
}
