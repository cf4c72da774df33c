//! A machine as the strings that a writer puts down, spelt so that the builder reads them back.

use std::collections::BTreeMap;

use super::tapes::USUAL_BLANK;
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::{Alphabet, Symbol, Word};
use crate::syntax::quoting::quote;
use crate::syntax::write::naming::{fit, simplified};
use crate::syntax::write::{Unwritable, Writing};
use crate::theory::automaton::{StateId, States};
use crate::theory::model::Model;
use crate::theory::turing::{BLANK, Cell};

pub(in crate::syntax) struct Spelt<'m> {
    pub states: &'m States,
    pub starts: Vec<StateId>,
    /// The lines of the header that only this kind of machine has, such as `stack` and `Z`.
    fields: Vec<(&'static str, String)>,
    /// Of the states of a Moore machine.
    outputs: Vec<String>,
    /// For each pair of states, the lines of its label.
    pub arrows: BTreeMap<(StateId, StateId), Vec<String>>,
}

impl<'m> Spelt<'m> {
    pub(in crate::syntax) fn of(model: &'m Model) -> Result<Self, Unwritable> {
        let states = model.machine_states().ok_or(Unwritable::OtherKind)?;
        let mut spelt = Self {
            states,
            starts: Vec::new(),
            fields: Vec::new(),
            outputs: Vec::new(),
            arrows: BTreeMap::new(),
        };
        match model {
            Model::Automaton(automaton) => {
                spelt.starts.clone_from(&automaton.starts);
                for step in &automaton.moves {
                    spelt.add(
                        step.from,
                        word(&automaton.alphabet, automaton.reads(&step.label)),
                        step.to,
                    );
                }
                spelt.arrows.values_mut().for_each(|labels| *labels = vec![labels.join(",")]);
            }
            Model::Pushdown(pda) => {
                spelt.starts.push(pda.start);
                let stack = |symbols: &[Symbol]| {
                    let tokens: Vec<String> = symbols
                        .iter()
                        .map(|&symbol| token(pda.stack_alphabet.name(symbol)))
                        .collect();
                    if tokens.is_empty() { "ε".to_owned() } else { tokens.join(" ") }
                };
                spelt.fields.extend(pda.bottom.map(|bottom| ("stack", stack(&[bottom]))));
                spelt.fields.push(("acceptance", pda.acceptance.name().to_owned()));
                for t in &pda.transitions {
                    spelt.add(
                        t.from,
                        format!(
                            "{}, {} / {}",
                            word(&pda.alphabet, &t.read),
                            stack(&t.pop),
                            stack(&t.push)
                        ),
                        t.to,
                    );
                }
            }
            Model::Turing(machine) => {
                spelt.starts.push(machine.start);
                spelt.fields.push(("kind", "turing".to_owned()));
                spelt
                    .fields
                    .extend((machine.tapes > 1).then(|| ("tapes", machine.tapes.to_string())));
                let cell = |cell: Cell| match &*machine.cells[cell] {
                    _ if cell == BLANK => USUAL_BLANK.to_owned(),
                    name @ (USUAL_BLANK | "!") => quote(name),
                    name => token(name),
                };
                machine
                    .transitions
                    .iter()
                    .for_each(|t| spelt.add(t.from, machine.label(t, cell), t.to));
            }
            Model::Transducer(machine) => {
                spelt.starts.push(machine.start);
                spelt
                    .fields
                    .push(("kind", if machine.is_moore() { "moore" } else { "mealy" }.to_owned()));
                spelt.outputs = machine.state_outputs.iter().flatten().map(output).collect();
                for t in &machine.transitions {
                    let read = word(&machine.alphabet, &t.read);
                    spelt.add(
                        t.from,
                        if machine.is_moore() {
                            read
                        } else {
                            format!("{read} / {}", output(&t.output))
                        },
                        t.to,
                    );
                }
            }
            Model::Grammar(_) | Model::Regex(_) => {}
        }
        Ok(spelt)
    }

    /// The keys and values of the header, in a file whose moves call each state by its `name`.
    pub(in crate::syntax) fn fields(
        &self,
        name: impl Fn(usize) -> String,
    ) -> Vec<(&'static str, String)> {
        let outputs: Vec<String> = self
            .outputs
            .iter()
            .enumerate()
            .map(|(state, output)| format!("{} = {output}", name(state)))
            .collect();
        self.fields
            .iter()
            .cloned()
            .chain((!outputs.is_empty()).then(|| ("output", outputs.join(", "))))
            .collect()
    }

    fn add(&mut self, from: StateId, label: String, to: StateId) {
        self.arrows.entry((from, to)).or_default().push(label);
    }

    /// For a format in which moves call states by their names.
    pub(in crate::syntax) fn plain_names(&self, writing: &mut Writing) -> Vec<String> {
        let is_word = |name: &str| {
            name.starts_with(char::is_alphanumeric)
                && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
        };
        let is_set = |name: &str| {
            let members = name.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
            members.is_some_and(|members| members.contains(',') && members.split(',').all(is_word))
        };
        let is_fit = |name: &str| is_word(name) || (is_set(name) && self.outputs.is_empty());
        fit(
            self.states.all_names(),
            FreshNames::default(),
            is_fit,
            |name, taken| simplified(name, "q", taken),
            &mut writing.renamed,
        )
    }
}

/// A symbol as it is if nothing could take it for notation, and otherwise in quotes.
pub(in crate::syntax) fn token(name: &str) -> String {
    let is_plain = matches!(name.as_bytes(), [byte] if byte.is_ascii_alphanumeric() || b"()$*+.@!?_".contains(byte));
    if is_plain { name.to_owned() } else { quote(name) }
}

fn word(alphabet: &Alphabet, symbols: &[Symbol]) -> String {
    match symbols {
        [] => "ε".to_owned(),
        [symbol] => token(alphabet.name(*symbol)),
        _ => symbols.iter().map(|&symbol| quote(alphabet.name(symbol))).collect(),
    }
}

fn output(word: &Word) -> String {
    if word.len() == 0 {
        "ε".to_owned()
    } else {
        word.symbols().iter().map(|name| token(name)).collect::<Vec<_>>().join(" ")
    }
}
