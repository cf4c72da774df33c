//! The folders of `src` are layers, and none imports from a later one.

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
    // Either of these could hide a later layer from the search by name.
    forbidden.extend(["crate::{".to_owned(), "super::".repeat(depth)]);
    if layer != "cli" {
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
