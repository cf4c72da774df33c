//! The strokes of the designer's two exports, in the units of its canvas.

use super::malformed;
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::syntax::latex;
use crate::syntax::reader::{Read, Reader};

pub(super) type Point = (f64, f64);

pub(super) enum Stroke {
    Circle(Point, f64),
    /// The ends of a straight line or an arc.
    Line(Point, Point),
    /// The tip of an arrow's head.
    Head(Point),
    Text(String),
}

type Strokes<'a> = Read<Vec<(Stroke, &'a str)>>;

/// Of the canvas's units in one of the LaTeX export's.
const LATEX_SCALE: f64 = 10.0;

fn numbers(text: &str) -> Vec<f64> {
    text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != '-')
        .filter_map(|token| token.parse().ok())
        .collect()
}

pub(super) fn of_latex<'a>(reader: &mut Reader<'a>) -> Strokes<'a> {
    reader.meter.build(reader.text.len() * cost::TOKENISED_BYTE)?;
    if let Some((_, second)) = reader.text.match_indices("\\begin{tikzpicture}").nth(1) {
        return reader.refuse(catalogue::several_models(), second);
    }
    let mut strokes = Vec::new();
    let lines = reader.text.split(['\n', '\r']).map(str::trim);
    for line in lines.filter(|line| line.starts_with("\\draw") || line.starts_with("\\fill")) {
        let (shape, text) = line.split_at(line.find('{').unwrap_or(line.len()));
        let point = |x: f64, y: f64| (x * LATEX_SCALE, y * LATEX_SCALE);
        // People recolour lines by hand, and a colour may have numbers.
        let stroke = match numbers(&shape[shape.find('(').unwrap_or(0)..])[..] {
            _ if shape.contains("node") => match latex::plain(&with_dollars_escaped(text)) {
                Ok(text) => Stroke::Text(text),
                // As a caption it does no harm, and as a label it is refused.
                Err(_) => Stroke::Text(text.to_owned()),
            },
            [x, y, ..] if line.starts_with("\\fill") => Stroke::Head(point(x, y)),
            [x, y, radius] if shape.contains("circle") => {
                Stroke::Circle(point(x, y), radius * LATEX_SCALE)
            }
            [x, y, first, last, radius] if shape.contains("arc") => {
                let ((sin_a, cos_a), (sin_b, cos_b)) =
                    (first.to_radians().sin_cos(), last.to_radians().sin_cos());
                Stroke::Line(
                    point(x, y),
                    point(x + radius * (cos_b - cos_a), y + radius * (sin_b - sin_a)),
                )
            }
            [x, y, end_x, end_y] => Stroke::Line(point(x, y), point(end_x, end_y)),
            _ => return reader.refuse(malformed(catalogue::arrow_is_astray()), line),
        };
        strokes.push((stroke, line));
    }
    Ok(strokes)
}

/// The export puts a text between dollars, and leaves any dollar in it as it was typed.
fn with_dollars_escaped(text: &str) -> String {
    let text = text.trim_end_matches(';');
    match text.strip_prefix("{$").and_then(|rest| rest.strip_suffix("$}")) {
        Some(typed) => typed.replace("\\$", "$").replace('$', "\\$"),
        None => text.to_owned(),
    }
}

/// The export is one flat list of elements, and its DTD would keep an XML parser from reading it.
pub(super) fn of_svg<'a>(reader: &mut Reader<'a>) -> Strokes<'a> {
    reader.meter.build(reader.text.len() * cost::TOKENISED_BYTE)?;
    let mut strokes = Vec::new();
    for (tag, text) in reader.text.split('<').filter_map(|element| element.split_once('>')) {
        let values = |name: &str| {
            let value =
                tag.split_once(&format!(" {name}=\"")).and_then(|parts| parts.1.split('"').next());
            numbers(value.unwrap_or_default())
        };
        let name = tag.split_whitespace().next().unwrap_or_default();
        let numbers = match name {
            "ellipse" => [values("cx"), values("cy"), values("rx")].concat(),
            "polygon" => values("points"),
            "path" => values("d"),
            "text" => Vec::new(),
            _ => continue,
        };
        let stroke = match (name, &numbers[..]) {
            ("text", _) => Stroke::Text(html_escape::decode_html_entities(text).into_owned()),
            ("ellipse", &[x, y, radius]) => Stroke::Circle((x, y), radius),
            ("polygon", &[x, y, _, _, _, _]) => Stroke::Head((x, y)),
            (_, &[x, y, .., end_x, end_y]) => Stroke::Line((x, y), (end_x, end_y)),
            _ => return reader.refuse(malformed(catalogue::arrow_is_astray()), tag),
        };
        strokes.push((stroke, tag));
    }
    Ok(strokes)
}
