//! Moves that are taken only when no other applies, as those of a building block's surroundings are,
//! become ordinary moves: what the others scan is cut out of theirs. A cut leaves at most a piece for
//! each tape and each cell that it names.

use super::{Action, Scan, Shift, Transition};
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::automaton::StateId;

/// `fallback` on just those cells on which none of `preferred` can be taken.
pub(crate) fn unless(
    fallback: Transition,
    preferred: &[Transition],
    meter: &mut Meter,
) -> Metered<Vec<Transition>> {
    let mut pieces = vec![fallback];
    for other in preferred {
        meter.spend(cost::LIGHT_STEP * pieces.len())?;
        for mut piece in std::mem::take(&mut pieces) {
            if !piece.overlaps(other) {
                pieces.push(piece);
                continue;
            }
            // Those that differ on this tape, and then go on with those that agree on it.
            for (tape, action) in other.actions.iter().enumerate() {
                let (outside, inside) = split(&piece.actions[tape].scan, &action.scan);
                for scan in outside {
                    meter.build(cost::LISTED_MOVE.of(piece.actions.len() + preferred.len()))?;
                    piece.actions[tape].scan = scan;
                    pieces.push(piece.clone());
                }
                piece.actions[tape].scan = inside;
            }
        }
    }
    Ok(pieces)
}

/// The cells of `scan` that `other` lacks, and those that it has. The two overlap.
fn split(scan: &Scan, other: &Scan) -> (Vec<Scan>, Scan) {
    let without = |cells: &[_], more: &[_]| {
        let mut all = [cells, more].concat();
        all.sort_unstable();
        all.dedup();
        Scan::AnyBut(all)
    };
    match (scan, other) {
        (Scan::Is(_), _) => (Vec::new(), scan.clone()),
        (Scan::AnyBut(cells), Scan::Is(cell)) => (vec![without(cells, &[*cell])], other.clone()),
        (Scan::AnyBut(cells), Scan::AnyBut(more)) => (
            more.iter().filter(|cell| !cells.contains(cell)).map(|&cell| Scan::Is(cell)).collect(),
            without(cells, more),
        ),
    }
}

/// A move that can always be taken, and changes nothing but the state.
pub(crate) fn idle(from: StateId, to: StateId, tapes: usize, line: u32) -> Transition {
    Transition {
        from,
        actions: vec![
            Action { scan: Scan::AnyBut(Vec::new()), write: None, shift: Shift::Stay };
            tapes
        ],
        to,
        line,
    }
}
