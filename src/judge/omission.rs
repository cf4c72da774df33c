//! A model that leaves something unsaid, which its author may have said in words or taken for
//! granted. Each way to supply it is tried. That never changes a mark, and only asks for a person.
//!
//! | The model | is tried with |
//! |---|---|
//! | has no accepting state | each set of accepting states, the smallest first |
//! | has a part that is not joined to its start | each state of that part as the start |
//! | uses one nonterminal that has no rules | that one as `ε`, or as a slip for another |
//! | is a grammar with no `S`, or with unused rules | each other start from which every rule is reached |
//! | is a Turing machine with two accepting states | each of them alone |
//! | is a Turing machine that erases cells | those cells left as they are |
//!
//! Some signs need no trial: nobody means a machine that accepts nothing, as one does that waits for
//! an end marker, or one whose names contradict it.

use std::collections::BTreeSet;

use super::{Compiled, Effort, Judge, Verdict};
use crate::theory::automaton::{Automaton, StateId, States};
use crate::theory::grammar::{Grammar, Item, Nonterminal, Rule};
use crate::theory::model::Model;
use crate::theory::pushdown::{Acceptance, Pushdown};
use crate::theory::turing::{BLANK, Cell, Turing};

/// So many completions are tried, which together get the steps of one answer.
const MOST_COMPLETIONS: usize = 64;
/// Of states, moves or symbols in rules. A larger model is not made by hand.
const LARGEST_COMPLETED: usize = 400;

pub(super) fn is_suspected(judge: &Judge, answer: &Compiled) -> bool {
    is_cut_off(judge, answer)
        || has_words_for_signs(&answer.model)
        || would_pass_if_completed(judge, &answer.model)
}

/// Whether names say what the model does not: a state that accepts is called `reject`, or the
/// letters of a word such as `push` go on the stack and never come off.
fn has_words_for_signs(model: &Model) -> bool {
    const REJECTING: [&str; 6] = ["hr", "qr", "rej", "qrej", "reject", "qreject"];
    const FEWEST_LETTERS_OF_A_WORD: usize = 3;
    let is_misnamed = model.machine_states().is_some_and(|states| {
        let is_rejecting =
            |name: &String| REJECTING.contains(&&*name.to_lowercase().replace('_', ""));
        states
            .names
            .iter()
            .zip(&states.accepting)
            .any(|(name, &accepts)| accepts && is_rejecting(name))
    });
    let Model::Pushdown(Pushdown { transitions, .. }) = model else { return is_misnamed };
    let popped: BTreeSet<_> = transitions.iter().flat_map(|step| &step.pop).collect();
    let pushed: BTreeSet<_> = transitions.iter().flat_map(|step| &step.push).collect();
    is_misnamed || pushed.difference(&popped).count() >= FEWEST_LETTERS_OF_A_WORD
}

/// Whether a machine has a state that accepts, and plainly no way to get there.
fn is_cut_off(judge: &Judge, Compiled { model, language }: &Compiled) -> bool {
    let Some(states) = model.machine_states().filter(|states| states.accepting.contains(&true))
    else {
        return false;
    };
    let Model::Turing(machine) = model else { return language.is_empty() };
    let is_input = |&cell: &Cell| judge.alphabet().find(&machine.cells[cell]).is_some();
    let inputs = (0..machine.cells.len()).map(Cell::new).filter(is_input);
    let first_moves = machine.transitions.iter().filter(|step| step.from == machine.start);
    let mut first_scans = first_moves.filter_map(|step| step.actions.first());
    !states.accepting[machine.start]
        && !first_scans.any(|action| inputs.clone().any(|cell| action.scan.matches(cell)))
}

fn would_pass_if_completed(judge: &Judge, model: &Model) -> bool {
    let mut completions = match model {
        Model::Automaton(automaton) => of_automaton(automaton),
        Model::Pushdown(pushdown) => of_pushdown(pushdown),
        Model::Grammar(grammar) => of_grammar(grammar),
        Model::Turing(machine) => of_turing(machine),
        Model::Regex(_) | Model::Transducer(_) => Vec::new(),
    };
    if completions.is_empty() {
        return false;
    }
    completions.truncate(MOST_COMPLETIONS);
    let mut screening = judge.clone();
    screening.criteria.budget = judge.criteria.budget.part(completions.len() as u64);
    completions.into_iter().any(|model| {
        let answer = Compiled::new(model, Effort::VerdictOnly, screening.criteria.budget);
        let verdict = answer.map_or(Verdict::Undecided, |answer| screening.judge(&answer).verdict);
        verdict.passes() || verdict == Verdict::Undecided
    })
}

