//! JFLAP's regular expressions: `+` is union, `!` and `λ` are the empty word, and all but those,
//! `*` and brackets is a symbol.

use super::label::Lexicon;
use super::xml::{Element, source};
use super::{Version, declared};
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::syntax::expression::{Parser, Token, UNION_STAND_INS};
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::{Read, Reader, Stop};
use crate::theory::regex::{Node, Regex};

impl Lexicon<'_> {
    /// JFLAP 8 lets its signs be chosen, and declares its symbols: so any other sign is an operator.
    fn operator(&self, sign: &str) -> Option<Token<'static>> {
        if self.version == Version::Classic || self.symbols.contains(&sign) {
            return None;
        }
        match sign {
            "|" | "∪" => Some(Token::Union),
            "ε" | "ϵ" => Some(Token::Leaf(Node::Empty)),
            "∅" | "Ø" | "ø" => Some(Token::Leaf(Node::Nothing)),
            "[" | "{" => Some(Token::Open),
            "]" | "}" => Some(Token::Close),
            _ => None,
        }
    }
}

pub(super) fn read<'a>(
    structure: Element<'_, 'a>,
    version: Version,
    reader: &mut Reader<'a>,
) -> Read<Regex> {
    let is_expression = |node: &Element<'_, '_>| {
        node.has_tag_name("expression")
            || node.has_tag_name("exp")
            || node.attribute("type") == Some("exp")
    };
    let element = structure.descendants().rfind(is_expression);
    let holder = element.map(|element| element.first_element_child().unwrap_or(element));
    let Some((holder, text)) = holder.and_then(|holder| Some((holder, holder.text()?))) else {
        return Err(Stop::Refused(catalogue::no_expression()));
    };
    let place = source(holder);
    let lexicon = Lexicon { version, symbols: declared(structure, "input_alph") };
    let lexemes = lexicon.cut(text, reader)?;
    let mut parser = Parser::new(place);
    for (index, &lexeme) in lexemes.iter().enumerate() {
        let stands_alone = || {
            index == 0
                || (matches!(lexemes[index - 1], "(" | "+")
                    && lexemes.get(index + 1).is_none_or(|next| matches!(*next, ")" | "+" | "*")))
        };
        let may_warn = !lexeme.starts_with(|c: char| c.is_ascii_alphanumeric());
        reader.meter.spend(if may_warn { cost::WARNING } else { 1 })?;
        let mut means = |near| {
            reader.warns_and_takes(near, catalogue::letter_in_jflap_expression(lexeme), place)
        };
        let token = match lexeme {
            _ if let Some(token) = lexicon.operator(lexeme) => token,
            "(" => Token::Open,
            ")" => Token::Close,
            "+" => Token::Union,
            "*" => Token::Repeat(Node::Star),
            "!" if !stands_alone() => {
                return reader.refuse(catalogue::misplaced_empty_word(), place);
            }
            "!" | "λ" => Token::Leaf(Node::Empty),
            "[" if version == Version::Classic => {
                return reader.refuse(catalogue::range_too_short(lexeme), place);
            }
            "^" if lexemes.get(index + 1) == Some(&"*") && means(NearReading::Operator) => continue,
            "|" | "∪" if means(NearReading::Operator) => Token::Union,
            "?" if means(NearReading::Operator) => Token::Repeat(Node::Optional),
            "ø" | "∅" if means(NearReading::Operator) => Token::Leaf(Node::Nothing),
            " " | "." | "·" if means(NearReading::Blank) => continue,
            _ if UNION_STAND_INS.contains(&lexeme) && reader.stands_in(lexeme) => Token::Union,
            _ if reader.means_empty(
                lexeme,
                || catalogue::letter_in_jflap_expression(lexeme),
                place,
            ) =>
            {
                Token::Leaf(Node::Empty)
            }
            _ => Token::Symbol(lexeme),
        };
        parser.feed(token, place, reader)?;
    }
    parser.finish(reader)
}
