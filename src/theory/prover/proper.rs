//! The grammars of which proofs speak: nameless, trimmed, and with no empty or unit rule. So each
//! part of a longer rule yields a strictly shorter word, on which every induction here rests.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::base::budget::{Meter, Metered, cost};
use crate::base::partition::Partition;
use crate::base::symbol::{Alphabet, Symbol};
use crate::theory::grammar::transform::{empty_rules, unit_rules};
use crate::theory::grammar::{Grammar, Item, Nonterminal, Rule};

pub(super) const START: Nonterminal = Nonterminal::new(0);

pub(super) type Right = Vec<Item>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Proper {
    /// For each nonterminal, its right sides.
    pub rules: Vec<Vec<Right>>,
}

/// A place in a rule of a grammar that is being built, whose nonterminals are values of `Key`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part<Key> {
    Letter(Symbol),
    Name(Key),
}

pub(super) fn parts<Key>(right: &[Item], key: impl Fn(Nonterminal) -> Key) -> Vec<Part<Key>> {
    let part = |&item: &Item| match item {
        Item::Terminal(letter) => Part::Letter(letter),
        Item::Nonterminal(name) => Part::Name(key(name)),
    };
    right.iter().map(part).collect()
}

/// The grammar of all keys that `start` leads to, without those that derive no word.
fn unfolded<Key: Clone + Eq + Hash>(
    start: Key,
    mut rules_of: impl FnMut(&Key, &mut Meter) -> Metered<Vec<Vec<Part<Key>>>>,
    meter: &mut Meter,
) -> Metered<Grammar> {
    let (mut ids, mut keys) = (FxHashMap::from_iter([(start.clone(), START)]), vec![start]);
    let (mut rules, mut next) = (Vec::new(), 0);
    while let Some(key) = keys.get(next).cloned() {
        meter.spend(cost::PROOF_ENTRY)?;
        for right in rules_of(&key, meter)? {
            meter.build(cost::PROOF_RULE.of(right.len()))?;
            let item = |part| match part {
                Part::Letter(letter) => Item::Terminal(letter),
                Part::Name(key) => {
                    Item::Nonterminal(*ids.entry(key).or_insert_with_key(|key: &Key| {
                        keys.push(key.clone());
                        Nonterminal::new(keys.len() - 1)
                    }))
                }
            };
            rules.push(Rule::new(
                Nonterminal::new(next),
                right.into_iter().map(item).collect::<Right>(),
            ));
        }
        next += 1;
    }
    Ok(Grammar {
        alphabet: Alphabet::default(),
        names: vec![String::new(); keys.len()],
        start: START,
        rules,
    })
}

impl Proper {
    /// For the language of `grammar` without ε.
    pub(super) fn of(grammar: &Grammar, meter: &mut Meter) -> Metered<Self> {
        let without_empty = empty_rules::remove_all(&grammar.trimmed(), meter)?;
        Self::numbered(&unit_rules::remove(&without_empty, meter)?).merged(meter)
    }

    /// From rules that are proper as they are.
    pub(super) fn build<Key: Clone + Eq + Hash>(
        start: Key,
        rules_of: impl FnMut(&Key, &mut Meter) -> Metered<Vec<Vec<Part<Key>>>>,
        meter: &mut Meter,
    ) -> Metered<Self> {
        unfolded(start, rules_of, meter).map(|grammar| Self::numbered(&grammar))
    }

    /// From any rules, and so without ε.
    pub(super) fn build_from_any<Key: Clone + Eq + Hash>(
        start: Key,
        rules_of: impl FnMut(&Key, &mut Meter) -> Metered<Vec<Vec<Part<Key>>>>,
        meter: &mut Meter,
    ) -> Metered<Self> {
        Self::of(&unfolded(start, rules_of, meter)?, meter)
    }

