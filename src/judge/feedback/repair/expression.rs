//! The edits of an expression: a star, brackets, a letter or a term.
//!
//! They work on a run of neighbours in a concatenation, however the parser has nested
//! them, since that is what a student would put in brackets.

use super::Test;
use super::neighbours::Editable;
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Word};
use crate::messages::{Text, catalogue};
use crate::theory::model::Model;
use crate::theory::regex::print::plain;
use crate::theory::regex::{Node, NodeId, Regex, run};

/// A larger expression has too many edits to try.
const MOST_NODES: usize = 200;
/// A missing word of up to so many symbols may be a forgotten term.
const LONGEST_NEW_TERM: usize = 3;

type Join = fn(NodeId, NodeId) -> Node;

/// A part, and what takes its place: the last of `nodes`, which follow those of the expression.
pub(super) struct Edit {
    place: NodeId,
    nodes: Vec<Node>,
}

/// Collects the edits of one place.
struct Builder<'a> {
    regex: &'a Regex,
    place: NodeId,
    nodes: Vec<Node>,
    edits: Vec<Edit>,
}

impl Builder<'_> {
    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.regex.nodes.len() + self.nodes.len() - 1)
    }

    fn join(&mut self, parts: &[NodeId], join: Join) -> NodeId {
        let joined = parts.iter().copied().reduce(|a, b| self.add(join(a, b)));
        joined.unwrap_or_else(|| self.add(Node::Empty))
    }

    /// An edit that puts what `build` returns in the place.
    fn offer(&mut self, build: impl FnOnce(&mut Self) -> NodeId) {
        let top = build(self).index();
        let known = self.regex.nodes.get(top).copied();
        let copy = known.unwrap_or_else(|| self.nodes[top - self.regex.nodes.len()]);
        self.nodes.push(copy);
        self.edits.push(Edit { place: self.place, nodes: std::mem::take(&mut self.nodes) });
    }

    fn offer_node(&mut self, node: Node) {
        self.offer(|builder| builder.add(node));
    }

    /// The factors, with those in `range` replaced by what `build` makes of them.
    fn offer_run(
        &mut self,
        factors: &[NodeId],
        range: std::ops::Range<usize>,
        build: impl FnOnce(&mut Self) -> Vec<NodeId>,
    ) {
        self.offer(|builder| {
            let middle = build(builder);
            builder.join(
                &[&factors[..range.start], &middle, &factors[range.end..]].concat(),
                Node::Concat,
            )
        });
    }

    fn stars(&mut self) {
        let place = self.place;
        match self.regex.nodes[place] {
            Node::Star(body) => {
                self.offer(|_| body);
                self.offer_node(Node::Plus(body));
            }
            Node::Plus(body) | Node::Optional(body) => {
                self.offer_node(Node::Star(body));
                self.offer(|_| body);
            }
            Node::Nothing | Node::Empty => {}
            Node::Symbol(_) | Node::Union(..) | Node::Concat(..) => {
                self.offer(|builder| builder.add(Node::Star(place)))
            }
        }
    }

    fn brackets(&mut self) {
        let (regex, place) = (self.regex, self.place);
        let factors = factors(regex, place);
        for (last, &factor) in factors.iter().enumerate() {
            let starred =
                if let Node::Star(body) = regex.nodes[factor] { Some(body) } else { None };
            // `ab*` for `(ab)*`, and `ab` for the same.
            for first in 0..last {
                self.offer_run(&factors, first..last + 1, |builder| {
                    let run = [&factors[first..last], &[starred.unwrap_or(factor)]].concat();
                    let body = builder.join(&run, Node::Concat);
                    vec![builder.add(Node::Star(body))]
                });
            }
        }
        match regex.nodes[place] {
            Node::Union(a, b) => self.regroup_union(a, b),
            // `(ab)*` for `ab*`, and `(a+b)*` for `a+b*`.
            Node::Star(body) => match regex.nodes[body] {
                Node::Concat(a, b) => self.star_only(Node::Concat, a, b),
                Node::Union(a, b) => self.star_only(Node::Union, a, b),
                _ => {}
            },
            _ => {}
        }
    }

    fn star_only(&mut self, join: Join, first: NodeId, last: NodeId) {
        self.offer(|builder| {
            let starred = builder.add(Node::Star(last));
            builder.add(join(first, starred))
        });
    }

    /// `xa+by` for `x(a+b)y`, and `xa+b*y` for `x(a+b)*y`.
    fn regroup_union(&mut self, left: NodeId, right: NodeId) {
        let (before, after) = (factors(self.regex, left), factors(self.regex, right));
        for (open, close) in
            (0..before.len()).flat_map(|open| (0..after.len()).map(move |close| (open, close)))
        {
            let starred = if let Node::Star(body) = self.regex.nodes[after[close]] {
                Some(body)
            } else {
                None
            };
            for body in [None].into_iter().chain(starred.map(Some)) {
                self.offer(|builder| {
                    let first = builder.join(&before[open..], Node::Concat);
                    let second = builder.join(
                        &[&after[..close], &[body.unwrap_or(after[close])]].concat(),
                        Node::Concat,
                    );
                    let union = builder.add(Node::Union(first, second));
                    let group = if body.is_some() { builder.add(Node::Star(union)) } else { union };
                    builder.join(
                        &[&before[..open], &[group], &after[close + 1..]].concat(),
                        Node::Concat,
                    )
                });
            }
        }
    }

    fn letters(&mut self) {
        let (regex, place) = (self.regex, self.place);
        let letters = regex.alphabet.symbols().map(Node::Symbol);
        if matches!(regex.nodes[place], Node::Symbol(_) | Node::Empty) {
            letters
                .clone()
                .filter(|&letter| letter != regex.nodes[place])
                .for_each(|letter| self.offer_node(letter));
        }
        if let Node::Concat(a, b) | Node::Union(a, b) = regex.nodes[place] {
            self.offer(|_| a);
            self.offer(|_| b);
        }
        for (letter, side) in letters.flat_map(|letter| [(letter, 0), (letter, 1)]) {
            self.offer_run(&[place], side..side, |builder| vec![builder.add(letter)]);
        }
    }

    fn terms(&mut self, Test { word, is_member: is_missing }: &Test) {
        if !is_missing {
            return;
        }
        let (regex, place) = (self.regex, self.place);
        let whole = regex
            .alphabet
            .encode(word)
            .filter(|word| place == regex.root && (2..=LONGEST_NEW_TERM).contains(&word.len()));
        let letters = regex.alphabet.symbols().map(|symbol| vec![symbol]);
        for term in [Vec::new()].into_iter().chain(letters).chain(whole) {
            self.offer(|builder| {
                let symbols: Vec<NodeId> =
                    term.into_iter().map(|symbol| builder.add(Node::Symbol(symbol))).collect();
                let term = builder.join(&symbols, Node::Concat);
                builder.add(Node::Union(place, term))
            });
        }
    }
}

