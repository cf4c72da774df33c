//! Mends the form of an answer whose language is right. No word shows where such an answer is at
//! fault, so its edits are simply listed, removals first.

use super::automaton::{self, Edit, widened};
use super::{Mended, Outcome, Verifier, grammar};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::Alphabet;
use crate::judge::{Compiled, Effort};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, Label};
use crate::theory::convert::automata::completed;
use crate::theory::grammar::Grammar;
use crate::theory::model::Model;

/// One edit after which a model has the form and the language. The form is the quicker test.
pub(super) fn one_edit(
    model: &Model,
    verifier: &Verifier<'_>,
    meter: &mut Meter,
) -> Metered<Option<Mended>> {
    let budget = verifier.judge.criteria.budget;
    for (edited, words) in neighbours(model, verifier.alphabet(), meter)? {
        meter.spend(cost::PROVING_AN_AUTOMATON.fixed)?;
        let Ok(edited) = Compiled::new(edited, Effort::VerdictOnly, budget) else { continue };
        if verifier.fits(&edited) {
            meter.spend(cost::PROVING_A_GRAMMAR.fixed)?;
            if let Outcome::Correct(proved) = verifier.verify(edited.model) {
                return Ok(Some(Mended { edits: vec![words], proved }));
            }
        }
    }
    Ok(None)
}

/// The first edit is for the form. The second is for the language if that has gone wrong.
pub(super) fn two_edits(
    model: &Model,
    verifier: &Verifier<'_>,
    meter: &mut Meter,
) -> Metered<Option<Mended>> {
    for (edited, first) in neighbours(model, verifier.alphabet(), meter)? {
        meter.spend(cost::PROVING_A_GRAMMAR.fixed)?;
        let second = match verifier.verify(edited.clone()) {
            Outcome::Fails(test) => verifier.search(&edited, &[test], 1, meter)?,
            Outcome::Correct(_) | Outcome::Unfit | Outcome::Unproved => {
                one_edit(&edited, verifier, meter)?
            }
        };
        if let Some(mut mended) = second {
            mended.edits.insert(0, first);
            return Ok(Some(mended));
        }
    }
    Ok(None)
}

/// Each edited model, with its edit in words.
fn neighbours(
    model: &Model,
    alphabet: &Alphabet,
    meter: &mut Meter,
) -> Metered<Vec<(Model, Text)>> {
    match model {
        Model::Automaton(automaton) => of_automaton(automaton, alphabet, meter),
        Model::Grammar(grammar) => of_grammar(grammar, meter),
        Model::Regex(_) | Model::Pushdown(_) | Model::Turing(_) | Model::Transducer(_) => {
            Ok(Vec::new())
        }
    }
}

fn of_automaton(
    written: &Automaton,
    alphabet: &Alphabet,
    meter: &mut Meter,
) -> Metered<Vec<(Model, Text)>> {
    let automaton = widened(written, alphabet);
    let Automaton { states, moves, .. } = &automaton;
    let mut found = Vec::new();
    let mut add = |edit: Edit| {
        meter.build(cost::NAMED_MOVE * (moves.len() + states.len()))?;
        let edited = automaton::edited(&automaton, &[edit]);
        found.push((Model::Automaton(edited), edit.describe(&automaton)));
        Metered::Ok(())
    };
    for index in 0..moves.len() {
        add(Edit::Remove(index))?;
    }
    for from in states.ids() {
        for symbol in alphabet.embed_in(&automaton.alphabet) {
            if moves.iter().any(|step| step.from == from && step.label == Label::Symbol(symbol)) {
                continue;
            }
            for to in states.ids() {
                add(Edit::Add { from, on: Some(symbol), to })?;
            }
            for index in (0..moves.len()).filter(|&index| moves[index].from == from) {
                add(Edit::Relabel(index, Some(symbol)))?;
            }
        }
    }
    if moves.iter().all(|step| matches!(step.label, Label::Symbol(_))) {
        let dead = FreshNames::avoiding(states.all_names()).like("dead");
        let complete = completed(written.clone(), alphabet, meter)?;
        found.push((Model::Automaton(complete), catalogue::add_dead_state(dead)));
    }
    Ok(found)
}

fn of_grammar(written: &Grammar, meter: &mut Meter) -> Metered<Vec<(Model, Text)>> {
    let items = grammar::items(written, &written.alphabet);
    let removals = (0..written.rules.len()).map(grammar::Edit::Remove);
    let mut found = Vec::new();
    for edit in removals.chain(grammar::changes(written, &items)) {
        meter.build(cost::RULE.of(1) * written.size())?;
        found.push((Model::Grammar(edit.made_on(written)), edit.describe(written)));
    }
    Ok(found)
}
