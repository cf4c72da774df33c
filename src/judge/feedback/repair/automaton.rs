//! Repairs an automaton by a search that counterexamples guide.
//!
//! A word that the automaton gets wrong changes sides only if some edit touches its run: opens a
//! way from a state on it, or closes one that it takes. Edits commute, so trying just those first
//! loses no repair, and leaves O(|w| n) candidates at each level in place of O(k n²).

use super::{Outcome, Test, test_of};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Symbol};
use crate::judge::feedback::sketch::{Cell, Sketch, States, bit, members};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, Label, Move, StateId};
use crate::theory::model::Model;

/// A move is given by its index.
#[derive(Clone, Copy)]
enum Edit {
    SwitchAcceptance(StateId),
    Redirect(usize, StateId),
    Add(Cell, StateId),
    Remove(usize),
    Relabel(usize, Option<Symbol>),
    /// From these start states to that one.
    MoveStart(States, StateId),
}

impl Edit {
    fn changed_move(self) -> Option<usize> {
        match self {
            Self::Redirect(index, _) | Self::Remove(index) | Self::Relabel(index, _) => Some(index),
            Self::SwitchAcceptance(_) | Self::Add(..) | Self::MoveStart(..) => None,
        }
    }
}

struct Search<'a> {
    automaton: Automaton,
    sketch: Sketch,
    /// What a new or relabelled move may read.
    labels: Vec<Option<Symbol>>,
    tests: Vec<(Vec<Symbol>, bool)>,
    made: Vec<Edit>,
    verify: &'a dyn Fn(Model) -> Outcome,
    meter: &'a mut Meter,
}

pub(super) fn search(
    automaton: &Automaton,
    alphabet: &Alphabet,
    tests: &[Test],
    edits: usize,
    verify: &dyn Fn(Model) -> Outcome,
    meter: &mut Meter,
) -> Metered<Option<Vec<Text>>> {
    if automaton.states.len() > States::BITS as usize {
        return Ok(None);
    }
    let automaton = super::widened(automaton, alphabet);
    let joint = &automaton.alphabet;
    let labels = alphabet.map_to(joint).into_iter().chain([None]).collect();
    let tests =
        tests.iter().filter_map(|(word, wanted)| Some((joint.encode(word)?, *wanted))).collect();
    let Some(sketch) = Sketch::new(&automaton) else { return Ok(None) };
    let mut search = Search { automaton, sketch, labels, tests, made: Vec::new(), verify, meter };
    Ok(search.mend(edits)?.then(|| search.made.iter().map(|&edit| search.describe(edit)).collect()))
}

