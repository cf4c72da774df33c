//! A way in which a person could change a mark, with the evidence for it.

use super::Reason;
use crate::course::marks::evidence::{Fit, OtherFile};
use crate::judge::{Caveat, VariantKind};
use crate::messages::Text;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Doubt {
    /// About the file that was graded.
    Answer(Caveat),
    /// These files have as good a claim, and disagree with the one that was taken.
    SeveralFiles(Text),
    TooManyAnswers(usize),
    OtherFile(OtherFile),
    /// These may hold the answer, and could not be tried.
    Untried(Text),
    /// There is no answer, while these models were not used.
    UnusedModels(Text),
    /// There is no answer, and these files, which cannot be read, are all that the student handed in.
    OnlyUnread(Text),
    /// There is no answer, while this right one is in nobody's folder.
    Ownerless(Text),
    HandedOut,
    /// Work under this name may be the student's, and could earn more.
    SamePerson(Text),
    Stale,
    WorkGone,
    /// The answer has come to earn this, which is more than the mark that was set by hand.
    OverrideBelow(f64),
    OverrideOutdated,
    /// Only its code was stored.
    Recorded(Reason),
}

impl Doubt {
    pub(crate) fn reason(&self) -> Reason {
        match self {
            Self::Answer(Caveat::NoVerdict) => Reason::Undecided,
            Self::Answer(Caveat::Manual) => Reason::Manual,
            Self::Answer(Caveat::Unreadable) => Reason::Unreadable,
            Self::Answer(Caveat::Variant(VariantKind::NearReading, _)) => Reason::NearReading,
            Self::Answer(Caveat::Variant(VariantKind::Omission, _)) => Reason::Omission,
            Self::Answer(Caveat::Variant(VariantKind::Paragraph, _)) => Reason::Passage,
            Self::Answer(Caveat::Notation(_)) => Reason::UnknownNotation,
            Self::Answer(Caveat::Part(_)) => Reason::UnclearPart,
            Self::SeveralFiles(_) => Reason::SeveralFiles,
            Self::TooManyAnswers(_) => Reason::TooManyAnswers,
            Self::OtherFile(OtherFile { fit: Fit::InPart(_), .. }) => Reason::Passage,
            Self::OtherFile(_) => Reason::SuggestedFile,
            Self::Untried(_) => Reason::UntriedFile,
            Self::UnusedModels(_) | Self::OnlyUnread(_) | Self::Ownerless(_) => Reason::StrayFile,
            Self::HandedOut => Reason::HandedOut,
            Self::SamePerson(_) => Reason::SamePerson,
            Self::Stale => Reason::Stale,
            Self::WorkGone => Reason::WorkGone,
            Self::OverrideBelow(_) => Reason::OverrideBelow,
            Self::OverrideOutdated => Reason::OverrideOutdated,
            Self::Recorded(reason) => *reason,
        }
    }

    /// In a few words, for a list of what needs a person.
    pub(crate) fn describe(&self) -> String {
        match self {
            Self::Answer(Caveat::Variant(_, finding) | Caveat::Part(finding)) => {
                finding.to_string()
            }
            Self::Answer(Caveat::Notation(signs)) => format!("{signs} may be notation"),
            Self::SeveralFiles(files) => format!("{files} would give another mark"),
            Self::TooManyAnswers(count) => format!("{count} different answers"),
            Self::OtherFile(other) => other.describe().to_string(),
            Self::Untried(files) => format!("{files} could not be tried"),
            Self::UnusedModels(files) => format!("it may be in {files}"),
            Self::OnlyUnread(files) => format!("there is only {files}, which cannot be read"),
            Self::Ownerless(file) => format!("{file} would pass, and is nobody's"),
            Self::SamePerson(name) => {
                format!("work under another name may be this student's: {name}")
            }
            Self::OverrideBelow(score) => {
                format!("the answer now earns {score}, which is more than the mark set by hand")
            }
            Self::Answer(Caveat::NoVerdict | Caveat::Manual | Caveat::Unreadable)
            | Self::HandedOut
            | Self::Stale
            | Self::WorkGone
            | Self::OverrideOutdated
            | Self::Recorded(_) => self.reason().words().to_owned(),
        }
    }

    /// What the row's own message does not say already, since it came of more than the student's files.
    pub(crate) fn aside(&self) -> Option<String> {
        match self {
            Self::Ownerless(_) | Self::SamePerson(_) | Self::OverrideBelow(_) | Self::WorkGone => Some(self.describe()),
            Self::Stale => Some(
                "this row is kept from an earlier run, and the files or the exercise have changed since".to_owned(),
            ),
            Self::OverrideOutdated => Some("the mark by hand was set for another answer, reference or number of points".to_owned()),
            _ => None,
        }
    }
}
