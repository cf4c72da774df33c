//! Regular expressions, as text and in JFLAP's syntax. An operator-precedence parser with its own
//! stack: repetition binds tightest, then writing side by side, then union.

use super::detect::{Sample, has_unknown_arrow};
use super::lines::Line;
use super::marks::spells_empty;
use super::near_reading::NearReading;
use super::quoting::{quote, unquote};
use super::reader::{Read, Reader};
use super::write::{Unwritable, Writer, Writing};
use super::{Format, RegexSyntax, formats};
use crate::base::budget::cost;
use crate::base::symbol::{Alphabet, EMPTY_MARKS, Interner};
use crate::messages::catalogue;
use crate::theory::model::{Kind, Model};
use crate::theory::regex::print::{Binding, Notation, print};
use crate::theory::regex::{Node, NodeId, Regex};

pub(super) static REGEX: Format = Format {
    extensions: &["re", "regex", "regexp"],
    parser: Some(formats::Parser {
        detect,
        read: |sample, reader| read_text(reader, sample.lines()).map(Model::Regex),
    }),
    writer: Some(Writer::new(&[Kind::Regex], write)),
    ..Format::named("regex")
};

fn detect(sample: &Sample<'_>) -> bool {
    if sample.caption().is_some() || sample.lines().iter().any(Line::has_arrow) {
        return false;
    }
    let is_lone_line = sample.lines().len() == 1 && !has_unknown_arrow(sample.first);
    sample.is_named_for(&REGEX) || (is_lone_line && looks_like_one(sample.first.text))
}

fn write(model: &Model, writing: &mut Writing) -> Result<String, Unwritable> {
    let Model::Regex(regex) = model else { return Err(Unwritable::OtherKind) };
    let token = |name: &str| {
        let is_plain = name.chars().count() == 1
            && name.chars().all(|c| c.is_alphanumeric() && !"øØ".contains(c));
        if is_plain && !EMPTY_MARKS.contains(&name) { name.to_owned() } else { quote(name) }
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

/// The deepest nesting of brackets that is read.
pub(super) const DEEPEST_BRACKETS: usize = 1_000;

/// What people type for `∪`.
pub(super) const UNION_STAND_INS: [&str; 5] = ["U", "u", "v", "∨", ","];

#[derive(Clone, Copy)]
pub(super) enum Token<'t> {
    Symbol(&'t str),
    Leaf(Node),
    Open,
    Close,
    Union,
    Repeat(fn(NodeId) -> Node),
}

/// What has been read inside one pair of brackets.
#[derive(Default)]
struct Frame<'a> {
    opened_at: &'a str,
    /// The alternatives so far, and the place of the union sign after them.
    union: Option<(NodeId, &'a str)>,
    sequence: Option<NodeId>,
    /// The operand that a repetition would apply to.
    last: Option<NodeId>,
}

pub(super) struct Parser<'a> {
    regex: Regex,
    symbols: Interner,
    frame: Frame<'a>,
    outer: Vec<Frame<'a>>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(place: &'a str) -> Self {
        let regex =
            Regex { alphabet: Alphabet::default(), nodes: Vec::new(), root: NodeId::default() };
        let frame = Frame { opened_at: place, ..Frame::default() };
        Self { regex, symbols: Interner::default(), frame, outer: Vec::new() }
    }

    pub(super) fn feed(
        &mut self,
        token: Token<'_>,
        place: &'a str,
        reader: &mut Reader<'_>,
    ) -> Read<()> {
        reader.meter.build(cost::NODES_PER_TOKEN * size_of::<Node>())?;
        match token {
            Token::Symbol(name) => {
                let symbol = reader.intern(&mut self.symbols, name)?;
                let node = self.regex.push(Node::Symbol(symbol));
                self.operand(Some(node));
            }
            Token::Leaf(node) => {
                let node = self.regex.push(node);
                self.operand(Some(node));
            }
            Token::Repeat(repeat) => match self.frame.last {
                Some(last) => self.frame.last = Some(self.regex.push(repeat(last))),
                None => return reader.refuse(catalogue::operand_missing(), place),
            },
            Token::Union => self.frame.union = Some((self.alternatives(place, reader)?, place)),
            Token::Open if self.outer.len() == DEEPEST_BRACKETS => {
                return reader.refuse(catalogue::too_deep(DEEPEST_BRACKETS), place);
            }
            Token::Open => {
                let inner = Frame { opened_at: place, ..Frame::default() };
                self.outer.push(std::mem::replace(&mut self.frame, inner));
            }
            Token::Close => {
                let Some(outer) = self.outer.pop() else {
                    return reader.refuse(catalogue::bracket_unopened(), place);
                };
                let group = self.alternatives(place, reader)?;
                self.frame = outer;
                self.operand(Some(group));
            }
        }
        Ok(())
    }

    fn operand(&mut self, next: Option<NodeId>) {
        if let Some(last) = std::mem::replace(&mut self.frame.last, next) {
            let before = self.frame.sequence;
            self.frame.sequence =
                Some(before.map_or(last, |a| self.regex.push(Node::Concat(a, last))));
        }
    }

    /// Ends the alternative in hand, and returns the union so far.
    fn alternatives(&mut self, place: &str, reader: &Reader<'_>) -> Read<NodeId> {
        self.operand(None);
        match (self.frame.union.take(), self.frame.sequence.take()) {
            (None, Some(only)) => Ok(only),
            (Some((before, _)), Some(last)) => Ok(self.regex.push(Node::Union(before, last))),
            (Some((_, sign)), None) => reader.refuse(catalogue::union_operand_missing(), sign),
            (None, None) => reader.refuse(catalogue::operand_missing(), place),
        }
    }

    pub(super) fn finish(mut self, reader: &Reader<'_>) -> Read<Regex> {
        if !self.outer.is_empty() {
            return reader.refuse(catalogue::bracket_unclosed(), self.frame.opened_at);
        }
        self.regex.root = self.alternatives(self.frame.opened_at, reader)?;
        let (alphabet, sorted) = self.symbols.finish();
        self.regex.relabel(alphabet, &sorted);
        Ok(self.regex)
    }
}

