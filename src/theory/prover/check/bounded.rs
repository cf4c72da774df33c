//! Checks a proof for bounded languages. Each word of A can be cut into the blocks, its counts are
//! among those claimed for A, and all of those are counts of words that B derives. Counts fix a
//! word, so B has each word of A.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{Checked, Refusal, require};
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::prover::certificate::{Bounded, Counts, LinearSet, Node};
use crate::theory::prover::proper::{Proper, START};
use crate::theory::prover::rewrite::blocks::{Blocks, LONGEST_BLOCK, MOST_BLOCKS, Position};

const ZERO: Counts = [0; MOST_BLOCKS];
/// No count in a certificate is larger, so that no sum overflows.
const LARGEST_COUNT: i32 = 1 << 12;
const MOST_PERIODS: usize = 16;

fn sum(a: Counts, b: Counts) -> Counts {
    std::array::from_fn(|block| a[block].saturating_add(b[block]))
}

fn of_letter(item: Item) -> Counts {
    std::array::from_fn(|block| {
        i32::from(item.terminal().is_some_and(|letter| letter.index() == block))
    })
}

pub(super) fn check(
    a: &Proper,
    b: &Proper,
    Bounded { blocks, over, nodes, under }: &Bounded,
    meter: &mut Meter,
) -> Checked {
    let is_fit = (1..=MOST_BLOCKS).contains(&blocks.0.len())
        && blocks.0.iter().all(|word| (1..=LONGEST_BLOCK).contains(&word.len()));
    require(is_fit, Refusal::Malformed)?;
    require(stays_within(a, blocks, meter)?, Refusal::OutsideBlocks)?;
    let (a, b) = (blocks.numbers_of(a, meter)?, blocks.numbers_of(b, meter)?);
    let derived = derived_sets(&b, nodes, under, meter)?;
    let is_small = |set: &LinearSet| {
        set.periods.len() <= MOST_PERIODS
            && set
                .periods
                .iter()
                .chain([&set.base])
                .flatten()
                .all(|count| (0..=LARGEST_COUNT).contains(count))
    };
    require(
        over.len() == a.rules.len() && over.iter().flatten().chain(&derived).all(is_small),
        Refusal::Malformed,
    )?;
    closed(&a, over, meter)?;
    over[START]
        .iter()
        .try_for_each(|set| require(is_covered(set, &derived, meter)?, Refusal::CountsNotCovered))
}

/// For each nonterminal, all the ways in which one of its words can move among the positions.
fn stays_within(grammar: &Proper, blocks: &Blocks, meter: &mut Meter) -> Metered<bool> {
    type Moves = BTreeSet<(Position, Position)>;
    let grammar = grammar.binary(meter)?;
    let mut known: Vec<BTreeSet<Moves>> = vec![BTreeSet::new(); grammar.rules.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (left, right) in grammar.all_rules().collect::<Vec<_>>().into_iter().rev() {
            let of = |item: Item| match item {
                Item::Nonterminal(used) => known[used].clone(),
                Item::Terminal(letter) => BTreeSet::from([blocks
                    .positions()
                    .flat_map(|from| blocks.next(from, letter).map(move |to| (from, to)))
                    .collect()]),
            };
            let mut found = of(right[0]);
            if let Some(&second) = right.get(1) {
                let (firsts, seconds) = (std::mem::take(&mut found), of(second));
                for (one, two) in
                    firsts.iter().flat_map(|one| seconds.iter().map(move |two| (one, two)))
                {
                    meter.spend(cost::PROOF_ENTRY * (1 + one.len()) + one.len() * two.len())?;
                    found.insert(
                        one.iter()
                            .flat_map(|&(from, via)| {
                                two.iter()
                                    .filter(move |step| step.0 == via)
                                    .map(move |step| (from, step.1))
                            })
                            .collect(),
                    );
                }
            }
            meter.spend(cost::PROOF_ENTRY)?;
            for moves in found {
                let bytes = cost::PROOF_RULE.of(moves.len());
                if known[left].insert(moves) {
                    has_grown = true;
                    meter.hold(bytes)?;
                }
            }
        }
    }
    Ok(known[START].iter().all(|moves| moves.iter().any(|&(from, to)| from == (0, 0) && to.1 == 0)))
}

/// For each rule, each sum of its items' sets lies within one set of its left side.
fn closed(grammar: &Proper, over: &[Vec<LinearSet>], meter: &mut Meter) -> Checked {
    for (left, right) in grammar.all_rules() {
        let mut sums = vec![LinearSet { base: ZERO, periods: Vec::new() }];
        for &item in right {
            let letter = [LinearSet { base: of_letter(item), periods: Vec::new() }];
            let sets = item.nonterminal().map_or(&letter[..], |used| &over[used]);
            meter.build(
                sums.len()
                    .saturating_mul(sets.len())
                    .saturating_mul(cost::PROOF_RULE.of(MOST_PERIODS)),
            )?;
            let plus = |a: &LinearSet, b: &LinearSet| LinearSet {
                base: sum(a.base, b.base),
                periods: [&a.periods[..], &b.periods].concat(),
            };
            sums = sums.iter().flat_map(|a| sets.iter().map(move |b| plus(a, b))).collect();
        }
        for small in sums {
            let mut is_held = false;
            for big in &over[left] {
                let mut needed = small
                    .periods
                    .iter()
                    .copied()
                    .chain([sum(small.base, big.base.map(|count| -count))]);
                is_held = is_held
                    || needed.try_fold(true, |so_far, counts| {
                        Metered::Ok(so_far && is_spanned(counts, &big.periods, meter)?)
                    })?;
            }
            require(is_held, Refusal::CountsNotClosed)?;
        }
    }
    Ok(())
}

