//! JFLAP's regular expressions: `+` is union, `!` and `λ` are the empty word, and all but those,
//! `*` and brackets is a symbol.

use super::label::Lexicon;
use super::xml::{Element, source};
use super::{Version, declared};
use crate::format::doubt::Doubt;
use crate::format::expression::{Parser, Token, UNION_STAND_INS};
use crate::format::reader::{Read, Reader, Stop};
use crate::regex::{Node, Regex};
use crate::say;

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
        return Err(Stop::Refused(say::no_expression()));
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
        reader.meter.spend(if lexeme.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            1
        } else {
            200
        })?;
        let mut means = |doubt| reader.doubt(doubt, say::letter_in_jflap_expression(lexeme), place);
        let token = match lexeme {
            "(" => Token::Open,
            ")" => Token::Close,
            "+" => Token::Union,
            "*" => Token::Repeat(Node::Star),
            "!" if !stands_alone() => return reader.refuse(say::misplaced_empty_word(), place),
            "!" | "λ" => Token::Leaf(Node::Empty),
            "[" if version == Version::Classic => {
                return reader.refuse(say::range_too_short(lexeme), place);
            }
            "|" | "∪" if means(Doubt::Operator) => Token::Union,
            "?" if means(Doubt::Operator) => Token::Repeat(Node::Optional),
            "ø" | "∅" if means(Doubt::Operator) => Token::Leaf(Node::Nothing),
            " " | "." | "·" if means(Doubt::Blank) => continue,
            _ if UNION_STAND_INS.contains(&lexeme) && reader.stands_in(lexeme) => Token::Union,
            _ if reader.means_empty(lexeme, || say::letter_in_jflap_expression(lexeme), place) => {
                Token::Leaf(Node::Empty)
            }
            _ => Token::Symbol(lexeme),
        };
        parser.feed(token, place, reader)?;
    }
    parser.finish(reader)
}
