//! Compares two languages: exactly if both are regular, and otherwise by every sound means at hand.

use super::Language;
use crate::automaton::lazy::{self, Difference, Finite};
use crate::automaton::{Dfa, determinize, product};
use crate::budget::{Budget, Exhausted, Metered};
use crate::grammar::earley::Parser;
use crate::grammar::nederhof::Grouped;
use crate::grammar::slices::{self, Search};
use crate::grammar::word_set::LONGEST;
use crate::grammar::{Grammar, proof, shortest};
use crate::symbol::{Counterexample, Side, Word};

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
    /// No difference up to this length, and no proof.
    AgreesUpTo(usize),
    /// The search ended too early to mean anything, after this length.
    TooShallow(Option<usize>),
    Exhausted(Exhausted),
}

/// How far to compare context-free languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Depth {
    /// The length to reach if the budget allows. Without one, a quick search goes as far as it can.
    pub wanted: Option<usize>,
    /// Agreement that ends below this length counts for nothing.
    pub least: usize,
}

impl Default for Depth {
    fn default() -> Self {
        Self::new(None, None)
    }
}

impl Depth {
    /// Where a quick search stops even if steps are left.
    pub(crate) const USUAL: usize = 30;
    /// The steps of a quick search: some hundredths of a second.
    pub(crate) const SEARCH_STEPS: u64 = 3_000_000;
    /// The steps of each other attempt that may come to nothing.
    pub(crate) const QUICK_STEPS: u64 = 12_000_000;

    pub(crate) fn new(wanted: Option<usize>, least: Option<usize>) -> Self {
        Self { wanted, least: least.unwrap_or(wanted.map_or(8, |wanted| wanted.min(8))) }
    }
}

pub(crate) fn compare(
    reference: &Language,
    answer: &Language,
    depth: Depth,
    budget: Budget,
) -> Comparison {
    let outcome = match (reference.finite(), answer.finite()) {
        (Some(ours), Some(theirs)) => {
            regular(reference.minimal().zip(answer.minimal()), ours, theirs, budget)
        }
        _ => context_free(reference, answer, depth, budget),
    };
    outcome.unwrap_or_else(Comparison::Exhausted)
}

fn regular(
    minimal: Option<(&Dfa, &Dfa)>,
    reference: Finite<'_>,
    answer: Finite<'_>,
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
    depth: Depth,
    budget: Budget,
) -> Metered<Comparison> {
    let quick = budget.at_most(Depth::QUICK_STEPS);
    let (ours, theirs) =
        (reference.grammar(&mut budget.meter())?, answer.grammar(&mut budget.meter())?);
    if proof::proves_equal(&ours, &theirs, &mut quick.meter()) == Ok(true) {
        return Ok(Comparison::Equal);
    }

    // Where the first words differ, the earlier one is the counterexample, however long it is.
    let first_length = match (reference.first_word(budget), answer.first_word(budget)) {
        (Ok(Some(a)), Ok(Some(b))) if a == b => a.len(),
        (Ok(Some(a)), Ok(Some(b))) => {
            return Ok(Comparison::Differs(Counterexample::new(a.clone().min(b.clone()), a < b)));
        }
        (Ok(Some(a)), Ok(None)) => return Ok(Comparison::Differs(Counterexample::new(a, true))),
        (Ok(None), Ok(Some(b))) => return Ok(Comparison::Differs(Counterexample::new(b, false))),
        (Ok(Some(a)), Err(Exhausted::Size)) if a.len() as u64 <= shortest::LONGEST => {
            return Ok(Comparison::Differs(Counterexample::new(a, true)));
        }
        (Err(Exhausted::Size), Ok(Some(b))) if b.len() as u64 <= shortest::LONGEST => {
            return Ok(Comparison::Differs(Counterexample::new(b, false)));
        }
        (Err(Exhausted::Size), _) | (_, Err(Exhausted::Size)) => return Err(Exhausted::Size),
        _ => 0,
    };

    // Agreement on lengths below the first word is no evidence, so the search goes past it.
    let least = depth.least.max(first_length + 2).min(LONGEST);
    let search =
        |longest: usize, budget| slices::search(&ours, &theirs, longest.min(LONGEST), budget);
    let searched = match depth.wanted {
        Some(wanted) => search(wanted, budget),
        None => match search(
            Depth::USUAL.max(least).max(first_length + 12),
            budget.at_most(Depth::SEARCH_STEPS),
        ) {
            Search::Agrees { length, .. } if length < Some(least) => search(least, budget),
            enough => enough,
        },
    };
    let (length, saw_words) = match searched {
        Search::Differs(counterexample) => return Ok(Comparison::Differs(counterexample)),
        Search::Agrees { length, saw_words } => (length, saw_words),
    };

    if proof::proves_equal_converted(&ours, &theirs, quick) {
        return Ok(Comparison::Equal);
    }

    let mut beyond = Vec::new();
    let sides =
        [(Side::Reference, &*ours, answer, &*theirs), (Side::Answer, &*theirs, reference, &*ours)];
    for (accepted_by, grammar, other, other_grammar) in sides {
        let word = match other.finite().map(|other| outside(grammar, other, budget.part(8))) {
            Some(Ok(None)) if has_all_of(grammar, other, quick) == Ok(true) => {
                return Ok(Comparison::Equal);
            }
            Some(Ok(word)) => word,
            Some(Err(Exhausted::Size)) => return Err(Exhausted::Size),
            Some(Err(_)) | None => probe(grammar, other_grammar, length, quick).unwrap_or(None),
        };
        beyond.extend(word.map(|word| Counterexample { word, accepted_by }));
    }
    if let Some(found) = beyond.into_iter().min_by(|a, b| a.word.cmp(&b.word)) {
        return Ok(match search(found.word.len(), budget.part(8)) {
            Search::Differs(first) => Comparison::Differs(first),
            Search::Agrees { length: further, .. } => {
                Comparison::DiffersBeyond(found, length.max(further))
            }
        });
    }
    Ok(match length {
        Some(length) if length >= depth.least && saw_words => Comparison::AgreesUpTo(length),
        _ => Comparison::TooShallow(length),
    })
}

/// The first word of `grammar` that the automaton rejects, at any length.
fn outside(grammar: &Grammar, automaton: Finite<'_>, budget: Budget) -> Metered<Option<Word>> {
    let meter = &mut budget.meter();
    let rejected = match automaton {
        Finite::Dfa(dfa) => product::complement(dfa, &grammar.alphabet, meter)?,
        Finite::Nfa(nfa) => {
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
            Grouped::new(grammar).regular_part().to_nfa(meter)?.zip(regular.finite())
            && lazy::difference(whole, Finite::Nfa(&part), budget)? == Difference::None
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
