//! JUnit XML: the student is the class, and each exercise a test case.

use html_escape::{encode_double_quoted_attribute, encode_text};

use crate::judge::Verdict;
use crate::results::{Results, Row};
use crate::text::printable;

fn attribute(text: &str) -> String {
    encode_double_quoted_attribute(&printable(text)).into_owned()
}

fn outcome(row: &Row) -> &'static str {
    match row.verdict {
        Verdict::Correct | Verdict::LikelyCorrect => "system-out",
        Verdict::Undecided => "skipped",
        Verdict::Wrong | Verdict::WrongForm | Verdict::Invalid | Verdict::Missing => "failure",
    }
}

pub(super) fn render(results: &Results) -> String {
    let count = |tag: &str| results.rows.iter().filter(|row| outcome(row) == tag).count();
    let totals = format!(
        r#"tests="{}" failures="{}" errors="0" skipped="{}""#,
        results.rows.len(),
        count("failure"),
        count("skipped")
    );
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"{}\" {totals}>\n",
        attribute(&results.title)
    );
    for row in &results.rows {
        let file = row
            .file
            .as_ref()
            .map(|file| format!(" file=\"{}\"", attribute(file)))
            .unwrap_or_default();
        let (tag, label) = (outcome(row), row.verdict.label());
        let message = if row.verdict.passes() {
            String::new()
        } else {
            format!(" message=\"{}\"", label.get(results.language))
        };
        let told: Vec<_> = row.feedback.iter().map(|sentence| printable(sentence)).collect();
        xml += &format!(
            "    <testcase classname=\"{}\" name=\"{}\"{file}>\n",
            attribute(&row.student),
            attribute(&row.exercise)
        );
        xml += &format!(
            "      <{tag}{message}>{}</{tag}>\n    </testcase>\n",
            encode_text(&told.join("\n"))
        );
    }
    xml + "  </testsuite>\n</testsuites>\n"
}
