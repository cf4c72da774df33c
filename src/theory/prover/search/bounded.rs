//! Bounded languages, by their counts of blocks. Those form a finite union of linear sets (Parikh,
//! 1966), and fix the word, so inclusion of the counts is inclusion of the languages.
//!
//! Trees are built bottom-up. One stands for its counts plus any pumps X ⇒* u X v of the nonterminals
//! in it, and is dropped if another's set holds its own. The sets are exact once no tree is new.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Failure, Found};
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::prover::certificate::{Bounded, Counts, LinearSet, Node};
use crate::theory::prover::proper::{Proper, START};
use crate::theory::prover::rewrite::blocks::{Blocks, MOST_BLOCKS};

const ZERO: Counts = [0; MOST_BLOCKS];
/// A base so many times as long as a pump shows that some pump is missing.
const LONGEST_BASE_IN_PUMPS: i32 = 8;

/// A tree for each vector of counts. `None` is a nonterminal that is left as it is.
type Trees = BTreeMap<Counts, Option<usize>>;

#[derive(Clone)]
struct Family {
    base: Counts,
    tree: usize,
    pumps: Trees,
}

struct Image<'i> {
    grammar: &'i Proper,
    longest: i32,
    nodes: Vec<Node>,
    meter: &'i mut Meter,
}

fn plus(a: Counts, b: Counts, sign: i32) -> Counts {
    std::array::from_fn(|block| a[block] + sign * b[block])
}

fn length(counts: &Counts) -> i32 {
    counts.iter().sum()
}

fn letters_of(right: &[Item]) -> Counts {
    let mut counts = ZERO;
    right.iter().filter_map(|item| item.terminal()).for_each(|block| counts[block.index()] += 1);
    counts
}

pub(super) fn propose(
    a: &Proper,
    b: &Proper,
    blocks: &Blocks,
    longest: i32,
    meter: &mut Meter,
) -> Found<Bounded> {
    let (a, b) = (blocks.numbers_of(a, meter)?, blocks.numbers_of(b, meter)?);
    let over = Image { grammar: &a, longest, nodes: Vec::new(), meter }.families()?;
    let mut image = Image { grammar: &b, longest, nodes: Vec::new(), meter };
    let under = image.families()?.swap_remove(START.index());
    let set = |family: &Family| LinearSet {
        base: family.base,
        periods: family.pumps.keys().copied().collect(),
    };
    Ok(Bounded {
        blocks: blocks.clone(),
        over: over.iter().map(|families| families.iter().map(set).collect()).collect(),
        nodes: image.nodes,
        under: under
            .into_iter()
            .map(|family| (family.tree, family.pumps.into_values().flatten().collect()))
            .collect(),
    })
}

