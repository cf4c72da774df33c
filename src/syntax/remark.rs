//! A comment or a JFLAP note that asks for the model to be read otherwise than it stands. No reader
//! can follow it, so it is only ever shown to a person.

use super::{block_comments, decode};
use crate::base::name_parts::name_parts;
use crate::base::strings::clipped;

const AMENDING: &str = "edit typo correction corrected ignore instead oops forgot mistake \
    errata correccion ignora ignorar olvide";
/// Comments often have these. A note that does says what JFLAP would not let its author mark.
const MARKING: &str =
    "start starts initial final inicial halt halts head marker convention assume assumes";
/// In bytes. JFLAP spends some 130 on each move.
const LARGEST_SEARCHED: usize = 256 << 10;

pub(crate) fn remark(bytes: &[u8]) -> Option<String> {
    let may_have_one = memchr::memchr2(b'/', b'#', bytes).is_some();
    if !may_have_one || bytes.len() > LARGEST_SEARCHED || decode::is_foreign(bytes) {
        return None;
    }
    let text = decode::text(bytes);
    let found = if text.trim_start().starts_with('<') {
        let notes = text
            .split("<note>")
            .skip(1)
            .filter_map(|note| note.split_once("<text>")?.1.split_once("</text>"));
        let mut notes = notes.map(|(note, _)| html_escape::decode_html_entities(note));
        notes.find(|note| amends(note) || has(note, MARKING))?.into_owned()
    } else {
        let in_lines = text
            .lines()
            .filter_map(|line| Some(line.split_once("//").or(line.split_once("# "))?.1));
        in_lines.chain(block_comments::contents(&text)).find(|comment| amends(comment))?.to_owned()
    };
    Some(clipped(found.trim()).into_owned())
}

/// Whether text has a word with which people correct themselves.
pub(super) fn amends(text: &str) -> bool {
    has(text, AMENDING)
}

fn has(text: &str, words: &str) -> bool {
    name_parts(text).iter().any(|part| words.split_ascii_whitespace().any(|word| word == part))
}
