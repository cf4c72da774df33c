//! One student's results for a terminal, a CI system or Gradescope. All are made from what the
//! student may be told, and in none can their text become a command or markup.

pub(crate) mod github;
mod gitlab;
pub(crate) mod gradescope;
mod json;
mod junit;
mod plain;

use crate::base::strings::printable;
use crate::messages::{Severity, catalogue};
use crate::report::for_student::{Answer, ForStudent};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// One object, for scripts
    Json,
    /// JUnit XML, for GitLab's test tab and others
    Junit,
    /// Workflow annotations, and a step summary
    Github,
    /// A GitLab code quality report
    Gitlab,
    /// Gradescope's results.json
    Gradescope,
}

pub(crate) fn render(view: &ForStudent<'_>, format: Format) -> String {
    match format {
        Format::Text => plain::render(view),
        Format::Json => pretty(&json::render(view)),
        Format::Junit => junit::render(view).replace("##[", "#&#35;["),
        Format::Github => github::annotations(view),
        Format::Gitlab => pretty(&gitlab::render(view)),
        Format::Gradescope => pretty(&gradescope::render(view)),
    }
}

/// Printed into a GitHub log, `##[` would be a command, so it is spelt with an escape.
fn pretty(value: &serde_json::Value) -> String {
    format!("{value:#}\n").replace("##[", "#\\u0023[")
}

/// The verdict, and what follows it.
fn headline(answer: &Answer<'_>, view: &ForStudent<'_>) -> String {
    format!("{}: {}", printable(&answer.heading), answer.label.get(view.locale))
}

fn score(score: Option<f64>, out_of: f64) -> String {
    format!("{}/{out_of}", score.map_or("?".to_owned(), |score| score.to_string()))
}

fn total(view: &ForStudent<'_>) -> String {
    let sum = score(view.total, view.max_score);
    let line = format!("{}: {sum}", catalogue::heading_total().get(view.locale));
    if view.about_total.is_empty() {
        line
    } else {
        format!("{line}. {}", view.about_total.join(" "))
    }
}

/// The line and column of the error, or of the broken form.
fn place(answer: &Answer<'_>) -> (u32, Option<u32>) {
    let error =
        answer.diagnostics.iter().find(|diagnostic| diagnostic.severity() == Severity::Error);
    error
        .and_then(|error| Some((error.line()?, error.column())))
        .unwrap_or((answer.line.unwrap_or(1), None))
}
