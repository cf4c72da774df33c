//! Writes a TikZ picture, for a handout.

use crate::syntax::diagram::{Diagram, layout};
use crate::syntax::latex::math;
use crate::syntax::machine::spelling::Spelt;
use crate::syntax::write::{Unwritable, Writing};
use crate::theory::model::Model;

/// Of the layout's units.
const UNITS_IN_A_CENTIMETRE: f64 = 45.0;

pub(super) fn write(model: &Model, _: &mut Writing) -> Result<String, Unwritable> {
    let (spelt, diagram) = (Spelt::of(model)?, Diagram::plain(model)?);
    let mut lines = vec!["% Needs \\usetikzlibrary{automata}".to_owned()];
    lines.extend(
        spelt
            .fields(|state| format!("s{state}"))
            .iter()
            .map(|(key, value)| format!("% {key}: {value}")),
    );
    lines.push("\\begin{tikzpicture}[->, auto, initial text=]".to_owned());
    for (index, (node, (x, y))) in diagram.nodes.iter().zip(layout::positions(&diagram)).enumerate()
    {
        let start = if node.is_start { ", initial" } else { "" };
        let accept = if node.is_accepting { ", accepting" } else { "" };
        let (x, y) = (x / UNITS_IN_A_CENTIMETRE, -y / UNITS_IN_A_CENTIMETRE);
        lines.push(format!(
            "  \\node[state{start}{accept}] (s{index}) at ({x:.1}, {y:.1}) {{{}}};",
            math(&node.name)
        ));
    }
    for (&(from, to), labels) in &spelt.arrows {
        let bend = if from == to {
            "[loop above]"
        } else if spelt.arrows.contains_key(&(to, from)) {
            "[bend left]"
        } else {
            ""
        };
        let align = if labels.len() > 1 { "[align=center]" } else { "" };
        let label = labels.iter().map(|line| math(line)).collect::<Vec<_>>().join(" \\\\ ");
        lines.push(format!(
            "  \\path (s{}) edge{bend} node{align} {{{label}}} (s{});",
            from.index(),
            to.index()
        ));
    }
    Ok(lines.join("\n") + "\n\\end{tikzpicture}\n")
}
