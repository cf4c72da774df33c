//! Compares two languages: exactly if both are regular, and otherwise by every sound means at hand.

#[cfg(test)]
mod tests;

use crate::base::budget::{Budget, Exhausted, Metered, share};
use crate::base::symbol::{Counterexample, Side, Word};
use crate::theory::automaton::lazy::{self, Difference, Regular};
use crate::theory::automaton::{Dfa, determinize, product};
use crate::theory::grammar::earley::Parser;
use crate::theory::grammar::nederhof::Grouped;
use crate::theory::grammar::slices::{self, Search};
use crate::theory::grammar::word_set::MAX_CHECK_LENGTH;
use crate::theory::grammar::{Grammar, proof, shortest};
use crate::theory::language::Language;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    /// Proved.
    Equal,
    /// With the shortest, first counterexample.
    Differs(Counterexample),
    /// With a counterexample found beyond the length up to which all words were compared.
    DiffersBeyond(Counterexample, Option<usize>),
    /// Proved, by a hash, with no word to show for it.
    DiffersUnseen,
    /// Only a hash could decide it, and the answer has no DFA to hash.
    Unhashable,
    /// No difference up to this length, and no proof.
    AgreesUpTo(usize),
    /// The search ended too early to mean anything, after this length.
    TooShallow(Option<usize>),
    Exhausted(Exhausted),
}

/// How far to compare context-free languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CheckLengths {
    /// The length to reach if the budget allows. Without one, a quick search goes as far as it can.
    pub check_length: Option<usize>,
    /// Agreement that ends below this length counts for nothing.
    pub min_check_length: usize,
}

impl Default for CheckLengths {
    fn default() -> Self {
        Self::new(None, None)
    }
}

impl CheckLengths {
    /// Where a quick search stops even if steps are left.
    pub(crate) const USUAL: usize = 30;
    /// The default of `min_check_length`.
    const USUAL_MINIMUM: usize = 8;
    /// How far past the length of the first word a search must go to count.
    const LEAST_PAST_FIRST_WORD: usize = 2;
    /// How far past it a quick search goes if it can.
    const USUAL_PAST_FIRST_WORD: usize = 12;

    pub(crate) fn new(wanted: Option<usize>, least: Option<usize>) -> Self {
        Self {
            check_length: wanted,
            min_check_length: least.unwrap_or(
                wanted.map_or(Self::USUAL_MINIMUM, |wanted| wanted.min(Self::USUAL_MINIMUM)),
            ),
        }
    }
}

pub(crate) fn compare(
    reference: &Language,
    answer: &Language,
    lengths: CheckLengths,
    budget: Budget,
) -> Comparison {
    let outcome = match (reference.regular(), answer.regular()) {
        (Some(ours), Some(theirs)) => {
            regular(reference.minimal().zip(answer.minimal()), ours, theirs, budget)
        }
        _ => context_free(reference, answer, lengths, budget),
    };
    outcome.unwrap_or_else(Comparison::Exhausted)
}

fn regular(
    minimal: Option<(&Dfa, &Dfa)>,
    reference: Regular<'_>,
    answer: Regular<'_>,
    budget: Budget,
) -> Metered<Comparison> {
    let lazily = || lazy::difference(reference, answer, budget);
    let difference = match minimal {
        Some((ours, theirs)) if ours == theirs => Difference::None,
        Some((ours, theirs)) => product::first_difference(ours, theirs, &mut budget.meter())
            .map(Difference::from)
            .or_else(|_| lazily())?,
        None => lazily()?,
    };
    Ok(match difference {
        Difference::None => Comparison::Equal,
        Difference::First(first) => Comparison::Differs(first),
        Difference::Some(found) => Comparison::DiffersBeyond(found, None),
    })
}

