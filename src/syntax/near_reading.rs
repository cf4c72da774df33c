//! Near readings: what an author probably meant, where the file says something else.

use serde::{Deserialize, Serialize};

use crate::messages::{Text, catalogue};

/// A kind of place that has a near reading besides the literal one. `results.json` stores these
/// as bits, so a new one goes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NearReading {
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

impl NearReading {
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
            Self::Choice => catalogue::near_choice(),
            Self::Blank => catalogue::near_blank(),
            Self::EmptyWord => catalogue::near_empty_word(),
            Self::Start => catalogue::near_start(),
            Self::Operator => catalogue::near_operator(),
            Self::StackBottom => catalogue::near_stack_bottom(),
            Self::StandIn => catalogue::near_stand_in(),
            Self::Prose => catalogue::near_prose(),
            Self::Split => catalogue::near_split(),
            Self::Join => catalogue::near_join(),
            Self::Acceptance => catalogue::near_acceptance(),
        }
    }
}

/// A set of [`NearReading`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct NearReadings(u16);

impl FromIterator<NearReading> for NearReadings {
    fn from_iter<I: IntoIterator<Item = NearReading>>(near_readings: I) -> Self {
        Self(near_readings.into_iter().fold(0, |bits, near| bits | 1 << near as u16))
    }
}

impl NearReadings {
    pub(crate) fn is_empty(&self) -> bool {
        self.0 == 0
    }

    pub(crate) fn contains(self, near: NearReading) -> bool {
        self.0 & (1 << near as u16) != 0
    }

    pub(crate) fn insert(&mut self, near: NearReading) {
        self.0 |= 1 << near as u16;
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Those whose literal reading hardly anyone intends.
    pub(crate) fn slips_of_notation(self) -> Self {
        let slips = [
            NearReading::Choice,
            NearReading::Blank,
            NearReading::EmptyWord,
            NearReading::StackBottom,
        ];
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
            NearReading::ALL
                .into_iter()
                .filter(|&near| self.contains(near))
                .map(NearReading::describe),
        )
    }
}
