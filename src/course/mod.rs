//! A class: the assignment, who handed in what, and their marks.

pub(crate) mod assignment;
pub(crate) mod grading;
pub(crate) mod marks;
pub(crate) mod record;
pub(crate) mod run;
mod sheets;
pub(crate) mod spreadsheet;
pub(crate) mod submission;
mod survey;
#[cfg(test)]
mod tests;
pub(crate) mod triage;
