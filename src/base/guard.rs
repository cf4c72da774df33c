//! Keeps a fault of nerode's own in the one place where it happens.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// `None` if the work panics. It must leave nothing half changed that outlives it.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

/// Lets a test show that a stage is guarded: a file whose name has `panic-in-STAGE` panics there.
#[inline]
pub(crate) fn trip(stage: &str, file: &str) {
    assert!(!cfg!(test) || !file.contains(&format!("panic-in-{stage}")), "a test has asked for it");
}
