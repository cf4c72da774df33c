//! Draws a parse tree as SVG: the leaves side by side, and each node over the middle of its children.

use std::fmt::{self, Write};

use super::geometry::{Point, point};
use super::labels;
use super::svg::{open, text};
use crate::base::strings::printable;
use crate::theory::grammar::Grammar;
use crate::theory::grammar::derivation::{Derivation, Node};

/// A larger tree is too wide for a page.
const MOST_NODES: usize = 120;
const LEVEL: f64 = 40.0;
const GAP: f64 = 16.0;
/// A line stops so far from the middle of a name.
const CLEARANCE: f64 = 10.0;

pub(crate) fn draw(grammar: &Grammar, derivation: &Derivation) -> Option<String> {
    let (nodes, mut svg) = (derivation.nodes(grammar), String::new());
    (nodes.len() <= MOST_NODES && picture(&nodes, &mut svg).is_ok()).then_some(svg)
}

fn picture(nodes: &[Node<'_>], svg: &mut String) -> fmt::Result {
    let column = nodes.iter().map(|node| labels::width(node.text)).fold(0.0, f64::max) + GAP;
    let children = |parent: usize| {
        let depth = nodes[parent].depth;
        let below = (parent + 1..nodes.len()).take_while(move |&index| nodes[index].depth > depth);
        below.filter(move |&index| nodes[index].depth == depth + 1)
    };
    let leaves = nodes.iter().filter(|node| node.is_leaf).count();
    let mut places = vec![Point::default(); nodes.len()];
    let mut leaves_left = leaves;
    for (index, node) in nodes.iter().enumerate().rev() {
        let x = match children(index).next().zip(children(index).last()) {
            Some((first, last)) => (places[first].x + places[last].x) / 2.0,
            None => {
                leaves_left = leaves_left.saturating_sub(1);
                column * (leaves_left as f64 + 0.5)
            }
        };
        places[index] = point(x, LEVEL * node.depth as f64);
    }
    let height = places.iter().map(|place| place.y).fold(0.0, f64::max);
    open(svg, point(0.0, -GAP), point(column * leaves as f64, height + 2.0 * GAP))?;
    svg.push_str(r#"<g text-anchor="middle">"#);
    let clearance = point(0.0, CLEARANCE);
    for (index, node) in nodes.iter().enumerate() {
        for child in children(index) {
            let (from, to) = (places[index] + clearance, places[child] - clearance);
            write!(svg, r#"<path stroke="currentColor" d="M{from}L{to}"/>"#)?;
        }
        text(svg, places[index], &printable(node.text))?;
    }
    svg.write_str("</g></svg>")
}
