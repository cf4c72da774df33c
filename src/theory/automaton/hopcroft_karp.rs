//! Hopcroft and Karp's equivalence test (1971): the product search, with union-find in place of a
//! set of pairs. O(k (n + m) α(n + m)), and subsets are made only when the search reaches them.
//!
//! Run breadth first, it gives the shortest, first counterexample. A pair reached by `w` is skipped
//! when a chain of earlier pairs links its states; if `z` told those states apart it would tell
//! apart some earlier pair, reached by a word `u` before `w`, and `uz` comes before `wz`.

use super::product::JointAlphabet;
use super::trail::Trail;
use super::{Dfa, StateId, Subsets};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Counterexample, Side, Symbol};

/// So many successors are looked up before any is used.
const BATCH: usize = 64;

/// A DFA whose rows may be made on demand.
pub(crate) trait Deterministic {
    fn alphabet(&self) -> &Alphabet;
    fn start(&self) -> StateId;
    /// The number of states known so far.
    fn known(&self) -> usize;
    fn is_accepting(&self, state: StateId) -> bool;
    /// Makes `next` valid for `state`.
    fn expand(&mut self, state: StateId, meter: &mut Meter) -> Metered<()>;
    fn next(&self, state: StateId, symbol: Option<Symbol>) -> StateId;
}

impl Deterministic for &Dfa {
    fn alphabet(&self) -> &Alphabet {
        Dfa::alphabet(self)
    }
    fn start(&self) -> StateId {
        Dfa::start(self)
    }
    #[inline]
    fn known(&self) -> usize {
        self.len()
    }
    #[inline]
    fn is_accepting(&self, state: StateId) -> bool {
        Dfa::is_accepting(self, state)
    }
    #[inline]
    fn expand(&mut self, _: StateId, _: &mut Meter) -> Metered<()> {
        Ok(())
    }
    #[inline]
    fn next(&self, state: StateId, symbol: Option<Symbol>) -> StateId {
        Dfa::next(self, state, symbol)
    }
}

impl Deterministic for Subsets<'_> {
    fn alphabet(&self) -> &Alphabet {
        &self.nfa().alphabet
    }
    fn start(&self) -> StateId {
        Subsets::start(self)
    }
    #[inline]
    fn known(&self) -> usize {
        self.len()
    }
    #[inline]
    fn is_accepting(&self, state: StateId) -> bool {
        Subsets::is_accepting(self, state)
    }
    #[inline]
    fn expand(&mut self, state: StateId, meter: &mut Meter) -> Metered<()> {
        Subsets::expand(self, state, meter)
    }
    #[inline]
    fn next(&self, state: StateId, symbol: Option<Symbol>) -> StateId {
        symbol.map_or(Dfa::DEAD, |symbol| Subsets::next(self, state, symbol))
    }
}

/// The shortest, first word that exactly one of the two accepts.
pub(crate) fn first_difference(
    mut reference: impl Deterministic,
    mut answer: impl Deterministic,
    meter: &mut Meter,
) -> Metered<Option<Counterexample>> {
    let joint = JointAlphabet::new(reference.alphabet(), answer.alphabet());
    // The two sides are interleaved, since either may grow.
    let nodes = |(p, q): (StateId, StateId)| (2 * p.index(), 2 * q.index() + 1);
    let mut classes = UnionFind::default();
    classes.grow(2 * reference.known().max(answer.known()), meter)?;
    let root = (reference.start(), answer.start());
    classes.unite(nodes((Dfa::DEAD, Dfa::DEAD)));
    classes.unite(nodes(root));
    let mut trail = Trail::new(root);
    let (mut next, mut batch) = (0, Vec::new());
    while trail.get(next).is_some() {
        // On a large automaton each look-up is a cache miss. Made for several pairs in a row, with
        // no branch on their results, the misses overlap.
        while batch.len() < BATCH
            && let Some((p, q)) = trail.get(next)
        {
            if reference.is_accepting(p) != answer.is_accepting(q) {
                let word = joint.alphabet.spell(&trail.word(next));
                return Ok(Some(Counterexample::new(
                    word,
                    Side::accepting(reference.is_accepting(p)),
                )));
            }
            meter.spend(cost::UNITED_PAIR.of(joint.alphabet.len()))?;
            reference.expand(p, meter)?;
            answer.expand(q, meter)?;
            let successors = joint
                .columns()
                .map(|(symbol, (a, b))| (next, symbol, (reference.next(p, a), answer.next(q, b))));
            batch.extend(successors);
            next += 1;
        }

        classes.grow(2 * reference.known().max(answer.known()), meter)?;
        classes.fetch(batch.iter().map(|&(_, _, pair)| nodes(pair)));
        for (parent, symbol, pair) in batch.drain(..) {
            if classes.unite(nodes(pair)) {
                meter.hold(cost::TRAIL_PAIR)?;
                trail.push(parent, symbol, pair);
            }
        }
    }
    Ok(None)
}

/// Union by size with path halving. An entry is a parent, or for a root minus its size.
#[derive(Default)]
struct UnionFind(Vec<i32>);

impl UnionFind {
    #[inline]
    fn grow(&mut self, nodes: usize, meter: &mut Meter) -> Metered<()> {
        if nodes > self.0.len() {
            meter.hold((nodes - self.0.len()) * size_of::<i32>())?;
            self.0.resize(nodes, -1);
        }
        Ok(())
    }

    #[inline]
    fn find(&mut self, mut node: usize) -> usize {
        while let Ok(parent) = usize::try_from(self.0[node]) {
            let Ok(grandparent) = usize::try_from(self.0[parent]) else { return parent };
            self.0[node] = grandparent as i32;
            node = grandparent;
        }
        node
    }

    /// Brings the entries of these nodes into the cache.
    #[inline]
    fn fetch(&self, pairs: impl Iterator<Item = (usize, usize)>) {
        std::hint::black_box(pairs.fold(0, |any, (a, b)| any ^ self.0[a] ^ self.0[b]));
    }

    /// Whether the two were apart.
    #[inline(always)]
    fn unite(&mut self, (a, b): (usize, usize)) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        if a != b {
            let (larger, smaller) = if self.0[a] <= self.0[b] { (a, b) } else { (b, a) };
            self.0[larger] += self.0[smaller];
            self.0[smaller] = larger as i32;
        }
        a != b
    }
}
