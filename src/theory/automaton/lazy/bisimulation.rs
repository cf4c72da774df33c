//! Merges bisimilar states, forwards and backwards in turn, by refining signatures.
//! O(m log m) a round, and at most n rounds.
//!
//! States with the same future can be merged, and so can states with the same past; and each kind
//! of merging can make room for more of the other. As the two automata are reduced together, what
//! they have in common becomes the very same states.

use super::joint::Joint;
use crate::base::budget::{Meter, Metered, cost};
use crate::base::graph::Groups;
use crate::base::partition::Partition;
use crate::base::symbol::Symbol;
use crate::theory::automaton::StateId;

/// As far as the budget goes, or until the two sides are one.
pub(super) fn reduce(mut joint: Joint, meter: &mut Meter) -> Joint {
    // Going on is worth it while a pass each way takes off at least this share of the states.
    const WORTHWHILE: usize = 200;
    loop {
        let before = joint.len();
        for partners in [by_future, by_past] {
            if joint.starts[0] == joint.starts[1] {
                return joint;
            }
            let Ok(partition) = partners(&joint, meter) else { return joint };
            joint = Joint::image(
                joint.alphabet.clone(),
                &joint.starts,
                &joint.accepting,
                joint.arcs(),
                |state| Some(StateId::new(partition.classes()[state] as usize)),
            );
        }
        if (before - joint.len()) * WORTHWHILE <= before {
            return joint;
        }
    }
}

fn by_future(joint: &Joint, meter: &mut Meter) -> Metered<Partition> {
    refine(joint.accepting.iter().map(|&accepts| accepts.into()).collect(), &joint.moves, meter)
}

fn by_past(joint: &Joint, meter: &mut Meter) -> Metered<Partition> {
    // A bit for each side that a state is a start of.
    let mut kinds = vec![0; joint.len()];
    for (side, starts) in joint.starts.iter().enumerate() {
        starts.iter().for_each(|&start| kinds[start] |= 1 << side);
    }
    let incoming = joint.arcs().map(|(from, symbol, to)| (to.index(), (symbol, from)));
    refine(kinds, &Groups::new(joint.len(), incoming), meter)
}

/// The coarsest refinement of `classes` in which partners have the same moves up to it.
fn refine(
    classes: Vec<u32>,
    moves: &Groups<(Symbol, StateId)>,
    meter: &mut Meter,
) -> Metered<Partition> {
    let (mut partition, mut own) = (Partition::new(classes), Vec::new());
    loop {
        meter.spend(cost::LIGHT_STEP * moves.total() + cost::SIGNATURE * moves.len())?;
        let has_changed = partition.refine(|state, classes, signature| {
            let packed = |&(symbol, to): &(Symbol, StateId)| {
                (symbol.index() as u64) << 32 | u64::from(classes[to])
            };
            own.extend(moves.of(state).iter().map(packed));
            own.sort_unstable();
            own.dedup();
            signature.append(&mut own);
        });
        if !has_changed {
            return Ok(partition);
        }
    }
}
