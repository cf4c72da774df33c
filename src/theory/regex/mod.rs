//! Regular expressions. Nodes lie in one vector, children before parents, so that no walk over an
//! expression recurses, not even its drop.

pub(crate) mod arden;
pub(crate) mod print;
pub(crate) mod run;
#[cfg(test)]
mod tests;
pub(crate) mod thompson;

use crate::base::id::id;
use crate::base::symbol::{Alphabet, Symbol};

id! {
    /// A subexpression.
    NodeId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// No word at all: ∅.
    Nothing,
    /// The empty word.
    Empty,
    Symbol(Symbol),
    Union(NodeId, NodeId),
    Concat(NodeId, NodeId),
    Star(NodeId),
    Plus(NodeId),
    Optional(NodeId),
}

impl Node {
    pub(crate) fn symbol(self) -> Option<Symbol> {
        if let Self::Symbol(symbol) = self { Some(symbol) } else { None }
    }

    pub(crate) fn with_children(self, moved: impl Fn(NodeId) -> NodeId) -> Self {
        match self {
            Self::Nothing | Self::Empty | Self::Symbol(_) => self,
            Self::Union(a, b) => Self::Union(moved(a), moved(b)),
            Self::Concat(a, b) => Self::Concat(moved(a), moved(b)),
            Self::Star(a) => Self::Star(moved(a)),
            Self::Plus(a) => Self::Plus(moved(a)),
            Self::Optional(a) => Self::Optional(moved(a)),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Regex {
    pub alphabet: Alphabet,
    /// A node may have several parents.
    pub nodes: Vec<Node>,
    pub root: NodeId,
}

impl Regex {
    pub(crate) fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    /// Moves to `alphabet`, in which each old symbol is `renumbered[old]`.
    pub(crate) fn relabel(&mut self, alphabet: Alphabet, renumbered: &[Symbol]) {
        for node in &mut self.nodes {
            if let Node::Symbol(symbol) = node {
                *symbol = renumbered[*symbol];
            }
        }
        self.alphabet = alphabet;
    }

    /// Adds the nodes of `other`, widening the alphabet, and returns its root.
    pub(crate) fn absorb(&mut self, other: &Self) -> NodeId {
        let alphabet = self.alphabet.union(&other.alphabet);
        let symbols = other.alphabet.embed_in(&alphabet);
        let renumbered = self.alphabet.embed_in(&alphabet);
        self.relabel(alphabet, &renumbered);
        let offset = self.nodes.len();
        let moved = |node: NodeId| NodeId::new(node.index() + offset);
        self.nodes.extend(other.nodes.iter().map(|&node| match node {
            Node::Symbol(symbol) => Node::Symbol(symbols[symbol]),
            _ => node.with_children(moved),
        }));
        moved(other.root)
    }

    /// The expression for the mirror image of each word.
    pub(crate) fn reversed(&self) -> Self {
        let mut turned = self.clone();
        for node in &mut turned.nodes {
            if let Node::Concat(a, b) = node {
                std::mem::swap(a, b);
            }
        }
        turned
    }
}
