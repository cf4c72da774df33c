//! The forms of finite automata. Each check gives the first fault, with its line.

use rustc_hash::FxHashMap;

use super::{Context, Form};
use crate::base::budget::Metered;
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, Dfa, Label, StateId, hopcroft};

pub(super) fn empty_move(automaton: &Automaton) -> Option<Text> {
    let index = automaton.moves.iter().position(|step| step.label == Label::Empty)?;
    let [from, to] =
        [automaton.moves[index].from, automaton.moves[index].to].map(|q| automaton.states.name(q));
    Some(catalogue::on_line(catalogue::has_empty_move(from, to), automaton.move_line(index)))
}

pub(super) fn check_dfa(
    form: Form,
    automaton: &Automaton,
    context: Context<'_>,
) -> Metered<Option<Text>> {
    let meter = &mut context.budget.meter();
    let Some(dfa) = Dfa::of(automaton, meter)? else { return Ok(nondeterminism(automaton)) };
    Ok(match (form, context.minimal) {
        (Form::CompleteDfa, _) => missing_move(automaton, &dfa, context),
        (Form::MinimalDfa, Some(minimal)) => spare_state(automaton, &dfa, minimal),
        (Form::MinimalDfa, None) => spare_state(automaton, &dfa, &hopcroft::minimize(&dfa, meter)?),
        _ => None,
    })
}

fn nondeterminism(automaton: &Automaton) -> Option<Text> {
    let name = |state| automaton.states.name(state);
    if automaton.starts.len() != 1 {
        return Some(catalogue::has_several_starts(Text::list(
            automaton.starts.iter().map(|&q| name(q)),
        )));
    }
    let mut targets = FxHashMap::default();
    automaton.moves.iter().enumerate().find_map(|(index, step)| {
        let (first, label) =
            (*targets.entry((step.from, step.label)).or_insert(step.to), step.label);
        let fault = match label {
            Label::Empty => catalogue::has_empty_move(name(step.from), name(step.to)),
            Label::Word(_) => {
                catalogue::has_long_label(name(step.from), automaton.show_label(label))
            }
            Label::Symbol(_) if first == step.to => return None,
            Label::Symbol(_) => catalogue::has_two_targets(
                name(step.from),
                automaton.show_label(label),
                name(first),
                name(step.to),
            ),
        };
        Some(catalogue::on_line(fault, automaton.move_line(index)))
    })
}

fn missing_move(automaton: &Automaton, dfa: &Dfa, context: Context<'_>) -> Option<Text> {
    let columns = context.alphabet.map_to(dfa.alphabet());
    automaton.states.ids().zip(dfa.states().skip(1)).find_map(|(state, row)| {
        let symbol =
            context.alphabet.symbols().find(|&on| dfa.next(row, columns[on]) == Dfa::DEAD)?;
        let fault =
            catalogue::lacks_move(automaton.states.name(state), context.alphabet.name(symbol));
        Some(catalogue::on_line(fault, automaton.states.line(state)))
    })
}

fn spare_state(automaton: &Automaton, dfa: &Dfa, minimal: &Dfa) -> Option<Text> {
    let states = &automaton.states;
    // With no more states than the language needs, none can be spare.
    if states.len() < minimal.len() {
        return None;
    }
    let mut members: Vec<Option<StateId>> = vec![None; minimal.len()];
    states.ids().zip(&dfa.classes_in(minimal)[1..]).find_map(|(state, class)| {
        let fault = match class.map(|class| members[class].replace(state)) {
            None => catalogue::state_unreachable(states.name(state)),
            Some(Some(twin)) => catalogue::states_equivalent(states.name(twin), states.name(state)),
            Some(None) => return None,
        };
        Some(catalogue::on_line(fault, states.line(state)))
    })
}
