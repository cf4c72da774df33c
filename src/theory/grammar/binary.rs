//! Binary normal form (Lange and Leiß, 2009): rules of at most two items, with the empty word and
//! unit rules tabulated and not eliminated. Its size is linear, even for a rule of forty nullable
//! symbols, and it keeps the number of parse trees of every word.

use super::transform::chomsky::{lift_terminals, split_long_rules};
use super::{Grammar, Item, Nonterminal};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::graph::{Components, Graph, Groups};
use crate::base::symbol::Symbol;

/// A number of parse trees or paths, where two stands for any more than one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Ways {
    #[default]
    None,
    One,
    Many,
}

impl Ways {
    pub(super) fn plus(self, other: Self) -> Self {
        if self.min(other) == Self::None { self.max(other) } else { Self::Many }
    }

    pub(super) fn times(self, other: Self) -> Self {
        if self.min(other) == Self::None { Self::None } else { self.max(other) }
    }
}

/// Every table is indexed by nonterminal, and all but `empty` speak of words that are not empty.
pub(super) struct Binary {
    pub start: Nonterminal,
    /// In how many ways it derives ε.
    pub empty: Vec<Ways>,
    /// `A -> a`
    pub terminals: Groups<Symbol>,
    /// `A -> B C`
    pub pairs: Groups<(Nonterminal, Nonterminal)>,
    /// `A -> B`, and each pair of which the other half can vanish.
    pub units: Groups<(Nonterminal, Ways)>,
    /// The cycles of `units`, in an order in which a unit's target comes first.
    pub order: Components,
}

impl Binary {
    pub(super) fn new(grammar: &Grammar, meter: &mut Meter) -> Metered<Self> {
        meter.build((grammar.size() + grammar.names.len()) * cost::REWRITTEN_RULE.of(2))?;
        let grammar = split_long_rules(&lift_terminals(&grammar.trimmed(), 0));
        let count = grammar.names.len();
        let empty = ways_to_vanish(&grammar);
        let (mut terminals, mut pairs, mut units) = (Vec::new(), Vec::new(), Vec::new());
        for rule in &grammar.rules {
            let left = rule.left.index();
            match rule.right[..] {
                [Item::Terminal(symbol)] => terminals.push((left, symbol)),
                [Item::Nonterminal(only)] => units.push((left, (only, Ways::One))),
                [Item::Nonterminal(first), Item::Nonterminal(second)] => {
                    pairs.push((left, (first, second)));
                    units.extend([(left, (first, empty[second])), (left, (second, empty[first]))]);
                }
                _ => {}
            }
        }
        units.retain(|&(_, (_, ways))| ways != Ways::None);
        let edges = units.iter().map(|&(left, (target, _))| (left, target.index()));
        Ok(Self {
            start: grammar.start,
            order: Graph::from_edges(count, edges).components(),
            terminals: Groups::new(count, terminals.into_iter()),
            pairs: Groups::new(count, pairs.into_iter()),
            units: Groups::new(count, units.into_iter()),
            empty,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.empty.len()
    }
}

/// A nullable nonterminal has many trees for ε if it reaches one with two vanishing rules.
fn ways_to_vanish(grammar: &Grammar) -> Vec<Ways> {
    let nullable = grammar.nullable();
    let vanishes = |item: &Item| item.nonterminal().is_some_and(|used| nullable[used]);
    let rules = grammar.rules.iter().filter(|rule| rule.right.iter().all(vanishes));
    let mut ways = vec![Ways::None; nullable.len()];
    rules.clone().for_each(|rule| ways[rule.left] = ways[rule.left].plus(Ways::One));
    let users = rules.flat_map(|r| r.nonterminals().map(|used| (used.index(), r.left.index())));
    let roots = (0..ways.len()).filter(|&index| ways[index] == Ways::Many);
    let many = Graph::from_edges(ways.len(), users).reachable(roots);
    ways.into_iter().zip(many).map(|(own, many)| if many { Ways::Many } else { own }).collect()
}
