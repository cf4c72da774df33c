//! Compares languages of which one is not known to be regular: a cheap search for a counterexample,
//! cheap proofs, a fuller search, all proofs, and last a search among longer words.

use super::{CheckLengths, Comparison};
use crate::base::budget::{Budget, Exhausted, Metered, share};
use crate::base::symbol::{Counterexample, Side, Word};
use crate::theory::automaton::lazy::Regular;
use crate::theory::automaton::{determinize, product};
use crate::theory::grammar::earley::Parser;
use crate::theory::grammar::slices::{self, Search};
use crate::theory::grammar::word_set::MAX_CHECK_LENGTH;
use crate::theory::grammar::{Grammar, shortest};
use crate::theory::language::Language;
use crate::theory::prover::{Attempt, Pair, Patience};

/// The search among longer words goes at most so many times as far as the usual one.
const LAST_SEARCH_REACH: usize = 3;

struct Sides<'a> {
    languages: [&'a Language; 2],
    grammars: [&'a Grammar; 2],
    budget: Budget,
}

/// How far the words were compared without a difference.
struct Agreement {
    length: Option<usize>,
    saw_words: bool,
    /// The limit that kept some search from what it is usually given.
    shortage: Option<Exhausted>,
}

pub(super) fn compare(
    reference: &Language,
    answer: &Language,
    lengths: CheckLengths,
    budget: Budget,
) -> Metered<Comparison> {
    let (ours, theirs) =
        (reference.grammar(&mut budget.meter())?, answer.grammar(&mut budget.meter())?);
    let sides = Sides { languages: [reference, answer], grammars: [&ours, &theirs], budget };
    let (pair, quick) =
        (Pair::new(sides.languages, sides.grammars), budget.at_most(share::QUICK_ATTEMPT));
    let first_length = match first_words(reference, answer, budget) {
        Ok(FirstWords::Differ(counterexample)) => return Ok(Comparison::Differs(counterexample)),
        Ok(FirstWords::Agree { length }) => Ok(length),
        Err(spent) => Err(spent),
    };
    if let Some(proof) = pair.by_partners(quick) {
        return Ok(Comparison::Proved(proof));
    }
    let first_length = first_length?;
    let glanced = lengths.check_length.unwrap_or(MAX_CHECK_LENGTH).min(CheckLengths::USUAL);
    if let Search::Differs(counterexample) = sides.search(glanced, budget.at_most(share::GLANCE)) {
        return Ok(Comparison::Differs(counterexample));
    }
    let mut beyond = match pair.by_inclusions(Patience::Little, budget.at_most(share::EARLY_PROOF))
    {
        Attempt::Proved(proof) => return Ok(Comparison::Proved(proof)),
        Attempt::Refuted(found) => vec![found],
        Attempt::Open => Vec::new(),
    };

    let mut agreement = match sides.by_length(lengths, first_length) {
        Ok(agreement) => agreement,
        Err(counterexample) => return Ok(Comparison::Differs(counterexample)),
    };
    beyond.extend(sides.longer_words(&mut agreement)?);
    if beyond.is_empty() {
        if let Some(proof) = pair
            .by_converted_partners(quick)
            .or_else(|| pair.by_regular_part(budget.part(share::ATTEMPT)))
        {
            return Ok(Comparison::Proved(proof));
        }
        match pair.by_inclusions(
            Patience::Full,
            budget.at_most(share::PROOF.max(budget.steps / share::PROOF_OF_A_LARGE_BUDGET)),
        ) {
            Attempt::Proved(proof) => return Ok(Comparison::Proved(proof)),
            Attempt::Refuted(found) => beyond.push(found),
            Attempt::Open => {}
        }
    }
    if let Some(found) = beyond.into_iter().min_by(|a, b| a.word.cmp(&b.word)) {
        return Ok(match sides.search(found.word.len(), budget.part(share::ATTEMPT)) {
            Search::Differs(first) => Comparison::Differs(first),
            Search::Agrees { length, .. } => {
                Comparison::DiffersBeyond(found, agreement.length.max(length))
            }
        });
    }
    sides.without_proof(agreement, lengths, first_length)
}

impl Sides<'_> {
    fn search(&self, longest: usize, budget: Budget) -> Search {
        slices::search(self.grammars[0], self.grammars[1], longest.min(MAX_CHECK_LENGTH), budget)
    }

    fn by_length(
        &self,
        lengths: CheckLengths,
        first_length: usize,
    ) -> Result<Agreement, Counterexample> {
        // Agreement on lengths below the first word is no evidence, so the search goes past it.
        let least = lengths
            .min_check_length
            .max(first_length + CheckLengths::LEAST_PAST_FIRST_WORD)
            .min(MAX_CHECK_LENGTH);
        let usual =
            CheckLengths::USUAL.max(least).max(first_length + CheckLengths::USUAL_PAST_FIRST_WORD);
        let searched = match lengths.check_length {
            Some(wanted) => self.search(wanted, self.budget),
            None => match self.search(usual, self.budget.at_most(share::QUICK_SEARCH)) {
                Search::Agrees { length, .. } if length < Some(least) => {
                    self.search(least, self.budget)
                }
                enough => enough,
            },
        };
        // A quick search is meant to run out, unless it had less than its usual steps.
        let had_its_due =
            lengths.check_length.is_none() && self.budget.steps >= share::QUICK_SEARCH;
        match searched {
            Search::Differs(counterexample) => Err(counterexample),
            Search::Agrees { length, saw_words, spent } => Ok(Agreement {
                length,
                saw_words,
                shortage: spent.filter(|&spent| spent != Exhausted::Steps || !had_its_due),
            }),
        }
    }

    /// For each side, a word that the other lacks: the first, if the other is regular, and else one
    /// through some rule.
    fn longer_words(&self, agreement: &mut Agreement) -> Metered<Vec<Counterexample>> {
        let mut found = Vec::new();
        for (own, accepted_by) in [Side::Reference, Side::Answer].into_iter().enumerate() {
            let (grammar, other) = (self.grammars[own], 1 - own);
            let word = match self.languages[other]
                .regular()
                .map(|other| word_outside(grammar, other, self.budget.part(share::ATTEMPT)))
            {
                Some(Ok(word)) => word,
                Some(Err(Exhausted::Size)) => return Err(Exhausted::Size),
                undecided => {
                    let probed = probe(
                        grammar,
                        self.grammars[other],
                        agreement.length,
                        self.budget.at_most(share::QUICK_ATTEMPT),
                    );
                    agreement.shortage = agreement
                        .shortage
                        .or(undecided.and_then(Result::err))
                        .or(probed.as_ref().err().copied());
                    probed.unwrap_or(None)
                }
            };
            found.extend(word.map(|word| Counterexample::new(word, accepted_by)));
        }
        Ok(found)
    }

    fn without_proof(
        &self,
        mut agreement: Agreement,
        lengths: CheckLengths,
        first_length: usize,
    ) -> Metered<Comparison> {
        if lengths.check_length.is_none() {
            match self.search(
                first_length + LAST_SEARCH_REACH * CheckLengths::USUAL,
                self.budget.at_most(share::LAST_SEARCH),
            ) {
                Search::Differs(counterexample) => return Ok(Comparison::Differs(counterexample)),
                Search::Agrees { length, .. } => agreement.length = agreement.length.max(length),
            }
        }
        // Running out must not earn what a full search could have taken away.
        if self.languages.iter().all(|language| language.has_regular_shape()) {
            return Err(agreement.shortage.unwrap_or(Exhausted::Steps));
        } else if let Some(spent) = agreement.shortage.filter(|_| self.budget.is_reduced()) {
            return Err(spent);
        }
        Ok(match agreement.length {
            Some(length) if length >= lengths.min_check_length && agreement.saw_words => {
                Comparison::AgreesUpTo(length)
            }
            length => Comparison::TooShallow(length),
        })
    }
}

