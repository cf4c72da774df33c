//! The subset construction (Rabin and Scott), on demand. O(2ⁿ) subsets at worst.
//!
//! Departures from the textbook: a subset keeps only the states that accept or read a symbol,
//! since no other affects its future; and up to 64 states a subset is one machine word, with the
//! closures under empty moves folded into the successor masks.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Dfa, Nfa, StateId};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Symbol;

/// The DFA of all reachable subsets, numbered in breadth-first order.
pub(crate) fn determinize(nfa: &Nfa, meter: &mut Meter) -> Metered<Dfa> {
    let mut subsets = Subsets::new(nfa, meter)?;
    let mut next = 0;
    while next < subsets.len() {
        subsets.expand(StateId::new(next), meter)?;
        next += 1;
    }
    let Subsets { start, rows, .. } = subsets;
    Ok(Dfa::new(nfa.alphabet.clone(), start, rows.accepting, rows.table))
}

/// The subsets met so far, each a state of a DFA. The empty one is [`Dfa::DEAD`].
pub(crate) struct Subsets<'a> {
    nfa: &'a Nfa,
    start: StateId,
    rows: Rows,
    store: Store,
}

enum Store {
    Masks(Masks),
    Lists(Lists),
}

impl<'a> Subsets<'a> {
    pub(crate) fn new(nfa: &'a Nfa, meter: &mut Meter) -> Metered<Self> {
        let mut rows = Rows::new(nfa.alphabet.len());
        let (store, start) = if nfa.len() <= u64::BITS as usize {
            let (masks, start) = Masks::new(nfa, &mut rows, meter)?;
            (Store::Masks(masks), start)
        } else {
            let (lists, start) = Lists::new(nfa, &mut rows, meter)?;
            (Store::Lists(lists), start)
        };
        Ok(Self { nfa, start, rows, store })
    }

    pub(crate) fn nfa(&self) -> &Nfa {
        self.nfa
    }

    pub(crate) fn start(&self) -> StateId {
        self.start
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.accepting.len()
    }

    pub(crate) fn is_accepting(&self, subset: StateId) -> bool {
        self.rows.accepting[subset]
    }

    /// Works out the successors of `subset`, unless that is done.
    pub(crate) fn expand(&mut self, subset: StateId, meter: &mut Meter) -> Metered<()> {
        if std::mem::replace(&mut self.rows.expanded[subset], true) {
            return Ok(());
        }
        match &mut self.store {
            Store::Masks(masks) => masks.expand(subset, &mut self.rows, meter),
            Store::Lists(lists) => lists.expand(self.nfa, subset, &mut self.rows, meter),
        }
    }

    /// The successor of an expanded subset.
    pub(crate) fn next(&self, subset: StateId, symbol: Symbol) -> StateId {
        self.rows.table[subset.index() * self.rows.letters + symbol.index()]
    }
}

struct Rows {
    letters: usize,
    accepting: Vec<bool>,
    expanded: Vec<bool>,
    table: Vec<StateId>,
}

impl Rows {
    /// Room for as many subsets as a student's answer usually has.
    const USUAL: usize = 28;

    fn new(letters: usize) -> Self {
        let (accepting, expanded) =
            (Vec::with_capacity(Self::USUAL), Vec::with_capacity(Self::USUAL));
        Self { letters, accepting, expanded, table: Vec::with_capacity(2 * Self::USUAL) }
    }

    /// The one place where the construction grows.
    fn add(&mut self, accepting: bool, bytes: usize, meter: &mut Meter) -> Metered<StateId> {
        meter.build(self.letters * size_of::<StateId>() + bytes + cost::SUBSET_ENTRY)?;
        self.accepting.push(accepting);
        self.expanded.push(false);
        self.table.resize(self.table.len() + self.letters, Dfa::DEAD);
        Ok(StateId::new(self.accepting.len() - 1))
    }
}

struct Masks {
    /// Indexed by `symbol * states + state`.
    successors: Vec<u64>,
    states: usize,
    accepting: u64,
    subsets: Vec<u64>,
    ids: FxHashMap<u64, StateId>,
}

