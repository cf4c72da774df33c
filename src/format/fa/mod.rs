//! The course's automaton dialects.

mod builder;
pub mod rows;
pub mod sections;
