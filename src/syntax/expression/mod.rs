//! Regular expressions as text: a textbook's, a programmer's or LaTeX's, perhaps with named parts.

mod lexemes;
mod parser;
mod scanner;
mod sets;

pub(super) use parser::{Parser, Token};

use self::scanner::Scanner;
use super::detect::{Sample, has_unknown_arrow};
use super::equations::{self, Equation};
use super::lines::{Line, without_hash_comment};
use super::quoting::quote;
use super::reader::{Read, Reader};
use super::write::{Unwritable, Writer, Writing};
use super::{Format, formats, json};
use crate::base::symbol::EMPTY_SIGNS;
use crate::messages::catalogue;
use crate::theory::model::{Kind, Model};
use crate::theory::regex::Regex;
use crate::theory::regex::print::{Binding, Notation, print};

pub(super) static REGEX: Format = Format {
    extensions: &["re", "regex", "regexp", "rex"],
    parser: Some(formats::Parser {
        detect,
        read: |sample, reader| read(sample, reader).map(Model::Regex),
    }),
    writer: Some(Writer::new(&[Kind::Regex], write)),
    ..Format::named("regex")
};

/// What people type for `∪`.
pub(super) const UNION_STAND_INS: [&str; 5] = ["U", "u", "v", "∨", ","];

fn detect(sample: &Sample<'_>) -> bool {
    if sample.lines().iter().any(Line::has_arrow)
        || json::is_object(sample)
        || sample.opening().contains("\\begin{")
    {
        return false;
    } else if equations::name_parts(sample) {
        return true;
    }
    let is_lone_line = sample.lines().len() == 1 && !has_unknown_arrow(sample.first);
    sample.caption().is_none()
        && (sample.is_named_for(&REGEX) || (is_lone_line && looks_like_one(sample.first.text)))
}

fn write(model: &Model, writing: &mut Writing) -> Result<String, Unwritable> {
    let regex = model.regex().ok_or(Unwritable::OtherKind)?;
    let token = |name: &str| {
        let is_plain = name.chars().count() == 1
            && name
                .chars()
                .all(|c| (c.is_alphabetic() || c.is_ascii_digit()) && !"øØΣ".contains(c));
        if is_plain && !EMPTY_SIGNS.contains(&name) { name.to_owned() } else { quote(name) }
    };
    let notation = Notation {
        empty: "ε",
        symbols: regex.alphabet.names().map(token).collect(),
        shorthands: true,
    };
    let text = print(regex, regex.root, Binding::Union, &notation, &mut writing.budget.meter())
        .map_err(Unwritable::Exhausted)?;
    // Without an operator, only its file name would show that it is an expression.
    Ok(if looks_like_one(&text) { text + "\n" } else { format!("({text})\n") })
}

/// Whether a lone line is an expression: it has an operator, and is no sentence or mistyped rule.
pub(super) fn looks_like_one(line: &str) -> bool {
    let is_word =
        |token: &&str| token.chars().count() > 1 && token.chars().all(char::is_alphabetic);
    let tokens: Vec<&str> = line.split_ascii_whitespace().take(64).collect();
    let is_sentence = tokens.windows(2).any(|pair| pair.iter().all(is_word));
    !is_sentence
        && !line.contains("- >")
        && !is_markdown_link(line)
        && (line.contains(['*', '+', '|', '(', '∪', '∅', '∗', '⋆', '⁺'])
            || EMPTY_SIGNS.contains(&line)
            || sets::has_count(line))
}

/// `[my automaton](ex1.png)`
fn is_markdown_link(line: &str) -> bool {
    let target = line.split_once("](").and_then(|(_, rest)| rest.split_once(')'));
    target.is_some_and(|(target, _)| {
        super::stem(target).len() + ".ext".len() <= target.len()
            && !target.contains(['*', '+', '|'])
    })
}

/// The lines of a named part, or of the whole expression.
struct Part<'a> {
    name: Option<&'a str>,
    lines: Vec<&'a str>,
}

/// An expression may go on over several lines, if each break is at an operator or a bracket.
fn parts<'a>(sample: &Sample<'a>) -> Vec<Part<'a>> {
    let (has_names, is_davis) = (equations::name_parts(sample), sample.has_extension("regex"));
    let lines = sample.lines().iter().map(|line| {
        match has_names || (is_davis && line.text.contains(' ')) {
            true => without_hash_comment(line.text),
            false => line.text,
        }
    });
    // Each with whether a semicolon closes it.
    let statements = lines.flat_map(|line| {
        let pieces = line.split_inclusive(move |sign| sign == ';' && has_names);
        pieces.map(|piece| match piece.strip_suffix(';').filter(|_| has_names) {
            Some(closed) => (closed.trim_ascii(), true),
            None => (piece.trim_ascii(), false),
        })
    });
    let mut parts: Vec<Part<'a>> = Vec::new();
    let mut is_after_semicolon = false;
    for (line, is_closed) in statements.filter(|(line, _)| !line.is_empty()) {
        let is_open = !std::mem::replace(&mut is_after_semicolon, is_closed);
        let goes_on = |part: &&mut Part<'_>| {
            part.lines
                .last()
                .is_some_and(|last| last.is_empty() || last.ends_with(['+', '|', '∪', '(', '·']))
                || line.starts_with(['+', '|', '∪', ')', '·'])
        };
        match (
            Equation::of(line).filter(|_| has_names),
            parts.last_mut().filter(|part| is_open && goes_on(part)),
        ) {
            (Some(Equation { name, right, .. }), _) => {
                parts.push(Part { name: Some(name), lines: vec![right] })
            }
            (None, Some(part)) => part.lines.push(line),
            (None, None) => parts.push(Part { name: None, lines: vec![line] }),
        }
    }
    parts
}

fn read<'a>(sample: &Sample<'a>, reader: &mut Reader<'a>) -> Read<Regex> {
    let mut parts = parts(sample);
    let is_cs410 = sample.has_extension("rex");
    if is_cs410 && parts.len() == 2 && !looks_like_one(parts[1].lines[0]) {
        // Its second line is the alphabet.
        parts.pop();
    }
    if parts.len() > equations::MOST_PARTS {
        return reader.refuse(catalogue::second_expression(), parts[1].lines[0]);
    }
    let uses = |user: &Part<'_>, part: &Part<'_>| {
        part.name.is_some_and(|name| user.lines.iter().any(|line| line.contains(name)))
    };
    if parts.len() > 1 && parts[1..].iter().any(|part| uses(&parts[0], part)) {
        parts.reverse();
    }
    // A part that nothing uses is a second expression, and is not dropped.
    if let Some(index) = (1..parts.len())
        .find(|&index| !parts[index..].iter().any(|user| uses(user, &parts[index - 1])))
    {
        return reader.refuse(catalogue::second_expression(), parts[index].lines[0]);
    }
    let all: Vec<&'a str> = parts.iter().flat_map(|part| part.lines.iter().copied()).collect();
    let mut scanner = Scanner::new(&all, sample, reader)?;
    for (index, part) in parts.iter().enumerate() {
        scanner.feed_lines(&part.lines)?;
        if let Some(name) = part.name.filter(|_| index + 1 < parts.len()) {
            scanner.define(name)?;
        }
    }
    scanner.finish()
}
