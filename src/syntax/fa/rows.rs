//! The dialects with a row for each state.
//!
//! ```text
//! a b               the alphabet; fa-numeric has none
//! 2                 how many states
//! 0                 the start state, or several
//! 0 0 2 a 1 & 0     state, 1 if it accepts, how many moves (not in fa-nocount), symbol and target…
//! ```

use super::Dialect;
use super::builder::Builder;
use super::plain_row::PlainRow;
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::syntax::lines::{Line, Lines, count, lines};
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::{characters, list_items, symbol_name};
use crate::theory::automaton::Automaton;

pub(super) struct Layout<'a> {
    pub dialect: Dialect,
    alphabet: Option<Line<'a>>,
    states: Line<'a>,
    starts: Line<'a>,
}

impl Layout<'_> {
    fn header_lines(&self) -> usize {
        2 + usize::from(self.alphabet.is_some())
    }
}

fn is_row(line: &Line<'_>) -> bool {
    matches!(line.tokens().nth(1), Some("0" | "1"))
}

/// `head` is the first four lines.
pub(super) fn detect<'a>(head: &[Line<'a>], text: &'a str) -> Option<Layout<'a>> {
    let fits = |at: usize| match head.get(at..at + 3) {
        Some([states, starts, row]) => {
            states.count().is_some() && !starts.has_arrow() && is_row(row) && !row.has_arrow()
        }
        _ => false,
    };
    let rows = || lines(text).skip(3).filter(is_row);
    // A grammar's list of nonterminals can be `0 1`.
    let is_grammar = || lines(text).nth(4).is_some_and(|line| line.has_arrow() && !is_row(&line));
    let has_alphabet = match (fits(0), fits(1)) {
        (false, false) => return None,
        _ if is_grammar() => return None,
        // A one-digit alphabet over several start states looks like a row.
        (true, true) => {
            let is_defined = |state| rows().any(|row| row.tokens().next() == Some(state));
            head[2].tokens().count() == 2
                || head[1].count() == Some(rows().count())
                    && head[0].count() != Some(rows().count() + 1)
                    && head[2].tokens().take(8).all(is_defined)
        }
        (_, has_alphabet) => has_alphabet,
    };
    if !has_alphabet {
        return Some(Layout {
            dialect: Dialect::Numeric,
            alphabet: None,
            states: head[0],
            starts: head[1],
        });
    }
    let is_even = |row: &Line<'_>| row.tokens().count().is_multiple_of(2);
    let has_counts = !is_even(&head[3]) || 2 * rows().filter(is_even).count() <= rows().count();
    let dialect = if has_counts { Dialect::Alphabet } else { Dialect::Nocount };
    Some(Layout { dialect, alphabet: Some(head[0]), states: head[1], starts: head[2] })
}

pub(super) fn read<'a>(reader: &mut Reader<'a>, layout: Layout<'a>) -> Read<Automaton> {
    let has_counts = layout.dialect != Dialect::Nocount;
    let announced = layout.states.count().unwrap_or(0);
    let mut builder = Builder::new(reader.text);
    for token in layout.starts.tokens() {
        let key = builder.key(token, reader)?;
        builder.add_start(key);
    }
    let (mut rest, mut row) = (lines(reader.text), PlainRow::default());
    rest.nth(layout.header_lines() - 1);
    loop {
        while has_counts && let Some(line) = rest.take_if(|text| row.read(text)) {
            reader.meter.hold(cost::ROW_ENTRY)?;
            builder.define(row.state, row.accepts, line);
            for &(label, to) in &row.moves {
                builder.add_move(row.state, label, to, reader)?;
            }
        }
        let Some(line) = rest.next() else { break };
        if builder.states() >= announced && is_prose(line, has_counts) {
            reader.meter.spend(cost::WARNING)?;
            reader.warn(catalogue::trailing_text(), line.text);
        } else {
            read_row(line, has_counts, &mut builder, reader)?;
        }
    }
    if builder.states() != announced {
        let warning = catalogue::state_count_wrong(layout.states.text, builder.states());
        reader.irregular(warning, layout.states.text)?;
    }
    let declared = layout.alphabet.map(|line| match list_items(line.text)[..] {
        [glued] if !builder.uses_label(glued) && symbol_name(glued) == glued => {
            characters(glued).collect()
        }
        ref items => items.to_vec(),
    });
    let mentions = |lines: Lines<'a>| {
        let rows = lines.skip(layout.header_lines());
        let targets =
            rows.flat_map(|row| row.tokens().skip(3 + usize::from(has_counts)).step_by(2));
        layout.starts.tokens().chain(targets).collect()
    };
    builder.finish(declared.as_deref(), mentions, reader)
}

/// Whether a line lacks the numbers of a row, and does not begin with one.
fn is_prose(line: Line<'_>, has_counts: bool) -> bool {
    let is_number = |at| line.tokens().nth(at).and_then(count).is_some();
    let is_word = |token: &str| token.chars().filter(|c| c.is_alphabetic()).count() > 2;
    !is_number(1) || (has_counts && !is_number(0) && line.tokens().nth(2).is_some_and(is_word))
}

fn read_row<'a>(
    line: Line<'a>,
    has_counts: bool,
    builder: &mut Builder<'a>,
    reader: &mut Reader<'a>,
) -> Read<()> {
    let mut tokens = line.tokens();
    let (Some(state), Some(&[flag @ (b'0' | b'1')])) =
        (tokens.next(), tokens.next().map(str::as_bytes))
    else {
        return reader.refuse(catalogue::not_a_row(), line.text);
    };
    reader.meter.hold(cost::ROW_ENTRY)?;
    let from = builder.key(state, reader)?;
    builder.define(from, flag == b'1', line.number);
    let announced = has_counts.then(|| tokens.next().unwrap_or(&line.text[line.text.len()..]));
    let mut moves = 0;
    while let Some(label) = tokens.next() {
        let Some(target) = tokens.next() else {
            return reader.refuse(catalogue::odd_row(state), label);
        };
        let to = builder.key(target, reader)?;
        builder.add_move(from, label, to, reader)?;
        moves += 1;
    }
    match announced.map(|token| (token, count(token))) {
        Some((token, None)) => return reader.refuse(catalogue::move_count_missing(state), token),
        Some((token, Some(announced))) if announced != moves => {
            reader.irregular(catalogue::row_count_wrong(state, token, moves), token)?;
        }
        _ => {}
    }
    Ok(())
}
