//! Effects on a stack, each kept once, so that a set of them is a sorted list of numbers.

use rustc_hash::FxHashMap;

use crate::base::budget::{Meter, Metered, cost};
use crate::base::id::id;
use crate::theory::grammar::Item;
use crate::theory::prover::certificate::{Effect, Stack};

id! {
    /// An effect of some [`Effects`].
    EffectId
}

/// An effect after the top that it pops, so that those of one top stand together.
pub(super) type Member = (Item, EffectId);

#[derive(Default)]
pub(super) struct Effects {
    pub list: Vec<Effect>,
    ids: FxHashMap<Effect, EffectId>,
    composed: FxHashMap<(EffectId, EffectId), Option<EffectId>>,
}

impl Effects {
    pub(super) fn find(&self, effect: &Effect) -> Option<EffectId> {
        self.ids.get(effect).copied()
    }

    /// `effect` must pop something.
    pub(super) fn intern(&mut self, effect: Effect, meter: &mut Meter) -> Metered<Member> {
        let top = effect.pop[0];
        if let Some(id) = self.find(&effect) {
            return Ok((top, id));
        }
        meter.build(cost::EFFECT)?;
        let id = EffectId::new(self.list.len());
        self.ids.insert(effect.clone(), id);
        self.list.push(effect);
        Ok((top, id))
    }

    /// Calls `visit` with each effect of a word of `first` and then a word of `second`.
    pub(super) fn compose(
        &mut self,
        first: &[Member],
        second: &[Member],
        meter: &mut Meter,
        mut visit: impl FnMut(EffectId),
    ) -> Metered<()> {
        for &(_, one) in first {
            let fitting = match self.list[one].push.first() {
                Some(top) => {
                    &second[second.partition_point(|member| member.0 < *top)
                        ..second.partition_point(|member| member.0 <= *top)]
                }
                None => second,
            };
            meter.spend(cost::COMPOSED_EFFECT * (1 + fitting.len()))?;
            for &(_, two) in fitting {
                let both = match self.composed.get(&(one, two)) {
                    Some(&known) => known,
                    None => self.work_out(one, two, meter)?,
                };
                both.into_iter().for_each(&mut visit);
            }
        }
        Ok(())
    }

    fn work_out(
        &mut self,
        one: EffectId,
        two: EffectId,
        meter: &mut Meter,
    ) -> Metered<Option<EffectId>> {
        meter.build(cost::WORD_SET_MEMO)?;
        let (first, second) = (&self.list[one], &self.list[two]);
        let mut both = None;
        if first.push.iter().zip(&second.pop).all(|(left, needed)| left == needed) {
            let pop: Stack =
                first.pop.iter().chain(second.pop.iter().skip(first.push.len())).copied().collect();
            let push: Stack = second
                .push
                .iter()
                .chain(first.push.iter().skip(second.pop.len()))
                .copied()
                .collect();
            both = Some(self.intern(Effect { pop, push }, meter)?.1);
        }
        self.composed.insert((one, two), both);
        Ok(both)
    }
}

/// Both are sorted.
pub(super) fn is_subset(small: &[Member], large: &[Member]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|member| rest.find(|other| *other >= member) == Some(member))
}
