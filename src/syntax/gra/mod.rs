//! Grammars as text: the course's dialects, and notation as typed from a textbook.

mod builder;
mod cut;
mod ebnf;
mod header;
mod left_sides;
mod productions;
mod write;

pub(super) use cut::is_bracketed;

use self::header::Header;
use super::detect::Sample;
use super::formats::Parser;
use super::lines::{Line, without_hash_comment};
use super::reader::{Read, Reader};
use super::write::Writer;
use super::{Format, equations, expression, json};
use crate::theory::model::{Kind, Model};
use std::borrow::Cow;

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
    if json::is_object(sample) || sample.opening().contains("\\begin{document}") {
        return None;
    } else if Header::keyed(sample.lines()).is_some() {
        return Some(Dialect::Twoline);
    } else if equations::are_grammar(sample) || ebnf::needs_no_arrow(sample) {
        return Some(Dialect::Plain);
    } else if sample.caption().is_some() {
        return None;
    } else if let Some(header) = Header::detect(sample.lines()) {
        return Some(header.dialect);
    }
    let lacks_arrows =
        || !sample.is_named_for(&expression::REGEX) && productions::is_plain_without_arrows(sample);
    let first = data_lines(sample).first().copied();
    (first.is_some_and(|line| line.has_arrow()) || lacks_arrows()).then_some(Dialect::Plain)
}

/// In the Davis simulator's `.cfg` files, `#` begins a comment.
fn data_lines<'s, 'a>(sample: &'s Sample<'a>) -> Cow<'s, [Line<'a>]> {
    if !sample.has_extension("cfg") {
        return sample.lines().into();
    }
    let bare =
        sample.lines().iter().map(|line| Line { text: without_hash_comment(line.text), ..*line });
    bare.filter(|line| !line.text.is_empty()).collect()
}

fn read<'a>(sample: &Sample<'a>, reader: &mut Reader<'a>) -> Read<Model> {
    if let Some(grammar) = ebnf::read(reader)? {
        return Ok(Model::Grammar(grammar));
    }
    let lines = data_lines(sample);
    let header = match equations::are_grammar(sample) {
        true => Header { has_equations: true, ..Header::none(&lines) },
        false => Header::keyed(&lines)
            .or_else(|| Header::detect(&lines))
            .unwrap_or_else(|| Header::none(&lines)),
    };
    builder::read(reader, &header, sample.has_extension("cfg")).map(Model::Grammar)
}
