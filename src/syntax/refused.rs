//! Formats that are known and not read, each refused by its name.

use super::detect::Sample;
use super::tm;
use crate::messages::{Diagnostic, catalogue};

/// For files that some format would otherwise claim.
pub(super) fn refusal(sample: &Sample<'_>) -> Option<Diagnostic> {
    let begins = |openings: &[&str]| {
        sample.head.iter().any(|line| openings.iter().any(|opening| line.text.starts_with(opening)))
    };
    if sample.opening().contains("\n=======") && sample.opening().contains("<<<<<<< ") {
        return Some(catalogue::merge_conflict());
    }
    let kind = if begins(&["<mxfile", "<mxGraphModel"]) {
        catalogue::a_drawing_of("draw.io")
    } else if begins(&["@startuml"]) {
        catalogue::a_drawing_of("PlantUML")
    } else if begins(&["flowchart ", "graph LR", "graph TD"]) && !sample.first.text.contains('{') {
        catalogue::a_drawing_of("Mermaid")
    } else if begins(&["graph ", "graph{", "strict graph "])
        && sample.first.text.starts_with(['g', 's'])
        && sample.first.text.ends_with('{')
        && !sample.first.text.contains("digraph")
    {
        catalogue::an_undirected_graph()
    } else if begins(&["from automata.", "import automata"]) {
        catalogue::a_program_for("automata-lib")
    } else if tm::is_morphett(sample) {
        catalogue::a_machine_for("morphett.info")
    } else if tm::is_turingmachine_io(sample) {
        catalogue::a_machine_for("turingmachine.io")
    } else if begins(&["from pyformlang"]) {
        catalogue::a_program_for("pyformlang")
    } else if begins(&["\"cells\":", "{\"cells\":"]) {
        catalogue::a_notebook()
    } else {
        return None;
    };
    Some(catalogue::unread_format(kind))
}

/// For files that no format claims.
pub(super) fn other_document(sample: &Sample<'_>) -> Option<Diagnostic> {
    let kind = if super::json::is_object(sample) {
        catalogue::other_json()
    } else if sample.opening().contains("\\begin{") {
        catalogue::other_latex()
    } else {
        return None;
    };
    Some(catalogue::unread_format(kind))
}
