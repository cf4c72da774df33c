//! Automatarium's projects. A label there is a set of characters, and not a word as in JFLAP.

use super::has_keys;
use super::tree::{self, Node};
use crate::messages::catalogue;
use crate::syntax::Format;
use crate::syntax::formats::Parser;
use crate::syntax::machine::{Action, Builder};
use crate::syntax::reader::{Read, Reader, Stop};
use crate::theory::model::Model;
use crate::theory::pushdown::Acceptance;

pub(in crate::syntax) static AUTOMATARIUM: Format = Format {
    extensions: &["ao"],
    parser: Some(Parser {
        detect: |sample| has_keys(sample, &["initialState", "states", "isFinal"]),
        read: |_, reader| read(reader),
    }),
    ..Format::named("automatarium")
};

/// The order in which a range runs.
const ORDER: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

fn read(reader: &mut Reader<'_>) -> Read<Model> {
    let document = tree::of_json(reader)?;
    let root = Node::root(&document, "Automatarium");
    let kind = root.get("projectType").text().or_else(|_| root.get("config").get("type").text())?;
    for comment in root.get("comments").items().unwrap_or_default() {
        reader.leave_out(&comment.get("text").text().unwrap_or_default());
    }
    let mut builder = Builder::new(reader)?;
    match &*kind {
        "FSA" => {}
        "PDA" => builder.acceptance = Some(Acceptance::Both),
        _ => {
            return Err(Stop::Refused(catalogue::unsupported_model(catalogue::a_turing_machine())));
        }
    }
    let start = root.get("initialState").text().ok();
    for node in root.get("states").items()? {
        let id = node.get("id").text()?;
        let state = builder.state(&id, "")?;
        builder.caption(state, &node.get("name").text().unwrap_or_else(|_| format!("q{id}")));
        builder.put(node.position());
        if Some(id) == start {
            builder.add_start(state);
        }
        if node.get("isFinal").is_true() {
            builder.add_accepting(state);
        }
    }
    for node in root.get("transitions").items()? {
        let [from, to] = ["from", "to"].map(|key| builder.known_state(&node.get(key).text()?, ""));
        let (from, to) = (from?, to?);
        for symbol in symbols(&node.get("read").text()?, &mut builder)? {
            let action = match &*kind {
                "PDA" => Action::stacking(
                    &symbol,
                    &node.get("pop").text()?,
                    [&*node.get("push").text()?],
                ),
                _ => Action::reading(&symbol),
            };
            builder.add(from, action, to, "")?;
        }
    }
    builder.finish("initialState")
}

/// The symbols of `ab`, `[a-e]` or `!a`. No text at all is the empty word.
fn symbols(label: &str, builder: &mut Builder<'_, '_>) -> Read<Vec<String>> {
    let excluded = label.strip_prefix('!').filter(|rest| !rest.is_empty());
    let characters: Vec<char> = excluded.unwrap_or(label).chars().collect();
    let (mut symbols, mut rest) = (std::collections::BTreeSet::new(), &characters[..]);
    while let [first, after @ ..] = rest {
        if let ['[', low, '-', high, ']', after @ ..] = rest
            && let Some(range) = ORDER
                .find(*low)
                .zip(ORDER.find(*high))
                .and_then(|(low, high)| ORDER.get(low..=high))
        {
            symbols.extend(range.chars().map(String::from));
            rest = after;
        } else {
            symbols.insert(first.to_string());
            rest = after;
        }
    }
    Ok(match excluded {
        Some(_) => builder
            .all_symbols(label, "")?
            .into_iter()
            .filter(|name| !symbols.contains(name))
            .collect(),
        None if label.is_empty() => vec![String::new()],
        None => symbols.into_iter().collect(),
    })
}
