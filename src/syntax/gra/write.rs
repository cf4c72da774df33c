//! Writes the course's grammar dialects.

use super::Dialect;
use crate::base::fresh_names::FreshNames;
use crate::syntax::quoting::quote;
use crate::syntax::write::Unwritable;
use crate::syntax::write::naming::{self, Renamed};
use crate::theory::grammar::{Grammar, Item, Nonterminal};
use crate::theory::model::Model;

pub(super) fn write(
    model: &Model,
    dialect: Dialect,
    renamed: &mut Renamed,
) -> Result<String, Unwritable> {
    let grammar = model.grammar().ok_or(Unwritable::OtherKind)?;
    let is_plain = dialect == Dialect::Plain;
    // With no header to list it, a capital would be taken for a nonterminal.
    let token = |name: &str| {
        if is_plain && name.starts_with(char::is_uppercase) {
            quote(name)
        } else {
            naming::symbol_token(name)
        }
    };
    let terminals: Vec<String> = grammar.alphabet.names().map(token).collect();
    let names = names(grammar, dialect, renamed);
    let is_short = |token: &String| token.chars().count() == 1;
    // The course's own programs expect glued symbols, which is safe when each is one character.
    let gap = if !is_plain
        && names.iter().chain(&terminals).all(is_short)
        && !terminals.iter().any(|t| t == "-")
    {
        ""
    } else {
        " "
    };
    let empty = if dialect == Dialect::Counted { "&" } else { "~" };
    let show = |right: &[Item]| match right {
        [] => empty.to_owned(),
        _ => {
            let token = |item: &Item| match *item {
                Item::Terminal(symbol) => terminals[symbol].as_str(),
                Item::Nonterminal(nonterminal) => names[nonterminal].as_str(),
            };
            right.iter().map(token).collect::<Vec<_>>().join(gap)
        }
    };

    let others = grammar.nonterminals().filter(|&left| left != grammar.start);
    let order: Vec<Nonterminal> = [grammar.start].into_iter().chain(others).collect();
    let (by_left, is_counted) =
        (grammar.by_left(), matches!(dialect, Dialect::Counted | Dialect::CountedStart));
    let arrow = if dialect == Dialect::Counted { " " } else { " -> " };
    let mut productions = Vec::new();
    for &left in &order {
        let mut rights: Vec<String> =
            by_left.of(left.index()).iter().map(|&rule| show(&grammar.rules[rule].right)).collect();
        if rights.is_empty() && !is_counted {
            rights.push("∅".to_owned());
        } else if dialect == Dialect::Listed {
            rights = vec![rights.join(" | ")];
        }
        productions.extend(rights.iter().map(|right| format!("{}{arrow}{right}", names[left])));
    }

    let listed: Vec<String> = order.iter().map(|&left| names[left].clone()).collect();
    let count = |items: &[String]| vec![items.len().to_string()];
    let line = |items: &[String]| Vec::from_iter((!items.is_empty()).then(|| items.join(" ")));
    let header = match dialect {
        Dialect::Listed => {
            vec![count(&terminals), line(&terminals), count(&listed), line(&listed)]
        }
        Dialect::Twoline if terminals.is_empty() => vec![vec!["{}".to_owned()], line(&listed)],
        Dialect::Twoline => vec![line(&terminals), line(&listed)],
        Dialect::Counted | Dialect::CountedStart => {
            let start =
                if dialect == Dialect::CountedStart { listed[..1].to_vec() } else { Vec::new() };
            vec![
                count(&terminals),
                terminals.clone(),
                count(&listed),
                listed,
                start,
                count(&productions),
            ]
        }
        _ => Vec::new(),
    };
    Ok([header.concat(), productions].concat().join("\n") + "\n")
}

fn names(grammar: &Grammar, dialect: Dialect, renamed: &mut Renamed) -> Vec<String> {
    let taken = FreshNames::avoiding(grammar.alphabet.names());
    if matches!(dialect, Dialect::Listed | Dialect::Twoline)
        && grammar.names.len() + grammar.alphabet.len() <= 26
    {
        let is_letter = |name: &str| matches!(name.as_bytes(), [b'A'..=b'Z']);
        return naming::fit(grammar.names.iter(), taken, is_letter, naming::capital, renamed);
    }
    let is_bracketed = |name: &str| {
        let inner = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or("");
        inner.starts_with(char::is_alphabetic)
            && inner.chars().all(|c| c.is_alphanumeric() || c == '_' || c == ' ')
    };
    let is_fit = |name: &str| {
        let may_list = dialect == Dialect::Plain || !name.contains([',', '{', '}']);
        let is_name = naming::is_plain_name(name)
            && name.starts_with(|c: char| c.is_alphabetic() || c == '{' || c == '[');
        (is_name && may_list) || (dialect == Dialect::Plain && is_bracketed(name))
    };
    naming::fit(
        grammar.names.iter(),
        taken,
        is_fit,
        |name, taken| naming::simplified(name, "Q", taken),
        renamed,
    )
}
