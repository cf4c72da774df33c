//! The course's automaton dialects.

mod builder;
mod plain_row;
pub(super) mod rows;
pub(super) mod sections;
