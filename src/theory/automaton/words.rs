//! Counting and listing the words of an automaton, by dynamic programming over lengths.
//! O(k n) for each length.

use rustc_hash::FxHashMap;

use super::hopcroft_karp::Deterministic;
use super::trail::Trail;
use super::{Dfa, Nfa, StateId};
use crate::base::budget::{Exhausted, Meter, Metered, cost};
use crate::base::graph::Groups;
use crate::base::symbol::{Symbol, Word};

/// How many words there are of each length up to `longest`.
pub(crate) fn count(
    mut dfa: impl Deterministic,
    longest: usize,
    meter: &mut Meter,
) -> Metered<Vec<u128>> {
    let mut paths = FxHashMap::from_iter([(dfa.start(), 1u128)]);
    let add = |sum: u128, more: u128| sum.checked_add(more).ok_or(Exhausted::Size);
    let mut counts = Vec::new();
    loop {
        let accepted = paths.iter().filter(|(state, _)| dfa.is_accepting(**state));
        counts.push(accepted.map(|(_, &words)| words).try_fold(0, add)?);
        if counts.len() > longest {
            return Ok(counts);
        }
        let mut longer = FxHashMap::default();
        for (&state, &words) in &paths {
            meter.spend(cost::LIGHT_STEP * dfa.alphabet().len())?;
            dfa.expand(state, meter)?;
            let targets = dfa.alphabet().symbols().map(|symbol| dfa.next(state, Some(symbol)));
            for target in targets.filter(|&target| target != Dfa::DEAD) {
                let sum = longer.entry(target).or_default();
                *sum = add(*sum, words)?;
            }
        }
        paths = longer;
    }
}

/// The first `most` words, in order. Each state is entered at most `most` times: a later word
/// through it would have that many accepted words before it.
pub(crate) fn first(dfa: &Dfa, most: usize, meter: &mut Meter) -> Metered<Vec<Word>> {
    let mut visits = vec![0; dfa.len()];
    let mut trail = Trail::new(dfa.start());
    let (mut words, mut next) = (Vec::new(), 0);
    while words.len() < most
        && let Some(state) = trail.get(next)
    {
        if dfa.is_accepting(state) {
            let word = trail.word(next);
            meter.build(word.len() * cost::SPELT_SYMBOL)?;
            words.push(dfa.alphabet().spell(&word));
        }
        meter.spend(dfa.alphabet().len())?;
        for (symbol, &target) in dfa.alphabet().symbols().zip(dfa.row(state)) {
            if target != Dfa::DEAD && visits[target] < most {
                meter.hold(cost::TRAIL_STATE)?;
                visits[target] += 1;
                trail.push(next, symbol, target);
            }
        }
        next += 1;
    }
    Ok(words)
}

/// For each state, the shortest, first word that leads to it.
pub(crate) fn access_words(dfa: &Dfa, meter: &mut Meter) -> Metered<Vec<Vec<Symbol>>> {
    let mut seen = vec![false; dfa.len()];
    seen[dfa.start()] = true;
    let (mut trail, mut words) = (Trail::new(dfa.start()), Vec::new());
    while let Some(state) = trail.get(words.len()) {
        for (symbol, &target) in dfa.alphabet().symbols().zip(dfa.row(state)) {
            if !std::mem::replace(&mut seen[target], true) {
                trail.push(words.len(), symbol, target);
            }
        }
        let word = trail.word(words.len());
        meter.build(size_of::<Vec<Symbol>>() + size_of_val(word.as_slice()))?;
        words.push(word);
    }
    Ok(words)
}

/// The shortest, first word of an NFA, with no subset construction. O(n + m).
pub(crate) fn first_of_nfa(nfa: &Nfa) -> Option<Word> {
    let distance = distances_to_acceptance(nfa);
    let mut left = nfa.starts.iter().filter_map(|&start| distance[start]).min()?;
    let (mut states, mut seen) = (nfa.starts.clone(), vec![false; nfa.len()]);
    let mut word = Vec::new();
    while left > 0 {
        // A state lies on a shortest path at one distance only, so it is in hand once.
        let mut current = Vec::new();
        while let Some(state) = states.pop() {
            if distance[state] == Some(left) && !std::mem::replace(&mut seen[state], true) {
                current.push(state);
                states.extend_from_slice(nfa.empty_moves(state));
            }
        }
        left -= 1;
        let moves = current.iter().flat_map(|&state| nfa.moves(state));
        let nearer = moves.filter(|&&(_, target)| distance[target] == Some(left));
        let symbol = nearer.clone().map(|&(symbol, _)| symbol).min()?;
        states.extend(nearer.filter(|step| step.0 == symbol).map(|step| step.1));
        word.push(symbol);
    }
    Some(nfa.alphabet.spell(&word))
}

/// For each state, the length of the shortest word that it accepts.
pub(crate) fn distances_to_acceptance(nfa: &Nfa) -> Vec<Option<u32>> {
    let incoming = nfa.edges().map(|(from, on, to)| (to.index(), (from, on.is_some())));
    let incoming = Groups::<(StateId, bool)>::new(nfa.len(), incoming);
    let mut distance = vec![None; nfa.len()];
    let mut layer: Vec<StateId> = nfa.states().filter(|&state| nfa.accepting[state]).collect();
    let (mut further, mut length) = (Vec::new(), 0);
    while !layer.is_empty() {
        while let Some(state) = layer.pop() {
            if distance[state].is_none() {
                distance[state] = Some(length);
                for &(source, reads) in incoming.of(state.index()) {
                    if reads { further.push(source) } else { layer.push(source) }
                }
            }
        }
        std::mem::swap(&mut layer, &mut further);
        length += 1;
    }
    distance
}
