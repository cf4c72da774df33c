//! Pictures for TikZ's `automata` library.

mod picture;
mod write;

use self::picture::{Edge, Picture};
use super::detect::Sample;
use super::diagram::Diagram;
use super::formats::Parser;
use super::machine::{Action, Builder};
use super::reader::{Read, Reader};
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
        builder.caption(state, &latex::plain(node.text).unwrap_or_default().replace('\n', " "));
    }
    edges.iter().try_for_each(|edge| add(edge, &mut builder))?;

    // What a picture cannot show stands in comments.
    for line in builder.reader.text.split(['\n', '\r']) {
        let field = line.trim().strip_prefix("% ").and_then(|comment| comment.split_once(": "));
        field
            .filter(|(key, _)| Builder::KEYS.contains(key))
            .map_or(Ok(()), |(key, value)| builder.set(key, value.trim(), line))?;
    }
    builder.finish("\\node[state, initial]")
}

fn add<'a>(edge: &Edge<'a>, builder: &mut Builder<'_, 'a>) -> Read<()> {
    // `q.north` is `q`.
    let find = |name: &str| builder.find(name).or_else(|| builder.find(name.rsplit_once('.')?.0));
    let (mut from, mut to) =
        (find(edge.from), find(if edge.to.is_empty() { edge.from } else { edge.to }));
    let tips = edge.options.iter().rfind(|option| !option.contains('=') && option.contains('-'));
    let (tail, head) = tips.and_then(|tips| tips.split_once('-')).unwrap_or_default();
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
    let is_loop = edge.options.iter().any(|option| option.starts_with("loop"));
    match (from, to) {
        (None, None) if label.is_empty() => Ok(()),
        (None, Some(start)) if ["", "start"].contains(&&*label.to_lowercase()) => {
            builder.add_start(start);
            Ok(())
        }
        (Some(from), Some(to))
            if (tail.is_empty() || head.is_empty()) && (from == to || !is_loop) =>
        {
            builder.add(from, Action::Label(label), to, edge.place)
        }
        _ => builder.reader.refuse(malformed(catalogue::arrow_is_astray()), edge.place),
    }
}
