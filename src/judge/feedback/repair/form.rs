//! The edits that can begin to mend the form of an answer whose language is right. No word shows
//! where such an answer is at fault, so these are simply listed.

use super::grammar::variants;
use crate::base::budget::{Meter, Metered, cost};
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::Alphabet;
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, Label, Move};
use crate::theory::convert::automata::completed;
use crate::theory::grammar::{Grammar, Item, Rule};
use crate::theory::model::Model;

/// Each edited model with its edit in words, removals first.
pub(super) fn edits(
    model: &Model,
    alphabet: &Alphabet,
    meter: &mut Meter,
) -> Metered<Vec<(Model, Text)>> {
    match model {
        Model::Automaton(automaton) => of_automaton(automaton, alphabet, meter),
        Model::Grammar(grammar) => of_grammar(grammar, meter),
        _ => Ok(Vec::new()),
    }
}

fn of_automaton(
    written: &Automaton,
    alphabet: &Alphabet,
    meter: &mut Meter,
) -> Metered<Vec<(Model, Text)>> {
    let mut automaton = Automaton { move_lines: Vec::new(), ..written.clone() };
    let joint = written.alphabet.union(alphabet);
    automaton.relabel(joint.clone(), &written.alphabet.embed_in(&joint));
    let (states, name) = (&automaton.states, |state| automaton.states.name(state));
    let mut edits = Vec::new();
    let mut add = |removed: Option<usize>, added: Option<Move>, words: Text| {
        meter.build(cost::NAMED_MOVE * (automaton.moves.len() + states.len()))?;
        let mut edited = automaton.clone();
        removed.map(|index| edited.moves.remove(index));
        edited.moves.extend(added);
        edits.push((Model::Automaton(edited), words));
        Metered::Ok(())
    };
    for (index, step) in automaton.moves.iter().enumerate() {
        add(
            Some(index),
            None,
            catalogue::remove_move(
                name(step.from),
                automaton.show_label(step.label),
                name(step.to),
            ),
        )?;
    }
    for from in states.ids() {
        for symbol in alphabet.embed_in(&joint) {
            let (label, read) = (Label::Symbol(symbol), joint.name(symbol));
            if automaton.moves.iter().any(|step| (step.from, step.label) == (from, label)) {
                continue;
            }
            for to in states.ids() {
                add(
                    None,
                    Some(Move { from, label, to }),
                    catalogue::add_move(name(from), read, name(to)),
                )?;
            }
            for (index, step) in
                automaton.moves.iter().enumerate().filter(|(_, step)| step.from == from)
            {
                let words = catalogue::relabel_move(
                    name(from),
                    name(step.to),
                    read,
                    automaton.show_label(step.label),
                );
                add(Some(index), Some(Move { label, ..*step }), words)?;
            }
        }
    }
    let dead = FreshNames::avoiding(states.all_names()).like("dead");
    if automaton.moves.iter().all(|step| matches!(step.label, Label::Symbol(_))) {
        edits.push((
            Model::Automaton(completed(written.clone(), alphabet, meter)?),
            catalogue::add_dead_state(dead),
        ));
    }
    Ok(edits)
}

fn of_grammar(grammar: &Grammar, meter: &mut Meter) -> Metered<Vec<(Model, Text)>> {
    let terminals = grammar.alphabet.symbols().map(Item::Terminal);
    let items: Vec<Item> = terminals.chain(grammar.nonterminals().map(Item::Nonterminal)).collect();
    let removals = (0..grammar.rules.len()).map(|index| (index, None));
    let changes = grammar.rules.iter().enumerate().flat_map(|(index, rule)| {
        variants(&rule.right, &items).map(move |right| (index, Some(Rule::new(rule.left, right))))
    });
    let edit = |(index, new): (usize, Option<Rule>)| {
        meter.build(cost::RULE.of(1) * grammar.size())?;
        let old = grammar.show_rule(&grammar.rules[index]);
        let words = match &new {
            Some(new) => catalogue::change_rule(old, grammar.show_rule(new)),
            None => catalogue::remove_rule(old),
        };
        let mut edited = grammar.clone();
        edited.rules.splice(index..=index, new);
        Ok((Model::Grammar(edited.without_repeats()), words))
    };
    removals.chain(changes).map(edit).collect()
}
