//! Follows all runs of a machine on one word, breadth first and with moves in the order of the file,
//! as JFLAP does. Each configuration is kept whole, so a step costs the length of the tapes. It serves
//! machines that have choices, and runs that are shown.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::simulator::Ending;
use super::{BLANK, Cell, Outcome, Shift, Transition, Turing};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::graph::Groups;
use crate::base::symbol::Word;
use crate::messages::{Text, catalogue};
use crate::theory::automaton::StateId;
use crate::theory::trace::Trace;

/// So many configurations are looked at for each step that a single run may take.
const CONFIGURATIONS_PER_STEP: usize = 5;
/// A search also stops once its tapes have so many squares in all.
const MOST_SQUARES: usize = 3 << 20;

/// Without the blanks at its ends, but for any under the head.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Tape {
    squares: VecDeque<Cell>,
    head: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    state: StateId,
    tapes: Vec<Tape>,
}

struct Node {
    configuration: Rc<Configuration>,
    /// The node before it, and the move from there.
    origin: Option<(usize, usize)>,
    /// Of the first head, from the start of the word.
    position: isize,
}

pub(crate) struct Explored {
    pub ending: Ending,
    nodes: Vec<Node>,
    /// The node that accepts, or else the last that was reached.
    last: usize,
    has_branched: bool,
}

impl Configuration {
    fn after(&self, transition: &Transition) -> Option<Self> {
        let mut pairs = self.tapes.iter().zip(&transition.actions);
        let mut next = pairs
            .all(|(tape, action)| action.scan.matches(tape.squares[tape.head]))
            .then(|| Self { state: transition.to, ..self.clone() })?;
        for (Tape { squares, head }, action) in next.tapes.iter_mut().zip(&transition.actions) {
            squares[*head] = action.write.unwrap_or(squares[*head]);
            match action.shift {
                Shift::Left if *head == 0 => squares.push_front(BLANK),
                Shift::Left => *head -= 1,
                Shift::Stay => {}
                Shift::Right => {
                    *head += 1;
                    squares.extend((*head == squares.len()).then_some(BLANK));
                }
            }
            while *head > 0 && squares[0] == BLANK {
                squares.pop_front();
                *head -= 1;
            }
            while *head + 1 < squares.len() && squares.back() == Some(&BLANK) {
                squares.pop_back();
            }
        }
        Some(next)
    }
}

/// It gives up on a run that is longer than `limit` steps.
pub(crate) fn explore(
    machine: &Turing,
    word: &[Cell],
    limit: usize,
    meter: &mut Meter,
) -> Metered<Explored> {
    meter.spend(machine.states.len() + machine.transitions.len())?;
    let outgoing: Groups<usize> = Groups::new(
        machine.states.len(),
        machine.transitions.iter().map(|t| t.from.index()).zip(0..),
    );
    let mut tapes = vec![Tape { squares: VecDeque::from([BLANK]), head: 0 }; machine.tapes];
    if !word.is_empty() {
        tapes[0].squares = word.iter().copied().collect();
    }
    let first = Rc::new(Configuration { state: machine.start, tapes });
    let (mut ids, mut nodes) = (
        FxHashMap::from_iter([(first.clone(), 0)]),
        vec![Node { configuration: first, origin: None, position: 0 }],
    );
    let (mut edges, mut squares, mut rightmost) = (Vec::new(), 0, 0);
    let (mut at, mut depth, mut level_end, mut has_branched, mut has_returned) =
        (0, 0, 1, false, false);
    let outcome = loop {
        if at == level_end {
            (depth, level_end) = (depth + 1, nodes.len());
        }
        let Some(Node { configuration, position, .. }) = nodes.get(at) else {
            break if has_cycle(nodes.len(), &edges) { Outcome::Loops } else { Outcome::Reject };
        };
        let (configuration, position) = (configuration.clone(), *position);
        rightmost = rightmost.max(position);
        if machine.states.accepting[configuration.state] {
            break Outcome::Accept;
        } else if depth > limit || at > CONFIGURATIONS_PER_STEP * limit || squares > MOST_SQUARES {
            break Outcome::Unfinished;
        }
        let (moves, known) = (outgoing.of(configuration.state.index()), edges.len());
        meter.spend(cost::LIGHT_STEP * moves.len())?;
        for &index in moves {
            let Some(next) = configuration.after(&machine.transitions[index]).map(Rc::new) else {
                continue;
            };
            let size: usize = next.tapes.iter().map(|tape| tape.squares.len()).sum();
            meter.build(cost::TAPE_CONFIGURATION.of(size))?;
            squares += size;
            let (id, position) = (
                *ids.entry(next.clone()).or_insert(nodes.len()),
                position + machine.transitions[index].actions[0].shift as isize,
            );
            if id == nodes.len() {
                nodes.push(Node { configuration: next, origin: Some((at, index)), position });
            } else {
                has_returned = true;
            }
            edges.push((at, id));
        }
        has_branched |= edges.len() > known + 1;
        at += 1;
    };
    // Two runs that meet on this word may part on a longer one.
    let is_decided_by_prefix =
        outcome != Outcome::Unfinished && !has_returned && rightmost < word.len() as isize;
    Ok(Explored {
        ending: Ending { outcome, is_decided_by_prefix },
        last: at.min(nodes.len() - 1),
        nodes,
        has_branched,
    })
}

