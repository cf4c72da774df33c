//! Compares two models by running every word, in order of length. It proves nothing beyond the
//! length that it reaches.
//!
//! Where a side stops without coming to the end of a word, every longer word with that prefix ends
//! alike, and is not run again. Where both do, all those words are skipped.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::{CheckLengths, Comparison};
use crate::base::budget::{Budget, Exhausted, Meter, Metered, cost, share};
use crate::base::symbol::{Alphabet, Counterexample, Side, Symbol, Word};
use crate::theory::automaton::{Dfa, StateId, hopcroft};
use crate::theory::language::Language;
use crate::theory::transducer::Transducer;
use crate::theory::turing::Outcome;
use crate::theory::turing::simulator::{Ending, Simulator};

/// The lengths up to which a context-free side is tried, until one is within the budget.
const FALLBACK_LENGTHS: [usize; 3] = [20, 14, 10];

/// One side of the comparison.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Language(&'a Language),
    /// All accepted words up to a length, with their outputs.
    Listed(&'a BTreeMap<Word, Word>, usize),
}

/// What is compared, and on which words.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub alphabet: &'a Alphabet,
    /// The words that count, if not all do.
    pub inputs: Option<&'a Dfa>,
    pub compares_output: bool,
    /// Whether a word counts only if the reference has an output for it.
    pub is_partial: bool,
    pub skips_empty_word: bool,
    /// For each side, how many symbols at the start of an output do not count.
    pub skipped_output: [usize; 2],
}

impl<'a> Scope<'a> {
    pub(crate) fn over(alphabet: &'a Alphabet, inputs: Option<&'a Dfa>) -> Self {
        Self {
            alphabet,
            inputs,
            compares_output: false,
            is_partial: false,
            skips_empty_word: false,
            skipped_output: [0; 2],
        }
    }
}

/// A DFA that reads the symbols of the scope.
struct Reader {
    dfa: Dfa,
    symbols: Vec<Option<Symbol>>,
}

impl Reader {
    fn new(dfa: Dfa, alphabet: &Alphabet) -> Self {
        Self { symbols: alphabet.map_to(dfa.alphabet()), dfa }
    }

    fn run(&self, word: &[Symbol]) -> StateId {
        word.iter()
            .fold(self.dfa.start(), |state, &symbol| self.dfa.next(state, self.symbols[symbol]))
    }
}

enum Runner<'a> {
    Turing(Box<Simulator>),
    Transducer(&'a Transducer),
    Dfa(Reader),
    Listed(&'a BTreeMap<Word, Word>),
}

impl<'a> Runner<'a> {
    /// It shortens `longest` to what the side can answer for.
    fn new(
        subject: Subject<'a>,
        alphabet: &Alphabet,
        longest: &mut usize,
        budget: Budget,
    ) -> Metered<Self> {
        let language = match subject {
            Subject::Listed(words, complete) => {
                *longest = complete.min(*longest);
                return Ok(Self::Listed(words));
            }
            Subject::Language(Language::Turing(machine)) => {
                return Ok(Self::Turing(
                    Simulator::new(machine, alphabet, &mut budget.meter())?.into(),
                ));
            }
            Subject::Language(Language::Transducer(machine)) => {
                return Ok(Self::Transducer(machine));
            }
            Subject::Language(language) => language,
        };
        if let Ok(Some(minimal)) = language.minimal_dfa(budget.part(share::ATTEMPT)) {
            return Ok(Self::Dfa(Reader::new(minimal, alphabet)));
        }
        let mut outcome = language.up_to(*longest, budget.at_most(share::QUICK_ATTEMPT));
        for shorter in FALLBACK_LENGTHS {
            if outcome.is_err() && shorter < *longest {
                (outcome, *longest) =
                    (language.up_to(shorter, budget.at_most(share::QUICK_ATTEMPT)), shorter);
            }
        }
        let minimal = hopcroft::minimize(&outcome?, &mut budget.meter())?;
        Ok(Self::Dfa(Reader::new(minimal, alphabet)))
    }

    /// With the output, if that is wanted and the word is accepted.
    fn run(
        &mut self,
        word: &[Symbol],
        scope: &Scope<'_>,
        meter: &mut Meter,
    ) -> Metered<(Ending, Option<Word>)> {
        let ending = |accepts, is_decided_by_prefix| Ending {
            outcome: if accepts { Outcome::Accept } else { Outcome::Reject },
            is_decided_by_prefix,
        };
        let output = match self {
            Self::Turing(simulator) => {
                let ending = simulator.run(word, meter)?;
                if !scope.compares_output || ending.outcome != Outcome::Accept {
                    return Ok((ending, None));
                }
                Some(simulator.output())
            }
            Self::Dfa(reader) => {
                meter.spend(1 + word.len())?;
                let state = reader.run(word);
                return Ok((ending(reader.dfa.is_accepting(state), state == Dfa::DEAD), None));
            }
            Self::Transducer(machine) => {
                machine.output(&scope.alphabet.spell(word), true, meter)?
            }
            Self::Listed(words) => words.get(&scope.alphabet.spell(word)).cloned(),
        };
        meter.spend(
            cost::SPELT_SYMBOL * (word.len() + output.as_ref().map_or(0, Word::len))
                / cost::BYTES_FILLED_PER_STEP,
        )?;
        Ok((ending(output.is_some(), false), output.filter(|_| scope.compares_output)))
    }
}

/// What some sides do with one word.
pub(crate) struct Trial<'t, const SIDES: usize> {
    pub word: &'t [Symbol],
    pub outcomes: [Outcome; SIDES],
    pub outputs: [Option<Word>; SIDES],
}

