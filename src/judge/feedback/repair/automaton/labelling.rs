//! Repairs an automaton by giving each of its states a class of the reference's minimal DFA. The
//! edits are then the moves and acceptances that disagree with the classes.
//!
//! A depth-first search, with one more edit allowed in each round, walks the automaton from its
//! start. A move to a state without a class is kept, which gives it one, or cut; a move to a state
//! of another class must be cut. Where a cut move leads is settled last, so only a class that no
//! state has by then needs a choice: an unused state, a new one, or a copy. O(m^e n) for e edits.

use super::{Edit, edited, widened, without_repeats};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::Symbol;
use crate::judge::feedback::repair::{Mended, Outcome, Verifier};
use crate::theory::automaton::{Automaton, Dfa, Label, Move, StateId};
use crate::theory::model::Model;

/// The search recurses once for each choice, so this bounds its depth.
const MOST_MOVES: usize = 200;
/// A move that is removed and one that is added can be one move with another label, so the search
/// goes so much further than the edits that are told.
const FOR_RELABELLING: usize = 1;

/// A class is a state of the reference's minimal DFA.
type Class = StateId;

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
    /// Here a move that is added or redirected leads to a class, and not yet to a state.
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
    verifier: &'a Verifier<'a>,
    meter: &'a mut Meter,
}

pub(in crate::judge::feedback::repair) fn search(
    automaton: &Automaton,
    minimal: &Dfa,
    most_edits: usize,
    verifier: &Verifier<'_>,
    meter: &mut Meter,
) -> Metered<Option<Mended>> {
    let size = automaton.moves.len().max(automaton.states.len());
    if size > MOST_MOVES || minimal.len() > automaton.states.len() + most_edits {
        return Ok(None);
    }
    let automaton = without_repeats(widened(automaton, minimal.alphabet()));
    let groups = automaton.outgoing();
    let mut search = Search {
        outgoing: automaton.states.ids().map(|state| groups.of(state.index()).to_vec()).collect(),
        drawn_states: automaton.states.len(),
        columns: automaton.alphabet.map_to(minimal.alphabet()),
        automaton,
        minimal,
        most_told: most_edits,
        allowed: 0,
        verifier,
        meter,
    };
    for allowed in 1..=most_edits + FOR_RELABELLING {
        search.allowed = allowed;
        for start in search.automaton.states.ids() {
            let classes = vec![None; search.drawn_states];
            let mut edits = Vec::new();
            if search.automaton.starts != [start] {
                edits.push(Edit::MoveStart(start));
            }
            let mut draft = Draft {
                classes,
                order: Vec::new(),
                place: 0,
                next_move: 0,
                cut: Vec::new(),
                edits,
            };
            search.classify(&mut draft, start, minimal.start());
            if let Some(found) = search.complete(draft)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

impl Search<'_> {
    fn classify(&self, draft: &mut Draft, state: StateId, class: Class) {
        draft.classes[state] = Some(class);
        draft.order.push(state);
        if self.automaton.states.accepting[state] != self.minimal.is_accepting(class) {
            draft.edits.push(Edit::SwitchAcceptance(state));
        }
    }

    fn class_after(&self, class: Class, reads: &[Symbol]) -> Class {
        reads.iter().fold(class, |class, &symbol| self.minimal.next(class, self.columns[symbol]))
    }

    fn complete(&mut self, mut draft: Draft) -> Metered<Option<Mended>> {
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
                self.classify(&mut kept, to, wanted);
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
                None if wanted != Dfa::DEAD => {
                    draft.edits.push(Edit::Add { from: state, on: Some(symbol), to: wanted });
                }
                None => {}
            }
        }
        draft.edits.extend(draft.cut.drain(..).map(Edit::Remove));
        draft.place += 1;
        draft.next_move = 0;
    }

    /// Finds a state for a class that an edit leads to and no state has.
    fn house_classes(&mut self, draft: Draft) -> Metered<Option<Mended>> {
        let homeless = draft.edits.iter().find_map(|edit| match *edit {
            Edit::Redirect(_, class) | Edit::Add { to: class, .. } => {
                (class != Dfa::DEAD && !draft.classes.contains(&Some(class))).then_some(class)
            }
            _ => None,
        });
        let Some(class) = homeless else { return self.propose(&draft) };
        let drawn = (0..self.drawn_states).map(StateId::new);
        for unused in drawn.clone().filter(|&state| draft.classes[state].is_none()) {
            let mut housed = draft.clone();
            self.classify(&mut housed, unused, class);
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
            housed.edits.push(Edit::NewState { state, copy_of: original });
            self.classify(&mut housed, state, class);
            if let Some(found) = self.complete(housed)? {
                return Ok(Some(found));
            }

            self.automaton.states.accepting.pop();
            self.automaton.moves.truncate(moves);
            self.outgoing.pop();
        }
        Ok(None)
    }

    /// The edits count only if the engine agrees.
    fn propose(&mut self, draft: &Draft) -> Metered<Option<Mended>> {
        self.meter.spend(cost::EDITED_GRAMMAR.of(self.automaton.moves.len()))?;
        let edits = self.settled(draft);
        if edits.len() > self.most_told {
            return Ok(None);
        }
        let mut named = self.automaton.clone();
        named.states.names =
            self.automaton.states.all_names().take(self.drawn_states).map(String::from).collect();
        let mut fresh = FreshNames::avoiding(&named.states.names);
        named.states.names.resize_with(draft.classes.len(), || fresh.numbered("q"));

        let edited = edited(&named, &edits);
        self.meter.spend(cost::PROVING_AN_AUTOMATON.of(edited.moves.len()))?;
        let Outcome::Correct(proved) = self.verifier.verify(Model::Automaton(edited)) else {
            return Ok(None);
        };
        Ok(Some(Mended { edits: edits.iter().map(|edit| edit.describe(&named)).collect(), proved }))
    }

    /// The draft's edits with a state for each class, in the order in which they are told. A move
    /// that is removed, and one that is added between the same states, become one edit.
    fn settled(&self, draft: &Draft) -> Vec<Edit> {
        let home =
            |class| draft.order.iter().copied().find(|&state| draft.classes[state] == Some(class));
        let mut edits = Vec::new();
        let mut removed = Vec::new();
        let mut added = Vec::new();
        for &edit in &draft.edits {
            match edit {
                Edit::NewState { .. } => edits.insert(0, edit),
                Edit::Redirect(index, class) => match home(class) {
                    Some(to) => edits.push(Edit::Redirect(index, to)),
                    None => removed.push(index),
                },
                Edit::Remove(index) => removed.push(index),
                Edit::Add { from, on, to } => added.extend(home(to).map(|to| (from, on, to))),
                Edit::MoveStart(_) | Edit::SwitchAcceptance(_) | Edit::Relabel(..) => {
                    edits.push(edit);
                }
            }
        }
        for index in removed {
            let old = self.automaton.moves[index];
            match added.iter().position(|&(from, _, to)| from == old.from && to == old.to) {
                Some(place) => {
                    let (_, on, _) = added.remove(place);
                    edits.push(Edit::Relabel(index, on));
                }
                None => edits.push(Edit::Remove(index)),
            }
        }
        edits.extend(added.into_iter().map(|(from, on, to)| Edit::Add { from, on, to }));
        edits
    }
}
