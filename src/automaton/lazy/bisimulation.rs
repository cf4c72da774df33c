//! Merges bisimilar states, forwards and backwards in turn, by refining signatures.
//! O(m log m) a round, and at most n rounds.
//!
//! States with the same future can be merged, and so can states with the same past; and each kind
//! of merging can make room for more of the other. As the two automata are reduced together, what
//! they have in common becomes the very same states.

use rustc_hash::FxHashMap;

use super::joint::Joint;
use crate::automaton::StateId;
use crate::budget::{Meter, Metered};
use crate::graph::Groups;
use crate::symbol::Symbol;

/// As far as the budget goes, or until the two sides are one.
pub(super) fn reduce(mut joint: Joint, meter: &mut Meter) -> Joint {
    // Going on is worth it while a pass each way takes off at least this share of the states.
    const WORTHWHILE: usize = 200;
    loop {
        let before = joint.len();
        for classes in [by_future, by_past] {
            if joint.starts[0] == joint.starts[1] {
                return joint;
            }
            let Ok(classes) = classes(&joint, meter) else { return joint };
            joint = Joint::image(
                joint.alphabet.clone(),
                &joint.starts,
                &joint.accepting,
                joint.arcs(),
                |state| Some(classes[state]),
            );
        }
        if (before - joint.len()) * WORTHWHILE <= before {
            return joint;
        }
    }
}

fn by_future(joint: &Joint, meter: &mut Meter) -> Metered<Vec<StateId>> {
    refine(
        joint.accepting.iter().map(|&accepts| StateId::new(accepts.into())).collect(),
        &joint.moves,
        meter,
    )
}

fn by_past(joint: &Joint, meter: &mut Meter) -> Metered<Vec<StateId>> {
    let mut kinds = vec![StateId::default(); joint.len()];
    for (side, starts) in joint.starts.iter().enumerate() {
        starts
            .iter()
            .for_each(|&start| kinds[start] = StateId::new(kinds[start].index() + side + 1));
    }
    refine(
        kinds,
        &Groups::new(
            joint.len(),
            joint.arcs().map(|(from, symbol, to)| (to.index(), (symbol, from))),
        ),
        meter,
    )
}

/// The coarsest refinement of `classes` in which partners have the same moves up to it.
fn refine(
    mut classes: Vec<StateId>,
    moves: &Groups<(Symbol, StateId)>,
    meter: &mut Meter,
) -> Metered<Vec<StateId>> {
    let (mut count, mut signatures, mut ends) = (0, Vec::new(), Vec::new());
    let mut own = Vec::new();
    loop {
        meter.spend(4 * moves.total() + 12 * classes.len())?;
        signatures.clear();
        ends.clear();
        for (state, class) in classes.iter().enumerate() {
            own.extend(
                moves.of(state).iter().map(|&(symbol, to)| {
                    (symbol.index() as u64) << 32 | classes[to].index() as u64
                }),
            );
            own.sort_unstable();
            own.dedup();
            signatures.push(class.index() as u64);
            signatures.append(&mut own);
            ends.push(signatures.len());
        }
        let mut ids = FxHashMap::with_capacity_and_hasher(classes.len(), Default::default());
        let mut start = 0;
        for (class, &end) in classes.iter_mut().zip(&ends) {
            let next = StateId::new(ids.len());
            *class =
                *ids.entry(&signatures[std::mem::replace(&mut start, end)..end]).or_insert(next);
        }
        if std::mem::replace(&mut count, ids.len()) == ids.len() {
            return Ok(classes);
        }
    }
}
