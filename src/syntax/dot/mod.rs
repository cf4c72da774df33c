//! Graphviz. DOT has no notion of an automaton, so this follows habit: a double circle accepts, and
//! an unlabelled edge from a hidden node marks the start.

mod graph;

use self::graph::{Attributes, Graph};
use super::Format;
use super::detect::Sample;
use super::diagram::Diagram;
use super::formats::Parser;
use super::machine::spelling::Spelt;
use super::machine::{Action, Builder};
use super::reader::{Read, Reader};
use super::write::{Labels, Unwritable, Writer, Writing};
use crate::base::strings::printable;
use crate::messages::catalogue;
use crate::theory::model::Model;

pub(super) static DOT: Format = Format {
    extensions: &["dot", "gv"],
    parser: Some(Parser { detect, read: |_, reader| read(reader) }),
    writer: Some(Writer { labels: Labels::AsDrawn, ..Writer::new(Diagram::KINDS, write) }),
    ..Format::named("dot")
};

fn detect(sample: &Sample<'_>) -> bool {
    graph::is_digraph(sample.opening())
}

fn is_set(attributes: &Attributes, key: &str, values: &[&str]) -> bool {
    attributes.get(key).is_some_and(|value| {
        value.split(',').any(|part| values.contains(&&*part.trim().to_lowercase()))
    })
}

fn looks_like_marker(name: &str, attributes: &Attributes) -> bool {
    let is_start = |text: &str| {
        ["", "start", "init", "initial", "entry"]
            .contains(&text.to_lowercase().trim_matches(|c: char| !c.is_alphabetic()))
            && !text.trim().starts_with(char::is_numeric)
    };
    is_set(attributes, "shape", &["point", "none", "plaintext", "plain"])
        || is_set(attributes, "style", &["invis", "invisible"])
        || is_set(attributes, "color", &["white", "transparent", "none", "#ffffff"])
        || is_set(attributes, "peripheries", &["0"])
        || is_start(name)
        || attributes.get("label").is_some_and(|label| is_start(&text_of(label)))
}

/// A label as it is drawn: without markup, and with its line breaks.
fn text_of(label: &str) -> String {
    let mut text = String::new();
    let mut characters = label.chars();
    while let Some(next) = characters.next() {
        text.extend(match next {
            '\\' => characters
                .next()
                .map(|escaped| if "nlr".contains(escaped) { '\n' } else { escaped }),
            _ => Some(next),
        });
    }
    html_escape::decode_html_entities(&text).into_owned()
}

fn read(reader: &mut Reader<'_>) -> Read<Model> {
    let Graph { nodes, mut edges, attributes } = graph::parse(reader)?;
    let label = |attributes: &Attributes| {
        let text = ["label", "xlabel", "taillabel", "headlabel"]
            .iter()
            .find_map(|key| attributes.get(key));
        text.map(text_of).unwrap_or_default()
    };
    reader.leave_out(&label(&attributes));
    // Edges that only arrange the picture.
    edges.retain(|edge| !is_set(&edge.attributes, "style", &["invis", "invisible"]));
    for edge in edges.iter_mut().filter(|edge| is_set(&edge.attributes, "dir", &["back"])) {
        (edge.from, edge.to) = (edge.to, edge.from);
    }
    let mut is_marker: Vec<bool> =
        nodes.iter().map(|node| looks_like_marker(&node.name, &node.attributes)).collect();
    for edge in &edges {
        is_marker[edge.to] = false;
        is_marker[edge.from] &=
            ["", "start"].contains(&&*label(&edge.attributes).trim().to_lowercase());
    }

    let mut builder = Builder::new(reader)?;
    for node in
        nodes.iter().zip(&is_marker).filter(|(_, is_marker)| !**is_marker).map(|pair| pair.0)
    {
        let state = builder.state(&node.name, node.place)?;
        let is_accepting = match node.attributes.get("peripheries") {
            Some(count) => count.trim() == "2",
            None => is_set(&node.attributes, "shape", &["doublecircle", "doubleoctagon"]),
        };
        if is_accepting {
            builder.add_accepting(state);
        }
        if let Some(caption) = node.attributes.get("label").filter(|label| *label != "\\N") {
            builder.caption(state, &text_of(caption).replace('\n', " "));
        }
    }
    for edge in &edges {
        let to = builder.known_state(&nodes[edge.to].name, edge.place)?;
        if is_marker[edge.from] {
            builder.add_start(to);
        } else if is_set(&edge.attributes, "dir", &["both", "none"]) {
            return builder.reader.refuse(
                catalogue::malformed("Graphviz", catalogue::arrow_is_astray()),
                edge.place,
            );
        } else {
            let from = builder.known_state(&nodes[edge.from].name, edge.place)?;
            builder.add(from, Action::Label(label(&edge.attributes)), to, edge.place)?;
        }
    }
    for key in Builder::KEYS {
        attributes.get(key).map_or(Ok(()), |value| builder.set(key, &text_of(value), ""))?;
    }
    builder.finish_drawing("start [shape=point]; start -> p")
}

fn write(model: &Model, _: &mut Writing) -> Result<String, Unwritable> {
    let spelt = Spelt::of(model)?;
    let escaped =
        |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut lines = vec!["digraph {".to_owned(), "  rankdir=LR;".to_owned()];
    lines.extend(
        spelt
            .fields(|state| format!("s{state}"))
            .iter()
            .map(|(key, value)| format!("  {key}=\"{}\";", escaped(value))),
    );
    if spelt.starts.len() > 1 {
        // Or it would be read as several automata.
        lines.push("  kind=\"nfa\";".to_owned());
    }
    for state in spelt.states.ids() {
        let (index, name) = (state.index(), escaped(&printable(&spelt.states.name(state))));
        let shape = if spelt.states.accepting[state] { "doublecircle" } else { "circle" };
        lines.push(format!("  s{index} [label=\"{name}\", shape={shape}];"));
        if spelt.starts.contains(&state) {
            lines.extend([
                format!("  start{index} [shape=point, style=invis];"),
                format!("  start{index} -> s{index};"),
            ]);
        }
    }
    for ((from, to), labels) in &spelt.arrows {
        let label: Vec<String> = labels.iter().map(|line| escaped(line)).collect();
        lines.push(format!(
            "  s{} -> s{} [label=\"{}\"];",
            from.index(),
            to.index(),
            label.join("\\n")
        ));
    }
    Ok(lines.join("\n") + "\n}\n")
}
