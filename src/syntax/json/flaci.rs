//! FLACI's finite and pushdown automata.

use super::has_keys;
use super::tree::{self, Node};
use crate::messages::catalogue;
use crate::syntax::Format;
use crate::syntax::formats::Parser;
use crate::syntax::machine::{Action, Builder};
use crate::syntax::reader::{Read, Reader, Stop};
use crate::theory::model::Model;

pub(in crate::syntax) static FLACI: Format = Format {
    parser: Some(Parser {
        detect: |sample| has_keys(sample, &["automaton", "States"]),
        read: |_, reader| read(reader),
    }),
    ..Format::named("flaci")
};

fn read(reader: &mut Reader<'_>) -> Read<Model> {
    let document = tree::of_json(reader)?;
    let root = Node::root(&document, "FLACI");
    let (automaton, mut builder) = (root.get("automaton"), Builder::new(reader)?);
    let has_stack = match &*root.get("type").text()? {
        "DEA" | "NEA" => false,
        "DKA" | "NKA" => true,
        other => {
            return Err(Stop::Refused(catalogue::unsupported_model(catalogue::a_file_of_type(
                "FLACI", other,
            ))));
        }
    };
    if has_stack && let Some(bottom) = automaton.get("StackAlphabet").texts()?.first() {
        builder.set_bottom(bottom)?;
    }
    let states = automaton.get("States").items()?;
    for node in &states {
        let state = builder.state(&node.get("ID").text()?, "")?;
        builder.caption(state, &node.get("Name").text().unwrap_or_default());
        builder.put(node.position());
        if node.get("Start").is_true() {
            builder.add_start(state);
        }
        if node.get("Final").is_true() {
            builder.add_accepting(state);
        }
    }
    for node in &states {
        for arrow in node.get("Transitions").items()? {
            let [from, to] =
                ["Source", "Target"].map(|key| builder.known_state(&arrow.get(key).text()?, ""));
            let (from, to) = (from?, to?);
            for label in arrow.get("Labels").items()? {
                let action = match label.items()?[..] {
                    [top, read, pushed] if has_stack => Action::stacking(
                        &read.text()?,
                        &top.text()?,
                        pushed.texts()?.iter().map(String::as_str),
                    ),
                    _ => Action::reading(&label.text()?),
                };
                builder.add(from, action, to, "")?;
            }
        }
    }
    builder.finish("Start")
}
