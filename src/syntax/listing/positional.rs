//! Listings with no keywords, where a line means what its position says: states, symbols, start and
//! so on. Such a file is claimed only if its header names no state that the first line lacks.

use super::{Move, moves};
use crate::base::budget::cost;
use crate::base::symbol::EMPTY_SIGNS;
use crate::messages::catalogue;
use crate::syntax::Format;
use crate::syntax::formats::Parser;
use crate::syntax::lines::lines;
use crate::syntax::machine::{Action, Builder, Stacked};
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::list_items;
use crate::theory::model::Model;
use crate::theory::pushdown::Acceptance;

pub(in crate::syntax) static PDA_LISTS: Format = Format {
    parser: Some(Parser {
        detect: |sample| is_pushdown(sample.opening()),
        read: |_, reader| pushdown(reader),
    }),
    ..Format::named("pda-lists")
};

pub(in crate::syntax) static FA_LISTS: Format = Format {
    parser: Some(Parser {
        detect: |sample| is_finite(sample.opening()),
        read: |_, reader| finite(reader),
    }),
    ..Format::named("fa-lists")
};

/// La Laguna's sign for the empty word.
const DOT: &str = ".";

fn data_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let data = lines(text).map(|line| line.text.split('#').next().unwrap_or_default().trim_ascii());
    data.filter(|line| !line.is_empty())
}

fn tokens(line: &str) -> Vec<&str> {
    line.split_ascii_whitespace().collect()
}

/// States, input symbols, stack symbols, the start, the bottom, and perhaps the accepting states.
fn is_pushdown(text: &str) -> bool {
    let head: Vec<Vec<&str>> = data_lines(text).take(7).map(tokens).collect();
    let [states, _, stack, start, bottom, rest @ ..] = &head[..] else { return false };
    let is_move = |line: &Vec<&str>| matches!(line[..], [from, _, _, to, _, ..] if states.contains(&from) && states.contains(&to));
    matches!((&start[..], &bottom[..]), ([start], [bottom]) if states.contains(start) && stack.contains(bottom))
        && rest.iter().any(is_move)
}

fn pushdown(reader: &mut Reader<'_>) -> Read<Model> {
    reader.meter.build(reader.text.len() * cost::TOKENISED_BYTE)?;
    let mut lines = data_lines(reader.text).peekable();
    let mut builder = Builder::new(reader)?;
    let [states, symbols, stack, start, bottom] =
        [(); 5].map(|()| tokens(lines.next().unwrap_or_default()));
    declare(&states, symbols.into_iter().filter(|name| *name != DOT), &mut builder)?;
    for name in stack.into_iter().filter(|name| *name != DOT) {
        builder.declare_stack_symbol(name)?;
    }
    for name in &start {
        builder.add_start(builder.known_state(name, name)?);
    }
    bottom.into_iter().try_for_each(|name| builder.set_bottom(name))?;
    let accepting =
        lines.next_if(|line| tokens(line).iter().all(|name| builder.find(name).is_some()));
    builder.acceptance = Some(accepting.map_or(Acceptance::EmptyStack, |_| Acceptance::FinalState));
    for name in tokens(accepting.unwrap_or_default()) {
        builder.add_accepting(builder.known_state(name, name)?);
    }
    for line in lines {
        let [from, read, pop, to, ref push @ ..] = tokens(line)[..] else {
            return builder.reader.refuse(catalogue::move_unreadable("p a S q A S"), line);
        };
        let is_symbol = |name: &&&str| **name != DOT && **name != "ε";
        let glued = |names: &[&str]| {
            names.iter().filter(is_symbol).map(|name| Stacked::Glued(name.to_string())).collect()
        };
        let read = [read].iter().filter(is_symbol).map(|name| name.to_string()).collect();
        if push.is_empty() {
            return builder.reader.refuse(catalogue::move_unreadable("p a S q A S"), line);
        }
        let (from, to) = (builder.state(from, from)?, builder.state(to, to)?);
        builder.add(
            from,
            Action::Stack { read, pop: glued(&[pop]), push: glued(push) },
            to,
            line,
        )?;
    }
    builder.finish("p")
}

/// `p a q`, or an entry of a function.
fn finite_moves(line: &str) -> Option<Vec<Move<'_>>> {
    match tokens(line)[..] {
        [from, symbol, to] if !["->", "="].contains(&symbol) || !from.contains(',') => {
            let symbol = if EMPTY_SIGNS[2..].contains(&symbol) { "" } else { symbol };
            Some(vec![Move { from, action: Action::reading(symbol), to }])
        }
        _ => moves::function(line, "").filter(|moves| !moves.is_empty()),
    }
}

/// States, symbols, the start and the accepting states. With no specification to go by, the first
/// move must fit them too.
fn is_finite(text: &str) -> bool {
    let head: Vec<&str> = lines(text).take(5).map(|line| line.text).collect();
    let [states, symbols, start, accepting, first] = head[..] else { return false };
    let [states, symbols, start, accepting] = [states, symbols, start, accepting].map(list_items);
    let fits = |step: &Move<'_>| {
        states.contains(&step.from)
            && states.contains(&step.to)
            && matches!(&step.action, Action::Read(read) if read.iter().all(|name| symbols.contains(&name.as_str())))
    };
    start.len() == 1
        && states.len() > 1
        && start
            .iter()
            .chain(accepting.iter().take(super::LINES_SAMPLED))
            .all(|name| states.contains(name))
        && finite_moves(first).is_some_and(|moves| moves.first().is_some_and(fits))
}

fn finite(reader: &mut Reader<'_>) -> Read<Model> {
    reader.meter.build(reader.text.len() * cost::TOKENISED_BYTE)?;
    let mut lines = lines(reader.text).map(|line| line.text);
    let mut builder = Builder::new(reader)?;
    let [states, symbols, start, accepting] =
        [(); 4].map(|()| list_items(lines.next().unwrap_or_default()));
    declare(&states, symbols.into_iter(), &mut builder)?;
    for name in &start {
        builder.add_start(builder.known_state(name, name)?);
    }
    for name in accepting {
        builder.add_accepting(builder.known_state(name, name)?);
    }
    for line in lines {
        let Some(moves) = finite_moves(line) else {
            return builder.reader.refuse(catalogue::move_unreadable("p a q"), line);
        };
        for Move { from, action, to } in moves {
            builder.add(
                builder.known_state(from, from)?,
                action,
                builder.known_state(to, to)?,
                line,
            )?;
        }
    }
    builder.finish("p")
}

fn declare<'s>(
    states: &[&str],
    mut symbols: impl Iterator<Item = &'s str>,
    builder: &mut Builder<'_, '_>,
) -> Read<()> {
    for name in states {
        builder.state(name, name)?;
    }
    builder.close_states();
    symbols.try_for_each(|name| builder.declare_symbol(name))
}
