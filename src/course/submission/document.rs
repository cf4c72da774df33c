//! Opens a sheet, which for Word is an archive.

use std::io::{Cursor, Read, Seek};

use zip::ZipArchive;

use super::{Content, Entry};
use crate::base::strings::has_ending;
use crate::syntax::sheet::Sheet;

/// In bytes, unpacked. Word takes about a kibibyte for a paragraph.
const LARGEST_XML: u64 = 8 << 20;

/// `None` if it is no text and no Word document, or is too large.
pub(crate) fn read_sheet(bytes: &[u8], name: &str) -> Option<Sheet> {
    if has_ending(name, ".docx") {
        word_document(Cursor::new(bytes))
    } else {
        Sheet::read(bytes, name)
    }
}

impl Entry {
    /// Only the text is unpacked, so its pictures take no memory.
    pub(crate) fn word_document(&self) -> Option<Sheet> {
        match &self.content {
            Content::Disk(file) => word_document(std::io::BufReader::new(file.open().ok()?)),
            Content::Packed(packed) => word_document(packed.open().ok()?),
            _ => word_document(Cursor::new(self.read().ok()?)),
        }
    }
}

fn word_document(source: impl Read + Seek) -> Option<Sheet> {
    let mut archive = ZipArchive::new(source).ok()?;
    let mut member = |name: &str| {
        let mut bytes = Vec::new();
        archive.by_name(name).ok()?.take(LARGEST_XML + 1).read_to_end(&mut bytes).ok()?;
        (bytes.len() as u64 <= LARGEST_XML).then_some(bytes)
    };
    Sheet::of_word(&member("word/document.xml")?, &member("word/numbering.xml").unwrap_or_default())
}
