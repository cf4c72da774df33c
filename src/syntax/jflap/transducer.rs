//! JFLAP's Mealy and Moore machines. A label is symbols in a row, with no ranges, and so is an output.

use super::Version;
use super::machine::Graph;
use super::xml::{Element, child, children, source, value};
use crate::base::budget::cost;
use crate::base::symbol::{Alphabet, Interner, Word};
use crate::messages::catalogue;
use crate::syntax::machine::transducer::settled;
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::{characters, choices};
use crate::theory::transducer::{Transducer, Transition};

pub(super) fn read<'a>(
    structure: Element<'_, 'a>,
    is_moore: bool,
    reader: &mut Reader<'a>,
) -> Read<Transducer> {
    let Graph { states, start, transitions: elements } =
        Graph::read(structure, Version::Classic, reader)?;
    let holder =
        structure.descendants().find(|node| node.has_tag_name("automaton")).unwrap_or(structure);
    let outputs = children(holder, "state")
        .map(|state| output(state, "output", reader))
        .collect::<Read<Vec<Word>>>()?;
    let (mut symbols, mut transitions, mut places) = (Interner::default(), Vec::new(), Vec::new());
    for (from, element, to) in elements {
        let (label, place) =
            (value(element, "read", reader), source(child(element, "read").unwrap_or(element)));
        let output = output(element, "transout", reader)?;
        // JFLAP saves a Moore state's output again on each move into it, and believes that copy.
        if is_moore && output != outputs[to] {
            reader.warn(catalogue::output_copy_differs(states.name(to)), place);
        }
        let is_list = choices(&label).len() > 1
            && reader.warns_and_takes(
                NearReading::Choice,
                catalogue::label_is_a_sequence(&label),
                place,
            );
        for text in if is_list { choices(&label) } else { vec![&*label] } {
            reader.meter.build(cost::LISTED_MOVE.of(text.len() + output.len()))?;
            let read = characters(text)
                .map(|name| reader.intern(&mut symbols, name))
                .collect::<Read<_>>()?;
            transitions.push(Transition { from, read, output: output.clone(), to });
            places.push(place);
        }
    }
    let state_outputs = is_moore.then_some(outputs);
    settled(
        Transducer {
            alphabet: Alphabet::default(),
            states,
            start,
            transitions,
            state_outputs,
            skips_first_output: false,
        },
        symbols,
        &places,
        reader,
    )
}

fn output(element: Element<'_, '_>, tag: &str, reader: &mut Reader<'_>) -> Read<Word> {
    let text = value(element, tag, reader);
    reader.meter.build(text.len() * cost::SPELT_SYMBOL)?;
    let is_typed_empty = ["λ", "ε"].contains(&&*text)
        && reader.warns_and_takes(
            NearReading::EmptyWord,
            catalogue::typed_empty_in_jflap(&text),
            source(element),
        );
    Ok(characters(&text).filter(|_| !is_typed_empty).collect())
}
