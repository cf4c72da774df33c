//! Repairs an automaton by giving each of its states a class of the reference's minimal DFA. The
//! edits are then the moves and acceptances that disagree with the classes.
//!
//! A depth-first search, with one more edit allowed in each round, walks the automaton from its
//! start. A move to a state without a class is kept, which gives it one, or cut; a move to a state
//! of another class must be cut. Where a cut move leads is settled last, so only a class that no
//! state has by then needs a choice: an unused state, a new one, or a copy. O(m^e n) for e edits.

use super::Outcome;
use crate::base::budget::{Meter, Metered, cost};
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::Symbol;
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, Dfa, Label, Move, StateId};
use crate::theory::model::Model;

/// The search recurses once for each choice, so this bounds its depth.
const MOST_MOVES: usize = 200;
/// A move that is removed and one that is added can be one move with another label, so the search
/// goes so much further than the edits that are told.
const FOR_RELABELLING: usize = 1;

/// A class is a state of the reference's minimal DFA.
type Class = StateId;

#[derive(Clone, Copy)]
enum Edit {
    SwitchAcceptance(StateId),
    MoveStart,
    /// The move of this index goes to a state of the class.
    Redirect(usize, Class),
    Remove(usize),
    Add(StateId, Symbol, Class),
    /// A state without moves, or a copy of another.
    NewState(StateId, Option<StateId>),
}

/// A labelling in the making.
#[derive(Clone)]
struct Draft {
    classes: Vec<Option<Class>>,
    /// The states that have a class, in the order in which they got it.
    order: Vec<StateId>,
    /// The state in hand, by its place in `order`, and the next of its moves.
    place: usize,
    next_move: usize,
    /// The moves of the state in hand that are cut.
    cut: Vec<usize>,
    edits: Vec<Edit>,
}

struct Search<'a> {
    /// With the states that the draft has added.
    automaton: Automaton,
    outgoing: Vec<Vec<usize>>,
    drawn_states: usize,
    minimal: &'a Dfa,
    columns: Vec<Option<Symbol>>,
    most_told: usize,
    allowed: usize,
    verify: &'a dyn Fn(Model) -> Outcome,
    meter: &'a mut Meter,
}

