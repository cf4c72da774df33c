//! What each piece of work is charged. A change here can change a verdict, by moving the point at
//! which a budget runs out.
//!
//! Bytes are the sizes of the structures named, on a 64-bit machine, rounded up. Steps are
//! estimates, not measurements: a step stands for one read or write that hits the cache.

/// A cost with a fixed part, and a part for each of some items.
#[derive(Clone, Copy)]
pub(crate) struct Linear {
    pub fixed: usize,
    pub each: usize,
}

impl Linear {
    #[inline]
    pub(crate) const fn of(self, items: usize) -> usize {
        self.fixed.saturating_add(self.each.saturating_mul(items))
    }
}

// Shared by many algorithms.

/// A step writes one 32-bit id.
pub(crate) const BYTES_FILLED_PER_STEP: usize = 4;
/// Steps for a few reads and a branch, or a look-up in a small table.
pub(crate) const LIGHT_STEP: usize = 4;
/// Steps for a look-up in a hash table that may have outgrown the cache.
pub(crate) const LOOKUP: usize = 8;
/// Bytes for a symbol of a `Word`: a `String` and the smallest block for its text.
pub(crate) const SPELT_SYMBOL: usize = 56;
/// A vector or a table holds twice its content at the moment when it grows.
pub(crate) const GROWTH: usize = 2;

// Finite automata.

/// Bytes for a cell of the table: its renumbered copy, and two ids in the inverse table.
pub(crate) const HOPCROFT_CELL: usize = 12;
/// Bytes for a state: its place, its block, and five ids in lists.
pub(crate) const HOPCROFT_STATE: usize = 40;
/// Passes over the table besides the log n of the refinement: to renumber twice, and to invert.
pub(crate) const HOPCROFT_PASSES: usize = 4;
/// Steps to expand a pair in Hopcroft-Karp: two look-ups in union-find for each symbol.
pub(crate) const UNITED_PAIR: Linear = Linear { fixed: 1, each: 2 };
/// Bytes for an entry of a `Trail` with two states.
pub(crate) const TRAIL_PAIR: usize = 16;
/// The same with one state.
pub(crate) const TRAIL_STATE: usize = 12;
/// Steps to hash the signature of a state and look it up, apart from its moves.
pub(crate) const SIGNATURE: usize = 12;
/// A scan of ids that lie side by side takes a step for so many of them.
pub(crate) const SCANNED_PER_STEP: usize = 2;
/// Steps to begin a level of the search by length: a few allocations.
pub(crate) const NEW_LEVEL: usize = 16;
/// Bytes for a pair of state sets that waits: two vectors and a symbol, and an id a state.
pub(crate) const WAITING_PAIR: Linear = Linear { fixed: 64, each: 4 };
/// Bytes for a state in a congruence: its vector of watchers, and its presence.
pub(crate) const WATCHED_STATE: usize = 32;
/// Bytes for a pair in a congruence: its bounds, watches and trail, and a growing id a state.
pub(crate) const CONGRUENT_PAIR: Linear = Linear { fixed: 96, each: 8 };
/// Steps to make the two empty sides of a pair.
pub(crate) const EMPTY_PAIR: usize = 2;
/// Bytes for a state and a position in a growing hash set.
pub(crate) const SEEN_POSITION: usize = 32;
/// Bytes for a pair of states in a growing hash table and in the queue.
pub(crate) const PRODUCT_PAIR: usize = 48;
/// Bytes for a subset in a growing hash table, without its members.
pub(crate) const SUBSET_ENTRY: usize = 48;
/// Steps to look a subset up: each member is closed, sorted and hashed.
pub(crate) const SUBSET_LIST: Linear = Linear { fixed: 8, each: 3 };
/// Bytes for an edge while an NFA is built: in the list, in the table, and its share of a state.
pub(crate) const NFA_EDGE: usize = 32;
/// Bytes for a state that a construction adds, with the edges and the task that come with it.
pub(crate) const NFA_STATE: usize = 64;

// Grammars and pushdown automata.

