//! Points, boxes and curves. Only arithmetic and square roots are used, which every machine rounds
//! alike, so that a drawing is the same everywhere.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(super) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub(crate) fn unit(self) -> Self {
        if self.length() < 1e-9 { point(1.0, 0.0) } else { self * (1.0 / self.length()) }
    }

    /// A quarter turn to the left, on a screen whose y runs down.
    pub(crate) fn left(self) -> Self {
        point(self.y, -self.x)
    }

    pub(crate) fn halfway(self, other: Self) -> Self {
        (self + other) * 0.5
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rectangle {
    pub centre: Point,
    /// Half the width and half the height.
    pub half: Point,
}

impl Rectangle {
    /// How far `other` is outside it; 0 inside.
    pub(super) fn distance_to(&self, other: Point) -> f64 {
        let offset = other - self.centre;
        point((offset.x.abs() - self.half.x).max(0.0), (offset.y.abs() - self.half.y).max(0.0))
            .length()
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        Self { half: self.half + other.half, ..*self }.distance_to(other.centre) == 0.0
    }

    pub(super) fn corners(&self) -> [Point; 2] {
        [self.centre - self.half, self.centre + self.half]
    }
}

/// A quadratic B-spline through its first and last control points. It has at least three.
#[derive(Clone, Debug)]
pub(crate) struct Curve(pub Vec<Point>);

impl Curve {
    /// Its Bézier pieces: start, control, end.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = [Point; 3]> {
        let last = self.0.len().saturating_sub(3);
        self.0.windows(3).enumerate().map(move |(index, w)| {
            let start = if index == 0 { w[0] } else { w[0].halfway(w[1]) };
            [start, w[1], if index == last { w[2] } else { w[1].halfway(w[2]) }]
        })
    }

    /// Points along it, some ten units apart.
    pub(crate) fn samples(&self) -> Vec<Point> {
        let along = |[a, b, c]: [Point; 3]| {
            let count = (((b - a).length() + (c - b).length()) / 10.0).clamp(3.0, 40.0) as u32;
            (0..count).map(move |step| {
                let t = f64::from(step) / f64::from(count);
                a * ((1.0 - t) * (1.0 - t)) + b * (2.0 * t * (1.0 - t)) + c * (t * t)
            })
        };
        self.pieces().flat_map(along).chain(self.0.last().copied()).collect()
    }
}
