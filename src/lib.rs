//! Decides whether automata, grammars and regular expressions have the same language, and grades
//! a class of them.
//!
//! ```
//! use nerode::{Model, Verdict, compare};
//!
//! let reference = Model::parse(b"0(01)*", "reference.re")?;
//! let answer = Model::parse(b"S -> 0 A\nA -> 1 0 A | ~", "answer.gra")?;
//! let comparison = compare(&reference, &answer);
//! assert_eq!(comparison.verdict, Verdict::Wrong);
//! assert_eq!(comparison.counterexample.unwrap().word.to_string(), "«001»");
//! # Ok::<(), nerode::Diagnostic>(())
//! ```

// The layers. Each imports only from those above it, which `tests/layers.rs` holds.

mod base;

mod messages;

mod theory;

mod syntax;

mod judge;

mod course;

mod report;

mod api;

mod cli;

#[cfg(test)]
mod testing;

pub use api::{Comparison, Model, compare, grade};
pub use base::symbol::{Counterexample, Side, Word};
#[doc(hidden)]
pub use cli::run_command_line;
pub use course::marks::{Results, Row};
pub use judge::Verdict;
pub use messages::{Diagnostic, Severity};
