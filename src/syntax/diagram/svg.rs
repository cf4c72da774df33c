//! Draws a diagram as SVG, or tabulates one that is too large.
//!
//! It is drawn in `currentColor` and has no ids, so any number can stand in one page and take its
//! colours. The path is thicker as well as coloured.

use std::fmt::{self, Write};

use html_escape::encode_text;

use super::geometry::{Point, point};
use super::labels::{self, LINE_HEIGHT};
use super::layout::{Layout, REACH};
use super::{Diagram, Node};

const PLAIN: &str = "";
const SHADED: &str = r#"fill-opacity=".16""#;
const ON_PATH: &str = r##" class="path" color="#c2410c" stroke-width="3""##;

pub(crate) fn draw(diagram: &Diagram) -> String {
    let mut svg = String::new();
    let written =
        if diagram.is_drawable() { picture(diagram, &mut svg) } else { table(diagram, &mut svg) };
    debug_assert!(written.is_ok(), "a string takes all that is written to it");
    svg
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.x.round() as i64, self.y.round() as i64)
    }
}

pub(super) fn open(svg: &mut String, corner: Point, size: Point) -> fmt::Result {
    write!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="{corner} {size}" width="{:.0}" height="{:.0}" font-family="sans-serif" font-size="13" fill="currentColor" stroke-width="1.3">"#,
        size.x, size.y
    )
}

pub(super) fn text(svg: &mut String, at: Point, content: &str) -> fmt::Result {
    write!(
        svg,
        r#"<text x="{}" y="{}">{}</text>"#,
        at.x.round() as i64,
        (at.y + 4.5).round() as i64,
        encode_text(content)
    )
}

