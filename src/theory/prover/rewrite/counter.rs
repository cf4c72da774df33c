//! Counter languages, such as equal counts or balanced brackets, each with a grammar that cuts a
//! word where its running weight returns to a level. That nesting suits stack summaries.

use crate::base::budget::{Meter, Metered};
use crate::base::symbol::Symbol;
use crate::theory::prover::proper::{Part, Proper};

/// No weight and no total is further from 0.
pub(in crate::theory::prover) const HEAVIEST: i32 = 3;

/// All words over these letters that weigh `total`, or at least that.
#[derive(Clone, Debug)]
pub(in crate::theory::prover) struct Counter {
    pub weights: Vec<(Symbol, i32)>,
    pub total: i32,
    pub is_exact: bool,
    /// Whether no prefix may weigh less than `total`.
    pub is_floored: bool,
}

/// Where a walk may go, as seen from its level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Above,
    Below,
    Either,
}

/// A letter's weight is paid in steps of one. The numbers are what is still owed, before and after.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Walk {
    /// It ends on its level.
    Returning(Side, i32, i32),
    /// It ends on its level or above, and owes nothing.
    Rising(Side, i32),
}

impl Counter {
    pub(in crate::theory::prover) fn grammar(&self, meter: &mut Meter) -> Metered<Proper> {
        let most =
            self.weights.iter().map(|(_, weight)| weight.abs()).fold(self.total.abs(), i32::max);
        let side = if self.is_floored { Side::Above } else { Side::Either };
        let start = if self.is_exact {
            Walk::Returning(side, -self.total, 0)
        } else {
            Walk::Rising(side, -self.total)
        };
        Proper::build_from_any(start, |&walk, _| Ok(self.rules_of(walk, most)), meter)
    }

    fn rules_of(&self, walk: Walk, most: i32) -> Vec<Vec<Part<Walk>>> {
        let returning = |side, before, after| Part::Name(Walk::Returning(side, before, after));
        match walk {
            Walk::Rising(side, before) => {
                // After its last visit to the level it steps up for good.
                let leaving = (1..=most).map(|owed| {
                    vec![
                        returning(side, before, owed),
                        Part::Name(Walk::Rising(Side::Above, owed - 1)),
                    ]
                });
                leaving.chain([vec![returning(side, before, 0)]]).collect()
            }
            Walk::Returning(side, before, after) => {
                let mut rights = Vec::from_iter((before == after).then(Vec::new));
                let (step, excursion) =
                    if before > 0 { (1, Side::Above) } else { (-1, Side::Below) };
                if before == 0 {
                    rights.extend(self.weights.iter().map(|&(letter, weight)| {
                        vec![Part::Letter(letter), returning(side, weight, after)]
                    }));
                } else if side == Side::Either || side == excursion {
                    // A step away, a walk on that side, and the step back.
                    let debts = (1..=most).map(|owed| -step * owed);
                    rights.extend(debts.map(|owed| {
                        vec![
                            returning(excursion, before - step, owed),
                            returning(side, owed + step, after),
                        ]
                    }));
                }
                rights
            }
        }
    }
}