/// Whether some node is left when those with no way in are taken away, one after another.
fn has_cycle(nodes: usize, edges: &[(usize, usize)]) -> bool {
    let (targets, mut ways_in): (Groups<usize>, _) =
        (Groups::new(nodes, edges.iter().copied()), vec![0; nodes]);
    edges.iter().for_each(|&(_, to)| ways_in[to] += 1);
    let mut free = Vec::from_iter((ways_in[0] == 0).then_some(0));
    while let Some(node) = free.pop() {
        for &next in targets.of(node) {
            ways_in[next] -= 1;
            free.extend((ways_in[next] == 0).then_some(next));
        }
    }
    ways_in.iter().any(|&count| count > 0)
}

impl Explored {
    pub(crate) fn output(&self, machine: &Turing) -> Option<Word> {
        let Tape { squares, head } = &self.nodes[self.last].configuration.tapes[0];
        (self.ending.outcome == Outcome::Accept)
            .then(|| machine.output(&Vec::from(squares.clone()), *head, |cell| cell))
    }

    /// The run that accepts, or else the longest. A configuration has its state before the head.
    pub(crate) fn trace(&self, machine: &Turing) -> Trace {
        let way = std::iter::successors(Some(&self.nodes[self.last]), |node| {
            Some(&self.nodes[node.origin?.0])
        });
        let way: Vec<&Node> = Vec::from_iter(way).into_iter().rev().collect();
        let show = |node: &&Node| {
            let state = machine.states.name(node.configuration.state);
            let of_tape = |Tape { squares, head }: &Tape| {
                let spelt = |cells: &mut dyn Iterator<Item = &Cell>| {
                    cells.map(|&cell| &machine.cells[cell]).collect::<Word>().bare()
                };
                format!(
                    "{}[{state}]{}",
                    spelt(&mut squares.range(..*head)),
                    spelt(&mut squares.range(*head..))
                )
            };
            let sign = if node.origin.is_some() { "⊢ " } else { "" };
            format!(
                "{sign}{}",
                node.configuration.tapes.iter().map(of_tape).collect::<Vec<_>>().join(" ; ")
            )
        };
        let last = &self.nodes[self.last].configuration;
        let scanned = Text::list(
            last.tapes.iter().map(|tape| format!("`{}`", machine.cells[tape.squares[tape.head]])),
        );
        let failure = (self.ending.outcome == Outcome::Reject).then(|| match self.has_branched {
            true => catalogue::no_run_accepts(),
            false => catalogue::machine_stops(machine.states.name(last.state), scanned),
        });
        let moves = way.iter().filter_map(|node| Some(node.origin?.1)).collect();
        Trace {
            read: 0,
            accepted: self.ending.outcome == Outcome::Accept,
            steps: way.iter().map(show).collect(),
            failure,
            start: Some(machine.start),
            moves,
        }
    }
}
