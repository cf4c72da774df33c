//! The pages. Templates escape all that goes into them; the only markup put in as it is comes from
//! another template, from the SVG writer or from [`prose`], which escape too.

mod answer;
pub(super) mod card;
pub(super) mod class;
pub(super) mod desk;
pub(super) mod files;
pub(super) mod links;
mod overview;
mod queue;
pub(super) mod student;

pub(super) use answer::{Room, Shown};

/// A message as markup, with what it has between backticks set as code. If a backtick is itself
/// quoted they do not pair up, and all stay as they are.
fn prose(message: &str) -> String {
    let parts = message.split('`').map(html_escape::encode_safe);
    if message.contains("``") || message.matches('`').count() % 2 == 1 {
        return html_escape::encode_safe(message).into_owned();
    }
    let pieces = parts.enumerate().map(|(at, part)| {
        if at % 2 == 1 { format!("<code>{part}</code>") } else { part.into_owned() }
    });
    pieces.collect()
}

/// A mark as people write it.
fn mark(value: f64) -> String {
    ((value * 100.0).round() / 100.0).to_string()
}
