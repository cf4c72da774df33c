//! The words of a grammar, one length at a time, as shared [`WordSets`]. Length n takes O(n)
//! concatenations a rule. Nothing is pruned, so each slice is exact.

use super::binary::{Binary, Ways};
use super::word_set::{MAX_CHECK_LENGTH, WordSet, WordSets};
use super::{Grammar, Nonterminal};
use crate::base::budget::{Budget, Exhausted, Metered};
use crate::base::symbol::{Counterexample, Side};
use crate::theory::automaton::Dfa;

/// Every nonterminal's words of each length reached so far.
pub(crate) struct Slices {
    binary: Binary,
    /// Indexed by length, then by nonterminal.
    lengths: Vec<Vec<WordSet>>,
}

impl Slices {
    pub(crate) fn new(grammar: &Grammar, sets: &mut WordSets) -> Metered<Self> {
        Ok(Self { binary: Binary::new(grammar, &mut sets.meter)?, lengths: Vec::new() })
    }

    /// The grammar's words of the next length, beginning with 0.
    pub(crate) fn advance(&mut self, sets: &mut WordSets) -> Metered<WordSet> {
        if self.lengths.len() > MAX_CHECK_LENGTH {
            return Err(Exhausted::Size);
        }
        let Binary { start, empty, units, order, .. } = &self.binary;
        sets.meter.build(self.binary.len() * size_of::<WordSet>())?;
        let mut slice = vec![WordSet::NOTHING; self.binary.len()];
        if self.lengths.is_empty() {
            for (set, &ways) in slice.iter_mut().zip(empty) {
                *set = repeated(WordSet::EMPTY_WORD, ways, sets)?;
            }
        } else {
            // The members of a cycle of unit rules derive the same words, in endless ways.
            for (group, &cyclic) in order.cyclic.iter().enumerate() {
                let mut words = WordSet::NOTHING;
                for &member in order.members.of(group) {
                    let own = self.without_units(Nonterminal::new(member), sets)?;
                    words = sets.union(words, own)?;
                    for &(target, ways) in units.of(member) {
                        let more = repeated(slice[target], ways, sets)?;
                        words = sets.union(words, more)?;
                    }
                }
                let words = repeated(words, if cyclic { Ways::Many } else { Ways::One }, sets)?;
                order.members.of(group).iter().for_each(|&member| slice[member] = words);
            }
        }
        let words = slice[*start];
        self.lengths.push(slice);
        Ok(words)
    }

    /// The words of the next length that come from a terminal or from two shorter words.
    fn without_units(&self, nonterminal: Nonterminal, sets: &mut WordSets) -> Metered<WordSet> {
        let length = self.lengths.len();
        let mut words = WordSet::NOTHING;
        if length == 1 {
            for &symbol in self.binary.terminals.of(nonterminal.index()) {
                let word = sets.symbol(symbol)?;
                words = sets.union(words, word)?;
            }
        }
        for &(first, second) in self.binary.pairs.of(nonterminal.index()) {
            sets.meter.spend(length)?;
            for cut in 1..length {
                let joined =
                    sets.concat(self.lengths[cut][first], self.lengths[length - cut][second])?;
                words = sets.union(words, joined)?;
            }
        }
        Ok(words)
    }
}

fn repeated(words: WordSet, ways: Ways, sets: &mut WordSets) -> Metered<WordSet> {
    match ways {
        Ways::None => Ok(WordSet::NOTHING),
        Ways::One => Ok(words),
        Ways::Many => sets.union(words, words),
    }
}

/// How a search by length ended.
pub(crate) enum Search {
    /// The shortest, first difference.
    Differs(Counterexample),
    Agrees {
        /// All words of this length or less were compared; `None` if not even ε was.
        length: Option<usize>,
        /// Whether any of those words is in the languages. If none is, agreement means little.
        saw_words: bool,
        /// The limit that ended the search early, if one did.
        spent: Option<Exhausted>,
    },
}

/// Compares two grammars on all words up to `longest`, or as far as the budget goes.
pub(crate) fn search(
    reference: &Grammar,
    answer: &Grammar,
    longest: usize,
    budget: Budget,
) -> Search {
    let alphabet = reference.alphabet.union(&answer.alphabet);
    let sets = &mut WordSets::new(budget.meter());
    let (mut length, mut saw_words) = (None, false);
    let mut run = || {
        let mut ours = Slices::new(&reference.clone().over(&alphabet), sets)?;
        let mut theirs = Slices::new(&answer.clone().over(&alphabet), sets)?;
        for next in 0..=longest {
            let (a, b) = (ours.advance(sets)?, theirs.advance(sets)?);
            if let Some((word, in_reference)) = sets.first_difference(a, b) {
                return Ok(Some(Counterexample::new(
                    alphabet.spell(&word),
                    Side::accepting(in_reference),
                )));
            }
            length = Some(next);
            saw_words |= a != WordSet::NOTHING;
        }
        Metered::Ok(None)
    };
    match run() {
        Ok(Some(counterexample)) => Search::Differs(counterexample),
        outcome => Search::Agrees { length, saw_words, spent: outcome.err() },
    }
}

/// A DFA for the grammar's words of length `longest` or less.
pub(crate) fn up_to(grammar: &Grammar, longest: usize, budget: Budget) -> Metered<Dfa> {
    let sets = &mut WordSets::new(budget.meter());
    let mut slices = Slices::new(grammar, sets)?;
    let lengths = (0..=longest).map(|_| slices.advance(sets)).collect::<Metered<Vec<_>>>()?;
    sets.to_dfa(&lengths, &grammar.alphabet, &mut budget.meter())
}
