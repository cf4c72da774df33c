//! What only a drawing has: outputs written in the states, and several automata side by side.

use super::{Builder, Kind};
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::syntax::reader::{Read, Reader};
use crate::theory::automaton::components;
use crate::theory::model::Model;

/// With more starts than this, it is one automaton that a program has drawn.
const MOST_DRAWN_APART: usize = 16;

impl Builder<'_, '_> {
    /// The same as [`Self::finish`].
    pub(in crate::syntax) fn finish_drawing(mut self, start_example: &str) -> Read<Model> {
        self.find_outputs();
        let model = self.build(start_example)?;
        if self.has_named_kind { Ok(model) } else { take_apart(model, self.reader) }
    }

    /// A machine in which no state accepts, and each is called like `p/0`, is a Moore machine.
    pub(in crate::syntax) fn find_outputs(&mut self) {
        let has_output = |name: &String| name.matches('/').count() == 1;
        if self.kind.is_some()
            || self.states.accepting.contains(&true)
            || !self.states.names.iter().all(has_output)
        {
            return;
        }
        self.kind = Some(Kind::Moore);
        for state in self.states.ids() {
            let caption = std::mem::take(&mut self.states.names[state]);
            let (name, output) = caption.split_once('/').unwrap_or_default();
            self.states.names[state] = name.trim().to_owned();
            self.drawn_outputs.push((state, output.trim().to_owned()));
        }
    }
}

/// In an answer, automata that are drawn apart are several models, of which the last is read.
fn take_apart(model: Model, reader: &mut Reader<'_>) -> Read<Model> {
    let is_open = |count: usize| (2..=MOST_DRAWN_APART).contains(&count);
    let Some(automaton) = model.automaton().filter(|it| is_open(it.starts.len())) else {
        return Ok(model);
    };
    reader.meter.build(model.size() * cost::LISTED_MOVE.fixed)?;
    let mut apart = components(automaton);
    let count = apart.len();
    let Some(last) = apart.pop().filter(|_| count > 1) else { return Ok(model) };
    reader.asks_for_symbols = true;
    if !reader.options.is_answer {
        reader.warn_of_file(catalogue::drawn_apart(count, catalogue::read_together()));
        return Ok(model);
    }
    let start = last.starts.first().map(|&start| last.states.name(start)).unwrap_or_default();
    reader.warn_of_file(catalogue::drawn_apart(count, catalogue::read_last(start)));
    reader.drawn_beside = apart.into_iter().map(Model::Automaton).chain([model]).collect();
    Ok(Model::Automaton(last))
}
