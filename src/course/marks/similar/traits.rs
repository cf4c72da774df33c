//! What one answer may have in common with another by more than chance.

use serde::{Deserialize, Serialize};

use crate::base::fingerprint::Fingerprint;
use crate::course::assignment::Exercise;
use crate::judge::{Effort, Judge};
use crate::theory::model::Model;
use crate::theory::shape;

/// A machine is told by its shape if it has at least so many states, and so many more than it needs.
const FEWEST_STATES: usize = 6;
const FEWEST_SPARE_STATES: usize = 2;
/// No larger machine is drawn by hand.
const MOST_STATES: usize = 100;
/// Triangles are taken among so many states of a drawing, the first that were drawn.
const MOST_POINTS: usize = 24;
/// In pixels.
const TOLERANCE: i64 = 1;

type Point = (i64, i64);
/// Two corners of a triangle as seen from the third, which no shift of the drawing changes.
pub(super) type Triangle = [i32; 4];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Traits {
    /// Where the states are, in order; empty if a program has put them there.
    drawing: Vec<Point>,
    pub(super) redundant_shape: Option<Fingerprint>,
}

impl Traits {
    /// `None` if there is nothing to tell it by.
    pub(crate) fn of(model: &Model, minimal_states: Option<usize>) -> Option<Self> {
        let states = model.machine_states().filter(|states| states.len() <= MOST_STATES)?;
        let is_redundant = minimal_states
            .is_some_and(|needed| states.len() >= FEWEST_STATES.max(needed + FEWEST_SPARE_STATES));
        let pixel = |coordinate: f64| coordinate.clamp(-1e6, 1e6).round() as i64;
        let mut drawing: Vec<Point> =
            states.positions.iter().map(|&(x, y)| (pixel(x), pixel(y))).collect();
        if drawing.len() < 3 || is_on_lattice(&drawing) || is_on_circle(&drawing) {
            drawing.clear();
        }
        drawing.truncate(MOST_POINTS);
        drawing.sort_unstable();
        drawing.dedup();
        (is_redundant || !drawing.is_empty())
            .then(|| Self { drawing, redundant_shape: is_redundant.then(|| shape::of(model)) })
    }

    pub(crate) fn handed_out(exercise: &Exercise) -> Vec<Self> {
        let question = &exercise.question;
        let starter = exercise
            .starter_file
            .as_ref()
            .and_then(|file| question.read(&file.bytes, "", Effort::VerdictOnly).compiled.ok());
        let given = starter.as_deref().into_iter().chain(question.judge().and_then(Judge::open));
        given.filter_map(|given| Self::of(&given.model, Some(0))).collect()
    }

    pub(super) fn triangles(&self) -> impl Iterator<Item = Triangle> {
        let points = &self.drawing;
        let pairs = (0..points.len()).flat_map(|a| (a + 1..points.len()).map(move |b| (a, b)));
        pairs.flat_map(|(a, b)| {
            let (a, b, rest) = (points[a], points[b], &points[b + 1..]);
            rest.iter()
                .map(move |c| [b.0 - a.0, b.1 - a.1, c.0 - a.0, c.1 - a.1].map(|side| side as i32))
        })
    }
}

/// Two thirds of the states, and at least four, have a neighbour in their row or column at one
/// common distance.
fn is_on_lattice(points: &[Point]) -> bool {
    let mut gaps: Vec<(i64, usize)> = Vec::new();
    for (index, a) in points.iter().enumerate() {
        let sides = points.iter().map(|b| ((a.0 - b.0).abs(), (a.1 - b.1).abs()));
        gaps.extend(
            sides
                .filter(|&(x, y)| x.min(y) <= TOLERANCE && x.max(y) > TOLERANCE)
                .map(|(x, y)| (x.max(y), index)),
        );
    }
    gaps.sort_unstable();
    gaps.dedup();
    gaps.chunk_by(|a, b| a.0 == b.0).any(|same| {
        let near = &gaps[gaps.partition_point(|gap| gap.0 < same[0].0 - TOLERANCE)
            ..gaps.partition_point(|gap| gap.0 <= same[0].0 + TOLERANCE)];
        let states: std::collections::BTreeSet<usize> = near.iter().map(|gap| gap.1).collect();
        states.len() >= 4 && 3 * states.len() >= 2 * points.len()
    })
}

fn is_on_circle(points: &[Point]) -> bool {
    let mean =
        |side: fn(&Point) -> i64| points.iter().map(side).sum::<i64>() as f64 / points.len() as f64;
    let centre = (mean(|point| point.0), mean(|point| point.1));
    let radii = points.iter().map(|&(x, y)| (x as f64 - centre.0).hypot(y as f64 - centre.1));
    radii.clone().fold(0.0, f64::max) - radii.fold(f64::MAX, f64::min) <= 2.0 * TOLERANCE as f64
}
