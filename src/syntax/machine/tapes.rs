//! Builds Turing machines: their cells, their labels, and the conventions that courses differ on.

use std::collections::BTreeSet;

use super::label::halves;
use super::{Action, Builder};
use crate::base::budget::cost;
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::Interner;
use crate::messages::catalogue;
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::{Read, Stop};
use crate::syntax::signs::{split_unquoted, symbol_name};
use crate::theory::automaton::StateId;
use crate::theory::turing::precedence::{idle, unless};
use crate::theory::turing::{
    self, BLANK, BLANK_SIGN, Cell, Conventions, MOST_TAPES, Scan, Shift, Transition, Turing,
};

/// The blank of the text format, unless its header names another.
pub(in crate::syntax) const USUAL_BLANK: &str = "_";
/// What people type for the blank, the likeliest first.
const BLANK_STAND_INS: [&str; 7] = [" ", "B", "_", "#", "Δ", "β", "$"];

#[derive(Default)]
pub(in crate::syntax) struct Settings {
    pub blank: Option<String>,
    pub count: Option<usize>,
    /// Whether it runs on in an accepting state, and accepts only if it stops there.
    pub accepts_on_stopping: bool,
    /// All cells but the blank, numbered from 0.
    cells: Interner,
}

pub(in crate::syntax) fn shift(letter: &str) -> Option<Shift> {
    match letter {
        "L" | "l" | "<" | "←" | "I" => Some(Shift::Left),
        "R" | "r" | ">" | "→" | "D" => Some(Shift::Right),
        "S" | "s" | "-" | "N" | "P" => Some(Shift::Stay),
        _ => None,
    }
}

impl Builder<'_, '_> {
    /// No name at all is the blank.
    pub(in crate::syntax) fn cell(&mut self, name: &str) -> Read<Cell> {
        if name.is_empty() || name == BLANK_SIGN {
            return Ok(BLANK);
        }
        Ok(Cell::new(1 + self.reader.intern(&mut self.tapes.cells, name)?.index()))
    }

    /// A symbol as a file writes it, which may be the file's own blank.
    pub(in crate::syntax) fn written_cell(&mut self, token: &str) -> Read<Cell> {
        let is_blank = token == self.tapes.blank.as_deref().unwrap_or(USUAL_BLANK) || token == "⊔";
        self.cell(&symbol_name(if is_blank { "" } else { token }))
    }

    /// `a / b, R`, with a part for each tape. `a, b / R` is a choice that writes nothing.
    pub(super) fn tape_label(&mut self, label: &str, place: &str) -> Read<Vec<Action>> {
        let mut moves: Vec<Vec<turing::Action>> = vec![Vec::new()];
        let mut parts = split_unquoted(label, &[';', '|']);
        // JFLAP shows a move as `a; b, R`.
        let is_jflap = parts.iter().all(|part| halves(part).is_none());
        if is_jflap {
            parts = split_unquoted(label, &['|']);
        }
        for part in parts {
            let sides = if is_jflap { part.split_once(';') } else { halves(part) };
            let Some((reads, right)) = sides
                .map(|(left, right)| (split_unquoted(left, &[',']), split_unquoted(right, &[','])))
            else {
                return self.reader.refuse(catalogue::bad_tape_move(part), place);
            };
            let (write, shift) = match right[..] {
                [letter] if let Some(shift) = shift(letter) => ("~", shift),
                [write, letter] if let Some(shift) = shift(letter) => (write, shift),
                _ => return self.reader.refuse(catalogue::bad_tape_move(part), place),
            };
            let write = (write != "~").then(|| self.written_cell(write)).transpose()?;
            let scans =
                reads.into_iter().map(|read| self.scan(read)).collect::<Read<Vec<Scan>>>()?;
            self.reader.meter.build(
                moves
                    .len()
                    .saturating_mul(scans.len())
                    .saturating_mul(cost::LISTED_MOVE.of(label.len())),
            )?;
            let longer = |so_far: &Vec<turing::Action>, scan: &Scan| {
                [&so_far[..], &[turing::Action { scan: scan.clone(), write, shift }]].concat()
            };
            moves = moves
                .iter()
                .flat_map(|so_far| scans.iter().map(move |scan| longer(so_far, scan)))
                .collect();
        }
        Ok(moves.into_iter().map(|actions| Action::Tapes { actions, tier: 0 }).collect())
    }

    /// `~` is any cell, and `!a !b` any but those.
    fn scan(&mut self, text: &str) -> Read<Scan> {
        let tokens = split_unquoted(text, &[' ']);
        let excluded: Option<Vec<&str>> = tokens
            .iter()
            .map(|token| token.strip_prefix('!').filter(|rest| !rest.is_empty()))
            .collect();
        Ok(match excluded {
            _ if text == "~" => Scan::AnyBut(Vec::new()),
            Some(names) => Scan::AnyBut(
                names
                    .into_iter()
                    .map(|name| self.written_cell(name))
                    .collect::<Read<BTreeSet<_>>>()?
                    .into_iter()
                    .collect(),
            ),
            None => Scan::Is(self.written_cell(text)?),
        })
    }

