//! Writes a TikZ picture, for a handout.

use crate::syntax::diagram::{Diagram, layout};
use crate::syntax::latex::{math, text};
use crate::syntax::machine::spelling::Spelt;
use crate::syntax::write::{Unwritable, Writing};
use crate::theory::model::Model;

/// Of the layout's units.
const UNITS_IN_A_CENTIMETRE: f64 = 45.0;

/// In centimetres: the radius of a state with a short name, what each character adds to that of one
/// with a long name, and the room for an arrow between two states.
const LEAST_RADIUS: f64 = 0.45;
const RADIUS_FOR_A_CHARACTER: f64 = 0.15;
const LEAST_GAP: f64 = 0.6;
/// Each pair of states is looked at, so a larger picture keeps the usual scale.
const MOST_STATES_SPREAD: usize = 500;

/// Centimetres for each unit of the layout, so that no two states overlap.
fn scale(diagram: &Diagram, positions: &[(f64, f64)]) -> f64 {
    let radius = |index: usize| {
        let characters = diagram.nodes[index].name.chars().count() + 1;
        LEAST_RADIUS.max(characters as f64 * RADIUS_FOR_A_CHARACTER)
    };
    let mut scale = 1.0 / UNITS_IN_A_CENTIMETRE;
    for (a, (x, y)) in positions.iter().enumerate().take(MOST_STATES_SPREAD) {
        for (b, (other_x, other_y)) in positions[..a].iter().enumerate() {
            // States that the author put on top of one another stay there.
            let distance = (x - other_x).hypot(y - other_y);
            if distance >= 1.0 {
                scale = scale.max((radius(a) + radius(b) + LEAST_GAP) / distance);
            }
        }
    }
    scale
}

pub(super) fn write(model: &Model, _: &mut Writing) -> Result<String, Unwritable> {
    let (spelt, diagram) = (Spelt::of(model)?, Diagram::plain(model)?);
    let mut lines = vec!["% Needs \\usetikzlibrary{automata}".to_owned()];
    lines.extend(
        spelt
            .fields(|state| format!("s{state}"))
            .iter()
            .map(|(key, value)| format!("% {key}: {value}")),
    );
    if spelt.starts.len() > 1 {
        // Or it would be read as several automata.
        lines.push("% kind: nfa".to_owned());
    }
    let positions = layout::positions(&diagram);
    let scale = scale(&diagram, &positions);
    lines.push("\\begin{tikzpicture}[->, auto, initial text=]".to_owned());
    for (index, (node, (x, y))) in diagram.nodes.iter().zip(positions).enumerate() {
        let start = if node.is_start { ", initial" } else { "" };
        let accept = if node.is_accepting { ", accepting" } else { "" };
        let (x, y) = (x * scale, -y * scale);
        lines.push(format!(
            "  \\node[state{start}{accept}] (s{index}) at ({x:.1}, {y:.1}) {{{}}};",
            if node.name.is_ascii() { math(&node.name) } else { text(&node.name) }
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
