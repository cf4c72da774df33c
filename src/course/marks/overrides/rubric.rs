//! `rubric.csv`: items that a line names in place of a score, so that one change reaches everybody.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{find_exercise, loose};
use crate::course::marks::Column;
use crate::course::marks::total::Amount;
use crate::course::spreadsheet::{Record, Spreadsheet, unguard};
use crate::messages::{Code, Diagnostic, Fallible};

pub(crate) const FILE_NAME: &str = "rubric.csv";
pub(crate) const HEADER: [&str; 4] = ["exercise", "item", "points", "text"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Item {
    pub exercise: String,
    /// Its name in a line's `items`.
    pub item: String,
    /// What it adds to a mark.
    pub points: Amount,
    /// For the student.
    pub text: String,
}

impl Item {
    pub(crate) fn is(&self, exercise: &str, name: &str) -> bool {
        self.exercise == exercise && loose(&self.item) == loose(name)
    }
}

/// Empty if `folder` has none.
pub(crate) fn read(folder: &Path) -> Fallible<Vec<Item>> {
    let path = folder.join(FILE_NAME);
    let mut items: Vec<Item> = Vec::new();
    if !path.exists() {
        return Ok(items);
    }
    let is_header =
        |row: &Record| HEADER[..3].iter().all(|heading| row.column(&[heading]).is_some());
    let sheet = Spreadsheet::read(&path, is_header)?;
    if sheet.rows.is_empty() {
        return Ok(items);
    }
    let header = sheet.require_header("header with `exercise`, `item` and `points`")?;
    let [exercise, item, points, text] = HEADER.map(|heading| header.column(&[heading]));
    for row in &sheet.rows {
        let refuse =
            |message: String| sheet.place(Diagnostic::error(Code::Overrides, message), row);
        let cell = |column| unguard(row.cell(column));
        super::read::check_whole(row, points, sheet.delimiter).map_err(refuse)?;
        let worth = if cell(points).is_empty() {
            Some(Amount::Points(0.0))
        } else {
            Amount::parse(cell(points))
        };
        let points = worth.ok_or_else(|| {
            refuse(format!("`{}` is not points such as -2, or a share such as -25%", cell(points)))
        })?;
        if cell(item).is_empty() || cell(item).contains(char::is_whitespace) {
            return Err(refuse(format!("an item's name is one word, and not `{}`", cell(item))));
        } else if items.iter().any(|known| known.is(cell(exercise), cell(item))) {
            return Err(refuse(format!("{} has the item `{}` twice", cell(exercise), cell(item))));
        }
        let text = super::read::prose(&sheet, header, row, text);
        items.push(Item { exercise: cell(exercise).into(), item: cell(item).into(), points, text });
    }
    Ok(items)
}

/// Spells each item's exercise as the assignment does.
pub(super) fn resolve(items: &mut [Item], columns: &[Column]) {
    for item in items {
        if let Ok(index) =
            find_exercise(columns.iter().map(|column| column.id.as_str()), &item.exercise)
        {
            item.exercise.clone_from(&columns[index].id);
        }
    }
}
