//! A GitLab code quality report: one issue for each answer that does not pass.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{headline, place};
use crate::course::marks::{Results, Row};
use crate::judge::Verdict;
use crate::theory::language::hexadecimal;

pub(super) fn render(results: &Results) -> Value {
    let issue = |row: &Row| {
        // With no line in it, an issue keeps its identity as the file is edited.
        let fingerprint =
            hexadecimal(&Sha256::digest(format!("{}\n{}", row.exercise, row.verdict)));
        json!({
            "description": format!("{}. {}", headline(row, results), row.feedback.join(" ")),
            "check_name": format!("nerode/{}", row.verdict),
            "fingerprint": fingerprint,
            "severity": if row.verdict == Verdict::Undecided { "info" } else { "major" },
            "location": {"path": row.file.as_ref().unwrap_or(&row.exercise), "lines": {"begin": place(row).0}},
        })
    };
    results.rows.iter().filter(|row| !row.verdict.passes()).map(issue).collect()
}
