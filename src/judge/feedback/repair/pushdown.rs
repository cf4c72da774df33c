//! The edits of a pushdown automaton: an acceptance, one part of a move, a move less or a move more.

use super::Test;
use super::neighbours::{Editable, one_item_away};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Symbol, Word};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::StateId;
use crate::theory::model::Model;
use crate::theory::pushdown::{Pushdown, Transition, run};

/// A move is given by its index.
pub(super) enum Edit {
    SwitchAcceptance(StateId),
    Change(usize, Transition),
    Remove(usize),
    Add(Transition),
}

/// No symbol, and each one alone.
fn short(alphabet: &Alphabet) -> impl Iterator<Item = Vec<Symbol>> + Clone + use<> {
    [Vec::new()].into_iter().chain(alphabet.symbols().map(|symbol| vec![symbol]))
}

fn changes(pda: &Pushdown, step: &Transition) -> Vec<Transition> {
    let inputs: Vec<Symbol> = pda.alphabet.symbols().collect();
    let stack: Vec<Symbol> = pda.stack_alphabet.symbols().collect();
    let pushes = one_item_away(&step.push, &stack).map(|push| Transition { push, ..step.clone() });
    let targets =
        pda.states.ids().filter(|&to| to != step.to).map(|to| Transition { to, ..step.clone() });
    let reads = one_item_away(&step.read, &inputs).map(|read| Transition { read, ..step.clone() });
    let pops = one_item_away(&step.pop, &stack).map(|pop| Transition { pop, ..step.clone() });
    pushes.chain(targets).chain(reads).chain(pops).collect()
}

/// The moves from `from` that pop at most one symbol, and leave it or put one more on it.
fn new_moves(pda: &Pushdown, from: StateId, meter: &mut Meter) -> Metered<Vec<Transition>> {
    let mut moves = Vec::new();
    for (read, pop) in short(&pda.alphabet)
        .flat_map(|read| short(&pda.stack_alphabet).map(move |pop| (read.clone(), pop)))
    {
        let pushes = short(&pda.stack_alphabet).map(|top| [top, pop.clone()].concat());
        for push in pushes.chain((!pop.is_empty()).then(Vec::new)) {
            meter.spend(cost::LISTED_EDIT * pda.states.len())?;
            moves.extend(pda.states.ids().map(|to| Transition {
                from,
                read: read.clone(),
                pop: pop.clone(),
                push: push.clone(),
                to,
            }));
        }
    }
    Ok(moves)
}

impl Editable for Pushdown {
    type Edit = Edit;

    fn widened(&self, alphabet: &Alphabet) -> Self {
        let mut pda = Self { alphabet: self.alphabet.union(alphabet), ..self.clone() };
        let renumbered = self.alphabet.embed_in(&pda.alphabet);
        pda.transitions
            .iter_mut()
            .flat_map(|step| &mut step.read)
            .for_each(|symbol| *symbol = renumbered[*symbol]);
        pda
    }

    fn edits(&self, wrong: &Test, _: &Alphabet, meter: &mut Meter) -> Metered<Vec<Edit>> {
        let mut edits: Vec<Edit> = self.states.ids().map(Edit::SwitchAcceptance).collect();
        for (index, step) in self.transitions.iter().enumerate() {
            let length = 1 + step.read.len() + step.pop.len() + step.push.len();
            let choices =
                self.states.len() + length * (self.alphabet.len() + self.stack_alphabet.len());
            meter.spend(choices.saturating_mul(cost::LISTED_EDIT + length))?;
            if !wrong.is_member {
                edits.push(Edit::Remove(index));
            }
            edits.extend(
                changes(self, step).into_iter().map(|changed| Edit::Change(index, changed)),
            );
        }
        if wrong.is_member {
            for from in self.states.ids() {
                edits.extend(new_moves(self, from, meter)?.into_iter().map(Edit::Add));
            }
        }
        Ok(edits)
    }

    fn apply(&self, edit: &Edit, meter: &mut Meter) -> Metered<Self> {
        meter.spend(cost::EDITED_PUSHDOWN.of(self.transitions.len() + self.states.len()))?;
        let mut edited = self.clone();
        match edit {
            Edit::SwitchAcceptance(state) => edited.states.accepting[*state] ^= true,
            Edit::Change(index, step) => edited.transitions[*index] = step.clone(),
            Edit::Remove(index) => drop(edited.transitions.remove(*index)),
            Edit::Add(step) => edited.transitions.push(step.clone()),
        }
        Ok(edited)
    }

    fn describe(&self, edit: &Edit, _: &mut Meter) -> Metered<Text> {
        let name = |state| self.states.name(state);
        let named = |step: &Transition| {
            catalogue::the_move(self.show_label(step), name(step.from), name(step.to))
        };
        Ok(match edit {
            &Edit::SwitchAcceptance(state) if self.states.accepting[state] => {
                catalogue::should_not_be_accepting(name(state))
            }
            &Edit::SwitchAcceptance(state) => catalogue::should_be_accepting(name(state)),
            Edit::Change(index, new) if new.to != self.transitions[*index].to => {
                catalogue::should_lead_to(named(&self.transitions[*index]), name(new.to))
            }
            Edit::Change(index, new) => catalogue::should_be_labelled(
                named(&self.transitions[*index]),
                self.show_label(new),
            ),
            Edit::Remove(index) => catalogue::should_be_removed(named(&self.transitions[*index])),
            Edit::Add(step) => catalogue::should_be_added(named(step)),
        })
    }

    fn acceptor(&self) -> impl Fn(&Word, &mut Meter) -> Metered<bool> {
        |word, meter| run::accepts(self, word, meter)
    }

    fn into_model(self) -> Model {
        Model::Pushdown(self)
    }
}
