//! The table of formats. Each is declared in its own file, and has one row here.

use std::fmt;

use super::detect::Sample;
use super::reader::{Read, Reader};
use super::write::Writer;
use super::{
    davis, designer, diagram, dot, expression, fa, gra, jflap, json, listing, mermaid, table, tikz,
    tm,
};
use crate::theory::model::{Kind, Model};
use crate::theory::pushdown::{Acceptance, Pushdown};

/// A file is read by the first format that detects it. No two claim one file, but for the last two:
/// almost any text passes for a grammar or an expression.
pub(crate) static FORMATS: &[&Format] = &[
    &diagram::SVG,
    &designer::FSM_DESIGNER,
    &jflap::CLASSIC,
    &jflap::EIGHT,
    &tm::COURSE_TM,
    &tm::TMSIM,
    &fa::ALPHABET,
    &fa::NUMERIC,
    &fa::NOCOUNT,
    &fa::SECTIONS,
    &listing::TEXT,
    &listing::KEYWORD,
    &listing::GAMBATOOLS,
    &listing::TUPLE,
    &listing::NOAM,
    &listing::PDA_LISTS,
    &listing::FA_LISTS,
    &davis::DAVIS,
    &table::TABLE,
    &dot::DOT,
    &tikz::TIKZ,
    &mermaid::MERMAID,
    &json::AUTOMATARIUM,
    &json::SIMULATOR,
    &json::FLACI,
    &json::THEORIELEARN,
    &gra::LISTED,
    &gra::TWOLINE,
    &gra::COUNTED,
    &gra::COUNTED_START,
    &gra::PLAIN,
    &expression::REGEX,
];

pub(crate) struct Format {
    /// As `inspect` prints it and `--format` takes it.
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// The endings of file names that show a file to be meant as a model.
    pub(super) extensions: &'static [&'static str],
    pub(super) parser: Option<Parser>,
    pub writer: Option<Writer>,
}

pub(super) struct Parser {
    /// Whether the file is in this format, be it with faults.
    pub detect: fn(&Sample<'_>) -> bool,
    pub read: for<'a> fn(&Sample<'a>, &mut Reader<'a>) -> Read<Model>,
}

impl Format {
    /// A format that is neither read nor written, to build others from.
    pub(super) const fn named(name: &'static str) -> Self {
        Self { name, aliases: &[], extensions: &[], parser: None, writer: None }
    }

    /// The formats that `convert` can print.
    pub(crate) fn written() -> impl Iterator<Item = &'static Self> + Clone {
        FORMATS.iter().copied().filter(|format| format.writer.is_some())
    }

    /// What `convert` prints if no format is asked for.
    pub(crate) fn usual_for(model: &Model) -> &'static Self {
        match model.kind() {
            Kind::Automaton => &fa::ALPHABET,
            Kind::Grammar => &gra::PLAIN,
            Kind::Regex => &expression::REGEX,
            Kind::Pushdown => &jflap::CLASSIC,
            Kind::Turing | Kind::Transducer => &listing::TEXT,
        }
    }

    pub(crate) fn holds(&self, model: &Model) -> bool {
        self.writer.as_ref().is_some_and(|writer| writer.kinds.contains(&model.kind()))
    }

    /// JFLAP's stack starts as `Z`, and its files accept in whichever way is `assumed`.
    pub(crate) fn would_misstate(&self, pda: &Pushdown, assumed: Acceptance) -> bool {
        self == &jflap::CLASSIC
            && (pda.acceptance != assumed
                || (pda.bottom.is_none() && assumed != Acceptance::FinalState))
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
