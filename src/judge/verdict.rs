//! The seven verdicts.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::messages::{Text, catalogue};

/// What was established about an answer. It displays as it is written in the reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// Proved to have the reference's language, in the required form.
    Correct,
    /// Context-free only: no difference among all words up to some length, and no proof.
    LikelyCorrect,
    /// The languages differ.
    Wrong,
    /// No difference in language, but a requirement is broken.
    WrongForm,
    /// The file cannot be read.
    Invalid,
    /// No file was found.
    Missing,
    /// A budget ran out. This says nothing against the answer.
    Undecided,
}

impl Verdict {
    pub(crate) const ALL: [Self; 7] = [
        Self::Correct,
        Self::LikelyCorrect,
        Self::Wrong,
        Self::WrongForm,
        Self::Invalid,
        Self::Missing,
        Self::Undecided,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::LikelyCorrect => "likely-correct",
            Self::Wrong => "wrong",
            Self::WrongForm => "wrong-form",
            Self::Invalid => "invalid",
            Self::Missing => "missing",
            Self::Undecided => "undecided",
        }
    }

    /// As a student reads it.
    pub(crate) fn label(self) -> Text {
        match self {
            Self::Correct => catalogue::label_correct(),
            Self::LikelyCorrect => catalogue::label_likely_correct(),
            Self::Wrong => catalogue::label_wrong(),
            Self::WrongForm => catalogue::label_wrong_form(),
            Self::Invalid => catalogue::label_invalid(),
            Self::Missing => catalogue::label_missing(),
            Self::Undecided => catalogue::label_undecided(),
        }
    }

    /// Tells the verdicts apart without colour.
    pub(crate) fn sign(self) -> &'static str {
        match self {
            Self::Correct => "✓",
            Self::LikelyCorrect => "≈",
            Self::Wrong => "✗",
            Self::WrongForm => "◇",
            Self::Invalid => "!",
            Self::Missing => "–",
            Self::Undecided => "?",
        }
    }

    /// Its colour on a terminal.
    #[cfg(feature = "cli")]
    pub(crate) fn style(self) -> anstyle::Style {
        use anstyle::AnsiColor;
        let colour = match self {
            Self::Correct | Self::LikelyCorrect => AnsiColor::Green,
            Self::Wrong | Self::Invalid | Self::Missing => AnsiColor::Red,
            Self::WrongForm | Self::Undecided => AnsiColor::Yellow,
        };
        colour.on_default().bold()
    }

    pub(crate) fn passes(self) -> bool {
        matches!(self, Self::Correct | Self::LikelyCorrect)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