pub(super) fn search(
    automaton: &Automaton,
    minimal: &Dfa,
    most_edits: usize,
    verify: &dyn Fn(Model) -> Outcome,
    meter: &mut Meter,
) -> Metered<Option<Vec<Text>>> {
    let size = automaton.moves.len().max(automaton.states.len());
    if size > MOST_MOVES || minimal.len() > automaton.states.len() + most_edits {
        return Ok(None);
    }
    let automaton = super::widened(automaton, minimal.alphabet());
    let groups = automaton.outgoing();
    let mut search = Search {
        outgoing: automaton.states.ids().map(|state| groups.of(state.index()).to_vec()).collect(),
        drawn_states: automaton.states.len(),
        columns: automaton.alphabet.map_to(minimal.alphabet()),
        automaton,
        minimal,
        most_told: most_edits,
        allowed: 0,
        verify,
        meter,
    };
    for allowed in 1..=most_edits + FOR_RELABELLING {
        search.allowed = allowed;
        for start in search.automaton.states.ids() {
            let classes = vec![None; search.drawn_states];
            let edits =
                Vec::from_iter((search.automaton.starts != [start]).then_some(Edit::MoveStart));
            let mut draft = Draft {
                classes,
                order: Vec::new(),
                place: 0,
                next_move: 0,
                cut: Vec::new(),
                edits,
            };
            search.label(&mut draft, start, minimal.start());
            if let Some(found) = search.complete(draft)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

impl Search<'_> {
    fn label(&self, draft: &mut Draft, state: StateId, class: Class) {
        draft.classes[state] = Some(class);
        draft.order.push(state);
        if self.automaton.states.accepting[state] != self.minimal.is_accepting(class) {
            draft.edits.push(Edit::SwitchAcceptance(state));
        }
    }

    fn class_after(&self, class: Class, reads: &[Symbol]) -> Class {
        reads.iter().fold(class, |class, &symbol| self.minimal.next(class, self.columns[symbol]))
    }

    fn complete(&mut self, mut draft: Draft) -> Metered<Option<Vec<Text>>> {
        self.meter.spend(cost::LABELLING.of(draft.classes.len()))?;
        while draft.edits.len() + draft.cut.len() <= self.allowed {
            self.meter.spend(cost::LIGHT_STEP)?;
            let Some(&state) = draft.order.get(draft.place) else {
                return self.house_classes(draft);
            };
            let class = draft.classes[state].unwrap_or(Dfa::DEAD);
            let Some(&index) = self.outgoing[state].get(draft.next_move) else {
                self.meter.spend(self.columns.len() * (1 + self.outgoing[state].len()))?;
                self.finish_state(&mut draft, state, class);
                continue;
            };
            draft.next_move += 1;
            let Move { label, to, .. } = self.automaton.moves[index];
            let wanted = self.class_after(class, self.automaton.reads(&label));
            if draft.classes[to].is_none() {
                let mut kept = draft.clone();
                self.label(&mut kept, to, wanted);
                if let Some(found) = self.complete(kept)? {
                    return Ok(Some(found));
                }
            }
            if draft.classes[to] != Some(wanted) {
                draft.cut.push(index);
            }
        }
        Ok(None)
    }

    /// Each symbol with which the class lives on needs a move: a kept one, a cut one, or a new one.
    fn finish_state(&self, draft: &mut Draft, state: StateId, class: Class) {
        for symbol in self.automaton.alphabet.symbols() {
            let wanted = self.class_after(class, &[symbol]);
            let reads_it =
                |&index: &usize| self.automaton.moves[index].label == Label::Symbol(symbol);
            let mut moves = self.outgoing[state].iter().copied().filter(reads_it);
            if moves.any(|index| !draft.cut.contains(&index)) {
                continue;
            }
            match draft.cut.iter().position(reads_it) {
                Some(place) => draft.edits.push(Edit::Redirect(draft.cut.remove(place), wanted)),
                None if wanted != Dfa::DEAD => draft.edits.push(Edit::Add(state, symbol, wanted)),
                None => {}
            }
        }
        draft.edits.extend(draft.cut.drain(..).map(Edit::Remove));
        (draft.place, draft.next_move) = (draft.place + 1, 0);
    }

    /// Finds a state for a class that an edit leads to and no state has.
    fn house_classes(&mut self, draft: Draft) -> Metered<Option<Vec<Text>>> {
        let homeless = draft.edits.iter().find_map(|edit| match *edit {
            Edit::Redirect(_, class) | Edit::Add(_, _, class) => {
                (class != Dfa::DEAD && !draft.classes.contains(&Some(class))).then_some(class)
            }
            _ => None,
        });
        let Some(class) = homeless else { return self.propose(&draft) };
        let drawn = (0..self.drawn_states).map(StateId::new);
        for unused in drawn.clone().filter(|&state| draft.classes[state].is_none()) {
            let mut housed = draft.clone();
            self.label(&mut housed, unused, class);
            if let Some(found) = self.complete(housed)? {
                return Ok(Some(found));
            }
        }
        if draft.edits.len() == self.allowed {
            return Ok(None);
        }
        for original in [None].into_iter().chain(drawn.map(Some)) {
            let (state, moves) = (StateId::new(draft.classes.len()), self.automaton.moves.len());
            let copied = original.map_or(&[][..], |original| &self.outgoing[original]);
            let copies: Vec<Move> = copied
                .iter()
                .map(|&index| Move { from: state, ..self.automaton.moves[index] })
                .collect();
            self.outgoing.push((moves..moves + copies.len()).collect());
            self.automaton.moves.extend(copies);
            let accepts =
                original.is_some_and(|original| self.automaton.states.accepting[original]);
            self.automaton.states.accepting.push(accepts);

            let mut housed = draft.clone();
            housed.classes.push(None);
            housed.edits.push(Edit::NewState(state, original));
            self.label(&mut housed, state, class);
            if let Some(found) = self.complete(housed)? {
                return Ok(Some(found));
            }

            self.automaton.states.accepting.pop();
            self.automaton.moves.truncate(moves);
            self.outgoing.pop();
        }
        Ok(None)
    }

    /// Makes the edits and puts them into words. They count only if the engine agrees.
    fn propose(&mut self, draft: &Draft) -> Metered<Option<Vec<Text>>> {
        self.meter.spend(cost::EDITED_GRAMMAR.of(self.automaton.moves.len()))?;
        let mut edited = Automaton { move_lines: Vec::new(), ..self.automaton.clone() };
        let mut names: Vec<String> =
            self.automaton.states.all_names().take(self.drawn_states).map(String::from).collect();
        let mut fresh = FreshNames::avoiding(&names);
        names.resize_with(draft.classes.len(), || fresh.numbered("q"));
        edited.states.names.clone_from(&names);

        let home =
            |class| draft.order.iter().copied().find(|&state| draft.classes[state] == Some(class));
        let label = |index: usize| self.automaton.show_label(self.automaton.moves[index].label);
        let (mut removed, mut added, mut told): (Vec<usize>, Vec<Move>, Vec<Text>) =
            Default::default();
        for &edit in &draft.edits {
            match edit {
                Edit::NewState(state, None) => told.insert(0, catalogue::add_state(&names[state])),
                Edit::NewState(state, Some(original)) => {
                    told.insert(0, catalogue::split_state(&names[original], &names[state]))
                }
                Edit::MoveStart => {
                    edited.starts = vec![draft.order[0]];
                    told.push(catalogue::should_be_start(&names[draft.order[0]]));
                }
                Edit::SwitchAcceptance(state) => {
                    edited.states.accepting[state] ^= true;
                    told.push(match edited.states.accepting[state] {
                        true => catalogue::should_be_accepting(&names[state]),
                        false => catalogue::should_not_be_accepting(&names[state]),
                    });
                }
                Edit::Redirect(index, class) => match home(class) {
                    Some(new) => {
                        let Move { from, to, .. } = self.automaton.moves[index];
                        edited.moves[index].to = new;
                        told.push(catalogue::redirect_move(
                            &names[from],
                            label(index),
                            &names[new],
                            &names[to],
                        ));
                    }
                    None => removed.push(index),
                },
                Edit::Remove(index) => removed.push(index),
                Edit::Add(from, symbol, class) => {
                    added.extend(home(class).map(|to| Move {
                        from,
                        label: Label::Symbol(symbol),
                        to,
                    }));
                }
            }
        }
        edited.moves.extend(&added);
        for &index in &removed {
            let Move { from, to, .. } = self.automaton.moves[index];
            told.push(match added.iter().position(|new| (new.from, new.to) == (from, to)) {
                Some(place) => {
                    let new = self.automaton.show_label(added.remove(place).label);
                    catalogue::relabel_move(&names[from], &names[to], new, label(index))
                }
                None => catalogue::remove_move(&names[from], label(index), &names[to]),
            });
        }
        told.extend(added.iter().map(|new| {
            catalogue::add_move(
                &names[new.from],
                self.automaton.show_label(new.label),
                &names[new.to],
            )
        }));
        if told.len() > self.most_told {
            return Ok(None);
        }
        let mut indices = 0..;
        edited.moves.retain(|_| indices.next().is_some_and(|index| !removed.contains(&index)));
        self.meter.spend(cost::PROVING_AN_AUTOMATON.of(edited.moves.len()))?;
        Ok(matches!((self.verify)(Model::Automaton(edited)), Outcome::Correct).then_some(told))
    }
}
