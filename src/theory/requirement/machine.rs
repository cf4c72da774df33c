//! The forms of machines: having no choice, and stopping on every word.

use std::ops::ControlFlow;

use super::{Context, Fit, Form, automaton};
use crate::base::budget::{Exhausted, Meter, Metered, cost};
use crate::base::graph::Groups;
use crate::messages::{Text, catalogue};
use crate::theory::automaton::StateId;
use crate::theory::equivalence::by_words::{self, Scope, Subject, Trial};
use crate::theory::language::Language;
use crate::theory::model::Model;
use crate::theory::turing::{Outcome, Turing};

/// The first two moves that can be taken in one configuration.
pub(super) fn choice(model: &Model, context: Context<'_>) -> Metered<Option<Text>> {
    let meter = &mut context.budget.meter();
    match model {
        Model::Automaton(drawn) => automaton::check_dfa(Form::Dfa, drawn, context),
        Model::Pushdown(pda) => {
            let agree = |a: &[_], b: &[_]| a.iter().zip(b).all(|(a, b)| a == b);
            let (moves, sources) = (&pda.transitions, pda.transitions.iter().map(|t| t.from));
            let is_choice = |a: usize, b: usize| {
                let (a, b) = (&moves[a], &moves[b]);
                agree(&a.read, &b.read)
                    && agree(&a.pop, &b.pop)
                    && (&a.read, &a.pop, &a.push, a.to) != (&b.read, &b.pop, &b.push, b.to)
            };
            let found = first_pair(pda.states.len(), sources, is_choice, meter)?;
            Ok(found.map(|(a, b)| {
                catalogue::has_a_choice(
                    pda.states.name(moves[a].from),
                    pda.show_label(&moves[a]),
                    pda.show_label(&moves[b]),
                )
            }))
        }
        Model::Turing(machine) => {
            let moves = &machine.transitions;
            let is_choice = |a: usize, b: usize| {
                moves[a].overlaps(&moves[b]) && !machine.states.accepting[moves[a].from]
            };
            let found =
                first_pair(machine.states.len(), moves.iter().map(|t| t.from), is_choice, meter)?;
            Ok(found.map(|(a, b)| {
                let fault = catalogue::has_a_choice(
                    machine.states.name(moves[a].from),
                    machine.show_label(&moves[a]),
                    machine.show_label(&moves[b]),
                );
                catalogue::on_line(fault, Some(moves[b].line))
            }))
        }
        Model::Transducer(_) | Model::Grammar(_) | Model::Regex(_) => Ok(None),
    }
}

fn first_pair(
    states: usize,
    sources: impl Iterator<Item = StateId> + Clone,
    is_choice: impl Fn(usize, usize) -> bool,
    meter: &mut Meter,
) -> Metered<Option<(usize, usize)>> {
    let outgoing: Groups<usize> = Groups::new(states, sources.map(StateId::index).zip(0..));
    for moves in (0..states).map(|state| outgoing.of(state)) {
        for (at, &second) in moves.iter().enumerate() {
            meter.spend(cost::LIGHT_STEP * at)?;
            if let Some(&first) = moves[..at].iter().find(|&&first| is_choice(first, second)) {
                return Ok(Some((first, second)));
            }
        }
    }
    Ok(None)
}

/// Never proved: it holds at best up to a length.
pub(super) fn always_stops(
    machine: &Turing,
    Context { alphabet, inputs, lengths, budget, .. }: Context<'_>,
) -> Metered<Fit> {
    let language = Language::Turing(machine.clone().into());
    let scope = Scope {
        skips_empty_word: machine.conventions.skips_empty_word,
        ..Scope::over(alphabet, inputs)
    };
    let search = |longest, budget| {
        let (mut endless, mut is_sure) = (None, true);
        let visit = |Trial { word, outcomes: [outcome], .. }: Trial<'_, 1>| {
            is_sure &= outcome != Outcome::Unfinished;
            endless = (outcome == Outcome::Loops).then(|| alphabet.spell(word));
            if endless.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let reach = by_words::walk(
            [Subject::Language(&language)],
            &scope,
            longest,
            budget,
            |_| true,
            visit,
        );
        match (
            endless,
            reach.length.filter(|&length| is_sure && length >= lengths.min_check_length),
        ) {
            (Some(word), _) => Ok(Fit::Broken(catalogue::never_stops_on(word))),
            (None, length) => {
                length.map(Fit::HoldsUpTo).ok_or(reach.spent.unwrap_or(Exhausted::Steps))
            }
        }
    };
    by_words::to_usual_length(lengths, budget, search, Result::is_err)
}
