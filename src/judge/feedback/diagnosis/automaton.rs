//! Finds where a finite automaton first loses track of a counterexample (after Rivest and
//! Schapire, 1993). O(|w|) questions to the reference, and a bounded search for access words.
//!
//! At each prefix, the first word that leads to the same states is put in its place. The automaton
//! cannot notice that; if the reference does, the two words must not share those states.

use rustc_hash::FxHashSet;

use super::{Diagnosis, Kind, split};
use crate::base::symbol::{Symbol, Word};
use crate::judge::feedback::Target;
use crate::judge::feedback::sketch::{Sketch, States, members};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, StateId, Trail};

/// The search for other words to the same states stops after so many.
const MOST_VISITS: usize = 500;
/// The places of a longer counterexample that are not tried.
const MOST_PREFIXES: usize = 200;

struct Case<'a> {
    target: &'a Target<'a>,
    automaton: &'a Automaton,
    sketch: Sketch,
    word: &'a Word,
    is_missing: bool,
}

/// `None` if the automaton is too large for bit masks.
pub(super) fn diagnose(
    target: &Target<'_>,
    automaton: &Automaton,
    word: &Word,
    is_missing: bool,
) -> Option<(Diagnosis, Text)> {
    let case = Case { target, automaton, sketch: Sketch::new(automaton)?, word, is_missing };
    let mut run: Vec<States> = case.sketch.run(&automaton.alphabet.known_prefix(word)).collect();
    run.resize(word.len() + 1, 0);
    let (live, visits) = (case.sketch.live(), case.visits());
    let words_to = |states: States| {
        let found = visits.reached.iter().enumerate().filter(move |(_, to)| **to == states);
        found.map(|(index, _)| automaton.alphabet.spell(&visits.trail.word(index)))
    };
    for (read, &states) in run.iter().enumerate() {
        if states & live == 0 {
            return Some(case.no_way_on(&run, read));
        } else if read < MOST_PREFIXES
            && let Some(found) =
                words_to(states).next().and_then(|first| case.same_state(states, read, first))
        {
            return Some(found);
        }
    }
    // To switch the acceptance helps only if no other word needs it as it is.
    let last = *run.last()?;
    let shared = words_to(last).find_map(|other| case.same_state(last, word.len(), other));
    Some(shared.unwrap_or_else(|| case.acceptance(last)))
}

/// Words in order of length, with the states that each leads to.
struct Visits {
    trail: Trail<Option<StateId>>,
    reached: Vec<States>,
}

impl Case<'_> {
    /// A word for each set of states; with a regular reference, one for each of its classes too.
    fn visits(&self) -> Visits {
        let minimal = self.target.minimal();
        let alphabet = &self.automaton.alphabet;
        let columns: Vec<Option<Symbol>> =
            minimal.map_or_else(Vec::new, |dfa| alphabet.map_to(dfa.alphabet()));
        let first = (self.sketch.start(), minimal.map(|dfa| dfa.start()));
        let (mut trail, mut reached) = (Trail::new(first.1), vec![first.0]);
        let mut seen = FxHashSet::from_iter([first]);
        for index in 0..MOST_VISITS {
            let Some(class) = trail.get(index) else { break };
            for symbol in alphabet.symbols() {
                let states = self.sketch.after(reached[index], symbol);
                let class = minimal.zip(class).map(|(dfa, class)| dfa.next(class, columns[symbol]));
                if states != 0 && seen.insert((states, class)) {
                    trail.push(index, symbol, class);
                    reached.push(states);
                }
            }
        }
        Visits { trail, reached }
    }

    /// The states inside a label of several symbols have no name.
    fn names(&self, states: States) -> Vec<String> {
        let drawn = members(states).filter(|state| state.index() < self.automaton.states.len());
        drawn.map(|state| self.automaton.states.name(state).into_owned()).collect()
    }

    fn same_state(&self, states: States, read: usize, other: Word) -> Option<(Diagnosis, Text)> {
        let (prefix, suffix) = split(self.word, read);
        let other_whole: Word = other.symbols().iter().chain(suffix.symbols()).collect();
        if other == prefix || self.target.has(&other_whole)? == self.is_missing {
            return None;
        }
        let names = self.names(states);
        if names.len() < states.count_ones() as usize {
            return None;
        }
        let mut words = vec![other, prefix];
        words.sort_unstable();
        let confusion = catalogue::cannot_tell_apart(&words[0], &words[1], Text::list(&names));
        let told = match (self.is_missing, suffix.len()) {
            (true, 0) => catalogue::so_rejects_both(confusion, self.word, other_whole),
            (false, 0) => catalogue::so_accepts_both(confusion, other_whole, self.word),
            (true, _) => {
                catalogue::so_rejects_both_after(confusion, &suffix, self.word, other_whole)
            }
            (false, _) => {
                catalogue::so_accepts_both_after(confusion, &suffix, other_whole, self.word)
            }
        };
        Some((Diagnosis { states: names, ..Diagnosis::new(Kind::SameState, words, suffix) }, told))
    }

    fn no_way_on(&self, run: &[States], read: usize) -> (Diagnosis, Text) {
        let (prefix, suffix) = split(self.word, read);
        let here = self.names(run[read]);
        let before = read.checked_sub(1).map(|last| (self.names(run[last]), last));
        let (states, why) = match before {
            _ if !here.is_empty() => {
                let why = catalogue::is_trapped(&prefix, Text::list(&here));
                (here, why)
            }
            Some((names, last)) if !names.is_empty() => {
                let (symbol, states) = (&self.word.symbols()[last], Text::list(&names));
                match last {
                    0 => (names, catalogue::cannot_begin(states, symbol)),
                    _ => (names, catalogue::lacks_a_move(split(self.word, last).0, states, symbol)),
                }
            }
            _ => (Vec::new(), catalogue::cannot_go_on(&prefix)),
        };
        let told = catalogue::so_rejects(why, self.word);
        (Diagnosis { states, ..Diagnosis::new(Kind::NoWayOn, vec![prefix], suffix) }, told)
    }

    fn acceptance(&self, last: States) -> (Diagnosis, Text) {
        let states = self.names(if self.is_missing { last } else { last & self.sketch.accepting });
        let told = match (self.is_missing, &states[..]) {
            (true, []) => catalogue::ends_inside_a_label(self.word),
            (true, [only]) => catalogue::rejects_in(self.word, only),
            (true, several) => catalogue::rejects_in_all(self.word, Text::list(several)),
            (false, _) => catalogue::accepts_in(self.word, Text::list(&states)),
        };
        let diagnosis = Diagnosis::new(Kind::Acceptance, vec![self.word.clone()], Word::default());
        (Diagnosis { states, ..diagnosis }, told)
    }
}
