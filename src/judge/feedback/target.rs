//! What a diagnosis may ask about the right language.

use std::sync::OnceLock;

use crate::base::budget::{Budget, Metered};
use crate::base::symbol::{Symbol, Word};
use crate::theory::automaton::{Dfa, StateId, words};
use crate::theory::language::Language;

/// So many right words show which parts of an answer are needed, if they are no longer than this.
const FIRST_WORDS: usize = 16;
const LONGEST_FIRST_WORD: usize = 8;

/// What is worked out once for an exercise.
#[derive(Debug, Default)]
pub(super) struct Known {
    first_words: OnceLock<Vec<Word>>,
    /// For each state of the minimal DFA, the first word that leads to it.
    names: OnceLock<Vec<Option<Word>>>,
}

pub(super) struct Target<'a> {
    /// `None` if it is sealed, or a machine.
    pub language: Option<&'a Language>,
    pub known: &'a Known,
    pub budget: Budget,
}

impl Target<'_> {
    pub(super) fn minimal(&self) -> Option<&Dfa> {
        self.language?.minimal()
    }

    /// `None` if it is not known.
    pub(super) fn has(&self, word: &Word) -> Option<bool> {
        self.language?.has_each(&[word], &mut self.budget.meter()).ok()?.pop()
    }

    pub(super) fn first_words(&self) -> &[Word] {
        let Some(language) = self.language else { return &[] };
        let list = || {
            words::first(
                &language.up_to(LONGEST_FIRST_WORD, self.budget)?,
                FIRST_WORDS,
                &mut self.budget.meter(),
            )
        };
        self.known.first_words.get_or_init(|| list().unwrap_or_default())
    }

    /// The first word that has the same future in the language, or else the word itself.
    pub(super) fn representative(&self, word: &Word) -> Word {
        let Some(dfa) = self.minimal() else { return word.clone() };
        let class = |symbols: &mut dyn Iterator<Item = Option<Symbol>>| -> StateId {
            symbols.fold(dfa.start(), |state, on| dfa.next(state, on))
        };
        let list = || {
            let mut names = vec![None; dfa.len()];
            for word in words::access_words(dfa, &mut self.budget.meter())? {
                names[class(&mut word.iter().copied().map(Some))] =
                    Some(dfa.alphabet().spell(&word));
            }
            Metered::Ok(names)
        };
        let names = self.known.names.get_or_init(|| list().unwrap_or_default());
        let class = class(&mut word.symbols().iter().map(|name| dfa.alphabet().find(name)));
        names.get(class.index()).cloned().flatten().unwrap_or_else(|| word.clone())
    }
}
