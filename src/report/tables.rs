//! The CSV reports. Every cell is safe to open in a spreadsheet.

use std::fmt::Write as _;
use std::io::{self, Write};

use rayon::prelude::*;

use super::staging::Staging;
use super::{Material, Report};
use crate::base::named::named_enum;
use crate::base::strings::printable;
use crate::base::symbol::Counterexample;
use crate::course::marks::similar::Evidence;
use crate::course::marks::tally::Tally;
use crate::course::marks::{LIST_SEPARATOR, Results};
use crate::course::spreadsheet::{guard, is_fragile_number};
use crate::judge::Detail;
use crate::judge::Verdict;
use crate::messages::Fallible;

pub(super) static REPORT: Report = Report {
    name: "csv",
    help: "results.csv, grades.csv, exercises.csv, mistakes.csv, unmatched.csv and similar.csv",
    files: &FILES,
    detail: Detail::Marks,
    write: write_all,
};

const FILES: [&str; 6] =
    ["results.csv", "grades.csv", "exercises.csv", "mistakes.csv", "unmatched.csv", "similar.csv"];

named_enum! {
    #[derive(Default)]
    pub(crate) enum Dialect {
        /// UTF-8 with a byte-order mark, and commas
        #[default]
        Excel = "excel",
        /// The same with semicolons and decimal commas, as Excel wants in Spain or Germany
        ExcelSemicolon = "excel-semicolon",
        /// UTF-8 and commas, for scripts
        Plain = "plain",
    }
}

pub(super) struct Table<'a> {
    writer: csv::Writer<&'a mut dyn Write>,
    dialect: Dialect,
    /// Where numbers are spelt.
    digits: String,
}

impl<'a> Table<'a> {
    pub(super) fn new(out: &'a mut dyn Write, dialect: Dialect) -> io::Result<Self> {
        Self::below(out, "", dialect)
    }

    /// Goes on after the `rows` that are written already.
    pub(super) fn below(out: &'a mut dyn Write, rows: &str, dialect: Dialect) -> io::Result<Self> {
        let mut builder = csv::WriterBuilder::new();
        if dialect != Dialect::Plain {
            out.write_all("\u{feff}".as_bytes())?;
            builder.terminator(csv::Terminator::CRLF);
        }
        out.write_all(rows.as_bytes())?;
        if !rows.is_empty() && !rows.ends_with('\n') {
            writeln!(out)?;
        }
        builder.delimiter(if dialect == Dialect::ExcelSemicolon { b';' } else { b',' });
        Ok(Self { writer: builder.from_writer(out), dialect, digits: String::new() })
    }

    /// A cell as it is.
    pub(super) fn raw(&mut self, cell: &str) -> io::Result<&mut Self> {
        self.writer.write_field(cell)?;
        Ok(self)
    }

    fn text(&mut self, text: &str) -> io::Result<&mut Self> {
        self.raw(&guard(&printable(text)))
    }

    pub(super) fn name(&mut self, name: &str) -> io::Result<&mut Self> {
        let decimal_mark = if self.dialect == Dialect::ExcelSemicolon { ',' } else { '.' };
        if self.dialect != Dialect::Plain && is_fragile_number(name, decimal_mark) {
            self.raw(&format!("«{name}»"))
        } else {
            self.text(name)
        }
    }

    pub(super) fn count(&mut self, count: Option<usize>) -> io::Result<&mut Self> {
        self.digits.clear();
        count.map(|count| write!(self.digits, "{count}")).transpose().map_err(io::Error::other)?;
        self.writer.write_field(&self.digits)?;
        Ok(self)
    }

    pub(super) fn mark(&mut self, mark: Option<f64>) -> io::Result<&mut Self> {
        match mark.filter(|mark| *mark != mark.trunc() || *mark < 0.0) {
            // Whole numbers print several times faster as such.
            None => self.count(mark.map(|mark| mark as usize)),
            Some(mark) if self.dialect == Dialect::ExcelSemicolon => {
                self.raw(&mark.to_string().replace('.', ","))
            }
            Some(mark) => self.raw(&mark.to_string()),
        }
    }

    fn flag(&mut self, is_set: bool) -> io::Result<&mut Self> {
        self.raw(if is_set { "yes" } else { "" })
    }

    fn counterexample(&mut self, found: Option<&Counterexample>) -> io::Result<&mut Self> {
        self.text(&found.map(|found| found.word.to_string()).unwrap_or_default())?
            .raw(found.map_or("", |found| found.accepted_by.name()))
    }

    pub(super) fn end(&mut self) -> io::Result<()> {
        Ok(self.writer.write_record(None::<&[u8]>)?)
    }

