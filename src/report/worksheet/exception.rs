//! Why a student of a gradebook is listed.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exception {
    Undecided,
    Kept,
    Locked,
    Stale,
    WorkGone,
    MayHaveAlias,
    InWords,
    Capped,
    Dated,
    ZeroBesideComment,
    Replaced,
    Flagged,
    OnlyInSheet,
    OnlyInSubmissions,
    Unlike,
}

impl Exception {
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Undecided => "left blank, as an answer is not yet graded or is undecided",
            Self::Kept => "left as they were, being excused or graded without handing in",
            Self::Locked => "left as they were, as Moodle has locked the grade",
            Self::Stale => "left as they were, as a row is out of date",
            Self::WorkGone => {
                "left as they were, as an earlier run had work that this one did not find"
            }
            Self::MayHaveAlias => {
                "left as they were, as work under another name or a group's may be theirs"
            }
            Self::InWords => "left as they were, as the column holds words or letters",
            Self::Capped => "given the maximum, as Moodle takes no more",
            Self::Dated => {
                "skipped by Moodle for their dates, unless you tick the box that allows overwriting newer grades"
            }
            Self::ZeroBesideComment => "a zero that Moodle may skip, so check that it arrives",
            Self::Replaced => "replaced",
            Self::Flagged => "filled in, but flagged for review",
            Self::OnlyInSheet => "in the worksheet only, and left as they were",
            Self::OnlyInSubmissions => "in the submissions only",
            Self::Unlike => "matched by id, though the names differ",
        }
    }
}
