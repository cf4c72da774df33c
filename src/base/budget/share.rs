//! How a budget is divided. Unless it counts steps, a share is a divisor: 8 is an eighth.

/// For an attempt that has a fallback. A stage makes fewer than eight, so that together they cost
/// less than the stage itself.
pub(crate) const ATTEMPT: u64 = 8;
/// For spelling the triple construction out. What costs more is too long to read.
pub(crate) const TEXTBOOK_TRIPLES: u64 = 64;
/// For the path in a diagram, which a page needs for each of thousands of answers.
pub(crate) const DRAWN_PATH: u64 = 100;

// The lazy searches. The values suit the NFA workloads of docs/performance.md.

/// For each of the four stages that come before the rounds, so a quarter in all.
pub(crate) const PREPARATION: u64 = 16;
/// Steps for each state and move in the first try on subsets. That finishes automata which are
/// nearly deterministic, and is soon given up on others.
pub(crate) const STEPS_PER_SIZE_ON_SUBSETS: u64 = 160;
/// The same for the first try by length, which finds a short difference.
pub(crate) const STEPS_PER_SIZE_BY_LENGTH: u64 = 80;
/// Added to the size in both, so that a small automaton is finished by them.
pub(crate) const LEAST_SIZE: u64 = 1_000;
/// Each round has eight times the steps of the last, so all that is thrown away costs a seventh of
/// the round that succeeds.
pub(crate) const EARLY_ROUNDS: [u64; 3] = [2048, 256, 32];
/// With its two fallbacks it takes seven eighths of the budget.
pub(crate) const LAST_ROUND: u64 = 2;
/// Of a round, for the search by length; and of the whole, for finding the first word once some
/// word is known.
pub(crate) const BY_LENGTH: u64 = 4;
/// Of a round, for the plain search on subsets.
pub(crate) const ON_SUBSETS: u64 = 2;

// Fixed numbers of steps, for work that is worth doing only while it is quick.

/// For the search by length where no `check_length` is set: some hundredths of a second.
pub(crate) const QUICK_SEARCH: u64 = 3_000_000;
/// For the search by length before any proof is tried, which finds nearly every difference.
pub(crate) const GLANCE: u64 = 150_000;
/// For the proofs that are tried before the rest of that search.
pub(crate) const EARLY_PROOF: u64 = 6_000_000;
/// For all proofs of one pair: a second or two. A budget above five times this raises it.
pub(crate) const PROOF: u64 = 400_000_000;
pub(crate) const PROOF_OF_A_LARGE_BUDGET: u64 = 5;
/// For the search by length once no proof has been found.
pub(crate) const LAST_SEARCH: u64 = 40_000_000;
/// For running machines on all words where no `check_length` is set: some tenths of a second.
pub(crate) const MACHINE_SEARCH: u64 = 40_000_000;
/// For each other attempt that may come to nothing.
pub(crate) const QUICK_ATTEMPT: u64 = 12_000_000;
/// Enough to try every single edit on an answer of course size.
pub(crate) const ONE_EDIT: u64 = 60_000_000;
/// Less, since it is spent in full on most answers that have no repair.
pub(crate) const TWO_EDITS: u64 = 6_000_000;
/// For a repair of up to four edits, which changes no mark.
pub(crate) const LABELLING: u64 = 3_000_000;
