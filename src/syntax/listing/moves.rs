//! The ways in which dialects write moves. Each takes a line and the sign for the empty word, and
//! gives `None` unless the whole line is moves.

use super::Move;
use crate::base::symbol::EMPTY_SIGNS;
use crate::syntax::machine::{Action, Stacked};
use crate::syntax::signs::{characters, split_outside};

type Moves<'a> = Option<Vec<Move<'a>>>;

/// So many moves may come of one entry that has several symbols and several targets.
const MOST_IN_AN_ENTRY: usize = 1 << 16;

fn is_name(text: &str) -> bool {
    let is_set = text.starts_with('{') && text.ends_with('}');
    !text.is_empty() && (is_set || !text.contains([' ', '\t', ',', '|']))
}

fn unless<'s>(empty: &str, symbol: &'s str) -> &'s str {
    if symbol == empty { "" } else { symbol }
}

/// `p -a,b-> q`, or with longer dashes, or a chain such as `p -a-> q -b-> r`.
pub(super) fn arrow<'a>(line: &'a str, _: &str) -> Moves<'a> {
    let (mut moves, mut start) = (Vec::new(), 0);
    for (at, head) in line.match_indices("->") {
        let after = line[at + head.len()..].trim_ascii_start();
        // In a label such as `a, X -> Y -> q`, no further label begins after the name.
        if let Some((state, rest)) = after.split_once(' ')
            && rest.trim_ascii_start().starts_with('-')
            && !rest.trim_ascii_start().trim_start_matches('-').starts_with('>')
        {
            let state_at = line.len() - after.len();
            moves.push(one_arrow(line.get(start..state_at + state.len())?)?);
            start = state_at;
        }
    }
    moves.push(one_arrow(&line[start..])?);
    Some(moves)
}

fn one_arrow(line: &str) -> Option<Move<'_>> {
    let (before, to) = line.rsplit_once("->").or_else(|| line.rsplit_once('→'))?;
    let (from, label) = before.split_once(" -").or_else(|| before.split_once(['-', '–', '—']))?;
    let (from, to) = (from.trim_ascii(), to.trim_ascii().trim_end_matches(';'));
    let label = label
        .strip_prefix('-')
        .and_then(|label| label.strip_suffix('-'))
        .unwrap_or(label)
        .trim_ascii();
    let is_whole = is_name(from)
        && is_name(to)
        && !label.trim_matches('-').is_empty()
        && !label.starts_with('>');
    is_whole.then(|| Move { from, action: Action::Label(label.to_owned()), to })
}

/// `p -> q (a b)`, or `p a X -> q YX`.
pub(super) fn cs410<'a>(line: &'a str, empty: &str) -> Moves<'a> {
    let (left, right) = line.split_once("->")?;
    let tokens = |text: &'a str| text.split_ascii_whitespace().collect::<Vec<_>>();
    match (&tokens(left)[..], &tokens(right)[..]) {
        (&[from], _) => {
            let (to, symbols) = right.split_once('(')?;
            let (to, symbols) = (to.trim_ascii(), symbols.strip_suffix(')')?);
            let symbols = tokens(symbols).into_iter().map(|token| {
                token.strip_suffix(',').filter(|rest| !rest.is_empty()).unwrap_or(token)
            });
            let step = |symbol: &str| {
                let is_list = symbol.len() > 1 && symbol.contains(',');
                let action = if is_list || symbol == "ε" {
                    Action::Label(symbol.to_owned())
                } else {
                    Action::reading(unless(empty, symbol))
                };
                Move { from, action, to }
            };
            is_name(to).then(|| symbols.map(step).collect())
        }
        (&[from, read, pop], &[to, ref push @ ..]) if !push.is_empty() => {
            let is_symbol = |token: &&&str| **token != empty && **token != "ε";
            let read = [read].iter().filter(is_symbol).map(|name| name.to_string()).collect();
            let glued = |tokens: &[&str]| {
                tokens
                    .iter()
                    .filter(is_symbol)
                    .map(|name| Stacked::Glued(name.to_string()))
                    .collect()
            };
            Some(vec![Move {
                from,
                action: Action::Stack { read, pop: glued(&[pop]), push: glued(push) },
                to,
            }])
        }
        _ => None,
    }
}

/// `p q a b`, or `p q a,XY`, which pops `X` and pushes `Y`.
pub(super) fn target_second<'a>(line: &'a str, empty: &str) -> Moves<'a> {
    let mut tokens = line.split_ascii_whitespace();
    let (from, to) = (tokens.next()?, tokens.next()?);
    let step = |label: &str| {
        let action =
            match characters(label).take(5).map(|sign| unless(empty, sign)).collect::<Vec<_>>()[..]
            {
                [read, ",", pop, push] => Action::stacking(read, pop, [push]),
                [_, _, ..] if label.contains(',') => return None,
                _ => Action::reading(unless(empty, label)),
            };
        Some(Move { from, action, to })
    };
    tokens.map(step).collect::<Option<Vec<_>>>().filter(|moves| !moves.is_empty())
}

