//! Grammars whose terminals are all in quotes: EBNF, and yacc's style. There `{ }`, `[ ]`, `( )`,
//! `*`, `+` and `?` are operators, and each becomes a new nonterminal.

use rustc_hash::FxHashSet;

use super::cut::is_bracketed;
use crate::base::budget::cost;
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::EMPTY_SIGNS;
use crate::messages::catalogue;
use crate::syntax::LARGEST_TYPED_FILE;
use crate::syntax::detect::Sample;
use crate::syntax::grammar_builder::GrammarBuilder;
use crate::syntax::lines::{lines, split_arrow};
use crate::syntax::near_reading::NearReading;
use crate::syntax::quoting::unquote;
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::characters;
use crate::theory::grammar::{Grammar, Item, Nonterminal};

const OPERATORS: &str = "{}[]()*+?";
/// In bytes. Grammars of programming languages are longer than those that students type.
const LARGEST: usize = 16 * LARGEST_TYPED_FILE;

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Name,
    Terminal(String),
    Arrow,
    /// An operator or `|`.
    Sign,
}

type Tokens<'a> = Vec<(Token, &'a str, u32)>;

/// The file as tokens, and the start that it names. `None` if any terminal stands without quotes.
fn tokens(text: &str) -> Option<(Tokens<'_>, Option<&str>)> {
    let (declarations, rules) = text.split_once("%%").unwrap_or(("", text));
    let (is_yacc, mut rest) = (rules.len() < text.len(), rules.split("%%").next()?);
    if text.len() > LARGEST || !(is_yacc || text.contains(['\'', '"', '“'])) {
        return None;
    }
    let declared = |key| {
        declarations
            .lines()
            .filter_map(move |line| line.strip_prefix(key))
            .flat_map(str::split_whitespace)
    };
    let terminals: FxHashSet<&str> = declared("%token").collect();
    let breaks =
        |text: &str| (text.matches(['\n', '\r']).count() - text.matches("\r\n").count()) as u32;
    let (mut tokens, mut line) = (Vec::new(), 1 + breaks(declarations));
    while let Some(first) = characters(rest).next() {
        let until = |closer: &str| rest.find(closer).map(|at| at + closer.len());
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let head = &rest[..rest.floor_char_boundary(8)];
        let (token, length) = match first {
            _ if first.trim().is_empty() => (None, rest.len() - rest.trim_start().len()),
            _ if rest.starts_with("//") || rest.starts_with("```") => {
                (None, rest.find(['\n', '\r']).unwrap_or(rest.len()))
            }
            _ if rest.starts_with("/*") => (None, until("*/")?),
            _ if rest.starts_with("(*") => (None, until("*)")?),
            _ if rest.starts_with("%empty") => (None, "%empty".len()),
            "{" if is_yacc => (None, action(rest)?),
            ";" | "," | "." => (None, 1),
            _ if let Some((name, length)) = unquote(rest) => (Some(Token::Terminal(name)), length),
            _ if let Some(("", arrow, _)) = split_arrow(head) => (Some(Token::Arrow), arrow.len()),
            ":" | "=" => (Some(Token::Arrow), 1),
            "<" => (Some(Token::Name), until(">").filter(|&end| is_bracketed(&rest[..end]))?),
            _ if first == "|" || OPERATORS.contains(first) => (Some(Token::Sign), 1),
            _ if EMPTY_SIGNS[2..].contains(&first) => {
                (Some(Token::Terminal(String::new())), first.len())
            }
            _ if terminals.contains(&rest[..word]) => {
                (Some(Token::Terminal(rest[..word].to_owned())), word)
            }
            _ if word > 0 => (Some(Token::Name), word),
            _ => return None,
        };
        tokens.extend(token.map(|token| (token, &rest[..length], line)));
        line += breaks(&rest[..length]);
        rest = &rest[length..];
    }
    let defined: FxHashSet<&str> =
        tokens.windows(2).filter(|pair| pair[1].0 == Token::Arrow).map(|pair| pair[0].1).collect();
    let is_known = |(token, text, _): &(Token, &str, u32)| {
        *token != Token::Name || defined.contains(text) || is_bracketed(text)
    };
    let is_rule =
        |pair: &[(Token, &str, u32)]| pair[1].0 != Token::Arrow || pair[0].0 == Token::Name;
    let is_whole = tokens.get(1)?.0 == Token::Arrow
        && tokens.iter().all(is_known)
        && tokens.windows(2).all(is_rule);
    let is_quoted = |(token, text, _): &(Token, &str, u32)| {
        matches!(token, Token::Terminal(_)) && !EMPTY_SIGNS.contains(text)
    };
    (is_whole && tokens.iter().any(is_quoted)).then(|| (tokens, declared("%start").next()))
}

