//! Standard output and standard error. Colour is dropped off a terminal and under `NO_COLOR`.

use std::io::{ErrorKind, Write};

use serde::Serialize;

use crate::base::SCHEMA;
use crate::judge::Verdict;
use crate::messages::{Code, Diagnostic, Fallible, Locale};
use crate::report::ci::github::defused;

/// A reader that has gone away is not an error.
pub(super) fn print(text: &str) -> Fallible<()> {
    let mut out = anstream::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Diagnostic::error(Code::Io, format_args!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// One object on one line, with the schema first.
pub(super) fn print_json(fields: &impl Serialize) -> Fallible<()> {
    #[derive(Serialize)]
    struct Versioned<'a, T> {
        schema: u32,
        #[serde(flatten)]
        fields: &'a T,
    }
    let json = serde_json::to_string(&Versioned { schema: SCHEMA, fields })
        .map_err(|error| Diagnostic::error(Code::Io, error))?;
    // JSON allows this one control character raw, and the stream would strip it.
    print(&(json.replace('\x7f', "\\u007f") + "\n"))
}

pub(super) fn report<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>, locale: Locale) {
    for diagnostic in diagnostics {
        // If standard error is gone, there is nowhere to say so.
        let _ = writeln!(anstream::stderr(), "{}", defused(&diagnostic.render(locale)));
    }
}

/// On standard error, for a person who waits.
pub(super) fn say(line: &str) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

/// In its colour. Scripts look for the English names, so those are not put into words.
pub(super) fn verdict(verdict: Verdict, locale: Locale) -> String {
    let style = verdict.style();
    let label = verdict.label();
    let name = if locale == Locale::En { verdict.name() } else { label.get(locale) };
    format!("{style}{name}{style:#}")
}

/// `text` as one word of a command that the reader will type.
pub(super) fn shell_word(text: &str) -> String {
    let is_plain = text
        .chars()
        .all(|c| c.is_alphanumeric() || "_-./:,+@".contains(c) || c == std::path::MAIN_SEPARATOR);
    match (is_plain, text.contains(['$', '`', '"', '!'])) {
        (true, _) => text.to_owned(),
        (false, false) => format!("\"{text}\""),
        (false, true) => format!("'{}'", text.replace('\'', "'\\''")),
    }
}
