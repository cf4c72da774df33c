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

// A module imports only from its own group and those above it.

mod budget;
mod graph;
mod id;
mod names;
mod runs;
mod symbol;
mod text;

mod diagnostic;
mod say;

mod automaton;
mod grammar;
mod pushdown;
mod regex;

mod form;
mod language;
mod model;
mod trace;

mod convert;
mod diagram;
mod format;
mod sheet;

mod feedback;
mod inspect;
mod judge;

mod assignment;
mod submission;

mod batch;
mod results;

mod package;
mod report;

mod api;
mod cli;

#[cfg(test)]
mod testing;

pub use api::{Comparison, Model, compare, grade};
#[doc(hidden)]
pub use cli::run_command_line;
pub use diagnostic::{Diagnostic, Severity};
pub use judge::Verdict;
pub use results::{Results, Row};
pub use symbol::{Counterexample, Side, Word};
