//! A deterministic machine as a dense table: one entry for each state and each tuple of cells.

use super::{Cell, MOST_TAPES, Turing};
use crate::base::budget::{Meter, Metered};

/// A larger table is not built.
const MOST_ENTRIES: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// Where the next state's entries begin, or one of the two below.
    pub next: u32,
    pub writes: [u8; MOST_TAPES],
    pub shifts: [i8; MOST_TAPES],
}

pub(super) const REJECT: u32 = u32::MAX;
pub(super) const ACCEPT: u32 = u32::MAX - 1;

pub(super) struct Table {
    pub entries: Vec<Entry>,
    pub cells: usize,
    pub start: u32,
}

impl Table {
    /// `None` if the machine has a choice, or too many cells.
    pub(super) fn of(machine: &Turing, meter: &mut Meter) -> Metered<Option<Self>> {
        let cells = machine.cells.len();
        let row = cells.saturating_pow(machine.tapes as u32);
        let size = row.saturating_mul(machine.states.len());
        if cells > usize::from(u8::MAX) || size > MOST_ENTRIES {
            return Ok(None);
        }
        meter.build(size * size_of::<Entry>())?;
        let stop = |&accepts: &bool| Entry {
            next: if accepts { ACCEPT } else { REJECT },
            writes: [0; MOST_TAPES],
            shifts: [0; MOST_TAPES],
        };
        let mut entries: Vec<Entry> = machine
            .states
            .accepting
            .iter()
            .flat_map(|accepts| std::iter::repeat_n(stop(accepts), row))
            .collect();
        for transition in machine
            .transitions
            .iter()
            .filter(|transition| !machine.states.accepting[transition.from])
        {
            let mut matching =
                vec![(0, Entry { next: (transition.to.index() * row) as u32, ..stop(&false) })];
            for (tape, action) in transition.actions.iter().enumerate() {
                meter.spend(matching.len() * cells)?;
                let scanned: Vec<Cell> =
                    (0..cells).map(Cell::new).filter(|&cell| action.scan.matches(cell)).collect();
                let longer = |(code, mut entry): (usize, Entry), cell: Cell| {
                    (entry.writes[tape], entry.shifts[tape]) =
                        (action.write.unwrap_or(cell).index() as u8, action.shift as i8);
                    (code * cells + cell.index(), entry)
                };
                matching = matching
                    .iter()
                    .flat_map(|&so_far| scanned.iter().map(move |&cell| longer(so_far, cell)))
                    .collect();
            }
            for (code, entry) in matching {
                let old =
                    std::mem::replace(&mut entries[transition.from.index() * row + code], entry);
                if old.next != REJECT
                    && (old.next, old.writes, old.shifts)
                        != (entry.next, entry.writes, entry.shifts)
                {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Self { entries, cells, start: (machine.start.index() * row) as u32 }))
    }
}
