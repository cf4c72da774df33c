//! The weakly connected components of an automaton that have a start, each as an automaton of its
//! own. Depth-first search, in O(states + moves).

use super::{Automaton, Move, StateId};

/// In the order of their first starts' states. What no start is connected with is left out.
pub(crate) fn components(automaton: &Automaton) -> Vec<Automaton> {
    let states = &automaton.states;
    let mut neighbours: Vec<Vec<StateId>> = vec![Vec::new(); states.len()];
    for step in &automaton.moves {
        neighbours[step.from].push(step.to);
        neighbours[step.to].push(step.from);
    }
    let mut starts = automaton.starts.clone();
    starts.sort_unstable();
    // For each state, its component and its id there.
    let mut places: Vec<Option<(usize, StateId)>> = vec![None; states.len()];
    let mut components: Vec<Automaton> = Vec::new();
    for start in starts {
        if places[start].is_none() {
            let mut own = Automaton::over(automaton.alphabet.clone());
            let mut waiting = vec![start];
            while let Some(state) = waiting.pop() {
                if places[state].is_some() {
                    continue;
                }
                let id = own.states.add(states.name(state));
                own.states.accepting[id] = states.accepting[state];
                own.states.lines.extend(states.line(state));
                own.states.positions.extend(states.positions.get(state.index()));
                places[state] = Some((components.len(), id));
                waiting.extend(&neighbours[state]);
            }
            components.push(own);
        }
        if let Some((component, id)) = places[start] {
            components[component].starts.push(id);
        }
    }
    for (index, Move { from, label, to }) in automaton.moves.iter().enumerate() {
        if let (Some((component, from)), Some((_, to))) = (places[*from], places[*to]) {
            components[component].add_move(from, automaton.reads(label), to);
            components[component].move_lines.extend(automaton.move_line(index));
        }
    }
    components
}
