//! The classic ways to get a language wrong. Each is proved before it is named.

use super::Contrast;
use crate::base::budget::{Budget, Metered};
use crate::base::symbol::Word;
use crate::judge::Judge;
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Dfa, product};
use crate::theory::equivalence::{CheckLengths, compare};
use crate::theory::grammar::Rule;
use crate::theory::grammar::transform::{empty_rules, isolate_start};
use crate::theory::language::Language;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Slip {
    OnlyEmptyWord,
    Complement,
    Reverse,
    /// Some word has this symbol, which is not the exercise's.
    ForeignSymbol {
        symbol: String,
        is_all: bool,
    },
}

impl Slip {
    pub(crate) fn describe(&self) -> Text {
        match self {
            Self::OnlyEmptyWord => catalogue::slip_empty_word(),
            Self::Complement => catalogue::slip_complement(),
            Self::Reverse => catalogue::slip_reverse(),
            Self::ForeignSymbol { symbol, is_all: true } => {
                catalogue::slip_only_foreign_symbol(symbol)
            }
            Self::ForeignSymbol { symbol, is_all: false } => catalogue::slip_foreign_symbol(symbol),
        }
    }

    /// Whether nothing else is wrong.
    pub(crate) fn explains_all(&self) -> bool {
        !matches!(self, Self::ForeignSymbol { is_all: false, .. })
    }
}

pub(super) fn recognize(
    judge: &Judge,
    reference: &Language,
    answer: &Language,
    contrast: &Contrast,
    budget: Budget,
) -> Metered<Option<Slip>> {
    let meter = &mut budget.meter();
    // Only a proof counts here, so the search by length is kept short.
    let lengths = CheckLengths { check_length: Some(4), min_check_length: 0 };
    let is_right = |language: &Language| compare(reference, language, lengths, budget).is_equal();
    let alphabet = judge.alphabet();
    let dfa = answer.minimal_dfa(budget).unwrap_or(None);

    let mut differences = contrast.missing.iter().chain(&contrast.extra);
    if differences.all(|word| *word == Word::default()) {
        let grammar = answer.grammar(meter)?;
        let mut switched = if contrast.extra.is_empty() {
            isolate_start(&grammar)
        } else {
            empty_rules::remove_all(&grammar, meter)?
        };
        switched.rules.extend(contrast.extra.is_empty().then(|| Rule::new(switched.start, [])));
        if is_right(&Language::of_grammar(&switched, budget)?) {
            return Ok(Some(Slip::OnlyEmptyWord));
        }
    }
    if let Some(dfa) = &dfa
        && is_right(&Language::Dfa(product::complement(dfa, alphabet, meter)?))
    {
        return Ok(Some(Slip::Complement));
    }
    if is_right(&answer.reversed(meter)?) {
        return Ok(Some(Slip::Reverse));
    }
    let listed = contrast.extra.iter().flat_map(|word| word.symbols()).map(String::as_str);
    let mut used = listed.chain(dfa.iter().flat_map(|dfa| dfa.alphabet().names()));
    let Some(symbol) = used.find(|symbol| alphabet.find(symbol).is_none()) else { return Ok(None) };
    let own = dfa
        .as_ref()
        .map(|dfa| product::intersection(dfa, &Dfa::universal(alphabet.clone()), meter));
    let is_all = own.transpose()?.is_some_and(|own| is_right(&Language::Dfa(own)));
    Ok(Some(Slip::ForeignSymbol { symbol: symbol.to_owned(), is_all }))
}
