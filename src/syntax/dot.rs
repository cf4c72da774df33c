//! Writes a diagram for Graphviz.

use super::Format;
use super::write::{Labels, Writer};
use crate::syntax::diagram::Diagram;

pub(super) static DOT: Format = Format {
    writer: Some(Writer {
        labels: Labels::AsDrawn,
        ..Writer::new(Diagram::KINDS, |model, _| Ok(write(&Diagram::plain(model)?)))
    }),
    ..Format::named("dot")
};

fn write(diagram: &Diagram) -> String {
    let escaped =
        |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut lines = vec!["digraph {".to_owned(), "  rankdir=LR;".to_owned()];
    for (index, node) in diagram.nodes.iter().enumerate() {
        let shape = if node.is_accepting { "doublecircle" } else { "circle" };
        lines.push(format!("  s{index} [label=\"{}\", shape={shape}];", escaped(&node.name)));
        if node.is_start {
            lines.extend([
                format!("  start{index} [shape=point, style=invis];"),
                format!("  start{index} -> s{index};"),
            ]);
        }
    }
    for arrow in &diagram.arrows {
        let label: Vec<String> = arrow.label.iter().map(|line| escaped(line)).collect();
        lines.push(format!(
            "  s{} -> s{} [label=\"{}\"];",
            arrow.from.index(),
            arrow.to.index(),
            label.join("\\n")
        ));
    }
    lines.join("\n") + "\n}\n"
}
