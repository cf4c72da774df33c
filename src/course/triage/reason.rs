//! The codes of `review_reasons`.

use crate::base::named::named_enum;

named_enum! {
    /// Scripts rely on these codes, so none is ever renamed.
    pub(crate) enum Reason {
        /// No verdict was reached.
        Undecided = "undecided",
        /// The file cannot be read, though it is not blank.
        Unreadable = "unreadable",
        /// A near reading would pass, or could not be ruled out.
        NearReading = "near-reading",
        /// A sign that the exercise lacks may be a notation that no reader knows.
        UnknownNotation = "unknown-notation",
        /// It would pass with another start, or with accepting states that it leaves unsaid.
        Omission = "omission",
        /// No longer given. A stored row may have it, for a comment with a word such as `typo`.
        Remark = "remark",
        /// Files with an equal claim disagree.
        SeveralFiles = "several-files",
        /// So many answers are named for the exercise that the best may be a guess.
        TooManyAnswers = "too-many-answers",
        /// Another of the student's files would pass.
        SuggestedFile = "suggested-file",
        /// Another model in some file would pass, or one that is commented out.
        Passage = "passage",
        /// It is not sure which lines of a sheet, or which automaton of a drawing, are the answer.
        UnclearPart = "unclear-part",
        /// A file that was not used may be the answer.
        StrayFile = "stray-file",
        /// Another file may hold the answer, and could not be tried.
        UntriedFile = "untried-file",
        /// The file may be one that was handed out.
        HandedOut = "handed-out",
        /// The student may have handed in under another name.
        SamePerson = "same-person",
        /// The row is kept from an earlier run, and would not come out so today.
        Stale = "stale",
        /// An earlier run had an answer, which is in none of the sources now.
        WorkGone = "work-gone",
        /// The answer has come to earn more than the mark that was set by hand.
        OverrideBelow = "override-below",
        /// The mark was set by hand for another answer, reference or number of points.
        OverrideOutdated = "override-outdated",
        /// The exercise is marked by hand, and this answer is not yet.
        Manual = "manual",
        /// A release that stored no reasons flagged it.
        EarlierRun = "earlier-run",
    }
}

impl Reason {
    /// In a few words, for a list of what needs a person.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Undecided => "no verdict was reached",
            Self::Unreadable => "the file cannot be read",
            Self::NearReading => "it may fail only by its notation",
            Self::UnknownNotation => "it has a sign that may be notation",
            Self::Omission => "it may take something for granted",
            Self::Remark => "its author amends it in a remark",
            Self::SeveralFiles => "several files disagree",
            Self::TooManyAnswers => "too many answers",
            Self::SuggestedFile => "another file would pass",
            Self::Passage => "a passage of a file would pass",
            Self::UnclearPart => "it is not sure which part of the file is the answer",
            Self::StrayFile => "an unused file may be the answer",
            Self::UntriedFile => "another file could not be tried",
            Self::HandedOut => "it may be what was handed out",
            Self::SamePerson => "it may be under another name",
            Self::Stale => "the files have changed since it was graded",
            Self::WorkGone => "an earlier run had an answer, which this one did not find",
            Self::OverrideBelow => "it now earns more than your mark",
            Self::OverrideOutdated => "the answer or the exercise has changed since your mark",
            Self::Manual => "to be marked by hand",
            Self::EarlierRun => "flagged by an earlier run",
        }
    }
}
