//! Pictures for TikZ's `automata` library.

mod picture;
mod write;

use rustc_hash::FxHashMap;

use self::picture::{Edge, Node, Picture};
use super::detect::Sample;
use super::diagram::Diagram;
use super::formats::Parser;
use super::machine::{Action, Builder};
use super::reader::{Read, Reader};
use super::signs::split_outside;
use super::write::{Labels, Writer};
use super::{Format, designer, latex};
use crate::messages::{Diagnostic, Text, catalogue};
use crate::theory::model::Model;

pub(super) static TIKZ: Format = Format {
    extensions: &["tikz"],
    parser: Some(Parser { detect, read: |_, reader| read(reader) }),
    writer: Some(Writer {
        labels: Labels::AsDrawn,
        comment: |line| format!("% {line}").trim_end().to_owned(),
        ..Writer::new(Diagram::KINDS, write::write)
    }),
    ..Format::named("tikz")
};

fn detect(sample: &Sample<'_>) -> bool {
    let text = sample.opening();
    text.contains("\\node") && text.contains("state") && !designer::is_latex(text)
}

fn malformed(cause: Text) -> Diagnostic {
    catalogue::malformed("TikZ", cause)
}

/// `initial` and `initial above` make a start, as `initial text=` does not.
fn has_style(options: &[&str], style: &str) -> bool {
    const WAYS: [&str; 8] =
        ["", "above", "below", "left", "right", "by arrow", "by diamond", "by double"];
    options
        .iter()
        .any(|option| option.strip_prefix(style).is_some_and(|way| WAYS.contains(&way.trim())))
}

fn read(reader: &mut Reader<'_>) -> Read<Model> {
    let Picture { nodes, edges } = picture::parse(reader)?;
    let mut builder = Builder::new(reader)?;
    let is_state = |options: &[&str]| {
        options.iter().any(|option| *option == "state" || option.starts_with("state with"))
    };
    for node in nodes.iter().filter(|node| is_state(&node.options)) {
        if builder.find(node.name).is_some() {
            return builder.reader.refuse(catalogue::state_defined_twice(node.name), node.name);
        }
        let state = builder.state(node.name, node.name)?;
        let is_accepting =
            has_style(&node.options, "accepting") || node.options.contains(&"double");
        if has_style(&node.options, "initial") {
            builder.add_start(state);
        }
        if is_accepting {
            builder.add_accepting(state);
        }
        let caption = node.text.replace("\\nodepart{lower}", "/");
        builder.caption(state, &latex::plain(&caption).unwrap_or_default().replace('\n', " "));
    }
    // Where a state is marked as the start, an arrow from some text only points a remark at a state.
    let has_start = nodes.iter().any(|node| has_style(&node.options, "initial"));
    let is_note =
        |node: &&Node<'_>| has_start && !is_state(&node.options) && !says_start(node.text);
    let notes: FxHashMap<&str, &str> =
        nodes.iter().filter(is_note).map(|node| (node.name, node.text)).collect();
    for edge in &edges {
        let note = |end: &str| notes.get(end.split('.').next()?).filter(|_| !end.is_empty());
        match note(edge.from).or_else(|| note(edge.to)).filter(|_| edge.labels.is_empty()) {
            Some(text) => builder.reader.leave_out(text),
            None => add(edge, &mut builder)?,
        }
    }

    // What a picture cannot show stands in comments.
    for line in builder.reader.text.split(['\n', '\r']) {
        let field = line.trim().strip_prefix("% ").and_then(|comment| comment.split_once(": "));
        field
            .filter(|(key, _)| Builder::KEYS.contains(key))
            .map_or(Ok(()), |(key, value)| builder.set(key, value.trim(), line))?;
    }
    builder.finish_drawing("\\node[state, initial]")
}

fn says_start(text: &str) -> bool {
    ["", "start"].contains(&&*latex::plain(text).unwrap_or_default().to_lowercase())
}

/// The tips at the tail and the head, if the option is one such as `<-` or `arrows={Stealth[]}-`.
fn tips(option: &str) -> Option<(&str, &str)> {
    const NESTED: [(char, char); 2] = [('{', '}'), ('[', ']')];
    let value = match split_outside(option, &['='], &NESTED)[..] {
        [value] => value,
        ["arrows", value] if split_outside(value, &['-'], &NESTED).len() > 1 => value,
        ["arrows", value] => value.strip_prefix('{')?.strip_suffix('}')?,
        _ => return None,
    };
    match split_outside(value, &['-'], &NESTED)[..] {
        [tail, head] if !value.starts_with('"') => Some((tail, head)),
        _ => None,
    }
}

fn add<'a>(edge: &Edge<'a>, builder: &mut Builder<'_, 'a>) -> Read<()> {
    // `q.north` is `q`.
    let find = |name: &str| builder.find(name).or_else(|| builder.find(name.rsplit_once('.')?.0));
    // A loop ends where it begins, whatever its target.
    let is_loop = edge.options.iter().any(|option| option.starts_with("loop"));
    let mut from = find(edge.from);
    let mut to = if is_loop || edge.to.is_empty() { from } else { find(edge.to) };
    let (tail, head) =
        edge.options.iter().rev().find_map(|option| tips(option)).unwrap_or_default();
    if !tail.is_empty() && head.is_empty() {
        (from, to) = (to, from);
    }
    let mut lines = Vec::new();
    for label in &edge.labels {
        match latex::plain(label) {
            Ok(text) => lines.push(text),
            Err(command) => {
                return builder.reader.refuse(malformed(catalogue::not_followed(command)), command);
            }
        }
    }
    let label = lines.join("\n");
    match (from, to) {
        (None, None) if label.is_empty() => Ok(()),
        (None, Some(start)) if says_start(&label) => {
            builder.add_start(start);
            Ok(())
        }
        (Some(from), Some(to)) if tail.is_empty() || head.is_empty() => {
            builder.add(from, Action::Label(label), to, edge.place)
        }
        _ => builder.reader.refuse(malformed(catalogue::arrow_is_astray()), edge.place),
    }
}
