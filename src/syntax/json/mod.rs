//! The editors and simulators that save JSON.

mod automatarium;
mod flaci;
mod nested;
pub(super) mod tree;

pub(super) use automatarium::AUTOMATARIUM;
pub(super) use flaci::FLACI;
pub(super) use nested::{Keys, SIMULATOR, THEORIELEARN, build_nested};

use self::tree::Node;
use super::detect::Sample;
use super::latex;
use super::machine::{Action, Builder};
use super::reader::{Read, Reader};
use crate::theory::model::Model;

pub(super) fn is_object(sample: &Sample<'_>) -> bool {
    sample
        .text
        .trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// Whether the file is JSON in which all of `keys` occur.
pub(super) fn has_keys(sample: &Sample<'_>, keys: &[&str]) -> bool {
    is_object(sample) && keys.iter().all(|key| sample.text.contains(&format!("\"{key}\"")))
}

/// What forks of the Finite State Machine Designer save. Links name nodes by their positions.
pub(super) fn read_designer(reader: &mut Reader<'_>) -> Read<Model> {
    let document = tree::of_json(reader)?;
    let root = Node::root(&document, "FSM Designer");
    let mut builder = Builder::new(reader)?;
    for (index, node) in root.get("nodes").items()?.into_iter().enumerate() {
        let state = builder.state(&index.to_string(), "")?;
        builder.caption(state, &node.get("text").text().unwrap_or_default());
        builder.put(node.position());
        if node.get("isInitialState").is_true() {
            builder.add_start(state);
        }
        if node.get("isAcceptState").is_true() {
            builder.add_accepting(state);
        }
    }
    for link in root.get("links").items()? {
        let end = |key| builder.known_state(&link.get(key).text()?, "");
        let (from, to) = match &*link.get("type").text()? {
            "Link" => (end("nodeA")?, end("nodeB")?),
            "SelfLink" => (end("node")?, end("node")?),
            "StartLink" => {
                builder.add_start(end("node")?);
                continue;
            }
            _ => return link.get("type").wrong(),
        };
        builder.add(from, Action::Label(latex::with_signs(&link.get("text").text()?)), to, "")?;
    }
    builder.finish("StartLink")
}