/// Bytes for a rule: itself and its entries in the usual indices, and each item twice.
pub(crate) const RULE: Linear = Linear { fixed: 96, each: 16 };
/// A rule that stands in a list and in the grammar that is made from it: twice the above.
pub(crate) const REWRITTEN_RULE: Linear = Linear { fixed: 192, each: 32 };
/// A rule that also has a name or a place in tables of its own: three times as much.
pub(crate) const TRACKED_RULE: Linear = Linear { fixed: 288, each: 48 };
/// Bytes for a pair of states in the search for two paths: in its set and in its trail.
pub(crate) const PATH_PAIR: usize = 64;
/// Bytes for a move with its number of paths.
pub(crate) const COUNTED_MOVE: usize = 16;
/// Bytes for a line of a drawn tree: a `String`, and a margin of line signs for each level.
pub(crate) const TREE_LINE: Linear = Linear { fixed: 32, each: 6 };
/// Bytes for a line of a derivation, of which a report makes a few copies.
pub(crate) const SENTENTIAL_FORM: Linear = Linear { fixed: 32, each: 4 };
/// Steps to find or add an Earley item.
pub(crate) const EARLEY_STEP: usize = 12;
/// Bytes for an item with its two links, and its entries in two growing tables.
pub(crate) const EARLEY_ITEM: usize = 128;
/// Bytes for a node of a parse tree, and for each child that waits.
pub(crate) const TREE_NODE: Linear = Linear { fixed: 16, each: 16 };
/// Steps for an item of a rule in a round of refinement: copied, sorted and hashed.
pub(crate) const RULE_SIGNATURE: usize = 16;
/// Bytes for a symbol of a word through a rule: as an id in two contexts, and spelt.
pub(crate) const PROBE_SYMBOL: usize = 64;
/// Bytes for a triple with its word, which stands in the queue and in three tables.
pub(crate) const WEIGHTED_TRIPLE: usize = 256;
/// A block copy moves so many ids in a step.
pub(crate) const IDS_COPIED_PER_STEP: usize = 4;
/// Bytes for a row of the unary table: a vector, and a flag and a length for each nonterminal.
pub(crate) const LENGTH_ROW: Linear = Linear { fixed: 48, each: 8 };
/// Steps for an operation on word sets that is not yet memoised: mostly cache misses.
pub(crate) const WORD_SET_STEP: usize = 24;
/// Bytes to memoise it in a growing table.
pub(crate) const WORD_SET_MEMO: usize = 40;
/// Bytes for a new set without its branches: its bound and its slot.
pub(crate) const WORD_SET: usize = 16;
/// Bytes for a state of the DFA of some word sets: its members twice, and their vectors.
pub(crate) const WORD_SET_STATE: Linear = Linear { fixed: 128, each: 8 };
/// Bytes for a configuration that is shown: a `String`, and each symbol with its copies.
pub(crate) const CONFIGURATION: Linear = Linear { fixed: 32, each: 16 };
/// Bytes for a move that pops one symbol: its two vectors and its index, and an id a symbol read.
pub(crate) const PUSHDOWN_STEP: Linear = Linear { fixed: 192, each: 4 };
/// Bytes for a task on a graph-structured stack in the set of those done, and for each node or task
/// that it adds.
pub(crate) const STACK_TASK: Linear = Linear { fixed: 80, each: 48 };

// Machines.

/// Steps to set a run up and to clear its tapes, apart from the word.
pub(crate) const MACHINE_RUN: usize = 12;
/// Bytes for a configuration of a search: itself, its copy in the table, and each cell in both.
pub(crate) const TAPE_CONFIGURATION: Linear = Linear { fixed: 320, each: 16 };
/// So many cells of two tapes are compared in a step.
pub(crate) const CELLS_COMPARED_PER_STEP: usize = 8;

// Proofs.

/// Bytes for a right side in a rewritten grammar, which is held as built and as trimmed.
pub(crate) const PROOF_RULE: Linear = Linear { fixed: 160, each: 32 };
/// Bytes for an effect in its list and in two growing tables.
pub(crate) const EFFECT: usize = 320;
/// Steps to compose two effects and look the result up.
pub(crate) const COMPOSED_EFFECT: usize = 6;
/// Steps for an entry of a queue or a partial run: a few small allocations.
pub(crate) const PROOF_ENTRY: usize = 24;
/// Steps to add or compare two vectors of counts, and to hash one.
pub(crate) const COUNTS: usize = 6;
/// Bytes for an LR(1) item in a state and in the table of states.
pub(crate) const LR_ITEM: usize = 64;

// Conversions, whose results have names and are printed.