enum FirstWords {
    Differ(Counterexample),
    /// The length is 0 if there is no first word, or the budget ran out before it was found.
    Agree {
        length: usize,
    },
}

/// Where the first words differ, the earlier one is the counterexample, however long it is.
fn first_words(reference: &Language, answer: &Language, budget: Budget) -> Metered<FirstWords> {
    let is_spelt = |word: &Word| word.len() as u64 <= shortest::LONGEST_SPELT_WORD;
    let (word, accepted_by) = match (reference.first_word(budget), answer.first_word(budget)) {
        (Ok(Some(a)), Ok(Some(b))) if a == b => return Ok(FirstWords::Agree { length: a.len() }),
        (Ok(Some(a)), Ok(Some(b))) if a < b => (a, Side::Reference),
        (Ok(Some(a)), Ok(None)) => (a, Side::Reference),
        (Ok(_), Ok(Some(b))) => (b, Side::Answer),
        // A first word that is too long to spell comes after any that is not.
        (Ok(Some(a)), Err(Exhausted::Size)) if is_spelt(&a) => (a, Side::Reference),
        (Err(Exhausted::Size), Ok(Some(b))) if is_spelt(&b) => (b, Side::Answer),
        (Err(Exhausted::Size), _) | (_, Err(Exhausted::Size)) => return Err(Exhausted::Size),
        _ => return Ok(FirstWords::Agree { length: 0 }),
    };
    Ok(FirstWords::Differ(Counterexample::new(word, accepted_by)))
}

/// The first word of `grammar` that the automaton rejects, at any length.
pub(crate) fn word_outside(
    grammar: &Grammar,
    automaton: Regular<'_>,
    budget: Budget,
) -> Metered<Option<Word>> {
    let meter = &mut budget.meter();
    let rejected = match automaton {
        Regular::Dfa(dfa) => product::complement(dfa, &grammar.alphabet, meter)?,
        Regular::Nfa(nfa) => {
            product::complement(&determinize(nfa, meter)?, &grammar.alphabet, meter)?
        }
    };
    shortest::within(grammar, &rejected, meter)
}

/// Tries on `other` a word through each rule of `grammar`, which catches a rule that adds only
/// words longer than those searched.
fn probe(
    grammar: &Grammar,
    other: &Grammar,
    searched: Option<usize>,
    budget: Budget,
) -> Metered<Option<Word>> {
    let (parser, meter) = (Parser::new(other), &mut budget.meter());
    for word in shortest::through_each_rule(grammar, meter)? {
        if Some(word.len()) > searched && !parser.accepts(&word, meter)? {
            return Ok(Some(word));
        }
    }
    Ok(None)
}
