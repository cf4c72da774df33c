//! Warnings about a model that was read without trouble but is probably not what was meant.

use super::Format;
use super::lines::lines;
use super::reader::Reader;
use crate::model::Model;
use crate::pushdown::Acceptance;
use crate::say;

pub(super) fn check(model: &Model, reader: &mut Reader<'_>) {
    match model {
        Model::Automaton(automaton) if !automaton.states.accepting.contains(&true) => {
            reader.remark(say::no_accepting_state());
        }
        Model::Pushdown(pda) => {
            if pda.acceptance != Acceptance::EmptyStack && !pda.states.accepting.contains(&true) {
                reader.remark(say::no_accepting_state_in_pda());
            }
            let mut pushed = vec![false; pda.stack_alphabet.len()];
            pushed[pda.bottom] = true;
            pda.transitions.iter().flat_map(|t| &t.push).for_each(|&symbol| pushed[symbol] = true);
            let mut popped = pda.transitions.iter().flat_map(|t| &t.pop);
            if let Some(&never) = popped.find(|&&symbol| !pushed[symbol]) {
                let name = |symbol| pda.stack_alphabet.name(symbol);
                reader.remark(say::pop_never_pushed(name(never), name(pda.bottom)));
            }
        }
        Model::Automaton(_) | Model::Grammar(_) | Model::Regex(_) => {}
    }
    let is_xml = matches!(reader.format, Some(Format::Jflap | Format::Jflap8));
    if !is_xml
        && model.alphabet().find("/").is_some()
        && let Some(comment) = lines(reader.text).find_map(|line| line.comment)
    {
        reader.warn(say::comment_or_symbols(), comment);
    }
}
