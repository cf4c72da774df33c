//! Gradescope's `results.json`. Every output is marked as text, as the default is HTML.

use serde_json::{Value, json};

use super::{headline, total};
use crate::report::for_student::{Answer, ForStudent};

pub(crate) fn render(view: &ForStudent<'_>) -> Value {
    let test = |(answer, number): (&Answer<'_>, usize)| {
        let statement = answer.statement.map(String::from);
        let output: Vec<String> = statement.into_iter().chain(answer.told.to_vec()).collect();
        let mut test = json!({
            "name": headline(answer, view),
            "name_format": "text",
            "number": number.to_string(),
            "output": output.join("\n"),
            "output_format": "text",
            "max_score": answer.max_score,
        });
        // An undecided answer has neither passed nor failed.
        if let Some(score) = answer.score {
            test["score"] = json!(score);
            test["status"] = json!(if answer.verdict.passes() { "passed" } else { "failed" });
        }
        test
    };
    json!({
        "score": view.so_far,
        "output": total(view),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "tests": view.answers.iter().zip(1..).map(test).collect::<Vec<_>>(),
    })
}
