//! JUnit XML: the student is the class, and each exercise a test case.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use crate::base::strings::printable;
use crate::course::marks::{Results, Row};
use crate::judge::Verdict;
use crate::messages::Locale;

pub(super) fn render(results: &Results) -> String {
    let mut suite = TestSuite::new(printable(&results.title));
    suite.add_test_cases(results.rows.iter().map(|row| test_case(row, results.language)));
    let mut report = Report::unnamed();
    report.add_test_suite(suite);
    // Writing to a string cannot fail.
    report.to_string().unwrap_or_default()
}

fn test_case(row: &Row, locale: Locale) -> TestCase {
    let told =
        row.feedback.iter().map(|sentence| printable(sentence)).collect::<Vec<_>>().join("\n");
    let status = match row.verdict {
        Verdict::Correct | Verdict::LikelyCorrect => TestCaseStatus::success(),
        Verdict::Undecided => TestCaseStatus::skipped(),
        Verdict::Wrong | Verdict::WrongForm | Verdict::Invalid | Verdict::Missing => {
            TestCaseStatus::non_success(NonSuccessKind::Failure)
        }
    };
    let mut case = TestCase::new(printable(&row.exercise), status);
    case.set_classname(printable(&row.student));
    if let Some(file) = &row.file {
        case.extra.insert("file".into(), printable(file).into());
    }
    if row.verdict.passes() {
        case.set_system_out(told);
    } else {
        case.status.set_message(row.verdict.label().get(locale)).set_description(told);
    }
    case
}
