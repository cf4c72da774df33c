//! Near readings: what an author probably meant, where the file says something else.

use serde::{Deserialize, Serialize};

use crate::say;
use crate::text::Text;

/// A kind of place that has a near reading besides the literal one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    /// A label such as `0,1` or `a-z`, meant as a choice.
    Choice,
    /// A blank that JFLAP takes for a symbol.
    Blank,
    /// A typed `λ`, or a bare `|`, meant as the empty word.
    EmptyWord,
    /// The start symbol is not `S`, though there is an `S`.
    Start,
    /// A sign meant as an operator, or the other way round.
    Operator,
    /// `Z0` or `$` meant as the bottom of JFLAP's stack.
    StackBottom,
}

const ALL: [Doubt; 6] = [
    Doubt::Choice,
    Doubt::Blank,
    Doubt::EmptyWord,
    Doubt::Start,
    Doubt::Operator,
    Doubt::StackBottom,
];

/// A set of [`Doubt`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Doubts(u8);

impl Doubts {
    pub(crate) fn is_empty(&self) -> bool {
        self.0 == 0
    }

    pub(super) fn contains(self, doubt: Doubt) -> bool {
        self.0 & (1 << doubt as u8) != 0
    }

    pub(super) fn insert(&mut self, doubt: Doubt) {
        self.0 |= 1 << doubt as u8;
    }

    /// The doubts whose literal reading hardly anyone intends.
    pub(crate) fn slips_of_notation(self) -> Self {
        Self(self.0 & !(1 << Doubt::Start as u8 | 1 << Doubt::Operator as u8))
    }

    /// Every subset but the empty one, smallest first.
    pub(crate) fn subsets(self) -> Vec<Self> {
        let mut subsets: Vec<Self> =
            (1..=self.0).filter(|bits| bits & !self.0 == 0).map(Self).collect();
        subsets.sort_by_key(|subset| subset.0.count_ones());
        subsets
    }

    /// What taking these near readings amounts to.
    pub(crate) fn describe(self) -> Text {
        let phrases =
            ALL.into_iter().filter(|&doubt| self.contains(doubt)).map(|doubt| match doubt {
                Doubt::Choice => say::near_choice(),
                Doubt::Blank => say::near_blank(),
                Doubt::EmptyWord => say::near_empty_word(),
                Doubt::Start => say::near_start(),
                Doubt::Operator => say::near_operator(),
                Doubt::StackBottom => say::near_stack_bottom(),
            });
        Text::list(phrases)
    }
}
