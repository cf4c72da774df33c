//! The library's public face. It holds no logic of its own.

#[cfg(feature = "course")]
mod assignment;
pub(crate) mod conversion;
mod model;
mod options;
mod question;

#[cfg(feature = "course")]
pub use assignment::{Assignment, grade};
pub use model::Model;
pub use options::Options;
pub use question::{Assessment, Comparison, Question, Repair, check, compare};
