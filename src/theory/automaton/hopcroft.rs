//! Hopcroft's minimisation (1971). O(k n log n) for n states and k symbols.
//!
//! The partition is refined in place, as in Valmari and Lehtinen. A splitter is a whole block, used
//! for every symbol in turn; when a block splits, the smaller half gets the new number and joins
//! the work list, which is right whether or not the old block is still waiting there.

use super::{Dfa, StateId};
use crate::base::budget::{Meter, Metered, cost};

/// The canonical minimal DFA: states in breadth-first order after the dead one, and only the
/// symbols that occur in some word. Two DFAs have one language just when these are equal.
pub(crate) fn minimize(dfa: &Dfa, meter: &mut Meter) -> Metered<Dfa> {
    let cells = dfa.len() * dfa.alphabet().len();
    meter.hold(cells * cost::HOPCROFT_CELL + dfa.len() * cost::HOPCROFT_STATE)?;
    meter.spend(cells * (dfa.len().ilog2() as usize + cost::HOPCROFT_PASSES))?;
    // Breadth-first order saves cache misses, which a small table does not have.
    let ordered = (cells > 1 << 10).then(|| dfa.renumbered(dfa.len(), StateId::index));
    let partition = refine(ordered.as_ref().unwrap_or(dfa));
    let minimal = match ordered {
        Some(ordered) if partition.blocks.len() == ordered.len() => ordered,
        ordered => {
            let block = |state: StateId| partition.places[state].block as usize;
            ordered.as_ref().unwrap_or(dfa).renumbered(partition.blocks.len(), block)
        }
    };
    Ok(minimal.without_unused_symbols())
}

fn refine(dfa: &Dfa) -> Partition {
    let letters = dfa.alphabet().len();
    let sources = dfa.sources();

    let mut partition = Partition::new(dfa.len());
    let (mut waiting, mut splitter) =
        (Vec::with_capacity(dfa.len()), Vec::with_capacity(dfa.len()));
    dfa.states().filter(|&state| dfa.is_accepting(state)).for_each(|state| partition.mark(state));
    partition.split(&mut waiting);
    while let Some(block) = waiting.pop() {
        if partition.blocks.len() == dfa.len() {
            break;
        }
        // A copy, because the block may itself split while it is in use.
        splitter.clear();
        splitter.extend_from_slice(partition.members(block));
        for on in 0..letters {
            for target in &splitter {
                sources.of(target.index() * letters + on).iter().for_each(|&q| partition.mark(q));
            }
            partition.split(&mut waiting);
        }
    }
    partition
}

/// Each block is a range of `states`, with its marked states at the front.
struct Partition {
    states: Vec<StateId>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    /// The blocks that have a marked state.
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    index: u32,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked_end: u32,
    end: u32,
}

impl Block {
    fn new(start: u32, end: u32) -> Self {
        Self { start, marked_end: start, end }
    }
}

impl Partition {
    fn new(states: usize) -> Self {
        let mut blocks = Vec::with_capacity(states);
        blocks.push(Block::new(0, states as u32));
        Self {
            states: (0..states).map(StateId::new).collect(),
            places: (0..states as u32).map(|index| Place { block: 0, index }).collect(),
            blocks,
            touched: Vec::new(),
        }
    }

    fn members(&self, block: u32) -> &[StateId] {
        let Block { start, end, .. } = self.blocks[block as usize];
        &self.states[start as usize..end as usize]
    }

    /// A state has one move on a symbol, so it is marked at most once between splits.
    #[inline]
    fn mark(&mut self, state: StateId) {
        let place = self.places[state];
        let block = &mut self.blocks[place.block as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked_end == block.start {
            self.touched.push(place.block);
        }
        let displaced = std::mem::replace(&mut self.states[block.marked_end as usize], state);
        self.states[place.index as usize] = displaced;
        self.places[displaced].index = place.index;
        self.places[state].index = block.marked_end;
        block.marked_end += 1;
    }

    /// Parts the marked states of each block from the others, and lists the new blocks.
    fn split(&mut self, created: &mut Vec<u32>) {
        while let Some(old) = self.touched.pop() {
            let Block { start, marked_end, end } = self.blocks[old as usize];
            let (marked, unmarked) = (Block::new(start, marked_end), Block::new(marked_end, end));
            let (smaller, larger) = if marked_end - start <= end - marked_end {
                (marked, unmarked)
            } else {
                (unmarked, marked)
            };
            self.blocks[old as usize] = larger;
            if smaller.start < smaller.end {
                let new = self.blocks.len() as u32;
                for &state in &self.states[smaller.start as usize..smaller.end as usize] {
                    self.places[state].block = new;
                }
                self.blocks.push(smaller);
                created.push(new);
            }
        }
    }
}
