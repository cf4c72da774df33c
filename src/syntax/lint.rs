//! Warnings about a model that was read without trouble but is probably not what was meant.

use super::jflap;
use super::lines::lines;
use super::reader::Reader;
use crate::messages::catalogue;
use crate::theory::model::Model;

pub(super) fn check(model: &Model, reader: &mut Reader<'_>) {
    if matches!(model, Model::Automaton(_) | Model::Turing(_))
        && model.machine_states().is_some_and(|states| !states.accepting.contains(&true))
    {
        reader.remark(catalogue::no_accepting_state());
    }
    if !jflap::is_xml(reader.format)
        && model.alphabet().find("/").is_some()
        && let Some(comment) = lines(reader.text).find_map(|line| line.comment)
    {
        reader.warn(catalogue::comment_or_symbols(), comment);
    }
}
