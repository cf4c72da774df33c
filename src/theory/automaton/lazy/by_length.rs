//! The shortest, first counterexample by iterative deepening: for each length in turn, a
//! depth-first search in alphabetical order. Exponential at worst.
//!
//! Two things keep it small. With r symbols left, only states that accept some word of exactly r
//! symbols are kept. And "agrees on all words of r symbols" is a congruence, so a pair that
//! follows from those already settled for r is skipped, in this round and in all later ones.

use super::congruence::Congruence;
use super::joint::{Joint, Pair};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Counterexample, Symbol};
use crate::theory::automaton::StateId;

/// What is known for one number of symbols left.
struct Level {
    can_finish: Vec<bool>,
    settled: Congruence,
}

/// A pair on the path, with the successors that are still to be searched.
struct Frame {
    pair: Pair,
    successors: std::vec::IntoIter<(Symbol, Pair)>,
    symbol: Symbol,
}

/// `None` if the sides agree on all words up to `longest`.
pub(super) fn search(
    joint: &Joint,
    longest: usize,
    meter: &mut Meter,
) -> Metered<Option<Counterexample>> {
    if let Some(found) = joint.tells_apart(&joint.starts, Vec::new) {
        return Ok(Some(found));
    }
    let mut levels = vec![Level {
        can_finish: joint.accepting.clone(),
        settled: Congruence::new(joint.len(), meter)?,
    }];
    for length in 1..=longest {
        meter.spend(joint.moves.total() / cost::SCANNED_PER_STEP + cost::NEW_LEVEL)?;
        let shorter = &levels[length - 1].can_finish;
        let can_finish: Vec<bool> = (0..joint.len())
            .map(|from| joint.moves.of(from).iter().any(|&(_, to)| shorter[to]))
            .collect();
        if !can_finish.contains(&true) {
            break;
        }
        levels.push(Level { can_finish, settled: Congruence::new(joint.len(), meter)? });
        if let Some(found) = of_length(joint, &mut levels, meter)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The first counterexample of the length of the last level.
fn of_length(
    joint: &Joint,
    levels: &mut [Level],
    meter: &mut Meter,
) -> Metered<Option<Counterexample>> {
    let length = levels.len() - 1;
    let bytes =
        |(_, pair): &(Symbol, Pair)| cost::WAITING_PAIR.of(pair[0].capacity() + pair[1].capacity());
    let mut path: Vec<Frame> = Vec::new();
    let finishing = |side: &Vec<StateId>| {
        side.iter().copied().filter(|&state| levels[length].can_finish[state]).collect()
    };
    let mut entered = Some(joint.starts.each_ref().map(finishing));
    loop {
        if let Some(pair) = entered.take() {
            let left = length - path.len();
            if left == 0 {
                if let Some(found) =
                    joint.tells_apart(&pair, || path.iter().map(|frame| frame.symbol).collect())
                {
                    return Ok(Some(found));
                }
            } else if !levels[left].settled.relates(&pair, meter)? {
                let successors =
                    joint.successors(&pair, |state| levels[left - 1].can_finish[state], meter)?;
                meter.hold(successors.iter().map(bytes).sum())?;
                path.push(Frame {
                    pair,
                    successors: successors.into_iter(),
                    symbol: Symbol::default(),
                });
            }
        }
        let left = length + 1 - path.len();
        let Some(frame) = path.last_mut() else { return Ok(None) };
        if let Some(next) = frame.successors.next() {
            meter.release(bytes(&next));
            (frame.symbol, entered) = (next.0, Some(next.1));
        } else {
            levels[left].settled.add(&frame.pair, meter)?;
            path.pop();
        }
    }
}