    pub(super) fn header<'h>(
        &mut self,
        headings: impl IntoIterator<Item = &'h str>,
    ) -> io::Result<()> {
        headings.into_iter().try_for_each(|heading| self.name(heading).map(drop))?;
        self.end()
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn write_all(&Material { results, dialect, .. }: &Material<'_>, staging: &Staging) -> Fallible<()> {
    type Writer = fn(&Results, &mut Table<'_>) -> io::Result<()>;
    let writers: [Writer; FILES.len()] = [rows, grades, exercises, mistakes, unmatched, similar];
    let render = |write: Writer| {
        let mut bytes = Vec::new();
        let mut table = Table::new(&mut bytes, dialect)?;
        write(results, &mut table)?;
        table.finish().map(|()| bytes)
    };
    let rendered: Vec<_> = FILES.into_par_iter().zip(writers.into_par_iter().map(render)).collect();
    rendered
        .into_iter()
        .try_for_each(|(name, bytes)| staging.add(name, |out| out.write_all(&bytes?)))
}

fn rows(results: &Results, table: &mut Table<'_>) -> io::Result<()> {
    const HEADER: [&str; 12] = [
        "student",
        "exercise",
        "verdict",
        "score",
        "max_score",
        "counterexample",
        "accepted_by",
        "checked_length",
        "minimal_states",
        "review",
        "file",
        "message",
    ];
    let has_ids = results.has_lms_ids();
    table.header(HEADER.into_iter().chain(has_ids.then_some("lms_id")).chain(["unread"]))?;
    for row in &results.rows {
        let outcome = &row.outcome;
        table.name(&row.student)?.name(&row.exercise)?.raw(outcome.verdict.name())?;
        table.mark(row.score())?.mark(Some(outcome.max_score))?;
        table.counterexample(row.counterexample())?;
        table.count(outcome.checked_length)?.count(outcome.minimal_states)?;
        table.flag(row.needs_review())?;
        table.text(outcome.file.as_deref().unwrap_or_default())?.text(&row.full_message())?;
        if has_ids {
            table.name(row.lms_id.as_deref().unwrap_or_default())?;
        }
        table.flag(row.has_unread())?.end()?;
    }
    Ok(())
}

fn grades(results: &Results, table: &mut Table<'_>) -> io::Result<()> {
    let has_late = results.students.iter().any(|person| person.late);
    let has_adjustments = results.grades().any(|grade| grade.adjustment.is_some());
    let (ids, has_ids) =
        (results.exercises.iter().map(|column| column.id.as_str()), results.has_lms_ids());
    table.header(
        ["student"]
            .into_iter()
            .chain(ids.clone())
            .chain(["total", "max_score", "review"])
            .chain(has_ids.then_some("lms_id"))
            .chain(has_late.then_some("late"))
            .chain(has_adjustments.then_some("adjustment")),
    )?;
    results.grades().try_for_each(|grade| {
        table.name(grade.student)?;
        ids.clone()
            .try_for_each(|id| table.mark(grade.row(id).and_then(|row| row.score())).map(drop))?;
        table.mark(grade.total)?.mark(Some(grade.max_score))?.flag(grade.review)?;
        if has_ids {
            table.name(grade.person.lms_id.as_deref().unwrap_or_default())?;
        }
        if has_late {
            table.flag(grade.person.late)?;
        }
        if has_adjustments {
            table.mark(grade.adjustment)?;
        }
        table.end()
    })
}

fn exercises(results: &Results, table: &mut Table<'_>) -> io::Result<()> {
    table.header(
        ["exercise"]
            .into_iter()
            .chain(Verdict::ALL.map(Verdict::name))
            .chain(["mean_score", "max_score"]),
    )?;
    results.tallies().iter().try_for_each(|tally| {
        table.name(&tally.column.id)?;
        tally.counts.iter().try_for_each(|&count| table.count(Some(count)).map(drop))?;
        table.mark(tally.mean)?.mark(Some(tally.column.points))?.end()
    })
}

fn mistakes(results: &Results, table: &mut Table<'_>) -> io::Result<()> {
    table.header(["exercise", "count", "counterexample", "accepted_by", "students", "mistake"])?;
    results.tallies().iter().flat_map(Tally::mistakes).try_for_each(|mistake| {
        table
            .name(mistake.exercise)?
            .count(Some(mistake.rows.len()))?
            .counterexample(mistake.counterexample)?;
        let students: Vec<&str> = mistake.rows.iter().map(|row| row.student.as_str()).collect();
        table.name(&students.join(LIST_SEPARATOR))?.text(mistake.mistake)?.end()
    })
}

fn unmatched(results: &Results, table: &mut Table<'_>) -> io::Result<()> {
    table.header(["student", "file", "reason"])?;
    results.unmatched.iter().try_for_each(|stray| {
        table.name(&stray.student)?.text(&stray.file)?.text(&stray.reason)?.end()
    })
}

fn similar(results: &Results, table: &mut Table<'_>) -> io::Result<()> {
    let has_terms = results.similar.pairs.iter().any(|pair| pair.term.is_some());
    table.header(
        ["student", "other", "points", "exercises", "evidence"]
            .into_iter()
            .chain(has_terms.then_some("term")),
    )?;
    for pair in &results.similar.pairs {
        let ids = |evidence: &[Evidence]| {
            evidence.iter().map(|found| found.rows[0].exercise.clone()).collect::<Vec<_>>()
        };
        let by_sign = pair.evidence.chunk_by(|a, b| a.sign == b.sign);
        let reasons: Vec<String> = by_sign
            .map(|same| format!("{} in {}", same[0].sign.words(), ids(same).join(", ")))
            .collect();
        for student in &pair.students {
            for other in &pair.others {
                let other =
                    if pair.term.is_some() { format!("{other} (earlier)") } else { other.clone() };
                table.name(student)?.name(&other)?.count(Some(pair.points))?;
                table
                    .name(&ids(&pair.evidence).join(LIST_SEPARATOR))?
                    .text(&reasons.join(LIST_SEPARATOR))?;
                if has_terms {
                    table.name(pair.term.as_deref().unwrap_or_default())?;
                }
                table.end()?;
            }
        }
    }
    Ok(())
}
