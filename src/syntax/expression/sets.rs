//! What stands in square brackets, in braces and after `^`: classes, counts and powers.

use super::lexemes::Lexeme;
use super::parser::Token;
use super::scanner::Scanner;
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::syntax::lines::count;
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::Read;
use crate::syntax::signs::{span, symbol_name};
use crate::theory::regex::Node;

/// The largest power or count.
const MOST_TIMES: usize = 1_000;
/// A class or a count has at most so many lexemes. It bounds the search for its end.
const LONGEST: usize = 256;
const SUPERSCRIPTS: [&str; 10] = ["⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];

/// Whether a line has a power or a count, which shows it to be an expression.
pub(super) fn has_count(line: &str) -> bool {
    let is_counted = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit() || c == '{');
    let is_class = line.starts_with('[')
        && line.contains(']')
        && !line.contains(' ')
        && line.matches('[').count() > 1;
    line.split(['^', '{']).skip(1).any(is_counted)
        || line.contains("\\cup")
        || is_class
        || SUPERSCRIPTS.iter().any(|digit| line.contains(digit))
}

pub(super) fn is_superscript(sign: &str) -> bool {
    SUPERSCRIPTS.contains(&sign)
}

/// What stands before `closer`, and what follows it.
fn until<'l, 'a>(
    closer: &str,
    lexemes: &'l [Lexeme<'a>],
) -> Option<(&'l [Lexeme<'a>], &'l [Lexeme<'a>])> {
    let end = lexemes.iter().take(LONGEST).position(|lexeme| lexeme.sign == closer)?;
    Some((&lexemes[..end], &lexemes[end + 1..]))
}

