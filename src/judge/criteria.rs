//! What an exercise asks of an answer besides its language, and how answers are read.

use serde::{Deserialize, Serialize};

use super::{Candidate, Effort};
use crate::base::budget::Budget;
use crate::base::symbol::{Alphabet, Word};
use crate::messages::{Code, Diagnostic, Fallible, catalogue};
use crate::syntax::{self, ReadOptions, Reading, RegexSyntax};
use crate::theory::automaton::Dfa;
use crate::theory::equivalence::CheckLengths;
use crate::theory::model::Model;
use crate::theory::pushdown::Acceptance;
use crate::theory::requirement::Form;
use std::sync::Arc;

/// How a file is taken that does not quite say what its author meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ReadingRule {
    /// Grade what the file says, and mention a near reading that would be correct
    #[default]
    Literal,
    /// Accept such a near reading
    Charitable,
    /// Also refuse a file with a wrong count or an undeclared symbol
    Strict,
}

/// What is compared of two Turing machines. Transducers always compare output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Compare {
    /// Which words they accept.
    #[default]
    Language,
    /// Also the first tape, without its outer blanks.
    Output,
}

#[derive(Clone, Debug)]
pub(crate) struct Criteria {
    pub compare: Compare,
    /// The words that count, if not all do.
    pub inputs: Option<Arc<Dfa>>,
    /// The exercise's own words, which are run on a machine however long they are.
    pub words: Vec<Word>,
    pub require: Vec<Form>,
    pub max_states: Option<usize>,
    pub alphabet: Option<Alphabet>,
    pub reading: ReadingRule,
    pub regex_syntax: Option<RegexSyntax>,
    /// If set, it holds even against what a file says.
    pub acceptance: Option<Acceptance>,
    pub lengths: CheckLengths,
    pub budget: Budget,
}

impl Criteria {
    /// Nothing but the language.
    pub(crate) fn within(budget: Budget) -> Self {
        Self {
            compare: Compare::default(),
            inputs: None,
            words: Vec::new(),
            require: Vec::new(),
            max_states: None,
            alphabet: None,
            reading: ReadingRule::default(),
            regex_syntax: None,
            acceptance: None,
            lengths: CheckLengths::default(),
            budget,
        }
    }

    /// Takes an expression for the words that count.
    pub(crate) fn restrict_to(&mut self, expression: &str) -> Fallible<()> {
        let inputs = Candidate::read(
            expression,
            "inputs.re",
            &self.read_options(),
            Effort::Minimize,
            self.budget,
        );
        let (inputs, _) = inputs.into_parts()?;
        let error = || {
            Diagnostic::error(
                Code::Configuration,
                "`inputs` must be a regular expression with a DFA that fits the budget",
            )
        };
        self.inputs = Some(inputs.language.minimal().ok_or_else(error)?.clone().into());
        Ok(())
    }

    /// Whether answers can be held against this reference at all.
    pub(crate) fn admit(&self, reference: &Model) -> Fallible<()> {
        if reference.turing().is_some_and(|machine| machine.alphabet.len() == 0) {
            return Err(catalogue::needs_input_alphabet());
        } else if self.compare == Compare::Output && !reference.is_machine() {
            return Err(catalogue::not_comparable(reference.description(), catalogue::an_output()));
        }
        Ok(())
    }

    /// Reads a file that is held against nothing, so that no near reading can prove itself. A
    /// charitable reading then takes those whose literal meaning hardly anyone intends.
    pub(crate) fn read_alone(&self, bytes: &[u8], name: &str) -> Reading {
        let literal = syntax::read(bytes, name, &self.read_options(), self.budget);
        let near = literal.near_readings.hardly_meant_literally();
        if self.reading != ReadingRule::Charitable || near.is_empty() {
            return literal;
        }
        syntax::read(bytes, name, &ReadOptions { near, ..self.read_options() }, self.budget)
    }

    /// Whether a file that is read by these is just as it would be by `other`.
    pub(crate) fn reads_like(&self, other: &Self) -> bool {
        self.budget == other.budget && self.read_options() == other.read_options()
    }

    pub(crate) fn read_options(&self) -> ReadOptions {
        ReadOptions {
            strict: self.reading == ReadingRule::Strict,
            alphabet: self.alphabet.clone(),
            regex_syntax: self.regex_syntax,
            acceptance: self.acceptance,
            ..ReadOptions::default()
        }
    }
}