/// Bytes for a move: four times its own 16, for the copies on the way out.
pub(crate) const NAMED_MOVE: usize = 64;
/// Bytes for a state that stands for others: its name and its slot, and its members twice.
pub(crate) const NAMED_STATE: Linear = Linear { fixed: 256, each: 8 };
/// Steps to close, sort, copy and look up a subset.
pub(crate) const NAMED_SUBSET: Linear = Linear { fixed: 16, each: 4 };
/// Bytes for a task of Thompson's construction, with the state and the moves that it adds.
pub(crate) const THOMPSON_TASK: usize = 96;
/// Bytes for a state in a round of Moore's algorithm: its name as shown, and its signature.
pub(crate) const MOORE_STATE: Linear = Linear { fixed: 64, each: 16 };
/// Bytes for a short name in a printed set.
pub(crate) const LISTED_NAME: usize = 8;
/// Bytes for one of Arden's equations: three copies, and the set of its users.
pub(crate) const EQUATION: usize = 256;
/// Bytes for a term in its tree and among the users.
pub(crate) const EQUATION_TERM: usize = 64;
/// Bytes for a subexpression with its size and its slot in a growing table.
pub(crate) const SHARED_NODE: usize = 96;
/// Bytes for a piece of an expression that waits to be printed.
pub(crate) const PRINTED_PIECE: usize = 16;

// Reading.

/// Steps to word a warning in each language, even if it is then dropped as a repeat.
pub(crate) const WARNING: usize = 200;
/// Bytes for a byte of a file that is not ASCII: as decoded, as made plain, and as composed.
pub(crate) const DECODED_BYTE: usize = 3;
/// A token of an expression adds at most itself, a concatenation and a union.
pub(crate) const NODES_PER_TOKEN: usize = 3;
/// Bytes for a symbol in the interner and in the alphabet, each with its text.
pub(crate) const NEW_SYMBOL: Linear = Linear { fixed: 160, each: 2 };
/// Bytes for a state or a move of a row, as read and as a table.
pub(crate) const ROW_ENTRY: usize = 24;
/// Bytes for a name in a growing table, and its copy.
pub(crate) const STATE_NAME: Linear = Linear { fixed: 128, each: 1 };
/// Bytes for a borrowed name in a growing table and in a list.
pub(crate) const NAME_SLOT: usize = 64;
/// Bytes for a state that is not called by its number: its key, its slot and its name.
pub(crate) const RENUMBERED_STATE: usize = 80;
/// Bytes for a nonterminal in the reader's four tables, and its name.
pub(crate) const NEW_NONTERMINAL: Linear = Linear { fixed: 192, each: 1 };
/// The hasher takes a machine word at a time.
pub(crate) const BYTES_HASHED_PER_STEP: usize = 8;
/// Bytes for a byte of a label that is cut into symbols: a slice in a growing vector.
pub(crate) const CUT_BYTE: usize = 32;
/// The same where each may be a choice of its own, as a `String`.
pub(crate) const CHOICE_BYTE: usize = 64;
/// Bytes for a character of a range: its `String` and its move.
pub(crate) const RANGE_MEMBER: usize = 96;
/// Bytes for a move of a list or a picture: as written, as read and as built, and each symbol spelt.
pub(crate) const LISTED_MOVE: Linear = Linear { fixed: 256, each: 64 };
/// Bytes for a byte of a text that is first cut into tokens, or parsed into a tree.
pub(crate) const TOKENISED_BYTE: usize = 48;
/// Bytes for a tag or an attribute in the parsed document, with the text beside it.
pub(crate) const XML_PART: usize = 192;

// Seals and repairs.

/// Steps to run a word on bit masks.
pub(crate) const SKETCH_RUN: Linear = Linear { fixed: 4, each: 2 };
/// Steps charged for handing an edited automaton to the engine, by its moves.
pub(crate) const PROVING_AN_AUTOMATON: Linear = Linear { fixed: 2000, each: 40 };
/// The same for a grammar, by its size.
pub(crate) const PROVING_A_GRAMMAR: Linear = Linear { fixed: 20_000, each: 200 };
/// Steps to copy a grammar and set up its parser, by its size.
pub(crate) const EDITED_GRAMMAR: Linear = Linear { fixed: 200, each: 20 };
/// The same for a pushdown automaton, by its states and moves.
pub(crate) const EDITED_PUSHDOWN: Linear = Linear { fixed: 400, each: 80 };
/// Steps charged for an edited model that is neither proved nor refuted.
pub(crate) const FAILED_PROOF: usize = 10_000_000;
/// Steps to copy a labelling, by its states.
pub(crate) const LABELLING: Linear = Linear { fixed: 48, each: 1 };
/// Steps to list an edit of a grammar: an allocation, and its share of the sort.
pub(crate) const LISTED_EDIT: usize = 48;
