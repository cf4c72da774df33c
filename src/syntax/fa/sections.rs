//! The dialect fa-sections, with one item a line: counted symbols, counted states, the start
//! state, counted accepting states, and counted moves `source symbol target`. A `~` may head the
//! symbols without being counted.

use rustc_hash::FxHashSet;

use super::builder::Builder;
use crate::base::budget::cost;
use crate::base::symbol::EMPTY_SIGNS;
use crate::messages::catalogue;
use crate::syntax::lines::Line;
use crate::syntax::reader::{Read, Reader};
use crate::theory::automaton::Automaton;

pub(super) struct Sections<'s, 'a> {
    symbols: &'s [Line<'a>],
    states: &'s [Line<'a>],
    starts: Line<'a>,
    accepting: &'s [Line<'a>],
    count: Option<Line<'a>>,
    moves: &'s [Line<'a>],
}

/// A count and that many one-token lines, plus `extra`; and the lines after them.
fn counted<'s, 'a>(
    lines: &'s [Line<'a>],
    extra: usize,
) -> Option<(&'s [Line<'a>], &'s [Line<'a>])> {
    let (count, rest) = lines.split_first()?;
    let (items, rest) = rest.split_at_checked(count.count()?.checked_add(extra)?)?;
    items.iter().all(|item| item.is_one_token() && !item.has_arrow()).then_some((items, rest))
}

pub(super) fn detect<'s, 'a>(lines: &'s [Line<'a>]) -> Option<Sections<'s, 'a>> {
    let attempt = |uncounted: usize| {
        let (symbols, rest) = counted(lines, uncounted)?;
        if uncounted > 0 && !symbols.iter().any(|symbol| EMPTY_SIGNS.contains(&symbol.text)) {
            return None;
        }
        let (states, rest) = counted(rest, 0).filter(|(states, _)| !states.is_empty())?;
        let (&starts, rest) = rest.split_first()?;
        let (accepting, rest) = counted(rest, 0)?;
        let count = rest.first().copied().filter(|line| line.count().is_some());
        let moves = &rest[usize::from(count.is_some())..];
        let is_move = |line: &Line<'_>| line.tokens().count() == 3 && !line.has_arrow();
        let fits = moves.first().map_or(count.is_some(), is_move);
        fits.then_some(Sections { symbols, states, starts, accepting, count, moves })
    };
    attempt(1).or_else(|| attempt(0))
}

pub(super) fn read<'a>(reader: &mut Reader<'a>, sections: &Sections<'_, 'a>) -> Read<Automaton> {
    let texts = |lines: &[Line<'a>]| lines.iter().map(|line| line.text).collect::<Vec<_>>();
    reader.meter.build(sections.states.len() * cost::NAME_SLOT)?;
    let defined = FxHashSet::from_iter(texts(sections.states));
    if let Some(line) = sections.accepting.iter().find(|line| !defined.contains(line.text)) {
        return reader.refuse(catalogue::state_undefined(line.text), line.text);
    }
    let accepting = FxHashSet::from_iter(texts(sections.accepting));
    let mut builder = Builder::new(reader.text);
    for line in sections.states {
        let key = builder.key(line.text, reader)?;
        builder.define(key, accepting.contains(line.text), line.number);
    }
    for token in sections.starts.tokens() {
        let key = builder.key(token, reader)?;
        builder.add_start(key);
    }
    let announced = sections.count.and_then(|line| line.count()).unwrap_or(usize::MAX);
    let is_prose = |line: &&Line<'_>| !line.tokens().any(|token| defined.contains(token));
    let prose = sections.moves.iter().skip(announced).rev().take_while(is_prose).count();
    let (moves, prose) = sections.moves.split_at(sections.moves.len() - prose);
    prose.iter().take(1).for_each(|line| reader.warn(catalogue::trailing_text(), line.text));
    for line in moves {
        let [from, label, to] = line.tokens().take(4).collect::<Vec<_>>()[..] else {
            return reader.refuse(catalogue::not_a_move(), line.text);
        };
        let (from, to) = (builder.key(from, reader)?, builder.key(to, reader)?);
        builder.add_move(from, label, to, reader)?;
    }
    builder.set_move_lines(moves.iter().map(|line| line.number).collect());
    match (sections.count, moves.first()) {
        (Some(line), _) if line.count() != Some(moves.len()) => {
            reader.irregular(catalogue::move_count_wrong(line.text, moves.len()), line.text)?;
        }
        (None, Some(first)) => reader.irregular(catalogue::count_missing(), first.text)?,
        _ => {}
    }
    let ends = moves.iter().flat_map(|line| line.tokens().step_by(2));
    let mentions = |_| sections.starts.tokens().chain(ends.clone()).collect();
    builder.finish(Some(&texts(sections.symbols)), mentions, reader)
}
