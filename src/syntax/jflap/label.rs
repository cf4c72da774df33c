//! What the text of a JFLAP label means, and what its author may have meant.

use super::Version;
use crate::base::budget::cost;
use crate::base::symbol::Alphabet;
use crate::messages::catalogue;
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::{choices, span};

/// Signs that people type for the empty word, and that JFLAP takes for letters.
const TYPED_EMPTY: [char; 4] = ['λ', 'ε', 'ϵ', 'Λ'];

/// How the text of a label is cut into symbols.
pub(super) struct Lexicon<'d> {
    pub version: Version,
    /// The declared symbols; none before version 8.
    pub symbols: Vec<&'d str>,
}

impl Lexicon<'_> {
    /// The longest declared symbol at each place, or else one character.
    pub(super) fn cut<'t>(&self, mut text: &'t str, reader: &mut Reader<'_>) -> Read<Vec<&'t str>> {
        let of_exercise = reader.options.known().into_iter().flat_map(Alphabet::names);
        reader.meter.spend(text.len() * (1 + self.symbols.len() + of_exercise.clone().count()))?;
        reader.meter.hold(text.len() * cost::CUT_BYTE)?;
        let mut symbols = Vec::new();
        while let Some(first) = text.chars().next() {
            let declared = self.symbols.iter().copied().chain(of_exercise.clone());
            let known = declared.filter(|name| text.starts_with(name)).map(str::len);
            let (symbol, rest) = text.split_at(known.max().unwrap_or(0).max(first.len_utf8()));
            symbols.extend((self.version == Version::Classic || symbol != " ").then_some(symbol));
            text = rest;
        }
        Ok(symbols)
    }

    /// `text`, or under the near reading `text` without its blanks and typed signs for ε.
    pub(super) fn tidy(&self, text: &str, place: &str, reader: &mut Reader<'_>) -> String {
        let mut text = text.to_owned();
        if self.version == Version::Classic
            && text.contains(char::is_whitespace)
            && reader.warns_and_takes(
                NearReading::Blank,
                catalogue::blank_is_a_symbol(&text),
                place,
            )
        {
            text.retain(|c| !c.is_whitespace());
        }
        if reader.means_empty(text.trim(), || catalogue::typed_empty_in_jflap(&text), place) {
            text.clear();
        } else if text.contains(TYPED_EMPTY)
            && reader.warns_and_takes(
                NearReading::EmptyWord,
                catalogue::typed_empty_in_jflap(&text),
                place,
            )
        {
            text.retain(|c| !TYPED_EMPTY.contains(&c));
        }
        text
    }

    /// The strings of which a move with this label reads one.
    pub(super) fn choices(
        &self,
        label: &str,
        place: &str,
        reader: &mut Reader<'_>,
    ) -> Read<Vec<String>> {
        let Some(first) = label.chars().next() else { return Ok(vec![String::new()]) };
        let is_plain =
            label.len() == 1 && first.is_ascii_alphanumeric() && !first.eq_ignore_ascii_case(&'e');
        if is_plain || (label.len() > 1 && reader.options.knows(label)) {
            return Ok(vec![label.to_owned()]);
        }
        reader.meter.build(label.len() * cost::CHOICE_BYTE)?;
        if self.version == Version::Classic && label.contains('[') {
            return range(label, place, reader);
        }
        let parts = choices(label);
        let is_choice = parts.len() > 1
            || parts.iter().any(|part| span(part).is_some() || part.len() < label.trim().len());
        if is_choice
            && reader.warns_and_takes(
                NearReading::Choice,
                catalogue::label_is_a_sequence(label),
                place,
            )
        {
            let mut choices = Vec::new();
            for part in parts {
                match span(part) {
                    Some((low, high)) => choices.extend(between(low, high, reader)?),
                    None => choices.push(self.tidy(part, place, reader)),
                }
            }
            return Ok(choices);
        }
        if label.len() > 1 && label.contains(['*', '+', '(', ',']) && !is_choice {
            reader.warn(catalogue::label_is_not_an_expression(label), place);
        }
        Ok(vec![self.tidy(label, place, reader)])
    }
}

fn between(low: char, high: char, reader: &mut Reader<'_>) -> Read<Vec<String>> {
    reader.meter.build((high as usize).saturating_sub(low as usize) * cost::RANGE_MEMBER)?;
    Ok((low..=high).map(String::from).collect())
}

/// Only the first and the third character after the first `[` count.
fn range(label: &str, place: &str, reader: &mut Reader<'_>) -> Read<Vec<String>> {
    let inside = label.split_once('[').map_or("", |(_, inside)| inside);
    let [low, _, high] = inside.chars().take(3).collect::<Vec<_>>()[..] else {
        return reader.refuse(catalogue::range_too_short(label), place);
    };
    if label == format!("[{low}-{high}]") && low <= high
        || !reader.warns_and_takes(
            NearReading::Choice,
            catalogue::odd_range(label, low, high),
            place,
        )
    {
        return between(low, high, reader);
    }
    let class: Vec<char> =
        inside.chars().take_while(|&c| c != ']').filter(|c| !", ".contains(*c)).collect();
    let (mut rest, mut choices) = (&class[..], Vec::new());
    while let [low, after @ ..] = rest {
        let (high, after) =
            if let ['-', high, after @ ..] = after { (high, after) } else { (low, after) };
        choices.extend(between(*low, *high, reader)?);
        rest = after;
    }
    Ok(choices)
}
