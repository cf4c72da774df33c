//! Sets of words of one length, as hash-consed acyclic DFAs. Equal sets have equal ids, and the
//! bracket words of length n take O(n²) nodes. Union and concatenation are memoised, and cost at
//! most the product and the sum of their operands' sizes.
//!
//! An operation recurses once a symbol, so never deeper than [`MAX_CHECK_LENGTH`].

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::base::budget::{Meter, Metered, cost};
use crate::base::id::id;
use crate::base::symbol::{Alphabet, Symbol};
use crate::theory::automaton::{Dfa, StateId};

/// The greatest length of a word in a set.
pub(crate) const MAX_CHECK_LENGTH: usize = 200;

id! {
    /// A set in some [`WordSets`].
    WordSet
}

impl WordSet {
    pub const NOTHING: Self = Self::new(0);
    /// Just the empty word.
    pub const EMPTY_WORD: Self = Self::new(1);
    /// The empty word more than once, where repeats are counted.
    const EMPTY_WORD_REPEATED: Self = Self::new(2);

    fn is_leaf(self) -> bool {
        self <= Self::EMPTY_WORD_REPEATED
    }
}

type Branches = SmallVec<[(Symbol, WordSet); 8]>;

pub(crate) struct WordSets {
    /// Whether a word that is added twice is remembered as repeated.
    counts_repeats: bool,
    /// Set `i` has `branches[bounds[i]..bounds[i + 1]]`, sorted, and none leads to nothing.
    branches: Vec<(Symbol, WordSet)>,
    bounds: Vec<u32>,
    ids: HashTable<WordSet>,
    unions: FxHashMap<(WordSet, WordSet), WordSet>,
    concatenations: FxHashMap<(WordSet, WordSet), WordSet>,
    pub meter: Meter,
}

impl WordSets {
    pub(crate) fn new(meter: Meter) -> Self {
        Self {
            counts_repeats: false,
            branches: Vec::new(),
            bounds: vec![0; 4],
            ids: HashTable::new(),
            unions: FxHashMap::default(),
            concatenations: FxHashMap::default(),
            meter,
        }
    }

    pub(crate) fn counting_repeats(meter: Meter) -> Self {
        Self { counts_repeats: true, ..Self::new(meter) }
    }

    fn branches(&self, set: WordSet) -> &[(Symbol, WordSet)] {
        &self.branches[self.bounds[set] as usize..self.bounds[set.index() + 1] as usize]
    }

    fn intern(&mut self, branches: &[(Symbol, WordSet)]) -> Metered<WordSet> {
        self.meter.spend(cost::WORD_SET_STEP + branches.len())?;
        self.meter.hold(cost::WORD_SET_MEMO)?;
        let hash = FxBuildHasher.hash_one(branches);
        if let Some(&known) = self.ids.find(hash, |&set| self.branches(set) == branches) {
            return Ok(known);
        }
        self.meter.hold(cost::WORD_SET + size_of_val(branches))?;
        let set = WordSet::new(self.bounds.len() - 1);
        self.branches.extend_from_slice(branches);
        self.bounds.push(self.branches.len() as u32);
        let mut ids = std::mem::take(&mut self.ids);
        ids.insert_unique(hash, set, |&set| FxBuildHasher.hash_one(self.branches(set)));
        self.ids = ids;
        Ok(set)
    }

    pub(crate) fn symbol(&mut self, symbol: Symbol) -> Metered<WordSet> {
        self.intern(&[(symbol, WordSet::EMPTY_WORD)])
    }

    /// The two sets must have words of the same length.
    pub(crate) fn union(&mut self, a: WordSet, b: WordSet) -> Metered<WordSet> {
        let (a, b) = (a.min(b), a.max(b));
        if a == WordSet::NOTHING || (a == b && !self.counts_repeats) {
            return Ok(b);
        } else if b.is_leaf() {
            return Ok(WordSet::EMPTY_WORD_REPEATED);
        } else if let Some(&known) = self.unions.get(&(a, b)) {
            return Ok(known);
        }
        let mut merged = Branches::new();
        for (symbol, left, right) in self.side_by_side(a, b) {
            merged.push((symbol, self.union(left, right)?));
        }
        let set = self.intern(&merged)?;
        self.unions.insert((a, b), set);
        Ok(set)
    }

