//! What goes back to the students: a page each, and for Moodle the zip that carries the pages.

use super::html::student;
use super::{Material, Report, Staging, moodle_feedback};
use crate::course::grading::Detail;
use crate::messages::Fallible;

pub(super) static REPORT: Report = Report {
    name: "feedback",
    help: "A page for each student in feedback/, and for Moodle feedback.zip",
    files: &[FOLDER, ZIP],
    detail: Detail::Full,
    write,
};

const FOLDER: &str = "feedback";
const ZIP: &str = "feedback.zip";

fn write(&Material { results, worksheet, .. }: &Material<'_>, staging: &Staging) -> Fallible<()> {
    let pages = student::pages(results);
    let files: Vec<_> =
        pages.iter().map(|page| (page.file.as_str(), page.html.as_bytes())).collect();
    staging.add_folder(FOLDER, &files, student::is_page)?;
    if results.students.iter().any(|person| person.moodle_folder.is_some()) {
        staging.add(ZIP, |out| moodle_feedback::write(&pages, worksheet, out))?;
    }
    Ok(())
}
