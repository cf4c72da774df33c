//! Where states and arrows go: at the author's positions if there are any, and otherwise in layers
//! from left to right (dagre's Sugiyama layout).

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::geometry::{Curve, Point, point};
use super::{Arrow, Diagram, labels};

/// The length of a start arrow, and the height of a loop.
pub(crate) const REACH: f64 = 30.0;

pub(crate) struct Layout {
    pub radius: f64,
    pub centres: Vec<Point>,
    /// One for each arrow, from rim to rim.
    pub curves: Vec<Curve>,
    /// For each start state, the direction from which its arrow comes.
    pub entries: Vec<Option<Point>>,
}

/// Centres for any number of states, for a file that another program will draw.
pub(crate) fn positions(diagram: &Diagram) -> Vec<(f64, f64)> {
    if let Some(own) = &diagram.positions {
        return own.clone();
    }
    let centres = diagram
        .is_drawable()
        .then(|| layered(diagram, 24.0))
        .flatten()
        .map_or_else(|| grid(diagram), |l| l.0);
    centres
        .into_iter()
        .map(|centre| ((centre.x + 60.0).round(), (centre.y + 60.0).round()))
        .collect()
}

impl Layout {
    pub(crate) fn new(diagram: &Diagram) -> Self {
        let widest = diagram.nodes.iter().map(|node| labels::width(&node.name)).fold(0.0, f64::max);
        let radius = (widest / 2.0 + 9.0).clamp(18.0, 44.0);
        let own = diagram.positions.as_ref().and_then(|positions| spread(positions, radius));
        let (centres, routes) = match own {
            Some(centres) => (centres, Vec::new()),
            None => layered(diagram, radius).unwrap_or_else(|| (grid(diagram), Vec::new())),
        };
        let mut layout = Self { radius, centres, curves: Vec::new(), entries: Vec::new() };
        for (index, arrow) in diagram.arrows.iter().enumerate() {
            let curve = match routes.get(index) {
                _ if arrow.from == arrow.to => Curve(Vec::new()),
                Some(route) if route.len() > 1 => layout.through(arrow, route),
                _ => layout.bent(arrow, diagram),
            };
            layout.curves.push(curve);
        }
        layout.add_starts_and_loops(diagram);
        layout
    }

    fn through(&self, arrow: &Arrow, controls: &[Point]) -> Curve {
        let rim = |state, towards: Option<&Point>| {
            let centre: Point = self.centres[state];
            centre + (towards.copied().unwrap_or(centre) - centre).unit() * self.radius
        };
        Curve(
            [&[rim(arrow.from, controls.first())], controls, &[rim(arrow.to, controls.last())]]
                .concat(),
        )
    }

    /// The least bend that clears the other states, and the arrow that comes back if there is one.
    fn bent(&self, arrow: &Arrow, diagram: &Diagram) -> Curve {
        let (from, to) = (self.centres[arrow.from], self.centres[arrow.to]);
        let has_twin =
            diagram.arrows.iter().any(|other| (other.from, other.to) == (arrow.to, arrow.from));
        let bends: &[f64] = if has_twin {
            &[28.0, 60.0, 90.0, 130.0, 170.0]
        } else {
            &[0.0, 40.0, -40.0, 80.0, -80.0, 120.0, -120.0, 170.0, -170.0]
        };
        let curves = bends.iter().map(|&bend| {
            self.through(arrow, &[from.halfway(to) + (to - from).unit().left() * bend])
        });
        let others = || self.centres.iter().filter(|&&centre| centre != from && centre != to);
        let hits = |curve: &Curve| {
            let samples = curve.samples();
            samples
                .iter()
                .filter(|&&at| others().any(|&centre| (at - centre).length() < self.radius + 8.0))
                .count()
        };
        let best =
            curves.clone().find(|curve| hits(curve) == 0).or_else(|| curves.min_by_key(hits));
        best.unwrap_or_else(|| Curve(vec![from, from.halfway(to), to]))
    }

