//! Transition tables, in Markdown, plain text, CSV and LaTeX. The first row has the symbols, and the
//! first column the states with their signs.

mod cells;
mod write;

use self::cells::{Row, Table};
use super::Format;
use super::detect::Sample;
use super::formats::Parser;
use super::machine::{self, Action, Builder};
use super::reader::{Read, Reader};
use super::signs::split_outside;
use super::write::{Labels, Writer};
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::theory::automaton::StateId;
use crate::theory::model::{Kind, Model};

pub(super) static TABLE: Format = Format {
    parser: Some(Parser { detect, read: |_, reader| read(reader) }),
    writer: Some(Writer {
        labels: Labels::AsDrawn,
        ..Writer::new(&[Kind::Automaton], write::write)
    }),
    ..Format::named("table")
};

const START_SIGNS: [&str; 7] = ["-->", "->", "=>", "→", "⇒", "⟶", ">"];
const ACCEPT_SIGNS: [&str; 6] = ["\\*", "*", "∗", "★", "←", "<-"];
const BOTH_SIGNS: [&str; 2] = ["<->", "↔"];
const NO_MOVE: [&str; 11] = ["", "∅", "Ø", "ø", "φ", "ϕ", "Φ", "-", "–", "—", "{}"];

/// The first cell of a row.
#[derive(Default)]
struct Heading<'t> {
    name: &'t str,
    is_start: bool,
    is_accepting: bool,
}

impl<'t> Heading<'t> {
    fn of(cell: &'t str) -> Self {
        let mut heading = Self { name: cell, ..Self::default() };
        loop {
            let name = heading.name.trim();
            let without = |signs: &[&str]| signs.iter().find_map(|sign| name.strip_prefix(sign));
            let in_brackets = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            heading.name = if let Some(rest) = without(&BOTH_SIGNS) {
                (heading.is_start, heading.is_accepting) = (true, true);
                rest
            } else if let Some(rest) = without(&START_SIGNS) {
                heading.is_start = true;
                rest
            } else if let Some(rest) = without(&ACCEPT_SIGNS)
                .or_else(|| name.strip_suffix("\\*").or(name.strip_suffix('*')))
                // `(p,q)` is a state of a product.
                .or(in_brackets.filter(|inner| !inner.contains(',')))
            {
                heading.is_accepting = true;
                rest
            } else {
                return Self { name, ..heading };
            };
        }
    }
}

/// A table of some other thing has no signs, or its cells do not name its rows.
fn detect(sample: &Sample<'_>) -> bool {
    let Some(Table { rows, .. }) = Table::of(sample.opening()) else { return false };
    let headings: Vec<Heading<'_>> = rows.iter().map(|row| Heading::of(&row.cells[0])).collect();
    let is_row = |name: &str| headings.iter().any(|heading| heading.name == name);
    let leads_on = |row: &Row<'_>| {
        row.cells[1..].iter().any(|cell| is_row(cell) || members(cell).into_iter().any(is_row))
    };
    let has_sign = |heading: &Heading<'_>| {
        !heading.name.is_empty() && (heading.is_start || heading.is_accepting)
    };
    let has_start = headings.iter().any(|heading| heading.is_start && has_sign(heading));
    // It lacks its signs, but is all moves.
    let is_all_moves = sample.first.text.contains('|')
        && rows.len() > 1
        && headings.iter().skip(1).all(|heading| heading.name != headings[0].name)
        && rows
            .iter()
            .take(4)
            .all(|row| row.cells.len() > 1 && row.cells[1..].iter().all(|cell| is_row(cell)));
    has_start
        || is_all_moves
        || (headings.iter().any(has_sign) && rows.iter().take(4).any(leads_on))
}

/// The states of `{p, q}`, `[p, q]` or `p, q`.
fn members(cell: &str) -> Vec<&str> {
    let inner = cell.strip_prefix(['{', '[']).and_then(|rest| rest.strip_suffix(['}', ']']));
    let is_one_set = split_outside(cell, &[',', ' '], &cells::BRACKETS).len() == 1;
    let mut members =
        split_outside(inner.filter(|_| is_one_set).unwrap_or(cell), &[',', ' '], &cells::BRACKETS);
    members.retain(|member| !member.is_empty());
    members
}