impl Search<'_> {
    /// Whether at most `left` more edits make it correct; if so they are in `made`.
    fn mend(&mut self, left: usize) -> Metered<bool> {
        let failed =
            self.tests.iter().position(|(word, wanted)| self.sketch.accepts(word) != *wanted);
        let tried = self.tests.iter().take(failed.map_or(usize::MAX, |index| index + 1));
        self.meter.spend(tried.map(|(word, _)| cost::SKETCH_RUN.of(word.len())).sum())?;
        let failed = match failed {
            Some(index) => index,
            None => {
                self.meter.spend(cost::PROVING_AN_AUTOMATON.of(self.automaton.moves.len()))?;
                match (self.verify)(Model::Automaton(self.edited())) {
                    Outcome::Correct => return Ok(true),
                    Outcome::Wrong(None) | Outcome::Unproved => return Ok(false),
                    Outcome::Wrong(Some(counterexample)) => {
                        let (word, wanted) = test_of(counterexample);
                        self.tests.push((self.automaton.alphabet.known_prefix(&word), wanted));
                        self.tests.len() - 1
                    }
                }
            }
        };
        // A word that has caught one candidate is likely to catch the next.
        self.tests[..=failed].rotate_right(1);
        if left == 0 {
            return Ok(false);
        }
        for edit in self.candidates()? {
            self.switch(edit);
            self.made.push(edit);
            if self.mend(left - 1)? {
                return Ok(true);
            }
            self.made.pop();
            self.switch(edit);
        }
        Ok(false)
    }

    /// The edits that touch the run of the first test, the likeliest slips first.
    fn candidates(&mut self) -> Metered<Vec<Edit>> {
        let (word, wanted) = (&self.tests[0].0, self.tests[0].1);
        let run: Vec<States> = self.sketch.run(word).collect();
        let mut reading = vec![0; self.automaton.alphabet.len()];
        word.iter().zip(&run).for_each(|(&symbol, states)| reading[symbol] |= states);
        let visited = run.iter().fold(0, |all, states| all | states);
        let is_touched =
            |(state, on): Cell| on.map_or(visited, |symbol| reading[symbol]) & bit(state) != 0;
        let (states, sketch, moves) =
            (self.automaton.states.ids(), &self.sketch, &self.automaton.moves);
        let is_free =
            |&index: &usize| self.made.iter().all(|edit| edit.changed_move() != Some(index));
        let free = (0..moves.len()).filter(is_free);
        let taken = free.clone().filter(|&index| is_touched(sketch.last_steps[index]));

        let last = run
            .last()
            .map_or(0, |last| last & if wanted { !sketch.accepting } else { sketch.accepting });
        let mut edits: Vec<Edit> = members(last)
            .filter(|q| q.index() < self.automaton.states.len())
            .map(Edit::SwitchAcceptance)
            .collect();
        for index in taken.clone() {
            let others = states.clone().filter(|&to| !sketch.has(sketch.last_steps[index], to));
            edits.extend(others.map(|to| Edit::Redirect(index, to)));
        }
        if !wanted {
            edits.extend(taken.map(Edit::Remove));
        }
        for &on in &self.labels {
            for from in states.clone().filter(|&from| wanted && is_touched((from, on))) {
                edits.extend(
                    states
                        .clone()
                        .filter(|&to| !sketch.has((from, on), to))
                        .map(|to| Edit::Add((from, on), to)),
                );
            }
            let helps = |&index: &usize| {
                is_touched(if wanted { (moves[index].from, on) } else { sketch.last_steps[index] })
            };
            let is_new = |&index: &usize| !sketch.has((moves[index].from, on), moves[index].to);
            edits.extend(
                free.clone().filter(helps).filter(is_new).map(|index| Edit::Relabel(index, on)),
            );
        }
        edits.extend(
            states
                .filter(|&state| bit(state) != sketch.starts)
                .map(|state| Edit::MoveStart(sketch.starts, state)),
        );
        // A second move on a symbol, and still more an empty move, can stand in for many another
        // edit, and explains less.
        edits.sort_by_key(|edit| match *edit {
            Edit::Add((_, None), _) | Edit::Relabel(_, None) => 2,
            Edit::Add(cell, _) => u8::from(!sketch.is_vacant(cell)),
            Edit::Relabel(index, on) => u8::from(!sketch.is_vacant((moves[index].from, on))),
            Edit::Redirect(index, to) => u8::from(sketch.last_steps[index] == (to, None)),
            Edit::SwitchAcceptance(_) | Edit::Remove(_) | Edit::MoveStart(..) => 0,
        });
        self.meter.spend(cost::LIGHT_STEP * edits.len() + moves.len() * self.labels.len())?;
        Ok(edits)
    }

    /// Makes an edit on the sketch, or undoes it.
    fn switch(&mut self, edit: Edit) {
        let (sketch, moves) = (&mut self.sketch, &self.automaton.moves);
        if let Some(index) = edit.changed_move() {
            sketch.switch(sketch.last_steps[index], moves[index].to);
        }
        match edit {
            Edit::SwitchAcceptance(state) => sketch.accepting ^= bit(state),
            Edit::Redirect(index, to) => sketch.switch(sketch.last_steps[index], to),
            Edit::Add(cell, to) => sketch.switch(cell, to),
            Edit::Remove(_) => {}
            Edit::Relabel(index, on) => sketch.switch((moves[index].from, on), moves[index].to),
            Edit::MoveStart(old, new) => sketch.starts ^= old ^ bit(new),
        }
    }

    /// The student's automaton with the edits made.
    fn edited(&self) -> Automaton {
        let label = |on: Option<Symbol>| on.map_or(Label::Empty, Label::Symbol);
        let mut edited = Automaton { move_lines: Vec::new(), ..self.automaton.clone() };
        let mut removed = Vec::new();
        for &edit in &self.made {
            match edit {
                Edit::SwitchAcceptance(state) => edited.states.accepting[state] ^= true,
                Edit::Redirect(index, to) => edited.moves[index].to = to,
                Edit::Add((from, on), to) => edited.moves.push(Move { from, label: label(on), to }),
                Edit::Remove(index) => removed.push(index),
                Edit::Relabel(index, on) => edited.moves[index].label = label(on),
                Edit::MoveStart(_, state) => edited.starts = vec![state],
            }
        }
        let mut indices = 0..;
        edited.moves.retain(|_| indices.next().is_some_and(|index| !removed.contains(&index)));
        edited
    }

    fn describe(&self, edit: Edit) -> Text {
        let automaton = &self.automaton;
        let name = |state| automaton.states.name(state);
        let symbol = |on: Option<Symbol>| on.map_or("ε", |symbol| automaton.alphabet.name(symbol));
        let parts = |index: usize| {
            let Move { from, label, to } = automaton.moves[index];
            (name(from), automaton.show_label(label), name(to))
        };
        match edit {
            Edit::SwitchAcceptance(state) if automaton.states.accepting[state] => {
                catalogue::should_not_be_accepting(name(state))
            }
            Edit::SwitchAcceptance(state) => catalogue::should_be_accepting(name(state)),
            Edit::MoveStart(_, state) => catalogue::should_be_start(name(state)),
            Edit::Add((from, on), to) => catalogue::add_move(name(from), symbol(on), name(to)),
            Edit::Redirect(index, new) => {
                let (from, label, to) = parts(index);
                catalogue::redirect_move(from, label, name(new), to)
            }
            Edit::Remove(index) => {
                let (from, label, to) = parts(index);
                catalogue::remove_move(from, label, to)
            }
            Edit::Relabel(index, on) => {
                let (from, label, to) = parts(index);
                catalogue::relabel_move(from, to, symbol(on), label)
            }
        }
    }
}