/// The length of the code in braces that `text` begins with.
fn action(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    let is_end = |c: char| {
        depth = depth + usize::from(c == '{') - usize::from(c == '}');
        depth == 0
    };
    text.find(is_end).map(|at| at + 1)
}

/// Whether the file is such a grammar, with `:` or `=` for its arrow.
pub(super) fn needs_no_arrow(sample: &Sample<'_>) -> bool {
    tokens(sample.text)
        .is_some_and(|(tokens, _)| matches!(tokens[1].1, ":" | "=") || !sample.first.has_arrow())
}

/// `None` if the file is to be read as a plain grammar, where brackets are terminals. That is so if
/// one is a symbol of the exercise, or only what needs quotes has them. The other way is a near reading.
pub(super) fn read(reader: &mut Reader<'_>) -> Read<Option<Grammar>> {
    let Some((tokens, start)) = tokens(reader.text) else { return Ok(None) };
    let operators: FxHashSet<&str> = tokens
        .iter()
        .filter(|token| token.0 == Token::Sign && token.1 != "|")
        .map(|token| token.1)
        .collect();
    let is_needless = |name: &str| {
        matches!(name.as_bytes(), [byte] if byte.is_ascii_lowercase() || byte.is_ascii_digit())
            || (name.len() == 1 && OPERATORS.contains(name))
    };
    let is_named =
        |name: &str| tokens.iter().any(|token| token.0 == Token::Name && token.1 == name);
    let quoted = || {
        tokens.iter().filter_map(|token| {
            if let Token::Terminal(name) = &token.0 { Some(name.as_str()) } else { None }
        })
    };
    let arrow = tokens[1].1;
    let is_bnf = matches!(arrow, ":" | "=");
    let quotes_all = is_bnf
        || quoted().find(|name| is_needless(name)).is_some_and(|name| !is_named(name))
        || (arrow == "::=" && ["{", "[", "?"].iter().any(|sign| operators.contains(sign)));
    // A sign that is also in quotes somewhere is a symbol there, and so an operator where it is bare.
    let mut is_symbol =
        |sign: &str| !quoted().any(|name| name == sign) && !reader.is_notation(sign);
    let is_literal = quotes_all && !operators.iter().any(|sign| is_symbol(sign));
    let is_extended = match operators.is_empty() {
        true => is_bnf || !lines(reader.text).next().is_some_and(|line| line.has_arrow()),
        false => is_literal != reader.takes(NearReading::Brackets),
    };
    if !is_extended {
        return Ok(None);
    }
    Builder::new(&tokens, reader)?.build(&tokens, start, reader).map(Some)
}

/// The alternatives so far of a rule or a bracket, of which the last is in hand.
struct Group<'a> {
    opener: &'a str,
    alternatives: Vec<Vec<Item>>,
}

struct Builder<'a> {
    built: GrammarBuilder<'a>,
    fresh: FreshNames,
}

impl<'a> Builder<'a> {
    fn new(tokens: &Tokens<'a>, reader: &mut Reader<'a>) -> Read<Self> {
        let mut built = GrammarBuilder::new();
        for (_, name, _) in tokens.iter().filter(|token| token.0 == Token::Name) {
            built.used(name, name, reader)?;
        }
        Ok(Self { fresh: built.grammar.fresh_names(), built })
    }

