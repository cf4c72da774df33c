//! A stand-in for a reference that holds no model: a salted hash of the minimal DFA, which decides
//! regular answers exactly, and labelled words, which give counterexamples.

use std::collections::BTreeMap;

use super::{Compiled, Criteria, Judge};
use crate::base::budget::{Budget, Exhausted, Meter, Metered, cost, share};
use crate::base::symbol::{Alphabet, Counterexample, Side, Symbol, Word};
use crate::theory::automaton::{
    Automaton, Dfa, Nfa, StateId, determinize, hopcroft, product, words,
};
use crate::theory::equivalence::Comparison;
use crate::theory::equivalence::by_words::{self, Scope, Subject, Trial};
use crate::theory::grammar::shortest;
use crate::theory::language::{Language, digest};
use crate::theory::turing::Outcome;
use serde::{Deserialize, Serialize};
use std::ops::ControlFlow;

/// At most so many words are stored in each of the two groups: the short ones and the longer ones.
pub(crate) const MOST_WORDS: usize = 1_000;
/// The greatest length up to which all words are labelled.
const LONGEST_COMPLETE: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Seal {
    pub salt: String,
    /// `None` for a language that is not known to be regular.
    pub hash: Option<String>,
    pub alphabet: Alphabet,
    /// Up to this length, a word that is not listed as accepted is rejected.
    pub complete_length: usize,
    /// Whether each stored word is in the language.
    pub words: BTreeMap<Word, bool>,
    /// Where outputs are compared, that of each accepted word.
    pub outputs: Option<(OutputKind, BTreeMap<Word, Word>)>,
}

/// What gives the outputs of a reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OutputKind {
    Tape,
    Mealy,
    Moore,
}

impl Seal {
    pub(crate) fn new(
        language: &Language,
        alphabet: &Alphabet,
        salt: String,
        budget: Budget,
    ) -> Metered<Self> {
        let meter = &mut budget.meter();
        let minimal = language.minimal_dfa(budget)?;
        let (mut complete_length, mut short) = (0, Vec::new());
        for length in 0..=LONGEST_COMPLETE {
            let Ok(dfa) = language.up_to(length, budget.part(share::ATTEMPT)) else { break };
            let listed = words::first(&dfa, MOST_WORDS + 1, meter)?;
            if listed.len() > MOST_WORDS {
                break;
            }
            (complete_length, short) = (length, listed);
        }
        let mut longer = match (&minimal, language) {
            (Some(dfa), _) => near_each_move(dfa, meter)?,
            (None, _) => near_each_rule(language, complete_length, budget)?,
        };
        longer.retain(|word| word.len() > complete_length);
        longer.sort_unstable();
        longer.dedup();
        let longer: Vec<&Word> =
            longer.iter().step_by(longer.len().div_ceil(MOST_WORDS).max(1)).collect();
        let labelled =
            longer.iter().map(|&word| word.clone()).zip(language.has_each(&longer, meter)?);
        let words = short.into_iter().map(|word| (word, true)).chain(labelled).collect();
        let hash = minimal.map(|dfa| digest(&dfa, &salt));
        Ok(Self { salt, hash, alphabet: alphabet.clone(), complete_length, words, outputs: None })
    }

    /// For a machine: what it accepts up to some length, and what it does with the exercise's own words.
    pub(crate) fn of_machine(reference: &Compiled, judge: &Judge, salt: String) -> Metered<Self> {
        let (alphabet, Criteria { inputs, budget, .. }, kind) =
            (judge.alphabet(), &judge.criteria, judge.output_kind());
        let scope =
            Scope { compares_output: kind.is_some(), ..Scope::over(alphabet, inputs.as_deref()) };
        let mut outputs = BTreeMap::new();
        let visit = |Trial { word, outcomes: [outcome], outputs: [output] }: Trial<'_, 1>| {
            outputs.extend(
                (outcome == Outcome::Accept)
                    .then(|| (alphabet.spell(word), output.unwrap_or_default())),
            );
            if outcome == Outcome::Unfinished || outputs.len() > MOST_WORDS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let reach = by_words::walk(
            [Subject::Language(&reference.language)],
            &scope,
            LONGEST_COMPLETE,
            budget.at_most(share::MACHINE_SEARCH),
            |[outcome]| outcome != Outcome::Accept,
            visit,
        );
        let complete_length = reach.length.ok_or(reach.spent.unwrap_or(Exhausted::Steps))?;
        outputs.retain(|word, _| word.len() <= complete_length);
        let mut words: BTreeMap<Word, bool> =
            outputs.keys().map(|word| (word.clone(), true)).collect();
        for word in judge.criteria.words.iter().filter(|word| word.len() > complete_length) {
            let run = reference.model.run(word, *budget)?;
            words.insert(word.clone(), run.outcome == Outcome::Accept);
            outputs.extend(run.output.map(|output| (word.clone(), output)));
        }
        Ok(Self {
            salt,
            hash: None,
            alphabet: alphabet.clone(),
            complete_length,
            words,
            outputs: kind.map(|kind| (kind, outputs)),
        })
    }

    /// The accepted words, with their outputs where those are compared.
    pub(crate) fn accepted(&self) -> BTreeMap<Word, Word> {
        let output = |word| {
            self.outputs
                .as_ref()
                .and_then(|(_, outputs)| outputs.get(word))
                .cloned()
                .unwrap_or_default()
        };
        self.words
            .iter()
            .filter(|(_, is_accepted)| **is_accepted)
            .map(|(word, _)| (word.clone(), output(word)))
            .collect()
    }

