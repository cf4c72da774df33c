//! Bisimulation up to congruence (Bonchi and Pous, 2013): Hopcroft and Karp's search, skipping
//! each pair that follows from the others by union. Exponential at worst, and often far smaller
//! than either DFA.
//!
//! Pairs that still wait count among the others. That is what makes it strong, and also why the
//! word that it finds need not be the first.

use super::congruence::{Congruence, Standing};
use super::joint::Joint;
use crate::base::budget::{Meter, Metered};
use crate::base::symbol::Counterexample;
use crate::theory::automaton::Trail;

/// Some word that exactly one side accepts.
pub(super) fn search(joint: &Joint, meter: &mut Meter) -> Metered<Option<Counterexample>> {
    let (mut pairs, mut trail) = (Congruence::new(joint.len(), meter)?, Trail::new(()));
    pairs.add(&joint.starts, meter)?;
    let mut next = 0;
    while trail.get(next).is_some() {
        let pair = pairs.pair(next);
        if let Some(found) = joint.tells_apart(&pair, || trail.word(next)) {
            return Ok(Some(found));
        }
        pairs.set_standing(next, Standing::Suspended);
        let follows = pairs.relates(&pair, meter)?;
        pairs.set_standing(next, if follows { Standing::Dropped } else { Standing::InForce });
        if !follows {
            for (symbol, successor) in joint.successors(&pair, |_| true, meter)? {
                pairs.add(&successor, meter)?;
                trail.push(next, symbol, ());
            }
        }
        next += 1;
    }
    Ok(None)
}
