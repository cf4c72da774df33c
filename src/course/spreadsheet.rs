//! Reads a table as a spreadsheet saves it: in any usual encoding, with commas, semicolons or tabs,
//! with blank rows, and with a title above the header.

use std::path::Path;

use crate::base::strings::folded;
use crate::messages::{Code, Diagnostic, Fallible};
use crate::syntax::{self, decode};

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
        let (bytes, file) = (syntax::load(path)?, path.to_string_lossy().into_owned());
        if bytes.len() > decode::LARGEST_FILE || decode::is_foreign(&bytes) {
            let error = Diagnostic::error(Code::NotCsv, "this is not a CSV file of at most 64 MiB");
            return Err(error.with_help("save the sheet as CSV").in_file(&file));
        }
        let text = decode::text(&bytes).replace("\r\n", "\n").replace('\r', "\n");
        let mut tables =
            [b',', b';', b'\t', b'|'].map(|delimiter| (delimiter, records(&text, delimiter)));
        // The true delimiter cuts the header into the most cells.
        let width = |rows: &[Record]| {
            rows.iter().take(20).find(|row| is_header(row)).map(|row| row.cells.len())
        };
        tables.sort_by_key(|(_, rows)| {
            std::cmp::Reverse((width(rows), rows.iter().take(20).map(|r| r.cells.len()).max()))
        });
        let [(delimiter, mut rows), ..] = tables;
        let header = match rows.iter().take(20).position(is_header) {
            Some(index) => rows.drain(..=index).next_back().ok_or(Vec::new()),
            None => {
                let filled =
                    |row: &&Record| row.cells.iter().filter(|cell| !cell.is_empty()).count();
                Err(rows
                    .iter()
                    .take(20)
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
    cell.replace(',', ".").parse().ok().filter(|_| is_plain)
}

/// Keeps a spreadsheet from taking text for a formula.
pub(crate) fn guard(text: &str) -> std::borrow::Cow<'_, str> {
    if starts_formula(text) { format!("'{text}").into() } else { text.into() }
}

fn starts_formula(text: &str) -> bool {
    text.trim_start_matches([' ', '\''])
        .starts_with(['=', '+', '-', '@', '\t', '\r', '\n', '＝', '＋', '－', '＠'])
}

/// Whether a spreadsheet would turn an id into another number, as it does `007` and `1e5`.
pub(crate) fn is_fragile_number(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_exponent = text
        .split_once(['e', 'E'])
        .is_some_and(|(base, power)| is_digits(base) && is_digits(power));
    is_exponent
        || (is_digits(text) && (text.len() > 15 || (text.len() > 1 && text.starts_with('0'))))
}

/// A cell without the marks that protected it.
pub(crate) fn unguard(cell: &str) -> &str {
    let bare = cell
        .strip_prefix('«')
        .and_then(|rest| rest.strip_suffix('»'))
        .filter(|id| is_fragile_number(id));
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
