//! Stack summaries: what the words of each nonterminal of A do to the top of B's stack machine.
//! Effects compose along a rule, so a table that is closed under A's rules holds of every word, and
//! shows that B accepts it.
//!
//! Only candidate effects are tracked, at first just acceptance. Each round finds the least sets of
//! them, short words first. Where a word of A then seems not to be accepted, B either rejects it, or
//! an accepting run teaches new candidates.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::effects::{EffectId, Effects, Member, is_subset};
use super::run::{self, Moves, Tree};
use super::{Effort, Failure, Found};
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::prover::certificate::{Effect, Inclusion, Stack};
use crate::theory::prover::proper::{Proper, START};

/// The left side of a rule, and the items before and after one of its items.
type Use = (Nonterminal, Option<Item>, Option<Item>);

/// So many failing trees are learnt from in one round.
const BATCH: usize = 8;

type Set = Rc<[Member]>;

/// As they are, and else both reversed.
pub(super) fn either_way(a: &Proper, b: &Proper, effort: Effort, meter: &mut Meter) -> Found {
    match meter.lend(effort.steps, |meter| prove(a, b, effort.largest_effect, meter)) {
        Err(Failure::GaveUp) => {}
        outcome => return outcome,
    }
    match meter.lend(effort.steps, |meter| {
        prove(&a.mirrored(), &b.mirrored(), effort.largest_effect, meter)
    }) {
        Ok(proof) => Ok(Inclusion::Mirror(proof.into())),
        Err(Failure::Outside(word)) => Err(Failure::Outside(word.into_iter().rev().collect())),
        Err(Failure::GaveUp) => Err(Failure::GaveUp),
    }
}

struct Search {
    effects: Effects,
    /// Each letter with its moves.
    letters: Vec<(Item, Set)>,
    /// For each item of A, the rules that have it.
    uses: FxHashMap<Item, Vec<Use>>,
    candidates: FxHashSet<(Nonterminal, EffectId)>,
    /// The candidates of a nonterminal that follow from an effect.
    implied: FxHashMap<(Nonterminal, EffectId), Vec<Member>>,
    accepting: Member,
}

#[derive(Default)]
struct Round {
    /// For each item, its least sets, each with a tree that has it.
    sets: FxHashMap<Item, Vec<(Set, usize)>>,
    trees: Vec<Tree>,
    /// Trees from the start whose sets lack acceptance.
    failing: Vec<usize>,
}

fn prove(a: &Proper, b: &Proper, largest: usize, meter: &mut Meter) -> Found {
    let (a, machine) = (a.binary(meter)?, b.stack_machine(meter)?);
    let moves = Moves::new(&machine, &a.letters());
    let mut search = Search::new(&a, &moves, meter)?;
    loop {
        let mut round = Round::default();
        search.fill(&mut round, meter)?;
        if round.failing.is_empty() {
            let spelt = |(set, _): &(Set, usize)| {
                set.iter().map(|member| search.effects.list[member.1].clone()).collect()
            };
            let sets = |name| {
                round.sets.get(&Item::Nonterminal(name)).into_iter().flatten().map(spelt).collect()
            };
            return Ok(Inclusion::Summary(a.nonterminals().map(sets).collect()));
        }
        for &root in &round.failing {
            let is_known = |name, effect: &Effect| {
                search
                    .effects
                    .find(effect)
                    .is_some_and(|id| search.candidates.contains(&(name, id)))
            };
            let lessons = meter.lend(u64::MAX, |meter| {
                run::new_effects(&round.trees, root, &moves, &is_known, meter)
            })?;
            for (name, effect) in lessons {
                if effect.pop.len() + effect.push.len() > largest {
                    return Err(Failure::GaveUp);
                }
                search.learn(name, effect, meter)?;
            }
        }
        meter.release(round.trees.len() * cost::EFFECT);
    }
}

impl Search {
    fn new(a: &Proper, moves: &Moves, meter: &mut Meter) -> Metered<Self> {
        let (mut effects, mut letters) = (Effects::default(), Vec::new());
        for letter in a.letters() {
            let mut set = moves
                .of_letter(letter)
                .map(|effect| effects.intern(effect, meter))
                .collect::<Metered<Vec<_>>>()?;
            set.sort_unstable();
            letters.push((Item::Terminal(letter), set.into()));
        }
        let mut uses: FxHashMap<Item, Vec<_>> = FxHashMap::default();
        for (left, right) in a.all_rules() {
            uses.entry(right[0]).or_default().push((left, None, right.get(1).copied()));
            right.get(1).into_iter().for_each(|&second| {
                uses.entry(second).or_default().push((left, Some(right[0]), None))
            });
        }
        let acceptance =
            Effect { pop: Stack::from_slice(&[Item::Nonterminal(START)]), push: Stack::new() };
        let accepting = effects.intern(acceptance.clone(), meter)?;
        let mut search = Self {
            effects,
            letters,
            uses,
            candidates: FxHashSet::default(),
            implied: FxHashMap::default(),
            accepting,
        };
        search.learn(START, acceptance, meter)?;
        Ok(search)
    }

