//! A stretch of LaTeX as the notation that the readers of models know. Unlike a label in a drawing,
//! it keeps its powers and subscripts, and any command that is not known.

use super::blocks::{Builder, line_ends};
use crate::syntax::latex::{command, group, printed};

/// Commands whose first argument is not printed, or is printed struck out.
pub(super) const HIDING: [&str; 16] = [
    "\\label",
    "\\tag",
    "\\ref",
    "\\color",
    "\\textcolor",
    "\\href",
    "\\hspace",
    "\\vspace",
    "\\phantom",
    "\\begin",
    "\\end",
    "\\cline",
    "\\sout",
    "\\st",
    "\\cancel",
    "\\pagestyle",
];

/// In bytes. An argument that is never closed would otherwise cost a pass over all the text.
const LONGEST_ARGUMENT: usize = 2 << 10;

/// The argument in these brackets, if one comes next, and the text after it.
pub(super) fn argument(text: &str, [opener, closer]: [char; 2]) -> (Option<&str>, &str) {
    let opened = text.trim_start_matches(' ');
    let near = &opened[..opened.floor_char_boundary(LONGEST_ARGUMENT)];
    match near.starts_with(opener).then(|| group(near, closer)).flatten() {
        Some((inside, _)) => (Some(inside), &opened[inside.len() + "{}".len()..]),
        None => (None, text),
    }
}

pub(super) const BRACES: [char; 2] = ['{', '}'];
pub(super) const BRACKETS: [char; 2] = ['[', ']'];

/// On one line.
pub(super) fn plain(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some(next) = text.chars().next() {
        if let Some(name) = command(text) {
            text = after_command(name, &text[name.len()..], &mut plain);
            continue;
        }
        text = &text[next.len_utf8()..];
        match next {
            '%' => text = text.trim_start_matches(|c| c != '\n'),
            '$' | '{' | '}' => {}
            '^' => text = after_power(text.trim_start(), &mut plain),
            '~' | '&' | '\n' | '\t' => plain.push(' '),
            _ => plain.push(next),
        }
    }
    plain
}

fn after_command<'t>(name: &str, rest: &'t str, plain: &mut String) -> &'t str {
    if HIDING.contains(&name) {
        let (inside, rest) = argument(rest.trim_start_matches('*'), BRACES);
        let has_columns = name == "\\begin" && matches!(inside, Some("array" | "alignat*"));
        return if has_columns { argument(rest, BRACES).1 } else { rest };
    }
    match (name, printed(name)) {
        // Wide space parts one rule from the next.
        ("\\quad" | "\\qquad", _) => plain.push('\t'),
        ("\\textsuperscript", _) => return after_power(rest, plain),
        ("\\textsubscript", _) => plain.push('_'),
        (_, Some("\n")) => plain.push(' '),
        (_, Some(sign)) => *plain += sign,
        (_, None) => plain.extend([name, " "]),
    }
    rest
}

/// A number gets braces, since in `a^20` only the 2 is raised.
fn after_power<'t>(text: &'t str, plain: &mut String) -> &'t str {
    plain.push('^');
    let digits = match text.strip_prefix('{') {
        Some(inside) => {
            let (digits, rest) =
                inside.split_at(inside.bytes().take_while(u8::is_ascii_digit).count());
            rest.strip_prefix('}').map(|rest| (digits, rest))
        }
        None => text.split_at_checked(1).filter(|(first, _)| first.as_bytes()[0].is_ascii_digit()),
    };
    let Some((digits, rest)) = digits else { return text };
    plain.extend(["{", digits, "}"]);
    rest
}

/// Where `closer` first stands outside comments, and is not escaped.
pub(super) fn find(text: &str, closer: &str) -> Option<usize> {
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        if rest.starts_with(closer) {
            return Some(text.len() - rest.len());
        }
        rest = match next {
            '%' => rest.trim_start_matches(|c| c != '\n'),
            _ => &rest[command(rest).map_or(next.len_utf8(), str::len)..],
        };
    }
    None
}

/// The pieces of `text` between the `separator`s, each with the line on which it has its first sign.
pub(super) fn split<'t>(mut text: &'t str, separator: &str, mut line: u32) -> Vec<(u32, &'t str)> {
    let mut pieces = Vec::new();
    loop {
        let end = find(text, separator);
        let piece = &text[..end.unwrap_or(text.len())];
        pieces.push((line + line_ends(&piece[..piece.len() - piece.trim_start().len()]), piece));
        line += line_ends(piece);
        let Some(end) = end else { return pieces };
        text = &text[end + separator.len()..];
        // `\\[2pt]`
        if text.starts_with('[') && text[1..].starts_with(|c: char| c.is_ascii_digit()) {
            text = argument(text, BRACKETS).1;
        }
    }
}

/// Adds a formula that begins on this `line`. Each `\\` in it ends a line.
pub(super) fn push(formula: &str, line: u32, builder: &mut Builder) {
    if let Some(at) = formula.find("\\begin{array}") {
        builder.push_span(&plain(&formula[..at]), line);
        return push_table(&formula[at..], line + line_ends(&formula[..at]), builder);
    }
    for (index, (line, row)) in split(formula, "\\\\", line).into_iter().enumerate() {
        if index > 0 {
            builder.end_line();
        }
        let (row, remark) = split_remark(row);
        builder.push_span(&plain(row), line);
        if let Some(remark) = remark {
            builder.push(&format!(" // {}", plain(remark)), line);
        }
    }
}

/// A row of a formula, and the words that are set off to its right.
fn split_remark(row: &str) -> (&str, Option<&str>) {
    let is_set_off = |&(at, _): &(usize, &str)| {
        let before = row[..at].trim_end().trim_end_matches('(');
        let has_formula = before.contains(['\\', '=', '*']);
        has_formula && ["&&", "\\quad", "\\qquad"].iter().any(|space| before.ends_with(space))
    };
    let last = row.rmatch_indices("\\text{").next().filter(is_set_off);
    match last.filter(|&(at, _)| {
        row[at..].matches('}').count() == 1 && row.trim_end().ends_with(['}', ')'])
    }) {
        Some((at, _)) => (row[..at].trim_end().trim_end_matches('('), Some(&row[at..])),
        None => (row, None),
    }
}

pub(super) fn push_table(body: &str, line: u32, builder: &mut Builder) {
    let cells = |row: &str| {
        split(row, "&", 0).into_iter().map(|(_, cell)| plain(cell).trim().to_owned()).collect()
    };
    let rows = split(body, "\\\\", line).into_iter().map(|(line, row)| (line, cells(row)));
    builder.table(rows.collect());
}
