//! What an exercise would settle, for a caller that has no assignment.

use crate::base::budget::Budget;
use crate::base::symbol::Alphabet;
use crate::judge::{Compare, Criteria, Detail, ReadingRule};
use crate::messages::{Code, Diagnostic, Fallible, Locale};
use crate::syntax::RegexSyntax;
use crate::theory::equivalence::CheckLengths;
use crate::theory::grammar::word_set::MAX_CHECK_LENGTH;
use crate::theory::pushdown::Acceptance;
use crate::theory::requirement::Form;

/// How files are read, and what is asked of an answer. These are the flags of `nerode check`: start
/// from the default, and set the fields that you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The forms that an answer must have.
    pub require: Vec<Form>,
    /// The most states, or nonterminals, that it may have.
    pub max_states: Option<usize>,
    /// What is compared of two Turing machines.
    pub compare: Compare,
    /// An expression for the words that count, if not all do.
    pub inputs: Option<String>,
    /// Where there is no proof, all words up to this length are compared.
    pub check_length: Option<usize>,
    /// The symbols, which may be longer than one character.
    pub alphabet: Option<Vec<String>>,
    /// How a file is taken that does not quite say what was meant.
    pub reading: ReadingRule,
    /// What `+` means. By default it is union, unless the expression has `|`.
    pub regex_syntax: Option<RegexSyntax>,
    /// How a pushdown automaton accepts, whatever its file says.
    pub acceptance: Option<Acceptance>,
    /// Steps of work for each stage.
    pub max_steps: Option<u64>,
    /// Memory for one answer, in MiB.
    pub max_memory: Option<u64>,
    /// Whether a wrong answer gets its explanation and its repair.
    pub explain: bool,
    /// The language of the messages.
    pub language: Locale,
}

impl Options {
    /// The greatest `check_length`.
    pub const LONGEST_CHECK_LENGTH: usize = MAX_CHECK_LENGTH;

    pub(crate) fn criteria(&self) -> Fallible<Criteria> {
        if self.check_length > Some(MAX_CHECK_LENGTH) {
            let message = format!("`check_length` is at most {MAX_CHECK_LENGTH}");
            return Err(Diagnostic::error(Code::Usage, message));
        } else if self.alphabet.iter().flatten().any(String::is_empty) {
            return Err(Diagnostic::error(Code::Usage, "a symbol cannot be empty"));
        }
        let budget = Budget {
            steps: self.max_steps.unwrap_or(Budget::COMMAND.steps),
            memory: self.max_memory.unwrap_or(Budget::COMMAND.memory),
        };
        let mut criteria = Criteria {
            require: self.require.clone(),
            max_states: self.max_states,
            compare: self.compare,
            lengths: CheckLengths::new(self.check_length, None),
            alphabet: self.alphabet.as_ref().map(Alphabet::new),
            reading: self.reading,
            regex_syntax: self.regex_syntax,
            acceptance: self.acceptance,
            ..Criteria::within(budget)
        };
        if let Some(inputs) = &self.inputs {
            criteria.restrict_to(inputs)?;
        }
        Ok(criteria)
    }

    pub(super) fn detail(&self) -> Detail {
        if self.explain { Detail::Full } else { Detail::Verdict }
    }
}
