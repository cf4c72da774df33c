//! Writes the text format.

use crate::syntax::machine::spelling::{Spelt, token};
use crate::syntax::write::{Unwritable, Writing};
use crate::theory::automaton::StateId;
use crate::theory::model::Model;

pub(in crate::syntax) fn write(model: &Model, writing: &mut Writing) -> Result<String, Unwritable> {
    let spelt = Spelt::of(model)?;
    let names = spelt.plain_names(writing);
    let list = |states: &mut dyn Iterator<Item = StateId>| {
        states.map(|state| &*names[state]).collect::<Vec<_>>().join(", ")
    };
    let field = |key: &str, value: &str| format!("{key}: {value}").trim_end().to_owned();

    // What the moves show need not be declared.
    let mut lines = Vec::new();
    let mut has_move = vec![false; names.len()];
    spelt.arrows.keys().for_each(|&(from, to)| (has_move[from], has_move[to]) = (true, true));
    if has_move.contains(&false) {
        let all = list(&mut spelt.states.ids());
        lines.push(field("states", &if names.len() == 1 { format!("{{{all}}}") } else { all }));
    }
    // The moves of a Turing machine do not tell its input symbols from its others.
    if model.occurrences().contains(&0) || (model.turing().is_some() && model.alphabet().len() > 0)
    {
        lines.push(field(
            "alphabet",
            &model.alphabet().names().map(token).collect::<Vec<_>>().join(", "),
        ));
    }
    lines.push(field("start", &list(&mut spelt.starts.iter().copied())));
    lines.push(field(
        "accept",
        &list(&mut spelt.states.ids().filter(|&state| spelt.states.accepting[state])),
    ));
    lines.retain(|line| line != "accept:" || model.transducer().is_none());
    lines.extend(
        spelt.fields(|state| names[state].clone()).iter().map(|(key, value)| field(key, value)),
    );
    for (&(from, to), labels) in &spelt.arrows {
        lines
            .extend(labels.iter().map(|label| format!("{} -{label}-> {}", names[from], names[to])));
    }
    Ok(lines.join("\n") + "\n")
}