/// Whether a lone line is an expression: it has an operator, and is no sentence or mistyped rule.
fn looks_like_one(line: &str) -> bool {
    let is_word =
        |token: &&str| token.chars().count() > 1 && token.chars().all(char::is_alphabetic);
    let tokens: Vec<&str> = line.split_ascii_whitespace().take(64).collect();
    let is_sentence = tokens.windows(2).any(|pair| pair.iter().all(is_word));
    !is_sentence
        && !line.contains("- >")
        && (line.contains(['*', '+', '|', '(', '∪', '∅', '∗', '⋆', '⁺'])
            || EMPTY_MARKS.contains(&line))
}

/// An expression may go on over several lines, if each break is at an operator or a bracket.
fn read_text<'a>(reader: &mut Reader<'a>, lines: &[Line<'a>]) -> Read<Regex> {
    let is_joined = |pair: &[Line<'_>]| {
        pair[0].text.ends_with(['+', '|', '∪', '(', '·'])
            || pair[1].text.starts_with(['+', '|', '∪', ')', '·'])
    };
    if let Some(pair) = lines.windows(2).find(|pair| !is_joined(pair)) {
        return reader.refuse(catalogue::second_expression(), pair[1].text);
    }
    let uses = |sign: char| {
        lines.iter().flat_map(|line| lexemes(line.text, &[])).any(|l| l.starts_with(sign))
    };
    let plus_repeats = match reader.options.regex_syntax {
        Some(syntax) => syntax == RegexSyntax::Programming,
        None => {
            // Beside another sign for union, `+` means one or more. The near reading is the opposite.
            let has_other_union = uses('|') || uses('∪');
            let is_turned = uses('+') && reader.takes(NearReading::Operator);
            if is_turned { !has_other_union } else { has_other_union }
        }
    };
    let (options, has_tilde) = (reader.options, uses('~'));
    let mut parser = Parser::new(lines.first().map_or("", |line| line.text));
    let mut names: Vec<&str> = options.known().into_iter().flat_map(Alphabet::names).collect();
    let empty_names = empty_names(lines, reader);
    names.extend(&empty_names);
    let mut lexemes = lines.iter().flat_map(|line| lexemes(line.text, &names)).peekable();
    while let Some(lexeme) = lexemes.next() {
        let quoted = unquote(lexeme);
        let ends_operand = lexemes.peek().is_none_or(|next| [")", "+"].contains(next));
        let token = match lexeme {
            "(" => Token::Open,
            ")" => Token::Close,
            "*" | "∗" | "⋆" | "^*" | "^{*}" => Token::Repeat(Node::Star),
            "^+" | "^{+}" | "⁺" => Token::Repeat(Node::Plus),
            "+" if plus_repeats => Token::Repeat(Node::Plus),
            "+" if ends_operand && reader.stands_in(lexeme) => Token::Repeat(Node::Plus),
            "+" | "|" | "∪" => Token::Union,
            "?" => Token::Repeat(Node::Optional),
            _ if options.knows(lexeme) => Token::Symbol(lexeme),
            "∅" | "Ø" | "ø" => Token::Leaf(Node::Nothing),
            "·" | "⋅" | "∘" | "◦" | "•" | "∙" => continue,
            "." if reader.warns_and_takes(
                NearReading::Blank,
                catalogue::dot_is_a_symbol(),
                lexeme,
            ) =>
            {
                continue;
            }
            "^" | "[" | "]" | "{" | "}" | "\\" => {
                return reader.refuse(catalogue::foreign_operator(lexeme), lexeme);
            }
            "&" if has_tilde => Token::Symbol(lexeme),
            _ if EMPTY_MARKS.contains(&lexeme) => Token::Leaf(Node::Empty),
            _ if UNION_STAND_INS.contains(&lexeme) && reader.stands_in(lexeme) => Token::Union,
            _ if empty_names.contains(&lexeme)
                || reader.means_empty(lexeme, || catalogue::typed_empty_word(lexeme), lexeme) =>
            {
                Token::Leaf(Node::Empty)
            }
            _ => match &quoted {
                Some((name, _)) if name.is_empty() => Token::Leaf(Node::Empty),
                Some((name, _)) => Token::Symbol(name),
                None => Token::Symbol(lexeme),
            },
        };
        parser.feed(token, lexeme, reader)?;
    }
    parser.finish(reader)
}

