//! Builds Mealy and Moore machines, which must have no choices.

use super::{Action, Builder, Kind};
use crate::base::budget::cost;
use crate::base::symbol::{Alphabet, EMPTY_SIGNS, Interner, Word};
use crate::messages::catalogue;
use crate::syntax::near_reading::NearReading;
use crate::syntax::quoting::unquote;
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::{characters, split_unquoted};
use crate::theory::transducer::{Transducer, Transition};

/// An output as it is typed: each character is a symbol, unless it is in quotes.
pub(super) fn output_word(mut text: &str) -> Word {
    let mut symbols = Vec::new();
    while let Some(first) = characters(text).next() {
        let (name, length) = unquote(text).unwrap_or_else(|| (first.to_owned(), first.len()));
        let is_nothing =
            name.is_empty() || &text[..length] == " " || EMPTY_SIGNS.contains(&&text[..length]);
        symbols.extend((!is_nothing).then_some(name));
        text = &text[length..];
    }
    symbols.into_iter().collect()
}

/// Gives a Moore machine's moves their outputs, and refuses a choice. `places` are those of the moves.
pub(in crate::syntax) fn settled(
    mut machine: Transducer,
    symbols: Interner,
    places: &[&str],
    reader: &mut Reader<'_>,
) -> Read<Transducer> {
    let sorted;
    (machine.alphabet, sorted) = symbols.finish();
    machine
        .transitions
        .iter_mut()
        .flat_map(|step| &mut step.read)
        .for_each(|symbol| *symbol = sorted[*symbol]);
    machine.states.accepting.fill(false);
    if let Some(outputs) = &machine.state_outputs {
        for transition in &mut machine.transitions {
            reader.meter.build(outputs[transition.to].len() * cost::SPELT_SYMBOL)?;
            transition.output = outputs[transition.to].clone();
        }
        machine.skips_first_output = reader.takes(NearReading::FirstOutput);
    }
    let mut order: Vec<usize> = (0..machine.transitions.len()).collect();
    let moves = &machine.transitions;
    order.sort_by_key(|&index| (moves[index].from, &moves[index].read));
    let is_choice = |pair: &&[usize]| {
        let (a, b) = (&moves[pair[0]], &moves[pair[1]]);
        a.from == b.from
            && b.read.starts_with(&a.read)
            && (&a.read, &a.output, a.to) != (&b.read, &b.output, b.to)
    };
    let empty = moves.iter().position(|step| step.read.is_empty());
    if let Some(index) = empty.or(order.windows(2).find(is_choice).map(|pair| pair[1])) {
        return reader.refuse(
            catalogue::transducer_has_choice(machine.states.name(moves[index].from)),
            places[index],
        );
    }
    let mut seen = std::collections::BTreeSet::new();
    machine.transitions.retain(|step| seen.insert((step.from, step.read.clone())));
    Ok(machine)
}

impl Builder<'_, '_> {
    pub(super) fn transducer(&mut self) -> Read<Transducer> {
        let (start, is_moore) = (self.sole_start()?, self.kind == Some(Kind::Moore));
        let mut outputs = vec![Word::default(); self.states.len()];
        for (state, output) in &self.drawn_outputs {
            outputs[*state] = output_word(output);
        }
        for (list, place) in &self.outputs {
            for entry in split_unquoted(list, &[',']) {
                let Some((name, output)) = entry.split_once('=') else {
                    return self.reader.refuse(
                        catalogue::malformed("text", catalogue::expected_sign("=")),
                        place,
                    );
                };
                outputs[self.known_state(name.trim(), place)?] = output_word(output);
            }
        }
        let (mut transitions, mut places) = (Vec::new(), Vec::new());
        for arrow in std::mem::take(&mut self.arrows) {
            let output = match &arrow.action {
                Action::Output { output, .. } => output.clone(),
                Action::Read(_) if is_moore => Word::default(),
                _ => {
                    return self
                        .reader
                        .refuse(catalogue::move_unreadable("p -a / 1-> q"), arrow.place);
                }
            };
            transitions.push(Transition {
                from: arrow.from,
                read: self.input(&arrow)?,
                output,
                to: arrow.to,
            });
            places.push(arrow.place);
        }
        let state_outputs = is_moore.then_some(outputs);
        settled(
            Transducer {
                alphabet: Alphabet::default(),
                states: std::mem::take(&mut self.states),
                start,
                transitions,
                state_outputs,
                skips_first_output: false,
            },
            std::mem::take(&mut self.symbols),
            &places,
            self.reader,
        )
    }
}
