//! The course's automaton dialects.

mod builder;
mod plain_row;
mod rows;
mod sections;
mod write;

use super::Format;
use super::detect::Sample;
use super::formats::Parser;
use super::reader::{Read, Reader, Stop};
use super::write::Writer;
use crate::messages::catalogue;
use crate::theory::model::{Kind, Model};

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Alphabet,
    Numeric,
    Nocount,
    Sections,
}

macro_rules! dialect {
    ($name:literal, $dialect:expr) => {
        Format {
            extensions: &["fa", "dfa", "nfa", "aut"],
            parser: Some(Parser { detect: |sample| detect(sample) == Some($dialect), read }),
            writer: Some(Writer::new(&[Kind::Automaton], |model, writing| {
                write::write(model, $dialect, &mut writing.renamed)
            })),
            ..Format::named($name)
        }
    };
}

pub(super) static ALPHABET: Format = dialect!("fa-alphabet", Dialect::Alphabet);
pub(super) static NUMERIC: Format = dialect!("fa-numeric", Dialect::Numeric);
pub(super) static NOCOUNT: Format = dialect!("fa-nocount", Dialect::Nocount);
pub(super) static SECTIONS: Format = dialect!("fa-sections", Dialect::Sections);

fn detect(sample: &Sample<'_>) -> Option<Dialect> {
    match rows::detect(&sample.head, sample.text) {
        Some(layout) => Some(layout.dialect),
        None if sample.caption().is_some() => None,
        None => sections::detect(sample.lines()).map(|_| Dialect::Sections),
    }
}

fn read<'a>(sample: &Sample<'a>, reader: &mut Reader<'a>) -> Read<Model> {
    let automaton = if let Some(layout) = rows::detect(&sample.head, sample.text) {
        rows::read(reader, layout)
    } else if let Some(sections) = sections::detect(sample.lines()) {
        sections::read(reader, &sections)
    } else {
        Err(Stop::Refused(catalogue::broken_header()))
    };
    automaton.map(Model::Automaton)
}
