//! One answer as the marker sees it.

use askama::Template;

use super::answer::{Exhibit, Room, Shown};
use super::desk;
use super::files::{self, Preview, Previews};
use crate::base::strings::sentence;
use crate::course::marks::{Results, Row};
use crate::judge::Disclosure;
use crate::messages::{Locale, Text};

#[derive(Template)]
#[template(path = "answer.html")]
struct Card<'a> {
    results: &'a Results,
    row: &'a Row,
    /// For the marking desk.
    data: String,
    pages: Vec<&'a Preview>,
    exhibit: Exhibit<'a>,
    suggestion: Option<String>,
    is_cut: bool,
}

/// What a card says of more than its row.
pub(in crate::report) struct Context<'a> {
    pub previews: &'a Previews,
    /// How many students made the row's mistake.
    pub alike: usize,
    /// The place in the page of the list of the student's files.
    pub list: Option<usize>,
}

pub(in crate::report) fn of(
    results: &Results,
    row: &Row,
    context: &Context<'_>,
    room: Room,
) -> String {
    let suggestion = if row.is_manual() { None } else { Shown::suggestion(results, row) };
    let exhibit = Exhibit::new(&Shown::of(results, row, Disclosure::Repair), room, Locale::En);
    let pages: Vec<&Preview> =
        files::pages(row).into_iter().filter_map(|path| context.previews.get(path)).collect();
    let card = Card {
        results,
        row,
        data: desk::answer(results, row, context),
        suggestion: suggestion.map(|shown| Exhibit::new(&shown, room, Locale::En).to_string()),
        is_cut: room < Room::All && !exhibit.has_picture() && pages.is_empty(),
        pages,
        exhibit,
    };
    card.to_string()
}
