//! Reads a table as a spreadsheet saves it: in any usual encoding, with commas, semicolons or tabs,
//! with blank rows, and with a title above the header.

use std::path::Path;

use crate::base::strings::folded;
use crate::messages::{Code, Diagnostic, Fallible};
use crate::syntax::{self, decode};

/// The header is among so many rows.
const MOST_TITLE_ROWS: usize = 20;

#[derive(Clone)]
pub(crate) struct Record {
    pub line: u32,
    pub cells: Vec<String>,
}

impl Record {
    /// Trimmed, and empty if the column or the cell is absent.
    pub(crate) fn cell(&self, column: impl Into<Option<usize>>) -> &str {
        column.into().and_then(|column| self.cells.get(column)).map_or("", |cell| cell.trim())
    }

    /// The column whose heading is the earliest of `names`, which are given as [`heading`]s.
    pub(crate) fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.cells.iter().position(|cell| heading(cell) == *name))
    }
}

/// A heading as it is compared: letters and digits only, in lower case and without accents.
pub(crate) fn heading(cell: &str) -> String {
    folded(cell).chars().filter(|c| c.is_alphanumeric()).collect()
}

pub(crate) struct Spreadsheet {
    pub file: String,
    /// If no row passes for the header, `Err` with the likeliest one; it is then among `rows` too.
    pub header: Result<Record, Vec<String>>,
    pub rows: Vec<Record>,
    pub delimiter: u8,
}

impl Spreadsheet {
    pub(crate) fn read(path: &Path, is_header: impl Fn(&Record) -> bool) -> Fallible<Self> {
        Self::read_with(path, |row, _| is_header(row))
    }

    /// The same, where it takes the rows below a header to tell it.
    pub(crate) fn read_with(
        path: &Path,
        is_header: impl Fn(&Record, &[Record]) -> bool,
    ) -> Fallible<Self> {
        let (bytes, file) = (syntax::load(path)?, path.to_string_lossy().into_owned());
        if bytes.len() > decode::LARGEST_FILE || decode::is_foreign(&bytes) {
            let error = Diagnostic::error(Code::NotCsv, "this is not a CSV file of at most 64 MiB");
            return Err(error.with_help("save the sheet as CSV").in_file(&file));
        }
        let text = decode::text(&bytes).replace("\r\n", "\n").replace('\r', "\n");
        let mut tables =
            [b',', b';', b'\t', b'|'].map(|delimiter| (delimiter, records(&text, delimiter)));
        // The true delimiter cuts the header into the most cells.
        let find = |rows: &[Record]| {
            (0..rows.len().min(MOST_TITLE_ROWS)).find(|&at| is_header(&rows[at], &rows[at + 1..]))
        };
        let width = |rows: &[Record]| find(rows).map(|at| rows[at].cells.len());
        tables.sort_by_key(|(_, rows)| {
            std::cmp::Reverse((
                width(rows),
                rows.iter().take(MOST_TITLE_ROWS).map(|r| r.cells.len()).max(),
            ))
        });
        let [(delimiter, mut rows), ..] = tables;
        if let Some(line) = open_quote(&text, delimiter) {
            let error =
                Diagnostic::error(Code::NotCsv, "a quote opens here and swallows the lines below");
            return Err(error
                .with_help("close it, or take it out")
                .in_file(&file)
                .on_line(Some(line)));
        }
        let header = match find(&rows) {
            Some(index) => rows.drain(..=index).next_back().ok_or(Vec::new()),
            None => {
                let filled =
                    |row: &&Record| row.cells.iter().filter(|cell| !cell.is_empty()).count();
                Err(rows
                    .iter()
                    .take(MOST_TITLE_ROWS)
                    .rev()
                    .max_by_key(filled)
                    .map(|row| row.cells.clone())
                    .unwrap_or_default())
            }
        };
        Ok(Self { file, header, rows, delimiter })
    }

    /// The header, or an error that lists the headings that the sheet does have.
    pub(crate) fn require_header(&self, wanted: &str) -> Fallible<&Record> {
        self.header.as_ref().map_err(|found| self.lacks(wanted, found))
    }

    pub(crate) fn lacks(&self, wanted: &str, headings: &[String]) -> Diagnostic {
        let found = if headings.is_empty() {
            "it is empty".to_owned()
        } else {
            format!("its headers are: {}", headings.join(", "))
        };
        Diagnostic::error(Code::ColumnMissing, format_args!("the sheet has no {wanted}; {found}"))
            .in_file(&self.file)
    }

    pub(crate) fn place(&self, diagnostic: Diagnostic, row: &Record) -> Diagnostic {
        diagnostic.in_file(&self.file).on_line(Some(row.line))
    }
}