    fn build(
        mut self,
        tokens: &Tokens<'a>,
        start: Option<&str>,
        reader: &mut Reader<'a>,
    ) -> Read<Grammar> {
        reader.meter.build(tokens.len() * cost::TRACKED_RULE.fixed)?;
        let mut heads: Vec<usize> =
            (1..tokens.len()).filter(|&at| tokens[at].0 == Token::Arrow).map(|at| at - 1).collect();
        heads.push(tokens.len());
        for pair in heads.windows(2) {
            let (_, name, line) = tokens[pair[0]];
            let alternatives = self.right_side(&tokens[pair[0] + 2..pair[1]], line, reader)?;
            self.add(self.built.ids[name], alternatives, line);
        }
        if let Some(&start) = start.and_then(|name| self.built.ids.get(name)) {
            self.built.grammar.start = start;
        }
        Ok(self.built.finish(reader))
    }

    fn add(&mut self, left: Nonterminal, alternatives: Vec<Vec<Item>>, line: u32) {
        for right in alternatives {
            self.built.add_rule(left, right, Some(line));
        }
    }

    /// A new nonterminal for `alternatives` under the operator `sign`.
    fn helper(&mut self, mut alternatives: Vec<Vec<Item>>, sign: &str, line: u32) -> Item {
        let helper = self.built.grammar.add_nonterminal(self.fresh.numbered("H"));
        let once = if sign == "+" { alternatives.clone() } else { Vec::new() };
        if matches!(sign, "{" | "*" | "+") {
            alternatives.iter_mut().for_each(|right| right.push(Item::Nonterminal(helper)));
        }
        alternatives
            .extend(once.into_iter().chain(matches!(sign, "{" | "*" | "[" | "?").then(Vec::new)));
        self.add(helper, alternatives, line);
        Item::Nonterminal(helper)
    }

    fn right_side(
        &mut self,
        tokens: &[(Token, &'a str, u32)],
        line: u32,
        reader: &mut Reader<'a>,
    ) -> Read<Vec<Vec<Item>>> {
        let opened = |opener| Group { opener, alternatives: Vec::new() };
        let (mut group, mut items, mut outer) = (opened(""), Vec::new(), Vec::new());
        for &(ref token, text, _) in tokens {
            match (token, text) {
                (Token::Terminal(name), _) => {
                    let is_split = name.chars().nth(1).is_some()
                        && !reader.options.knows(name)
                        && reader.takes(NearReading::Split);
                    let names: Vec<&str> = if is_split || name.is_empty() {
                        characters(name).collect()
                    } else {
                        vec![name]
                    };
                    for name in names {
                        items.push(self.built.terminal(name, reader)?);
                    }
                }
                (Token::Name, _) => items.push(Item::Nonterminal(self.built.ids[text])),
                (_, "|") => group.alternatives.push(std::mem::take(&mut items)),
                (_, "(" | "[" | "{") => outer.push((
                    std::mem::replace(&mut group, opened(text)),
                    std::mem::take(&mut items),
                )),
                (_, ")" | "]" | "}") => {
                    let is_pair =
                        matches!((group.opener, text), ("(", ")") | ("[", "]") | ("{", "}"));
                    let Some((around, before)) = outer.pop().filter(|_| is_pair) else {
                        return reader.refuse(catalogue::bracket_unopened(), text);
                    };
                    let mut closed = std::mem::replace(&mut group, around);
                    closed.alternatives.push(std::mem::replace(&mut items, before));
                    items.push(self.helper(closed.alternatives, closed.opener, line));
                }
                _ => match items.pop() {
                    Some(operand) => items.push(self.helper(vec![vec![operand]], text, line)),
                    None => return reader.refuse(catalogue::operand_missing(), text),
                },
            }
        }
        if !outer.is_empty() {
            return reader.refuse(catalogue::bracket_unclosed(), group.opener);
        }
        group.alternatives.push(items);
        Ok(group.alternatives)
    }
}
