//! Grammars as text: the course's dialects, and notation as typed from a textbook.

mod builder;
mod cut;
mod header;
mod left_sides;
mod productions;
mod write;

pub(super) use builder::offer_s_as_start;

use self::header::Header;
use super::detect::Sample;
use super::formats::Parser;
use super::reader::{Read, Reader};
use super::write::Writer;
use super::{Format, expression};
use crate::theory::model::{Kind, Model};

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Plain,
    Listed,
    Twoline,
    Counted,
    CountedStart,
}

macro_rules! dialect {
    ($name:literal $(| $alias:literal)*, $dialect:expr) => {
        Format {
            aliases: &[$($alias),*],
            extensions: &["gra", "cfg", "grm", "grammar"],
            parser: Some(Parser { detect: |sample| detect(sample) == Some($dialect), read }),
            writer: Some(Writer::new(&[Kind::Grammar], |model, writing| write::write(model, $dialect, &mut writing.renamed))),
            ..Format::named($name)
        }
    };
}

pub(super) static PLAIN: Format = dialect!("gra-plain" | "gra", Dialect::Plain);
pub(super) static LISTED: Format = dialect!("gra-listed", Dialect::Listed);
pub(super) static TWOLINE: Format = dialect!("gra-twoline", Dialect::Twoline);
pub(super) static COUNTED: Format = dialect!("gra-counted", Dialect::Counted);
pub(super) static COUNTED_START: Format = dialect!("gra-counted-start", Dialect::CountedStart);

fn detect(sample: &Sample<'_>) -> Option<Dialect> {
    if sample.caption().is_some() {
        return None;
    } else if let Some(header) = Header::detect(sample.lines()) {
        return Some(header.dialect);
    }
    let lacks_arrows =
        || !sample.is_named_for(&expression::REGEX) && productions::is_plain_without_arrows(sample);
    (sample.first.has_arrow() || lacks_arrows()).then_some(Dialect::Plain)
}

fn read<'a>(sample: &Sample<'a>, reader: &mut Reader<'a>) -> Read<Model> {
    let header = Header::detect(sample.lines()).unwrap_or_else(|| Header::none(sample.lines()));
    builder::read(reader, &header).map(Model::Grammar)
}
