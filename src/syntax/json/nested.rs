//! Formats that give the transition function as `moves[state][symbol]`. They differ in their keys.

use super::has_keys;
use super::tree::{self, Node};
use crate::syntax::Format;
use crate::syntax::formats::Parser;
use crate::syntax::machine::{Action, Builder};
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::characters;
use crate::theory::model::Model;
use crate::theory::pushdown::Acceptance;

pub(in crate::syntax) struct Keys {
    pub alphabet: &'static str,
    pub start: &'static str,
    pub accepting: &'static str,
    pub moves: &'static str,
}

/// automatonsimulator.com
pub(in crate::syntax) static SIMULATOR: Format = Format {
    parser: Some(Parser {
        detect: |sample| has_keys(sample, &["type", "startState", "acceptStates"]),
        read: |_, reader| read_simulator(reader),
    }),
    ..Format::named("automatonsimulator")
};

pub(in crate::syntax) static THEORIELEARN: Format = Format {
    parser: Some(Parser {
        detect: |sample| has_keys(sample, &["initial_state", "final_states", "transitions"]),
        read: |_, reader| {
            let keys = Keys {
                alphabet: "input_symbols",
                start: "initial_state",
                accepting: "final_states",
                moves: "transitions",
            };
            let document = tree::of_json(reader)?;
            build_nested(Node::root(&document, "TheorieLearn"), &keys, Builder::new(reader)?)
        },
    }),
    ..Format::named("theorielearn")
};

fn read_simulator(reader: &mut Reader<'_>) -> Read<Model> {
    let document = tree::of_json(reader)?;
    let root = Node::root(&document, "automatonsimulator.com");
    let (kind, mut builder) = (root.get("type").text()?.to_lowercase(), Builder::new(reader)?);
    builder.acceptance = (kind == "pda").then_some(Acceptance::FinalState);
    let keys = Keys {
        alphabet: "alphabet",
        start: "startState",
        accepting: "acceptStates",
        moves: "transitions",
    };
    build_nested(root.get(&kind), &keys, builder)
}

/// A builder that has been told how to accept is for a pushdown automaton.
pub(in crate::syntax) fn build_nested(
    root: Node<'_>,
    keys: &Keys,
    mut builder: Builder<'_, '_>,
) -> Read<Model> {
    let empty = root.get("epsilon_symbol").text().unwrap_or_default();
    if let Ok(states) = root.get("states").texts() {
        for name in states {
            builder.state(&name, "")?;
        }
        builder.close_states();
    }
    for name in
        root.get(keys.alphabet).texts().unwrap_or_default().iter().filter(|name| **name != empty)
    {
        builder.declare_symbol(name)?;
    }
    for name in root.get(keys.start).texts()?.iter().filter(|name| !name.is_empty()) {
        let state = builder.state(name, "")?;
        builder.add_start(state);
    }
    for name in root.get(keys.accepting).texts()?.iter().filter(|name| !name.is_empty()) {
        let state = builder.state(name, "")?;
        builder.add_accepting(state);
    }
    for source in root.get(keys.moves).entries()? {
        let from = builder.state(source.key, "")?;
        for entry in source.entries()? {
            let read = if entry.key == empty { "" } else { entry.key };
            let mut moves = Vec::new();
            if builder.acceptance.is_none() {
                moves.extend(entry.texts()?.into_iter().map(|to| (Action::reading(read), to)));
            } else {
                for top in entry.entries()? {
                    for step in top.items()? {
                        let action = Action::stacking(
                            read,
                            top.key,
                            characters(&step.get("stackPushChar").text()?),
                        );
                        moves.push((action, step.get("state").text()?));
                    }
                }
            }
            for (action, to) in moves.into_iter().filter(|(_, to)| !to.is_empty()) {
                let to = builder.state(&to, "")?;
                builder.add(from, action, to, "")?;
            }
        }
    }
    builder.finish(keys.start)
}
