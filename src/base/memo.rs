//! Work that is done once for each key, whichever thread asks first.

use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

/// Past so many keys, new ones are worked out each time.
const MOST_KEPT: usize = 4_000;

/// A value must depend on its key alone, so that the order of the questions changes nothing.
#[derive(Debug)]
pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub(crate) fn recall(&self, key: K, work: impl FnOnce() -> V) -> V {
        let slot = self.0.lock().ok().and_then(|mut known| match known.len() < MOST_KEPT {
            true => Some(Arc::clone(known.entry(key).or_default())),
            false => known.get(&key).cloned(),
        });
        match slot {
            Some(slot) => slot.get_or_init(work).clone(),
            None => work(),
        }
    }
}