/// Whether `counts` is a sum of multiples of the periods.
fn is_spanned(counts: Counts, periods: &[Counts], meter: &mut Meter) -> Metered<bool> {
    let (mut open, mut seen) = (vec![counts], FxHashSet::default());
    while let Some(left) = open.pop() {
        meter.spend(cost::COUNTS * (1 + periods.len()))?;
        if left == ZERO {
            return Ok(true);
        } else if left.iter().all(|&count| count >= 0) && seen.insert(left) {
            open.extend(periods.iter().map(|period| sum(left, period.map(|count| -count))));
        }
    }
    Ok(false)
}

/// What is known of the tree below a node.
#[derive(Clone, Default)]
struct Tree {
    counts: Counts,
    /// The nonterminals that are left as they are.
    holes: Vec<Nonterminal>,
    /// Those that are expanded.
    inner: BTreeSet<Nonterminal>,
}

/// A pump `X ⇒* u X v` can be put into a tree that has `X`, any number of times.
fn derived_sets(
    grammar: &Proper,
    nodes: &[Node],
    under: &[(usize, Vec<usize>)],
    meter: &mut Meter,
) -> Checked<Vec<LinearSet>> {
    let mut trees: Vec<Tree> = Vec::new();
    for Node { left, rule, children } in nodes {
        let right = grammar
            .rules
            .get(left.index())
            .and_then(|rights| rights.get(*rule))
            .ok_or(Refusal::Malformed)?;
        let used: Vec<Nonterminal> = right.iter().filter_map(|item| item.nonterminal()).collect();
        require(used.len() == children.len(), Refusal::NotADerivation)?;
        let mut tree = Tree {
            counts: right.iter().map(|&item| of_letter(item)).fold(ZERO, sum),
            holes: Vec::new(),
            inner: BTreeSet::from([*left]),
        };
        for (&used, child) in used.iter().zip(children) {
            let Some(index) = *child else {
                tree.holes.push(used);
                continue;
            };
            let below = trees.get(index).ok_or(Refusal::Malformed)?;
            require(nodes[index].left == used, Refusal::NotADerivation)?;
            meter.build(cost::PROOF_RULE.of(below.inner.len() + below.holes.len()))?;
            tree.counts = sum(tree.counts, below.counts);
            tree.holes.extend(&below.holes);
            tree.inner.extend(&below.inner);
        }
        trees.push(tree);
    }
    let set = |(root, pumps): &(usize, Vec<usize>)| {
        require(pumps.iter().chain([root]).all(|&index| index < trees.len()), Refusal::Malformed)?;
        require(
            nodes[*root].left == START && trees[*root].holes.is_empty(),
            Refusal::NotFromStart,
        )?;
        for &pump in pumps {
            require(trees[pump].holes == [nodes[pump].left], Refusal::NotAPump)?;
            require(trees[*root].inner.contains(&nodes[pump].left), Refusal::PumpDoesNotFit)?;
        }
        Ok(LinearSet {
            base: trees[*root].counts,
            periods: pumps.iter().map(|&pump| trees[pump].counts).collect(),
        })
    };
    under.iter().map(set).collect()
}

/// Reads all counts in binary, the lowest bits first. A linear set is then an NFA whose state is the
/// carry: it starts as the base, and accepts at zero. So this is inclusion of NFAs, by subsets.
fn is_covered(set: &LinearSet, others: &[LinearSet], meter: &mut Meter) -> Metered<bool> {
    let choices = |set: &LinearSet, meter: &mut Meter| {
        meter.build(size_of::<Counts>() << set.periods.len())?;
        let with = |sums: BTreeSet<Counts>, &period: &Counts| {
            sums.iter().flat_map(|&so_far| [so_far, sum(so_far, period)]).collect()
        };
        Metered::Ok(set.periods.iter().fold(BTreeSet::from([ZERO]), with))
    };
    let (own, theirs) = (
        choices(set, meter)?,
        others.iter().map(|other| choices(other, meter)).collect::<Metered<Vec<_>>>()?,
    );
    let step = |carry: Counts, choice: Counts| {
        (sum(carry, choice).map(|count| count % 2), sum(carry, choice).map(|count| count / 2))
    };
    let first: (Counts, BTreeSet<(usize, Counts)>) =
        (set.base, others.iter().map(|other| other.base).enumerate().collect());
    let (mut seen, mut open) = (FxHashSet::from_iter([first.clone()]), vec![first]);
    while let Some((carry, states)) = open.pop() {
        if carry == ZERO && states.iter().all(|state| state.1 != ZERO) {
            return Ok(false);
        }
        let mut by_bits: BTreeMap<Counts, BTreeSet<(usize, Counts)>> = BTreeMap::new();
        for &(other, carry) in &states {
            meter.spend(cost::PROOF_ENTRY * theirs[other].len())?;
            for (bits, next) in theirs[other].iter().map(|&choice| step(carry, choice)) {
                by_bits.entry(bits).or_default().insert((other, next));
            }
        }
        for (bits, next) in own.iter().map(|&choice| step(carry, choice)) {
            let pair = (next, by_bits.get(&bits).cloned().unwrap_or_default());
            meter.spend(cost::PROOF_ENTRY + cost::COUNTS * pair.1.len())?;
            if seen.insert(pair.clone()) {
                meter.hold(cost::GROWTH * cost::PROOF_RULE.of(pair.1.len()))?;
                open.push(pair);
            }
        }
    }
    Ok(true)
}
