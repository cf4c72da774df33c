//! Splits the lines of a grammar into left and right sides, before any side is cut into symbols.

use super::header::Header;
use crate::messages::catalogue;
use crate::syntax::detect::Sample;
use crate::syntax::equations::Equation;
use crate::syntax::lines::{Line, count, split_arrow};
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::{Read, Reader};

/// One line's worth of alternatives.
pub(super) struct Production<'a> {
    pub left: &'a str,
    pub right: &'a str,
    pub line: u32,
    /// Whether it goes on from the line before, with a `|` at the end of that one or at its start.
    pub continues: bool,
}

/// `A rhs` on every line, with a first name that no sentence would begin with.
pub(super) fn is_plain_without_arrows(sample: &Sample<'_>) -> bool {
    let (lines, is_grammar_file) = (sample.lines(), sample.has_extension("gra"));
    let is_numbered = |name: &str| is_grammar_file && name.ends_with(|c: char| c.is_ascii_digit());
    let is_rule = |line: &Line<'_>| {
        let left = line.tokens().next().unwrap_or_default();
        let is_name = left.starts_with(char::is_uppercase)
            || (left.starts_with(char::is_alphabetic) && is_numbered(left));
        let is_glued = line.tokens().skip(2).step_by(2).all(|token| token == "|");
        let is_spaced = is_grammar_file && line.tokens().all(|token| token.chars().count() < 3);
        let is_unknown_arrow =
            line.tokens().nth(2).is_some() && line.text.contains(['=', ':', '>']);
        left.len() <= 8
            && is_name
            && !line.is_one_token()
            && (is_glued || (is_spaced && !is_unknown_arrow && line.text.is_ascii()))
    };
    let start = lines.first().and_then(|line| line.tokens().next()).unwrap_or_default();
    (lines.len() > 1 || is_grammar_file)
        && (!start.contains(char::is_lowercase) || is_numbered(start))
        && lines.iter().all(is_rule)
}

pub(super) fn split<'a>(
    header: &Header<'_, 'a>,
    reader: &mut Reader<'a>,
) -> Read<Vec<Production<'a>>> {
    let declares = |sign: &str| header.terminals.contains(&sign);
    let (has_bars, has_semicolons) = (!declares("|"), !declares(";"));
    let may_hold_arrows = declares(">") || declares("=") || declares("→");
    let split_arrow = |text: &'a str| match header.has_equations {
        true => Equation::of(text).map(|Equation { name, sign, right }| (name, sign, right)),
        false => split_arrow(text),
    };
    let has_arrows = header.body.first().is_some_and(|line| split_arrow(line.text).is_some());
    let mut productions: Vec<Production<'a>> = Vec::new();
    for line in header.body {
        reader.meter.build(size_of::<Production<'_>>() + line.text.len())?;
        let arrow = if has_arrows || !may_hold_arrows { split_arrow(line.text) } else { None };
        let goes_on = |previous: &&Production<'_>| {
            let is_open = previous.right.is_empty() || previous.right.ends_with('|');
            line.text.starts_with('|') || line.text == ";" || (is_open && arrow.is_none())
        };
        if has_bars
            && has_arrows
            && let Some(&Production { left, .. }) = productions.last().filter(goes_on)
        {
            productions.push(Production {
                left,
                right: line.text,
                line: line.number,
                continues: true,
            });
            continue;
        }
        let parts: Vec<&str> = line.text.split_inclusive(';').map(str::trim_ascii).collect();
        let is_several = has_semicolons && parts.iter().all(|part| split_arrow(part).is_some());
        for text in if is_several { parts } else { vec![line.text] } {
            let (left, right) = match arrow.and(split_arrow(text)) {
                Some((left, arrow, right)) => {
                    let is_bare = |&(at, _): &(usize, &str)| !right[..at].ends_with(['\'', '"']);
                    if !may_hold_arrows
                        && !header.has_equations
                        && let Some((_, again)) = right.match_indices(arrow).find(is_bare)
                    {
                        return reader.refuse(catalogue::second_arrow(), again);
                    }
                    (left, right)
                }
                None => match text.split_once([' ', '\t']) {
                    Some((left, right)) if !has_arrows || header.nonterminals.contains(&left) => {
                        (left, right.trim_ascii())
                    }
                    _ => return reader.refuse(catalogue::not_a_production(), text),
                },
            };
            productions.push(Production {
                left: without_marker(left),
                right,
                line: line.number,
                continues: false,
            });
        }
    }
    if has_semicolons {
        drop_closing_semicolons(&mut productions, reader);
    }
    Ok(productions)
}

/// Drops the `1.`, `(1)` or bullet with which a list marks a rule.
fn without_marker(left: &str) -> &str {
    let is_marker = |label: &str| {
        let digits = label.trim_start_matches('(').strip_suffix(['.', ')', ':']);
        digits.is_some_and(|digits| count(digits).is_some())
            || ["•", "·", "▪", "-", "–", "*", "\u{f0b7}"].contains(&label)
    };
    left.split_once([' ', '\t'])
        .filter(|(label, _)| is_marker(label))
        .map_or(left, |(_, left)| left.trim_ascii())
}

/// A `;` at the end of a rule closes it, unless it is known to be a terminal: from the exercise,
/// or from standing inside a rule too. Either way there is a near reading, and a warning where
/// the file gives signs of both.
fn drop_closing_semicolons(productions: &mut [Production<'_>], reader: &mut Reader<'_>) {
    let rules = || productions.chunk_by(|_, next| next.continues).filter_map(<[_]>::last);
    let Some(first) = rules().find(|last| last.right.ends_with(';')) else { return };
    let is_inside = |production: &Production<'_>| {
        let right = production.right.strip_suffix(';').unwrap_or(production.right);
        right.match_indices(';').any(|(at, _)| !right[..at].ends_with(['\'', '"']))
    };
    let is_terminal = reader.options.knows(";") || productions.iter().any(is_inside);
    let place = &first.right[first.right.len() - 1..];
    let is_turned = match (is_terminal, rules().all(|last| last.right.ends_with(';'))) {
        (true, true) if !reader.options.knows(";") => reader.warns_and_takes(
            NearReading::Operator,
            catalogue::semicolon_is_a_terminal(),
            place,
        ),
        (false, false) => {
            reader.warns_and_takes(NearReading::Operator, catalogue::closing_semicolon(), place)
        }
        _ => reader.takes(NearReading::Operator),
    };
    let closes_rules = if is_turned { is_terminal } else { !is_terminal };
    if closes_rules {
        let rules = productions.chunk_by_mut(|_, next| next.continues).filter_map(<[_]>::last_mut);
        rules.for_each(|last| {
            last.right = last.right.strip_suffix(';').unwrap_or(last.right).trim_ascii()
        });
    }
}
