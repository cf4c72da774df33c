//! Cuts a table into cells, by whatever its first row is cut with.

use super::Heading;
use crate::syntax::latex;
use crate::syntax::lines::{lines, split_arrow};
use crate::syntax::signs::split_outside;

pub(super) const BRACKETS: [(char, char); 3] = [('{', '}'), ('[', ']'), ('(', ')')];
const SET: [(char, char); 1] = [('{', '}')];

pub(super) struct Row<'a> {
    /// Never none.
    pub cells: Vec<String>,
    pub place: &'a str,
}

pub(super) struct Table<'a> {
    /// The first row, without its corner.
    pub symbols: Row<'a>,
    pub rows: Vec<Row<'a>>,
}

impl<'a> Table<'a> {
    /// `None` unless there is a first row that could be symbols, and another.
    pub(super) fn of(text: &'a str) -> Option<Self> {
        let mut rows = latex_rows(text).or_else(|| typed_rows(text))?;
        if rows.len() < 2 {
            return None;
        }
        // The signs may have a column of their own.
        let is_signs =
            |row: &Row<'_>| row.cells.len() > 2 && Heading::of(&row.cells[0]).name.is_empty();
        if rows[1..].iter().all(is_signs) {
            let width = rows[1].cells.len();
            for row in rows.iter_mut().filter(|row| row.cells.len() == width) {
                let signs = row.cells.remove(0);
                row.cells[0].insert_str(0, &signs);
            }
        }
        let mut symbols = rows.remove(0);
        // A lone letter or digit there is likelier a symbol, above a row that lacks a cell.
        let is_symbol = matches!(symbols.cells[0].as_bytes(), [b'0'..=b'9' | b'a'..=b'c']);
        if symbols.cells.len() >= rows[0].cells.len() && !is_symbol {
            symbols.cells.remove(0);
        }
        Some(Self { symbols, rows })
    }
}

fn latex_rows(text: &str) -> Option<Vec<Row<'_>>> {
    let (_, rest) =
        text.split_once("\\begin{tabular}").or_else(|| text.split_once("\\begin{array}"))?;
    let (_columns, body) = latex::group(&rest[rest.find('{')?..], '}')?;
    let (body, after) = body.split_once("\\end{")?;
    if text.contains("tikzpicture") || after.contains("\\begin{tabular}") {
        return None;
    }
    let row = |place| {
        let place = latex::skip_blanks(place);
        let cells: Vec<String> = place
            .split('&')
            .map(|cell| latex::plain(cell).unwrap_or_else(|_| cell.trim().to_owned()))
            .collect();
        (cells.len() > 1 || !cells[0].is_empty()).then_some(Row { cells, place })
    };
    Some(body.split("\\\\").filter_map(row).collect())
}

fn typed_rows(text: &str) -> Option<Vec<Row<'_>>> {
    let is_ruler = |line: &&str| {
        line.contains(['-', '=', '─']) && line.chars().all(|c| "-=+|: \t─┼┌┐└┘├┤┬┴".contains(c))
    };
    if text.contains("\\begin{") {
        return None;
    }
    let places = lines(text).map(|line| line.text).filter(|line| !is_ruler(line));
    let first = places.clone().next()?;
    // A rule has an arrow on its first line, and so has no row of symbols.
    if split_arrow(first).is_some() || first.contains(['=', ':']) {
        return None;
    }
    let rows = |cut: &dyn Fn(&str) -> Vec<String>| -> Vec<Row<'_>> {
        places.clone().map(|place| Row { cells: cut(place), place }).collect()
    };
    let fits = |rows: &Vec<Row<'_>>| {
        let width = rows.get(1).map_or(0, |row| row.cells.len());
        (width.saturating_sub(1)..=width).contains(&rows[0].cells.len())
            && rows[1..].iter().all(|row| row.cells.len() == width)
    };
    if split_outside(first, &['|'], &[]).len() > 1 {
        let barred = rows(&|line| barred(line, first.starts_with('|') && first.ends_with('|')));
        // One bar may set the states off from columns that only blanks part.
        let is_spaced = barred[0].cells.len() == 2
            && spaced(&barred[0].cells[1]).len() > 1
            && !barred[0].cells[1].contains(',');
        return Some(if is_spaced {
            rows(&|line| spaced(&line.replace('|', " ")))
        } else {
            barred
        });
    }
    let by_blanks = rows(&spaced);
    let sign = ['\t', ';', ','].into_iter().find(|&sign| first.contains(sign));
    match sign {
        Some('\t') if !fits(&by_blanks) => {
            // Lines come trimmed, without the empty cells at their ends.
            let mut rows = rows(&|line| separated(line, '\t'));
            let is_indented = text[..first.as_ptr().addr() - text.as_ptr().addr()].ends_with('\t');
            rows[0].cells.splice(..0, is_indented.then(String::new));
            let width = rows[0].cells.len();
            let is_short = |row: &&mut Row<'_>| row.cells.len() < width && width <= MOST_PADDED;
            rows.iter_mut().filter(is_short).for_each(|row| row.cells.resize(width, String::new()));
            Some(rows)
        }
        Some(sign @ (';' | ','))
            if by_blanks[0].cells.len() == 1
                || !fits(&by_blanks)
                || by_blanks[0].cells[0].ends_with(sign) =>
        {
            Some(rows(&|line| separated(line, sign)))
        }
        _ => Some(by_blanks),
    }
}

/// A short row is filled up with empty cells only in a table of at most so many columns.
const MOST_PADDED: usize = 64;

fn barred(line: &str, is_framed: bool) -> Vec<String> {
    let line = if is_framed {
        line.trim_start_matches('|').strip_suffix('|').unwrap_or(line)
    } else {
        line
    };
    split_outside(line, &['|'], &[]).into_iter().map(plain).collect()
}

fn separated(line: &str, sign: char) -> Vec<String> {
    if !line.contains('"') {
        return split_outside(line, &[sign], &SET).into_iter().map(plain).collect();
    }
    let mut csv = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(sign as u8)
        .from_reader(line.as_bytes());
    let record = csv.records().next().and_then(Result::ok);
    record.map_or_else(|| vec![line.to_owned()], |record| record.iter().map(plain).collect())
}

/// A sign that stands apart belongs to the name after it.
fn spaced(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for token in
        split_outside(line, &[' ', '\t'], &SET).into_iter().filter(|token| !token.is_empty())
    {
        match &mut cells[..] {
            [signs] if Heading::of(signs).name.is_empty() => signs.push_str(token),
            [.., list] if list.len() > 1 && list.ends_with(',') => list.push_str(token),
            _ => cells.push(plain(token)),
        }
    }
    if cells.is_empty() { vec![String::new()] } else { cells }
}

/// Without Markdown's bold, code and formula signs.
fn plain(cell: &str) -> String {
    let cell = cell.trim();
    let is_quoted = cell.starts_with('\'');
    let cell = if is_quoted { cell.to_owned() } else { without_bold(cell).replace('`', "") };
    let is_formula = !is_quoted && cell.matches('$').count() > 1;
    let formula = is_formula.then(|| latex::plain(&cell.replace("\\*", "*")).ok()).flatten();
    formula.unwrap_or(cell).trim().to_owned()
}

fn without_bold(cell: &str) -> String {
    match cell.strip_suffix("**").and_then(|rest| rest.split_once("**")) {
        Some((before, inner)) => [before, inner].concat(),
        None => cell.to_owned(),
    }
}
