//! `changes.csv`: every change of a mark since the folder's first run. It is only ever added to.

use std::io::{self, Write};

use super::staging::Staging;
use super::tables::{Dialect, Table};
use crate::course::record::changes::Change;
use crate::messages::{Diagnostic, Fallible};
use crate::syntax::decode;

pub(super) const FILE_NAME: &str = "changes.csv";
const HEADER: [&str; 6] = ["run", "student", "exercise", "before", "after", "cause"];

pub(super) fn write(
    run: u32,
    changes: &[Change],
    dialect: Dialect,
    staging: &Staging,
) -> Fallible<()> {
    let path = staging.folder().join(FILE_NAME);
    let old = match std::fs::read(&path) {
        Ok(_) if changes.is_empty() => return Ok(()),
        Ok(bytes) => decode::text(&bytes).into_owned(),
        Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
        Err(error) => return Err(Diagnostic::io("read", &path, error)),
    };
    let write = |out: &mut dyn Write| {
        let mut table = match old.lines().next() {
            None => {
                let mut table = Table::new(out, dialect)?;
                table.header(HEADER)?;
                table
            }
            Some(header) => Table::below(out, &old, dialect_of(header, dialect))?,
        };
        for change in changes {
            table.count(Some(run as usize))?.name(&change.student)?.name(&change.exercise)?;
            for mark in [change.before, change.after] {
                table.mark(mark.and_then(|mark| mark.score))?;
            }
            table.raw(change.cause.name())?.end()?;
        }
        table.finish()
    };
    if changes.is_empty() {
        staging.aside(FILE_NAME).write(|out| write(out))
    } else {
        staging.add(FILE_NAME, |out| write(out))
    }
}

/// New rows must have the separator of the old ones.
fn dialect_of(header: &str, asked: Dialect) -> Dialect {
    match asked {
        _ if header.contains(';') => Dialect::ExcelSemicolon,
        Dialect::ExcelSemicolon => Dialect::Excel,
        Dialect::Excel | Dialect::Plain => asked,
    }
}
