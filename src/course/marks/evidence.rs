//! What grading has found that could change a mark. These are facts, and flag nothing by themselves.

use serde::{Deserialize, Serialize};

use crate::base::fingerprint::Fingerprint;
use crate::course::triage::Reason;
use crate::judge::Caveat;
use crate::messages::{Text, catalogue};

/// About one row. Files are given by the names that their student chose.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Evidence {
    /// About the file that was graded.
    pub caveats: Vec<Caveat>,
    /// Files that are named for the exercise as plainly, and would give another mark.
    pub rivals: Vec<String>,
    /// How many are named for the exercise, if they are too many to choose from.
    pub different_answers: Option<usize>,
    pub other_file: Option<OtherFile>,
    /// Models and archives that may hold the answer, and on which there is no verdict.
    pub untried: Vec<String>,
    pub may_be_handed_out: bool,
    /// Whether it is kept from an earlier run, and would not come out so today.
    pub is_stale: bool,
    /// Whether the record had an answer, which is in none of its sources now.
    pub is_work_gone: bool,
    /// Why an earlier release flagged it, which is all that such a release stored.
    pub recorded: Vec<Reason>,
}

/// Another of the student's files, which is proved to answer the exercise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct OtherFile {
    pub name: String,
    pub fit: Fit,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Fit {
    /// The text says which part.
    InPart(Text),
    ButForNotation,
    Passes,
}

impl Fit {
    /// The higher, the better.
    pub(crate) fn rank(&self) -> u8 {
        match self {
            Self::InPart(_) => 0,
            Self::ButForNotation => 1,
            Self::Passes => 2,
        }
    }

    /// Whether a marker could have the file graded in place of the row's own.
    pub(crate) fn is_whole_file(&self) -> bool {
        !matches!(self, Self::InPart(_))
    }
}

impl OtherFile {
    pub(crate) fn describe(&self) -> Text {
        match &self.fit {
            Fit::InPart(finding) => catalogue::of_other_file(&self.name, finding),
            Fit::ButForNotation => catalogue::other_file_nearly_passes(&self.name),
            Fit::Passes => catalogue::other_file_passes(&self.name),
        }
    }
}

/// Something that was handed in, and that no row accounts for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Leftover {
    /// `None` for a file in nobody's folder.
    pub student: Option<String>,
    pub file: String,
    /// Of the file, or of the comment.
    pub content: Fingerprint,
    pub kind: LeftoverKind,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum LeftoverKind {
    /// It has been tried on each exercise that does not pass.
    Model {
        /// Its name without what is the student's own; `None` if it is named for an exercise.
        name: Option<String>,
        /// The exercises that its name points to; all if there are none.
        exercises: Vec<String>,
    },
    /// A picture, a document or a note, with the beginning of any text.
    File { text: Option<String> },
    /// In a file that was read.
    Comment { line: Option<u32>, text: String },
}

impl Leftover {
    pub(crate) fn is_model(&self) -> bool {
        matches!(self.kind, LeftoverKind::Model { .. })
    }

    pub(crate) fn may_answer(&self, exercise: &str) -> bool {
        match &self.kind {
            LeftoverKind::Model { exercises, .. } => {
                exercises.is_empty() || exercises.iter().any(|id| id == exercise)
            }
            LeftoverKind::File { .. } | LeftoverKind::Comment { .. } => true,
        }
    }

    /// What it says, as far as a report shows that.
    pub(crate) fn text(&self) -> Option<&str> {
        match &self.kind {
            LeftoverKind::Model { .. } => None,
            LeftoverKind::File { text } => text.as_deref(),
            LeftoverKind::Comment { text, .. } => Some(text),
        }
    }

    /// The last part of its path.
    pub(crate) fn file_name(&self) -> &str {
        self.file.rsplit('/').next().unwrap_or(&self.file)
    }
}
