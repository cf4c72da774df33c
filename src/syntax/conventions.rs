//! Textbooks differ on how a stack starts, which end is its top, and how a pushdown automaton
//! accepts. Each other convention is a near reading, whatever the format.

use super::near_reading::NearReading;
use super::reader::Reader;
use super::signs::spells_empty;
use crate::base::symbol::Symbol;
use crate::messages::catalogue;
use crate::theory::model::Model;
use crate::theory::pushdown::{Acceptance, Pushdown};

pub(super) fn offer(model: &mut Model, reader: &mut Reader<'_>) {
    match model {
        Model::Pushdown(pda) => offer_stacks(pda, reader),
        // The conventions of machines decide how their labels are read, so `machine` offers them.
        Model::Turing(_) | Model::Transducer(_) => {}
        Model::Automaton(_) | Model::Grammar(_) | Model::Regex(_) => {}
    }
}

fn offer_stacks(pda: &mut Pushdown, reader: &mut Reader<'_>) {
    let is_long = |symbols: &[Symbol]| symbols.iter().any(|symbol| *symbol != symbols[0]);
    if pda.transitions.iter().any(|t| is_long(&t.push) || is_long(&t.pop))
        && reader.takes(NearReading::StackOrder)
    {
        for transition in &mut pda.transitions {
            transition.pop.reverse();
            transition.push.reverse();
        }
    }
    offer_stand_ins(pda, reader);
    offer_other_start(pda, reader);

    // Without a bottom symbol to take off, any pop may empty the stack.
    let can_empty = pda.bottom.is_none_or(|bottom| {
        pda.transitions.iter().any(|t| t.pop.contains(&bottom) && !t.push.contains(&bottom))
    });
    let has_accepting = pda.states.accepting.contains(&true);
    let other = match pda.acceptance {
        Acceptance::FinalState if can_empty => Some(Acceptance::EmptyStack),
        Acceptance::EmptyStack | Acceptance::Both | Acceptance::BareStack if has_accepting => {
            Some(Acceptance::FinalState)
        }
        Acceptance::Both | Acceptance::BareStack => Some(Acceptance::EmptyStack),
        Acceptance::FinalState | Acceptance::EmptyStack => None,
    };
    if let Some(other) = other
        && reader.takes(NearReading::Acceptance)
    {
        pda.acceptance = other;
    }
    if pda.acceptance != Acceptance::EmptyStack && !has_accepting {
        reader.warn_of_file(catalogue::no_accepting_state_in_pda());
    }
}

/// `E` or `-` may be typed for nothing. A real stack symbol is both pushed and popped, and a dash is none.
fn offer_stand_ins(pda: &mut Pushdown, reader: &mut Reader<'_>) {
    for symbol in pda.stack_alphabet.symbols().filter(|&symbol| Some(symbol) != pda.bottom) {
        let name = pda.stack_alphabet.name(symbol);
        let is_one_way = || {
            let moves = pda.transitions.iter();
            moves.clone().all(|t| !t.pop.contains(&symbol))
                || moves.clone().all(|t| !t.push.contains(&symbol))
        };
        let is_letter = name.starts_with(char::is_alphabetic);
        if (name == "-" || (is_letter && spells_empty(name).is_some() && is_one_way()))
            && reader.stands_in(name)
        {
            for transition in &mut pda.transitions {
                transition.pop.retain(|&other| other != symbol);
                transition.push.retain(|&other| other != symbol);
            }
        }
    }
}

/// A symbol that is popped, and that no move brings onto the stack, was meant to be there at first.
fn offer_other_start(pda: &mut Pushdown, reader: &mut Reader<'_>) {
    let mut is_pushed = vec![false; pda.stack_alphabet.len()];
    for transition in &pda.transitions {
        let new = transition.push.iter().filter(|symbol| !transition.pop.contains(symbol));
        new.for_each(|&symbol| is_pushed[symbol] = true);
    }
    let mut popped = pda.transitions.iter().flat_map(|t| &t.pop).copied();
    let uses_bottom = popped.clone().any(|symbol| Some(symbol) == pda.bottom);
    let never_pushed = popped.find(|&symbol| !is_pushed[symbol] && Some(symbol) != pda.bottom);
    if let Some(symbol) = never_pushed
        && !pda.transitions.iter().any(|t| t.push.contains(&symbol))
    {
        let name = |symbol| pda.stack_alphabet.name(symbol);
        reader
            .warn_of_file(catalogue::pop_never_pushed(name(symbol), pda.bottom.map_or("ε", name)));
    }
    // Where the first symbol is pushed again later, it is the one that the start state needs.
    let first_needed = || {
        let mut first =
            pda.transitions.iter().filter(|t| t.from == pda.start).filter_map(|t| t.pop.first());
        first.next().copied()
    };
    let meant = never_pushed.or_else(|| if uses_bottom { None } else { first_needed() });
    if meant.is_some() && reader.takes(NearReading::OtherBottom) {
        pda.bottom = meant;
    } else if pda.bottom.is_some() && !uses_bottom && reader.takes(NearReading::EmptyStart) {
        pda.bottom = None;
    }
}
