//! Rules that differ in one nonterminal, `u Y v | u Z v`, become one with a nonterminal for Y ∪ Z.
//! The language stays, and a lemma can then speak of the union. Exponential at worst.

use std::collections::BTreeSet;

use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::Nonterminal;
use crate::theory::prover::proper::{Part, Proper, START, parts};

impl Proper {
    pub(in crate::theory::prover) fn united(&self, meter: &mut Meter) -> Metered<Self> {
        let rules_of = |members: &Vec<Nonterminal>, meter: &mut Meter| {
            let written = members.iter().flat_map(|&member| &self.rules[member]);
            let mut rights: BTreeSet<_> =
                written.map(|right| parts(right, |used| vec![used])).collect();
            for right in rights.clone() {
                for place in 0..right.len() {
                    meter.spend(self.rules.len() * right.len() * cost::PROOF_ENTRY)?;
                    let with = |names: Vec<Nonterminal>| {
                        [&right[..place], &[Part::Name(names)], &right[place + 1..]].concat()
                    };
                    let alike: Vec<Nonterminal> = self
                        .nonterminals()
                        .filter(|&other| rights.contains(&with(vec![other])))
                        .collect();
                    if alike.len() > 1 {
                        alike.iter().for_each(|&other| _ = rights.remove(&with(vec![other])));
                        rights.insert(with(alike));
                    }
                }
            }
            Ok(rights.into_iter().collect())
        };
        Self::build(vec![START], rules_of, meter)?.merged(meter)
    }
}
