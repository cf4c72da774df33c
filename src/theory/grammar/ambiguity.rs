//! Finds a shortest word with two parse trees.
//!
//! For a grammar that is linear on one side the answer is exact: a breadth-first search for two
//! different paths with one word in its automaton, O(m²). One that is LR(1), or
//! whose mirror is, has no such word. For any other the question is undecidable,
//! and words are searched by length, with their trees counted up to two.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::binary::Ways;
use super::slices::Slices;
use super::word_set::{WordSet, WordSets};
use super::{Grammar, linear, lr};
use crate::base::budget::{Budget, Meter, Metered, cost, share};
use crate::base::symbol::{Symbol, Word};
use crate::theory::automaton::{Nfa, StateId, Trail};

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Ambiguity {
    /// This word has two trees.
    Found(Word),
    /// Proved: no word has.
    None,
    /// No word of this length or less has.
    NoneUpTo(usize),
}

pub(crate) fn find(grammar: &Grammar, longest: usize, budget: Budget) -> Metered<Ambiguity> {
    let grammar = grammar.trimmed();
    let found = |word: Vec<Symbol>| Ambiguity::Found(grammar.alphabet.spell(&word));
    if let Some(automaton) = linear::to_automaton(&grammar) {
        let meter = &mut budget.meter();
        return Ok(two_paths(&Nfa::of(&automaton, meter)?, meter)?.map_or(Ambiguity::None, found));
    }
    let is_lr1 = |grammar: &Grammar| {
        lr::is_lr1(grammar, &mut budget.at_most(share::QUICK_SEARCH).meter()) == Ok(true)
    };
    if is_lr1(&grammar) || is_lr1(&grammar.reversed()) {
        return Ok(Ambiguity::None);
    }
    let sets = &mut WordSets::counting_repeats(budget.meter());
    let mut slices = Slices::new(&grammar, sets)?;
    let mut longest_word = 0;
    for length in 0..=longest {
        match slices.advance(sets) {
            Ok(WordSet::NOTHING) => {}
            Ok(words) => match sets.first_repeated(words) {
                Some(word) => return Ok(found(word)),
                None => longest_word = length,
            },
            Err(exhausted) => {
                return length.checked_sub(1).map(Ambiguity::NoneUpTo).ok_or(exhausted);
            }
        }
    }
    let is_all = longest_possible(&grammar) == Some(longest_word);
    Ok(if is_all { Ambiguity::None } else { Ambiguity::NoneUpTo(longest) })
}

/// The length of the longest word of a trimmed grammar without recursion.
fn longest_possible(grammar: &Grammar) -> Option<usize> {
    let (order, by_left) = (grammar.dependencies().components(), grammar.by_left());
    let mut longest = vec![0usize; grammar.names.len()];
    for left in order.successors_first() {
        for rule in by_left.of(left).iter().map(|&rule| &grammar.rules[rule]) {
            let lengths = rule.right.iter().map(|i| i.nonterminal().map_or(1, |n| longest[n]));
            longest[left] = longest[left].max(lengths.fold(0, usize::saturating_add));
        }
    }
    (!order.cyclic.contains(&true)).then(|| longest[grammar.start])
}

/// What a state can do after any number of empty moves.
struct Future {
    accepts: Ways,
    moves: Vec<(Symbol, StateId, Ways)>,
}

/// The grammar's automaton has one start state.
fn two_paths(nfa: &Nfa, meter: &mut Meter) -> Metered<Option<Vec<Symbol>>> {
    let Some(&start) = nfa.starts.first() else { return Ok(None) };
    let mut futures = FxHashMap::default();
    // Two states reached by one word, and whether by different paths.
    let mut trail = Trail::new((start, start, false));
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some((p, q, parted)) = trail.get(next) {
        for state in [p, q] {
            if let std::collections::hash_map::Entry::Vacant(slot) = futures.entry(state) {
                slot.insert(future(nfa, state, meter)?);
            }
        }
        let (ours, theirs): (&Future, &Future) = (&futures[&p], &futures[&q]);
        let endings = ours.accepts.times(theirs.accepts);
        if endings == Ways::Many || (parted && endings == Ways::One) {
            return Ok(Some(trail.word(next)));
        }
        meter.spend(cost::LIGHT_STEP + ours.moves.len() * theirs.moves.len())?;
        for (i, &(symbol, r, ways)) in ours.moves.iter().enumerate() {
            for (j, &(_, s, _)) in theirs.moves.iter().enumerate().filter(|(_, m)| m.0 == symbol) {
                let pair = (r.min(s), r.max(s), parted || i != j || ways == Ways::Many);
                if seen.insert(pair) {
                    meter.build(cost::PATH_PAIR)?;
                    trail.push(next, symbol, pair);
                }
            }
        }
        next += 1;
    }
    Ok(None)
}

fn future(nfa: &Nfa, state: StateId, meter: &mut Meter) -> Metered<Future> {
    // Each arrival is one more path, and a state passes on only its first two.
    let mut reached: FxHashMap<StateId, Ways> = FxHashMap::default();
    let mut arrivals = VecDeque::from([state]);
    while let Some(state) = arrivals.pop_front() {
        meter.spend(cost::LOOKUP)?;
        let ways = reached.entry(state).or_default();
        if *ways != Ways::Many {
            *ways = ways.plus(Ways::One);
            arrivals.extend(nfa.empty_moves(state));
        }
    }
    let mut future = Future { accepts: Ways::None, moves: Vec::new() };
    for (&state, &ways) in &reached {
        meter.build(cost::COUNTED_MOVE * nfa.moves(state).len())?;
        future.moves.extend(nfa.moves(state).iter().map(|&(symbol, to)| (symbol, to, ways)));
        if nfa.accepting[state] {
            future.accepts = future.accepts.plus(ways);
        }
    }
    future.moves.sort_unstable();
    Ok(future)
}