impl Masks {
    fn new(nfa: &Nfa, rows: &mut Rows, meter: &mut Meter) -> Metered<(Self, StateId)> {
        let bit = |state: StateId| 1u64 << state.index();
        let states = nfa.len();
        meter.build(states * rows.letters * size_of::<u64>() + nfa.edge_count())?;
        let mut closure = [0; u64::BITS as usize];
        let (mut members, mut seen) = (Vec::new(), [false; u64::BITS as usize]);
        for state in nfa.states() {
            members.push(state);
            if !nfa.empty_moves(state).is_empty() {
                meter.spend(nfa.close(&mut members, &mut seen))?;
            }
            closure[state.index()] = members.drain(..).filter(|&q| nfa.matters(q)).map(bit).sum();
        }
        let mut successors = vec![0; states * rows.letters];
        for state in nfa.states() {
            for &(symbol, target) in nfa.moves(state) {
                successors[symbol.index() * states + state.index()] |= closure[target.index()];
            }
        }
        let accepting = nfa.states().filter(|&state| nfa.accepting[state]).map(bit).sum();
        let ids = FxHashMap::with_capacity_and_hasher(Rows::USUAL, FxBuildHasher);
        let mut masks =
            Self { successors, states, accepting, subsets: Vec::with_capacity(Rows::USUAL), ids };
        masks.intern(0, rows, meter)?;
        let start = nfa.starts.iter().fold(0, |mask, start| mask | closure[start.index()]);
        let start = masks.intern(start, rows, meter)?;
        Ok((masks, start))
    }

    fn intern(&mut self, mask: u64, rows: &mut Rows, meter: &mut Meter) -> Metered<StateId> {
        use std::collections::hash_map::Entry;
        Ok(match self.ids.entry(mask) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => {
                self.subsets.push(mask);
                *slot.insert(rows.add(mask & self.accepting != 0, size_of::<u64>(), meter)?)
            }
        })
    }

    fn expand(&mut self, subset: StateId, rows: &mut Rows, meter: &mut Meter) -> Metered<()> {
        let members = self.subsets[subset];
        meter.spend(
            rows.letters * (cost::LOOKUP + members.count_ones() as usize / cost::SCANNED_PER_STEP),
        )?;
        for letter in 0..rows.letters {
            let successors = &self.successors[letter * self.states..][..self.states];
            let (mut rest, mut target) = (members, 0);
            while rest != 0 {
                target |= successors[rest.trailing_zeros() as usize];
                rest &= rest - 1;
            }
            let target = self.intern(target, rows, meter)?;
            rows.table[subset.index() * rows.letters + letter] = target;
        }
        Ok(())
    }
}

/// Sorted lists of states, end to end in one arena.
struct Lists {
    members: Vec<StateId>,
    /// Subset `i` is `members[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    ids: HashTable<(u64, StateId)>,
    /// The targets on each symbol of the subset in hand; empty between calls.
    targets: Vec<Vec<StateId>>,
    seen: Vec<bool>,
}

impl Lists {
    fn new(nfa: &Nfa, rows: &mut Rows, meter: &mut Meter) -> Metered<(Self, StateId)> {
        let mut lists = Self {
            members: Vec::new(),
            bounds: vec![0],
            ids: HashTable::new(),
            targets: vec![Vec::new(); rows.letters],
            seen: vec![false; nfa.len()],
        };
        lists.intern(nfa, &mut Vec::new(), rows, meter)?;
        let start = lists.intern(nfa, &mut nfa.starts.clone(), rows, meter)?;
        Ok((lists, start))
    }

    fn range(&self, subset: StateId) -> std::ops::Range<usize> {
        self.bounds[subset]..self.bounds[subset.index() + 1]
    }

    fn intern(
        &mut self,
        nfa: &Nfa,
        states: &mut Vec<StateId>,
        rows: &mut Rows,
        meter: &mut Meter,
    ) -> Metered<StateId> {
        meter.spend(cost::SUBSET_LIST.of(nfa.close(states, &mut self.seen)))?;
        states.retain(|&state| nfa.matters(state));
        states.sort_unstable();
        let hash = FxBuildHasher.hash_one(&states);
        let same =
            |&(h, id): &(u64, StateId)| h == hash && self.members[self.range(id)] == **states;
        if let Some(&(_, known)) = self.ids.find(hash, same) {
            return Ok(known);
        }
        let accepting = states.iter().any(|&state| nfa.accepting[state]);
        let id = rows.add(accepting, size_of_val(states.as_slice()) + size_of::<usize>(), meter)?;
        self.members.extend_from_slice(states);
        self.bounds.push(self.members.len());
        self.ids.insert_unique(hash, (hash, id), |entry| entry.0);
        Ok(id)
    }

    fn expand(
        &mut self,
        nfa: &Nfa,
        subset: StateId,
        rows: &mut Rows,
        meter: &mut Meter,
    ) -> Metered<()> {
        let mut targets = std::mem::take(&mut self.targets);
        for &state in &self.members[self.range(subset)] {
            nfa.moves(state).iter().for_each(|&(symbol, target)| targets[symbol].push(target));
        }
        for (letter, states) in targets.iter_mut().enumerate().filter(|(_, s)| !s.is_empty()) {
            let target = self.intern(nfa, states, rows, meter)?;
            rows.table[subset.index() * rows.letters + letter] = target;
            states.clear();
        }
        self.targets = targets;
        Ok(())
    }
}
