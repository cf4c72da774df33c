//! The comment that goes beside a grade.

use html_escape::encode_text;

use crate::base::strings::sentence;
use crate::judge::Verdict;
use crate::messages::{Locale, catalogue};
use crate::report::for_student::{Answer, ForStudent};

/// Moodle stores a comment as HTML, takes a backslash for an escape, and guards a cell that does
/// not begin with a letter. Outside the class `nolink` it shows `(n)` and the like as pictures.
pub(super) fn comment(view: &ForStudent<'_>) -> String {
    let heading = catalogue::heading_total();
    let total = format!("{}: {}/{}.", heading.get(view.locale), view.so_far, view.max_score);
    let mut lines = view.about_total.clone();
    for answer in &view.answers {
        if answer.verdict != Verdict::Correct || answer.is_set_by_hand || answer.comment.is_some() {
            lines.push(line(answer, view.locale));
        }
    }
    let escaped = |line: &String| encode_text(line).replace('\\', "&#92;").replace('\n', "<br>");
    let rest: String = lines.iter().map(|line| format!("<br>{}", escaped(line))).collect();
    let may_have_emoticon = rest.contains(['(', ')', '-']);
    if may_have_emoticon {
        format!("{total}<span class='nolink'>{rest}</span>")
    } else {
        total + &rest
    }
}

fn line(answer: &Answer<'_>, locale: Locale) -> String {
    let label = format!("{}: {}", answer.heading, answer.label.get(locale));
    let mut parts = Vec::new();
    match answer.score {
        Some(score) if answer.is_manual => {
            parts.push(format!("{label}, {score}/{}.", answer.max_score))
        }
        _ => parts.push(format!("{label}.")),
    }
    if !answer.is_manual {
        if answer.verdict != Verdict::Missing {
            parts.extend(answer.told.first().cloned());
        }
        if answer.is_set_by_hand {
            parts.push(sentence(catalogue::set_by_hand().get(locale)));
        }
    }
    parts.extend(answer.comment.clone());
    parts.join(" ")
}
