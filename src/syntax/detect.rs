//! Tells the dialects apart by content. Symbols, states and nonterminals can all be digits, so it
//! is the position of a line that makes it a count.

use std::cell::OnceCell;

use super::file_name::extension;
use super::formats::FORMATS;
use super::lines::{Line, lines};
use super::reader::{Read, Reader, Stop};
use super::{Format, refused};
use crate::messages::{Diagnostic, catalogue};
use crate::theory::model::Model;

/// What a format is told from.
pub(super) struct Sample<'a> {
    pub text: &'a str,
    pub first: Line<'a>,
    /// The first few lines, which settle a large file without a pass over it.
    pub head: Vec<Line<'a>>,
    extension: &'a str,
    lines: OnceCell<Vec<Line<'a>>>,
    /// How many lines the budget has room for.
    most_lines: usize,
}

impl<'a> Sample<'a> {
    const HEAD: usize = 4;

    /// All lines, or one more than the budget allows.
    pub(super) fn lines(&self) -> &[Line<'a>] {
        self.lines.get_or_init(|| lines(self.text).take(self.most_lines + 1).collect())
    }

    /// The beginning of the text, in which a format's signature stands if it has one.
    pub(super) fn opening(&self) -> &'a str {
        const BYTES: usize = 64 << 10;
        &self.text[..self.text.floor_char_boundary(BYTES)]
    }

    pub(super) fn is_named_for(&self, format: &Format) -> bool {
        format.extensions.iter().any(|known| self.has_extension(known))
    }

    pub(super) fn has_extension(&self, extension: &str) -> bool {
        self.extension.eq_ignore_ascii_case(extension)
    }

    /// A line above the first rule that a program printed for people.
    pub(super) fn caption(&self) -> Option<&Line<'a>> {
        self.head.iter().take_while(|line| !line.has_arrow()).find(|line| is_caption(line.text))
    }
}

pub(super) fn read(reader: &mut Reader<'_>) -> Read<Model> {
    let head: Vec<Line<'_>> = lines(reader.text).take(Sample::HEAD).collect();
    let Some(&first) = head.first() else {
        let is_blank = reader.text.trim().is_empty();
        return Err(Stop::Refused(if is_blank {
            catalogue::empty_file()
        } else {
            catalogue::only_comments()
        }));
    };
    let sample = Sample {
        text: reader.text,
        first,
        head,
        extension: extension(reader.name),
        lines: OnceCell::new(),
        most_lines: reader.meter.room_for::<Line<'_>>(),
    };
    if let Some(error) = refused::refusal(&sample) {
        return Err(Stop::Refused(error));
    }
    let mut parsers = FORMATS.iter().filter_map(|&format| Some((format, format.parser.as_ref()?)));
    let found = parsers.find(|(_, parser)| (parser.detect)(&sample));
    reader.meter.hold(sample.lines.get().map_or(0, |lines| size_of_val(&lines[..])))?;
    let Some((format, parser)) = found else {
        let (error, place) = why_unknown(&sample);
        return reader.refuse(error, place);
    };
    reader.format = Some(format);
    (parser.read)(&sample, reader)
}

/// The names of all formats that would read `text`.
#[cfg(test)]
pub(super) fn claims(text: &str) -> Vec<&'static str> {
    let head: Vec<Line<'_>> = lines(text).take(Sample::HEAD).collect();
    let sample = Sample {
        text,
        first: head[0],
        head,
        extension: "",
        lines: OnceCell::new(),
        most_lines: 1000,
    };
    let claims = FORMATS
        .iter()
        .filter(|format| format.parser.as_ref().is_some_and(|parser| (parser.detect)(&sample)));
    claims.map(|format| format.name).collect()
}

/// What to say of a file that no format detects, and where.
fn why_unknown<'a>(sample: &Sample<'a>) -> (Diagnostic, &'a str) {
    if let Some(error) = refused::other_document(sample) {
        return (error, "");
    }
    if let Some(caption) = sample.caption() {
        let is_rule = caption.text.starts_with(char::is_uppercase) && caption.text.contains('|');
        let error =
            if is_rule { catalogue::not_a_production() } else { catalogue::captioned_listing() };
        return (error, caption.text);
    }
    let is_count = |line: &Line<'_>| line.count().is_some();
    let error = if sample.lines().iter().any(Line::has_arrow) {
        if is_count(&sample.first) {
            catalogue::broken_header()
        } else {
            catalogue::unknown_header()
        }
    } else if has_unknown_arrow(sample.first) {
        catalogue::not_a_production()
    } else if sample.head.iter().take(2).any(is_count) {
        catalogue::broken_header()
    } else {
        catalogue::not_a_model()
    };
    (error, sample.first.text)
}

/// A capital, then signs that are no operator, then more: `S ~> aS | b`.
pub(super) fn has_unknown_arrow(line: Line<'_>) -> bool {
    let is_sign = |c: char| !c.is_ascii_alphanumeric() && !"()*+|?∪·^⁺∗'εϵλ∅".contains(c);
    matches!(line.tokens().take(3).collect::<Vec<_>>()[..], [left, arrow, _]
        if left.starts_with(char::is_uppercase) && left.len() < 4 && arrow.chars().all(is_sign))
}

/// Words and then `:` or `=`, as a program prints for people.
fn is_caption(line: &str) -> bool {
    line.split_once([':', '=']).is_some_and(|(words, rest)| {
        let is_words = words.chars().all(|c| c.is_alphabetic() || c == ' ');
        is_words
            && (words.len() > 3 || (words.len() == 2 && rest.starts_with(' ') && rest.len() > 3))
    })
}
