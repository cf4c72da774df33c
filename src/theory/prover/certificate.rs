//! What the search hands to the checker. Nothing in it is trusted.
//!
//! An inclusion speaks of two proper grammars, A and B, and claims L(A) ⊆ L(B). Its nonterminals are
//! those of the grammars that the checker builds for itself.

use smallvec::SmallVec;

use super::proper::Right;
use super::rewrite::blocks::{Blocks, MOST_BLOCKS};
use super::rewrite::counter::Counter;
use super::rewrite::normal_forms::Conversion;
use crate::theory::grammar::{Item, Nonterminal};

pub(super) enum Certificate {
    /// After so many rewritings, nonterminals of one class have the same rules up to the classes.
    Partners { conversion: Option<Conversion>, rewritings: usize, classes: Vec<u32> },
    /// One side is regular, and lies between the other and a regular part of that.
    RegularPart { is_mirrored: bool },
    /// Of the reference in the answer, and back.
    Inclusions([Inclusion; 2]),
}

#[derive(Clone, Debug)]
pub(super) enum Inclusion {
    /// For each nonterminal of A in binary form, sets of effects on B's stack machine.
    Summary(Vec<Vec<Vec<Effect>>>),
    Bounded(Bounded),
    Mirror(Box<Self>),
    Unite(Box<Self>),
    /// One for each rule of A's start symbol.
    Cases(Vec<Self>),
    Assume(Box<Self>),
    Lemmas(Vec<Lemma>, Box<Self>),
    Envelope(Vec<(Nonterminal, Counter)>, Box<Self>),
}

/// The top is first.
pub(super) type Stack = SmallVec<[Item; 6]>;

/// Some run on a word turns the stack `pop` into `push`, whatever lies below.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    pub pop: Stack,
    pub push: Stack,
}

/// A rule that B lacks, with the proof that it adds no word.
#[derive(Clone, Debug)]
pub(super) struct Lemma {
    pub left: Nonterminal,
    pub right: Right,
    pub proof: Inclusion,
}

/// How often a word has each block.
pub(super) type Counts = [i32; MOST_BLOCKS];

/// The base plus any multiples of the periods.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct LinearSet {
    pub base: Counts,
    pub periods: Vec<Counts>,
}

/// A node of a derivation tree. Trees share their nodes, and children come before parents.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub left: Nonterminal,
    /// Which of its rules.
    pub rule: usize,
    /// For each nonterminal of the rule, its node, or `None` where a pump leaves it as it is.
    pub children: Vec<Option<usize>>,
}

#[derive(Clone, Debug)]
pub(super) struct Bounded {
    pub blocks: Blocks,
    /// For each nonterminal of A, sets that hold the counts of all its words.
    pub over: Vec<Vec<LinearSet>>,
    pub nodes: Vec<Node>,
    /// Trees of B from its start, each with pumps that fit into it.
    pub under: Vec<(usize, Vec<usize>)>,
}

impl Certificate {
    /// The names of the methods that it uses, in order.
    pub(super) fn methods(&self) -> Vec<&'static str> {
        let mut open: Vec<&Inclusion> = match self {
            Self::Partners { .. } => return vec!["partners"],
            Self::RegularPart { .. } => return vec!["regular"],
            Self::Inclusions(both) => both.iter().collect(),
        };
        let mut names = Vec::new();
        while let Some(inclusion) = open.pop() {
            let (name, inner): (_, Vec<&Inclusion>) = match inclusion {
                Inclusion::Summary(_) => ("summary", Vec::new()),
                Inclusion::Bounded(_) => ("bounded", Vec::new()),
                Inclusion::Mirror(inner) => ("mirror", vec![inner]),
                Inclusion::Unite(inner) => ("unite", vec![inner]),
                Inclusion::Cases(all) => ("cases", all.iter().collect()),
                Inclusion::Assume(inner) => ("assume", vec![inner]),
                Inclusion::Lemmas(lemmas, inner) => {
                    ("lemmas", lemmas.iter().map(|lemma| &lemma.proof).chain([&**inner]).collect())
                }
                Inclusion::Envelope(_, inner) => ("envelope", vec![inner]),
            };
            names.push(name);
            open.extend(inner);
        }
        names.sort_unstable();
        names.dedup();
        names
    }
}