    /// Each takes the side of its state that is least crowded: by preference the left for a start
    /// arrow, and the top for a loop.
    fn add_starts_and_loops(&mut self, diagram: &Diagram) {
        const SIDES: [(f64, f64); 8] =
            [(0., -1.), (0., 1.), (1., 0.), (-1., 0.), (1., -1.), (-1., -1.), (1., 1.), (-1., 1.)];
        let mut crowd: Vec<Point> = self.curves.iter().flat_map(Curve::samples).collect();
        let (radius, centres) = (self.radius, &self.centres);
        let mut free_side = |centre: Point, first: usize, room: f64| {
            let crowding = |side: &Point| {
                let spot = centre + *side * (radius + 0.7 * REACH);
                let states = centres
                    .iter()
                    .filter(|&&other| other != centre && (other - spot).length() < radius + REACH);
                crowd.iter().filter(|&&at| (at - spot).length() < room).count() + 8 * states.count()
            };
            let sides = [SIDES[first]].into_iter().chain(SIDES).map(|(x, y)| point(x, y).unit());
            let side = sides.min_by_key(crowding).unwrap_or_default();
            crowd.extend([0.2, 0.5, 0.8, 1.0].map(|part| centre + side * (radius + part * REACH)));
            side
        };
        let starts = diagram.nodes.iter().zip(centres);
        self.entries = starts
            .map(|(node, &centre)| node.is_start.then(|| free_side(centre, 3, 14.0)))
            .collect();
        for (arrow, curve) in
            diagram.arrows.iter().zip(&mut self.curves).filter(|(a, _)| a.from == a.to)
        {
            let centre = centres[arrow.from];
            let out = free_side(centre, 0, 26.0);
            let foot =
                |side: f64| centre + (out * radius + out.left() * (9.0 * side)).unit() * radius;
            let shoulder = |side: f64| centre + out * (radius + REACH) + out.left() * (19.0 * side);
            *curve = Curve(vec![foot(1.0), shoulder(1.0), shoulder(-1.0), foot(-1.0)]);
        }
    }
}

/// The author's arrangement, scaled so that the nearest states have room for a label between them.
/// `None` if some lie on top of each other.
fn spread(positions: &[(f64, f64)], radius: f64) -> Option<Vec<Point>> {
    let centres: Vec<Point> = positions.iter().map(|&(x, y)| point(x, y)).collect();
    let gaps = centres
        .iter()
        .enumerate()
        .flat_map(|(i, &a)| centres[..i].iter().map(move |&b| (a - b).length()));
    let scale = (2.0 * radius + 54.0) / gaps.fold(f64::MAX, f64::min);
    (scale < 5.0).then(|| centres.iter().map(|&centre| centre * scale.max(0.6)).collect())
}

fn grid(diagram: &Diagram) -> Vec<Point> {
    let columns = diagram.nodes.len().isqrt() + 1;
    (0..diagram.nodes.len())
        .map(|i| point((i % columns) as f64, (i / columns) as f64) * 140.0)
        .collect()
}

/// The centres, and for each arrow the points that it should pass between its ends.
fn layered(diagram: &Diagram, radius: f64) -> Option<(Vec<Point>, Vec<Vec<Point>>)> {
    let mut graph =
        Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: false });
    // Cycles are broken by a search in this order, so starts come first and end up on the left.
    let mut order: Vec<usize> = (0..diagram.nodes.len()).collect();
    order.sort_by_key(|&index| !diagram.nodes[index].is_start);
    let key = |index: usize| format!("n{index}");
    for index in order {
        let own_loop = diagram
            .arrows
            .iter()
            .find(|arrow| arrow.from == arrow.to && arrow.from.index() == index);
        let above = own_loop
            .map_or(point(0.0, 0.0), |arrow| labels::size(&arrow.label) + point(0.0, REACH));
        let (width, height) = ((2.0 * radius).max(above.x), 2.0 * (radius + above.y));
        graph.set_node(key(index), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    for arrow in diagram.arrows.iter().filter(|arrow| arrow.from != arrow.to) {
        let size = labels::size(&arrow.label);
        let label =
            EdgeLabel { width: size.x, height: size.y, label_offset: 4.0, ..EdgeLabel::default() };
        graph.set_edge(key(arrow.from.index()), key(arrow.to.index()), Some(label), None);
    }
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 30.0,
        edgesep: 16.0,
        ranksep: 60.0,
        ..LayoutOptions::default()
    };
    // A fault in the layout costs a tidy picture, never a report.
    let run = std::panic::AssertUnwindSafe(|| dagre::layout(&mut graph, Some(options)));
    std::panic::catch_unwind(run).ok()?;
    let centre = |index| graph.node(&key(index)).and_then(|node| Some(point(node.x?, node.y?)));
    let route = |arrow: &Arrow| {
        let edge = graph.edge(&key(arrow.from.index()), &key(arrow.to.index()), None);
        let inner = edge.and_then(|edge| edge.points.get(1..edge.points.len().checked_sub(1)?));
        inner.unwrap_or_default().iter().map(|at| point(at.x, at.y)).collect()
    };
    Some((
        (0..diagram.nodes.len()).map(centre).collect::<Option<_>>()?,
        diagram.arrows.iter().map(route).collect(),
    ))
}
