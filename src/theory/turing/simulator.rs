//! Runs a machine on many words. A deterministic one runs from a dense table, on tapes that are
//! made once, so that a step allocates nothing. Any other is left to the breadth-first search.
//!
//! A long run is watched for loops. Its configuration is remembered after 1, 2, 4… times as many
//! steps. When that state recurs, each tape is compared relative to its head: over the squares visited
//! since if the head is back in place, and else from the rearmost of them onwards in the direction
//! in which it has moved. If all agree, the same steps follow for ever.

use super::table::{ACCEPT, REJECT, Table};
use super::{Cell, MOST_TAPES, Outcome, Run, Turing, search, step_limit};
use crate::base::budget::{Budget, Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Symbol, Word};

/// A run is not watched before so many steps, nor before twice those of the longest that has ended.
const UNWATCHED_STEPS: usize = 16;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ending {
    pub outcome: Outcome,
    /// Whether it never came to the end of the word, so that any longer word with this prefix ends alike.
    pub is_decided_by_prefix: bool,
}

/// A stretch of a tape, with both its ends.
#[derive(Clone, Copy, Default)]
struct Span {
    low: usize,
    high: usize,
}

#[derive(Clone, Default)]
struct Tape {
    squares: Vec<u8>,
    /// Outside of this, all is blank.
    used: Span,
    /// As it was when last remembered.
    remembered: Vec<u8>,
}

/// The state and the heads, and where the heads have been since `visited` was reset.
#[derive(Clone, Copy)]
struct Place {
    state: u32,
    heads: [usize; MOST_TAPES],
    visited: [Span; MOST_TAPES],
}

pub(crate) struct Simulator {
    machine: Turing,
    /// The cell of each input symbol.
    inputs: Vec<Cell>,
    table: Option<Table>,
    tapes: Vec<Tape>,
    head: usize,
    /// Of the last run, where the search has made it.
    searched_output: Option<Word>,
    longest_run: usize,
}

impl Simulator {
    pub(crate) fn new(machine: &Turing, alphabet: &Alphabet, meter: &mut Meter) -> Metered<Self> {
        let (machine, inputs) = machine.reading(alphabet.names());
        let (table, tapes) = (Table::of(&machine, meter)?, vec![Tape::default(); machine.tapes]);
        Ok(Self { machine, inputs, table, tapes, head: 0, searched_output: None, longest_run: 0 })
    }

    /// One word, with its output.
    pub(crate) fn run_once(machine: &Turing, word: &Word, budget: Budget) -> Metered<Run> {
        let (alphabet, meter) = (Alphabet::new(word.symbols()), &mut budget.meter());
        let mut simulator = Self::new(machine, &alphabet, meter)?;
        let outcome = simulator.run(&alphabet.known_prefix(word), meter)?.outcome;
        Ok(Run { outcome, output: (outcome == Outcome::Accept).then(|| simulator.output()) })
    }

    /// Of the last run, which must have accepted.
    pub(crate) fn output(&self) -> Word {
        let Tape { squares, used, .. } = &self.tapes[0];
        let on_tape = || {
            self.machine.output(&squares[used.low..=used.high], self.head - used.low, |square| {
                Cell::new(square.into())
            })
        };
        self.searched_output.clone().unwrap_or_else(on_tape)
    }

    pub(crate) fn run(&mut self, word: &[Symbol], meter: &mut Meter) -> Metered<Ending> {
        let limit = step_limit(word.len(), self.longest_run);
        let Some(start) = self.table.as_ref().map(|table| table.start) else {
            let cells: Vec<Cell> = word.iter().map(|&symbol| self.inputs[symbol]).collect();
            let found = meter
                .lend(u64::MAX, |meter| search::explore(&self.machine, &cells, limit, meter))?;
            self.searched_output = found.output(&self.machine);
            return Ok(found.ending);
        };
        let origin = self.lay_out(word, limit, meter)?;
        let mut place = Place {
            state: start,
            heads: [origin; MOST_TAPES],
            visited: [Span { low: origin, high: origin }; MOST_TAPES],
        };
        let unwatched = UNWATCHED_STEPS.max(2 * self.longest_run).min(limit);
        let (mut outcome, mut steps) = self.advance(&mut place, unwatched, REJECT);
        let (mut rightmost, mut drifts_right) = (place.visited[0].high, false);
        while outcome.is_none() && steps < limit {
            let (then, until) = (self.remember(&mut place, meter)?, (2 * steps).min(limit));
            while outcome.is_none() && steps < until {
                let (ended, taken) = self.advance(&mut place, until - steps, then.state);
                steps += taken;
                outcome = ended;
                if outcome.is_none()
                    && place.state == then.state
                    && self.repeats(&then, &place, meter)?
                {
                    (outcome, drifts_right) =
                        (Some(Outcome::Loops), place.heads[0] > then.heads[0]);
                }
            }
            rightmost = rightmost.max(place.visited[0].high);
        }
        meter.spend(cost::MACHINE_RUN + word.len() + steps * self.tapes.len())?;
        let outcome = outcome.unwrap_or(Outcome::Unfinished);
        if matches!(outcome, Outcome::Accept | Outcome::Reject) {
            self.longest_run = self.longest_run.max(steps);
        }
        self.head = place.heads[0];
        Ok(Ending {
            outcome,
            is_decided_by_prefix: outcome != Outcome::Unfinished
                && !drifts_right
                && rightmost < origin + word.len(),
        })
    }