/// How far a walk went.
pub(crate) struct Reach {
    /// All words of this length or less were visited.
    pub length: Option<usize>,
    pub spent: Option<Exhausted>,
}

/// Visits the words that count, up to `longest`, until `visit` breaks or the budget runs out. It skips
/// the longer words with a prefix that all sides have decided, and for which `may_skip` holds.
pub(crate) fn walk<const SIDES: usize>(
    subjects: [Subject<'_>; SIDES],
    scope: &Scope<'_>,
    mut longest: usize,
    budget: Budget,
    may_skip: impl Fn([Outcome; SIDES]) -> bool,
    mut visit: impl FnMut(Trial<'_, SIDES>) -> ControlFlow<()>,
) -> Reach {
    let mut length = None;
    let mut run = || {
        let mut runners = subjects
            .iter()
            .map(|&subject| Runner::new(subject, scope.alphabet, &mut longest, budget))
            .collect::<Metered<Vec<_>>>()?;
        let (inputs, meter) =
            (scope.inputs.map(|dfa| Reader::new(dfa.clone(), scope.alphabet)), &mut budget.meter());
        // The words of one length that may go on, end to end, and what is decided of each.
        let (mut words, mut decided): (Vec<Symbol>, Vec<[Option<Outcome>; SIDES]>) =
            (Vec::new(), vec![[None; SIDES]]);
        let (mut word, mut held) = (Vec::new(), 0);
        for next in 0..=longest {
            let (prefixes, known, freed) = (
                std::mem::take(&mut words),
                std::mem::take(&mut decided),
                std::mem::take(&mut held),
            );
            let endings: Vec<Option<Symbol>> =
                if next == 0 { vec![None] } else { scope.alphabet.symbols().map(Some).collect() };
            for ((index, mut known), &last) in known
                .iter()
                .copied()
                .enumerate()
                .flat_map(|entry| endings.iter().map(move |last| (entry, last)))
            {
                let shorter = next.saturating_sub(1);
                word.clear();
                word.extend(prefixes[index * shorter..][..shorter].iter().copied().chain(last));
                meter.spend(cost::LIGHT_STEP + next)?;
                let state = inputs.as_ref().map(|inputs| (inputs.run(&word), inputs));
                if state.is_some_and(|(state, _)| state == Dfa::DEAD) {
                    continue;
                } else if state.is_none_or(|(state, inputs)| inputs.dfa.is_accepting(state))
                    && !(next == 0 && scope.skips_empty_word)
                {
                    let mut trial = Trial {
                        word: &word,
                        outcomes: [Outcome::Reject; SIDES],
                        outputs: [const { None }; SIDES],
                    };
                    for (side, runner) in runners.iter_mut().enumerate() {
                        if let Some(outcome) = known[side] {
                            trial.outcomes[side] = outcome;
                            continue;
                        }
                        let (ending, output) = runner.run(&word, scope, meter)?;
                        // The rest of a longer word would be part of the output.
                        known[side] = (ending.is_decided_by_prefix && output.is_none())
                            .then_some(ending.outcome);
                        let skipped = scope.skipped_output[side];
                        (trial.outcomes[side], trial.outputs[side]) = (
                            ending.outcome,
                            output.map(|output| {
                                if skipped == 0 {
                                    output
                                } else {
                                    output.symbols().iter().skip(skipped).collect()
                                }
                            }),
                        );
                    }
                    let is_skipped = known.iter().all(Option::is_some) && may_skip(trial.outcomes);
                    if visit(trial).is_break() {
                        return Ok(());
                    } else if is_skipped {
                        continue;
                    }
                }
                let bytes = cost::GROWTH * (size_of_val(&word[..]) + SIDES);
                meter.hold(bytes)?;
                held += bytes;
                words.extend(&word);
                decided.push(known);
            }
            meter.release(freed);
            length = Some(next);
        }
        Ok(())
    };
    let spent = run().err();
    Reach { length, spent }
}

impl Trial<'_, 2> {
    /// Not stopping is not accepting. `None` if the two agree, or one has not finished.
    pub(crate) fn difference(&self, scope: &Scope<'_>) -> Option<Counterexample> {
        let [ours, theirs] = self.outcomes.map(|outcome| outcome == Outcome::Accept);
        if self.outcomes.contains(&Outcome::Unfinished)
            || (scope.is_partial && !ours)
            || (ours == theirs && self.outputs[0] == self.outputs[1])
        {
            return None;
        }
        let (word, [expected, output]) = (scope.alphabet.spell(self.word), self.outputs.clone());
        Some(if scope.compares_output {
            Counterexample::of_outputs(word, expected, output)
        } else {
            Counterexample::new(word, Side::accepting(ours))
        })
    }
}

/// Walks as far as the lengths ask, with a quick budget first where they leave that open.
pub(crate) fn to_usual_length<T>(
    lengths: CheckLengths,
    budget: Budget,
    walk: impl Fn(usize, Budget) -> T,
    is_too_shallow: impl Fn(&T) -> bool,
) -> T {
    match lengths.check_length {
        Some(wanted) => walk(wanted, budget),
        None => {
            let longest = CheckLengths::USUAL.max(lengths.min_check_length);
            let quick = walk(longest, budget.at_most(share::MACHINE_SEARCH));
            if is_too_shallow(&quick) { walk(longest, budget) } else { quick }
        }
    }
}

pub(crate) fn compare(
    subjects: [Subject<'_>; 2],
    scope: &Scope<'_>,
    lengths: CheckLengths,
    budget: Budget,
) -> Comparison {
    let search = |longest, budget: Budget| {
        let (mut found, mut unfinished, mut saw_words) = (None, None, false);
        let visit = |trial: Trial<'_, 2>| {
            saw_words |= trial.outcomes[0] == Outcome::Accept;
            let counts = !scope.is_partial || trial.outcomes[0] != Outcome::Reject;
            if let (None, true, Some(side)) = (
                &unfinished,
                counts,
                trial.outcomes.iter().position(|&outcome| outcome == Outcome::Unfinished),
            ) {
                unfinished = Some((scope.alphabet.spell(trial.word), Side::accepting(side == 0)));
            }
            found = trial.difference(scope);
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let Reach { length, spent } = walk(subjects, scope, longest, budget, |_| true, visit);
        match (found, unfinished, length) {
            (Some(first), None, _) => Comparison::Differs(first),
            (Some(found), Some((word, _)), _) => {
                Comparison::DiffersBeyond(found, word.len().checked_sub(1))
            }
            (None, Some((word, side)), _) => Comparison::Unfinished(word, side),
            // Running out must not earn what a full search could have taken away.
            _ if let Some(spent) = spent.filter(|_| {
                budget.steps < share::MACHINE_SEARCH
                    || (lengths.check_length.is_some() && budget.is_reduced())
            }) =>
            {
                Comparison::Exhausted(spent)
            }
            (None, None, Some(length))
                if saw_words && (length >= lengths.min_check_length || spent.is_none()) =>
            {
                Comparison::AgreesUpTo(length)
            }
            (None, None, length) => Comparison::TooShallow(length),
        }
    };
    to_usual_length(lengths, budget, search, |comparison| {
        matches!(comparison, Comparison::TooShallow(_))
    })
}
