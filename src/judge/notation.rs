//! The symbols of an answer that the exercise lacks, and whether they may be notation.

use super::Judge;
use crate::base::symbol::Alphabet;
use crate::messages::Text;
use crate::theory::model::Model;

/// Letters that are typed for `∘`, `∪`, `∨`, `×`, `|`, `λ`, `0` and `1`.
const LIKE_SIGNS: &[u8] = b"oOuUvVxXlIL";

pub(super) struct Foreign<'a> {
    pub symbols: Vec<&'a str>,
    model: &'a Model,
    alphabet: &'a Alphabet,
}

impl<'a> Foreign<'a> {
    pub(super) fn of(judge: &'a Judge, model: &'a Model) -> Self {
        let alphabet = judge.alphabet();
        let is_foreign = |name: &&str| alphabet.find(name).is_none();
        let mut symbols = Vec::new();
        // Finding which symbols are used takes a pass over the model, which few need.
        if model.alphabet().names().any(|name| is_foreign(&name)) {
            symbols.extend(model.used_symbols().filter(is_foreign));
        }
        Self { symbols, model, alphabet }
    }

    /// `None` if there is none.
    pub(super) fn list(&self) -> Option<Text> {
        let quoted = self.symbols.iter().map(|name| format!("`{name}`"));
        (!self.symbols.is_empty()).then(|| Text::list(quoted))
    }

    /// A sign such as `/` for `|`, a letter that looks like one, a word such as `any`, or other names
    /// for the exercise's symbols. Any other letter or digit is likelier a mistake.
    pub(super) fn may_be_notation(&self) -> bool {
        let is_plain = |name: &&str| match name.as_bytes() {
            [byte] => byte.is_ascii_alphanumeric() && !LIKE_SIGNS.contains(byte),
            _ => false,
        };
        if !self.symbols.iter().all(is_plain) {
            return true;
        }
        match self.symbols.len() {
            0 | 1 => false,
            2 => self.alphabet.len() == 2 || self.model.used_symbols().count() > 2,
            _ => true,
        }
    }

    /// Whether one is a symbol of the exercise, or a nonterminal, in the other case.
    pub(super) fn may_be_case(&self) -> bool {
        let is_meant = |name: &String| {
            self.alphabet.find(name).is_some()
                || self.model.grammar().is_some_and(|grammar| grammar.names.contains(name))
        };
        self.symbols.iter().any(|name| {
            let cases = [name.to_lowercase(), name.to_uppercase()];
            cases.iter().any(|other| other != name && is_meant(other))
        })
    }
}