    pub(super) fn turing(&mut self) -> Read<Turing> {
        let start = self.sole_start()?;
        let mut tiered = Vec::new();
        for arrow in std::mem::take(&mut self.arrows) {
            let Action::Tapes { actions, tier } = arrow.action else {
                return self.reader.refuse(catalogue::bad_tape_move(arrow.place), arrow.place);
            };
            if actions.len() != *self.tapes.count.get_or_insert(actions.len()) {
                return self.reader.refuse(catalogue::bad_tapes(MOST_TAPES), arrow.place);
            } else if self.states.accepting[arrow.from]
                && !self.tapes.accepts_on_stopping
                && tier == 0
            {
                self.reader.warn(
                    catalogue::moves_from_accepting(self.states.name(arrow.from)),
                    arrow.place,
                );
            }
            tiered.push((
                tier,
                Transition {
                    from: arrow.from,
                    actions,
                    to: arrow.to,
                    line: self.line_of(arrow.place),
                },
            ));
        }
        let tapes = self.tapes.count.unwrap_or(1);
        if !(1..=MOST_TAPES).contains(&tapes) {
            return Err(Stop::Refused(catalogue::bad_tapes(MOST_TAPES)));
        }
        self.accept_on_stopping(&mut tiered, tapes);
        let mut transitions = self.without_tiers(tiered)?;

        let (names, sorted) = std::mem::take(&mut self.tapes.cells).finish();
        let cells: Vec<String> = [BLANK_SIGN]
            .into_iter()
            .chain(sorted.iter().map(|&symbol| names.name(symbol)))
            .map(String::from)
            .collect();
        self.offer_blank(&cells, &mut transitions);
        let exercise = self.reader.symbols();
        let alphabet = if exercise.len() == 0 {
            std::mem::take(&mut self.symbols).finish().0
        } else {
            exercise.clone()
        };
        let conventions = Conventions {
            output_from_head: self.reader.options.near.contains(NearReading::OutputFromHead),
            skips_empty_word: self.reader.options.near.contains(NearReading::ExceptEmptyWord),
        };
        let states = std::mem::take(&mut self.states);
        Ok(Turing { alphabet, cells, states, start, tapes, transitions, conventions })
    }

    /// Where a machine accepts by stopping, it gets a last move to a state that accepts on entry.
    fn accept_on_stopping(&mut self, tiered: &mut Vec<(usize, Transition)>, tapes: usize) {
        let is_halting =
            !self.states.accepting.contains(&true) && self.reader.takes(NearReading::Halting);
        let running: BTreeSet<StateId> =
            tiered.iter().map(|(_, transition)| transition.from).collect();
        let runs_on = |state: &StateId| {
            self.tapes.accepts_on_stopping
                && self.states.accepting[*state]
                && running.contains(state)
        };
        let stopping: Vec<StateId> =
            self.states.ids().filter(|state| is_halting || runs_on(state)).collect();
        if stopping.is_empty() {
            return;
        }
        let name = FreshNames::avoiding(self.states.all_names()).like("accept");
        let end = self.states.add_accepting(name);
        self.states.positions.clear();
        for state in stopping {
            self.states.accepting[state] = false;
            tiered
                .push((usize::MAX, idle(state, end, tapes, self.states.line(state).unwrap_or(1))));
        }
    }

    /// Equal moves count once, and the rest keep the order of the file within each state and tier.
    fn without_tiers(&mut self, mut tiered: Vec<(usize, Transition)>) -> Read<Vec<Transition>> {
        let mut seen = BTreeSet::new();
        tiered.retain(|(tier, t)| seen.insert((*tier, t.from, t.actions.clone(), t.to)));
        tiered.sort_by_key(|(tier, transition)| (transition.from, *tier));
        let mut transitions = Vec::new();
        for own in tiered.chunk_by(|a, b| a.1.from == b.1.from) {
            let mut preferred = Vec::new();
            for tier in own.chunk_by(|a, b| a.0 == b.0) {
                for (_, transition) in tier {
                    transitions.extend(unless(
                        transition.clone(),
                        &preferred,
                        &mut self.reader.meter,
                    )?);
                }
                preferred.extend(tier.iter().map(|entry| entry.1.clone()));
            }
        }
        Ok(transitions)
    }

    /// A machine that never scans the blank may have a sign of its own for it.
    fn offer_blank(&mut self, cells: &[String], transitions: &mut [Transition]) {
        let scans = |cell: Cell| {
            transitions.iter().flat_map(|t| &t.actions).any(|action| action.scan == Scan::Is(cell))
        };
        let mut typed = BLANK_STAND_INS
            .into_iter()
            .filter_map(|sign| cells.iter().position(|name| name == sign))
            .map(Cell::new);
        let Some(sign) = typed
            .find(|&cell| !scans(BLANK) && scans(cell) && self.reader.is_notation(&cells[cell]))
        else {
            return;
        };
        if self.reader.takes(NearReading::BlankSign) {
            for action in transitions.iter_mut().flat_map(|t| &mut t.actions) {
                action.write = action.write.map(|cell| if cell == sign { BLANK } else { cell });
                if action.scan == Scan::Is(sign) {
                    action.scan = Scan::Is(BLANK);
                }
            }
        }
    }
}