fn context_free(
    reference: &Language,
    answer: &Language,
    lengths: CheckLengths,
    budget: Budget,
) -> Metered<Comparison> {
    let quick = budget.at_most(share::QUICK_ATTEMPT);
    let (ours, theirs) =
        (reference.grammar(&mut budget.meter())?, answer.grammar(&mut budget.meter())?);
    if proof::proves_equal(&ours, &theirs, &mut quick.meter()) == Ok(true) {
        return Ok(Comparison::Equal);
    }

    let first_length = match first_words(reference, answer, budget)? {
        FirstWords::Differ(counterexample) => return Ok(Comparison::Differs(counterexample)),
        FirstWords::Agree { length } => length,
    };

    // Agreement on lengths below the first word is no evidence, so the search goes past it.
    let least = lengths
        .min_check_length
        .max(first_length + CheckLengths::LEAST_PAST_FIRST_WORD)
        .min(MAX_CHECK_LENGTH);
    let search = |longest: usize, budget| {
        slices::search(&ours, &theirs, longest.min(MAX_CHECK_LENGTH), budget)
    };
    let searched = match lengths.check_length {
        Some(wanted) => search(wanted, budget),
        None => match search(
            CheckLengths::USUAL.max(least).max(first_length + CheckLengths::USUAL_PAST_FIRST_WORD),
            budget.at_most(share::QUICK_SEARCH),
        ) {
            Search::Agrees { length, .. } if length < Some(least) => search(least, budget),
            enough => enough,
        },
    };
    let (length, saw_words, spent) = match searched {
        Search::Differs(counterexample) => return Ok(Comparison::Differs(counterexample)),
        Search::Agrees { length, saw_words, spent } => (length, saw_words, spent),
    };

    if proof::proves_equal_converted(&ours, &theirs, quick) {
        return Ok(Comparison::Equal);
    }

    // A quick search is meant to run out, unless it had less than its usual steps.
    let had_its_due = lengths.check_length.is_none() && budget.steps >= share::QUICK_SEARCH;
    let mut shortage = spent.filter(|&spent| spent != Exhausted::Steps || !had_its_due);
    let mut beyond = Vec::new();
    let sides =
        [(Side::Reference, &*ours, answer, &*theirs), (Side::Answer, &*theirs, reference, &*ours)];
    for (accepted_by, grammar, other, other_grammar) in sides {
        let word = match other
            .regular()
            .map(|other| outside(grammar, other, budget.part(share::ATTEMPT)))
        {
            Some(Ok(None)) if has_all_of(grammar, other, quick) == Ok(true) => {
                return Ok(Comparison::Equal);
            }
            Some(Ok(word)) => word,
            Some(Err(Exhausted::Size)) => return Err(Exhausted::Size),
            undecided => {
                let probed = probe(grammar, other_grammar, length, quick);
                shortage =
                    shortage.or(undecided.and_then(Result::err)).or(probed.as_ref().err().copied());
                probed.unwrap_or(None)
            }
        };
        beyond.extend(word.map(|word| Counterexample { word, accepted_by }));
    }
    if let Some(found) = beyond.into_iter().min_by(|a, b| a.word.cmp(&b.word)) {
        return Ok(match search(found.word.len(), budget.part(share::ATTEMPT)) {
            Search::Differs(first) => Comparison::Differs(first),
            Search::Agrees { length: further, .. } => {
                Comparison::DiffersBeyond(found, length.max(further))
            }
        });
    }
    // Running out must not earn what a full search could have taken away.
    if reference.has_regular_shape() && answer.has_regular_shape() {
        return Err(shortage.unwrap_or(Exhausted::Steps));
    } else if budget.is_reduced()
        && let Some(spent) = shortage
    {
        return Err(spent);
    }
    Ok(match length {
        Some(length) if length >= lengths.min_check_length && saw_words => {
            Comparison::AgreesUpTo(length)
        }
        _ => Comparison::TooShallow(length),
    })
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
fn outside(grammar: &Grammar, automaton: Regular<'_>, budget: Budget) -> Metered<Option<Word>> {
    let meter = &mut budget.meter();
    let rejected = match automaton {
        Regular::Dfa(dfa) => product::complement(dfa, &grammar.alphabet, meter)?,
        Regular::Nfa(nfa) => {
            product::complement(&determinize(nfa, meter)?, &grammar.alphabet, meter)?
        }
    };
    shortest::within(grammar, &rejected, meter)
}

/// For a grammar with no word outside a regular language: whether a regular part of it, taken on
/// either side, already has all of that language.
fn has_all_of(grammar: &Grammar, regular: &Language, budget: Budget) -> Metered<bool> {
    let meter = &mut budget.meter();
    for (grammar, regular) in [(grammar, regular), (&grammar.reversed(), &regular.reversed(meter)?)]
    {
        if let Some((part, whole)) =
            Grouped::new(grammar).regular_part().to_nfa(meter)?.zip(regular.regular())
            && lazy::difference(whole, Regular::Nfa(&part), budget)? == Difference::None
        {
            return Ok(true);
        }
    }
    Ok(false)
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
