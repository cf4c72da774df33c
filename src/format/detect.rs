//! Tells the dialects apart by content. Symbols, states and nonterminals can all be digits, so it
//! is the position of a line that makes it a count.

use super::lines::{Line, lines};
use super::reader::{Read, Reader, Stop};
use super::{Format, ReadOptions, expression, fa, gra, jflap};
use crate::budget::Budget;
use crate::model::Model;
use crate::say;

const REGEX_EXTENSIONS: [&str; 3] = ["re", "regex", "regexp"];
const OTHER_EXTENSIONS: [&str; 11] =
    ["gra", "dfa", "nfa", "fa", "jff", "jflap", "cfg", "grm", "grammar", "aut", "pda"];

/// The last part of a path without its extensions, as in `ex1.gra.txt` or `ex1.tar.gz`. The `.2`
/// of `ex1.2` and the `.b` of `ex1.b.jff` are no extensions.
pub(crate) fn stem(path: &str) -> &str {
    let name = path.rsplit('/').next().unwrap_or(path);
    let is_extension = |text: &str| {
        text.len() > 1 && text.len() < 8 && !text.ends_with(|c: char| c.is_ascii_digit())
    };
    let Some((mut stem, _)) = name.rsplit_once('.').filter(|(_, last)| is_extension(last)) else {
        return name;
    };
    while let Some((rest, _)) = stem
        .rsplit_once('.')
        .filter(|(_, inner)| is_model_extension(inner) || ["tar", "txt"].contains(inner))
    {
        stem = rest;
    }
    stem
}

/// The extension, looking past the `.txt` or `.xml` that editors and browsers add.
fn extension(path: &str) -> &str {
    let mut parts = path
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or(path)
        .split_once('.')
        .map_or("", |name| name.1)
        .rsplit('.');
    parts
        .find(|part| !part.eq_ignore_ascii_case("txt") && !part.eq_ignore_ascii_case("xml"))
        .unwrap_or("")
}

fn is_among(extension: &str, known: &[&str]) -> bool {
    known.iter().any(|known| known.eq_ignore_ascii_case(extension))
}

fn is_model_extension(extension: &str) -> bool {
    is_among(extension, &OTHER_EXTENSIONS) || is_among(extension, &REGEX_EXTENSIONS)
}

pub(crate) fn has_model_extension(name: &str) -> bool {
    is_model_extension(extension(name))
}

/// Whether a file with some other extension is an attempt at a model, and not notes or a word list.
pub(crate) fn looks_like_model(bytes: &[u8], name: &str) -> bool {
    let reading = super::read(bytes, name, &ReadOptions::default(), Budget::ANSWER);
    match reading.format {
        // Prose with an arrow in it, or a line with a bracket, also gets this far.
        Some(Format::GraPlain | Format::Regex) => match reading.model {
            Ok(Model::Grammar(grammar)) => {
                let is_word =
                    |name: &String| name.len() > 3 && name.chars().all(char::is_lowercase);
                !grammar.names.iter().all(is_word)
                    || grammar.rules.iter().any(|rule| rule.nonterminals().next().is_some())
            }
            outcome => !matches!(outcome, Err(super::Failure::Refused(_))),
        },
        format => format.is_some(),
    }
}

pub(super) fn read(reader: &mut Reader<'_>) -> Read<Model> {
    let head: Vec<Line<'_>> = lines(reader.text).take(4).collect();
    let Some(&first) = head.first() else {
        let is_blank = reader.text.trim().is_empty();
        return Err(Stop::Refused(if is_blank { say::empty_file() } else { say::only_comments() }));
    };
    if is_markup(first) {
        return jflap::read(reader);
    }
    if let Some(layout) = fa::rows::detect(&head, reader.text) {
        return fa::rows::read(reader, layout).map(Model::Automaton);
    }
    let mut all = Vec::new();
    for line in lines(reader.text) {
        reader.meter.hold(size_of::<Line<'_>>())?;
        all.push(line);
    }
    if let Some(caption) =
        head.iter().take_while(|line| !line.has_arrow()).find(|l| is_caption(l.text))
    {
        let is_rule = caption.text.starts_with(char::is_uppercase) && caption.text.contains('|');
        return reader.refuse(
            if is_rule { say::not_a_production() } else { say::captioned_listing() },
            caption.text,
        );
    }
    let extension = extension(reader.name);
    let is_named_regex = is_among(extension, &REGEX_EXTENSIONS);
    if let Some(header) = fa::sections::detect(&all) {
        return fa::sections::read(reader, &header).map(Model::Automaton);
    } else if let Some(header) = gra::Header::detect(&all) {
        return gra::read(reader, &header).map(Model::Grammar);
    } else if first.has_arrow()
        || (!is_named_regex && gra::is_plain_without_arrows(&all, extension))
    {
        return gra::read(reader, &gra::Header::none(&all)).map(Model::Grammar);
    } else if all.iter().any(Line::has_arrow) {
        let error =
            if first.count().is_some() { say::broken_header() } else { say::unknown_header() };
        return reader.refuse(error, first.text);
    } else if !is_named_regex && has_unknown_arrow(first) {
        return reader.refuse(say::not_a_production(), first.text);
    } else if is_named_regex || (all.len() == 1 && expression::looks_like_one(first.text)) {
        return expression::read_text(reader, &all).map(Model::Regex);
    }
    let is_counted = head.iter().take(2).any(|line| line.count().is_some());
    reader.refuse(if is_counted { say::broken_header() } else { say::not_a_model() }, first.text)
}

/// A capital, then signs that are no operator, then more: `S ~> aS | b`.
fn has_unknown_arrow(line: Line<'_>) -> bool {
    let is_sign = |c: char| !c.is_ascii_alphanumeric() && !"()*+|?∪·^⁺∗'εϵλ∅".contains(c);
    matches!(line.tokens().take(3).collect::<Vec<_>>()[..], [left, arrow, _]
        if left.starts_with(char::is_uppercase) && left.len() < 4 && arrow.chars().all(is_sign))
}

/// A grammar in Backus-Naur form also begins with `<`.
fn is_markup(first: Line<'_>) -> bool {
    let text = first.text;
    let is_tag = text.strip_prefix('<').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    text.starts_with("<?")
        || text.starts_with("<!")
        || text.starts_with("<structure")
        || (is_tag && !first.has_arrow())
}

/// Words and then `:` or `=`, as a program prints for people.
fn is_caption(line: &str) -> bool {
    line.split_once([':', '=']).is_some_and(|(words, rest)| {
        let is_words = words.chars().all(|c| c.is_alphabetic() || c == ' ');
        is_words
            && (words.len() > 3 || (words.len() == 2 && rest.starts_with(' ') && rest.len() > 3))
    })
}
