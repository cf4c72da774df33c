//! A name or a question number above or below a model.
//!
//! A line is left out only if it has a caption's shape, the file is not read with it or takes it for
//! a rule, and nothing in it could belong to the model that the rest makes.

use super::Span;
use crate::base::strings::folded;
use crate::messages::catalogue;
use crate::syntax::lines::{Line, lines};
use crate::syntax::signs::characters;
use crate::syntax::{Failure, ReadOptions, Reading};
use crate::theory::model::Model;

/// What stands before a number, or before `:` and any words.
const HEADINGS: [&str; 30] = [
    "name",
    "student",
    "author",
    "id",
    "number",
    "date",
    "group",
    "course",
    "email",
    "q",
    "p",
    "ex",
    "exercise",
    "question",
    "problem",
    "task",
    "part",
    "hw",
    "homework",
    "answer",
    "solution",
    "nombre",
    "alumno",
    "alumna",
    "autor",
    "grupo",
    "ej",
    "ejercicio",
    "pregunta",
    "problema",
];
/// A shorter number may be a count in a header.
const SHORTEST_STUDENT_NUMBER: usize = 5;

/// `None` if the `literal` reading stands.
pub(super) fn read_without(
    text: &str,
    literal: &Reading,
    options: &ReadOptions,
    read: impl Fn(&str) -> Reading,
) -> Option<Reading> {
    let is_open = match &literal.model {
        Err(Failure::Exhausted(_)) => false,
        Err(_) => true,
        // `Name: Student One` is also a rule, where `:` is the arrow.
        Ok(model) => {
            model.grammar().is_some()
                && lines(text)
                    .next()
                    .is_some_and(|line| !line.has_arrow() && line.text.contains(':'))
        }
    };
    if !is_open {
        return None;
    }
    let all: Vec<Line<'_>> = lines(text).collect();
    let above = all.iter().take_while(|line| is_caption(line.text)).count();
    let below = all[above..].iter().rev().take_while(|line| is_caption(line.text)).count();
    let captions = [&all[..above], &all[all.len() - below..]].concat();
    if captions.is_empty() || above == all.len() {
        return None;
    }
    let span = |line: &Line<'_>| {
        let start = line.text.as_ptr().addr() - text.as_ptr().addr();
        start..start + line.text.len()
    };
    let mut bare = text.to_owned();
    for line in captions.iter().rev() {
        bare.replace_range(span(line), "");
    }
    let mut reading = read(&bare);
    let is_left_out = match &reading.model {
        Ok(model) => !captions.iter().any(|line| may_belong(line.text, model, options)),
        // The fault of what is left is the one to mend.
        Err(_) => reading.format.is_some() && literal.format.is_none(),
    };
    if !is_left_out {
        return None;
    }
    reading.asks_for_symbols |= options.alphabet.is_none();
    let warning = catalogue::caption_left_out(captions[0].text).at(text, span(&captions[0]));
    reading.warnings.insert(0, warning);
    let left_out = |line: &Line<'_>| Span { line: Some(line.number), text: line.text.to_owned() };
    reading.unread.extend(captions.iter().map(left_out));
    Some(reading)
}

fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

fn is_caption(line: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || " \t.,:#)-'@/_".contains(c);
    if !line.chars().all(is_plain) {
        return false;
    }
    let (heading, rest) =
        line.split_at(line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len()));
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit()) && word.len() < 4;
    let is_headed = HEADINGS.contains(&&*folded(heading));
    let is_question =
        words(rest).next().is_some_and(is_number) && words(rest).skip(1).all(|word| word.len() < 3);
    let is_labelled = heading.len() > 1 && (rest.is_empty() || rest.contains(':'));
    let is_item = line.ends_with([')', '.', ':']) && words(line).count() == 1 && line.len() < 5;
    let is_student_number =
        |word: &str| word.bytes().filter(u8::is_ascii_digit).count() >= SHORTEST_STUDENT_NUMBER;
    let is_name = |word: &str| {
        word.len() > 1
            && word.starts_with(char::is_uppercase)
            && word.chars().skip(1).all(char::is_lowercase)
    };
    let is_person = words(line).all(|word| is_name(word) || is_student_number(word))
        && (words(line).count() > 1 || words(line).any(is_student_number));
    (is_headed && (is_question || is_labelled)) || is_item || (is_person && !line.contains(':'))
}

/// Whether the line names a state or a nonterminal, or is spelt with the model's own signs.
fn may_belong(line: &str, model: &Model, options: &ReadOptions) -> bool {
    let nonterminals = model.grammar().map(|grammar| &grammar.names);
    let names = nonterminals.or(model.machine_states().map(|states| &states.names));
    let is_name = |word: &str| names.is_some_and(|names| names.iter().any(|name| name == word));
    let is_known = |sign: &str| {
        is_name(sign)
            || options.knows(sign)
            || [model.alphabet(), &options.expected]
                .iter()
                .any(|symbols| symbols.find(sign).is_some())
    };
    let is_spelt = characters(line).all(|sign| sign == " " || is_known(sign));
    is_spelt
        || words(line).any(|word| is_name(word) && !word.starts_with(|c: char| c.is_ascii_digit()))
}
