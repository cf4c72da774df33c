//! A name or a question number above or below a model.
//!
//! A line is left out only if it has a caption's shape, the file is not read with it or takes it for
//! a rule, and nothing in it could belong to the model that the rest makes.

use super::lines::{Line, lines};
use super::prose::LARGEST_TYPED_FILE;
use super::signs::characters;
use super::{Failure, ReadOptions, Reading};
use crate::base::strings::folded;
use crate::messages::catalogue;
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

pub(super) fn read_around(
    text: &str,
    options: &ReadOptions,
    read: impl Fn(&str) -> Reading,
) -> Reading {
    let literal = read(text);
    let is_open = match &literal.model {
        Err(Failure::Exhausted(_)) => false,
        Err(_) => true,
        // `Name: Student One` is also a rule, where `:` is the arrow.
        Ok(model) => {
            matches!(model, Model::Grammar(_))
                && lines(text)
                    .next()
                    .is_some_and(|line| !line.has_arrow() && line.text.contains(':'))
        }
    };
    if !is_open || text.len() > LARGEST_TYPED_FILE {
        return literal;
    }
    let all: Vec<Line<'_>> = lines(text).collect();
    let above = all.iter().take_while(|line| is_caption(line.text)).count();
    let below = all[above..].iter().rev().take_while(|line| is_caption(line.text)).count();
    let captions = [&all[..above], &all[all.len() - below..]].concat();
    if captions.is_empty() || above == all.len() {
        return literal;
    }
    let span = |line: &Line<'_>| {
        let start = line.text.as_ptr().addr() - text.as_ptr().addr();
        start..start + line.text.len()
    };
    let mut bare = text.to_owned();
    captions.iter().rev().for_each(|line| bare.replace_range(span(line), ""));
    let mut reading = read(&bare);
    let is_left_out = match &reading.model {
        Ok(model) => !captions.iter().any(|line| may_belong(line.text, model, options)),
        // The fault of what is left is the one to mend.
        Err(_) => reading.format.is_some() && literal.format.is_none(),
    };
    if !is_left_out {
        return literal;
    }
    reading.asks_for_symbols |= options.alphabet.is_none();
    let warning = catalogue::caption_left_out(captions[0].text).at(text, span(&captions[0]));
    reading.warnings.insert(0, warning);
    reading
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
    let is_name = |word: &str| match model {
        Model::Grammar(grammar) => grammar.names.iter().any(|name| name == word),
        _ => model
            .machine_states()
            .is_some_and(|states| states.names.iter().any(|name| name == word)),
    };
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
