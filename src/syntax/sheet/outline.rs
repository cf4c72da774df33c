//! The tree of a sheet's labels, as a reader infers it: a label follows the last one that is written
//! in the same style, and one in a new style lies inside what is open. O(blocks).

use rustc_hash::FxHashMap;

use super::blocks::{Block, Content, Frame};
use super::label::{Label, ROMAN};
use super::parts::Name;
use crate::base::name_parts::name_parts;

/// A label that would lie deeper takes the place of the innermost.
const DEEPEST_LABEL: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Counting {
    Numbers,
    Letters,
    Roman,
    /// It spells an exercise's id or title.
    Named,
}

/// What the labels of one list have in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Style {
    pub frame: Frame,
    counting: Counting,
    word: String,
    punctuation: String,
}

pub(super) struct Node {
    pub label: Label,
    pub style: Style,
    /// The exercise whose id or title it spells.
    pub named: Option<usize>,
    pub parent: Option<usize>,
    /// Its place in its list, from 1.
    ordinal: u32,
    block: usize,
}

/// Nodes are given by their indices, and a parent comes before its children.
pub(crate) struct Outline {
    pub(super) nodes: Vec<Node>,
    /// For each block, the innermost node that it lies in.
    pub(super) owners: Vec<Option<usize>>,
}

impl Outline {
    pub(crate) fn of(blocks: &[Block], names: &[Name]) -> Self {
        let nodes = nodes_of(blocks, names);
        let places = nodes.iter().enumerate();
        let last_use = places.map(|(at, node)| ((node.style.clone(), node.ordinal), at)).collect();
        let mut nesting = Nesting { nodes, open: Vec::new(), last_use };
        let mut owners = Vec::with_capacity(blocks.len());
        let mut next = 0;
        for (index, block) in blocks.iter().enumerate() {
            match &block.content {
                Content::EndOfList(depth) => nesting.close(|frame| frame == Frame::Item(*depth)),
                Content::Line(line) if let Frame::Heading(level) = line.frame => {
                    // A heading with no label, such as `Solution`, does not end its neighbour.
                    let has_label = nesting.nodes.get(next).is_some_and(|node| node.block == index);
                    let outermost = if has_label { level } else { level + 1 };
                    nesting
                        .close(|frame| matches!(frame, Frame::Heading(open) if open >= outermost));
                }
                _ => {}
            }
            while nesting.nodes.get(next).is_some_and(|node| node.block == index) {
                nesting.enter(next);
                next += 1;
            }
            owners.push(nesting.open.last().copied());
        }
        Self { nodes: nesting.nodes, owners }
    }

    /// Each run of blocks that lies directly under one label, with all the labels above it.
    pub(crate) fn runs(&self) -> Vec<(String, std::ops::Range<usize>)> {
        let mut runs = Vec::new();
        let mut start = 0;
        for run in self.owners.chunk_by(|a, b| a == b) {
            let above = std::iter::successors(run[0], |&node| self.nodes[node].parent);
            let spelt = |Label { word, steps, .. }: &Label| format!("{word} {}", steps.join("."));
            let mut labels: Vec<String> =
                above.map(|node| spelt(&self.nodes[node].label).trim().to_owned()).collect();
            labels.reverse();
            runs.push((labels.join(" > "), start..start + run.len()));
            start += run.len();
        }
        runs
    }
}

fn nodes_of(blocks: &[Block], names: &[Name]) -> Vec<Node> {
    let mut nodes = Vec::new();
    for (block, Block { content, .. }) in blocks.iter().enumerate() {
        let Content::Line(line) = content else { continue };
        let is_heading = matches!(line.frame, Frame::Heading(_));
        let head = line.text.split_once(':').map(|(head, _)| head);
        let head = name_parts(head.unwrap_or(if is_heading { &line.text } else { "" }));
        let typed = line.labels.first().filter(|_| line.body_start > 0);
        let is_label = typed.is_some_and(|label| head.ends_with(&label.steps));
        let named = names.iter().position(|name| name.is_spelt(&head)).filter(|_| !is_label);
        let mut frame = line.frame;
        let labels = if named.is_some() { &[Label::counted(1)][..] } else { &line.labels };
        for label in labels {
            // The markup says which headings and items belong together, however they are written.
            let is_typed = frame == Frame::Plain;
            let (counting, ordinal) = counting_of(label);
            let style = Style {
                frame,
                counting: if named.is_some() { Counting::Named } else { counting },
                word: if is_typed { label.word.clone() } else { String::new() },
                punctuation: if is_typed { label.punctuation.clone() } else { String::new() },
            };
            nodes.push(Node { label: label.clone(), style, named, parent: None, ordinal, block });
            frame = Frame::Plain;
        }
    }
    find_roman_letters(&mut nodes);
    nodes
}

