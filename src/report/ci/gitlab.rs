//! A GitLab code quality report: one issue for each answer that does not pass.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{headline, place};
use crate::judge::Verdict;
use crate::report::for_student::{Answer, ForStudent};
use crate::theory::language::hexadecimal;

pub(super) fn render(view: &ForStudent<'_>) -> Value {
    let issue = |answer: &Answer<'_>| {
        // With no line in it, an issue keeps its identity as the file is edited.
        let fingerprint =
            hexadecimal(&Sha256::digest(format!("{}\n{}", answer.exercise, answer.verdict)));
        json!({
            "description": format!("{}. {}", headline(answer, view), answer.told.join(" ")),
            "check_name": format!("nerode/{}", answer.verdict),
            "fingerprint": fingerprint,
            "severity": if answer.verdict == Verdict::Undecided { "info" } else { "major" },
            "location": {
                "path": answer.file.unwrap_or(answer.exercise),
                "lines": {"begin": place(answer).0},
            },
        })
    };
    view.answers.iter().filter(|answer| !answer.verdict.passes()).map(issue).collect()
}
