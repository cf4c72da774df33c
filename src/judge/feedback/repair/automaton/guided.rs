//! Repairs an automaton by a search that counterexamples guide.
//!
//! A word that the automaton gets wrong changes sides only if some edit touches its run: opens a
//! way from a state on it, or closes one that it takes. Edits commute, so trying just those first
//! loses no repair, and leaves O(|w| n) candidates at each level in place of O(k n²).

use super::{Edit, edited, widened, without_repeats};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Symbol;
use crate::judge::feedback::repair::{Mended, Outcome, Test, Verifier};
use crate::judge::feedback::sketch::{Cell, Sketch, States, bit, members};
use crate::theory::automaton::Automaton;
use crate::theory::model::Model;

struct Search<'a> {
    automaton: Automaton,
    sketch: Sketch,
    /// What a new or relabelled move may read.
    labels: Vec<Option<Symbol>>,
    tests: Vec<(Vec<Symbol>, bool)>,
    made: Vec<Edit>,
    verifier: &'a Verifier<'a>,
    meter: &'a mut Meter,
}

pub(in crate::judge::feedback::repair) fn search(
    automaton: &Automaton,
    tests: &[Test],
    edits: usize,
    verifier: &Verifier<'_>,
    meter: &mut Meter,
) -> Metered<Option<Mended>> {
    if automaton.states.len() > States::BITS as usize {
        return Ok(None);
    }
    let automaton = without_repeats(widened(automaton, verifier.alphabet()));
    let joint = &automaton.alphabet;
    let labels = verifier.alphabet().map_to(joint).into_iter().chain([None]).collect();
    let encoded = |test: &Test| Some((joint.encode(&test.word)?, test.is_member));
    let tests = tests.iter().filter_map(encoded).collect();
    let Some(sketch) = Sketch::new(&automaton) else { return Ok(None) };
    Search { automaton, sketch, labels, tests, made: Vec::new(), verifier, meter }.mend(edits)
}

impl Search<'_> {
    /// The edits in `made`, and at most `left` more, if they make it correct.
    fn mend(&mut self, left: usize) -> Metered<Option<Mended>> {
        let failed =
            self.tests.iter().position(|(word, wanted)| self.sketch.accepts(word) != *wanted);
        let tried = self.tests.iter().take(failed.map_or(usize::MAX, |index| index + 1));
        self.meter.spend(tried.map(|(word, _)| cost::SKETCH_RUN.of(word.len())).sum())?;
        let failed = match failed {
            Some(index) => index,
            None => {
                self.meter.spend(cost::PROVING_AN_AUTOMATON.of(self.automaton.moves.len()))?;
                match self.verifier.verify(Model::Automaton(edited(&self.automaton, &self.made))) {
                    Outcome::Correct(proved) => {
                        let edits = self.made.iter().map(|edit| edit.describe(&self.automaton));
                        return Ok(Some(Mended { edits: edits.collect(), proved }));
                    }
                    Outcome::Unfit | Outcome::Unproved => return Ok(None),
                    Outcome::Fails(Test { word, is_member }) => {
                        self.tests.push((self.automaton.alphabet.known_prefix(&word), is_member));
                        self.tests.len() - 1
                    }
                }
            }
        };
        // A word that has caught one candidate is likely to catch the next.
        self.tests[..=failed].rotate_right(1);
        if left == 0 {
            return Ok(None);
        }
        let starts = self.sketch.starts;
        for edit in self.candidates()? {
            self.switch(edit, starts);
            self.made.push(edit);
            if let Some(mended) = self.mend(left - 1)? {
                return Ok(Some(mended));
            }
            self.made.pop();
            self.switch(edit, starts);
        }
        Ok(None)
    }

    /// The edits that touch the run of the first test, the likeliest first.
    fn candidates(&mut self) -> Metered<Vec<Edit>> {
        let (word, wanted) = (&self.tests[0].0, self.tests[0].1);
        let run: Vec<States> = self.sketch.run(word).collect();
        let mut reading = vec![0; self.automaton.alphabet.len()];
        for (&symbol, states) in word.iter().zip(&run) {
            reading[symbol] |= states;
        }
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
                    states.clone().filter(|&to| !sketch.has((from, on), to)).map(|to| Edit::Add {
                        from,
                        on,
                        to,
                    }),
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
        edits.extend(states.filter(|&state| bit(state) != sketch.starts).map(Edit::MoveStart));
        // A second move on a symbol, and still more an empty move, can stand in for many another
        // edit, and explains less.
        edits.sort_by_key(|edit| match *edit {
            Edit::Add { on: None, .. } | Edit::Relabel(_, None) => 2,
            Edit::Add { from, on, .. } => u8::from(!sketch.is_vacant((from, on))),
            Edit::Relabel(index, on) => u8::from(!sketch.is_vacant((moves[index].from, on))),
            Edit::Redirect(index, to) => u8::from(sketch.last_steps[index] == (to, None)),
            Edit::SwitchAcceptance(_)
            | Edit::Remove(_)
            | Edit::MoveStart(_)
            | Edit::NewState { .. } => 0,
        });
        self.meter.spend(cost::LIGHT_STEP * edits.len() + moves.len() * self.labels.len())?;
        Ok(edits)
    }

    /// Makes an edit on the sketch, or undoes it. `starts` are as they were before it.
    fn switch(&mut self, edit: Edit, starts: States) {
        let sketch = &mut self.sketch;
        let moves = &self.automaton.moves;
        if let Some(index) = edit.changed_move() {
            sketch.switch(sketch.last_steps[index], moves[index].to);
        }
        match edit {
            Edit::SwitchAcceptance(state) => sketch.accepting ^= bit(state),
            Edit::Redirect(index, to) => sketch.switch(sketch.last_steps[index], to),
            Edit::Add { from, on, to } => sketch.switch((from, on), to),
            Edit::Relabel(index, on) => sketch.switch((moves[index].from, on), moves[index].to),
            Edit::MoveStart(new) => sketch.starts ^= starts ^ bit(new),
            Edit::Remove(_) | Edit::NewState { .. } => {}
        }
    }
}
