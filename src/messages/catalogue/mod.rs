//! The message catalogue: everything that a student may read, in English and in Spanish.
//!
//! An entry is a function of its arguments. A diagnostic has the [`Code`](super::Code) that is
//! spelt like its entry.

/// One [`Text`](crate::messages::Text) from two templates, in which `{name}` stands for an argument.
macro_rules! text {
    ($($argument:ident),*; $english:literal, $spanish:literal) => {
        $crate::messages::Text::from_fn(|locale| {
            $(
                #[allow(unused_variables, reason = "a message and its help share their arguments")]
                let $argument = $crate::messages::Phrase::phrased(&$argument, locale);
            )*
            let own = |text: std::fmt::Arguments<'_>| match text.as_str() {
                Some(fixed) => std::borrow::Cow::Borrowed(fixed),
                None => text.to_string().into(),
            };
            match locale {
                $crate::messages::Locale::En => own(format_args!($english)),
                $crate::messages::Locale::Es => own(format_args!($spanish)),
            }
        })
    };
}

/// Entries that are a sentence or a part of one.
macro_rules! phrases {
    ($($name:ident($($argument:ident),*): $english:literal, $spanish:literal;)*) => {$(
        pub(crate) fn $name($($argument: impl $crate::messages::Phrase),*) -> $crate::messages::Text {
            text!($($argument),*; $english, $spanish)
        }
    )*};
}

/// Entries that are a diagnostic, most with advice on how to mend the fault.
macro_rules! diagnostics {
    (@help $arguments:tt) => { None };
    (@help ($($argument:ident),*) $english:literal, $spanish:literal) => {
        Some(text!($($argument),*; $english, $spanish))
    };
    (@entry $severity:ident $name:ident ($($argument:ident),*) $english:literal, $spanish:literal; $($help:tt)*) => {
        pub(crate) fn $name($($argument: impl $crate::messages::Phrase),*) -> $crate::messages::Diagnostic {
            $crate::messages::Diagnostic::new(
                $crate::messages::Severity::$severity,
                pastey::paste!($crate::messages::Code::[<$name:camel>]),
                text!($($argument),*; $english, $spanish),
                diagnostics!(@help ($($argument),*) $($help)*),
            )
        }
    };
    ($(
        $severity:ident $name:ident $arguments:tt: $english:literal, $spanish:literal
        $(, help $english_help:literal, $spanish_help:literal)?;
    )*) => {$(
        diagnostics!(@entry $severity $name $arguments $english, $spanish; $($english_help, $spanish_help)?);
    )*};
}

mod feedback;
mod files;
mod forms;
mod judging;
mod reading;
#[cfg(test)]
mod tests;

pub(crate) use feedback::*;
pub(crate) use files::*;
pub(crate) use forms::form;
pub(crate) use judging::*;
pub(crate) use reading::*;

use crate::messages::{Diagnostic, Text};

/// A diagnostic on one line: its place, its message and its advice.
pub(crate) fn in_brief(diagnostic: &Diagnostic) -> Text {
    let text = match diagnostic.help() {
        Some(help) => Text::join([diagnostic.text(), help], "; "),
        None => diagnostic.text().clone(),
    };
    on_line(text, diagnostic.line())
}

pub(crate) fn on_line(text: Text, line: Option<u32>) -> Text {
    match line {
        Some(number) => at_line(number, text).about_line(line),
        None => text,
    }
}
