//! The left-corner transform (Rosenkrantz and Lewis, 1970), and one substitution more, after which
//! every rule begins with a letter. O(n · size²) at worst.
//!
//! The result is read as a stack machine: a letter `c` replaces a top `X` by `γ` if `X → c γ`, and
//! pops a top `c`. It starts from the start symbol, and accepts on the empty stack.

use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::prover::proper::{Part, Proper, START, parts};

/// `(X, None)` is `X`. `(X, Some(Y))` is what may follow a `Y` to finish an `X`.
type Key = (Nonterminal, Option<Nonterminal>);

impl Proper {
    pub(in crate::theory::prover) fn stack_machine(&self, meter: &mut Meter) -> Metered<Self> {
        let size = self.size();
        let rules_of = |&key: &Key, meter: &mut Meter| {
            let mut rights = Vec::new();
            for right in self.after_corner(key, size, meter)? {
                let Some((&Part::Name(first), rest)) = right.split_first() else {
                    rights.push(right);
                    continue;
                };
                // What follows a corner is never empty in a proper grammar, so `first` is whole.
                for beginning in self.after_corner(first, size, meter)? {
                    meter.build(cost::PROOF_RULE.of(beginning.len() + rest.len()))?;
                    rights.push([&beginning, rest].concat());
                }
            }
            Ok(rights)
        };
        Self::build((START, None), rules_of, meter)?.merged(meter)
    }

    fn after_corner(
        &self,
        (goal, corner): Key,
        size: usize,
        meter: &mut Meter,
    ) -> Metered<Vec<Vec<Part<Key>>>> {
        meter.spend(cost::PROOF_ENTRY + size)?;
        let (mut corners, mut is_met) = (vec![goal], vec![false; self.rules.len()]);
        is_met[goal] = true;
        let (mut rights, mut next) = (Vec::new(), 0);
        while let Some(&left) = corners.get(next) {
            next += 1;
            for right in &self.rules[left] {
                if let Item::Nonterminal(first) = right[0]
                    && !std::mem::replace(&mut is_met[first], true)
                {
                    corners.push(first);
                }
                if right[0].nonterminal() == corner {
                    meter.spend(cost::PROOF_ENTRY)?;
                    let rest = parts(&right[usize::from(corner.is_some())..], |used| (used, None));
                    rights.extend((left == goal).then(|| rest.clone()));
                    rights.push([rest, vec![Part::Name((goal, Some(left)))]].concat());
                }
            }
        }
        Ok(rights)
    }
}
