//! The table of formats. Each is declared in its own file, and has one row here.

use std::fmt;

use super::detect::Sample;
use super::reader::{Read, Reader};
use super::write::Writer;
use super::{diagram, dot, expression, fa, gra, jflap};
use crate::theory::model::{Kind, Model};

/// A file is read by the first format that detects it.
pub(crate) static FORMATS: &[&Format] = &[
    &jflap::CLASSIC,
    &jflap::EIGHT,
    &fa::ALPHABET,
    &fa::NUMERIC,
    &fa::NOCOUNT,
    &fa::SECTIONS,
    &gra::LISTED,
    &gra::TWOLINE,
    &gra::COUNTED,
    &gra::COUNTED_START,
    &gra::PLAIN,
    &expression::REGEX,
    &dot::DOT,
    &diagram::SVG,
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
        }
    }

    pub(crate) fn holds(&self, model: &Model) -> bool {
        self.writer.as_ref().is_some_and(|writer| writer.kinds.contains(&model.kind()))
    }

    #[cfg(test)]
    pub(crate) fn is_read(&self) -> bool {
        self.parser.is_some()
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
