//! Near readings: what an author probably meant, where the file says something else.

use serde::{Deserialize, Serialize};

use crate::messages::{Text, catalogue};

/// Declares the near readings, each with the catalogue's words for it.
macro_rules! near_readings {
    ($($(#[$doc:meta])* $variant:ident => $words:ident,)*) => {
        /// A kind of place that has a near reading besides the literal one. `results.json` stores
        /// these as bits, so a new one goes last.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum NearReading { $($(#[$doc])* $variant,)* }

        impl NearReading {
            const ALL: &[Self] = &[$(Self::$variant,)*];

            fn describe(self) -> Text {
                match self { $(Self::$variant => catalogue::$words(),)* }
            }
        }
    };
}

near_readings! {
    /// A label such as `0,1` or `a-z`, meant as a choice.
    Choice => near_choice,
    /// A blank or a comma that JFLAP takes for a symbol.
    Blank => near_blank,
    /// A typed `λ`, or a bare `|`, meant as the empty word.
    EmptyWord => near_empty_word,
    /// The start symbol is not `S`, though there is an `S`.
    Start => near_start,
    /// A sign meant as an operator, or the other way round.
    Operator => near_operator,
    /// `Z0` or `$` meant as the bottom of JFLAP's stack.
    StackBottom => near_stack_bottom,
    /// A letter that the exercise lacks, typed for a sign: `e` for `ε`, or `U` for `∪`.
    StandIn => near_stand_in,
    /// Captions, comments and punctuation around the model.
    Prose => near_prose,
    /// A name such as `S0`, meant as several symbols.
    Split => near_split,
    /// Letters such as `id`, meant as one of the exercise's symbols.
    Join => near_join,
    /// A pushdown automaton that was built to accept the other way.
    Acceptance => near_acceptance,
    /// A stack that is written with its top on the right.
    StackOrder => near_stack_order,
    /// A stack that is taken to start with nothing on it.
    EmptyStart => near_empty_start,
    /// A normal form that leaves out the empty word, as some textbooks define it.
    WithoutEmptyWord => near_without_empty_word,
    /// A stack that is taken to start with a symbol of the author's own.
    OtherBottom => near_stack_bottom,
    /// Brackets or a dot meant otherwise: `{0,1}` as a count, `[ab]` as a group, `{ }` as EBNF's.
    Brackets => near_brackets,
    /// The start symbol is not the first, but the only one that no rule uses.
    Root => near_root,
    /// `Q0`, `q_0` and `q₀` are one state.
    Spelling => near_spelling,
    /// A Turing machine for a course in which ε is no input.
    ExceptEmptyWord => near_except_empty_word,
    /// A Turing machine that accepts wherever it stops.
    Halting => near_halting,
    OutputFromHead => near_output_from_head,
    /// A Moore machine whose first output does not count.
    FirstOutput => near_first_output,
    /// `B`, `_` or `#` for the blank of a tape.
    BlankSign => near_blank_sign,
    /// A row of JFLAP's with no left side, meant to go on from the row above.
    SameLeft => near_same_left,
}

/// A set of [`NearReading`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct NearReadings(u32);

impl FromIterator<NearReading> for NearReadings {
    fn from_iter<I: IntoIterator<Item = NearReading>>(near_readings: I) -> Self {
        Self(near_readings.into_iter().fold(0, |bits, near| bits | 1 << near as u32))
    }
}

impl NearReadings {
    pub(crate) fn is_empty(&self) -> bool {
        self.0 == 0
    }

    pub(crate) fn contains(self, near: NearReading) -> bool {
        self.0 & (1 << near as u32) != 0
    }

    pub(crate) fn insert(&mut self, near: NearReading) {
        self.0 |= 1 << near as u32;
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Those whose literal reading hardly anyone intends.
    pub(crate) fn hardly_meant_literally(self) -> Self {
        let kinds = [
            NearReading::Choice,
            NearReading::Blank,
            NearReading::EmptyWord,
            NearReading::StackBottom,
        ];
        kinds.into_iter().filter(|&near| self.contains(near)).collect()
    }

    /// Every subset but the empty one, smallest first.
    pub(crate) fn subsets(self) -> Vec<Self> {
        // Counting down within the set's own bits visits each subset once.
        let smaller = |bits: &u32| Some(bits.checked_sub(1)? & self.0);
        let all = std::iter::successors(Some(self.0), smaller);
        let mut subsets: Vec<Self> = all.take_while(|&bits| bits != 0).map(Self).collect();
        subsets.sort_by_key(|subset| (subset.0.count_ones(), subset.0));
        subsets
    }

    /// What taking these near readings amounts to.
    pub(crate) fn describe(self) -> Text {
        Text::list(
            NearReading::ALL
                .iter()
                .copied()
                .filter(|&near| self.contains(near))
                .map(NearReading::describe),
        )
    }
}