    fn learn(&mut self, name: Nonterminal, mut effect: Effect, meter: &mut Meter) -> Metered<()> {
        let candidate = self.effects.intern(effect.clone(), meter)?;
        if !self.candidates.insert((name, candidate.1)) {
            return Ok(());
        }
        // It follows from each effect that leaves out part of what it only keeps.
        loop {
            let (_, shallower) = self.effects.intern(effect.clone(), meter)?;
            self.implied.entry((name, shallower)).or_default().push(candidate);
            if effect.pop.len() == 1 || effect.pop.pop() != effect.push.pop() {
                return Ok(());
            }
        }
    }

    /// The candidates of `left` that follow from a word of `first`, and then one of `second`.
    fn kept(
        &mut self,
        left: Nonterminal,
        first: &[Member],
        second: Option<&[Member]>,
        meter: &mut Meter,
    ) -> Metered<Set> {
        meter.spend(cost::PROOF_ENTRY + first.len())?;
        let mut kept: Vec<Member> = Vec::new();
        let mut keep =
            |effect: EffectId| kept.extend(self.implied.get(&(left, effect)).into_iter().flatten());
        match second {
            Some(second) => self.effects.compose(first, second, meter, keep)?,
            None => first.iter().for_each(|member| keep(member.1)),
        }
        kept.sort_unstable();
        kept.dedup();
        Ok(kept.into())
    }

    fn fill(
        &mut self,
        Round { sets, trees, failing }: &mut Round,
        meter: &mut Meter,
    ) -> Metered<()> {
        let (mut queue, mut queued, mut set_of) =
            (BinaryHeap::new(), FxHashSet::default(), Vec::new());
        for (item, set) in &self.letters {
            meter.hold(cost::EFFECT)?;
            queue.push(Reverse((1, trees.len())));
            trees.push(Tree { item: *item, children: [None; 2], length: 1 });
            set_of.push(set.clone());
        }
        while let Some(Reverse((length, tree))) = queue.pop() {
            if failing.len() == BATCH
                || failing
                    .first()
                    .is_some_and(|&first| length > trees[first].length.saturating_add(1))
            {
                break;
            }
            let (item, set) = (trees[tree].item, set_of[tree].clone());
            let known = sets.entry(item).or_default();
            meter.spend(cost::LOOKUP * (1 + known.len()))?;
            if item == Item::Nonterminal(START) && !set.contains(&self.accepting) {
                failing.push(tree);
                continue;
            } else if known.iter().any(|(other, _)| is_subset(other, &set)) {
                continue;
            }
            known.retain(|(other, _)| !is_subset(&set, other));
            known.push((set.clone(), tree));
            for (left, before, after) in self.uses.get(&item).cloned().unwrap_or_default() {
                let partners: Vec<Option<&(Set, usize)>> = match before.or(after) {
                    Some(other) => sets.get(&other).into_iter().flatten().map(Some).collect(),
                    None => vec![None],
                };
                for partner in partners {
                    let (kept, children) = match partner {
                        Some((other, sibling)) if before.is_some() => (
                            self.kept(left, other, Some(&set), meter)?,
                            [Some(*sibling), Some(tree)],
                        ),
                        Some((other, sibling)) => (
                            self.kept(left, &set, Some(other), meter)?,
                            [Some(tree), Some(*sibling)],
                        ),
                        None => (self.kept(left, &set, None, meter)?, [Some(tree), None]),
                    };
                    let length =
                        length.saturating_add(partner.map_or(0, |partner| trees[partner.1].length));
                    if queued.insert((left, kept.clone(), length)) {
                        meter.hold(cost::EFFECT)?;
                        queue.push(Reverse((length, trees.len())));
                        trees.push(Tree { item: Item::Nonterminal(left), children, length });
                        set_of.push(kept);
                    }
                }
            }
        }
        Ok(())
    }
}
