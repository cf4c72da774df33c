//! What an exercise asks for.

use super::{Candidate, Criteria, Effort, Judge};
use crate::syntax::ReadOptions;

#[derive(Clone, Debug)]
pub(crate) enum Question {
    /// A model that does what the reference does.
    Model(Judge),
    /// Something that a person marks. The criteria only say how its files are read.
    Manual(Criteria),
}

impl Question {
    pub(crate) fn judge(&self) -> Option<&Judge> {
        match self {
            Self::Model(judge) => Some(judge),
            Self::Manual(_) => None,
        }
    }

    pub(crate) fn is_manual(&self) -> bool {
        matches!(self, Self::Manual(_))
    }

    pub(crate) fn criteria(&self) -> &Criteria {
        match self {
            Self::Model(judge) => &judge.criteria,
            Self::Manual(criteria) => criteria,
        }
    }

    /// How its answers are read.
    pub(crate) fn read_options(&self) -> ReadOptions {
        match self {
            Self::Model(judge) => judge.read_options(),
            Self::Manual(criteria) => criteria.read_options(),
        }
    }

    pub(crate) fn read(&self, bytes: impl AsRef<[u8]>, name: &str, effort: Effort) -> Candidate {
        Candidate::read(bytes, name, &self.read_options(), effort, self.criteria().budget)
    }

    /// Whether a `candidate` that was read for `other` is just as this question would read it.
    pub(crate) fn reads_like(&self, other: &Self, candidate: &Candidate) -> bool {
        self.criteria().reads_like(other.criteria())
            && (!candidate.asks_for_symbols || self.read_options() == other.read_options())
    }
}
