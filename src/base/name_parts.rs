//! A name cut into its words and numbers, which is how an exercise's id is found in a path.

use super::strings::folded;

/// Case, accents, separators and leading zeros are dropped: `L01_Qüe-B` is `l`, `1`, `que`, `b`.
pub(crate) fn name_parts(name: &str) -> Vec<String> {
    let mut parts = spelt_parts(name);
    for part in &mut parts {
        let zeros = part.bytes().take_while(|&digit| digit == b'0').count();
        part.drain(..zeros.min(part.len() - 1));
    }
    parts
}

/// The same with the zeros kept, to show to a person.
pub(crate) fn spelt_parts(name: &str) -> Vec<String> {
    let (folded, mut parts) = (folded(name), Vec::new());
    for mut run in folded.split(|c: char| !c.is_alphanumeric()) {
        while !run.is_empty() {
            let end = run.find(|c: char| c.is_ascii_digit() != is_number(run));
            let (part, rest) = run.split_at(end.unwrap_or(run.len()));
            parts.push(part.to_owned());
            run = rest;
        }
    }
    parts
}

pub(crate) fn is_number(part: &str) -> bool {
    part.starts_with(|c: char| c.is_ascii_digit())
}

/// Where `id` last occurs in `parts`.
pub(crate) fn find(parts: &[String], id: &[String]) -> Option<usize> {
    parts.windows(id.len().max(1)).rposition(|window| window == id)
}
