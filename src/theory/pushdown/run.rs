//! Runs a word on a pushdown automaton itself, following all its runs at once on a graph-structured
//! stack (Tomita, 1985). O(m³ |w|³) for m moves. It builds no grammar, so it can check one.
//!
//! All stacks on which one move is taken at one position have the same future until what it pushed
//! is gone, so they are joined in one node. That keeps a loop that only pushes finite.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Acceptance, Pushdown};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::graph::Groups;
use crate::base::symbol::{Symbol, Word};
use crate::theory::automaton::StateId;

/// A set of stacks.
enum Node {
    Empty,
    /// The symbol on top of each stack of another node.
    Top(Symbol, usize),
    /// The stacks of several nodes, and who waits to look at any that are added.
    Join {
        parts: Vec<usize>,
        waiting: Vec<Task>,
    },
}

/// What is to be done with the stacks of a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    /// A move is begun at a position, and has popped so many symbols.
    Pop { transition: usize, position: usize, popped: usize },
    /// All input is read, and the stack must be empty but for this symbol.
    Finish(Option<Symbol>),
}

struct Search<'a> {
    pda: &'a Pushdown,
    symbols: Vec<Symbol>,
    length: usize,
    outgoing: Groups<usize>,
    nodes: Vec<Node>,
    /// The node below what a move has pushed, by the move and its position.
    joins: FxHashMap<(usize, usize), usize>,
    agenda: Vec<(Task, usize)>,
    is_accepted: bool,
}

pub(crate) fn accepts(pda: &Pushdown, word: &Word, meter: &mut Meter) -> Metered<bool> {
    let mut search = Search {
        pda,
        symbols: pda.alphabet.known_prefix(word),
        length: word.len(),
        outgoing: Groups::new(
            pda.states.len(),
            pda.transitions.iter().map(|t| t.from.index()).zip(0..),
        ),
        nodes: vec![Node::Empty],
        joins: FxHashMap::default(),
        agenda: Vec::new(),
        is_accepted: false,
    };
    let stack = search.pushed(pda.bottom.as_slice(), 0);
    search.enter(pda.start, 0, stack);
    let mut seen = FxHashSet::default();
    while !search.is_accepted
        && let Some((task, node)) = search.agenda.pop()
    {
        meter.spend(cost::LOOKUP)?;
        if seen.insert((task, node)) {
            let before = search.nodes.len() + search.agenda.len();
            search.work(task, node);
            meter.hold(cost::STACK_TASK.of(search.nodes.len() + search.agenda.len() - before))?;
        }
    }
    Ok(search.is_accepted)
}

impl Search<'_> {
    fn pushed(&mut self, symbols: &[Symbol], below: usize) -> usize {
        symbols.iter().rev().fold(below, |below, &symbol| {
            self.nodes.push(Node::Top(symbol, below));
            self.nodes.len() - 1
        })
    }

    fn enter(&mut self, state: StateId, position: usize, stack: usize) {
        for &transition in self.outgoing.of(state.index()) {
            if self.symbols[position..].starts_with(&self.pda.transitions[transition].read) {
                self.agenda.push((Task::Pop { transition, position, popped: 0 }, stack));
            }
        }
        if position == self.length && self.pda.may_stop_in(state) {
            match self.pda.acceptance {
                Acceptance::FinalState => self.is_accepted = true,
                Acceptance::EmptyStack | Acceptance::Both | Acceptance::BareStack => {
                    self.agenda.push((Task::Finish(self.pda.may_leave()), stack))
                }
            }
        }
    }

    fn work(&mut self, task: Task, node: usize) {
        if let Task::Pop { transition, position, popped } = task
            && popped == self.pda.transitions[transition].pop.len()
        {
            return self.take(transition, position, node);
        }
        match (&mut self.nodes[node], task) {
            (Node::Join { parts, waiting }, _) => {
                waiting.push(task);
                self.agenda.extend(parts.iter().map(|&part| (task, part)));
            }
            (&mut Node::Top(top, below), Task::Pop { transition, position, popped }) => {
                if self.pda.transitions[transition].pop[popped] == top {
                    self.agenda
                        .push((Task::Pop { transition, position, popped: popped + 1 }, below));
                }
            }
            (&mut Node::Top(top, below), Task::Finish(left)) if left == Some(top) => {
                self.agenda.push((Task::Finish(None), below))
            }
            (Node::Empty, Task::Finish(_)) => self.is_accepted = true,
            (Node::Empty, Task::Pop { .. }) | (Node::Top(..), Task::Finish(_)) => {}
        }
    }

    /// Ends a move that has popped its symbols and left the stacks of `below`.
    fn take(&mut self, transition: usize, position: usize, below: usize) {
        let fresh = self.nodes.len();
        let join = *self.joins.entry((transition, position)).or_insert(fresh);
        if let Some(Node::Join { parts, waiting }) = self.nodes.get_mut(join) {
            parts.push(below);
            return self.agenda.extend(waiting.iter().map(|&task| (task, below)));
        }
        self.nodes.push(Node::Join { parts: vec![below], waiting: Vec::new() });
        let step = &self.pda.transitions[transition];
        let stack = self.pushed(&step.push, join);
        self.enter(step.to, position + step.read.len(), stack);
    }
}
