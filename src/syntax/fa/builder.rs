//! Puts an automaton together from the tokens of a course file, and checks its names and symbols.

use rustc_hash::FxHashMap;

use super::plain_row::number_at;
use crate::base::budget::cost;
use crate::base::strings::clipped;
use crate::base::symbol::{EMPTY_SIGNS, Interner, Symbol};
use crate::messages::catalogue;
use crate::syntax::lines::{Lines, lines};
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::{choices, empty_signs, spells_empty, symbol_name};
use crate::theory::automaton::{Automaton, Label, Move, StateId, States};

/// Until all states are defined, a move holds keys: a state's own number if it is called by one,
/// and otherwise a number from here up. So the usual file needs no hashing and no second pass.
const FIRST_NAMED: usize = 1_000_000_000;

pub(super) struct Builder<'a> {
    automaton: Automaton,
    named: FxHashMap<&'a str, usize>,
    /// The key of each state, in the order of definition. Empty while each is the state's own number.
    keys: Vec<StateId>,
    /// The distinct label tokens, each as first seen. A move holds an index into them.
    labels: Vec<&'a str>,
    short_labels: [Option<Symbol>; 128],
    long_labels: FxHashMap<&'a str, Symbol>,
}

impl<'a> Builder<'a> {
    /// The length of the text, not any count in it, decides how much room is made at first.
    pub(super) fn new(text: &str) -> Self {
        let room = (text.len() / 16).clamp(16, 1 << 21);
        let states = States {
            accepting: Vec::with_capacity(room),
            lines: Vec::with_capacity(room),
            ..States::default()
        };
        Self {
            automaton: Automaton {
                states,
                moves: Vec::with_capacity(2 * room),
                ..Automaton::default()
            },
            named: FxHashMap::default(),
            keys: Vec::new(),
            labels: Vec::new(),
            short_labels: [None; 128],
            long_labels: FxHashMap::default(),
        }
    }

    pub(super) fn states(&self) -> usize {
        self.automaton.states.len()
    }

    pub(super) fn key(&mut self, token: &'a str, reader: &mut Reader<'_>) -> Read<StateId> {
        if let Some((number, _)) =
            number_at(token.as_bytes(), 0).filter(|&(_, end)| end == token.len())
        {
            return Ok(StateId::new(number));
        }
        let next = FIRST_NAMED + self.named.len();
        let key = *self.named.entry(token).or_insert(next);
        if key == next {
            reader.meter.build(cost::STATE_NAME.of(token.len()))?;
        }
        Ok(StateId::new(key))
    }

    #[inline]
    pub(super) fn define(&mut self, key: StateId, accepting: bool, line: u32) {
        if !self.keys.is_empty() || key.index() != self.states() {
            self.keys.extend((self.keys.len()..self.states()).map(StateId::new).chain([key]));
        }
        self.automaton.states.accepting.push(accepting);
        self.automaton.states.lines.push(line);
    }

    pub(super) fn add_start(&mut self, key: StateId) {
        self.automaton.starts.push(key);
    }

    #[inline(always)]
    pub(super) fn add_move(
        &mut self,
        from: StateId,
        label: &'a str,
        to: StateId,
        reader: &mut Reader<'_>,
    ) -> Read<()> {
        let next = Symbol::new(self.labels.len());
        let index = match *label.as_bytes() {
            [byte @ 0..128] => *self.short_labels[usize::from(byte)].get_or_insert(next),
            _ => *self.long_labels.entry(label).or_insert(next),
        };
        if index == next {
            reader.meter.build(cost::NAME_SLOT)?;
            self.labels.push(label);
        }
        reader.meter.hold(cost::ROW_ENTRY)?;
        self.automaton.moves.push(Move { from, label: Label::Symbol(index), to });
        Ok(())
    }

    pub(super) fn set_move_lines(&mut self, lines: Vec<u32>) {
        self.automaton.move_lines = lines;
    }

    pub(super) fn uses_label(&self, token: &str) -> bool {
        self.labels.contains(&token)
    }