    /// Clears the tapes, makes them long enough for `limit` steps, and returns where the word begins.
    fn lay_out(&mut self, word: &[Symbol], limit: usize, meter: &mut Meter) -> Metered<usize> {
        let needed = (2 * (limit + word.len()) + 2).next_power_of_two();
        for tape in &mut self.tapes {
            if tape.squares.len() < needed {
                meter.build(2 * (needed - tape.squares.len()))?;
                *tape = Tape {
                    squares: vec![0; needed],
                    used: Span::default(),
                    remembered: vec![0; needed],
                };
            }
            tape.squares[tape.used.low..=tape.used.high].fill(0);
            tape.remembered[tape.used.low..=tape.used.high].fill(0);
            let origin = tape.squares.len() / 2;
            tape.used = Span { low: origin, high: origin + word.len() };
        }
        let Tape { squares, used, .. } = &mut self.tapes[0];
        squares[used.low..]
            .iter_mut()
            .zip(word)
            .for_each(|(square, &symbol)| *square = self.inputs[symbol].index() as u8);
        Ok(used.low)
    }

    /// Takes up to `most` steps, and stops early on entering `watched`.
    fn advance(
        &mut self,
        place: &mut Place,
        most: usize,
        watched: u32,
    ) -> (Option<Outcome>, usize) {
        let Some(table) = &self.table else { return (Some(Outcome::Unfinished), 0) };
        let ended = match &mut self.tapes[..] {
            [a] => steps(table, [&mut a.squares[..]], place, most, watched),
            [a, b] => steps(table, [a, b].map(|tape| &mut tape.squares[..]), place, most, watched),
            [a, b, c] => {
                steps(table, [a, b, c].map(|tape| &mut tape.squares[..]), place, most, watched)
            }
            [a, b, c, d] => {
                steps(table, [a, b, c, d].map(|tape| &mut tape.squares[..]), place, most, watched)
            }
            [a, b, c, d, e] => steps(
                table,
                [a, b, c, d, e].map(|tape| &mut tape.squares[..]),
                place,
                most,
                watched,
            ),
            _ => (Some(Outcome::Unfinished), 0),
        };
        for (tape, visited) in self.tapes.iter_mut().zip(place.visited) {
            tape.used = Span {
                low: tape.used.low.min(visited.low),
                high: tape.used.high.max(visited.high),
            };
        }
        ended
    }

    fn remember(&mut self, place: &mut Place, meter: &mut Meter) -> Metered<Place> {
        for Tape { squares, used, remembered } in &mut self.tapes {
            meter.spend((used.high - used.low) / cost::CELLS_COMPARED_PER_STEP)?;
            remembered[used.low..=used.high].copy_from_slice(&squares[used.low..=used.high]);
        }
        place.visited = place.heads.map(|head| Span { low: head, high: head });
        Ok(*place)
    }

    fn repeats(&self, then: &Place, now: &Place, meter: &mut Meter) -> Metered<bool> {
        for (tape, Tape { squares, used, remembered }) in self.tapes.iter().enumerate() {
            let (old, new, visited) = (then.heads[tape], now.heads[tape], now.visited[tape]);
            // The squares that matter, as they lay then.
            let low = if new < old { used.low } else { visited.low };
            let high = if new > old { used.high } else { visited.high };
            let shifted = |square: usize| {
                (square + new)
                    .checked_sub(old)
                    .and_then(|square| squares.get(square))
                    .copied()
                    .unwrap_or(0)
            };
            // A difference is likeliest near the head.
            let mut compared = 0;
            let agrees = (old..=high).chain((low..old).rev()).all(|square| {
                compared += 1;
                remembered[square] == shifted(square)
            });
            meter.spend(cost::LIGHT_STEP + compared / 2)?;
            if !agrees {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The inner loop, for each number of tapes.
#[inline]
fn steps<const TAPES: usize>(
    table: &Table,
    mut tapes: [&mut [u8]; TAPES],
    place: &mut Place,
    most: usize,
    watched: u32,
) -> (Option<Outcome>, usize) {
    let Place { mut state, mut heads, mut visited } = *place;
    let (mut outcome, mut taken) = (None, 0);
    loop {
        let code = (0..TAPES)
            .fold(0, |code, tape| code * table.cells + usize::from(tapes[tape][heads[tape]]));
        let entry = &table.entries[state as usize + code];
        if entry.next >= ACCEPT {
            outcome = Some(if entry.next == ACCEPT { Outcome::Accept } else { Outcome::Reject });
            break;
        } else if taken == most {
            break;
        }
        for (tape, squares) in tapes.iter_mut().enumerate() {
            squares[heads[tape]] = entry.writes[tape];
            heads[tape] = heads[tape].wrapping_add_signed(entry.shifts[tape].into());
            visited[tape] = Span {
                low: visited[tape].low.min(heads[tape]),
                high: visited[tape].high.max(heads[tape]),
            };
        }
        (state, taken) = (entry.next, taken + 1);
        if state == watched {
            break;
        }
    }
    *place = Place { state, heads, visited };
    (outcome, taken)
}