/// One spelling for a name that is a set, whatever its order and blanks.
fn key(name: &str) -> String {
    let mut members = members(name);
    members.sort_unstable();
    if name.starts_with(['{', '[']) || members.len() > 1 {
        format!("{{{}}}", members.join(","))
    } else {
        name.replace(' ', "")
    }
}

fn read(reader: &mut Reader<'_>) -> Read<Model> {
    reader.meter.build(reader.text.len() * cost::TOKENISED_BYTE)?;
    let Some(Table { symbols, rows }) = Table::of(reader.text) else {
        return reader.refuse(catalogue::not_a_model(), "");
    };
    let mut builder = Builder::new(reader)?;
    let mut sources = Vec::new();
    for Row { cells, place } in &rows {
        let Heading { name: caption, is_start, is_accepting } = Heading::of(&cells[0]);
        // A Moore machine's `p/0` is called `p` in the cells.
        let name = caption.split_once('/').map_or(caption, |(name, _)| name.trim());
        if cells.len() != symbols.cells.len() + 1 || name.is_empty() {
            return builder
                .reader
                .refuse(catalogue::malformed("a table", catalogue::row_does_not_fit()), place);
        } else if builder.find(&key(name)).is_some() {
            return builder.reader.refuse(catalogue::state_defined_twice(name), place);
        }
        let state = builder.state(&key(name), place)?;
        builder.caption(state, caption);
        if is_start {
            builder.add_start(state);
        }
        if is_accepting {
            builder.add_accepting(state);
        }
        sources.push(state);
    }
    builder.find_outputs();
    let has_outputs = has_column_of_outputs(&symbols, &rows, &builder);
    if has_outputs {
        builder.kind = Some(machine::Kind::Moore);
    }
    let moves = symbols.cells.len() - usize::from(has_outputs);
    for (row, from) in rows.iter().zip(sources) {
        for (symbol, cell) in symbols.cells[..moves].iter().zip(&row.cells[1..]) {
            let (to, label) = match with_effect(cell, &builder) {
                Some((to, effect)) => (vec![to], format!("{symbol} / {effect}")),
                None => (targets(cell, row.place, &builder)?, symbol.clone()),
            };
            for to in to {
                builder.add(from, Action::Label(label.clone()), to, row.place)?;
            }
        }
        builder.drawn_outputs.extend(row.cells.get(moves + 1).map(|output| (from, output.clone())));
    }
    builder.finish("→p")
}

/// A Moore machine's last column is headed by no symbol, and names no state.
fn has_column_of_outputs(symbols: &Row<'_>, rows: &[Row<'_>], builder: &Builder<'_, '_>) -> bool {
    let is_output = |row: &Row<'_>| {
        let is_state = |name: &str| builder.find(&key(name)).is_some();
        let last = row.cells.last().map_or("", String::as_str);
        !Heading::of(&row.cells[0]).is_accepting
            && !NO_MOVE.contains(&last)
            && last.chars().all(char::is_alphanumeric)
            && !is_state(last)
    };
    let is_heading = |name: &String| name.len() > 1 && !builder.reader.options.knows(name);
    symbols.cells.len() > 1
        && symbols.cells.last().is_some_and(is_heading)
        && rows.iter().all(is_output)
}

/// The target and the output of `q/1`, or what `(q, b, R)` does on the tape.
fn with_effect(cell: &str, builder: &Builder<'_, '_>) -> Option<(StateId, String)> {
    let bare = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(cell);
    let (name, effect) = match split_outside(bare, &[',', '/'], &[])[..] {
        _ if builder.find(&key(cell)).is_some() => return None,
        [name, output] if bare.contains('/') => (name, output.to_owned()),
        [name, write, shift @ ("L" | "R" | "S")] if builder.find(shift).is_none() => {
            (name, format!("{write}, {shift}"))
        }
        _ => return None,
    };
    Some((builder.find(&key(name))?, effect))
}

fn targets(cell: &str, place: &str, builder: &Builder<'_, '_>) -> Read<Vec<StateId>> {
    // Some repeat a state's sign wherever it stands.
    let find = |name: &str| {
        builder.find(&key(name)).or_else(|| builder.find(&key(Heading::of(name).name)))
    };
    match find(cell) {
        Some(state) => Ok(vec![state]),
        None if NO_MOVE.contains(&cell) => Ok(Vec::new()),
        None => members(cell)
            .into_iter()
            .map(|name| find(name).map_or_else(|| builder.known_state(name, place), Ok))
            .collect(),
    }
}
