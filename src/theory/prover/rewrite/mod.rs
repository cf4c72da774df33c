//! The rewritings that both the search and the checker trust. Each takes proper grammars to a proper
//! one, and is tested against plain enumeration.

pub(super) mod blocks;
pub(super) mod counter;
mod left_corner;
pub(super) mod normal_forms;
mod unite;

use super::proper::{Part, Proper, Right, START, parts};
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::{Item, Nonterminal};

impl Proper {
    /// For the mirror image of each word.
    pub(super) fn mirrored(&self) -> Self {
        let turned = |right: &Right| right.iter().rev().copied().collect();
        Self {
            rules: self.rules.iter().map(|rights| rights.iter().map(turned).collect()).collect(),
        }
    }

    /// With at most two items in a rule: each longer prefix gets a name. The nonterminals keep theirs.
    pub(super) fn binary(&self, meter: &mut Meter) -> Metered<Self> {
        meter.build(self.size() * cost::PROOF_RULE.fixed)?;
        let mut rules: Vec<Vec<Right>> = vec![Vec::new(); self.rules.len()];
        let mut prefixes = rustc_hash::FxHashMap::default();
        for (left, right) in self.all_rules() {
            let [first, middle @ .., last] = &right[..] else {
                rules[left].push(right.clone());
                continue;
            };
            let mut prefix = *first;
            for &next in middle {
                prefix = *prefixes.entry((prefix, next)).or_insert_with(|| {
                    rules.push(vec![vec![prefix, next]]);
                    Item::Nonterminal(Nonterminal::new(rules.len() - 1))
                });
            }
            rules[left].push(vec![prefix, *last]);
        }
        Ok(Self { rules })
    }

    /// With a new start symbol, which has these rules and stands in none.
    pub(super) fn rooted(&self, rights: &[Right], meter: &mut Meter) -> Metered<Self> {
        let rules_of = |left: &Option<Nonterminal>, _: &mut Meter| {
            Ok(left
                .map_or(rights, |left| &self.rules[left])
                .iter()
                .map(|right| parts(right, Some))
                .collect())
        };
        Self::build(None, rules_of, meter)
    }

    /// With more rules, and the same nonterminals.
    pub(super) fn extended<'r>(
        &self,
        rules: impl IntoIterator<Item = (Nonterminal, &'r Right)>,
    ) -> Self {
        let mut wider = self.clone();
        rules.into_iter().for_each(|(left, right)| wider.rules[left].push(right.clone()));
        wider
    }

    /// Each of these nonterminals gets the language of its grammar.
    pub(super) fn substituted(
        &self,
        others: &[(Nonterminal, Self)],
        meter: &mut Meter,
    ) -> Metered<Self> {
        // A key is a nonterminal of the other grammar at some position, or with none of this one.
        let key = |name: Nonterminal| {
            others
                .iter()
                .position(|other| other.0 == name)
                .map_or((None, name), |at| (Some(at), START))
        };
        let rules_of = |&(at, left): &(Option<usize>, Nonterminal),
                        _: &mut Meter|
         -> Metered<Vec<Vec<Part<_>>>> {
            Ok(match at {
                None => self.rules[left].iter().map(|right| parts(right, key)).collect(),
                Some(index) => others[index].1.rules[left]
                    .iter()
                    .map(|right| parts(right, |used| (at, used)))
                    .collect(),
            })
        };
        Self::build(key(START), rules_of, meter)
    }

    /// With the language of `other` for each start symbol below the root.
    pub(super) fn assuming(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        // A key says whether its nonterminal is one of `other`.
        let rules_of = |&(is_other, left): &(bool, Nonterminal), _: &mut Meter| {
            let rights = &if is_other { other } else { self }.rules[left];
            Ok(rights
                .iter()
                .map(|right| parts(right, |used| (is_other || used == START, used)))
                .collect())
        };
        Self::build((false, START), rules_of, meter)
    }
}
