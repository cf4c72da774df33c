//! Gradescope's `results.json`. Every output is marked as text, as the default is HTML.

use serde_json::{Value, json};

use super::{headline, total};
use crate::course::marks::{Results, Row, rounded};

pub(crate) fn render(results: &Results) -> Value {
    let test = |(row, number): (&Row, usize)| {
        let statement = results.statement(&row.exercise).map(String::from);
        let output: Vec<String> = statement.into_iter().chain(row.feedback.clone()).collect();
        let mut test = json!({
            "name": headline(row, results), "name_format": "text", "number": number.to_string(),
            "output": output.join("\n"), "output_format": "text", "max_score": row.max_score,
        });
        // An undecided answer has neither passed nor failed.
        if let Some(score) = row.score {
            test["score"] = json!(score);
            test["status"] = json!(if row.verdict.passes() { "passed" } else { "failed" });
        }
        test
    };
    json!({
        "score": rounded(results.rows.iter().filter_map(|row| row.score).sum()),
        "output": total(results), "output_format": "text", "test_output_format": "text", "test_name_format": "text",
        "tests": results.rows.iter().zip(1..).map(test).collect::<Vec<_>>(),
    })
}
