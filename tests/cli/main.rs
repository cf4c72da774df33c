//! The real binary, run as a user runs it.

#![allow(clippy::unwrap_used, reason = "a failed step fails the test")]

mod commands;
mod desk;
mod downloads;
mod faults;
mod grading;
mod mark;
mod marks_back;
mod record;
mod repositories;
mod sample;
mod sheets;
mod support;
