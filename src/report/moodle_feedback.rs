//! The zip of feedback files that Moodle takes back: each page in its student's own folder.

use std::collections::BTreeMap;
use std::io::{self, Write};

use zip::write::SimpleFileOptions;

use super::html::student::Page;
use super::staging::Out;
use super::worksheet::Filled;

/// A team's folder has the team's number, which Moodle would take for a participant's. So where
/// the worksheet shows who is in a team, each member gets a folder instead. So does somebody whose
/// work was added to the download by hand.
pub(super) fn write(
    pages: &[Page<'_>],
    worksheet: Option<&Filled>,
    out: &mut Out,
) -> io::Result<()> {
    let members = worksheet.map_or(&[][..], |sheet| &sheet.recipients);
    let mut folders = BTreeMap::new();
    for page in pages {
        let team = members.iter().filter(|(_, team)| *team == page.person.name);
        let own: Vec<String> = team
            .filter_map(|(who, _)| {
                Some(format!(
                    "{}_{}_assignsubmission_file_",
                    who.name.replace('_', " "),
                    who.ids.first()?
                ))
            })
            .collect();
        let own =
            if own.is_empty() { Vec::from_iter(page.person.moodle_folder.clone()) } else { own };
        folders.extend(
            own.into_iter().map(|folder| (folder.replace(['/', '\\', ':'], " "), &page.html)),
        );
    }
    let mut zip = zip::ZipWriter::new(out);
    for (folder, html) in folders {
        zip.start_file(
            format!("{folder}/feedback.html"),
            SimpleFileOptions::DEFAULT.compression_level(Some(2)),
        )?;
        zip.write_all(html.as_bytes())?;
    }
    zip.finish()?;
    Ok(())
}
