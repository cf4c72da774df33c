//! Adjacency lists in one flat table, with the two traversals that the algorithms share:
//! reachability and Tarjan's strongly connected components. Both are O(n + m) and keep their own
//! stack.

/// Values grouped by a key in `0..len`, in the order given within each group.
#[derive(Clone, Debug, Default)]
pub(crate) struct Groups<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// A counting sort, which goes through `pairs` twice.
    pub(crate) fn new(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // Counts sit two places up, so that filling leaves each start in its own place.
        let mut starts = vec![0u32; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut values = vec![T::default(); starts[keys + 1] as usize];
        pairs.for_each(|(key, value)| {
            values[starts[key + 1] as usize] = value;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, values }
    }

    /// The number of keys.
    pub(crate) fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// The number of values.
    pub(crate) fn total(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub(crate) fn of(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

impl<T: Copy + Ord> Groups<T> {
    pub(crate) fn sorted_without_repeats(mut self) -> Self {
        let (mut start, mut kept) = (0, 0);
        for end in self.starts.iter_mut().skip(1) {
            let group = std::mem::replace(&mut start, *end as usize)..*end as usize;
            self.values[group.clone()].sort_unstable();
            let first = kept;
            for index in group {
                if kept == first || self.values[kept - 1] != self.values[index] {
                    self.values[kept] = self.values[index];
                    kept += 1;
                }
            }
            *end = kept as u32;
        }
        self.values.truncate(kept);
        self
    }
}

/// A directed graph: for each node, its successors.
pub(crate) type Graph = Groups<u32>;

impl Graph {
    pub(crate) fn from_edges(
        nodes: usize,
        edges: impl Iterator<Item = (usize, usize)> + Clone,
    ) -> Self {
        Self::new(nodes, edges.map(|(from, to)| (from, to as u32)))
    }

    pub(crate) fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        let mut stack: Vec<usize> = roots.into_iter().collect();
        stack.iter().for_each(|&root| seen[root] = true);
        while let Some(node) = stack.pop() {
            for &next in self.of(node) {
                if !std::mem::replace(&mut seen[next as usize], true) {
                    stack.push(next as usize);
                }
            }
        }
        seen
    }

    pub(crate) fn components(&self) -> Components {
        const UNSEEN: usize = usize::MAX;
        let nodes = self.len();
        let (mut order, mut low) = (vec![UNSEEN; nodes], vec![0; nodes]);
        let mut of = vec![UNSEEN; nodes];
        let (mut open, mut calls) = (Vec::new(), Vec::new());
        let (mut visited, mut count) = (0, 0);
        for root in 0..nodes {
            if order[root] == UNSEEN {
                calls.push((root, 0));
            }
            while let Some((node, edge)) = calls.pop() {
                if edge == 0 {
                    (order[node], low[node]) = (visited, visited);
                    visited += 1;
                    open.push(node);
                }
                if let Some(next) = self.of(node).get(edge).map(|&next| next as usize) {
                    calls.push((node, edge + 1));
                    if order[next] == UNSEEN {
                        calls.push((next, 0));
                    } else if of[next] == UNSEEN {
                        low[node] = low[node].min(order[next]);
                    }
                    continue;
                }
                if let Some(&(caller, _)) = calls.last() {
                    low[caller] = low[caller].min(low[node]);
                }
                if low[node] == order[node] {
                    while let Some(member) = open.pop_if(|member| order[*member] >= order[node]) {
                        of[member] = count;
                    }
                    count += 1;
                }
            }
        }
        let mut cyclic = vec![false; count];
        for node in 0..nodes {
            cyclic[of[node]] |= self.of(node).iter().any(|&next| of[next as usize] == of[node]);
        }
        let members = Groups::new(count, of.iter().copied().zip(0..));
        Components { of, members, cyclic }
    }
}

/// Strongly connected components, numbered so that no edge leads to a higher number.
pub(crate) struct Components {
    /// The component of each node.
    pub of: Vec<usize>,
    pub members: Groups<usize>,
    /// Whether each component has a cycle, be it a loop on one node.
    pub cyclic: Vec<bool>,
}

impl Components {
    /// All nodes, each after those that it leads to, unless they share a cycle.
    pub(crate) fn successors_first(&self) -> impl Iterator<Item = usize> {
        self.members.values.iter().copied()
    }
}
