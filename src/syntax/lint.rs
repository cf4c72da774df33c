//! Warnings about a model that was read without trouble but is probably not what was meant.

use super::jflap;
use super::lines::lines;
use super::reader::Reader;
use crate::messages::catalogue;
use crate::theory::model::Model;
use crate::theory::pushdown::Acceptance;

pub(super) fn check(model: &Model, reader: &mut Reader<'_>) {
    match model {
        Model::Automaton(automaton) if !automaton.states.accepting.contains(&true) => {
            reader.remark(catalogue::no_accepting_state());
        }
        Model::Pushdown(pda) => {
            if pda.acceptance != Acceptance::EmptyStack && !pda.states.accepting.contains(&true) {
                reader.remark(catalogue::no_accepting_state_in_pda());
            }
            let mut pushed = vec![false; pda.stack_alphabet.len()];
            pushed[pda.bottom] = true;
            pda.transitions.iter().flat_map(|t| &t.push).for_each(|&symbol| pushed[symbol] = true);
            let mut popped = pda.transitions.iter().flat_map(|t| &t.pop);
            if let Some(&never) = popped.find(|&&symbol| !pushed[symbol]) {
                let name = |symbol| pda.stack_alphabet.name(symbol);
                reader.remark(catalogue::pop_never_pushed(name(never), name(pda.bottom)));
            }
        }
        Model::Automaton(_) | Model::Grammar(_) | Model::Regex(_) => {}
    }
    if !jflap::is_xml(reader.format)
        && model.alphabet().find("/").is_some()
        && let Some(comment) = lines(reader.text).find_map(|line| line.comment)
    {
        reader.warn(catalogue::comment_or_symbols(), comment);
    }
}
