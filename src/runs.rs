//! Names as runs of letters and runs of digits, which is how an exercise's id is found in a path.

use crate::text::folded;

/// Case, accents, separators and leading zeros are dropped: `L01_Qüe-B` is `l`, `1`, `que`, `b`.
pub(crate) fn runs(name: &str) -> Vec<String> {
    let (mut runs, mut last_kind): (Vec<String>, _) = (Vec::new(), None);
    for character in folded(name).chars() {
        let kind = character.is_alphanumeric().then(|| character.is_ascii_digit());
        match runs.last_mut().filter(|_| kind == last_kind) {
            _ if kind.is_none() => {}
            Some(run) if run == "0" => *run = character.to_string(),
            Some(run) => run.push(character),
            None => runs.push(character.to_string()),
        }
        last_kind = kind;
    }
    runs
}

/// Where `id` last occurs in `runs`.
pub(crate) fn find(runs: &[String], id: &[String]) -> Option<usize> {
    runs.windows(id.len().max(1)).rposition(|window| window == id)
}