impl Image<'_> {
    /// Each rule, as its left side, its number and its nonterminals; inner ones first.
    fn rules(&self) -> Vec<(Nonterminal, usize, Vec<Nonterminal>)> {
        let numbered = |left: Nonterminal| {
            self.grammar.rules[left].iter().enumerate().map(move |(rule, right)| {
                (left, rule, right.iter().filter_map(|item| item.nonterminal()).collect())
            })
        };
        let mut rules: Vec<_> = self.grammar.nonterminals().flat_map(numbered).collect();
        rules.sort_by_key(|(left, _, used): &(Nonterminal, usize, Vec<Nonterminal>)| {
            (std::cmp::Reverse(*left), used.len())
        });
        rules
    }

    fn node(
        &mut self,
        left: Nonterminal,
        rule: usize,
        children: Vec<Option<usize>>,
    ) -> Metered<usize> {
        self.meter.build(cost::PROOF_RULE.of(children.len()))?;
        self.nodes.push(Node { left, rule, children });
        Ok(self.nodes.len() - 1)
    }

    /// Adds short trees to `table` until none is new. Given the `whole` trees, it adds those with one
    /// hole: one child is from `table`, and the others are whole.
    fn grow(&mut self, table: &mut [Trees], whole: Option<&[Trees]>) -> Metered<()> {
        let rules = self.rules();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            self.meter.spend(cost::LIGHT_STEP * rules.len())?;
            for (left, rule, used) in &rules {
                let holes: Vec<usize> = if whole.is_some() {
                    (0..used.len()).filter(|&at| !table[used[at]].is_empty()).collect()
                } else {
                    vec![0]
                };
                for hole in holes {
                    let mut ways = BTreeMap::from([(
                        letters_of(&self.grammar.rules[*left][*rule]),
                        Vec::new(),
                    )]);
                    for (at, &name) in used.iter().enumerate() {
                        let options = &whole.filter(|_| at != hole).unwrap_or(table)[name];
                        self.meter
                            .spend(cost::PROOF_ENTRY + cost::COUNTS * ways.len() * options.len())?;
                        for (so_far, children) in std::mem::take(&mut ways) {
                            for (counts, &child) in options
                                .iter()
                                .filter(|option| length(option.0) + length(&so_far) <= self.longest)
                            {
                                ways.entry(plus(so_far, *counts, 1))
                                    .or_insert_with(|| [&children[..], &[child]].concat());
                            }
                        }
                    }
                    for (counts, children) in ways {
                        if !table[*left].contains_key(&counts) {
                            table[*left].insert(counts, Some(self.node(*left, *rule, children)?));
                            has_grown = true;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn pumps(&mut self) -> Metered<Vec<Trees>> {
        let nothing = vec![Trees::new(); self.grammar.rules.len()];
        let mut whole = nothing.clone();
        self.grow(&mut whole, None)?;
        let of = |name: Nonterminal| {
            let mut table = nothing.clone();
            table[name].insert(ZERO, None);
            self.grow(&mut table, Some(&whole))?;
            irreducible(std::mem::take(&mut table[name]), self.meter)
        };
        (0..nothing.len()).map(Nonterminal::new).map(of).collect()
    }

    fn families(&mut self) -> Found<Vec<Vec<Family>>> {
        let (pumps, rules) = (self.pumps()?, self.rules());
        let mut families: Vec<Vec<Family>> = vec![Vec::new(); pumps.len()];
        // Each choice of children for a rule is looked at once.
        let mut tried: FxHashSet<(Nonterminal, usize, Vec<Option<usize>>)> = FxHashSet::default();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (left, rule, used) in &rules {
                let choices = used
                    .iter()
                    .fold(1, |product: usize, &name| product.saturating_mul(families[name].len()));
                self.meter.spend(choices.saturating_mul(cost::PROOF_ENTRY))?;
                let before: Vec<Vec<Family>> =
                    used.iter().map(|&name| families[name].clone()).collect();
                for mut choice in 0..choices {
                    let pick = |options| {
                        let options: &Vec<Family> = options;
                        let picked = &options[choice % options.len()];
                        choice /= options.len();
                        picked
                    };
                    let parts: Vec<&Family> = before.iter().map(pick).collect();
                    let children: Vec<Option<usize>> =
                        parts.iter().map(|part| Some(part.tree)).collect();
                    if !tried.insert((*left, *rule, children.clone())) {
                        continue;
                    }
                    self.meter.build(cost::PROOF_RULE.of(children.len()))?;
                    let base = parts
                        .iter()
                        .fold(letters_of(&self.grammar.rules[*left][*rule]), |sum, part| {
                            plus(sum, part.base, 1)
                        });
                    let fitting = parts
                        .iter()
                        .flat_map(|part| &part.pumps)
                        .chain(&pumps[*left])
                        .map(|(&counts, &pump)| (counts, pump));
                    let mut new = Family {
                        base,
                        tree: 0,
                        pumps: irreducible(fitting.collect(), self.meter)?,
                    };
                    if any_holds(&families[*left], &new, self.meter)? {
                        continue;
                    } else if length(&base) > LONGEST_BASE_IN_PUMPS * self.longest {
                        return Err(Failure::GaveUp);
                    }
                    new.tree = self.node(*left, *rule, children)?;
                    for old in std::mem::take(&mut families[*left]) {
                        families[*left].extend(
                            (!any_holds(std::slice::from_ref(&new), &old, self.meter)?)
                                .then_some(old),
                        );
                    }
                    families[*left].push(new);
                    has_grown = true;
                }
            }
        }
        Ok(families)
    }
}

/// Whether one of `families` has all the counts of `small`.
fn any_holds(families: &[Family], small: &Family, meter: &mut Meter) -> Metered<bool> {
    'families: for big in families {
        for counts in [plus(small.base, big.base, -1)].iter().chain(small.pumps.keys()) {
            if !spans(&big.pumps, *counts, meter)? {
                continue 'families;
            }
        }
        return Ok(true);
    }
    Ok(false)
}

/// Whether `counts` is a sum of these pumps. They are taken in order, so that no sum is met twice.
fn spans(pumps: &Trees, counts: Counts, meter: &mut Meter) -> Metered<bool> {
    let mut open = vec![(counts, ZERO)];
    while let Some((rest, least)) = open.pop() {
        meter.spend(cost::COUNTS)?;
        if rest == ZERO || pumps.contains_key(&rest) {
            return Ok(true);
        } else if rest.iter().all(|&count| count >= 0) {
            open.extend(pumps.range(least..).map(|(&pump, _)| (plus(rest, pump, -1), pump)));
        }
    }
    Ok(false)
}

/// Without the pumps that are sums of shorter ones.
fn irreducible(pumps: Trees, meter: &mut Meter) -> Metered<Trees> {
    let mut sorted = Vec::from_iter(pumps);
    sorted.sort_by_key(|(counts, _)| length(counts));
    let mut kept = Trees::new();
    for (counts, pump) in sorted {
        if !spans(&kept, counts, meter)? {
            kept.insert(counts, pump);
        }
    }
    Ok(kept)
}