fn counting_of(label: &Label) -> (Counting, u32) {
    let first = label.steps.first().map_or("", String::as_str);
    match (first.parse(), first.as_bytes()) {
        (Ok(number), _) => (Counting::Numbers, number),
        (_, [letter]) => (Counting::Letters, u32::from(letter.saturating_sub(b'a')) + 1),
        _ => (Counting::Roman, roman_value(first).unwrap_or(0)),
    }
}

fn roman_value(step: &str) -> Option<u32> {
    ROMAN.iter().position(|numeral| *numeral == step).map(|index| index as u32 + 1)
}

/// `i`, `v` and `x` are numerals where they stand next to `ii`, `iv` or `ix`.
fn find_roman_letters(nodes: &mut [Node]) {
    let mut spelt: Vec<&mut Node> = nodes
        .iter_mut()
        .filter(|node| matches!(node.style.counting, Counting::Letters | Counting::Roman))
        .collect();
    for index in 0..spelt.len() {
        let Some(value) = roman_value(&spelt[index].label.steps[0]) else { continue };
        let neighbour = if value == 1 { Some(index + 1) } else { index.checked_sub(1) };
        let is_beside_numeral = neighbour.and_then(|at| spelt.get(at)).is_some_and(|other| {
            other.style.counting == Counting::Roman && other.ordinal.abs_diff(value) == 1
        });
        if is_beside_numeral {
            spelt[index].style.counting = Counting::Roman;
            spelt[index].ordinal = value;
        }
    }
}

struct Nesting {
    nodes: Vec<Node>,
    /// From the outermost.
    open: Vec<usize>,
    /// The last node with each style and ordinal.
    last_use: FxHashMap<(Style, u32), usize>,
}

impl Nesting {
    /// Closes the outermost node whose frame passes the `test`, and all inside it.
    fn close(&mut self, test: impl Fn(Frame) -> bool) {
        let depth = self.open.iter().position(|&node| test(self.nodes[node].style.frame));
        self.open.truncate(depth.unwrap_or(self.open.len()));
    }

    fn enter(&mut self, index: usize) {
        let depth = match self.nodes[index].style.frame {
            Frame::Heading(_) => self.depth_below_headings(),
            Frame::Item(depth) => {
                self.close(|frame| frame == Frame::Item(depth));
                self.open.len()
            }
            Frame::Plain => self.depth_of_typed(index),
        };
        self.open.truncate(depth.min(DEEPEST_LABEL - 1));
        self.nodes[index].parent = self.open.last().copied();
        self.open.push(index);
    }

    fn depth_below_headings(&self) -> usize {
        let is_heading = |&node: &usize| matches!(self.nodes[node].style.frame, Frame::Heading(_));
        self.open.iter().rposition(is_heading).map_or(0, |depth| depth + 1)
    }

    fn depth_of_typed(&self, index: usize) -> usize {
        let node = &self.nodes[index];
        let at = |depth: usize| &self.nodes[self.open[depth]];
        let depths = || 0..self.open.len();
        let is_named = |node: &Node| node.style.counting == Counting::Named;
        if is_named(node) {
            return self.depth_below_headings();
        }
        let alike: Vec<usize> = depths().filter(|&depth| at(depth).style == node.style).collect();
        let (Some(&outermost), Some(&innermost)) = (alike.first(), alike.last()) else {
            let is_sibling = |&depth: &usize| {
                is_next_in_another_style(at(depth), node)
                    || (is_named(at(depth))
                        && at(depth).style.frame == Frame::Plain
                        && !node.label.word.is_empty())
            };
            return depths().rfind(is_sibling).unwrap_or(self.open.len());
        };
        let is_used_later = |ordinal: u32| {
            self.last_use.get(&(node.style.clone(), ordinal)).is_some_and(|&last| last > index)
        };
        if node.ordinal == 1 && node.label.steps.len() == 1 {
            // A list that begins again answers the first one, or else numbers the steps of one part.
            let reached = at(outermost).ordinal;
            let is_second_round = is_used_later(reached) && !is_used_later(reached + 1);
            return if is_second_round { outermost } else { self.open.len() };
        }
        let follows = |depth: usize| at(depth).ordinal + 1 == node.ordinal;
        let is_next_part = follows(outermost) && !is_used_later(node.ordinal);
        if follows(innermost) && !is_next_part { innermost } else { outermost }
    }
}

/// Whether `new` goes on from `old`, as `2a)` does from `1.`
fn is_next_in_another_style(old: &Node, new: &Node) -> bool {
    let has_same_word = new.label.word == old.label.word;
    let is_as_prominent = match old.style.frame {
        Frame::Plain => has_same_word || new.label.word.is_empty(),
        Frame::Heading(_) | Frame::Item(_) => has_same_word && !new.label.word.is_empty(),
    };
    let is_same_number = old.ordinal == new.ordinal && old.label.steps.len() > 1;
    let is_later = old.ordinal < new.ordinal || (is_same_number && new.label.steps.len() > 1);
    is_as_prominent && is_later && old.style.counting == new.style.counting
}
