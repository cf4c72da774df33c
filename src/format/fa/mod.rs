//! The course's automaton dialects.

mod builder;
pub(super) mod rows;
pub(super) mod sections;