fn spelt(lexemes: &[Lexeme<'_>]) -> String {
    lexemes.iter().map(|lexeme| lexeme.sign).collect()
}

/// The bounds of `2`, `2,`, `,3` or `2,3`.
fn bounds(text: &str) -> Option<(usize, Option<usize>)> {
    let bounds = match text.split_once(',') {
        None => (count(text)?, count(text)),
        Some((fewest, "")) => (count(fewest)?, None),
        Some(("", most)) => (0, Some(count(most)?)),
        Some((fewest, most)) => (count(fewest)?, Some(count(most)?)),
    };
    bounds.1.is_none_or(|most| bounds.0 <= most).then_some(bounds)
}

/// Each of these takes the lexemes after its sign, and returns those that it has not used.
impl<'a> Scanner<'_, 'a> {
    pub(super) fn times(&mut self, text: &str, place: &'a str) -> Read<()> {
        match bounds(text).filter(|(fewest, most)| most.unwrap_or(*fewest) <= MOST_TIMES) {
            Some((fewest, most)) => self.feed(Token::Count(fewest, most), place),
            None => self.reader.refuse(catalogue::bad_count(text, MOST_TIMES), place),
        }
    }

    /// As in TeX, `0^21` is `0^2 1` if `1` is a symbol.
    pub(super) fn power<'l>(
        &mut self,
        rest: &'l [Lexeme<'a>],
        place: &'a str,
    ) -> Read<&'l [Lexeme<'a>]> {
        let bracketed = match rest.first().map(|lexeme| lexeme.sign) {
            Some("{") => until("}", &rest[1..]),
            Some("(") => until(")", &rest[1..]),
            Some(_) => None,
            None => return self.reader.refuse(catalogue::foreign_operator("^"), place),
        };
        let (exponent, after) = bracketed.unwrap_or_else(|| {
            let is_number = count(rest[0].sign).is_some();
            let digits = rest[1..]
                .iter()
                .take_while(|next| is_number && count(next.sign).is_some() && !self.has_digits());
            rest.split_at(1 + digits.count())
        });
        match &*spelt(exponent) {
            "*" | "∗" | "⋆" => self.feed(Token::Repeat(Node::Star), place)?,
            "+" => self.feed(Token::Repeat(Node::Plus), place)?,
            "?" => self.feed(Token::Repeat(Node::Optional), place)?,
            number => self.times(number, place)?,
        }
        Ok(after)
    }

    /// Here `rest` begins with the sign itself.
    pub(super) fn superscript<'l>(&mut self, rest: &'l [Lexeme<'a>]) -> Read<&'l [Lexeme<'a>]> {
        let digits = rest
            .iter()
            .map_while(|lexeme| SUPERSCRIPTS.iter().position(|digit| *digit == lexeme.sign));
        let number: String = digits.map(|digit| digit.to_string()).collect();
        self.times(&number, rest[0].place)?;
        Ok(&rest[number.len()..])
    }

    /// `a{2,3}` is a count. `1{0,1}` is a set where those are symbols, with the count as a near reading.
    pub(super) fn count<'l>(
        &mut self,
        rest: &'l [Lexeme<'a>],
        place: &'a str,
    ) -> Read<Option<&'l [Lexeme<'a>]>> {
        let Some((inner, after)) = until("}", rest).filter(|_| self.parser.has_operand()) else {
            return Ok(None);
        };
        let text = spelt(inner);
        if bounds(&text).is_none() {
            return Ok(None);
        }
        let may_be_set = text.split(',').all(|item| item.len() == 1 && self.may_be_symbol(item));
        if may_be_set && text.contains(',') {
            // A set is usually starred, and a count hardly ever.
            let is_starred = after.first().is_some_and(|next| ["*", "^", "∗"].contains(&next.sign));
            if !is_starred {
                self.reader.warn(catalogue::set_or_count(format!("{{{text}}}")), place);
            }
        }
        let is_set = may_be_set && (text.contains(',') || self.is_latex);
        if if may_be_set && self.reader.takes(NearReading::Brackets) { !is_set } else { is_set } {
            return Ok(None);
        }
        self.times(&text, place).map(|()| Some(after))
    }

    /// `[01]`, `[a-z]` or `[^a]`. With an operator inside, the brackets only group.
    pub(super) fn class<'l>(
        &mut self,
        rest: &'l [Lexeme<'a>],
        place: &'a str,
    ) -> Read<Option<&'l [Lexeme<'a>]>> {
        let Some((inner, after)) = until("]", rest).filter(|(inner, _)| !inner.is_empty()) else {
            return Ok(None);
        };
        let is_negated = inner.len() > 1 && inner[0].sign == "^";
        let mut items = &inner[usize::from(is_negated)..];
        let is_inner_union = |(at, lexeme): (usize, &Lexeme<'_>)| {
            ["+", "|", "∪"].contains(&lexeme.sign) && at > 0 && at + 1 < items.len()
        };
        let has_range = items.windows(3).any(|three| span(&spelt(three)).is_some());
        let has_operator = items.iter().enumerate().any(is_inner_union)
            || items.iter().any(|lexeme| ["*", "(", "[", "^"].contains(&lexeme.sign));
        if !has_range
            && !is_negated
            && (has_operator || (items.len() > 1 && self.reader.takes(NearReading::Brackets)))
        {
            return Ok(None);
        }
        let mut names: Vec<String> = Vec::new();
        while let Some((first, others)) = items.split_first() {
            if let Some((low, high)) = items.get(..3).and_then(|three| span(&spelt(three))) {
                names.extend((low..=high).map(String::from));
                items = &items[3..];
                continue;
            }
            let is_separator = first.sign == "," && inner.len() > 2 && self.reader.is_notation(",");
            names.extend((!is_separator).then(|| {
                symbol_name(first.sign.strip_prefix('\\').unwrap_or(first.sign)).into_owned()
            }));
            items = others;
        }
        if is_negated {
            let all = self.all_symbols("[^", place)?;
            self.reader.meter.spend(all.len().saturating_mul(names.len()))?;
            names = all.into_iter().filter(|name| !names.contains(name)).collect();
        }
        self.one_of(&names, place).map(|()| Some(after))
    }

    pub(super) fn all_symbols(&mut self, sign: &str, place: &str) -> Read<Vec<String>> {
        let symbols = self.reader.symbols();
        if symbols.len() == 0 {
            return self.reader.refuse(catalogue::needs_alphabet(sign), place);
        }
        self.reader.meter.spend(symbols.len() * cost::LOOKUP)?;
        Ok(symbols.names().map(String::from).collect())
    }

    pub(super) fn one_of(&mut self, names: &[String], place: &'a str) -> Read<()> {
        self.feed(Token::Open, place)?;
        for (index, name) in names.iter().enumerate() {
            if index > 0 {
                self.feed(Token::Union, place)?;
            }
            self.feed(Token::Symbol(name), place)?;
        }
        if names.is_empty() {
            self.feed(Token::Leaf(Node::Nothing), place)?;
        }
        self.feed(Token::Close, place)
    }
}
