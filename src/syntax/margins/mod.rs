//! The one pass around a model: it takes away what is written beside it, and says what that was.
//!
//! | What | Is left out |
//! |---|---|
//! | a comment | always; but `/* */`, whose signs can be symbols, only if the file is refused with it |
//! | a caption | if the file is not read with it, and nothing in it could belong to the model |
//! | any other prose | only as a near reading |

mod captions;
mod comments;
mod prose;

use std::borrow::Cow;

pub(super) use prose::is_label;

use super::near_reading::NearReading;
use super::{Failure, LARGEST_TYPED_FILE, ReadOptions, Reading, jflap};

/// Something that an author wrote, and that has no part in the model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    /// Where it begins, in a format that people type.
    pub line: Option<u32>,
    /// Without the signs that make it a comment.
    pub text: String,
}

/// `read` takes a text as it stands. What is taken away leaves its lines, so they keep their numbers.
pub(super) fn read_within(
    text: &str,
    options: &ReadOptions,
    read: impl Fn(&str) -> Reading,
) -> Reading {
    let mut reading = if text.trim_start().len() > LARGEST_TYPED_FILE {
        read(text)
    } else {
        read_typed(text, options, |kept| read_or_without_prose(kept, options, &read))
    };
    if !jflap::is_xml(reading.format) {
        let symbols = reading.model.as_ref().map_or(&options.expected, |model| model.alphabet());
        let comments = comments::find(text, symbols);
        reading.unread.extend(comments);
        reading.unread.sort_by_key(|span| span.line);
    }
    reading
}

fn read_typed(text: &str, options: &ReadOptions, read: impl Fn(&str) -> Reading) -> Reading {
    let mut kept = Cow::from(text);
    let mut reading = read(text);
    let is_slash_a_symbol = options.knows("/") || options.expected.find("/").is_some();
    if matches!(reading.model, Err(Failure::Refused(_)))
        && !is_slash_a_symbol
        && let Some(bare) = comments::without_blocks(text)
    {
        reading = read(&bare);
        kept = bare.into();
    }
    let mut reading = captions::read_without(&kept, &reading, options, read).unwrap_or(reading);
    reading.asks_for_symbols |= kept != text;
    reading
}

fn read_or_without_prose(
    text: &str,
    options: &ReadOptions,
    read: impl Fn(&str) -> Reading,
) -> Reading {
    if options.near.contains(NearReading::Prose)
        && let Some(bare) = prose::without_prose(text, &options.expected)
    {
        let mut reading = read(&bare);
        reading.near_readings.insert(NearReading::Prose);
        return reading;
    }
    let mut reading = read(text);
    let is_automaton = reading.model.as_ref().is_ok_and(|model| model.automaton().is_some());
    let is_settled = jflap::is_xml(reading.format) || (is_automaton && reading.warnings.is_empty());
    if !is_settled && prose::without_prose(text, &options.expected).is_some() {
        reading.near_readings.insert(NearReading::Prose);
    }
    reading
}
