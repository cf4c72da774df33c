//! Gives each sign of an expression its meaning, and feeds the parser.

use super::lexemes::{Lexeme, lexemes};
use super::parser::{Parser, Token};
use super::{UNION_STAND_INS, sets};
use crate::base::budget::cost;
use crate::base::symbol::{Alphabet, EMPTY_SIGNS};
use crate::messages::catalogue;
use crate::syntax::RegexSyntax;
use crate::syntax::detect::Sample;
use crate::syntax::lines::count;
use crate::syntax::near_reading::NearReading;
use crate::syntax::quoting::unquote;
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::spells_empty;
use crate::theory::regex::{Node, NodeId, Regex};

pub(super) struct Scanner<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub parser: Parser<'a>,
    pub is_latex: bool,
    plus_repeats: bool,
    has_tilde: bool,
    /// Whether `(|a)` has the empty word, as it has in the Davis simulator.
    has_empty_alternatives: bool,
    /// Whether `u` is union, as it is in the CS410 tool.
    has_letter_union: bool,
    /// The digits that stand outside of powers and counts, and so are symbols.
    plain_digits: Vec<&'a str>,
    /// The words such as `epsilon` that are taken for the empty word.
    empty_names: Vec<&'a str>,
    parts: Vec<(&'a str, NodeId)>,
    previous: &'a str,
    /// The brackets that are open.
    open: Vec<&'a str>,
    /// Where a `+` has been union, and where one could not be.
    pluses: [Option<&'a str>; 2],
}

impl<'r, 'a> Scanner<'r, 'a> {
    /// `lines` are those of all parts.
    pub(super) fn new(
        lines: &[&'a str],
        sample: &Sample<'_>,
        reader: &'r mut Reader<'a>,
    ) -> Read<Self> {
        reader.meter.hold(lines.iter().map(|line| line.len() * size_of::<Lexeme<'_>>()).sum())?;
        let has_commands = lines.iter().any(|line| line.contains('\\')) && reader.is_notation("\\");
        let all: Vec<Lexeme<'a>> =
            lines.iter().flat_map(|line| lexemes(line, &[], has_commands)).collect();
        let uses = |sign: &str| all.iter().any(|lexeme| lexeme.sign == sign);
        let plus_repeats = match reader.options.regex_syntax {
            Some(syntax) => syntax == RegexSyntax::Programming,
            None => {
                // Beside another sign for union, `+` means one or more. The near reading is the opposite.
                let has_other_union = uses("|") || uses("∪");
                let is_turned = uses("+") && reader.takes(NearReading::Operator);
                if is_turned { !has_other_union } else { has_other_union }
            }
        };
        let (mut plain_digits, mut is_counting) = (Vec::new(), false);
        for Lexeme { sign, .. } in &all {
            let is_digit = count(sign).is_some();
            is_counting = matches!(*sign, "^" | "{") || (is_counting && (is_digit || *sign == ","));
            plain_digits.extend(
                (is_digit && !is_counting && !plain_digits.contains(sign)).then_some(*sign),
            );
        }
        let has_letter_union = sample.has_extension("rex") && reader.is_notation("u");
        Ok(Self {
            parser: Parser::new(lines.first().copied().unwrap_or_default()),
            is_latex: has_commands
                && lines.iter().any(|line| line.contains("\\math") || line.contains("\\text")),
            plus_repeats,
            has_tilde: uses("~"),
            has_empty_alternatives: sample.has_extension("regex") && uses("|"),
            has_letter_union,
            plain_digits,
            empty_names: if has_letter_union { vec!["eps"] } else { empty_names(lines, reader) },
            parts: Vec::new(),
            previous: "",
            open: Vec::new(),
            pluses: [None; 2],
            reader,
        })
    }

    /// Whether digits are symbols here, as far as the exercise or the expression shows.
    pub(super) fn has_digits(&mut self) -> bool {
        !self.plain_digits.is_empty()
            || self.reader.symbols().names().any(|name| count(name).is_some())
    }

    pub(super) fn may_be_symbol(&mut self, digit: &str) -> bool {
        let symbols = self.reader.symbols();
        let is_binary = !self.plain_digits.is_empty() && matches!(digit, "0" | "1");
        symbols.find(digit).is_some()
            || (symbols.len() == 0 && (is_binary || self.plain_digits.contains(&digit)))
    }

    pub(super) fn feed(&mut self, token: Token<'_>, place: &'a str) -> Read<()> {
        self.parser.feed(token, place, self.reader)
    }

    /// Gives a name to what has been fed since the last.
    pub(super) fn define(&mut self, name: &'a str) -> Read<()> {
        let node = self.parser.close(self.reader)?;
        self.parts.push((name, node));
        Ok(())
    }

    pub(super) fn finish(self) -> Read<Regex> {
        if let [Some(_), Some(place)] = self.pluses {
            self.reader.warn(catalogue::plus_both_ways(), place);
        }
        self.parser.finish(self.reader)
    }

    pub(super) fn feed_lines(&mut self, lines: &[&'a str]) -> Read<()> {
        let known = self.reader.options.known().into_iter().flat_map(Alphabet::names);
        let names: Vec<&str> = known
            .chain(self.empty_names.iter().copied())
            .chain(self.parts.iter().map(|part| part.0))
            .collect();
        self.reader.meter.spend(
            lines.iter().map(|line| line.len() * names.len() / cost::BYTES_HASHED_PER_STEP).sum(),
        )?;
        let has_commands =
            lines.iter().any(|line| line.contains('\\')) && self.reader.is_notation("\\");
        let all: Vec<Lexeme<'a>> =
            lines.iter().flat_map(|line| lexemes(line, &names, has_commands)).collect();
        let mut rest = self.unwrapped(&all, has_commands);
        while !rest.is_empty() {
            rest = self.step(rest)?;
        }
        self.end_alternative(all.last().map_or("", |last| last.place))
    }

    /// Without the dollars around a formula, and the anchors around a programmer's expression.
    fn unwrapped<'l>(&mut self, mut all: &'l [Lexeme<'a>], has_commands: bool) -> &'l [Lexeme<'a>] {
        let is_formula = has_commands || all.iter().any(|lexeme| lexeme.place == "^");
        while let [first, inner @ .., last] = all
            && (first.place, last.place) == ("$", "$")
            && is_formula
            && self.reader.is_notation("$")
        {
            all = inner;
        }
        if let [first, second, ..] = all
            && first.place == "^"
            && !["+", "|", "∪"].contains(&second.sign)
            && self.reader.is_notation("^")
        {
            all = &all[1..];
            if let [inner @ .., last] = all
                && last.place == "$"
                && self.reader.is_notation("$")
            {
                all = inner;
            }
        }
        all
    }

    /// An alternative with nothing in it is the empty word, or has that as a near reading.
    fn end_alternative(&mut self, place: &'a str) -> Read<()> {
        if self.parser.is_after_union() && self.allows_empty_alternative() {
            self.feed(Token::Leaf(Node::Empty), place)?;
        }
        Ok(())
    }

    fn allows_empty_alternative(&mut self) -> bool {
        self.has_empty_alternatives || self.reader.takes(NearReading::EmptyWord)
    }

    /// Feeds the first of `all`, and returns the lexemes that are left.
    fn step<'l>(&mut self, all: &'l [Lexeme<'a>]) -> Read<&'l [Lexeme<'a>]> {
        let (Lexeme { place, sign }, rest) = (all[0], &all[1..]);
        let next = rest.first().map(|next| next.sign);
        let has_operand = self.parser.has_operand();
        let is_after_bracket = std::mem::replace(&mut self.previous, sign) == ")";
        let is_open = |bracket: &str| self.open.last() == Some(&bracket);
        let (is_in_set, is_in_square) = (is_open("{"), is_open("["));
        let is_foreign =
            matches!(sign, "^" | "[" | "]" | "{" | "}" | "Σ" | "∑") || sets::is_superscript(sign);
        let is_repeat = sign == "^" && has_operand && matches!(next, Some("*" | "+"));
        let quoted = unquote(sign);
        let token = match sign {
            _ if let Some(&(_, node)) = self.parts.iter().rfind(|part| part.0 == sign) => {
                Token::Part(node)
            }
            _ if is_foreign && !is_repeat && !self.reader.is_notation(sign) => Token::Symbol(sign),
            "(" if next == Some("?") && rest.get(1).is_some_and(|colon| colon.sign == ":") => {
                self.open.push(sign);
                return self.feed(Token::Open, place).map(|()| &rest[2..]);
            }
            "(" if next == Some(")") && self.reader.takes(NearReading::EmptyWord) => {
                return self.feed(Token::Leaf(Node::Empty), place).map(|()| &rest[1..]);
            }
            "{" if next == Some("}") => {
                return self.feed(Token::Leaf(Node::Nothing), place).map(|()| &rest[1..]);
            }
            "{" if let Some(after) = self.count(rest, place)? => return Ok(after),
            "[" if let Some(after) = self.class(rest, place)? => return Ok(after),
            "(" | "[" | "{" => {
                self.open.push(sign);
                Token::Open
            }
            ")" | "]" | "}" => {
                if (sign == "}") != is_in_set || (sign == "]") != is_in_square {
                    return self.reader.refuse(catalogue::bracket_unopened(), place);
                }
                self.open.pop();
                self.end_alternative(place)?;
                Token::Close
            }
            "*" | "∗" | "⋆" => Token::Repeat(Node::Star),
            "⁺" => Token::Repeat(Node::Plus),
            "+" if self.plus_repeats => Token::Repeat(Node::Plus),
            "+" if has_operand
                && next.is_none_or(|next| [")", "]", "}", "+"].contains(&next))
                && self.may_repeat() =>
            {
                self.pluses[1] = Some(place);
                Token::Repeat(Node::Plus)
            }
            // `(a+b)+c` may have lost a superscript.
            "+" if is_after_bracket && self.reader.stands_in(sign) => Token::Repeat(Node::Plus),
            "+" => {
                self.pluses[0] = Some(place);
                Token::Union
            }
            "|" | "∪" => {
                if !has_operand && self.allows_empty_alternative() {
                    self.feed(Token::Leaf(Node::Empty), place)?;
                }
                Token::Union
            }
            "," if is_in_set => Token::Union,
            "u" if self.has_letter_union => Token::Union,
            "?" => Token::Repeat(Node::Optional),
            _ if self.reader.options.knows(sign) => Token::Symbol(sign),
            "^" if !has_operand && self.reader.stands_in(sign) => Token::Leaf(Node::Empty),
            "^" if has_operand => return self.power(rest, place),
            _ if sets::is_superscript(sign) => return self.superscript(all),
            "Σ" | "∑" => return self.any_symbol(sign, place).map(|()| rest),
            "\\d" => {
                return self
                    .one_of(&Vec::from_iter(('0'..='9').map(String::from)), place)
                    .map(|()| rest);
            }
            "∅" | "Ø" | "ø" => Token::Leaf(Node::Nothing),
            "·" | "⋅" | "∘" | "◦" | "•" | "∙" => return Ok(rest),
            "." if self.reader.warns_and_takes(
                NearReading::Blank,
                catalogue::dot_is_a_symbol(),
                place,
            ) =>
            {
                return Ok(rest);
            }
            "." if self.reader.takes(NearReading::Brackets) => {
                return self.any_symbol(sign, place).map(|()| rest);
            }
            _ if let Some(escaped) = sign
                .strip_prefix('\\')
                .filter(|rest| rest.starts_with(|c: char| c.is_ascii_punctuation())) =>
            {
                Token::Symbol(escaped)
            }
            "\\" if !self.reader.is_notation(sign) => Token::Symbol(sign),
            _ if sign == "^" || sign.starts_with('\\') => {
                return self.reader.refuse(catalogue::foreign_operator(sign), place);
            }
            "&" if self.has_tilde => Token::Symbol(sign),
            "~" if next == Some("(") => {
                self.reader.warn(catalogue::tilde_is_no_complement(), place);
                Token::Leaf(Node::Empty)
            }
            _ if EMPTY_SIGNS.contains(&sign) => Token::Leaf(Node::Empty),
            _ if UNION_STAND_INS.contains(&sign) && self.reader.stands_in(sign) => Token::Union,
            // A power that has lost its place above the line.
            _ if has_operand
                && matches!(sign.as_bytes(), [b'2'..=b'9'])
                && self.reader.stands_in(sign) =>
            {
                return self.times(sign, place).map(|()| rest);
            }
            _ if self.empty_names.contains(&sign)
                || self.reader.means_empty(sign, || catalogue::typed_empty_word(sign), place) =>
            {
                Token::Leaf(Node::Empty)
            }
            _ => match &quoted {
                Some((name, _)) if name.is_empty() => Token::Leaf(Node::Empty),
                Some((name, _)) => Token::Symbol(name),
                None => Token::Symbol(sign),
            },
        };
        self.feed(token, place).map(|()| rest)
    }

    /// Whether a `+` that has nothing after it means one or more.
    fn may_repeat(&mut self) -> bool {
        self.reader.options.regex_syntax.is_none() || self.reader.stands_in("+")
    }

    fn any_symbol(&mut self, sign: &str, place: &'a str) -> Read<()> {
        let names = self.all_symbols(sign, place)?;
        self.one_of(&names, place)
    }
}

/// The words such as `epsilon` that are to be taken for the empty word.
fn empty_names<'a>(lines: &[&'a str], reader: &mut Reader<'_>) -> Vec<&'a str> {
    // A word in quotes keeps them, and so is no such name.
    let is_between = |c: char| !c.is_alphabetic() && !"'\"\\".contains(c);
    let words = lines.iter().flat_map(|line| line.split(is_between));
    let mut names = Vec::new();
    for word in words.filter(|word| {
        (3..12).contains(&word.len()) && !word.contains('\\') && spells_empty(word).is_some()
    }) {
        if !names.contains(&word)
            && !reader.options.knows(word)
            && reader.means_empty(word, || catalogue::typed_empty_word(word), word)
        {
            names.push(word);
        }
    }
    names
}
