//! Thompson's construction as Aho, Sethi and Ullman draw it, with states numbered from left to
//! right. Linear time. The engine uses a smaller variant, which is no model answer.

use crate::base::budget::{Meter, Metered, cost};
use crate::theory::automaton::{Automaton, StateId};
use crate::theory::regex::{Node, NodeId, Regex};

/// Each task begins in the newest state, and ends in the newest state.
enum Task {
    Build(NodeId),
    /// A way in from this state, for a branch.
    Enter(StateId),
    /// The first branch of a union has ended; the second is entered from `fork`.
    Second {
        fork: StateId,
        branch: NodeId,
    },
    /// Joins the end of the first branch to that of the second.
    Join(StateId),
    /// Leaves a body that was entered from `before`.
    Leave {
        before: StateId,
        repeats: bool,
        is_optional: bool,
    },
}

pub(super) fn thompson(regex: &Regex, meter: &mut Meter) -> Metered<Automaton> {
    let mut automaton = Automaton::over(regex.alphabet.clone());
    automaton.states.accepting.push(false);
    automaton.starts.push(StateId::new(0));
    let mut tasks = vec![Task::Build(regex.root)];
    while let Some(task) = tasks.pop() {
        meter.build(cost::THOMPSON_TASK)?;
        let (at, new) =
            (StateId::new(automaton.states.len() - 1), StateId::new(automaton.states.len()));
        let repetition = |body, repeats, is_optional| {
            [Task::Leave { before: at, repeats, is_optional }, Task::Build(body), Task::Enter(at)]
        };
        let mut add_state = |moves: &[(StateId, StateId)], reads: &[_]| {
            automaton.states.accepting.push(false);
            moves.iter().for_each(|&(from, to)| automaton.add_move(from, reads, to));
        };
        match task {
            Task::Build(node) => match regex.nodes[node] {
                Node::Nothing => add_state(&[], &[]),
                Node::Empty => add_state(&[(at, new)], &[]),
                Node::Symbol(symbol) => add_state(&[(at, new)], &[symbol]),
                Node::Concat(a, b) => tasks.extend([Task::Build(b), Task::Build(a)]),
                Node::Union(a, branch) => tasks.extend([
                    Task::Second { fork: at, branch },
                    Task::Build(a),
                    Task::Enter(at),
                ]),
                Node::Star(body) => tasks.extend(repetition(body, true, true)),
                Node::Plus(body) => tasks.extend(repetition(body, true, false)),
                Node::Optional(body) => tasks.extend(repetition(body, false, true)),
            },
            Task::Enter(from) => add_state(&[(from, new)], &[]),
            Task::Second { fork, branch } => {
                tasks.extend([Task::Join(at), Task::Build(branch), Task::Enter(fork)])
            }
            Task::Join(first) => add_state(&[(first, new), (at, new)], &[]),
            Task::Leave { before, repeats, is_optional } => {
                let back = repeats.then_some((at, StateId::new(before.index() + 1)));
                let past = is_optional.then_some((before, new));
                add_state(&Vec::from_iter(back.into_iter().chain([(at, new)]).chain(past)), &[]);
            }
        }
    }
    automaton.states.accepting.last_mut().into_iter().for_each(|accepts| *accepts = true);
    Ok(automaton)
}