fn records(text: &str, delimiter: u8) -> Vec<Record> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut counted, mut line) = (0, 1);
    let rows = reader.records().map_while(Result::ok).map(|record| {
        // The reader's own position is that of any blank lines before the record.
        let at = record.position().map_or(counted, |position| position.byte() as usize);
        let at = at + text.as_bytes()[at..].iter().take_while(|&&byte| byte == b'\n').count();
        line += text.as_bytes()[counted..at].iter().filter(|&&byte| byte == b'\n').count() as u32;
        counted = at;
        Record { line, cells: record.iter().map(unquoted).collect() }
    });
    rows.filter(|row| {
        row.cells.iter().any(|cell| !cell.trim().is_empty() && !cell.starts_with("```"))
    })
    .collect()
}

/// The line of a quote that runs on past its line and is not closed as a spreadsheet would close it.
fn open_quote(text: &str, delimiter: u8) -> Option<u32> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    let is_break = |byte: Option<&u8>| byte.is_none_or(|&byte| byte == delimiter || byte == b'\n');
    while let Some(open) = memchr::memchr(b'"', &bytes[at..]).map(|offset| at + offset) {
        at = open + 1;
        if !is_break(bytes[..open].last()) {
            continue;
        }
        let close = loop {
            let Some(next) = memchr::memchr(b'"', &bytes[at..]) else { break None };
            at += next + 1;
            if bytes.get(at) != Some(&b'"') {
                break Some(at);
            }
            at += 1;
        };
        let runs_on = text[open..close.unwrap_or(text.len())].trim_end().contains('\n');
        if runs_on && !close.is_some_and(|close| is_break(bytes.get(close))) {
            return Some(1 + text[..open].matches('\n').count() as u32);
        }
    }
    None
}

/// Drops the quotes of a cell that was typed with a blank before them.
fn unquoted(cell: &str) -> String {
    let inner =
        cell.strip_prefix(' ').and_then(|cell| cell.trim().strip_prefix('"')?.strip_suffix('"'));
    inner.unwrap_or(cell).to_owned()
}

/// A number with a decimal point or a decimal comma.
pub(crate) fn number(cell: &str) -> Option<f64> {
    let cell = cell.trim();
    let is_plain =
        cell.chars().all(|c| c.is_ascii_digit() || matches!(c, '.' | ',' | '-' | '+' | 'e' | 'E'));
    if is_plain { cell.replace(',', ".").parse().ok() } else { None }
}

/// Keeps a spreadsheet from taking text for a formula.
pub(crate) fn guard(text: &str) -> std::borrow::Cow<'_, str> {
    if starts_formula(text) { format!("'{text}").into() } else { text.into() }
}

fn starts_formula(text: &str) -> bool {
    text.trim_start_matches([' ', '\''])
        .starts_with(['=', '+', '-', '@', '\t', '\r', '\n', '＝', '＋', '－', '＠'])
}

/// Whether a spreadsheet would turn an id into another number or a date, as it does `007`, `1e5`,
/// `1.10`, `2-3` and `mar1`. Where the decimal mark is a comma it does so to `1.1` too.
pub(crate) fn is_fragile_number(text: &str, decimal_mark: char) -> bool {
    /// A spreadsheet keeps so many digits.
    const PRECISION: usize = 15;
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_plain =
        |whole: &str| whole.len() <= PRECISION && (whole.len() == 1 || !whole.starts_with('0'));
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        let (month, day) = text.split_at_checked(3).unwrap_or_default();
        let day = day.trim_start_matches(['-', ' ', '/']);
        return is_digits(day)
            && day.len() <= 2
            && MONTHS.iter().any(|known| month.eq_ignore_ascii_case(known));
    }
    match text.split_once(decimal_mark) {
        _ if is_digits(text) => !is_plain(text),
        Some((whole, fraction)) if is_digits(whole) && is_digits(fraction) => {
            !is_plain(whole) || fraction.ends_with('0')
        }
        _ => text.split(['e', 'E', '.', ',', '-', '/', ':']).all(is_digits),
    }
}

/// A cell without the quotes that protected it.
pub(crate) fn unguard(cell: &str) -> &str {
    let bare = cell
        .strip_prefix('«')
        .and_then(|rest| rest.strip_suffix('»'))
        .filter(|id| is_fragile_number(id, '.') || is_fragile_number(id, ','));
    bare.or(cell.strip_prefix('\'').filter(|rest| starts_formula(rest))).unwrap_or(cell)
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn any_text_gives_rows_on_its_own_lines_in_order(text in "[aé,;\" \n\u{feff}]{0,30}") {
        let lines: Vec<u32> = records(&text, b',').iter().map(|row| row.line).collect();
        proptest::prop_assert!(lines.is_sorted_by(|a, b| a < b));
        proptest::prop_assert!(lines.last() <= Some(&(text.lines().count() as u32)));
    }
}