    /// Trims, and numbers the nonterminals breadth-first from the start.
    fn numbered(grammar: &Grammar) -> Self {
        let (productive, by_left) = (grammar.productive(), grammar.by_left());
        let (mut order, mut ids) = (vec![grammar.start], vec![None; grammar.names.len()]);
        ids[grammar.start] = Some(START);
        let mut rules: Vec<Vec<Right>> = Vec::new();
        while let Some(&left) = order.get(rules.len()) {
            let own = by_left.of(left.index()).iter().map(|&rule| &grammar.rules[rule]);
            let mut renamed = |&item: &Item| match item {
                Item::Terminal(_) => item,
                Item::Nonterminal(used) => Item::Nonterminal(*ids[used].get_or_insert_with(|| {
                    order.push(used);
                    Nonterminal::new(order.len() - 1)
                })),
            };
            let useful = own.filter(|rule| rule.nonterminals().all(|used| productive[used]));
            let mut rights: Vec<Right> =
                useful.map(|rule| rule.right.iter().map(&mut renamed).collect()).collect();
            rights.sort_unstable();
            rights.dedup();
            rules.push(rights);
        }
        Self { rules }
    }

    /// With one nonterminal for each class of those that have the same rules up to the classes.
    pub(super) fn merged(&self, meter: &mut Meter) -> Metered<Self> {
        let classes = classes(&self.rules, meter)?;
        let mut firsts = FxHashMap::default();
        let firsts: Vec<Nonterminal> =
            self.nonterminals().map(|name| *firsts.entry(classes[name]).or_insert(name)).collect();
        Self::build(
            START,
            |&left, _| {
                Ok(self.rules[left].iter().map(|right| parts(right, |used| firsts[used])).collect())
            },
            meter,
        )
    }

    pub(super) fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        (0..self.rules.len()).map(Nonterminal::new)
    }

    /// Every rule, with its left side.
    pub(super) fn all_rules(&self) -> impl Iterator<Item = (Nonterminal, &Right)> + Clone {
        self.nonterminals().flat_map(|left| self.rules[left].iter().map(move |right| (left, right)))
    }

    pub(super) fn size(&self) -> usize {
        self.all_rules().map(|(_, right)| 1 + right.len()).sum()
    }

    /// In order, and each once.
    pub(super) fn letters(&self) -> Vec<Symbol> {
        let mut letters: Vec<Symbol> = self
            .all_rules()
            .flat_map(|(_, right)| right)
            .filter_map(|item| item.terminal())
            .collect();
        letters.sort_unstable();
        letters.dedup();
        letters
    }
}

/// The coarsest partition in which the nonterminals of a class have the same rules up to the
/// classes. They derive the same words, by induction on the height of a tree. O(n) rounds of O(size).
pub(super) fn classes(rules: &[Vec<Right>], meter: &mut Meter) -> Metered<Vec<u32>> {
    let size: usize = rules.iter().flatten().map(|right| 1 + right.len()).sum();
    let mut partition = Partition::new(vec![0; rules.len()]);
    let mut has_changed = true;
    while has_changed {
        meter.spend(cost::RULE_SIGNATURE * (size + rules.len()))?;
        has_changed = partition.refine(|left, classes, signature| {
            let code = |item: &Item| match *item {
                Item::Terminal(symbol) => 2 * symbol.index() as u64,
                Item::Nonterminal(used) => 2 * u64::from(classes[used]) + 1,
            };
            let rights: std::collections::BTreeSet<Vec<u64>> =
                rules[left].iter().map(|right| right.iter().map(code).collect()).collect();
            for right in rights {
                signature.push(right.len() as u64);
                signature.extend(right);
            }
        });
    }
    Ok(partition.classes().to_vec())
}

/// The right sides of any grammar, by their left sides.
pub(super) fn rights_of(grammar: &Grammar) -> Vec<Vec<Right>> {
    let mut rights = vec![Vec::new(); grammar.names.len()];
    grammar.rules.iter().for_each(|rule| rights[rule.left].push(rule.right.clone()));
    rights
}
