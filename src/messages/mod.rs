//! What people read: diagnostics with their codes, and the catalogue in each language.

pub(crate) mod catalogue;
mod code;
mod diagnostic;
mod text;

pub(crate) use code::Code;
pub(crate) use diagnostic::Fallible;
pub use diagnostic::{Diagnostic, Severity};
pub use text::Locale;
pub(crate) use text::{Phrase, Text};
