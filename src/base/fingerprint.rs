//! Short digests that tell whether something is as it was. They are stored, so they are the same on
//! every machine and in every release.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// The first 63 bits of a SHA-256, which TOML can hold as an integer.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    pub(crate) fn of(content: impl AsRef<[u8]>) -> Self {
        Self::default().and(content)
    }

    /// Of all that this one is of, and then `more`.
    pub(crate) fn and(self, more: impl AsRef<[u8]>) -> Self {
        let digest = Sha256::new().chain_update(self.0.to_le_bytes()).chain_update(more).finalize();
        Self(digest.first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes) >> 1))
    }

    pub(crate) fn with(self, other: Self) -> Self {
        self.and(other.0.to_le_bytes())
    }

    /// Of a collection, whatever its order.
    pub(crate) fn of_all(mut members: Vec<Self>) -> Self {
        members.sort_unstable();
        Self::of(members.iter().flat_map(|member| member.0.to_le_bytes()).collect::<Vec<u8>>())
    }
}

impl Fingerprint {
    /// Eight digits, for a name or a cell.
    pub(crate) fn short(self) -> String {
        format!("{:08x}", self.0 as u32)
    }
}