/// `p:a,b>q,r`
pub(super) fn noam<'a>(line: &'a str, empty: &str) -> Moves<'a> {
    let (from, rest) = line.split_once(':')?;
    let (symbols, targets) = rest.rsplit_once('>')?;
    if symbols.split(',').count().saturating_mul(targets.split(',').count()) > MOST_IN_AN_ENTRY {
        return None;
    }
    let each = |symbol: &'a str| {
        targets.split(',').map(move |to| Move {
            from: from.trim(),
            action: Action::reading(unless(empty, symbol.trim())),
            to: to.trim(),
        })
    };
    Some(symbols.split(',').flat_map(each).collect())
}

/// The moves of `δ(p,a,Z) = {(q,XZ), …}` or `δ(p,a) = (q,b,R)`, given what is `read` and the `value`.
/// It returns the rest of the line.
fn tuples<'a>(
    from: &'a str,
    read: &str,
    value: &'a str,
    moves: &mut Vec<Move<'a>>,
) -> Option<&'a str> {
    let is_set = value.starts_with('{');
    let mut rest = value.trim_start_matches(['{', ' ']);
    loop {
        let (to, after) = rest.strip_prefix('(')?.split_once(',')?;
        // The first sign may be a bracket that is pushed or written.
        let after = after.trim_start();
        let (end, _) = after.char_indices().skip(1).find(|&(_, sign)| sign == ')')?;
        let effect = &after[..end];
        // `δ(p,a) = (q,r)` leads to a state of a product.
        if !is_name(to.trim()) || read.contains(',') == effect.contains(',') {
            return None;
        }
        moves.push(Move {
            from,
            action: Action::Label(format!("{read} / {effect}")),
            to: to.trim(),
        });
        rest = after[end + 1..].trim_start_matches([',', ' ']);
        if !is_set || !rest.starts_with('(') {
            return Some(rest);
        }
    }
}

/// Entries of a function, any number to a line: `δ(p,a) = q`, `(p,a) -> {q,r}`, `p,a -> q;`. The
/// brackets around all of them, and punctuation, say nothing.
pub(super) fn function<'a>(line: &'a str, _: &str) -> Moves<'a> {
    let is_filler = |c: char| c.is_ascii_whitespace() || ",;.[]{}".contains(c);
    let (mut moves, mut rest) = (Vec::new(), line);
    loop {
        rest = rest.trim_start_matches(is_filler);
        if rest.is_empty() {
            return Some(moves);
        }
        let (from, after) = rest.split_once(',')?;
        let (from, is_bracketed) = match from.split_once('(') {
            Some((function, from))
                if ["", "δ", "Δ", "d", "f", "S", "delta"].contains(&function.trim()) =>
            {
                (from.trim(), true)
            }
            _ => (from.trim(), false),
        };
        // The symbol may itself be a bracket or `=`.
        let after = after.trim_start();
        let (at, sign) = after.char_indices().find_map(|(at, _)| {
            let sign = ["->", "→", "=>", "=", ">"]
                .into_iter()
                .find(|sign| after[at..].starts_with(sign))?;
            let is_closed = if is_bracketed {
                after[..at].trim_end().ends_with(')')
            } else {
                sign.len() > 1 || at > 0
            };
            is_closed.then_some((at, sign))
        })?;
        let symbol = after[..at].trim_end();
        let symbol = if is_bracketed { symbol.strip_suffix(')')?.trim_end() } else { symbol };
        let after = after[at + sign.len()..].trim_start();
        if is_name(from) && after.trim_start_matches(['{', ' ']).starts_with('(') {
            rest = tuples(from, symbol, after, &mut moves)?;
            continue;
        }
        let (targets, after) = match after.strip_prefix(['{', '[']) {
            Some(set) => set.split_once(['}', ']'])?,
            None => after.split_at(after.find(is_filler).unwrap_or(after.len())),
        };
        if !is_name(from)
            || (symbol.len() > 1 && symbol.contains([',', ' ']))
            || targets.contains('(')
        {
            return None;
        }
        for to in split_outside(targets, &[',', ' '], &[])
            .into_iter()
            .filter(|to| !["", "∅", "Ø", "-"].contains(to))
        {
            let is_exact = symbol.chars().count() < 2 && !EMPTY_SIGNS[2..].contains(&symbol);
            let action =
                if is_exact { Action::reading(symbol) } else { Action::Label(symbol.to_owned()) };
            moves.push(Move { from, action, to });
        }
        rest = after;
    }
}
