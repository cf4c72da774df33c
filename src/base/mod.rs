//! What every layer uses: budgets, ids, symbols, graphs and names.

pub(crate) mod budget;
pub(crate) mod chain;
pub(crate) mod fingerprint;
pub(crate) mod fresh_names;
pub(crate) mod graph;
pub(crate) mod guard;
pub(crate) mod id;
pub(crate) mod memo;
pub(crate) mod name_parts;
pub(crate) mod named;
pub(crate) mod partition;
pub(crate) mod strings;
pub(crate) mod symbol;
