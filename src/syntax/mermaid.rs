//! Mermaid's state diagrams: `[*] --> p` starts, `p --> q : a` moves, and `q --> [*]` accepts.

use super::Format;
use super::formats::Parser;
use super::lines::lines;
use super::machine::{Action, Builder};
use super::reader::{Read, Reader};
use crate::messages::catalogue;
use crate::theory::model::Model;

pub(super) static MERMAID: Format = Format {
    extensions: &["mmd"],
    parser: Some(Parser {
        detect: |sample| sample.first.text.starts_with("stateDiagram"),
        read: |_, reader| read(reader),
    }),
    ..Format::named("mermaid")
};

const OUTSIDE: &str = "[*]";

fn read(reader: &mut Reader<'_>) -> Read<Model> {
    let lines = lines(reader.text).skip(1).map(|line| line.text);
    let mut builder = Builder::new(reader)?;
    // Styles are not skipped: they may be how the accepting states are shown.
    for line in lines.filter(|line| !line.starts_with("%%") && !line.starts_with("direction ")) {
        let (arrow, label) = line.split_once(':').unwrap_or((line, ""));
        let is_name = |name: &str| !name.is_empty() && !name.contains(' ');
        match arrow.split_once("-->").map(|(from, to)| (from.trim(), to.trim())) {
            Some((from, to)) if !is_name(from) || !is_name(to) || label.starts_with(':') => {
                return builder.reader.refuse(catalogue::move_unreadable("p --> q : a"), line);
            }
            Some((OUTSIDE, name)) => {
                let state = builder.state(name, name)?;
                builder.add_start(state);
            }
            Some((name, OUTSIDE)) if label.trim().is_empty() => {
                let state = builder.state(name, name)?;
                builder.add_accepting(state);
            }
            Some((from, to)) if to != OUTSIDE => {
                let (from, to) = (builder.state(from, from)?, builder.state(to, to)?);
                builder.add(from, Action::Label(label.to_owned()), to, line)?;
            }
            _ => return builder.reader.refuse(catalogue::move_unreadable("p --> q : a"), line),
        }
    }
    builder.finish("[*] --> p")
}
