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

/// A line that says nothing of the automaton.
fn is_decoration(line: &str) -> bool {
    let keyword = line.split(' ').next().unwrap_or_default().to_lowercase();
    line.starts_with("%%") || ["direction", "classdef"].contains(&&*keyword)
}

/// The name of a state, the class that `:::` gives it, and the rest of the text.
fn split_state(text: &str) -> (&str, Option<&str>, &str) {
    fn word(text: &str) -> (&str, &str) {
        let text = text.trim_start();
        text.split_at(text.find([' ', '\t', ':']).unwrap_or(text.len()))
    }
    let (name, rest) = word(text);
    match rest.trim_start().strip_prefix(":::").map(word) {
        Some((class, rest)) => (name, Some(class), rest.trim()),
        None => (name, None, rest.trim()),
    }
}

fn read(reader: &mut Reader<'_>) -> Read<Model> {
    let unreadable = || catalogue::move_unreadable("p --> q : a");
    let lines = lines(reader.text).skip(1).map(|line| line.text);
    let mut builder = Builder::new(reader)?;
    let mut styled: Vec<(&str, &str)> = Vec::new();
    let mut has_exit = false;
    for line in lines.filter(|line| !is_decoration(line)) {
        if let Some((names, class)) = line.strip_prefix("class ").and_then(|it| it.rsplit_once(' '))
        {
            styled.extend(names.split(',').map(|name| (name.trim(), class)));
            continue;
        }
        let Some((before, after)) = line.split_once("-->") else {
            match split_state(line) {
                (name, Some(class), "") => styled.push((name, class)),
                _ => return builder.reader.refuse(unreadable(), line),
            }
            continue;
        };
        let ((from, from_class, between), (to, to_class, rest)) =
            (split_state(before), split_state(after));
        styled.extend(from_class.map(|class| (from, class)));
        styled.extend(to_class.map(|class| (to, class)));
        let label = rest.strip_prefix(':').or(rest.is_empty().then_some(""));
        let Some(label) =
            label.filter(|_| !from.is_empty() && !to.is_empty() && between.is_empty())
        else {
            return builder.reader.refuse(unreadable(), line);
        };
        match (from, to) {
            (OUTSIDE, name) => {
                let state = builder.state(name, name)?;
                builder.add_start(state);
            }
            (name, OUTSIDE) if label.trim().is_empty() => {
                let state = builder.state(name, name)?;
                builder.add_accepting(state);
                has_exit = true;
            }
            (_, OUTSIDE) => return builder.reader.refuse(unreadable(), line),
            _ => {
                let (from, to) = (builder.state(from, from)?, builder.state(to, to)?);
                builder.add(from, Action::Label(label.to_owned()), to, line)?;
            }
        }
    }
    // Mermaid has no double circle. With no arrow to `[*]`, the one style in use shows what accepts.
    for &(name, class) in styled.iter().filter(|_| !has_exit) {
        if class != styled[0].1 {
            return builder.reader.refuse(catalogue::move_unreadable("q --> [*]"), class);
        }
        let state = builder.known_state(name, name)?;
        builder.add_accepting(state);
    }
    builder.finish_drawing("[*] --> p")
}