/// The words such as `epsilon` that are to be taken for the empty word.
fn empty_names<'a>(lines: &[Line<'a>], reader: &mut Reader<'_>) -> Vec<&'a str> {
    // A word in quotes keeps them, and so is no such name.
    let is_between = |c: char| !c.is_alphabetic() && !"'\"".contains(c);
    let words = lines.iter().flat_map(|line| line.text.split(is_between));
    let mut names = Vec::new();
    for word in words.filter(|word| (3..12).contains(&word.len()) && spells_empty(word).is_some()) {
        if !names.contains(&word)
            && !reader.options.knows(word)
            && reader.means_empty(word, || catalogue::typed_empty_word(word), word)
        {
            names.push(word);
        }
    }
    names
}

/// Quoted symbols, operators, the longest of `names`, and single characters.
fn lexemes<'a>(mut text: &'a str, names: &[&str]) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        text = text.trim_ascii_start();
        let known = names.iter().copied().chain(["^*", "^+", "^{*}", "^{+}"]);
        let longest = || known.filter(|name| text.starts_with(name)).map(str::len).max();
        let length = unquote(text).map(|quoted| quoted.1).or_else(longest);
        let (lexeme, rest) = text.split_at(length.unwrap_or(text.chars().next()?.len_utf8()));
        text = rest;
        Some(lexeme)
    })
}
