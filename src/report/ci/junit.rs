//! JUnit XML: the student is the class, and each exercise a test case.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use crate::base::strings::printable;
use crate::judge::Verdict;
use crate::report::for_student::{Answer, ForStudent};

pub(super) fn render(view: &ForStudent<'_>) -> String {
    let mut suite = TestSuite::new(printable(view.title));
    suite.add_test_cases(view.answers.iter().map(|answer| test_case(answer, view)));
    let mut report = Report::unnamed();
    report.add_test_suite(suite);
    // Writing to a string cannot fail.
    report.to_string().unwrap_or_default()
}

fn test_case(answer: &Answer<'_>, view: &ForStudent<'_>) -> TestCase {
    let told =
        answer.told.iter().map(|sentence| printable(sentence)).collect::<Vec<_>>().join("\n");
    let status = match answer.verdict {
        Verdict::Correct | Verdict::LikelyCorrect => TestCaseStatus::success(),
        Verdict::Undecided => TestCaseStatus::skipped(),
        Verdict::Wrong | Verdict::WrongForm | Verdict::Invalid | Verdict::Missing => {
            TestCaseStatus::non_success(NonSuccessKind::Failure)
        }
    };
    let mut case = TestCase::new(printable(answer.exercise), status);
    case.set_classname(printable(view.student));
    if let Some(file) = answer.file {
        case.extra.insert("file".into(), printable(file).into());
    }
    if answer.verdict.passes() {
        case.set_system_out(told);
    } else {
        case.status.set_message(answer.verdict.label().get(view.locale)).set_description(told);
    }
    case
}
