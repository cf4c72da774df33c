//! Turing machines, with JFLAP's semantics. Each tape is blank without end both ways, and the word is
//! on the first with the head on its first symbol. In an accepting state the machine stops at once,
//! and with no move it stops and rejects.

pub(crate) mod precedence;
pub(crate) mod search;
pub(crate) mod simulator;
mod table;
#[cfg(test)]
mod tests;

use crate::base::id::id;
use crate::base::symbol::{Alphabet, Word};
use crate::theory::automaton::{StateId, States};

id! {
    /// What a square of a tape holds: an index into [`Turing::cells`].
    Cell
}

pub(crate) const BLANK: Cell = Cell::new(0);
/// How the blank is shown.
pub(crate) const BLANK_SIGN: &str = "□";
/// As in JFLAP.
pub(crate) const MOST_TAPES: usize = 5;

/// The cells on which a move can be taken.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scan {
    Is(Cell),
    /// In order. With none, it is any cell.
    AnyBut(Vec<Cell>),
}

impl Scan {
    pub(crate) fn matches(&self, cell: Cell) -> bool {
        match self {
            Self::Is(own) => *own == cell,
            Self::AnyBut(others) => !others.contains(&cell),
        }
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Is(cell), scan) | (scan, Self::Is(cell)) => scan.matches(*cell),
            (Self::AnyBut(_), Self::AnyBut(_)) => true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shift {
    Left = -1,
    Stay = 0,
    Right = 1,
}

impl Shift {
    pub(crate) fn letter(self) -> &'static str {
        match self {
            Self::Left => "L",
            Self::Stay => "S",
            Self::Right => "R",
        }
    }
}

/// What a move does on one tape.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Action {
    pub scan: Scan,
    /// `None` keeps what is there.
    pub write: Option<Cell>,
    pub shift: Shift,
}

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub from: StateId,
    /// One for each tape.
    pub actions: Vec<Action>,
    pub to: StateId,
    pub line: u32,
}

impl Transition {
    /// Whether both can be taken in one configuration.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.from == other.from
            && self.actions.iter().zip(&other.actions).all(|(a, b)| a.scan.overlaps(&b.scan))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Turing {
    /// The input symbols; none if neither the file nor the exercise says. The cells do not show
    /// them, since they include markers.
    pub alphabet: Alphabet,
    /// The name of each cell, the blank first.
    pub cells: Vec<String>,
    pub states: States,
    pub start: StateId,
    pub tapes: usize,
    pub transitions: Vec<Transition>,
    pub conventions: Conventions,
}

/// What courses disagree on, and a near reading may set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Conventions {
    /// The output runs from the head to the next blank. Otherwise it is the whole first tape.
    pub output_from_head: bool,
    /// The empty word is no input.
    pub skips_empty_word: bool,
}

/// How a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accept,
    Reject,
    /// Proved never to end.
    Loops,
    /// It has not ended within the steps allowed.
    Unfinished,
}

/// A run, without its steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub outcome: Outcome,
    /// Of a machine that accepts.
    pub output: Option<Word>,
}

/// A run on a short word that takes more steps is unfinished.
const LEAST_STEP_LIMIT: usize = 10_000;
/// A longer word gets so many steps for the square of its length.
const STEPS_PER_SQUARED_LENGTH: usize = 10;
const MOST_STEP_LIMIT: usize = 1 << 21;

/// The steps that a run gets, given the most that any run of this search has needed.
pub(crate) fn step_limit(length: usize, longest_run: usize) -> usize {
    /// Runs may grow so much from one word to the next.
    const GROWTH: usize = 64;
    let by_length = length.saturating_mul(length).saturating_mul(STEPS_PER_SQUARED_LENGTH);
    by_length.max(longest_run.saturating_mul(GROWTH)).clamp(LEAST_STEP_LIMIT, MOST_STEP_LIMIT)
}

impl Turing {
    /// The same machine, with a cell for each of `symbols`, and those cells. A typed `□` is the blank.
    pub(crate) fn reading<'s>(&self, symbols: impl Iterator<Item = &'s str>) -> (Self, Vec<Cell>) {
        let mut machine = self.clone();
        let mut ids: rustc_hash::FxHashMap<&str, Cell> =
            self.cells.iter().map(String::as_str).zip((0..).map(Cell::new)).collect();
        let cell = |name: &'s str| {
            *ids.entry(name).or_insert_with(|| {
                machine.cells.push(name.to_owned());
                Cell::new(machine.cells.len() - 1)
            })
        };
        let cells = symbols.map(cell).collect();
        (machine, cells)
    }

    /// The output, given the first tape and where its head is on it.
    fn output<C: Copy>(&self, tape: &[C], head: usize, cell: impl Fn(C) -> Cell) -> Word {
        let is_blank = |square: &C| cell(*square) == BLANK;
        let shown = if self.conventions.output_from_head {
            tape[head..].split(is_blank).next().unwrap_or_default()
        } else {
            let first = tape.iter().position(|square| !is_blank(square)).unwrap_or(0);
            &tape[first
                ..tape.iter().rposition(|square| !is_blank(square)).map_or(0, |last| last + 1)]
        };
        shown.iter().map(|&square| &self.cells[cell(square)]).collect()
    }

    /// `a / b, R`, and with several tapes each one's after a `;`. `~` is any cell, or keeps it.
    pub(crate) fn label(&self, transition: &Transition, spell: impl Fn(Cell) -> String) -> String {
        let of_tape = |action: &Action| {
            let scan = match &action.scan {
                Scan::Is(cell) => spell(*cell),
                Scan::AnyBut(cells) if cells.is_empty() => "~".to_owned(),
                Scan::AnyBut(cells) => cells
                    .iter()
                    .map(|&cell| format!("!{}", spell(cell)))
                    .collect::<Vec<_>>()
                    .join(" "),
            };
            format!(
                "{scan} / {}, {}",
                action.write.map_or("~".to_owned(), &spell),
                action.shift.letter()
            )
        };
        transition.actions.iter().map(of_tape).collect::<Vec<_>>().join("; ")
    }

    pub(crate) fn show_label(&self, transition: &Transition) -> String {
        self.label(transition, |cell| self.cells[cell].clone())
    }
}
