//! Rules of the source that the compiler does not hold: the layers, and who may decide what.

use std::fs;
use std::path::Path;

const LAYERS: [&str; 9] =
    ["base", "messages", "theory", "syntax", "judge", "course", "report", "api", "cli"];
/// Crates that only the command line may know.
const TERMINAL_CRATES: [&str; 3] = ["clap", "anstream", "indicatif"];

/// What a file of `layer` names that it may not. `depth` is how many `super`s lead to the root.
fn trespasses(layer: &str, depth: usize, source: &str) -> Vec<String> {
    let later = LAYERS.iter().skip_while(|known| **known != layer).skip(1);
    let mut forbidden: Vec<String> = later.map(|later| format!("crate::{later}")).collect();
    if layer != "cli" {
        // Either of these could hide a later layer from the search by name.
        forbidden.extend(["crate::{".to_owned(), "super::".repeat(depth)]);
        forbidden.extend(TERMINAL_CRATES.map(|name| format!("{name}::")));
    }
    forbidden.retain(|path| source.contains(path.as_str()));
    forbidden
}

#[test]
fn no_layer_imports_from_a_later_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    for entry in walkdir::WalkDir::new(&root) {
        let path = entry.unwrap().into_path().with_extension("");
        let module = path.strip_prefix(&root).unwrap();
        let parts: Vec<&str> = module.iter().filter_map(|part| part.to_str()).collect();
        // A test may build its models from text, whatever its layer.
        let is_exempt =
            |part: &&str| ["tests", "testing", "lib", "main", "snapshots"].contains(part);
        let Ok(source) = fs::read_to_string(path.with_extension("rs")) else { continue };
        if parts.iter().any(is_exempt) {
            continue;
        }
        assert!(LAYERS.contains(&parts[0]), "{} is in no layer", module.display());
        let depth = parts.iter().filter(|part| **part != "mod").count();
        for found in trespasses(parts[0], depth, &source) {
            faults.push(format!("{} names {found}", module.display()));
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn each_way_of_importing_is_caught() {
    assert_eq!(trespasses("theory", 2, "use crate::judge::Verdict;"), ["crate::judge"]);
    assert_eq!(trespasses("theory", 2, "use super::super::judge;"), ["super::super::"]);
    assert_eq!(trespasses("report", 2, "#[derive(clap::ValueEnum)]"), ["clap::"]);
    assert_eq!(trespasses("judge", 2, "use crate::theory::model;"), [""; 0]);
}

/// The path from `src` and the text of each source file but the tests.
fn sources() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut found = Vec::new();
    for entry in walkdir::WalkDir::new(&root).into_iter().flatten() {
        let path = entry.path().strip_prefix(&root).unwrap_or(entry.path());
        let path = path.to_string_lossy().replace('\\', "/");
        if let Ok(source) = fs::read_to_string(entry.path())
            && path.ends_with(".rs")
            && !path.contains("tests")
        {
            found.push((path, source));
        }
    }
    found
}

/// The files in which one of the `texts` stands.
fn files_with(texts: &[&str]) -> Vec<String> {
    let mut found = sources();
    found.retain(|(_, source)| texts.iter().any(|text| source.contains(text)));
    let mut paths: Vec<String> = found.into_iter().map(|(path, _)| path).collect();
    paths.sort_unstable();
    paths
}

#[test]
fn what_students_read_is_made_from_their_view_alone() {
    let knows_the_class = files_with(&["crate::course"]);
    assert!(knows_the_class.iter().any(|path| path == "report/for_student.rs"));
    let for_students = ["report/ci/", "report/html/student.rs", "report/worksheet/comment.rs"];
    for path in knows_the_class {
        assert!(!for_students.iter().any(|place| path.starts_with(place)), "{path}");
    }
}

#[test]
fn only_triage_flags() {
    // The stored form only reads back what triage has given.
    let setters = files_with(&[".flags =", "Flags {", "doubts.push", "doubts.extend"]);
    assert_eq!(setters, ["course/marks/stored.rs", "course/triage/mod.rs"]);
}

/// Either of these would let a new kind of model slip past the compiler.
#[test]
fn a_kind_of_model_is_told_by_a_match_or_a_projection() {
    let mut faults = Vec::new();
    for (path, source) in sources() {
        for line in source.lines() {
            let pattern = line.split_once("let ").and_then(|(_, rest)| rest.split_once(" = "));
            let is_bound = pattern.is_some_and(|(pattern, _)| pattern.contains("Model::"));
            if is_bound || (line.contains("matches!(") && line.contains("Model::")) {
                faults.push(format!("{path}: {}", line.trim()));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}
