//! Reads a listing: first sorts its lines into fields and moves, then builds the machine.

use super::{Dialect, Field, Move};
use crate::base::budget::{Exhausted, cost};
use crate::base::symbol::EMPTY_SIGNS;
use crate::messages::catalogue;
use crate::syntax::machine::{Action, Builder};
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::{split_outside, symbol_name};
use crate::theory::automaton::StateId;
use crate::theory::model::Model;

/// In bytes. A line's moves are paid for only once they are cut.
pub(super) const LONGEST_LINE: usize = 1 << 20;

/// The values of the header, of which a field may have several, and the lines of moves.
#[derive(Default)]
struct Listing<'a> {
    values: Vec<(Field, &'a str)>,
    moves: Vec<&'a str>,
}

impl<'a> Listing<'a> {
    fn values(&self, wanted: Field) -> impl Iterator<Item = &'a str> {
        self.values.iter().filter(move |(field, _)| *field == wanted).map(|(_, value)| *value)
    }

    fn symbols(&self, field: Field) -> impl Iterator<Item = &'a str> {
        self.values(field).flat_map(|value| items(value, &[]))
    }
}

/// The items of `a b`, `a, b`, `{a, b},` or a part of such a list.
fn items<'a>(value: &'a str, brackets: &[(char, char)]) -> Vec<&'a str> {
    let closed = value.trim_end_matches([',', '.', ';', ' ']);
    let mut inner = if closed.ends_with(['}', ']']) { closed } else { value };
    let is_wrapped = split_outside(inner, &[',', ' '], &[('{', '}'), ('[', ']')]).len() == 1;
    if is_wrapped {
        inner = inner.strip_prefix(['{', '[']).unwrap_or(inner);
    }
    if inner.matches(['}', ']']).count() > inner.matches(['{', '[']).count() {
        inner = inner.strip_suffix(['}', ']']).unwrap_or(inner);
    }
    let mut items = split_outside(inner, &[',', ' ', '\t'], brackets);
    items.retain(|item| !item.is_empty() && *item != "∅");
    items
}

impl Dialect {
    fn sort<'a>(&self, text: &'a str, reader: &mut Reader<'a>) -> Read<Listing<'a>> {
        let mut listing = Listing::default();
        // The field whose list may go on, and whether a bracket of it is still open.
        let mut open: Option<(Field, bool)> = None;
        for line in self.lines(text) {
            if line.len() > LONGEST_LINE {
                return Err(Exhausted::Size.into());
            }
            reader.meter.build(cost::NAME_SLOT + line.len())?;
            let mut fields = self.fields(line);
            if let (true, Some((field, is_bracketed))) = (fields.is_empty(), open)
                && (is_bracketed || !self.is_move(line))
            {
                fields.push((field, line));
                open = open.filter(|_| !(is_bracketed && line.contains(['}', ']'])));
            } else {
                open = fields.last().filter(|(field, _)| *field != Field::Moves).and_then(
                    |&(field, value)| {
                        let is_bracketed = value.starts_with(['{', '['])
                            && !value.contains(['}', ']'])
                            && self.separators == ['='];
                        (is_bracketed || (value.is_empty() && self.lists_below()))
                            .then_some((field, is_bracketed))
                    },
                );
            }
            listing.moves.extend(fields.is_empty().then_some(line));
            for (field, value) in fields {
                match field {
                    Field::Moves => listing.moves.extend((!value.is_empty()).then_some(value)),
                    _ => listing.values.push((field, value)),
                }
            }
        }
        Ok(listing)
    }

    /// Elsewhere a line below an empty `accept:` is a broken move, and no list of states.
    fn lists_below(&self) -> bool {
        self.separators == [' '] || self.separators == ['=']
    }

    pub(in crate::syntax) fn read<'a>(
        &self,
        text: &'a str,
        reader: &mut Reader<'a>,
    ) -> Read<Model> {
        let listing = self.sort(text, reader)?;
        let mut builder = Builder::new(reader)?;
        let empty = listing.values(Field::Epsilon).next().unwrap_or_else(|| (self.empty)(text));
        declare(&listing, empty, &mut builder)?;
        let mut has_stack = listing.values(Field::Stack).next().is_some();
        for &line in &listing.moves {
            let Some(moves) = (self.moves)(line, empty) else {
                return builder.reader.refuse(catalogue::move_unreadable(self.examples[1]), line);
            };
            for Move { from, action, to } in moves {
                has_stack |= matches!(action, Action::Stack { .. });
                let (from, to) = (builder.state(from, from)?, builder.state(to, to)?);
                builder.add(from, action, to, line)?;
            }
        }
        if has_stack {
            builder.acceptance = builder.acceptance.or(self.acceptance);
        }
        for field in [Field::Start, Field::Accept] {
            for value in listing.values(field) {
                for state in states_named(value, !listing.moves.is_empty(), &mut builder)? {
                    if field == Field::Start {
                        builder.add_start(state);
                    }
                    if field == Field::Accept {
                        builder.add_accepting(state);
                    }
                }
            }
        }
        if listing.values(Field::Start).next().is_none()
            && let Some(usual) = self.usual_start.and_then(|name| builder.find(name))
        {
            builder.add_start(usual);
        }
        builder.finish(self.examples[0])
    }
}

fn declare<'a>(listing: &Listing<'a>, empty: &str, builder: &mut Builder<'_, 'a>) -> Read<()> {
    if let Some(place) = listing.values(Field::Tape).next() {
        return builder
            .reader
            .refuse(catalogue::unsupported_model(catalogue::a_turing_machine()), place);
    }
    for name in listing.values(Field::States).flat_map(|value| items(value, &[('{', '}')])) {
        builder.state(name, name)?;
    }
    if listing.values(Field::States).next().is_some() {
        builder.close_states();
    }
    let is_symbol = |token: &&str| *token != empty && !EMPTY_SIGNS[2..].contains(token);
    for token in listing.symbols(Field::Alphabet).filter(is_symbol) {
        builder.declare_symbol(&symbol_name(token))?;
    }
    for token in listing.symbols(Field::StackAlphabet).filter(is_symbol) {
        builder.declare_stack_symbol(&symbol_name(token))?;
    }
    for (index, token) in listing.symbols(Field::Stack).filter(is_symbol).enumerate() {
        if index > 0 {
            return builder
                .reader
                .refuse(catalogue::malformed("text", catalogue::field_is_wrong("stack")), token);
        }
        builder.set_bottom(&symbol_name(token))?;
    }
    listing.values.iter().try_for_each(|&(field, value)| {
        if let Field::Setting(key) = field { builder.set(key, value, value) } else { Ok(()) }
    })
}

/// `{p,q}` is one state if there is one of that name, and else a set of two.
fn states_named(value: &str, has_moves: bool, builder: &mut Builder<'_, '_>) -> Read<Vec<StateId>> {
    if let Some(state) = builder.find(value) {
        return Ok(vec![state]);
    }
    let mut states = Vec::new();
    for item in items(value, &[('{', '}')]) {
        let name =
            if builder.find(item).is_some() { item } else { item.trim_end_matches(['.', ';']) };
        if has_moves && builder.find(name).is_none() {
            builder.reader.irregular(catalogue::state_without_moves(name), name)?;
        }
        states.push(builder.state(name, name)?);
    }
    Ok(states)
}
