//! Formats that list a header and moves. One reader takes them all, and a [`Dialect`] holds what
//! differs.

mod dialects;
mod moves;
mod positional;
mod read;
pub(super) mod write;

pub(super) use dialects::{DAVIS_TEXT, GAMBATOOLS, KEYWORD, NOAM, TEXT, TEXT_DIALECT, TUPLE};
pub(super) use positional::{FA_LISTS, PDA_LISTS};

use super::detect::Sample;
use super::lines::lines;
use super::machine::Action;
use crate::theory::pushdown::Acceptance;

/// What a line of a header gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Field {
    States,
    Alphabet,
    Start,
    Accept,
    Moves,
    StackAlphabet,
    /// What the stack starts with.
    Stack,
    /// One of the builder's own keys.
    Setting(&'static str),
    /// The file's own sign for the empty word.
    Epsilon,
    /// Something that shows a Turing machine, in a dialect whose machines are not read.
    Tape,
}

struct Move<'a> {
    from: &'a str,
    action: Action,
    to: &'a str,
}

pub(super) struct Dialect {
    keys: &'static [(Field, &'static [&'static str])],
    /// The signs between a key and its value, of which a blank may be one.
    separators: &'static [char],
    /// The fields of which a file has at least one, and which no other dialect spells so.
    signature: &'static [Field],
    without_comment: fn(&str) -> &str,
    /// The moves of a line, given the sign for the empty word.
    moves: for<'a> fn(&'a str, &str) -> Option<Vec<Move<'a>>>,
    /// The sign for the empty word, given the text, where the header names none.
    empty: fn(&str) -> &'static str,
    /// The start state, if it is there and the header names none.
    usual_start: Option<&'static str>,
    /// How its pushdown automata accept, if the format settles it.
    acceptance: Option<Acceptance>,
    /// How a start and a move are written, for messages.
    examples: [&'static str; 2],
}

/// So many lines are looked at to tell a dialect.
const LINES_SAMPLED: usize = 200;
/// In bytes.
const LONGEST_KEY: usize = 24;

impl Dialect {
    /// The field that a line begins with, and what follows the separator.
    fn field<'a>(&self, line: &'a str) -> Option<(Field, &'a str)> {
        let head = &line[..line.floor_char_boundary(LONGEST_KEY)];
        let (key, value) = match head.find(self.separators) {
            Some(at) => (line[..at].trim_ascii_end(), line[at + 1..].trim_ascii()),
            None if self.separators.contains(&' ') => (line, &line[line.len()..]),
            None => return None,
        };
        // A key of one letter keeps its case: `F` accepts, and `f` is the transition function.
        let is_key =
            |name: &&str| *name == key || (key.len() > 2 && name.eq_ignore_ascii_case(key));
        self.keys
            .iter()
            .find(|(_, names)| names.iter().any(is_key))
            .map(|(field, _)| (*field, value))
    }

    fn lines<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> + Clone {
        lines(text).map(|line| (self.without_comment)(line.text)).filter(|line| !line.is_empty())
    }

    fn is_move(&self, line: &str) -> bool {
        line.len() <= read::LONGEST_LINE
            && (self.moves)(line, "").is_some_and(|moves| !moves.is_empty())
    }

    /// Whether the file begins as this dialect does, and has its signature.
    pub(super) fn detects(&self, sample: &Sample<'_>) -> bool {
        let mut lines = self.lines(sample.text).take(LINES_SAMPLED);
        lines.clone().next().is_some_and(|first| self.field(first).is_some() || self.is_move(first))
            && lines.any(|line| {
                self.fields(line).iter().any(|(field, _)| self.signature.contains(field))
            })
    }

    /// The fields of a line, of which there may be several.
    fn fields<'a>(&self, line: &'a str) -> Vec<(Field, &'a str)> {
        let Some((mut field, mut value)) = self.field(line) else { return Vec::new() };
        let mut fields = Vec::new();
        while self.separators == ['='] && field != Field::Moves {
            let mut starts = value.match_indices([' ', '\t', ',', ';']).map(|(at, _)| at + 1);
            let Some((at, next)) = starts.find_map(|at| Some((at, self.field(&value[at..])?)))
            else {
                break;
            };
            fields.push((field, value[..at].trim_ascii()));
            (field, value) = next;
        }
        fields.push((field, value));
        fields
    }
}
