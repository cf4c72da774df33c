//! The zip of feedback files that Moodle takes back: each page in its student's own folder.

use std::collections::BTreeMap;
use std::io::{self, Write};

use zip::write::SimpleFileOptions;

use super::feedback::Page;
use super::staging::Out;
use super::worksheet::Filled;

/// Each page goes in the download's own folder, a team's too: Moodle looks a team up by its group
/// id. Somebody whose work was added by hand has none, and gets one from the worksheet.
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
