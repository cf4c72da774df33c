//! The product construction, breadth first over the union of two alphabets. O(k n m).

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::trail::Trail;
use super::{Dfa, StateId};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Counterexample, Side, Symbol};

/// The union of two alphabets, and each of its symbols in the left one and in the right one.
pub(crate) struct JointAlphabet {
    pub alphabet: Alphabet,
    columns: Vec<(Option<Symbol>, Option<Symbol>)>,
}

impl JointAlphabet {
    pub(crate) fn new(left: &Alphabet, right: &Alphabet) -> Self {
        let alphabet = left.union(right);
        let columns = alphabet.names().map(|name| (left.find(name), right.find(name))).collect();
        Self { alphabet, columns }
    }

    pub(crate) fn columns(
        &self,
    ) -> impl Iterator<Item = (Symbol, (Option<Symbol>, Option<Symbol>))> {
        self.alphabet.symbols().zip(self.columns.iter().copied())
    }
}

/// The shortest, first word that exactly one of the two accepts.
pub(crate) fn first_difference(
    reference: &Dfa,
    answer: &Dfa,
    meter: &mut Meter,
) -> Metered<Option<Counterexample>> {
    let joint = JointAlphabet::new(reference.alphabet(), answer.alphabet());
    let root = (reference.start(), answer.start());
    let mut trail = Trail::new(root);
    // Room for two small automata, which is what a class hands in.
    let mut seen = FxHashSet::with_capacity_and_hasher(28, FxBuildHasher);
    seen.insert(root);
    let mut next = 0;
    while let Some((p, q)) = trail.get(next) {
        if reference.is_accepting(p) != answer.is_accepting(q) {
            let word = joint.alphabet.spell(&trail.word(next));
            return Ok(Some(Counterexample::new(word, Side::accepting(reference.is_accepting(p)))));
        }
        meter.spend(cost::LOOKUP * joint.alphabet.len())?;
        for (symbol, (left, right)) in joint.columns() {
            let pair = (reference.next(p, left), answer.next(q, right));
            if seen.insert(pair) {
                meter.hold(cost::PRODUCT_PAIR)?;
                trail.push(next, symbol, pair);
            }
        }
        next += 1;
    }
    Ok(None)
}

/// The DFA that accepts a word when `accepts(in left, in right)`. That must be false for a word
/// in neither, so that the pair of dead states is dead.
pub(crate) fn combine(
    left: &Dfa,
    right: &Dfa,
    accepts: fn(bool, bool) -> bool,
    meter: &mut Meter,
) -> Metered<Dfa> {
    let joint = JointAlphabet::new(left.alphabet(), right.alphabet());
    let (mut pairs, mut ids) = (Vec::new(), FxHashMap::default());
    let mut intern = |pair: (StateId, StateId), pairs: &mut Vec<_>| {
        *ids.entry(pair).or_insert_with(|| {
            pairs.push(pair);
            StateId::new(pairs.len() - 1)
        })
    };
    intern((Dfa::DEAD, Dfa::DEAD), &mut pairs);
    let start = intern((left.start(), right.start()), &mut pairs);
    let (mut accepting, mut table) = (Vec::new(), Vec::new());
    while let Some(&(p, q)) = pairs.get(accepting.len()) {
        let known = pairs.len();
        accepting.push(accepts(left.is_accepting(p), right.is_accepting(q)));
        for (_, (a, b)) in joint.columns() {
            table.push(intern((left.next(p, a), right.next(q, b)), &mut pairs));
        }
        meter.spend(cost::LOOKUP * joint.alphabet.len())?;
        meter.hold(
            size_of::<StateId>() * joint.alphabet.len()
                + (pairs.len() - known) * cost::PRODUCT_PAIR,
        )?;
    }
    Ok(Dfa::new(joint.alphabet, start, accepting, table))
}

/// The words of `left` that are not in `right`.
pub(crate) fn difference(left: &Dfa, right: &Dfa, meter: &mut Meter) -> Metered<Dfa> {
    combine(left, right, |left, right| left && !right, meter)
}

pub(crate) fn intersection(left: &Dfa, right: &Dfa, meter: &mut Meter) -> Metered<Dfa> {
    combine(left, right, |left, right| left && right, meter)
}

/// The words over `alphabet` that `dfa` rejects.
pub(crate) fn complement(dfa: &Dfa, alphabet: &Alphabet, meter: &mut Meter) -> Metered<Dfa> {
    difference(&Dfa::universal(alphabet.clone()), dfa, meter)
}
