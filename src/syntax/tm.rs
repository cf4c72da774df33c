//! Turing machines as La Laguna's course and turingmachinesimulator.com write them.

use super::Format;
use super::detect::Sample;
use super::formats::Parser;
use super::lines::{Line, lines};
use super::machine::tapes::shift;
use super::machine::{Action, Builder, Kind};
use super::reader::{Read, Reader};
use crate::messages::catalogue;
use crate::theory::model::Model;
use crate::theory::turing::{self, Scan};

pub(super) static COURSE_TM: Format = Format {
    extensions: &["tm"],
    parser: Some(Parser { detect: |sample| course_header(sample).is_some(), read: read_course }),
    ..Format::named("course-tm")
};

pub(super) static TMSIM: Format = Format {
    parser: Some(Parser {
        detect: |sample| sample.head.iter().any(|line| line.text.starts_with("init:")),
        read: |_, reader| read_tmsim(reader),
    }),
    ..Format::named("tmsim")
};

/// The number of states, the start, perhaps the accepting states, and the number of rows: how many
/// lines those are.
fn course_header(sample: &Sample<'_>) -> Option<usize> {
    sample.first.count()?;
    let head: Vec<Line<'_>> = lines(sample.text).take(5).collect();
    let is_row = |line: &Line<'_>| {
        matches!(line.tokens().take(6).collect::<Vec<_>>()[..], [_, _, _, "L" | "R" | "S", _])
    };
    let rows = head.iter().position(is_row).filter(|&rows| rows >= 3)?;
    (head[1].is_one_token() && head[rows - 1].count().is_some()).then_some(rows)
}

/// Rows that go `l`, `r` or `*`, with no header above them.
pub(super) fn is_morphett(sample: &Sample<'_>) -> bool {
    let data = lines(sample.opening())
        .map(|line| line.text.split(';').next().unwrap_or_default())
        .filter(|text| !text.trim().is_empty());
    let is_row = |text: &str| matches!(text.split_whitespace().take(7).collect::<Vec<_>>()[..], [_, read, _, "l" | "r" | "L" | "R" | "*", _] | [_, read, _, "l" | "r" | "L" | "R" | "*", _, "!"] if read.chars().count() == 1);
    data.take(3).take_while(|text| is_row(text)).count() == 3
}

pub(super) fn is_turingmachine_io(sample: &Sample<'_>) -> bool {
    let has = |key: &str| lines(sample.opening()).any(|line| line.text.starts_with(key));
    (sample.first.text.contains(':') || sample.first.text.starts_with('#'))
        && has("table:")
        && has("start state:")
}

/// One tape's part of a move, from its three fields.
fn action(
    [read, write, letter]: [&str; 3],
    place: &str,
    builder: &mut Builder<'_, '_>,
) -> Read<turing::Action> {
    let Some(shift) = shift(letter) else {
        return builder.reader.refuse(catalogue::bad_tape_move(place), place);
    };
    Ok(turing::Action {
        scan: Scan::Is(builder.written_cell(read)?),
        write: Some(builder.written_cell(write)?),
        shift,
    })
}

/// `$` is the blank, and the machine accepts if it stops in an accepting state.
fn read_course<'a>(sample: &Sample<'a>, reader: &mut Reader<'a>) -> Read<Model> {
    let mut lines = lines(sample.text);
    let header: Vec<Line<'a>> = lines.by_ref().take(course_header(sample).unwrap_or(0)).collect();
    let mut builder = Builder::new(reader)?;
    (builder.kind, builder.tapes.blank, builder.tapes.accepts_on_stopping) =
        (Some(Kind::Turing), Some("$".to_owned()), true);
    let [_, start, accepting @ .., count] = &header[..] else {
        return builder.reader.refuse(catalogue::broken_header(), sample.first.text);
    };
    let start = builder.state(start.text, start.text)?;
    builder.add_start(start);
    for name in accepting.iter().flat_map(Line::tokens) {
        let state = builder.state(name, name)?;
        builder.add_accepting(state);
    }
    let rows = lines.clone().count();
    if count.count() != Some(rows) {
        builder.reader.irregular(catalogue::list_count_wrong(count.text, rows), count.text)?;
    }
    for line in lines {
        let [from, read, write, letter, to] = line.tokens().take(6).collect::<Vec<_>>()[..] else {
            return builder.reader.refuse(catalogue::move_unreadable("0 a X R 1"), line.text);
        };
        let actions = vec![action([read, write, letter], line.text, &mut builder)?];
        let (from, to) = (builder.state(from, from)?, builder.state(to, to)?);
        builder.add(from, Action::Tapes { actions, tier: 0 }, to, line.text)?;
    }
    builder.finish("0")
}

/// A rule is two lines: the state and what it reads, and then the next, what it writes and how it moves.
fn read_tmsim(reader: &mut Reader<'_>) -> Read<Model> {
    let mut lines = lines(reader.text)
        .map(|line| line.text.split("//").next().unwrap_or_default().trim_ascii());
    let mut builder = Builder::new(reader)?;
    builder.kind = Some(Kind::Turing);
    while let Some(line) = lines.next() {
        if let Some((key @ ("name" | "init" | "accept"), names)) = line.split_once(':') {
            for name in
                names.split(',').map(str::trim).filter(|name| key != "name" && !name.is_empty())
            {
                let state = builder.state(name, name)?;
                if key == "init" {
                    builder.add_start(state);
                } else {
                    builder.add_accepting(state);
                }
            }
            continue;
        }
        let [first, second] = [line, lines.next().unwrap_or_default()].map(|text| {
            text.split(',').map(str::trim).take(4 * turing::MOST_TAPES).collect::<Vec<_>>()
        });
        let tapes = first.len() - 1;
        if tapes == 0 || second.len() != 1 + 2 * tapes {
            return builder.reader.refuse(catalogue::move_unreadable("q0,1 ⏎ q1,0,>"), line);
        }
        let actions = (1..=tapes)
            .map(|tape| {
                action([first[tape], second[tape], second[tapes + tape]], line, &mut builder)
            })
            .collect::<Read<_>>()?;
        let (from, to) = (builder.state(first[0], first[0])?, builder.state(second[0], second[0])?);
        builder.add(from, Action::Tapes { actions, tier: 0 }, to, line)?;
    }
    builder.finish("init: q0")
}
