//! One student's page.

use askama::Template;

use super::answer::{Exhibit, Room};
use super::mark;
use crate::base::strings::sentence;
use crate::messages::{Locale, catalogue};
use crate::report::for_student::{Answer, ForStudent};

#[derive(Template)]
#[template(path = "feedback.html")]
struct Page<'a> {
    view: &'a ForStudent<'a>,
    locale: Locale,
    answers: Vec<(&'a Answer<'a>, Exhibit<'a>)>,
}

impl Page<'_> {
    fn score(&self, score: Option<f64>, out_of: f64) -> String {
        let number = |value| {
            if self.locale == Locale::Es { mark(value).replace('.', ",") } else { mark(value) }
        };
        format!(
            "{} / {}",
            score.map_or_else(|| catalogue::mark_pending().get(self.locale).to_owned(), number),
            number(out_of)
        )
    }
}

/// `room` is for each answer that does not pass.
pub(in crate::report) fn page(view: &ForStudent<'_>, room: Room) -> String {
    let mut answers = Vec::new();
    for answer in &view.answers {
        let room = if answer.verdict.passes() { Room::Nothing } else { room };
        answers.push((answer, Exhibit::new(&answer.shown, room, view.locale)));
    }
    Page { view, locale: view.locale, answers }.to_string()
}
