//! A document of JSON or YAML as one kind of tree, and the way through it that names what is missing.

use serde_json::{Map, Value};
use yaml_rust2::parser::{Event, Parser};

use crate::base::budget::cost;
use crate::messages::{Phrase, catalogue};
use crate::syntax::reader::{Read, Reader, Stop};

/// The deepest nesting of YAML that is read. serde_json has a limit of its own, of 128.
const DEEPEST: usize = 100;

fn fail<T>(reader: &Reader<'_>, format: &str, cause: impl Phrase, line: usize) -> Read<T> {
    let place = reader.text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    reader.refuse(catalogue::malformed(format, cause), place.trim())
}

pub(in crate::syntax) fn of_json(reader: &mut Reader<'_>) -> Read<Value> {
    reader.meter.build(reader.text.len() * cost::TOKENISED_BYTE)?;
    serde_json::from_str(reader.text)
        .or_else(|error| fail(reader, "JSON", error.to_string(), error.line()))
}

/// Every scalar stays a string, so that `0` and `no` are names. An alias is refused, since a few
/// can stand for any amount of text.
pub(in crate::syntax) fn of_yaml(reader: &mut Reader<'_>) -> Read<Value> {
    reader.meter.build(reader.text.len() * cost::TOKENISED_BYTE)?;
    let mut parser = Parser::new_from_str(reader.text);
    // Each collection that is open, with the key that waits for its value.
    let mut open: Vec<(Value, Option<String>)> = Vec::new();
    loop {
        let (event, mark) = parser.next_token().or_else(|error| {
            fail(reader, "YAML", error.info().to_owned(), error.marker().line())
        })?;
        let value = match event {
            Event::StreamEnd => return Ok(Value::Null),
            Event::Alias(_) => {
                return fail(reader, "YAML", catalogue::not_followed("*"), mark.line());
            }
            Event::SequenceStart(..) | Event::MappingStart(..) if open.len() == DEEPEST => {
                return Err(Stop::Refused(catalogue::too_deep(DEEPEST)));
            }
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                let is_list = matches!(event, Event::SequenceStart(..));
                open.push((
                    if is_list { Value::Array(Vec::new()) } else { Value::Object(Map::new()) },
                    None,
                ));
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                open.pop().map_or(Value::Null, |entry| entry.0)
            }
            Event::Scalar(text, ..) => Value::String(text),
            _ => continue,
        };
        match (open.last_mut(), value) {
            (None, value) => return Ok(value),
            (Some((Value::Array(items), _)), value) => items.push(value),
            (Some((Value::Object(map), key @ Some(_))), value) => {
                _ = map.insert(key.take().unwrap_or_default(), value)
            }
            (Some((Value::Object(map), _)), Value::String(key)) if map.contains_key(&key) => {
                return fail(reader, "YAML", catalogue::key_is_repeated(key), mark.line());
            }
            (Some((_, waiting)), Value::String(key)) => *waiting = Some(key),
            (Some(_), _) => return fail(reader, "YAML", catalogue::expected_name(), mark.line()),
        }
    }
}

/// A value with the key that led to it.
#[derive(Clone, Copy)]
pub(in crate::syntax) struct Node<'v> {
    value: &'v Value,
    pub key: &'v str,
    format: &'static str,
}

impl<'v> Node<'v> {
    pub(in crate::syntax) fn root(value: &'v Value, format: &'static str) -> Self {
        Self { value, key: "{ }", format }
    }

    pub(in crate::syntax) fn wrong<T>(self) -> Read<T> {
        Err(Stop::Refused(catalogue::malformed(self.format, catalogue::field_is_wrong(self.key))))
    }

    pub(in crate::syntax) fn get(self, key: &'v str) -> Self {
        Self { value: &self.value[key], key, ..self }
    }

    pub(in crate::syntax) fn is_there(self) -> bool {
        !self.value.is_null()
    }

    pub(in crate::syntax) fn is_true(self) -> bool {
        self.value == true
    }

    /// A string, or a number as one.
    pub(in crate::syntax) fn text(self) -> Read<String> {
        match self.value {
            Value::String(text) => Ok(text.clone()),
            Value::Number(number) => Ok(number.to_string()),
            _ => self.wrong(),
        }
    }

    /// Where an editor has drawn it.
    pub(in crate::syntax) fn position(self) -> Option<(f64, f64)> {
        let coordinate =
            |key| self.get(key).text().ok()?.parse::<f64>().ok().filter(|value| value.is_finite());
        coordinate("x").zip(coordinate("y"))
    }

    /// The items of a list. Anything else that is there is a list of one.
    pub(in crate::syntax) fn items(self) -> Read<Vec<Self>> {
        match self.value {
            Value::Array(items) => Ok(items.iter().map(|value| Self { value, ..self }).collect()),
            Value::Null => self.wrong(),
            _ => Ok(vec![self]),
        }
    }

    pub(in crate::syntax) fn texts(self) -> Read<Vec<String>> {
        self.items()?.into_iter().map(Self::text).collect()
    }

    /// YAML writes a mapping with no entries as nothing.
    pub(in crate::syntax) fn entries(self) -> Read<Vec<Self>> {
        match self.value {
            Value::Object(map) => {
                Ok(map.iter().map(|(key, value)| Self { value, key, ..self }).collect())
            }
            Value::String(text) if text.is_empty() => Ok(Vec::new()),
            _ => self.wrong(),
        }
    }
}