    pub(crate) fn concat(&mut self, a: WordSet, b: WordSet) -> Metered<WordSet> {
        if a == WordSet::NOTHING || b == WordSet::NOTHING {
            return Ok(WordSet::NOTHING);
        } else if a == WordSet::EMPTY_WORD {
            return Ok(b);
        } else if a == WordSet::EMPTY_WORD_REPEATED {
            return self.union(b, b);
        } else if let Some(&known) = self.concatenations.get(&(a, b)) {
            return Ok(known);
        }
        let mut branches = Branches::from_slice(self.branches(a));
        for (_, rest) in &mut branches {
            *rest = self.concat(*rest, b)?;
        }
        let set = self.intern(&branches)?;
        self.concatenations.insert((a, b), set);
        Ok(set)
    }

    /// Each symbol that begins a word of either set, with what follows it in each.
    fn side_by_side(&self, a: WordSet, b: WordSet) -> SmallVec<[(Symbol, WordSet, WordSet); 8]> {
        let (mut left, mut right) = (self.branches(a), self.branches(b));
        let mut rows = SmallVec::new();
        while let Some(symbol) = left.first().into_iter().chain(right.first()).map(|b| b.0).min() {
            let take = |side: &mut &[(Symbol, WordSet)]| match side.split_first() {
                Some((&(first, rest), others)) if first == symbol => {
                    *side = others;
                    rest
                }
                _ => WordSet::NOTHING,
            };
            rows.push((symbol, take(&mut left), take(&mut right)));
        }
        rows
    }

    /// The first word in just one of the two, and whether that one is `a`.
    pub(crate) fn first_difference(
        &self,
        mut a: WordSet,
        mut b: WordSet,
    ) -> Option<(Vec<Symbol>, bool)> {
        let mut word = Vec::new();
        while !(a.is_leaf() && b.is_leaf()) {
            let (symbol, left, right) = self.side_by_side(a, b).into_iter().find(|r| r.1 != r.2)?;
            word.push(symbol);
            (a, b) = (left, right);
        }
        (a != b).then_some((word, a != WordSet::NOTHING))
    }

    /// The first word of `set` that was added more than once.
    pub(crate) fn first_repeated(&self, mut set: WordSet) -> Option<Vec<Symbol>> {
        // A set is made after its parts, so one pass in order of ids finds those with a repeat.
        let mut has_repeat = vec![false, false, true];
        for index in has_repeat.len()..=set.index() {
            let branches = self.branches(WordSet::new(index));
            has_repeat.push(branches.iter().any(|&(_, rest)| has_repeat[rest]));
        }
        let mut word = Vec::new();
        while set != WordSet::EMPTY_WORD_REPEATED {
            let &(symbol, rest) = self.branches(set).iter().find(|branch| has_repeat[branch.1])?;
            word.push(symbol);
            set = rest;
        }
        Some(word)
    }

    /// A DFA for all the words of `sets`, which may differ in length.
    pub(crate) fn to_dfa(
        &self,
        sets: &[WordSet],
        alphabet: &Alphabet,
        meter: &mut Meter,
    ) -> Metered<Dfa> {
        let root: Vec<WordSet> = sets.iter().copied().filter(|&s| s != WordSet::NOTHING).collect();
        let mut states = vec![Vec::new(), root];
        let mut ids = FxHashMap::from_iter([(Vec::new(), Dfa::DEAD)]);
        let (mut accepting, mut table) = (Vec::new(), Vec::new());
        while let Some(members) = states.get(accepting.len()) {
            meter.build(
                alphabet.len() * size_of::<StateId>() + cost::WORD_SET_STATE.of(members.len()),
            )?;
            accepting.push(members.iter().any(|set| set.is_leaf()));
            let mut targets = vec![Vec::new(); alphabet.len()];
            for &(symbol, rest) in members.iter().flat_map(|&set| self.branches(set)) {
                targets[symbol].push(rest);
            }
            for target in targets {
                meter.spend(cost::WORD_SET_STEP + target.len())?;
                table.push(*ids.entry(target).or_insert_with_key(|target| {
                    states.push(target.clone());
                    StateId::new(states.len() - 1)
                }));
            }
        }
        Ok(Dfa::new(alphabet.clone(), StateId::new(1), accepting, table))
    }
}
