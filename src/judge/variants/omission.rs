//! A model that leaves its start or its accepting states unsaid, with each way to supply them.
//! In two real classes this found three answers, each a second automaton on one canvas.
//!
//! | The model | is tried with |
//! |---|---|
//! | has no accepting state | each set of accepting states, the smallest first |
//! | has a part that is not joined to its start | each state of that part as the start |
//! | is a grammar with no `S`, or with unused rules | each other start from which every rule is reached |
//! | is a Turing machine with two accepting states | each of them alone |

use crate::base::graph::Graph;
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, StateId, States};
use crate::theory::grammar::Grammar;
use crate::theory::model::Model;
use crate::theory::pushdown::{Acceptance, Pushdown};
use crate::theory::turing::Turing;

/// Enough for every set of six states, and for every pair of ten.
const MOST_OMISSIONS: usize = 64;
/// By [`Model::size`]. A larger model is not made by hand.
const LARGEST_COMPLETED: usize = 400;

pub(in crate::judge) struct Omission {
    pub model: Model,
    /// What was supplied, in the author's names.
    pub name: Text,
}

pub(super) fn of(model: &Model) -> Vec<Omission> {
    if model.size() > LARGEST_COMPLETED {
        return Vec::new();
    }
    let mut found = match model {
        Model::Automaton(automaton) => {
            let mut found = if_none_accepts(&automaton.states, |states| {
                Model::Automaton(Automaton { states, ..automaton.clone() })
            });
            found.extend(other_start_states(automaton));
            found
        }
        Model::Pushdown(pda) if pda.acceptance == Acceptance::EmptyStack => Vec::new(),
        Model::Pushdown(pda) => if_none_accepts(&pda.states, |states| {
            Model::Pushdown(Pushdown { states, ..pda.clone() })
        }),
        Model::Grammar(grammar) => other_start_symbols(grammar),
        Model::Turing(machine) => either_accepting_state(machine),
        Model::Regex(_) | Model::Transducer(_) => Vec::new(),
    };
    found.truncate(MOST_OMISSIONS);
    found
}

fn accepting_only(set: &[StateId], states: &States, rebuild: impl Fn(States) -> Model) -> Omission {
    let accepting = states.ids().map(|state| set.contains(&state)).collect();
    let names = Text::list(set.iter().map(|&state| states.name(state)));
    Omission {
        model: rebuild(States { accepting, ..states.clone() }),
        name: catalogue::as_accepting(names),
    }
}

fn if_none_accepts(states: &States, rebuild: impl Fn(States) -> Model) -> Vec<Omission> {
    if states.accepting.contains(&true) {
        return Vec::new();
    }
    // Each set is extended by each later state, so the sets come in order of size.
    let mut sets: Vec<Vec<StateId>> = vec![Vec::new()];
    let mut next = 0;
    while next < sets.len() && sets.len() <= MOST_OMISSIONS {
        let set = sets[next].clone();
        let later = states.ids().filter(|&state| Some(&state) > set.last());
        sets.extend(later.map(|state| [&set[..], &[state]].concat()));
        next += 1;
    }
    let sets = sets.iter().skip(1).take(MOST_OMISSIONS);
    sets.map(|set| accepting_only(set, states, &rebuild)).collect()
}

/// Some draw the state that rejects with two circles too, since the machine halts there.
fn either_accepting_state(machine: &Turing) -> Vec<Omission> {
    let states = &machine.states;
    let accepting: Vec<StateId> = states.ids().filter(|&state| states.accepting[state]).collect();
    if accepting.len() != 2 {
        return Vec::new();
    }
    let rebuild = |states| Model::Turing(Turing { states, ..machine.clone() });
    accepting.iter().map(|&state| accepting_only(&[state], states, rebuild)).collect()
}

fn other_start_states(automaton: &Automaton) -> Vec<Omission> {
    let Automaton { states, moves, .. } = automaton;
    let is_joined = joined_to_start(automaton);
    let mut apart: Vec<StateId> = states.ids().filter(|&state| !is_joined[state]).collect();
    // One state on its own is a leftover, and no second automaton.
    if apart.len() < 2 || !apart.iter().any(|&state| states.accepting[state]) {
        return Vec::new();
    }
    apart.retain(|&state| moves.iter().any(|step| step.from == state));
    let starting = |start: StateId| Omission {
        model: Model::Automaton(Automaton { starts: vec![start], ..automaton.clone() }),
        name: catalogue::as_start_state(states.name(start)),
    };
    apart.into_iter().map(starting).collect()
}

/// Whether moves join each state to a start state, in either direction.
fn joined_to_start(automaton: &Automaton) -> Vec<bool> {
    let both_ways = automaton.moves.iter().flat_map(|step| {
        [(step.from.index(), step.to.index()), (step.to.index(), step.from.index())]
    });
    let starts = automaton.starts.iter().map(|start| start.index());
    Graph::from_edges(automaton.states.len(), both_ways).reachable(starts)
}

fn other_start_symbols(grammar: &Grammar) -> Vec<Omission> {
    let reaches_every_rule = |grammar: &Grammar| {
        let is_reached = grammar.reachable();
        grammar.rules.iter().all(|rule| is_reached[rule.left])
    };
    if grammar.names.iter().any(|name| name == "S") && reaches_every_rule(grammar) {
        return Vec::new();
    }
    let has_rules = grammar.has_rules();
    let mut found = Vec::new();
    for start in grammar.nonterminals().filter(|&start| has_rules[start] && start != grammar.start)
    {
        let other = Grammar { start, ..grammar.clone() };
        if reaches_every_rule(&other) {
            let name = catalogue::as_start_symbol(&grammar.names[start]);
            found.push(Omission { model: Model::Grammar(other), name });
        }
    }
    found
}
