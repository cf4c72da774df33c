//! Symbols, alphabets and words.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::base::id::id;

id! {
    /// A symbol of some [`Alphabet`].
    Symbol
}

/// Distinct symbols sorted by code point, so that comparing ids compares their text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Alphabet(Arc<[String]>);

impl Alphabet {
    pub(crate) fn new<S: Into<String>>(symbols: impl IntoIterator<Item = S>) -> Self {
        let mut symbols: Vec<String> = symbols.into_iter().map(Into::into).collect();
        symbols.sort_unstable();
        symbols.dedup();
        Self(symbols.into())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + Clone + use<> {
        (0..self.len()).map(Symbol::new)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().map(String::as_str)
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        &self.0[symbol]
    }

    pub(crate) fn find(&self, name: &str) -> Option<Symbol> {
        self.0.binary_search_by(|known| known.as_str().cmp(name)).ok().map(Symbol::new)
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        if self == other { self.clone() } else { Self::new(self.names().chain(other.names())) }
    }

    /// For each of these symbols, the same symbol in `other`.
    pub(crate) fn map_to(&self, other: &Self) -> Vec<Option<Symbol>> {
        self.names().map(|name| other.find(name)).collect()
    }

    /// For each of these symbols, the same symbol in `wider`, which must have them all.
    pub(crate) fn embed_in(&self, wider: &Self) -> Vec<Symbol> {
        self.names().filter_map(|name| wider.find(name)).collect()
    }

    pub(crate) fn spell(&self, symbols: &[Symbol]) -> Word {
        symbols.iter().map(|&symbol| self.name(symbol)).collect()
    }

    /// The longest prefix of `word` that has only these symbols.
    pub(crate) fn known_prefix(&self, word: &Word) -> Vec<Symbol> {
        word.0.iter().map_while(|name| self.find(name)).collect()
    }

    /// `word` in these symbols, unless it has a foreign one.
    pub(crate) fn encode(&self, word: &Word) -> Option<Vec<Symbol>> {
        Some(self.known_prefix(word)).filter(|symbols| symbols.len() == word.len())
    }

    /// Reads a word that a person typed. Blanks separate symbols unless a blank is one, and the
    /// longest symbol wins. The spellings of the empty word count unless they are symbols.
    pub(crate) fn read_word(&self, typed: &str) -> Word {
        let mut rest = typed.strip_prefix('«').and_then(|t| t.strip_suffix('»')).unwrap_or(typed);
        if EMPTY_SIGNS.contains(&rest) && self.find(rest).is_none() {
            return Word::default();
        }
        let mut word = Word::default();
        while let Some(first) = rest.chars().next() {
            let known = self.names().filter(|name| rest.starts_with(name)).map(str::len).max();
            let (symbol, after) = rest.split_at(known.unwrap_or(first.len_utf8()));
            if known.is_some() || !first.is_whitespace() {
                word.0.push(symbol.to_owned());
            }
            rest = after;
        }
        word
    }
}

/// The ways in which people write the empty word.
pub(crate) const EMPTY_SIGNS: [&str; 5] = ["~", "&", "ε", "ϵ", "λ"];

/// Numbers symbols in the order a reader meets them, until the alphabet is known.
#[derive(Clone, Default)]
pub(crate) struct Interner(FxHashMap<String, Symbol>);

impl Interner {
    pub(crate) fn find(&self, name: &str) -> Option<Symbol> {
        self.0.get(name).copied()
    }

    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        if let Some(known) = self.find(name) {
            return known;
        }
        let fresh = Symbol::new(self.0.len());
        self.0.insert(name.to_owned(), fresh);
        fresh
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The alphabet, and the final id of each id that was handed out.
    pub(crate) fn finish(self) -> (Alphabet, Vec<Symbol>) {
        let mut entries: Vec<_> = self.0.into_iter().collect();
        entries.sort_unstable();
        let mut sorted = vec![Symbol::default(); entries.len()];
        for (rank, &(_, provisional)) in entries.iter().enumerate() {
            sorted[provisional] = Symbol::new(rank);
        }
        (Alphabet(entries.into_iter().map(|(name, _)| name).collect()), sorted)
    }
}

/// A sequence of symbols. Words are ordered by length, then symbol by symbol.
///
/// It displays as `«0011»`, or `ε` when empty, with blanks between the symbols only if one of them
/// is longer than a character.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Word(Vec<String>);

impl Word {
    /// The symbols, in order.
    pub fn symbols(&self) -> &[String] {
        &self.0
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The symbols with no quotes around them.
    pub(crate) fn bare(&self) -> String {
        let spaced = self.0.iter().any(|symbol| symbol.chars().nth(1).is_some());
        self.0.join(if spaced { " " } else { "" })
    }
}

impl<S: Into<String>> FromIterator<S> for Word {
    fn from_iter<I: IntoIterator<Item = S>>(symbols: I) -> Self {
        Self(symbols.into_iter().map(Into::into).collect())
    }
}

impl Ord for Word {
    fn cmp(&self, other: &Self) -> Ordering {
        self.len().cmp(&other.len()).then_with(|| self.0.cmp(&other.0))
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() { f.write_str("ε") } else { write!(f, "«{}»", self.bare()) }
    }
}

/// One of the two models in a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Side {
    /// The instructor's model.
    Reference,
    /// The student's model.
    Answer,
}

impl Side {
    /// The side that accepts a word on which the two differ, given what the reference does.
    pub(crate) fn accepting(reference_accepts: bool) -> Self {
        if reference_accepts { Self::Reference } else { Self::Answer }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Reference => "reference",
            Self::Answer => "answer",
        }
    }
}

/// A word that exactly one side accepts, or on which two machines give different outputs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The word.
    pub word: Word,
    /// The side that accepts it.
    pub accepted_by: Side,
    /// Where outputs are compared, what the reference gives and what the answer does, if they accept.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) expected_output: Option<Word>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) output: Option<Word>,
}

impl Counterexample {
    pub(crate) fn new(word: Word, accepted_by: Side) -> Self {
        Self { word, accepted_by, expected_output: None, output: None }
    }

    /// Where both accept, it counts as the reference's word, whose output the answer lacks.
    pub(crate) fn of_outputs(
        word: Word,
        expected_output: Option<Word>,
        output: Option<Word>,
    ) -> Self {
        Self {
            word,
            accepted_by: Side::accepting(expected_output.is_some()),
            expected_output,
            output,
        }
    }
}
