//! State diagrams: what to draw, where it goes, and the SVG.

mod geometry;
mod labels;
pub(crate) mod layout;
pub(crate) mod svg;
#[cfg(test)]
mod tests;
pub(crate) mod tree;

use std::collections::BTreeMap;

use super::formats::Parser;
use super::write::{Labels, Unwritable, Writer, Writing, xml_comment};
use super::{Format, listing};
use crate::base::strings::printable;
use crate::theory::automaton::{StateId, States};
use crate::theory::model::{Kind, Model};
use crate::theory::trace::Trace;

/// Past so many states, or so many arrows, a drawing is of less use than a table.
pub(crate) const MOST_STATES: usize = 40;
pub(crate) const MOST_ARROWS: usize = 120;

pub(super) static SVG: Format = Format {
    parser: Some(Parser {
        detect: |sample| sample.first.text.starts_with('<') && embedded(sample.text).is_some(),
        read: |sample, reader| {
            listing::TEXT_DIALECT.read(embedded(sample.text).unwrap_or_default(), reader)
        },
    }),
    writer: Some(Writer {
        labels: Labels::AsDrawn,
        comment: xml_comment,
        ..Writer::new(Diagram::KINDS, write)
    }),
    ..Format::named("svg")
};

/// Around the machine in the text format, which is what is read back of a picture.
const EMBEDDING: [&str; 2] = ["<metadata id=\"nerode\">\n", "</metadata>"];

fn embedded(picture: &str) -> Option<&str> {
    Some(picture.split_once(EMBEDDING[0].trim_end())?.1.split_once(EMBEDDING[1])?.0)
}

fn write(model: &Model, writing: &mut Writing) -> Result<String, Unwritable> {
    // These signs stand only in quoted symbols, which have escapes of their own.
    let text = listing::write::write(model, &mut Writing { renamed: Vec::new(), ..*writing })?;
    let text = text.replace('&', "\\u{26}").replace('<', "\\u{3c}").replace(']', "\\u{5d}");
    let picture = svg::draw(&Diagram::plain(model)?);
    Ok([
        picture.strip_suffix("</svg>").unwrap_or(&picture),
        EMBEDDING[0],
        &text,
        EMBEDDING[1],
        "</svg>\n",
    ]
    .concat())
}

pub(crate) struct Node {
    pub name: String,
    pub is_start: bool,
    pub is_accepting: bool,
    pub is_on_path: bool,
    /// Whether a diagnosis points at it.
    pub is_shaded: bool,
}

/// All the moves from one state to another.
pub(crate) struct Arrow {
    pub from: StateId,
    pub to: StateId,
    /// The lines of its label.
    pub label: Vec<String>,
    pub is_on_path: bool,
}

pub(crate) struct Diagram {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
    /// The author's own positions, if every state has one.
    positions: Option<Vec<(f64, f64)>>,
}

impl Diagram {
    /// The models that have a diagram.
    pub(super) const KINDS: &[Kind] =
        &[Kind::Automaton, Kind::Pushdown, Kind::Turing, Kind::Transducer];

    /// With no path drawn thick.
    pub(super) fn plain(model: &Model) -> Result<Self, Unwritable> {
        Self::of(model, &Trace::default()).ok_or(Unwritable::OtherKind)
    }

    /// `None` for a grammar or an expression. The moves of `path` are highlighted.
    pub(crate) fn of(model: &Model, path: &Trace) -> Option<Self> {
        match model {
            Model::Automaton(automaton) => {
                let moves =
                    automaton.moves.iter().map(|m| (m.from, automaton.show_label(m.label), m.to));
                Some(Self::new(&automaton.states, &automaton.starts, moves.collect(), path, merged))
            }
            Model::Pushdown(pda) => {
                let moves = pda.transitions.iter().map(|t| (t.from, pda.show_label(t), t.to));
                Some(Self::new(&pda.states, &[pda.start], moves.collect(), path, |lines| lines))
            }
            Model::Turing(machine) => {
                let moves =
                    machine.transitions.iter().map(|t| (t.from, machine.show_label(t), t.to));
                Some(Self::new(&machine.states, &[machine.start], moves.collect(), path, |lines| {
                    lines
                }))
            }
            Model::Transducer(machine) => {
                let moves =
                    machine.transitions.iter().map(|t| (t.from, machine.show_label(t), t.to));
                Some(Self::new(
                    &machine.shown_states(),
                    &[machine.start],
                    moves.collect(),
                    path,
                    |lines| lines,
                ))
            }
            Model::Grammar(_) | Model::Regex(_) => None,
        }
    }

    fn new(
        states: &States,
        starts: &[StateId],
        moves: Vec<(StateId, String, StateId)>,
        path: &Trace,
        merge: fn(Vec<String>) -> Vec<String>,
    ) -> Self {
        let node = |state: StateId| Node {
            name: printable(&states.name(state)).into_owned(),
            is_start: false,
            is_accepting: states.accepting[state],
            is_on_path: path.start == Some(state),
            is_shaded: false,
        };
        let mut nodes: Vec<Node> = states.ids().map(node).collect();
        starts.iter().for_each(|&start| nodes[start].is_start = true);
        let mut taken = vec![false; moves.len()];
        path.moves.iter().for_each(|&index| taken[index] = true);
        let mut grouped: BTreeMap<_, (Vec<String>, bool)> = BTreeMap::new();
        for ((from, label, to), is_taken) in moves.into_iter().zip(taken) {
            let (labels, is_on_path) = grouped.entry((from, to)).or_default();
            labels.push(if label.trim().is_empty() {
                "␣".to_owned()
            } else {
                printable(&label).into_owned()
            });
            *is_on_path |= is_taken;
            nodes[to].is_on_path |= is_taken;
        }
        let arrow = |((from, to), (labels, is_on_path))| Arrow {
            from,
            to,
            label: merge(labels),
            is_on_path,
        };
        let is_placed = states.positions.len() == states.len()
            && states.positions.iter().all(|(x, y)| x.abs() + y.abs() < 1e6);
        let positions = is_placed.then(|| states.positions.clone());
        Self { nodes, arrows: grouped.into_iter().map(arrow).collect(), positions }
    }

    pub(crate) fn is_drawable(&self) -> bool {
        self.nodes.len() <= MOST_STATES && self.arrows.len() <= MOST_ARROWS
    }

    /// Whether drawing it takes a layout, which costs far more than the rest.
    pub(crate) fn needs_layout(&self) -> bool {
        self.positions.is_none()
    }
}

/// The labels on one line or a few, with a run of characters as `a–z`. A label that has a comma of
/// its own is put in quotes, so that `0,1` is not taken for two moves.
fn merged(mut labels: Vec<String>) -> Vec<String> {
    const WIDEST: usize = 18;
    labels.sort_unstable();
    labels.dedup();
    let code =
        |label: &str| label.chars().next().filter(|c| c.len_utf8() == label.len()).map(u32::from);
    let mut lines: Vec<String> = Vec::new();
    let runs = labels.chunk_by(|a, b| code(a).zip(code(b)).is_some_and(|(a, b)| a + 1 == b));
    let parts = runs.flat_map(|run| match run {
        [first, _, _, _, .., last] => vec![format!("{first}–{last}")],
        _ => run
            .iter()
            .map(|l| if l.contains([',', ' ']) { format!("“{l}”") } else { l.clone() })
            .collect(),
    });
    for part in parts {
        match lines.last_mut().filter(|line| line.chars().count() + part.chars().count() < WIDEST) {
            Some(line) => *line += &format!(", {part}"),
            None => lines.push(part),
        }
    }
    lines
}
