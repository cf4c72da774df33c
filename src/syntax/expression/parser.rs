//! An operator-precedence parser with its own stack: repetition binds tightest, then writing side by
//! side, then union. A named part or a repeated operand is one node with several parents.

use crate::base::budget::cost;
use crate::base::symbol::{Alphabet, Interner};
use crate::messages::catalogue;
use crate::syntax::reader::{Read, Reader};
use crate::theory::regex::{Node, NodeId, Regex};

/// The deepest nesting of brackets that is read.
const DEEPEST_BRACKETS: usize = 1_000;

#[derive(Clone, Copy)]
pub(in crate::syntax) enum Token<'t> {
    Symbol(&'t str),
    Leaf(Node),
    Open,
    Close,
    Union,
    Repeat(fn(NodeId) -> Node),
    /// At least so many times, and at most so many.
    Count(usize, Option<usize>),
    Part(NodeId),
}

/// What has been read inside one pair of brackets.
#[derive(Default)]
struct Frame<'a> {
    opened_at: &'a str,
    /// The alternatives so far, and the place of the union sign after them.
    union: Option<(NodeId, &'a str)>,
    sequence: Option<NodeId>,
    /// The operand that a repetition would apply to.
    last: Option<NodeId>,
}

pub(in crate::syntax) struct Parser<'a> {
    regex: Regex,
    symbols: Interner,
    frame: Frame<'a>,
    outer: Vec<Frame<'a>>,
}

impl<'a> Parser<'a> {
    pub(in crate::syntax) fn new(place: &'a str) -> Self {
        let regex =
            Regex { alphabet: Alphabet::default(), nodes: Vec::new(), root: NodeId::default() };
        let frame = Frame { opened_at: place, ..Frame::default() };
        Self { regex, symbols: Interner::default(), frame, outer: Vec::new() }
    }

    pub(in crate::syntax) fn feed(
        &mut self,
        token: Token<'_>,
        place: &'a str,
        reader: &mut Reader<'_>,
    ) -> Read<()> {
        reader.meter.build(cost::NODES_PER_TOKEN * size_of::<Node>())?;
        match token {
            Token::Symbol(name) => {
                let symbol = reader.intern(&mut self.symbols, name)?;
                let node = self.regex.push(Node::Symbol(symbol));
                self.operand(Some(node));
            }
            Token::Leaf(node) => {
                let node = self.regex.push(node);
                self.operand(Some(node));
            }
            Token::Repeat(repeat) => match self.frame.last {
                Some(last) => self.frame.last = Some(self.regex.push(repeat(last))),
                None => return reader.refuse(catalogue::operand_missing(), place),
            },
            Token::Count(fewest, most) => match self.frame.last {
                Some(last) => {
                    reader.meter.build((most.unwrap_or(fewest) + 1) * size_of::<Node>())?;
                    self.frame.last = Some(self.repeated(last, fewest, most));
                }
                None => return reader.refuse(catalogue::operand_missing(), place),
            },
            Token::Part(node) => self.operand(Some(node)),
            Token::Union => self.frame.union = Some((self.alternatives(place, reader)?, place)),
            Token::Open if self.outer.len() == DEEPEST_BRACKETS => {
                return reader.refuse(catalogue::too_deep(DEEPEST_BRACKETS), place);
            }
            Token::Open => {
                let inner = Frame { opened_at: place, ..Frame::default() };
                self.outer.push(std::mem::replace(&mut self.frame, inner));
            }
            Token::Close => {
                let Some(outer) = self.outer.pop() else {
                    return reader.refuse(catalogue::bracket_unopened(), place);
                };
                let group = self.alternatives(place, reader)?;
                self.frame = outer;
                self.operand(Some(group));
            }
        }
        Ok(())
    }

    fn repeated(&mut self, node: NodeId, fewest: usize, most: Option<usize>) -> NodeId {
        let (further, times) = match most {
            Some(most) => (self.regex.push(Node::Optional(node)), most - fewest),
            None => (self.regex.push(Node::Star(node)), 1),
        };
        let factors = std::iter::repeat_n(node, fewest).chain(std::iter::repeat_n(further, times));
        let product = factors.reduce(|before, next| self.regex.push(Node::Concat(before, next)));
        product.unwrap_or_else(|| self.regex.push(Node::Empty))
    }

    /// Whether something stands before this place that a repetition could apply to.
    pub(super) fn has_operand(&self) -> bool {
        self.frame.last.is_some()
    }

    /// Whether the alternative in hand has nothing in it, and follows a union sign.
    pub(super) fn is_after_union(&self) -> bool {
        !self.has_operand() && self.frame.union.is_some()
    }

    fn operand(&mut self, next: Option<NodeId>) {
        if let Some(last) = std::mem::replace(&mut self.frame.last, next) {
            let before = self.frame.sequence;
            self.frame.sequence =
                Some(before.map_or(last, |a| self.regex.push(Node::Concat(a, last))));
        }
    }

    /// Ends the alternative in hand, and returns the union so far.
    fn alternatives(&mut self, place: &str, reader: &Reader<'_>) -> Read<NodeId> {
        self.operand(None);
        match (self.frame.union.take(), self.frame.sequence.take()) {
            (None, Some(only)) => Ok(only),
            (Some((before, _)), Some(last)) => Ok(self.regex.push(Node::Union(before, last))),
            (Some((_, sign)), None) => reader.refuse(catalogue::union_operand_missing(), sign),
            (None, None) => reader.refuse(catalogue::operand_missing(), place),
        }
    }

    /// Ends the expression in hand, after which another may be fed.
    pub(super) fn close(&mut self, reader: &Reader<'_>) -> Read<NodeId> {
        if !self.outer.is_empty() {
            return reader.refuse(catalogue::bracket_unclosed(), self.frame.opened_at);
        }
        self.alternatives(self.frame.opened_at, reader)
    }

    pub(in crate::syntax) fn finish(mut self, reader: &Reader<'_>) -> Read<Regex> {
        self.regex.root = self.close(reader)?;
        let (alphabet, sorted) = self.symbols.finish();
        self.regex.relabel(alphabet, &sorted);
        Ok(self.regex)
    }
}
