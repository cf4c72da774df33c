//! Partition refinement by signatures (Moore, 1956). A round takes time linear in the signatures,
//! and there are at most as many rounds as elements.

use rustc_hash::{FxBuildHasher, FxHashMap};

/// Classes of the elements `0..len`. After a round they are numbered by their first members.
pub(crate) struct Partition {
    classes: Vec<u32>,
    /// How many classes the last round left.
    count: usize,
    /// The signatures of a round, end to end, and where each ends.
    signatures: Vec<u64>,
    ends: Vec<usize>,
}

impl Partition {
    pub(crate) fn new(classes: Vec<u32>) -> Self {
        Self { classes, count: 0, signatures: Vec::new(), ends: Vec::new() }
    }

    pub(crate) fn classes(&self) -> &[u32] {
        &self.classes
    }

    /// Parts the members of each class whose signatures differ. `sign` gets an element and the
    /// classes so far, and appends the signature. Returns false once a round has changed nothing.
    pub(crate) fn refine(&mut self, mut sign: impl FnMut(usize, &[u32], &mut Vec<u64>)) -> bool {
        self.signatures.clear();
        self.ends.clear();
        for (element, &class) in self.classes.iter().enumerate() {
            self.signatures.push(class.into());
            sign(element, &self.classes, &mut self.signatures);
            self.ends.push(self.signatures.len());
        }
        let mut numbers = FxHashMap::with_capacity_and_hasher(self.classes.len(), FxBuildHasher);
        let mut start = 0;
        for (class, &end) in self.classes.iter_mut().zip(&self.ends) {
            let next = numbers.len() as u32;
            *class = *numbers.entry(&self.signatures[start..end]).or_insert(next);
            start = end;
        }
        let has_changed = numbers.len() != self.count;
        self.count = numbers.len();
        has_changed
    }
}
