//! Thompson's construction (1968). Linear in the length of the expression.
//!
//! Departure: it works from the root down, putting each subexpression between two given states. No piece adds
//! a way back to its first state or onward from its last, so pieces can share them, and only
//! concatenation and repetition add states.

use super::{Node, Regex};
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::automaton::{Automaton, StateId};

pub(crate) fn automaton(regex: &Regex, meter: &mut Meter) -> Metered<Automaton> {
    let mut automaton = Automaton::over(regex.alphabet.clone());
    let fresh = |automaton: &mut Automaton| {
        automaton.states.accepting.push(false);
        StateId::new(automaton.states.len() - 1)
    };
    let (start, end) = (fresh(&mut automaton), fresh(&mut automaton));
    automaton.starts.push(start);
    automaton.states.accepting[end] = true;
    let mut pieces = vec![(start, regex.root, end)];
    while let Some((from, node, to)) = pieces.pop() {
        meter.build(cost::NFA_STATE)?;
        match regex.nodes[node] {
            Node::Nothing => {}
            Node::Empty => automaton.add_move(from, &[], to),
            Node::Symbol(symbol) => automaton.add_move(from, &[symbol], to),
            Node::Union(a, b) => pieces.extend([(from, b, to), (from, a, to)]),
            Node::Concat(a, b) => {
                let middle = fresh(&mut automaton);
                pieces.extend([(middle, b, to), (from, a, middle)]);
            }
            Node::Optional(a) => {
                automaton.add_move(from, &[], to);
                pieces.push((from, a, to));
            }
            Node::Star(a) => {
                let hub = fresh(&mut automaton);
                automaton.add_move(from, &[], hub);
                automaton.add_move(hub, &[], to);
                pieces.push((hub, a, hub));
            }
            Node::Plus(a) => {
                let (first, last) = (fresh(&mut automaton), fresh(&mut automaton));
                automaton.add_move(from, &[], first);
                automaton.add_move(last, &[], first);
                automaton.add_move(last, &[], to);
                pieces.push((first, a, last));
            }
        }
    }
    Ok(automaton)
}