    /// `declared` is the alphabet, where the dialect has one. `mentions` gives the tokens of a
    /// line that name states, to find the place of one that is not defined.
    pub(super) fn finish(
        mut self,
        declared: Option<&[&'a str]>,
        mentions: impl Fn(Lines<'a>) -> Vec<&'a str>,
        reader: &mut Reader<'a>,
    ) -> Read<Automaton> {
        if let Err(key) = self.number_states(reader)? {
            let name = self.name(key);
            let place = mentions(lines(reader.text)).into_iter().find(|token| *token == name);
            let is_start = self.automaton.starts.contains(&key);
            let error = if is_start {
                catalogue::start_undefined(&name)
            } else {
                catalogue::state_undefined(&name)
            };
            return reader.refuse(error, place.unwrap_or(&name));
        }
        self.automaton.starts.sort_unstable();
        self.automaton.starts.dedup();
        self.settle_labels(declared, reader)?;
        Ok(self.automaton)
    }

    fn name(&self, key: StateId) -> String {
        let named = self.named.iter().find(|entry| *entry.1 == key.index());
        named.map_or_else(|| key.index().to_string(), |entry| (*entry.0).to_owned())
    }

    /// Replaces keys by states, or gives a key that is not defined.
    fn number_states(&mut self, reader: &mut Reader<'_>) -> Read<Result<(), StateId>> {
        let Automaton { starts, moves, states, .. } = &self.automaton;
        let mut used = starts.iter().copied().chain(moves.iter().flat_map(|m| [m.from, m.to]));
        let highest = moves.iter().map(|m| m.from.max(m.to)).chain(starts.iter().copied()).max();
        if self.keys.is_empty() && highest.is_none_or(|key| key.index() < states.len()) {
            return Ok(Ok(()));
        }
        reader.meter.build(states.len() * cost::RENUMBERED_STATE)?;
        self.keys.extend(states.ids().skip(self.keys.len()));
        let mut ids = FxHashMap::default();
        for (&key, state) in self.keys.iter().zip(states.ids()) {
            if ids.insert(key, state).is_some() {
                let line = lines(reader.text).find(|line| Some(line.number) == states.line(state));
                let place = line.and_then(|line| line.tokens().next()).unwrap_or_default();
                return reader.refuse(catalogue::state_defined_twice(self.name(key)), place);
            }
        }
        if let Some(key) = used.find(|key| !ids.contains_key(key)) {
            return Ok(Err(key));
        }
        let Automaton { starts, moves, states, .. } = &mut self.automaton;
        let ends = moves.iter_mut().flat_map(|step| [&mut step.from, &mut step.to]);
        starts.iter_mut().chain(ends).for_each(|key| *key = ids[key]);
        states.names = self.keys.iter().map(|key| key.index().to_string()).collect();
        for (name, &key) in &self.named {
            if let Some(&state) = ids.get(&StateId::new(key)) {
                states.names[state] = clipped(name).into_owned();
            }
        }
        Ok(Ok(()))
    }

    fn settle_labels(&mut self, declared: Option<&[&'a str]>, reader: &mut Reader<'a>) -> Read<()> {
        let listed = declared.unwrap_or_default();
        let signs = empty_signs(|sign| listed.contains(&sign), |sign| self.uses_label(sign));
        let mut symbols = Interner::default();
        for &token in listed {
            if !signs.contains(&token) {
                reader.intern(&mut symbols, &symbol_name(token))?;
            } else if reader.format != Some(&super::SECTIONS) {
                reader.warn(catalogue::empty_mark_declared(token), token);
            }
        }
        let declared = declared.map(|_| symbols.len());
        // What each label reads, where `None` is nothing; and what else, under a near reading.
        let (mut meanings, mut others) = (Vec::with_capacity(self.labels.len()), Vec::new());
        for &label in &self.labels {
            let is_listed = |token| symbols.find(token).is_some() || reader.options.knows(token);
            let parts = (label.len() > 2 && !is_listed(label) && symbol_name(label) == label)
                .then(|| choices(label))
                .filter(|parts| parts.len() > 1 && reader.takes(NearReading::Choice))
                .unwrap_or_default();
            let mut meaning = |token| meaning(token, declared, &signs, &mut symbols, reader);
            for part in parts.iter().skip(1) {
                others.push((Label::Symbol(Symbol::new(meanings.len())), meaning(part)?));
            }
            meanings.push(meaning(parts.first().unwrap_or(&label))?);
        }
        let Automaton { moves, move_lines, .. } = &mut self.automaton;
        let written = moves.len();
        for (label, meaning) in others {
            reader.meter.build(written * cost::ROW_ENTRY)?;
            for index in 0..written {
                if moves[index].label == label {
                    moves.push(Move {
                        label: Label::Symbol(Symbol::new(meanings.len())),
                        ..moves[index]
                    });
                    move_lines.extend(move_lines.get(index).copied());
                }
            }
            meanings.push(meaning);
        }
        let (alphabet, sorted) = symbols.finish();
        let label =
            |meaning: Option<Symbol>| meaning.map_or(Label::Empty, |s| Label::Symbol(sorted[s]));
        let labels: Vec<Label> = meanings.into_iter().map(label).collect();
        for step in moves {
            if let Label::Symbol(index) = step.label {
                step.label = labels[index];
            }
        }
        self.automaton.alphabet = alphabet;
        Ok(())
    }
}

/// The symbol that a label reads, if any. `declared` is how many of `symbols` an alphabet line gave.
fn meaning(
    token: &str,
    declared: Option<usize>,
    signs: &[&str],
    symbols: &mut Interner,
    reader: &mut Reader<'_>,
) -> Read<Option<Symbol>> {
    let is_declared = |symbol: Option<Symbol>| symbol.is_some_and(|s| Some(s.index()) < declared);
    let is_listed = is_declared(symbols.find(token));
    let warning = || match EMPTY_SIGNS.contains(&token) {
        true => catalogue::second_empty_mark(token),
        false => catalogue::typed_empty_word(token),
    };
    let is_set = reader.options.knows(token);
    if signs.contains(&token)
        || (!is_listed && !is_set && reader.means_empty(token, warning, token))
    {
        return Ok(None);
    }
    let name = symbol_name(token);
    let symbol = reader.intern(symbols, &name)?;
    if declared.is_some() && !is_declared(Some(symbol)) {
        reader.irregular(catalogue::undeclared_symbol(token), token)?;
    } else if declared.is_none()
        && !is_set
        && name == token
        && token.chars().nth(1).is_some()
        && spells_empty(token) != Some(NearReading::EmptyWord)
    {
        reader.warn(catalogue::long_symbol(token), token);
    }
    Ok(Some(symbol))
}
