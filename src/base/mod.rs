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

/// The version of `results.json` and of all other JSON that scripts read.
pub(crate) const SCHEMA: u32 = 1;

/// A mark to four decimals, which hides the noise of binary fractions.
pub(crate) fn rounded(mark: f64) -> f64 {
    (mark * 1e4).round() / 1e4 + 0.0
}
