//! `report.html`: the whole class on one page that needs nothing else.
//!
//! A small class has each answer in a `<template>`. A large one has them compressed, for the
//! browser to unpack when one is opened, and spends its room on those that need a person first.

use std::io::{self, Write};

use askama::Template;
use base64::Engine;
use rayon::prelude::*;

use super::answer::{Exhibit, Room, Shown};
use super::links::Links;
use super::{desk, mark, unread};
use crate::base::strings::sentence;
use crate::base::symbol::{Counterexample, Word};
use crate::course::marks::similar::Evidence;
use crate::course::marks::tally::{Mistake, Tally};
use crate::course::marks::total::Grade;
use crate::course::marks::{Results, Row};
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
        let links = Links::new(material.results, material.inputs, staging)?;
        staging.add(FILE_NAME, |out| write(material, &links, out))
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
#[template(path = "answer.html")]
struct Answer<'a> {
    results: &'a Results,
    row: &'a Row,
    /// For the marking desk.
    data: String,
    link: Option<String>,
    exhibit: Exhibit<'a>,
    suggestion: Option<String>,
    is_cut: bool,
}

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    results: &'a Results,
    /// Those who need a person come first.
    grades: Vec<Grade<'a>>,
    tallies: Vec<Tally<'a>>,
    bars: Vec<Bar>,
    desk: String,
    warnings: Vec<Diagnostic>,
    unread: Vec<unread::Student<'a>>,
    /// For each row, its place among the answers.
    places: Vec<usize>,
    plain: Vec<String>,
    packs: Vec<String>,
}

/// The students whose total is in one tenth of the range.
struct Bar {
    from: usize,
    count: usize,
    /// In percent of the highest.
    height: usize,
}

fn write(material: &Material<'_>, links: &Links, out: &mut impl Write) -> io::Result<()> {
    let results = material.results;
    let tallies = results.tallies();
    let mut grades: Vec<Grade<'_>> = results.grades().collect();
    grades.sort_by_key(|grade| !grade.review);
    let mut page = Page {
        results,
        bars: bars(&grades),
        desk: desk::run(results),
        warnings: material.warnings(),
        unread: unread::by_student(results, links),
        grades,
        tallies,
        places: Vec::new(),
        plain: Vec::new(),
        packs: Vec::new(),
    };

    let mut order: Vec<usize> = (0..results.rows.len()).collect();
    let mut is_example = vec![false; order.len()];
    let examples =
        page.tallies.iter().flat_map(|tally| tally.mistakes().into_iter().take(MOST_MISTAKES));
    for index in examples.filter_map(|mistake| results.rows.element_offset(mistake.rows[0])) {
        is_example[index] = true;
    }
    order.sort_by_key(|&index| {
        let row = &results.rows[index];
        (!row.needs_review(), !is_example[index], row.verdict().passes())
    });
    page.places = vec![0; order.len()];
    for (place, &index) in order.iter().enumerate() {
        page.places[index] = place;
    }

    let mut alike: FxHashMap<(&str, Option<&str>), usize> = FxHashMap::default();
    for row in &results.rows {
        *alike.entry((&row.exercise, row.outcome.mistake.as_deref())).or_default() += 1;
    }

    let mut answers = Vec::new();
    let mut room = Room::All;
    let layouts = if order.len() <= MOST_LAYOUTS { Room::All } else { Room::SmallLayout };
    for round in order.chunks(PACK * ROUND) {
        let render = |&index: &usize| {
            let row = &results.rows[index];
            let room =
                room.min(if page.places[index] < MOST_LAYOUTS { layouts } else { Room::NoLayout });
            let suggestion = Shown::suggestion(results, row)
                .map(|shown| Exhibit::new(&shown, room, Locale::En).to_string());
            let exhibit =
                Exhibit::new(&Shown::of(results, row, Disclosure::Repair), room, Locale::En);
            Answer {
                results,
                data: desk::answer(
                    results,
                    row,
                    alike[&(&*row.exercise, row.outcome.mistake.as_deref())],
                ),
                link: links.to_answer(row),
                suggestion,
                row,
                is_cut: room < Room::All && !exhibit.has_picture(),
                exhibit,
            }
            .to_string()
        };
        answers.par_extend(round.par_iter().map(render));
        if !page.packs.is_empty()
            || answers.iter().map(String::len).sum::<usize>() > LARGEST_PLAIN
            || order.len() > MOST_PLAIN
        {
            page.packs.extend(answers.par_chunks(PACK).map(pack).collect::<io::Result<Vec<_>>>()?);
            answers.clear();
            let used: usize = page.packs.iter().map(String::len).sum();
            if used > BYTES_WITH_SOURCES {
                room = Room::Nothing;
            } else if used > BYTES_WITH_DIAGRAMS {
                room = Room::Source;
            }
        }
    }
    page.plain = answers;
    page.write_into(out)
}

fn pack(answers: &[String]) -> io::Result<String> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::new(2));
    encoder.write_all(&serde_json::to_vec(answers)?)?;
    Ok(base64::engine::general_purpose::STANDARD.encode(encoder.finish()?))
}

fn bars(grades: &[Grade<'_>]) -> Vec<Bar> {
    let mut counts = [0; 10];
    for grade in grades.iter().filter(|grade| grade.max_score > 0.0) {
        if let Some(total) = grade.total {
            counts[((10.0 * total / grade.max_score + 1e-9) as usize).min(9)] += 1;
        }
    }
    let highest = counts.into_iter().fold(1, usize::max);
    counts
        .into_iter()
        .zip(0..)
        .map(|(count, tenth)| Bar { from: 10 * tenth, count, height: 100 * count / highest })
        .collect()
}

impl Page<'_> {
    fn place(&self, row: &Row) -> usize {
        self.results.rows.element_offset(row).map_or(0, |index| self.places[index])
    }

    /// Exercise by exercise, as a person marks, with equal mistakes together.
    fn queue(&self) -> Vec<&Row> {
        let mut queue: Vec<&Row> =
            self.results.rows.iter().filter(|row| row.needs_review()).collect();
        queue.sort_by_cached_key(|row| {
            (
                self.results.exercises.iter().position(|column| column.id == row.exercise),
                &row.outcome.mistake,
            )
        });
        queue
    }

    fn side_by_side(&self, evidence: &Evidence) -> [String; 2] {
        evidence.rows.each_ref().map(|row| {
            Exhibit::new(&Shown::of(self.results, row, Disclosure::Verdict), Room::All, Locale::En)
                .to_string()
        })
    }

    fn mean(&self) -> String {
        let totals: Vec<f64> = self.grades.iter().filter_map(|grade| grade.total).collect();
        let out_of = self.results.max_score();
        let mean =
            (!totals.is_empty()).then(|| mark(totals.iter().sum::<f64>() / totals.len() as f64));
        format!("{} / {}", mean.as_deref().unwrap_or("?"), mark(out_of))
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