fn of_automaton(automaton: &Automaton) -> Vec<Model> {
    let Automaton { states, moves, .. } = automaton;
    if states.len().max(moves.len()) > LARGEST_COMPLETED {
        return Vec::new();
    }
    let with_states = |states| Automaton { states, ..automaton.clone() };
    let mut found: Vec<Automaton> = with_accepting(states).into_iter().map(with_states).collect();
    let apart = apart_from_start(automaton);
    // One state on its own is a leftover, and no second automaton.
    if apart.len() > 1 && apart.iter().any(|&state| states.accepting[state]) {
        found.extend(
            apart
                .into_iter()
                .filter(|&state| moves.iter().any(|step| step.from == state))
                .map(|start| Automaton { starts: vec![start], ..automaton.clone() }),
        );
    }
    found.into_iter().map(Model::Automaton).collect()
}

/// The states that no moves join to a start state, in either direction.
fn apart_from_start(automaton: &Automaton) -> Vec<StateId> {
    let mut is_joined = vec![false; automaton.states.len()];
    automaton.starts.iter().for_each(|&start| is_joined[start] = true);
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) && is_joined.contains(&false) {
        for step in &automaton.moves {
            if is_joined[step.from] != is_joined[step.to] {
                (is_joined[step.from], is_joined[step.to], has_grown) = (true, true, true);
            }
        }
    }
    automaton.states.ids().filter(|&state| !is_joined[state]).collect()
}

fn of_pushdown(pushdown: &Pushdown) -> Vec<Model> {
    let size = pushdown.states.len().max(pushdown.transitions.len());
    if size > LARGEST_COMPLETED || pushdown.acceptance == Acceptance::EmptyStack {
        return Vec::new();
    }
    let with_states = |states| Model::Pushdown(Pushdown { states, ..pushdown.clone() });
    with_accepting(&pushdown.states).into_iter().map(with_states).collect()
}

/// Some draw the state that rejects with two circles too, since the machine halts there. Some leave
/// out what a move writes if it changes nothing, which JFLAP takes for a blank.
fn of_turing(machine: &Turing) -> Vec<Model> {
    if machine.transitions.len() > LARGEST_COMPLETED {
        return Vec::new();
    }
    let mut found = Vec::new();
    let accepting: Vec<StateId> =
        machine.states.ids().filter(|&state| machine.states.accepting[state]).collect();
    for &state in accepting.iter().filter(|_| accepting.len() == 2) {
        let mut other = machine.clone();
        other.states.accepting[state] = false;
        found.push(other);
    }
    let (mut keeping, mut erases) = (machine.clone(), false);
    for action in keeping.transitions.iter_mut().flat_map(|step| &mut step.actions) {
        if action.write == Some(BLANK) && !action.scan.matches(BLANK) {
            (action.write, erases) = (None, true);
        }
    }
    found.extend(erases.then_some(keeping));
    found.into_iter().map(Model::Turing).collect()
}

/// The first few ways to make some states accept, if none does.
fn with_accepting(states: &States) -> Vec<States> {
    if states.accepting.contains(&true) {
        return Vec::new();
    }
    // Each set is extended by each later state, so the sets come in order of size.
    let mut sets: Vec<Vec<usize>> = vec![Vec::new()];
    let mut next = 0;
    while let Some(set) = sets.get(next).filter(|_| sets.len() <= MOST_COMPLETIONS).cloned() {
        let later = set.last().map_or(0, |last| last + 1)..states.len();
        sets.extend(later.map(|state| [&set[..], &[state]].concat()));
        next += 1;
    }
    let with_set = |set: &Vec<usize>| States {
        accepting: (0..states.len()).map(|state| set.contains(&state)).collect(),
        ..states.clone()
    };
    sets.iter().skip(1).take(MOST_COMPLETIONS).map(with_set).collect()
}

fn of_grammar(grammar: &Grammar) -> Vec<Model> {
    if grammar.size().max(grammar.names.len()) > LARGEST_COMPLETED {
        return Vec::new();
    }
    let (has_rules, is_reached) = (grammar.has_rules(), grammar.reachable());
    let (defined, mut undefined): (Vec<Nonterminal>, Vec<Nonterminal>) =
        grammar.nonterminals().partition(|&nonterminal| has_rules[nonterminal]);
    undefined.retain(|&nonterminal| is_reached[nonterminal]);
    let mut found = Vec::new();
    if let [lacking] = undefined[..] {
        let others = defined.iter().map(|&other| vec![Item::Nonterminal(other)]);
        for right in [Vec::new()].into_iter().chain(others) {
            let rules = grammar.rules.iter().cloned().chain([Rule::new(lacking, right)]);
            found.push(grammar.with_rules(rules));
        }
    }
    let has_unused = defined.iter().any(|&nonterminal| !is_reached[nonterminal]);
    if has_unused || !grammar.names.iter().any(|name| name == "S") {
        let others = defined.iter().filter(|&&start| start != grammar.start);
        found.extend(others.map(|&start| Grammar { start, ..grammar.clone() }).filter(|other| {
            let is_reached = other.reachable();
            defined.iter().all(|&nonterminal| is_reached[nonterminal])
        }));
    }
    found.into_iter().map(Model::Grammar).collect()
}