fn arrowhead(svg: &mut String, tip: Point, from: Point) -> fmt::Result {
    let back = (from - tip).unit();
    let (base, wing) = (tip + back * 10.0, back.left() * 4.0);
    write!(svg, r#"<path d="M{tip}L{} {}Z"/>"#, base + wing, base - wing)
}

fn picture(diagram: &Diagram, svg: &mut String) -> fmt::Result {
    let layout = Layout::new(diagram);
    let spots = labels::place(diagram, &layout);
    let reach = |(&centre, entry): (&Point, &Option<Point>)| {
        let around = point(layout.radius, layout.radius);
        [
            centre - around,
            centre + around,
            centre + entry.unwrap_or_default() * (layout.radius + REACH),
        ]
    };
    let extent = layout.centres.iter().zip(&layout.entries).flat_map(reach);
    let extent: Vec<Point> = extent
        .chain(spots.iter().flat_map(|s| s.corners()))
        .chain(layout.curves.iter().flat_map(|c| c.samples()))
        .collect();
    let bound = |pick: fn(f64, f64) -> f64| {
        extent
            .iter()
            .copied()
            .reduce(|a, b| point(pick(a.x, b.x), pick(a.y, b.y)))
            .unwrap_or_default()
    };
    let margin = point(8.0, 8.0);
    open(svg, bound(f64::min) - margin, bound(f64::max) - bound(f64::min) + margin * 2.0)?;
    svg.push_str(r#"<g text-anchor="middle">"#);

    for ((arrow, curve), spot) in diagram.arrows.iter().zip(&layout.curves).zip(&spots) {
        let [first, .., before, tip] = curve.0[..] else { continue };
        write!(
            svg,
            r#"<g{}><path fill="none" stroke="currentColor" d="M{first}"#,
            if arrow.is_on_path { ON_PATH } else { PLAIN }
        )?;
        // The line stops inside the arrowhead, so that a thick one does not blunt it.
        let end = |at: Point| if at == tip { tip + (before - tip).unit() * 5.0 } else { at };
        curve.pieces().try_for_each(|[_, control, to]| write!(svg, "Q{control} {}", end(to)))?;
        svg.push_str(r#""/>"#);
        arrowhead(svg, tip, before)?;
        for (row, line) in arrow.label.iter().enumerate() {
            text(
                svg,
                spot.centre + point(0.0, LINE_HEIGHT * (row as f64 + 0.5) - spot.half.y),
                line,
            )?;
        }
        svg.push_str("</g>");
    }
    for ((node, &centre), entry) in diagram.nodes.iter().zip(&layout.centres).zip(&layout.entries) {
        write!(svg, "<g{}>", if node.is_on_path { ON_PATH } else { PLAIN })?;
        let fill = if node.is_shaded { SHADED } else { r#"fill="none""# };
        for radius in
            [layout.radius].into_iter().chain(node.is_accepting.then_some(layout.radius - 4.5))
        {
            let (x, y) = (centre.x.round() as i64, centre.y.round() as i64);
            write!(
                svg,
                r#"<circle cx="{x}" cy="{y}" r="{radius:.0}" {fill} stroke="currentColor"/>"#
            )?;
        }
        if let Some(side) = *entry {
            let (tail, tip) =
                (centre + side * (layout.radius + REACH), centre + side * layout.radius);
            write!(svg, r#"<path stroke="currentColor" d="M{tail}L{}"/>"#, tip + side * 5.0)?;
            arrowhead(svg, tip, tail)?;
        }
        if labels::width(&node.name) > 2.0 * layout.radius {
            write!(svg, "<title>{}</title>", encode_text(&node.name))?;
            text(svg, centre, &(node.name.chars().take(10).collect::<String>() + "…"))?;
        } else {
            text(svg, centre, &node.name)?;
        }
        svg.push_str("</g>");
    }
    svg.write_str("</g></svg>")
}

/// A row of the table that stands in for a drawing.
pub(crate) struct Row {
    /// With `→` before a start state and `*` before an accepting one.
    pub state: String,
    pub reads: String,
    pub target: String,
    pub is_on_path: bool,
}

/// A row for each arrow, and one for each state that has none.
pub(crate) fn rows(diagram: &Diagram) -> impl Iterator<Item = Row> {
    let with_signs = |node: &Node| {
        format!(
            "{}{}{}",
            if node.is_start { "→ " } else { "" },
            if node.is_accepting { "* " } else { "" },
            node.name
        )
    };
    diagram.nodes.iter().enumerate().flat_map(move |(index, node)| {
        let first = diagram.arrows.partition_point(|arrow| arrow.from.index() < index);
        let arrows = diagram.arrows[first..].iter().take_while(|arrow| arrow.from.index() == index);
        let mut cells: Vec<_> = arrows
            .map(|a| (a.label.join(" | "), diagram.nodes[a.to].name.clone(), a.is_on_path))
            .collect();
        cells.resize_with(cells.len().max(1), Default::default);
        cells.into_iter().map(move |(reads, target, is_on_path)| Row {
            state: with_signs(node),
            reads,
            target,
            is_on_path,
        })
    })
}

fn table(diagram: &Diagram, svg: &mut String) -> fmt::Result {
    let heading = Row {
        state: "state".into(),
        reads: "reads".into(),
        target: "goes to".into(),
        is_on_path: false,
    };
    let rows: Vec<Row> = [heading].into_iter().chain(rows(diagram)).collect();
    let widest = |cell: fn(&Row) -> &str| {
        rows.iter().map(|row| labels::width(cell(row))).fold(0.0, f64::max) + 24.0
    };
    let [first, second, third] =
        [widest(|row| &row.state), widest(|row| &row.reads), widest(|row| &row.target)];
    open(svg, point(-8.0, -12.0), point(first + second + third, 18.0 * rows.len() as f64 + 8.0))?;
    for (index, row) in rows.iter().enumerate() {
        for (x, cell) in [(0.0, &row.state), (first, &row.reads), (first + second, &row.target)] {
            text(svg, point(x, 18.0 * index as f64), cell)?;
        }
    }
    svg.write_str("</svg>")
}
