//! What the Finite State Machine Designer exports. Its LaTeX and SVG are only drawings, so the
//! automaton is recovered from their geometry: an arrow's end belongs to the circle that it lies on.

mod strokes;

use self::strokes::{Point, Stroke};
use super::formats::Parser;
use super::machine::{Action, Builder};
use super::reader::{Read, Reader};
use super::{Format, json};
use crate::messages::{Diagnostic, Text, catalogue};
use crate::theory::automaton::StateId;
use crate::theory::model::Model;

pub(super) static FSM_DESIGNER: Format = Format {
    parser: Some(Parser {
        detect: |sample| match sample.first.text.as_bytes()[0] {
            b'<' => is_svg(sample.opening()),
            b'{' => json::has_keys(sample, &["nodes", "links"]),
            b'\\' | b'%' => is_latex(sample.opening()),
            _ => false,
        },
        read: |sample, reader| match sample.first.text.as_bytes()[0] {
            b'<' => strokes::of_svg(reader).and_then(|strokes| recover(&strokes, reader)),
            b'{' => json::read_designer(reader),
            _ => strokes::of_latex(reader).and_then(|strokes| recover(&strokes, reader)),
        },
    }),
    ..Format::named("fsm-designer")
};

/// The radius of a state, in which unit all strokes are given.
const RADIUS: f64 = 30.0;
/// How far a point may be from where it belongs. The LaTeX export rounds to a tenth of this.
const TOLERANCE: f64 = 1.5;

pub(super) fn is_latex(text: &str) -> bool {
    text.contains("circle (3);") && text.contains("\\draw") && !text.contains("\\node[state")
}

fn is_svg(text: &str) -> bool {
    text.contains("<svg") && text.contains("<ellipse") && text.contains("rx=\"30\"")
}

fn malformed(cause: Text) -> Diagnostic {
    catalogue::malformed("FSM Designer", cause)
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

/// States come first, each with its caption. Then each line is followed by its head and its label.
fn recover<'a>(strokes: &[(Stroke, &'a str)], reader: &mut Reader<'a>) -> Read<Model> {
    let mut builder = Builder::new(reader)?;
    let mut centres: Vec<(Point, StateId)> = Vec::new();
    let begins = |stroke: &Stroke| matches!(stroke, Stroke::Circle(..) | Stroke::Line(..));
    for figure in strokes.chunk_by(|_, next| !begins(&next.0)) {
        builder.reader.meter.spend(centres.len())?;
        let texts: Vec<&str> = figure
            .iter()
            .filter_map(
                |(stroke, _)| if let Stroke::Text(text) = stroke { Some(&**text) } else { None },
            )
            .collect();
        let tips: Vec<Point> = figure
            .iter()
            .filter_map(
                |(stroke, _)| if let Stroke::Head(tip) = stroke { Some(*tip) } else { None },
            )
            .collect();
        let state_at = |point: Point, radius: f64| {
            let misses = centres
                .iter()
                .map(|&(centre, state)| ((distance(centre, point) - radius).abs(), state));
            misses
                .filter(|miss| miss.0 < TOLERANCE)
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map(|miss| miss.1)
        };
        let astray = || malformed(catalogue::arrow_is_astray());
        match (&figure[0], &tips[..]) {
            (&(Stroke::Circle(centre, radius), place), []) if radius < RADIUS - TOLERANCE => {
                match state_at(centre, 0.0) {
                    Some(state) => builder.add_accepting(state),
                    None => return builder.reader.refuse(astray(), place),
                }
            }
            (&(Stroke::Circle(centre, _), place), []) => {
                let state = builder.state(&format!("s{}", centres.len()), place)?;
                builder.caption(state, &texts.concat());
                // The LaTeX export counts downwards from zero, with a minus sign.
                builder.put(Some((centre.0, centre.1.abs())));
                centres.push((centre, state));
            }
            (&(Stroke::Line(first, last), place), &[tip]) if texts.len() < 2 => {
                // A curve may be written backwards.
                let tail = if distance(last, tip) <= distance(first, tip) { first } else { last };
                match (state_at(tail, RADIUS), state_at(tip, RADIUS)) {
                    (None, Some(start)) => builder.add_start(start),
                    (Some(from), Some(to)) => {
                        builder.add(from, Action::Label(texts.concat()), to, place)?
                    }
                    (_, None) => return builder.reader.refuse(astray(), place),
                }
            }
            ((_, place), _) => return builder.reader.refuse(astray(), place),
        }
    }
    builder.finish_drawing("→ ○")
}
