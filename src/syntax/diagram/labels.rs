//! Puts each label beside its curve, greedily, at the spot that touches the least.

use unicode_width::UnicodeWidthStr;

use super::Diagram;
use super::geometry::{Point, Rectangle, point};
use super::layout::Layout;

pub(super) const LINE_HEIGHT: f64 = 15.0;

/// An estimate, as the font is the reader's.
pub(super) fn width(text: &str) -> f64 {
    7.5 * text.width() as f64
}

pub(super) fn size(lines: &[String]) -> Point {
    point(
        lines.iter().map(|line| width(line)).fold(0.0, f64::max),
        LINE_HEIGHT * lines.len() as f64,
    )
}

pub(super) fn place(diagram: &Diagram, layout: &Layout) -> Vec<Rectangle> {
    let samples: Vec<Vec<Point>> = layout.curves.iter().map(|curve| curve.samples()).collect();
    let mut placed: Vec<Rectangle> = Vec::new();
    for (index, (arrow, own)) in diagram.arrows.iter().zip(&samples).enumerate() {
        let half = size(&arrow.label) * 0.5;
        let beside = |(along, side): (f64, f64)| {
            let at = ((own.len() - 1) as f64 * along).round() as usize;
            let outward =
                (own[(at + 1).min(own.len() - 1)] - own[at.saturating_sub(1)]).unit().left() * side;
            let clearance = outward.x.abs() * half.x + outward.y.abs() * half.y + 3.0;
            Rectangle { centre: own[at] + outward * clearance, half }
        };
        let cost = |spot: &Rectangle| {
            let near = |(other, points): (usize, &Vec<Point>)| {
                let margin = if other == index { 1.0 } else { 5.0 };
                points.iter().filter(|&&at| spot.distance_to(at) < margin).count().min(3)
            };
            let states = layout
                .centres
                .iter()
                .filter(|&&centre| spot.distance_to(centre) < layout.radius + 2.0);
            samples.iter().enumerate().map(near).sum::<usize>()
                + 6 * states.count()
                + 6 * placed.iter().filter(|o| o.overlaps(spot)).count()
        };
        // A bent curve has its outside on the left of its direction, and so does a loop.
        let is_leftward = arrow.from != arrow.to && (own[own.len() - 1] - own[0]).x < 0.0;
        let bulge = (own[own.len() / 2] - own[0]).dot((own[own.len() - 1] - own[0]).unit().left());
        let first = if bulge < -2.0 || (bulge < 2.0 && is_leftward) { -1.0 } else { 1.0 };
        let spots = [0.5, 0.38, 0.62, 0.26, 0.74, 0.15]
            .into_iter()
            .flat_map(|along| [(along, first), (along, -first)])
            .map(beside);
        let best = spots.clone().find(|spot| cost(spot) == 0).or_else(|| spots.min_by_key(cost));
        placed.push(best.unwrap_or(Rectangle { centre: own[0], half }));
    }
    placed
}
