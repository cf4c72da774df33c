//! How long a context-free comparison takes with default settings, and how far it gets.
//! `cargo bench --bench context_free`

use std::io::Write;
use std::time::Instant;

use nerode::{Model, compare};

const PAIRS: [(&str, &str, &str); 4] = [
    ("brackets", "S -> ( S ) S | ~", "S -> S S | ( S ) | ~"),
    ("palindromes", "S -> a S a | b S b | a | b | ~", "S -> a S a | b S b | a a S a a | a | b | ~"),
    (
        "arithmetic",
        "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | i",
        "E -> E + E | E * E | ( E ) | i",
    ),
    ("chomsky normal form", "S -> a S b | a b | c", "S -> A X | A B | c\nX -> S B\nA -> a\nB -> b"),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for (name, reference, answer) in PAIRS {
        let mut runs = Vec::new();
        for _ in 0..5 {
            let began = Instant::now();
            let [reference, answer] =
                [reference, answer].map(|text| Model::parse(text.as_bytes(), name));
            let comparison = compare(&reference?, &answer?);
            runs.push((began.elapsed(), comparison));
        }
        if let Some((time, best)) = runs.iter().min_by_key(|run| run.0) {
            let length = best
                .checked_length
                .map(|length| format!(" to length {length}"))
                .unwrap_or_default();
            writeln!(std::io::stdout(), "{name}: {}{length} in {time:.1?}", best.verdict)?;
        }
    }
    Ok(())
}
