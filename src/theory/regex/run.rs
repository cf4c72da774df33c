//! Runs a word on an expression itself, by a search over pairs of a position and what is left to
//! match. O(n |w|) for an expression of size n. It builds no automaton, so it can check one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Node, NodeId, Regex};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Word;

/// One thing to match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    Once(NodeId),
    AnyNumber(NodeId),
}

/// A list of goals, as an index into [`Lists`]. `None` is the empty list.
type List = Option<usize>;

/// Equal lists have equal indices.
#[derive(Default)]
struct Lists {
    cells: Vec<(Goal, List)>,
    indices: FxHashMap<(Goal, List), usize>,
}

impl Lists {
    fn before(&mut self, goal: Goal, rest: List) -> List {
        Some(*self.indices.entry((goal, rest)).or_insert_with(|| {
            self.cells.push((goal, rest));
            self.cells.len() - 1
        }))
    }
}

pub(crate) fn accepts(regex: &Regex, word: &Word, meter: &mut Meter) -> Metered<bool> {
    let Some(symbols) = regex.alphabet.encode(word) else { return Ok(false) };
    let mut lists = Lists::default();
    let mut pending = vec![lists.before(Goal::Once(regex.root), None)];
    for position in 0..=symbols.len() {
        let (mut seen, mut after) = (FxHashSet::default(), Vec::new());
        while let Some(list) = pending.pop() {
            meter.spend(cost::LOOKUP)?;
            if !seen.insert(list) {
                continue;
            }
            let Some((goal, rest)) = list.map(|index| lists.cells[index]) else {
                if position == symbols.len() {
                    return Ok(true);
                }
                continue;
            };
            let known = lists.cells.len();
            let mut then = |node, rest| lists.before(Goal::Once(node), rest);
            match goal {
                Goal::AnyNumber(body) => pending.extend([rest, then(body, list)]),
                Goal::Once(node) => match regex.nodes[node] {
                    Node::Symbol(symbol) if symbols.get(position) == Some(&symbol) => {
                        after.push(rest)
                    }
                    Node::Nothing | Node::Symbol(_) => {}
                    Node::Empty => pending.push(rest),
                    Node::Union(a, b) => pending.extend([then(a, rest), then(b, rest)]),
                    Node::Optional(body) => pending.extend([rest, then(body, rest)]),
                    Node::Concat(a, b) => {
                        let second = then(b, rest);
                        pending.push(then(a, second));
                    }
                    Node::Star(body) => pending.push(lists.before(Goal::AnyNumber(body), rest)),
                    Node::Plus(body) => {
                        let more = lists.before(Goal::AnyNumber(body), rest);
                        pending.push(lists.before(Goal::Once(body), more));
                    }
                },
            }
            meter.hold((lists.cells.len() - known) * cost::SHARED_NODE)?;
        }
        pending = after;
    }
    Ok(false)
}
