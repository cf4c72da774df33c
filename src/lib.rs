//! Decides whether automata, grammars and regular expressions have the same language, explains
//! those that do not, and grades a class of them.
//!
//! ```
//! use nerode::{Form, Model, Options, Question, Verdict};
//!
//! let reference = Model::parse(b"0(01)*", "reference.re")?;
//! let mut options = Options::default();
//! options.require = vec![Form::RightLinear];
//! options.explain = true;
//! let question = Question::new(&reference, &options)?;
//!
//! let found = question.assess(b"S -> 0 A\nA -> 1 0 A | ~", "answer.gra");
//! assert_eq!(found.verdict, Verdict::Wrong);
//! assert_eq!(found.counterexample.unwrap().word.to_string(), "«001»");
//! assert_eq!(found.repair.unwrap().description, "the rule `A -> 1 0 A` should be `A -> 0 1 A`");
//!
//! assert!(reference.accepts("001")?);
//! assert!(reference.convert(Form::MinimalDfa)?.write("dot")?.starts_with("digraph"));
//! # Ok::<(), nerode::Diagnostic>(())
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | [`Model`] and [`Question`], which start no thread |
//! | `course` | `Assignment`, which grades folders and downloads |
//! | `cli` | the `nerode` command and its reports |
//!
//! Both are on by default.

#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "the layers have parts that only the command uses")
)]

// The layers. Each imports only from those above it, which `tests/layers.rs` holds.

mod base;

mod messages;

mod theory;

mod syntax;

mod judge;

#[cfg(feature = "course")]
mod course;

#[cfg(feature = "cli")]
mod report;

mod api;

#[cfg(feature = "cli")]
mod cli;

#[cfg(test)]
mod testing;

pub use api::{Assessment, Comparison, Model, Options, Question, Repair, check, compare};
#[cfg(feature = "course")]
pub use api::{Assignment, grade};
pub use base::symbol::{Counterexample, Side, Word};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
#[cfg(feature = "course")]
pub use course::marks::{Results, Row};
pub use judge::feedback::Explanation;
pub use judge::{Compare, ReadingRule, Verdict};
pub use messages::{Diagnostic, Locale, Severity};
pub use syntax::RegexSyntax;
pub use theory::pushdown::Acceptance;
pub use theory::requirement::Form;
