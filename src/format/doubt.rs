//! Near readings: what an author probably meant, where the file says something else.

use serde::{Deserialize, Serialize};

use crate::say;
use crate::text::Text;

/// A kind of place that has a near reading besides the literal one. `results.json` stores these
/// as bits, so a new one goes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// A label such as `0,1` or `a-z`, meant as a choice.
    Choice,
    /// A blank or a comma that JFLAP takes for a symbol.
    Blank,
    /// A typed `λ`, or a bare `|`, meant as the empty word.
    EmptyWord,
    /// The start symbol is not `S`, though there is an `S`.
    Start,
    /// A sign meant as an operator, or the other way round.
    Operator,
    /// `Z0` or `$` meant as the bottom of JFLAP's stack.
    StackBottom,
    /// A letter that the exercise lacks, typed for a sign: `e` for `ε`, or `U` for `∪`.
    StandIn,
    /// Captions, comments and punctuation around the model.
    Prose,
    /// A name such as `S0`, meant as several symbols.
    Split,
    /// Letters such as `id`, meant as one of the exercise's symbols.
    Join,
    /// A pushdown automaton that was built to accept the other way.
    Acceptance,
}

impl Doubt {
    const ALL: [Self; 11] = [
        Self::Choice,
        Self::Blank,
        Self::EmptyWord,
        Self::Start,
        Self::Operator,
        Self::StackBottom,
        Self::StandIn,
        Self::Prose,
        Self::Split,
        Self::Join,
        Self::Acceptance,
    ];

    fn describe(self) -> Text {
        match self {
            Self::Choice => say::near_choice(),
            Self::Blank => say::near_blank(),
            Self::EmptyWord => say::near_empty_word(),
            Self::Start => say::near_start(),
            Self::Operator => say::near_operator(),
            Self::StackBottom => say::near_stack_bottom(),
            Self::StandIn => say::near_stand_in(),
            Self::Prose => say::near_prose(),
            Self::Split => say::near_split(),
            Self::Join => say::near_join(),
            Self::Acceptance => say::near_acceptance(),
        }
    }
}

/// A set of [`Doubt`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Doubts(u16);

impl FromIterator<Doubt> for Doubts {
    fn from_iter<I: IntoIterator<Item = Doubt>>(doubts: I) -> Self {
        Self(doubts.into_iter().fold(0, |bits, doubt| bits | 1 << doubt as u16))
    }
}

impl Doubts {
    pub(crate) fn is_empty(&self) -> bool {
        self.0 == 0
    }

    pub(crate) fn contains(self, doubt: Doubt) -> bool {
        self.0 & (1 << doubt as u16) != 0
    }

    pub(crate) fn insert(&mut self, doubt: Doubt) {
        self.0 |= 1 << doubt as u16;
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The doubts whose literal reading hardly anyone intends.
    pub(crate) fn slips_of_notation(self) -> Self {
        let slips = [Doubt::Choice, Doubt::Blank, Doubt::EmptyWord, Doubt::StackBottom];
        slips.into_iter().filter(|&slip| self.contains(slip)).collect()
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
        Text::list(
            Doubt::ALL.into_iter().filter(|&doubt| self.contains(doubt)).map(Doubt::describe),
        )
    }
}