    pub(crate) fn compare(&self, answer: &Language, budget: Budget) -> Metered<Comparison> {
        let minimal = if self.hash.is_some() { answer.minimal_dfa(budget) } else { Ok(None) };
        if let Ok(Some(dfa)) = &minimal
            && self.hash == Some(digest(dfa, &self.salt))
        {
            return Ok(Comparison::Equal);
        }
        let meter = &mut budget.meter();
        let short = answer.up_to(self.complete_length, budget)?;
        if let Some(first) = product::first_difference(&self.short_words(meter)?, &short, meter)? {
            return Ok(Comparison::Differs(first));
        }
        let longer: Vec<&Word> =
            self.words.keys().filter(|word| word.len() > self.complete_length).collect();
        let mut outcomes = longer.iter().zip(answer.has_each(&longer, meter)?);
        let beyond = |word: &Word, accepted_by| {
            Comparison::DiffersBeyond(
                Counterexample::new(word.clone(), accepted_by),
                Some(self.complete_length),
            )
        };
        if let Some((word, accepted)) =
            outcomes.find(|(word, accepted)| self.words.get(**word) != Some(accepted))
        {
            return Ok(beyond(word, Side::accepting(!accepted)));
        }
        let Some(dfa) = minimal? else {
            if self.hash.is_some() {
                // The stored words are public, so agreeing on them shows nothing.
                return Ok(Comparison::Unhashable);
            }
            let saw_words = self.words.values().any(|&accepted| accepted);
            let length = self.complete_length;
            return Ok(if saw_words {
                Comparison::AgreesUpTo(length)
            } else {
                Comparison::TooShallow(Some(length))
            });
        };
        let foreign = product::difference(&dfa, &Dfa::universal(self.alphabet.clone()), meter)?;
        Ok(words::first(&foreign, 1, meter)?
            .first()
            .map_or(Comparison::DiffersUnseen, |word| beyond(word, Side::Answer)))
    }

    /// A DFA for the accepted words up to the complete length.
    fn short_words(&self, meter: &mut Meter) -> Metered<Dfa> {
        let mut listed = Automaton::over(self.alphabet.clone());
        let (start, end) = (listed.states.add("start"), listed.states.add_accepting("end"));
        listed.starts.push(start);
        let short = self
            .words
            .iter()
            .filter(|&(word, &accepted)| accepted && word.len() <= self.complete_length);
        short
            .filter_map(|(word, _)| self.alphabet.encode(word))
            .for_each(|word| listed.add_move(start, &word, end));
        determinize(&Nfa::of(&listed, meter)?, meter)
    }
}

/// Words that go to each state, take each move or two from there, and then stop or go on to be
/// accepted; and the same with a symbol repeated, to catch a counter of the wrong size.
fn near_each_move(dfa: &Dfa, meter: &mut Meter) -> Metered<Vec<Word>> {
    let distance = words::distances_to_acceptance(&Nfa::of_dfa(dfa, meter)?);
    let run = |word: &[Symbol]| {
        word.iter().fold(dfa.start(), |state, &symbol| dfa.next(state, Some(symbol)))
    };
    let nearer = |state: StateId| {
        let goal = distance[state]?.checked_sub(1)?;
        dfa.alphabet()
            .symbols()
            .zip(dfa.row(state))
            .find(|(_, next)| distance[**next] == Some(goal))
    };
    let symbols = dfa.alphabet().symbols().take(32);
    let pairs = symbols.clone().flat_map(|a| symbols.clone().map(move |b| vec![a, b]));
    let repeats =
        symbols.clone().flat_map(|a| [1, 5, 10, 11, 12, 17, 25].map(|times| vec![a; times]));
    let tails: Vec<Vec<Symbol>> = pairs.chain(repeats).collect();
    let access = words::access_words(dfa, meter)?;
    let mut found = Vec::new();
    for head in access.iter().step_by((access.len() * tails.len()).div_ceil(4 * MOST_WORDS).max(1))
    {
        for tail in &tails {
            let mut word = [&head[..], tail].concat();
            found.push(dfa.alphabet().spell(&word));
            let mut state = run(&word);
            while let Some((symbol, &next)) = nearer(state) {
                word.push(symbol);
                state = next;
            }
            meter.build(2 * word.len() * cost::SPELT_SYMBOL)?;
            found.push(dfa.alphabet().spell(&word));
        }
    }
    Ok(found)
}

/// For a context-free language: a word through each rule, and words around those a little longer
/// than the complete length.
fn near_each_rule(
    language: &Language,
    complete_length: usize,
    budget: Budget,
) -> Metered<Vec<Word>> {
    let meter = &mut budget.meter();
    let mut found = match shortest::through_each_rule(&*language.grammar(meter)?, meter) {
        Err(Exhausted::Size) => Vec::new(),
        words => words?,
    };
    if let Ok(longer) = language.up_to(complete_length + 4, budget.part(share::ATTEMPT)) {
        let around = near_each_move(&hopcroft::minimize(&longer, meter)?, meter)?;
        found.extend(around.into_iter().filter(|word| word.len() <= complete_length + 4));
    }
    Ok(found)
}
