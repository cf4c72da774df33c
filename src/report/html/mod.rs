//! The pages. Templates escape all that goes into them; the only markup put in as it is comes from
//! another template or from the SVG writer, which escapes too.

mod answer;
pub(super) mod class;
pub(super) mod student;

/// A mark as people write it.
fn mark(value: f64) -> String {
    ((value * 100.0).round() / 100.0).to_string()
}
