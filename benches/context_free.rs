//! How many context-free pairs are proved with default settings, and how fast.
//!
//! `cargo bench --bench context_free [PAIRS.tsv]`, where each line after the header begins with the
//! paths of a reference and an answer, relative to that file.

use std::error::Error;
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use nerode::{Model, Verdict, compare};

const PAIRS: [(&str, &str, &str); 4] = [
    ("brackets", "S -> ( S ) S | ~", "S -> S S | ( S ) | ~"),
    ("equal counts", "S -> a S b S | b S a S | ~", "S -> S S | a S b | b S a | ~"),
    (
        "arithmetic",
        "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | i",
        "E -> E + E | E * E | ( E ) | i",
    ),
    ("chomsky normal form", "S -> a S b | a b | c", "S -> A X | A B | c\nX -> S B\nA -> a\nB -> b"),
];
const RUNS: usize = 3;

/// The verdict, and the best time for reading both and comparing them.
fn measure(reference: &[u8], answer: &[u8]) -> Result<(Verdict, Duration), Box<dyn Error>> {
    let mut best = (Verdict::Undecided, Duration::MAX);
    for _ in 0..RUNS {
        let began = Instant::now();
        let verdict =
            compare(&Model::parse(reference, "reference")?, &Model::parse(answer, "answer")?)
                .verdict;
        best = (verdict, best.1.min(began.elapsed()));
    }
    Ok(best)
}

fn main() -> Result<(), Box<dyn Error>> {
    let out = &mut std::io::stdout();
    for (name, reference, answer) in PAIRS {
        let (verdict, time) = measure(reference.as_bytes(), answer.as_bytes())?;
        writeln!(out, "{name}: {verdict} in {time:.1?}")?;
    }
    let Some(list) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        return Ok(());
    };
    let read = |name: &str| std::fs::read(Path::new(&list).with_file_name(name));
    let mut measured = Vec::new();
    for line in std::fs::read_to_string(&list)?.lines().skip(1) {
        if let [reference, answer, ..] = line.split('\t').collect::<Vec<_>>()[..] {
            measured.push(measure(&read(reference)?, &read(answer)?)?);
        }
    }
    measured.sort_by_key(|&(verdict, time)| (verdict as u8, time));
    for alike in measured.chunk_by(|a, b| a.0 == b.0) {
        let (median, longest) = (alike[alike.len() / 2].1, alike[alike.len() - 1].1);
        writeln!(
            out,
            "{} {}: median {median:.1?}, longest {longest:.1?}",
            alike.len(),
            alike[0].0
        )?;
    }
    Ok(())
}
