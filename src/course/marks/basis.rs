//! What a row was worked out from, by which a later run knows whether it still holds.

use serde::{Deserialize, Serialize};

use crate::base::fingerprint::Fingerprint;
use crate::judge::Detail;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Basis {
    Known(Grounds),
    /// It is from a release that kept no record of its inputs.
    Inherited(Inherited),
    /// The same, and that release's reports disagree about it.
    Contested,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "List", into = "List")]
pub(crate) struct Grounds {
    /// Of the student and all their files, since a second look tries them all.
    pub files: Fingerprint,
    /// Of the exercise, its budget, and any file that a marker has named for it.
    pub setting: Fingerprint,
    /// Of what the student's other rows have made of their files.
    pub surroundings: Fingerprint,
    /// Of all the bytes of the files that are the answer.
    pub answer: Fingerprint,
    /// The answer as the first stamps and the first state file identify it.
    pub first_answer: Fingerprint,
    pub detail: Detail,
}

/// As far as it was stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Inherited {
    pub exercise: Option<Fingerprint>,
    pub first_answer: Option<Fingerprint>,
    /// Whether it came in other submissions than the class did, as late work does.
    pub came_apart: bool,
}

/// Without the names of the fields, which would be most of the state file.
type List = ([Fingerprint; 5], Detail);

impl From<Grounds> for List {
    fn from(grounds: Grounds) -> Self {
        let Grounds { files, setting, surroundings, answer, first_answer, detail } = grounds;
        ([files, setting, surroundings, answer, first_answer], detail)
    }
}

impl From<List> for Grounds {
    fn from(([files, setting, surroundings, answer, first_answer], detail): List) -> Self {
        Self { files, setting, surroundings, answer, first_answer, detail }
    }
}

impl Default for Basis {
    fn default() -> Self {
        Self::Inherited(Inherited::default())
    }
}

impl Basis {
    pub(crate) fn grounds(self) -> Option<Grounds> {
        if let Self::Known(grounds) = self { Some(grounds) } else { None }
    }

    pub(crate) fn first_answer(self) -> Option<Fingerprint> {
        match self {
            Self::Known(grounds) => Some(grounds.first_answer),
            Self::Inherited(inherited) => inherited.first_answer,
            Self::Contested => None,
        }
    }
}
