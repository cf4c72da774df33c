//! Models, their languages, and the algorithms on them. Nothing here reads or writes a file.

pub(crate) mod automaton;
pub(crate) mod convert;
pub(crate) mod equivalence;
pub(crate) mod grammar;
pub(crate) mod language;
pub(crate) mod model;
pub(crate) mod prover;
pub(crate) mod pushdown;
pub(crate) mod regex;
pub(crate) mod requirement;
pub(crate) mod shape;
pub(crate) mod trace;
pub(crate) mod transducer;
pub(crate) mod turing;