/// The factors of a concatenation, from left to right.
fn factors(regex: &Regex, whole: NodeId) -> Vec<NodeId> {
    let (mut found, mut pending) = (Vec::new(), vec![whole]);
    while let Some(part) = pending.pop().filter(|_| found.len() < MOST_NODES) {
        match regex.nodes[part] {
            Node::Concat(a, b) => pending.extend([b, a]),
            _ => found.push(part),
        }
    }
    found
}

/// The expression with the edit made, and the part that took the place.
fn edited(regex: &Regex, edit: &Edit) -> (Regex, NodeId) {
    let mut edited = regex.clone();
    edited.nodes.extend(&edit.nodes);
    let new = NodeId::new(edited.nodes.len() - 1);
    // Children stand before their parents, so each parent is copied to the end.
    let mut moved: Vec<NodeId> = (0..regex.nodes.len()).map(NodeId::new).collect();
    moved[edit.place] = new;
    for (index, &node) in regex.nodes.iter().enumerate().skip(edit.place.index() + 1) {
        let copy = node.with_children(|child| moved[child]);
        if copy != node {
            moved[index] = edited.push(copy);
        }
    }
    edited.root = moved[regex.root];
    (edited, new)
}

impl Editable for Regex {
    type Edit = Edit;

    fn widened(&self, alphabet: &Alphabet) -> Self {
        let (mut regex, joint) = (self.clone(), self.alphabet.union(alphabet));
        let renumbered = regex.alphabet.embed_in(&joint);
        regex.relabel(joint, &renumbered);
        regex
    }

    fn edits(&self, wrong: &Test, _: &Alphabet, meter: &mut Meter) -> Metered<Vec<Edit>> {
        let mut builder =
            Builder { regex: self, place: self.root, nodes: Vec::new(), edits: Vec::new() };
        let kinds: [&dyn Fn(&mut Builder<'_>); 4] =
            [&|b| b.stars(), &|b| b.brackets(), &|b| b.letters(), &|b| b.terms(wrong)];
        for kind in kinds.into_iter().filter(|_| self.nodes.len() <= MOST_NODES) {
            for place in (0..self.nodes.len()).map(NodeId::new) {
                let listed = builder.edits.len();
                builder.place = place;
                kind(&mut builder);
                meter.spend(
                    builder.edits[listed..]
                        .iter()
                        .map(|edit| cost::LISTED_EDIT + cost::LIGHT_STEP * edit.nodes.len())
                        .sum(),
                )?;
            }
        }
        Ok(builder.edits)
    }

    fn apply(&self, edit: &Edit, meter: &mut Meter) -> Metered<Self> {
        meter.spend(cost::EDITED_GRAMMAR.of(self.nodes.len()))?;
        Ok(edited(self, edit).0)
    }

    fn describe(&self, edit: &Edit, meter: &mut Meter) -> Metered<Text> {
        let (after, new) = edited(self, edit);
        let (whole, old) = (plain(self, self.root, meter)?, plain(self, edit.place, meter)?);
        // A part that stands twice is told in its setting.
        Ok(match whole.matches(&old).count() {
            1 => catalogue::change_part(old, plain(&after, new, meter)?),
            _ => catalogue::change_part(whole, plain(&after, after.root, meter)?),
        })
    }

    fn acceptor(&self) -> impl Fn(&Word, &mut Meter) -> Metered<bool> {
        |word, meter| run::accepts(self, word, meter)
    }

    fn into_model(self) -> Model {
        Model::Regex(self)
    }
}
