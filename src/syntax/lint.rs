//! Warnings about a model that was read without trouble but is probably not what was meant.

use super::jflap;
use super::lines::lines;
use super::reader::Reader;
use crate::messages::catalogue;
use crate::theory::model::Model;

pub(super) fn check(model: &Model, reader: &mut Reader<'_>) {
    let accepts_by_state = match model {
        Model::Automaton(automaton) => Some(&automaton.states),
        Model::Turing(machine) => Some(&machine.states),
        // A pushdown automaton may accept by its stack, which `conventions` sees to.
        Model::Pushdown(_) | Model::Grammar(_) | Model::Regex(_) | Model::Transducer(_) => None,
    };
    if accepts_by_state.is_some_and(|states| !states.accepting.contains(&true)) {
        reader.warn_of_file(catalogue::no_accepting_state());
    }
    if !jflap::is_xml(reader.format)
        && model.alphabet().find("/").is_some()
        && let Some(comment) = lines(reader.text).find_map(|line| line.comment)
    {
        reader.warn(catalogue::comment_or_symbols(), comment);
    }
}
